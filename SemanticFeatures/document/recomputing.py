"""The membership test of an existing design: each variant is a copy that FreeCAD recomputes."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from ..features.parameters import BadValue
from ..geometry import tolerances
from ..geometry.kernel import KERNEL_ERRORS, Part, solids_of
from ..geometry.measures import Mass, bounding_box
from ..model.semantic.faults import Fault
from ..operations.families.dials import Dials, Values
from ..operations.families.intents import PrototypeIntent, outline_of
from ..operations.families.prototypes import Judged, Verdict
from ..operations.families.values import verify
from ..readers.objects import DocumentObject, is_a, shape_of
from ..readers.sheets import cells_of, is_sheet
from ..validity.findings import Finding, Kind, Severity
from ..validity.wording import number
from .checking import review_part
from .copies import Snapshot
from .drivers import Driver

__all__ = ["RecomputedPrototype"]


class RecomputedPrototype:
    """Some parts of a document. A variant is judged on those that its values bear on."""

    is_quick = False

    def __init__(self, parts: Sequence[DocumentObject], drivers: Sequence[Driver]) -> None:
        self.dials = Dials(driver.dial for driver in drivers)
        self.snapshot = Snapshot(parts[0].Document)
        self._drivers = {driver.dial.name: driver for driver in drivers}
        self._members = {p.Name: {o.Name for o in (p, *p.OutListRecursive)} for p in parts}

    def frailty(self, values: Values) -> Finding | None:
        """Return why no variant with such values can be judged, if the prototype is to blame."""
        intents = (self._intents[name] for name in self._bearing(values))
        return next((intent for intent in intents if isinstance(intent, Finding)), None)

    def variant(self, values: Values) -> Judged:
        """Return the variant with some values."""
        if frailty := self.frailty(values):
            return Judged(Verdict([frailty], None))
        with self.snapshot.opened() as copy:
            parts = [copy.getObject(name) for name in self._bearing(values)]
            if faults := self.set(copy, values) or [f for p in parts for f in _unsolved(p)][:1]:
                return Judged(Verdict.of(faults, None))
            reviews, findings = [review_part(part) for part in parts], list[Finding]()
            for part, review in zip(parts, reviews, strict=True):
                intent = self._intents[part.Name]
                findings += intent.findings(review) if isinstance(intent, PrototypeIntent) else ()
            volumes = [review.report.volume for review in reviews]
            volume = None if None in volumes else sum(filter(None, volumes))
            shapes = [shape_of(part).copy() for part in parts if not shape_of(part).isNull()]
            shape = shapes[0] if len(shapes) == 1 else Part.Compound(shapes)
            return Judged(Verdict.of(findings, volume), outline_of(reviews), shape)

    def set(self, document: Any, values: Values) -> list[Fault]:
        """Give a document some values and recompute it, or return the one that it does not take."""
        for name, value in values.items():
            driver = self._drivers[name]
            try:
                verify(driver.dial, value)
                driver.set(document, value)
            except BadValue as error:
                return [Fault.error(Kind.DIMENSION, driver.obj, f"The parameter {error}.")]
            except (TypeError, *KERNEL_ERRORS) as error:
                why = str(error).strip().rstrip(".")
                message = f"{name} cannot be {driver.dial.shown(value)}: {why}."
                return [Fault.error(Kind.DIMENSION, driver.obj, message)]
        if sheets := [obj for obj in document.Objects if is_sheet(obj)]:
            document.recompute(sheets)
        if not (faults := list(_endless(document))):
            document.recompute()
        return faults

    def bound(self, values: Values) -> list[str]:
        """Return those of some dials that an expression sets."""
        return [name for name in values if self._drivers[name].is_bound]

    def _bearing(self, values: Values) -> list[str]:
        changed = {self._drivers[name].obj for name in values}
        return [name for name, members in self._members.items() if members & changed or not changed]

    @cached_property
    def _intents(self) -> dict[str, PrototypeIntent | Finding]:
        with self.snapshot.opened() as copy:
            parts = [copy.getObject(name) for name in self._members]
            stored = [Mass.of(solids_of(shape_of(part))) for part in parts]
            for obj in copy.Objects:
                obj.touch()
            copy.recompute()
            return {p.Name: _intent(p, mass) for p, mass in zip(parts, stored, strict=True)}


def _intent(part: DocumentObject, stored: Mass) -> PrototypeIntent | Finding:
    """Return what a part that was just recomputed means, or how it has suffered from that."""
    now = Mass.of(solids_of(shape := shape_of(part)))
    if failed := next(_failures(part), None):
        why = f"{failed.Label} fails ({_reason(failed)})"
    elif shape.isNull():
        why = "nothing is left of it"
    elif not (now - stored).is_within(tolerances.SLIVER * stored.volume, bounding_box(shape)):
        was, new = number(stored.volume, 5), number(now.volume, 5)
        why = f"its volume goes from {was} to {new} mm³" if was != new else "its shape changes"
    elif (review := review_part(part)).report.volume is None:
        why = review.report.findings[0].message.rstrip(".")
    else:
        return PrototypeIntent(review)
    message = (
        f"{part.Label} does not survive a recompute even with its own values: {why}. "
        "Mend that in FreeCAD before testing variants."
    )
    return Finding(Kind.EVALUATION, Severity.ERROR, (failed or part).Name, (), message)


def _failures(part: DocumentObject) -> Iterator[DocumentObject]:
    """Yield what has failed, each before all that depends on it."""
    failed = [obj for obj in (part, *part.OutListRecursive) if "Invalid" in obj.State]
    return iter(sorted(failed, key=lambda obj: len(obj.OutListRecursive)))


def _unsolved(part: DocumentObject) -> Iterator[Fault]:
    """Yield what has failed before any solid was made: a sketch, a sheet or an expression."""
    for obj in _failures(part):
        is_solid = is_a(obj, "Part::Feature") and not is_a(obj, "Part::Part2DObject")
        if is_solid and "expression" not in _reason(obj).lower():
            return
        yield Fault.error(
            Kind.CONSTRAINT, obj.Name, f"{obj.Label} has no solution: {_reason(obj)}."
        )


def _endless(document: Any) -> Iterator[Fault]:
    """Yield the expressions that divide by zero. The kernel would never finish with such a size."""
    for obj in document.Objects:
        for path, expression in obj.ExpressionEngine:
            try:
                value = obj.evalExpression(expression)
                is_finite = math.isfinite(getattr(value, "Value", value))
            except Exception:  # It is no number, or fails in a way that the recompute reports.
                continue
            if not is_finite:
                message = (
                    f"{path.lstrip('.')} of {obj.Label} has no value: {expression} is endless."
                )
                yield Fault.error(Kind.CONSTRAINT, obj.Name, message)


def _reason(obj: DocumentObject) -> str:
    cells = cells_of(obj) if is_sheet(obj) else ()
    if cell := next((cell for cell in cells if cell.fails), None):
        return f"the cell {cell.alias or cell.address} has no value"
    return " ".join(str(obj.getStatusString()).split()).rstrip(".")
