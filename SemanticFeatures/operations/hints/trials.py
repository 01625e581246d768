"""Trying changes on a design, to see whether they mend one finding."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...model.semantic.design import Design
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.faults import Fault
from ...model.semantic.judging import Remark
from ...validity.findings import Severity
from ...validity.wording import capitalised
from ..modelling.changes import Change, Refusal, changed
from ..modelling.operation import Operation

__all__ = ["Case", "Remedy"]


@dataclass(frozen=True)
class Remedy:
    """Changes of a part or of a product, and the words that offer them."""

    text: str
    changes: Sequence[Any]

    def __str__(self) -> str:
        return f"{capitalised(self.text)}."


@dataclass(frozen=True, eq=False)
class Case:
    """A finding in the state ``now``, which an operation and perhaps other remedies led to."""

    operation: Operation
    now: Evaluation
    fault: Fault
    _mending: dict[str, Evaluation] = field(default_factory=dict, init=False, repr=False)

    @property
    def design(self) -> Design:
        """The design that has the finding."""
        return self.now.design

    @property
    def is_early(self) -> bool:
        """Whether the finding came up before any geometry was intersected."""
        return bool(self.now.solved.faults)

    @property
    def is_follow_up(self) -> bool:
        """Whether another remedy left the finding. Less effort is spent on such a one."""
        return self.now is not self.operation.after

    @cached_property
    def involved(self) -> list[str]:
        """The features that a remedy may touch: the one that suffers, then the causes."""
        names = [self.fault.feature, *self.fault.causes]
        names += [parameter.partition(".")[0] for parameter in self.fault.parameters]
        features = self.design.features
        for name in names:  # This grows as it goes, through patterns of patterns.
            originals = features[name].originals if name in features else ()
            names += [original for original in originals if original not in names]
        return [name for name in dict.fromkeys(names) if name in features]

    def label(self, name: str) -> str:
        """Return what the user calls a feature or a constraint."""
        return self.design.label(name)

    def tried(self, changes: Sequence[Change]) -> Evaluation | None:
        """Return the part after further changes, if they make sense."""
        try:
            return self._mending.get(repr(changes)) or Evaluation(
                changed(self.design, changes), self.now
            )
        except Refusal:
            return None

    def mended(self, changes: Sequence[Change], *, wholly: bool = False) -> Evaluation | None:
        """Return the part after some changes, if they end the finding and bring no other error.

        To mend it ``wholly``, they must also end the other errors of the features that they change.
        What is wrong with the geometry once an early finding is mended is a case of its own.
        """
        if (trial := self.tried(changes)) is None:
            return None
        touched = {change.name for change in changes} if wholly else set()
        others = (f for f in self.now.errors if touched.isdisjoint((f.feature, *f.causes)))
        known = {
            (f.kind, f.feature) for f in (*others, *self.operation.tolerated) if f != self.fault
        }
        if trial.solved.faults or self.is_early:
            faults = trial.solved.faults
            is_mended = all(
                f.key != self.fault.key and (f.kind, f.feature) in known for f in faults
            )
            return trial if is_mended else None

        def objects(remark: Remark) -> bool:
            what = (remark.kind, remark.victim.feature)
            is_meant = what == (self.fault.kind, self.fault.feature)
            if is_meant and not remark.blamed.isdisjoint(self.fault.causes):
                return True
            return remark.severity is Severity.ERROR and what not in known

        if trial.has_remark(objects, self.fault.feature):
            return None
        self._mending[repr(changes)] = trial  # It is asked for again if it becomes a hint.
        return trial
