"""One semantic part in a document: its evaluation, and writing a design and its outcome."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from ..features.classes import FeatureClass
from ..features.references import feature_in
from ..geometry.extent import DESIGN
from ..model.semantic.design import Design
from ..model.semantic.evaluation import Evaluation
from ..model.semantic.faults import Fault
from ..model.semantic.library import Library
from ..model.semantic.placing import Placed
from ..readers.objects import DocumentObject
from ..validity.findings import Finding, Kind, Report
from . import proxies
from .classes import classes_to_carry, installed
from .features import bound_parameters, write_feature
from .objects import create, put
from .parameters import write_parameter
from .reading import UNKNOWN, Reading, design_view

__all__ = ["Store"]


class Store:
    """The document is the only truth, and each question is answered from it as it is now.

    So a change by the property editor, an expression, undo or the tree needs no telling.
    """

    def __init__(self, obj: DocumentObject) -> None:
        self.obj, self.reading = obj, Reading(obj)
        self.sources = self.reading.sources
        self.defined: dict[str, FeatureClass] = {}
        self._read: Design | None = None
        self._evaluation = Evaluation(Design())
        self._published: Mapping[str, Placed] = {}
        self._marked: set[str] = set()

    def library(self, now: Evaluation) -> Library:
        """Return the classes to choose from. One that the part has wins over its namesakes."""
        used = {feature.cls for feature in now.design.features.values()} - {UNKNOWN}
        return {**installed(), **self.defined, **{cls.name: cls for cls in used}}

    def classes(self) -> Library:
        """Return the classes that a view may recognise: none that only stands for one shape."""
        own = self.library(self._evaluation)
        return {name: cls for name, cls in own.items() if not cls.table.get("one_off")}

    def object_of(self, name: str) -> DocumentObject | None:
        """Return the object of a feature or a constraint, as of the last reading."""
        return self.reading.objects.get(name)

    def locked(self, now: Evaluation) -> frozenset[str]:
        """Return the parameters that FreeCAD expressions set."""
        features = (now.design.features.get(name) for name in self.reading.linked)
        objects = self.reading.objects
        bound = ((f.name, bound_parameters(objects[f.name], f.cls)) for f in features if f)
        given = self.reading.linked & now.design.parameters.keys()
        return frozenset(f"{name}.{own}" for name, owns in bound for own in owns).union(given)

    def feeds_itself(self) -> bool:
        """Whether a FreeCAD expression sets one feature from another, directly or not."""
        objects = self.reading.objects
        bound = [objects[name] for name in self.reading.linked if objects[name].ExpressionEngine]
        return bool(bound) and not {*objects.values()}.isdisjoint(
            other for obj in bound for other in obj.OutListRecursive
        )

    def evaluation(self) -> Evaluation:
        """Return the evaluation of the part as the document has it now.

        Raises:
            FormatError: the part is in a later format.
        """
        design = self.reading.design(self._evaluation.design)
        if design is not self._read and design != self._read and design != self._evaluation.design:
            self._evaluation = Evaluation(design, self._evaluation)
        self._read = design
        return self._evaluation

    def report(self, evaluation: Evaluation, findings: Iterable[Finding]) -> Report:
        """Return a report on the part."""
        obj, findings = self.obj, list(findings)
        if design_view(obj) is None and not evaluation.design.features:
            message = f"The design view of {obj.Label} was deleted: undo that, or start anew."
            findings.append(Fault.error(Kind.DEPENDENCY, obj.Name, message))
        return Report(obj.Name, obj.Label, findings, evaluation.volume, obj.Placement.toMatrix())

    def write(self, evaluation: Evaluation) -> None:
        """Make the objects those of a design, and recompute the part."""
        design, old = evaluation.design, self.evaluation().design
        document, view = self.obj.Document, design_view(self.obj) or self.add_view()
        objects, changed = self.reading.objects, design.differences(old)
        for name in [n for n in (*changed, *old.constraints, *old.parameters) if n not in design]:
            document.removeObject(objects.pop(name).Name)
        changed = [
            n for n in changed if n in design.features and design.features[n] != old.features.get(n)
        ]
        new = []
        stated = {"Constraint": [*design.constraints], "Parameter": [*design.parameters]}
        for kind, entries in {"Feature": changed, **stated}.items():
            for name in (name for name in entries if name not in objects):
                new.append(objects.setdefault(name, create(document, kind, name)))
        if new:
            view.Group = [*view.Group, *new]
        used = {feature.cls for feature in design.features.values()}
        kept = {n: text for n, text in self.obj.Classes.items() if self._is_unknown(design, n)}
        put(self.obj, "Classes", classes_to_carry(used - {UNKNOWN}) | kept)
        self._write_entries(evaluation, [*changed, *design.constraints, *design.parameters])
        self._evaluation, self._read = evaluation, None
        self.obj.touch()
        document.recompute([self.obj])

    def publish(self) -> None:
        """Show the outcome: the solid, the findings, and the numbers that were worked out."""
        evaluation, objects = self.evaluation(), self.reading.objects
        report, placed = self.report(evaluation, evaluation.faults), evaluation.layout.all_placed()
        said: dict[str, list[str]] = {}
        for finding in report.findings:
            said.setdefault(finding.feature, []).append(str(finding))
        stale = {
            name for name in objects if placed.get(name, name) is not self._published.get(name)
        }
        solved = set(map(feature_in, evaluation.design.solved_for))
        stale |= self.reading.altered | solved | self._marked
        for obj in self._write_entries(evaluation, stale & objects.keys()):
            obj.purgeTouched()
            for user in obj.InList:
                if user.ExpressionEngine or user.isDerivedFrom("Spreadsheet::Sheet"):
                    user.touch()
        for name in (stale | said.keys()) & objects.keys():
            put(objects[name], "Findings", said.get(name, []))
        self._published, self._marked = placed, solved.union(said)
        self.reading.altered.clear()
        put(self.obj, "Findings", [str(finding) for finding in report.findings])
        put(self.obj, "Verdict", report.status.value)
        if self.obj.CellularModel is not None:
            put(self.obj.CellularModel, "Cells", evaluation.cell_count)
        # Where nothing can be evaluated, the last solid is worth more than none.
        shape = evaluation.shape
        if shape is not None and (report.valid or not shape.isNull()):
            self.obj.Shape = shape

    def add_view(self) -> DocumentObject:
        """Give the part a design view."""
        view = create(self.obj.Document, "View", "DesignView")
        view.Label, view.View = "Design view", DESIGN
        self.obj.Views = [view, *self.obj.Views]
        return view

    def _is_unknown(self, design: Design, cls: str) -> bool:
        unknown = (name for name, feature in design.features.items() if feature.cls is UNKNOWN)
        return any(self.reading.objects[name].Class == cls for name in unknown)

    def _write_entries(self, evaluation: Evaluation, names: Iterable[str]) -> list[DocumentObject]:
        """Write some entries, and return the objects in which a value changed."""
        design, changed = evaluation.design, []
        solved_for = design.solved_for
        for name in names:
            obj = self.reading.objects[name]
            edits = [put(obj, "Key", name)]
            if constraint := design.constraints.get(name):
                edits.append(put(obj, "Statement", constraint.text))
                edits.append(put(obj, "SolveFor", list(constraint.solve_for)))
                put(obj, "Sides", list(constraint.sides))
            elif parameter := design.parameters.get(name):
                edits.append(write_parameter(obj, parameter))
            elif (feature := design.features[name]).cls is not UNKNOWN:
                own = {entry for entry in solved_for if feature_in(entry) == name}
                state = (feature, evaluation.layout.placed(name), own)
                if getattr(obj.Proxy, "written", None) != state:
                    edits.append(write_feature(obj, *state))
                    proxies.reattach(obj)
                    obj.Proxy.written = state
            changed += [obj] if any(edits) else []
        return changed
