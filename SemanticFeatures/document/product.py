"""A product, as scripts use it."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Any

from ..geometry.kernel import FreeCAD
from ..operations.modelling import drafting
from ..operations.products.operation import Drop, Put
from ..readers.objects import DocumentObject, is_product, is_semantic_part
from ..validity.findings import Kind, Report, Severity
from ..views.product.classes import CLASSES, CONCEPTS
from ..views.product.entries import ASSEMBLY, CONCEPTUAL, Entry
from ..views.product.evaluation import ProductEvaluation
from ..views.product.fits import limits
from . import proxies
from .objects import FORMAT, create
from .part import SemanticPart, new_part, open_part
from .product_editor import ProductEditor
from .transactions import undo_step

__all__ = ["ProductFeature", "SemanticProduct", "new_product", "open_product", "product_editor_of"]


@dataclass(frozen=True)
class ProductFeature:
    """An entry of the conceptual or the assembly view, as it was when it was asked for.

    Attributes:
        features: the form features that realise it, each with its component: ``jaw.block``.
    """

    name: str
    type: str
    view: str
    parameters: dict[str, Any]
    features: list[str]
    label: str = field(compare=False, repr=False)


class SemanticProduct:
    """Components, with a conceptual and an assembly view above their parts.

    Each method that changes it is one step to undo, and so is each edit of one of its parts. It
    raises `InvalidOperation`, and changes nothing, if that would bring a new error to any view.
    """

    def __init__(self, editor: ProductEditor) -> None:
        self._editor = editor

    @property
    def obj(self) -> DocumentObject:
        """The product's document object."""
        return self._editor.store.obj

    @property
    def features(self) -> list[ProductFeature]:
        """The entries of both views."""
        self._editor.follow()
        return [_feature(entry) for entry in self._editor.product.entries.values()]

    @property
    def open_work(self) -> list[str]:
        """The names of the entries that nothing realises yet, or that cannot be checked yet."""
        findings = self.check().findings
        notes = (f for f in findings if (f.kind, f.severity) == (Kind.REQUIREMENT, Severity.NOTE))
        return list(dict.fromkeys(note.feature for note in notes))

    @property
    def summary(self) -> dict[str, list[str]]:
        """For each view, a sentence on each entry or feature that the last operation changed."""
        return self._editor.summary

    def feature(self, name: str) -> ProductFeature:
        """Return an entry.

        Raises:
            KeyError: there is none of that name.
        """
        return _feature(self._entry(name, *CLASSES))

    def part(self, component: str) -> SemanticPart:
        """Return a component's part.

        Raises:
            KeyError: there is no such component.
        """
        return open_part(
            self.obj.Document.getObject(self._entry(component, "Component")["part"] or "")
        )

    def measures(self, name: str) -> dict[str, float]:
        """Return what is known of a component's or a concept's volume, mass (kg) and sizes.

        Raises:
            KeyError: there is none of that name.
        """
        entry = self._entry(name, "Component", *CONCEPTS)
        now: ProductEvaluation = self._editor.evaluation()
        return now.realisation.measures(entry)

    def check(self) -> Report:
        """Return the findings on the product and on the designs of its parts."""
        return self._editor.preview()

    def add(self, cls: str, name: str | None = None, /, **values: object) -> ProductFeature:
        """Add an entry to the view that its class belongs to. A component gets a part."""
        if name is None:
            name = drafting.unused(self._editor.product.entries, str(cls).lower())
        if cls == "Component":
            self._add_component(name, values)
        else:
            self._editor.perform([Put(name, values, cls)])
        return self.feature(name)

    def require(self, statement: str, *, name: str | None = None) -> str:
        """Add a requirement such as ``grip.volume <= 80 cm3``, and return its name."""
        return self.add("Requirement", name, statement=statement).name

    def edit(self, name: str, /, **values: object) -> None:
        """Set parameters of an entry. None takes a value away."""
        self._editor.perform([Put(name, values)])

    def preview(self, name: str, /, **values: object) -> Report:
        """Return the report that an edit would give, and change nothing."""
        return self._editor.preview(lambda: [Put(name, values)])

    def remove(self, name: str, /) -> None:
        """Remove an entry. A connection takes its features along, and a component's part stays."""
        self._editor.perform([Drop(name)])

    def batch(self, keep_invalid: bool = False) -> AbstractContextManager[None]:
        """Gather the changes within a ``with``, those of its parts too, into one operation."""
        return self._editor.batch(keep_invalid=keep_invalid)

    def __repr__(self) -> str:
        return f"<product {self.obj.Label}>"

    def _entry(self, name: str, *classes: str) -> Entry:
        self._editor.follow()
        for entry in (entry for entry in self._editor.product.of(*classes) if entry.name == name):
            return entry
        raise KeyError(f"{self.obj.Label} has no {name} of that sort.")

    def _add_component(self, name: str, values: Mapping[str, object]) -> None:
        document, given = self.obj.Document, values.get("part")
        part: Any = (
            document.getObject(given) if isinstance(given, str) else getattr(given, "obj", given)
        )
        if given is not None and (not is_semantic_part(part) or part.Document is not document):
            raise TypeError(f"{given} is no semantic part of this document: adopt it first.")
        with undo_step(document, f"Add {name}"):
            self._editor.enrol(name, values, lambda: part or new_part(document, name.title()).obj)


def new_product(document: Any, name: str = "Product") -> SemanticProduct:
    """Add an empty product. See `SemanticFeatures.new_product`."""
    if not isinstance(document, FreeCAD.Document):
        raise TypeError(f"Expected a document, but got {type(document).__name__}.")
    with undo_step(document, f"Add {name}"):
        obj = create(document, "Product", name)
        obj.FormatVersion = FORMAT
        for view in (CONCEPTUAL, ASSEMBLY):
            product_editor_of(obj).store.add_view(view)
        document.recompute([obj])
    return open_product(obj)


def open_product(obj: DocumentObject) -> SemanticProduct:
    """Return the product of a document object. See `SemanticFeatures.open_product`."""
    if not is_product(obj):
        raise TypeError(f"{getattr(obj, 'Label', obj)} is not a product.")
    (editor := product_editor_of(obj)).follow()
    return SemanticProduct(editor)


def product_editor_of(obj: DocumentObject) -> ProductEditor:
    """Return the editor of a product, and give its objects the proxies that they have lost."""
    for member in () if isinstance(obj.Proxy, proxies.Product) else (obj, *obj.OutListRecursive):
        proxies.reattach(member)
    editor: ProductEditor = obj.Proxy.editor(obj)
    return editor


def _feature(entry: Entry) -> ProductFeature:
    parameters = {name: entry[name] for name in entry.cls.parameters if entry[name] is not None}
    if entry["fit"] and entry["diameter"]:
        parameters["hole_limits"], parameters["pin_limits"] = limits(
            entry["fit"], entry["diameter"]
        )
    features = [*entry.made, *(f"{entry['of']}.{name}" for name in entry["features"] or ())]
    return ProductFeature(
        entry.name, entry.cls.name, entry.cls.view, parameters, features, entry.label
    )
