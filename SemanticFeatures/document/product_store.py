"""One product in a document: its evaluation, and writing it with its parts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

from ..model.semantic.evaluation import Evaluation
from ..model.semantic.faults import Fault
from ..operations.propagation.summaries import entry_summary
from ..readers.objects import DocumentObject
from ..validity.findings import Finding, Kind, ProductReport
from ..views.product.entries import ASSEMBLY, CONCEPTUAL, Entry, Product
from ..views.product.evaluation import ProductEvaluation
from ..views.product.joints import Placement, coordinates
from ..views.product.placeholders import DRAWN, placeholder
from .editor import Editor, editor_of
from .objects import create, members, put
from .product_objects import read_entry, write_entry
from .reading import verify_format

__all__ = ["ProductStore"]

_TYPES = ("Component", "Concept", "Entry")


class ProductStore:
    """The document is the only truth. What was changed there by other means shows as `drift`."""

    def __init__(self, obj: DocumentObject) -> None:
        self.obj = obj
        self.objects: dict[str, DocumentObject] = {}
        self._product = Product()
        self._latest = ProductEvaluation(Product(), {}, {})
        self._inputs: tuple[Product, Mapping[str, Evaluation], Mapping[str, Placement]] | None = (
            None
        )
        self._drawn: dict[str, object] = {}

    def editors(self) -> dict[str, Editor]:
        """Return the editor of each component's part.

        Raises:
            FormatError: the product or a part is in a later format.
        """
        verify_format(self.obj)
        self.objects = {}
        for obj in (o for view in self.obj.Views for kind in _TYPES for o in members(view, kind)):
            is_free = obj.Key.isidentifier() and obj.Key not in self.objects
            self.objects[obj.Key if is_free else obj.Name] = obj
        self._product = Product({name: read_entry(obj, name) for name, obj in self.objects.items()})
        components = (entry for entry in self._product.of("Component") if entry["part"])
        return {entry.name: editor_of(self.objects[entry.name].Part) for entry in components}

    def evaluation(self) -> ProductEvaluation:
        """Return the evaluation of the product as the document has it now."""
        editors = self.editors()
        parts = {name: editor.store.evaluation() for name, editor in editors.items()}
        poses = {name: editor.store.obj.Placement for name, editor in editors.items()}
        if (
            self._inputs is None
            or self._inputs[:2] != (self._product, parts)
            or _moved(self._inputs[2], poses)
        ):
            self._latest = ProductEvaluation(self._product, parts, poses, self._latest)
            self._inputs = self._product, parts, poses
        return self._latest

    def drift(self) -> list[Fault]:
        """Return an error for each connection whose features are no longer as it has them."""
        now, why = (
            self.evaluation(),
            " and its features differ since a change that was no operation",
        )
        advice = ("Open the product in FreeCAD's window or with sf.open_product, and they follow.",)
        return [
            replace(entry.fault(Kind.REQUIREMENT, why), hints=advice)
            for entry in now.product.of(ASSEMBLY)
            if entry.made != self._product.entries[entry.name].made
        ]

    def is_settled(self) -> bool:
        """Whether `write` would change nothing."""
        now = self.evaluation()
        assert self._inputs is not None
        is_same = self._inputs[:2] == (now.product, now.parts)
        return is_same and not _moved(now.given, now.assembly.poses)

    def report(self, now: ProductEvaluation, findings: Iterable[Finding]) -> ProductReport:
        """Return a report on the product."""
        return ProductReport(self.obj.Name, self.obj.Label, list(findings), now.volume)

    def write(self, now: ProductEvaluation) -> dict[str, list[str]]:
        """Make the objects those of an evaluation, and say what has changed in each view."""
        editors, old = self.editors(), self._product
        for name in self.objects.keys() - now.product.entries.keys():
            self.obj.Document.removeObject(self.objects.pop(name).Name)
        for name, entry in now.product.entries.items():
            if old.entries.get(name) != entry:
                write_entry(self.objects[name], entry) if name in self.objects else self.add(entry)
        summary = {
            view: entry_summary(old.of(view), now.product.of(view))
            for view in (CONCEPTUAL, ASSEMBLY)
        }
        parts, editors = now.parts, editors | self.editors()
        poses = {name: editors[name].store.obj.Placement for name in parts}
        for name in _moved(poses, now.assembly.poses):
            editors[name].store.obj.Placement = now.assembly.poses[name]
        # Recomputing a part has the product published, which must find nothing left to work out.
        self._latest, self._inputs = now, (self._product, parts, now.assembly.poses)
        now.given = now.assembly.poses
        for name, part in parts.items():
            if editors[name].store.evaluation() is not part:
                editors[name].take_over(part)
                summary |= {f"{name} {view}": said for view, said in editors[name].summary.items()}
        self.obj.touch()
        self.obj.Document.recompute([self.obj])
        return summary

    def publish(self) -> None:
        """Show the findings, and the placeholders of what is not realised."""
        now = self.evaluation()
        report = self.report(now, [*self.drift(), *now.faults])
        for name, obj in self.objects.items():
            own = (f for f in report.findings if name == f.feature.partition(".")[0])
            put(obj, "Findings", [str(finding) for finding in own])
            if (entry := now.product.entries[name]).cls.name in DRAWN:
                self._draw(obj, entry, now)
            obj.purgeTouched()
        for view in self.obj.Views:
            view.purgeTouched()
        put(self.obj, "Findings", [str(finding) for finding in report.findings])
        put(self.obj, "Verdict", report.status.value)

    def add_view(self, name: str) -> DocumentObject:
        """Give the product one of its two views."""
        view = create(self.obj.Document, "View", f"{name.capitalize()}View")
        view.Label, view.View = f"{name.capitalize()} view", name
        self.obj.Views = [*self.obj.Views, view]
        return view

    def add(self, entry: Entry) -> None:
        """Give a new entry its object."""
        name = entry.cls.name
        kind = name if name in _TYPES else "Concept" if name in DRAWN else "Entry"
        obj = self.objects[entry.name] = create(self.obj.Document, kind, entry.name)
        own = (view for view in self.obj.Views if view.View == entry.cls.view)
        view = next(own, None) or self.add_view(entry.cls.view)
        write_entry(obj, entry)
        view.Group = [*view.Group, obj]

    def _draw(self, obj: DocumentObject, entry: Entry, now: ProductEvaluation) -> None:
        component = entry["of"] or entry.name
        pose, shape = now.given.get(component), placeholder(entry, now)
        state = (
            None if pose is None or shape.isNull() else (obj.ID, entry.values, coordinates(pose))
        )
        if self._drawn.get(entry.name) != state or obj.Shape.isNull() != (state is None):
            obj.Shape = shape
            obj.Placement = pose or obj.Placement
        self._drawn[entry.name] = state


def _moved(old: Mapping[str, Placement], new: Mapping[str, Placement]) -> list[str]:
    return [
        name
        for name, pose in new.items()
        if name not in old or max(map(abs, coordinates(old[name].inverse() * pose))) > 1e-7
    ]
