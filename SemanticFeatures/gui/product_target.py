"""The product that a command works on, in the shape that panels and the reaction loop know."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any

import FreeCAD
import FreeCADGui

from ..document.objects import product_of, products_of
from ..document.product import product_editor_of
from ..geometry.kernel import Matrix, Shape, Vector
from ..model.semantic.faults import Fault
from ..operations.display.illustration import changed_extents
from ..operations.hints.search import Hint
from ..operations.modelling.picking import Pick
from ..operations.products.hints import product_hints
from ..operations.products.operation import InPart
from ..operations.products.scripts import script_for
from ..readers.objects import DocumentObject, is_product
from .target import Target

__all__ = ["ProductTarget"]


class ProductTarget(Target):
    """Its operations are those of a product, and its shapes lie in the document's coordinates."""

    def __init__(self, obj: DocumentObject) -> None:
        self.document, self.obj, self._editor = obj.Document, obj, None
        self.editor = product_editor_of(obj)
        self.editor.follow()

    @classmethod
    def chosen(cls) -> ProductTarget | None:
        """Return the product of the selection, or else the document's latest."""
        chosen = FreeCADGui.Selection.getSelection()
        own = (p for obj in chosen for p in (product_of(obj), *products_of(obj)) if p is not None)
        others = filter(is_product, reversed(FreeCAD.ActiveDocument.Objects))
        return cls(obj) if (obj := next(own, None) or next(others, None)) else None

    @classmethod
    def above(cls, part: Target, changes: Sequence[Any]) -> tuple[ProductTarget, Any]:
        """Return a part's product, and some changes of that part as an operation on it."""
        target = cls(products_of(part.obj)[0])
        return target, target.operation([InPart(str(target.component_of(part.obj)), changes)])

    @property
    def placement(self) -> Matrix:
        """The identity."""
        return FreeCAD.Matrix()

    def operation(self, changes: Sequence[Any] = ()) -> Any:
        """Return an operation on the product as it is now."""
        return self.editor.operation(changes)

    def component_of(self, part: DocumentObject) -> str | None:
        """Return the name of the component that has a part."""
        editors = self.editor.store.editors().items()
        return next((name for name, editor in editors if editor.store.obj is part), None)

    def key_of(self, obj: DocumentObject) -> str | None:
        """Return the name of a feature of any part."""
        return obj.Key if getattr(obj, "SemanticType", "") == "Feature" else None

    def pick(self, obj: DocumentObject, element: str, point: Vector | None) -> Pick | None:
        """Return what a face of a part is, with the name of its component first."""
        component = self.component_of(obj)
        pick = Target(self.document, obj).pick(obj, element, point) if component else None
        return pick._replace(name=f"{component}.{pick.name}") if pick and not pick.is_edge else None

    def illustrated(self, fault: Fault, outcome: Any) -> Fault:
        """Return a finding with shapes to highlight: if it has none, its causes' features."""
        entries = outcome.product.entries
        named = [
            *fault.causes,
            *(key for n in fault.causes if n in entries for key in entries[n].made),
        ]
        features = (name.partition(".") for name in named if not (fault.faces or fault.cells))
        solids = (
            outcome.placed(component, instance.extent.solid)
            for component, _, name in features
            for instance in (
                outcome.parts[component].instances if component in outcome.parts else ()
            )
            if instance.feature == name
        )
        return replace(fault, cells=(*fault.cells, *solids))

    def changed(self, before: Any, after: Any) -> list[Shape]:
        """Return the features that are new or changed, where they lie in the product."""
        parts = ((name, before.parts.get(name, part), part) for name, part in after.parts.items())
        changed = ((name, changed_extents(old, new)) for name, old, new in parts if old is not new)
        return [after.placed(name, solid) for name, solids in changed for solid in solids]

    def hints(self, operation: Any, fault: Fault, commit: Callable[[Any], None]) -> Iterable[Hint]:
        """Return the hints on a finding."""
        return product_hints(operation, fault, commit)

    def involved(self, operation: Any, fault: Fault) -> list[str]:
        """Return nothing: a product's entries are edited in their own panels."""
        return []

    def carry_out(
        self, title: str, changes: Sequence[Any], *, keep_invalid: bool = False, script: str = ""
    ) -> None:
        """Carry out an operation as one undo step, by calls that show in the Python console.

        Raises:
            InvalidOperation: it is refused.
        """
        with self.step(title):
            own = f"FreeCAD.getDocument({self.document.Name!r}).getObject({self.obj.Name!r})"
            FreeCADGui.doCommand(f"product = SemanticFeatures.open_product({own})")
            parts = self.operation().stored
            if script := script or script_for(changes, parts, keep_invalid=keep_invalid):
                FreeCADGui.doCommand(script)
            elif changes:
                self.editor.perform(changes, keep_invalid=keep_invalid)
        self.announce(self.editor.summary)
