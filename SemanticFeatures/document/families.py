"""A family of parts, as scripts use it."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..features.parameters import BadValue
from ..geometry.kernel import FreeCAD
from ..model.semantic.design import FamilyParameter
from ..model.semantic.family import kind_of, number_of
from ..model.semantic.faults import Fault
from ..operations.families.dials import Dials, FamilyError, Setting, Values
from ..operations.families.exports import suffix_of
from ..operations.families.membership import Membership, membership
from ..operations.families.prototypes import Prototype, SemanticPrototype, Variant
from ..operations.families.ranges import Ranges, ranges_of
from ..operations.families.values import bounds, by_dial
from ..operations.modelling import drafting
from ..operations.modelling.changes import Define, Refusal
from ..operations.reporting.files import replacing
from ..operations.reporting.solids import write_solid
from ..readers.objects import DocumentObject, is_semantic_part, placement_of, shape_of
from ..readers.parts import parts_among, parts_in
from ..validity.findings import InvalidOperation, Kind, Report
from .copies import Snapshot
from .drivers import drivers_of
from .editor import Editor, editor_of
from .objects import part_of
from .recomputing import RecomputedPrototype
from .transactions import undo_step

__all__ = ["Family", "open_family"]

Span = tuple[str, float, float]

_UNCHANGED: Any = object()


class Family:
    """All variants of a prototype that keep its meaning. Testing them leaves the document alone.

    Values are given by the names of family parameters (``size``), of features' parameters
    (``base.height``, ``Pad.Length``), or of what drives those (a spreadsheet's alias). An unknown
    name raises ValueError.
    """

    def __init__(self, obj: Any, editor: Editor | None = None) -> None:
        self.obj, self._editor = obj, editor
        self._semantic: SemanticPrototype | None = None
        self._recomputed: tuple[object, RecomputedPrototype] | None = None

    @property
    def dials(self) -> Dials:
        """All that can be set."""
        inner = self._own().dials if self._editor else Dials(())
        outer = [] if self.is_quick else [driver.dial for driver in drivers_of(self._parts())]
        return Dials([*inner, *(dial for dial in outer if dial.name not in inner)])

    @property
    def parameters(self) -> dict[str, Setting]:
        """The family's own parameters, with the prototype's values."""
        return {dial.name: dial.value for dial in self.dials if dial.is_own}

    @property
    def is_quick(self) -> bool:
        """Whether no variant needs FreeCAD to recompute a copy of the document."""
        return self._editor is not None and not self._editor.store.reading.linked

    def verify(self, names: Iterable[str] = ()) -> None:
        """Raise ValueError if the parts that some parameters drive do not survive a recompute."""
        self._sound(list(names))

    def test(self, values: Mapping[str, object] | None = None) -> Membership:
        """Return the report on a variant: it is solved, evaluated and validated, in that order."""
        return self._tested(values or {})[0]

    def ranges(
        self, name: str, low: object, high: object, values: Mapping[str, object] | None = None
    ) -> list[tuple[float, float]]:
        """Return the intervals of a parameter that give members, with other ``values`` fixed."""
        return [(one.low, one.high) for one in self.limits(name, low, high, values).intervals]

    def limits(
        self, name: str, low: object, high: object, values: Mapping[str, object] | None = None
    ) -> Ranges:
        """Return the same ``intervals``, each with the findings ``below`` and ``above`` it.

        Raises:
            ValueError: the bounds make no sense, or the prototype does not survive a recompute.
        """
        prototype = self._sound([name, *(values or {})])
        dial = prototype.dials[name]
        fixed = by_dial(prototype.dials, values or {})
        return replace(ranges_of(prototype, fixed, dial, *bounds(dial, low, high)), name=name)

    def map(
        self, across: Span, up: Span, steps: int = 16, values: Mapping[str, object] | None = None
    ) -> dict[tuple[float, float], str | None]:
        """Return for a grid of two parameters the kind of each variant's error, or None.

        Each is given as its name, its lowest and its highest value.
        """
        prototype = self._sound([across[0], up[0], *(values or {})])
        axes = ((prototype.dials[name], span) for name, *span in (across, up))
        xs, ys = (dial.spread(*bounds(dial, *span), steps) for dial, span in axes)
        kinds = {}
        for x, y in ((x, y) for y in ys for x in xs):
            own = by_dial(prototype.dials, {**(values or {}), across[0]: x, up[0]: y})
            found = prototype.variant(own).verdict.objection
            kinds[x, y] = found.kind.value if found else None
        return kinds

    def export(self, values: Mapping[str, object], *paths: str | os.PathLike[str]) -> Membership:
        """Test a variant, and if it is a member, write it as STEP, STL or FCStd files.

        Raises:
            ValueError: a file is of another kind.
            OSError: it cannot be written. What was there is then as it was.
        """
        suffixes = {Path(path): suffix_of(Path(path).suffix) for path in paths}
        report, variant = self._tested(values)
        for path, suffix in suffixes.items() if report.valid else ():
            with replacing(path, suffix) as scratch:
                if suffix == ".FCStd":
                    self._save(report.values, scratch)
                else:
                    write_solid(variant.shape, scratch)
        return report

    def apply(self, values: Mapping[str, object]) -> None:
        """Give the prototype the values of a member, as one step to undo.

        Raises:
            InvalidOperation: they are those of no member.
        """
        prototype = self._prototype(values)
        own = by_dial(prototype.dials, values)
        if isinstance(prototype, SemanticPrototype) and self._editor:
            with self._editor.refusing():
                self._editor.perform(prototype.changes(own))
        elif not (report := self.test(values)).valid:
            raise InvalidOperation(report)
        elif isinstance(prototype, RecomputedPrototype):
            if bound := prototype.bound(own):
                message = f"{bound[0]} is set by an expression: change or clear that instead."
                fault = Fault.error(Kind.OVERCONSTRAINED, self.obj.Name, message)
                raise InvalidOperation(Report(report.name, report.label, [fault], report.volume))
            with undo_step(self._document, "Apply variant"):
                prototype.set(self._document, own)

    def define(
        self,
        name: str,
        value: object,
        *,
        kind: str | None = None,
        minimum: object = _UNCHANGED,
        maximum: object = _UNCHANGED,
    ) -> None:
        """Add a family parameter to a semantic part, or restate one. Constraints can use its name.

        ``kind`` is "length", "angle", "count" or "number".

        Raises:
            InvalidOperation: that makes no sense, or leaves the part invalid.
        """
        editor = self._required()
        old = editor.design.parameters.get(str(name)) or FamilyParameter(name, 0.0, kind_of(value))
        kind = kind or old.kind
        given = {"value": value, "minimum": minimum, "maximum": maximum}
        with editor.refusing():
            try:
                numbers: dict[str, Any] = {
                    key: None if one is None and key != "value" else number_of(name, kind, one)
                    for key, one in given.items()
                    if one is not _UNCHANGED
                }
            except BadValue as error:
                raise Refusal(Kind.DIMENSION, name, f"The family parameter {error}.") from error
            editor.perform([Define(replace(old, kind=kind, **numbers))])

    def drive(self, parameter: str, formula: str) -> str:
        """Let a feature's parameter follow a formula, and return the name of that constraint.

        Raises:
            InvalidOperation: that makes no sense, or leaves the part invalid.
        """
        editor = self._required()
        editor.perform([change := drafting.driving(editor.design, parameter, formula)])
        return change.name

    def __repr__(self) -> str:
        return f"<family of {self.obj.Label}>"

    @property
    def _document(self) -> Any:
        return getattr(self.obj, "Document", self.obj)

    def _parts(self) -> list[DocumentObject]:
        is_whole = self.obj is self._document
        return parts_among(self.obj.Objects) if is_whole else parts_in(self.obj)

    def _required(self) -> Editor:
        if self._editor is None:
            raise TypeError(f"{self.obj.Label} is no semantic part: drive it by a spreadsheet.")
        return self._editor

    def _own(self) -> SemanticPrototype:
        now = self._required().evaluation()
        if self._semantic is None or self._semantic.now is not now:
            self._semantic = SemanticPrototype(now)
        return self._semantic

    def _prototype(self, names: Iterable[str]) -> Prototype:
        """Only FreeCAD can tell what its expressions make of a value."""
        if (editor := self._editor) is not None:
            own, store = self._own(), editor.store
            locked = store.locked(own.now)
            is_inside = (name in own.dials and own.dials[name].name not in locked for name in names)
            if self.is_quick or (all(is_inside) and not store.feeds_itself()):
                return own
        drivers = drivers_of(parts := self._parts())
        state = (drivers, [(shape := shape_of(p)).isNull() or shape.hashCode() for p in parts])
        if self._recomputed is None or self._recomputed[0] != state:
            self._recomputed = state, RecomputedPrototype(parts, drivers)
        return self._recomputed[1]

    def _sound(self, names: list[str]) -> Prototype:
        prototype = self._prototype(names)
        named = {prototype.dials[name].name: 0.0 for name in names}
        if isinstance(prototype, RecomputedPrototype) and (frailty := prototype.frailty(named)):
            raise FamilyError(frailty.message)
        return prototype

    def _tested(self, values: Mapping[str, object]) -> tuple[Membership, Variant]:
        prototype = self._prototype(values)
        variant = prototype.variant(own := by_dial(prototype.dials, values))
        read = dict(zip(values, own.values(), strict=True))
        title = Report(self.obj.Name, self.obj.Label, [], None, placement_of(self.obj))
        return membership(title, prototype, read, variant.verdict, self.apply), variant

    def _save(self, values: Values, path: Path) -> None:
        prototype = self._prototype(values)
        snapshot = getattr(prototype, "snapshot", None) or Snapshot(self._document)
        with snapshot.opened() as copy:
            if isinstance(prototype, RecomputedPrototype):
                prototype.set(copy, by_dial(prototype.dials, values))
            else:
                open_family(copy.getObject(self.obj.Name)).apply(values)
                copy.recompute()
            snapshot.save(copy, path)


def open_family(obj: Any) -> Family:
    """Return the family of a part or a document. See `SemanticFeatures.open_family`."""
    if isinstance(obj, FreeCAD.Document):
        parts = parts_among(obj.Objects)
        semantic = [part for part in parts if is_semantic_part(part)]
        is_sole = len(semantic) == 1 and not obj.findObjects("PartDesign::Body")
        obj = semantic[0] if is_sole else obj
    elif isinstance(obj, FreeCAD.DocumentObject):
        parts = parts_in(obj := part_of(obj) or obj)
        obj = parts[0] if len(parts) == 1 else obj
    else:
        raise TypeError(f"Expected a document or one of its objects, but got {type(obj).__name__}.")
    if not parts:
        raise FamilyError(f"{obj.Label} holds no solid to make a family of.")
    return Family(obj, editor_of(obj) if is_semantic_part(obj) else None)
