"""One semantic part in a document: reading its design, and writing a design and its outcome."""

from __future__ import annotations

from collections.abc import Iterable

from ..features.class_files import ClassError
from ..features.classes import FeatureClass
from ..features.definitions import Definition
from ..features.parameters import Type
from ..features.references import feature_in
from ..geometry.extent import DESIGN
from ..model.semantic.design import Constraint, Design
from ..model.semantic.evaluation import Evaluation
from ..model.semantic.faults import Fault
from ..model.semantic.library import Library, built_in, verified_class
from ..readers.objects import DocumentObject
from ..validity.findings import Finding, Kind, Report
from . import proxies
from .classes import carried_class, classes_to_carry, installed
from .features import bound_parameters, read_feature, write_feature
from .objects import FORMAT, create, members, put
from .sources import Sources

__all__ = ["FormatError", "Store"]

_UNKNOWN = verified_class("Feature", {"mount": "mirror"})


class FormatError(ValueError):
    """A part was stored by a later version. It is left as it is."""


class Store:
    """The document is the only truth: the design is read from it anew for every question.

    So a change by the property editor, an expression, undo or the tree needs no telling.
    """

    def __init__(self, obj: DocumentObject) -> None:
        self.obj = obj
        self.sources = Sources()
        self.defined: dict[str, FeatureClass] = {}
        self._objects: dict[str, DocumentObject] = {}
        self._read: Design | None = None
        self._evaluation = Evaluation(Design())

    def library(self, now: Evaluation) -> Library:
        """Return the classes to choose from. One that the part has wins over its namesakes."""
        used = {f.cls.name: f.cls for f in now.design.features.values() if f.cls is not _UNKNOWN}
        return {**installed(), **self.defined, **used}

    def classes(self) -> Library:
        """Return the classes that a view may recognise: none that only stands for one shape."""
        own = self.library(self._evaluation)
        return {name: cls for name, cls in own.items() if not cls.table.get("one_off")}

    def object_of(self, name: str) -> DocumentObject | None:
        """Return the object of a feature or a constraint, as of the last reading."""
        return self._objects.get(name)

    def locked(self, now: Evaluation) -> frozenset[str]:
        """Return the parameters that FreeCAD expressions set."""
        features = now.design.features.values()
        bound = ((f.name, bound_parameters(self._objects[f.name], f.cls)) for f in features)
        return frozenset(f"{name}.{own}" for name, parameters in bound for own in parameters)

    def feeds_itself(self) -> bool:
        """Whether a FreeCAD expression sets one feature from another, directly or not."""
        own = set(self._objects.values())
        return any(obj.ExpressionEngine and own.intersection(obj.OutListRecursive) for obj in own)

    def evaluation(self) -> Evaluation:
        """Return the evaluation of the part as the document has it now.

        Raises:
            FormatError: the part is in a later format.
        """
        design = self._design()
        if design != self._read and design != self._evaluation.design:
            self._evaluation = Evaluation(design, self._evaluation)
        self._read = design
        return self._evaluation

    def report(self, evaluation: Evaluation, findings: Iterable[Finding]) -> Report:
        """Return a report on the part."""
        obj, findings = self.obj, list(findings)
        if self._view() is None and not evaluation.design.features:
            message = f"The design view of {obj.Label} was deleted: undo that, or start anew."
            findings.append(Fault.error(Kind.DEPENDENCY, obj.Name, message))
        return Report(obj.Name, obj.Label, findings, evaluation.volume, obj.Placement.toMatrix())

    def write(self, evaluation: Evaluation) -> None:
        """Make the objects those of a design, and recompute the part."""
        design, old = evaluation.design, self.evaluation().design
        document, view = self.obj.Document, self._view() or self.add_view()
        for name in [name for name in self._objects if name not in design]:
            document.removeObject(self._objects.pop(name).Name)
        new = []
        for kind, entries in (("Feature", design.features), ("Constraint", design.constraints)):
            for name in (name for name in entries if name not in self._objects):
                new.append(self._objects.setdefault(name, create(document, kind, name)))
        if new:
            view.Group = [*view.Group, *new]
        used = {feature.cls for feature in design.features.values()}
        kept = {n: text for n, text in self.obj.Classes.items() if self._is_unknown(design, n)}
        put(self.obj, "Classes", classes_to_carry(c for c in used if c is not _UNKNOWN) | kept)
        changed = [n for n, f in design.features.items() if f != old.features.get(n)]
        self._write_entries(evaluation, [*changed, *design.constraints])
        self._evaluation, self._read = evaluation, None
        self.obj.touch()
        document.recompute([self.obj])

    def publish(self) -> None:
        """Show the outcome: the solid, the findings, and the numbers that were worked out."""
        evaluation = self.evaluation()
        report = self.report(evaluation, evaluation.faults)
        for obj in self._write_entries(evaluation, self._objects):
            obj.purgeTouched()
            for user in obj.InList:
                if user.ExpressionEngine or user.isDerivedFrom("Spreadsheet::Sheet"):
                    user.touch()
        for name, obj in self._objects.items():
            put(obj, "Findings", [str(f) for f in report.findings if f.feature == name])
        put(self.obj, "Findings", [str(finding) for finding in report.findings])
        put(self.obj, "Verdict", report.status.value)
        if self.obj.CellularModel is not None:
            put(self.obj.CellularModel, "Cells", evaluation.cell_count)
        # Where nothing can be evaluated, the last solid is worth more than none.
        shape = evaluation.shape
        if shape is not None and (report.valid or not shape.isNull()):
            self.obj.Shape = shape

    def verify_format(self) -> None:
        """Raise FormatError if the part is in a later format."""
        if self.obj.FormatVersion > FORMAT:
            raise FormatError(f"{self.obj.Label} needs a later version of Semantic Features.")

    def add_view(self) -> DocumentObject:
        """Give the part a design view."""
        view = create(self.obj.Document, "View", "DesignView")
        view.Label, view.View = "Design view", DESIGN
        self.obj.Views = [view, *self.obj.Views]
        return view

    def _view(self) -> DocumentObject | None:
        return next((view for view in self.obj.Views if getattr(view, "View", "") == DESIGN), None)

    def _design(self) -> Design:
        self.verify_format()
        view, self._objects = self._view(), {}
        features = [self._feature(obj) for obj in members(view, "Feature")]
        constraints = [
            Constraint(
                self._claim(obj),
                obj.Statement,
                tuple(name.strip() for name in obj.SolveFor if name.strip()),
                tuple(obj.Sides),
                obj.Label,
            )
            for obj in members(view, "Constraint")
        ]
        return Design().having(*features, *constraints)

    def _claim(self, obj: DocumentObject) -> str:
        """Return an object's name in the part. A pasted copy cannot have its original's."""
        name = obj.Key if obj.Key and obj.Key not in self._objects else obj.Name
        while name in self._objects:
            name += "_"
        self._objects[name] = obj
        return name

    def _feature(self, obj: DocumentObject) -> Definition:
        name = self._claim(obj)
        try:
            cls = self._class(obj.Class)
        except ClassError as error:
            why = {"of": str(error).rstrip(".")}
            return Definition(name, _UNKNOWN, label=obj.Label, unreadable=why)
        proxy = obj.Proxy if isinstance(obj.Proxy, proxies.Feature) else proxies.Feature()
        known: Definition | None = proxy.read
        if known is None or (known.name, known.cls) != (name, cls) or _has_sources(cls):
            known = proxy.read = read_feature(obj, name, cls, self.sources)
        return known

    def _class(self, name: str) -> FeatureClass:
        if text := self.obj.Classes.get(name):
            return carried_class(name, text)
        if (cls := built_in().get(name) or installed().get(name)) is None:
            raise ClassError(f"its class {name} is neither in the document nor installed")
        return cls

    def _is_unknown(self, design: Design, cls: str) -> bool:
        unknown = (name for name, feature in design.features.items() if feature.cls is _UNKNOWN)
        return any(self._objects[name].Class == cls for name in unknown)

    def _write_entries(self, evaluation: Evaluation, names: Iterable[str]) -> list[DocumentObject]:
        """Write some features and constraints, and return the objects in which a value changed."""
        design, changed = evaluation.design, []
        solved_for = design.solved_for
        for name in names:
            obj = self._objects[name]
            edits = [put(obj, "Key", name)]
            if constraint := design.constraints.get(name):
                edits.append(put(obj, "Statement", constraint.text))
                edits.append(put(obj, "SolveFor", list(constraint.solve_for)))
                put(obj, "Sides", list(constraint.sides))
            elif (feature := design.features[name]).cls is not _UNKNOWN:
                own = {entry for entry in solved_for if feature_in(entry) == name}
                state = (feature, evaluation.layout.placed(name), own)
                if getattr(obj.Proxy, "written", None) != state:
                    edits.append(write_feature(obj, *state))
                    proxies.reattach(obj)
                    obj.Proxy.written = state
            changed += [obj] if any(edits) else []
        return changed


def _has_sources(cls: FeatureClass) -> bool:
    """A linked shape changes without a change of the feature's own properties."""
    return any(p.type in (Type.SOLID, Type.SKETCH) for p in cls.parameters.values())
