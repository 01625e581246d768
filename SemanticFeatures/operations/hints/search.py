"""Which remedies suit which finding, and how one of them becomes a hint that ends valid."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...model.semantic.design import Design
from ...model.semantic.faults import Fault
from ...validity.findings import Kind
from ..modelling.changes import Change, changed
from ..modelling.operation import Operation
from .attachments import dropped_references, onto_causes, other_faces, removal
from .classes import other_class
from .constraints import (
    fixed_values,
    other_unknowns,
    relaxed_bounds,
    removed_constraints,
    yielded_values,
)
from .lazy import Lazy
from .rules import allowances, precedences
from .trials import Case, Remedy
from .values import nearest_values

__all__ = ["Commit", "Hint", "Hints"]

Commit = Callable[[Sequence[Any]], None]
"""Carries out changes as one checked operation."""

_MOST_FOLLOW_UPS = 30


def _removed_victim(case: Case) -> Iterator[Remedy]:
    name = case.fault.feature
    feature = case.design.features.get(name)
    if feature and (feature.hosts or feature.originals or feature.unreadable):
        yield removal(case, name)


_INTERACTIONS = (nearest_values, other_class, onto_causes, precedences, allowances)
_REMEDIES: dict[Kind, Sequence[Callable[[Case], Iterator[Remedy]]]] = {
    Kind.EVALUATION: (nearest_values,),
    Kind.DEPENDENCY: (dropped_references, other_faces, _removed_victim, removed_constraints),
    Kind.OVERCONSTRAINED: (other_unknowns, relaxed_bounds, yielded_values, removed_constraints),
    Kind.UNDERCONSTRAINED: (fixed_values, other_faces),
    Kind.DIMENSION: (nearest_values, yielded_values, removed_constraints),
    Kind.CONSTRAINT: (nearest_values, relaxed_bounds, yielded_values, removed_constraints),
    Kind.ABSORPTION: (nearest_values, precedences, _removed_victim, allowances),
}
"""The least invasive first."""


@dataclass(frozen=True)
class Hint:
    """A way to mend a finding. It has been tried, and ends valid.

    ``changes`` are those of the operation and of the fix. The ``first_step`` of the fix mends the
    finding itself, and the rest any other errors.
    """

    text: str
    changes: Sequence[Any] = field(repr=False)
    first_step: Remedy = field(repr=False)
    _commit: Commit = field(repr=False)

    def apply(self) -> None:
        """Carry out the operation that had the finding, together with this fix, as one undo step.

        Raises:
            InvalidOperation: the part has changed since, so that the hint no longer fits.
        """
        self._commit(self.changes)

    def __str__(self) -> str:
        return self.text


class Hints(Lazy[Hint]):
    """The hints on a finding. Each is looked for only when it is asked for."""

    def __init__(self, operation: Operation, fault: Fault, commit: Commit) -> None:
        super().__init__(_hints(Case(operation, operation.after, fault), commit))


def _hints(case: Case, commit: Commit) -> Iterator[Hint]:
    outcomes: list[Design] = []
    for remedies in (_remedies, _last_resorts):
        for remedy in remedies(case):
            whole = _completed(case, remedy)
            if whole and (outcome := changed(case.design, whole.changes)) not in outcomes:
                outcomes.append(outcome)
                yield Hint(str(whole), (*case.operation.changes, *whole.changes), remedy, commit)
        if outcomes:
            return


def _remedies(case: Case) -> Iterator[Remedy]:
    for remedies in () if case.fault.view else _REMEDIES.get(case.fault.kind, _INTERACTIONS):
        yield from (remedy for remedy in remedies(case) if case.mended(remedy.changes))


def _last_resorts(case: Case) -> Iterator[Remedy]:
    removals = (removal(case, name) for name in case.involved if not case.fault.view)
    mending = (remedy for remedy in removals if case.mended(remedy.changes))
    yield from sorted(mending, key=lambda remedy: len(remedy.changes))[:1]


def _completed(case: Case, remedy: Remedy) -> Remedy | None:
    """Return a remedy with the first one for each error that it leaves, if all have one."""
    texts, changes = [], list[Change]()
    for _ in range(_MOST_FOLLOW_UPS):
        texts.append(remedy.text)
        changes += remedy.changes
        if (now := case.tried(remedy.changes)) is None:
            return None
        if not (errors := case.operation.objections(now)):
            *first, last = texts
            return Remedy(f"{', '.join(first)}, and {last}" if first else last, changes)
        case = Case(case.operation, now, errors[0])
        following = next(itertools.chain(_remedies(case), _last_resorts(case)), None)
        if following is None or following.text in texts:
            return None
        remedy = following
    return None
