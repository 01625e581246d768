"""A modelling operation, and the verdict on it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...model.semantic.design import Design
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.faults import Fault
from ...model.semantic.library import Library
from .changes import Change, changed

__all__ = ["Operation"]


@dataclass(frozen=True, eq=False)
class Operation:
    """Changes to a part. With none, it stands for the part as it is.

    Attributes:
        library: the classes that hints may suggest.
        locked: the parameters that something outside the part sets, which hints leave alone.
        guards: give the errors that an outcome has in the part's other views.
    """

    before: Evaluation
    changes: Sequence[Change]
    library: Library
    locked: frozenset[str] = frozenset()
    guards: Sequence[Callable[[Evaluation], list[Fault]]] = ()

    @cached_property
    def design(self) -> Design:
        """The design with the changes, before it is solved.

        Raises:
            Refusal: one of them makes no sense.
        """
        return changed(self.before.design, self.changes)

    @cached_property
    def after(self) -> Evaluation:
        """The part after the changes. It may raise Refusal too."""
        return Evaluation(self.design, self.before) if self.changes else self.before

    @cached_property
    def tolerated(self) -> list[Fault]:
        """The errors that were kept on purpose before. They do not stand in the way of an edit."""
        return self.before.errors if self.changes else []

    def objections(self, evaluation: Evaluation) -> list[Fault]:
        """Return the errors of an outcome that are not tolerated."""
        known = {fault.key for fault in self.tolerated}
        own = [fault for fault in evaluation.errors if fault.key not in known]
        return own or self.elsewhere(evaluation)

    def elsewhere(self, evaluation: Evaluation) -> list[Fault]:
        """Return the errors that an outcome brings to the other views."""
        is_changed = evaluation is not self.before and not evaluation.solved.faults
        return [fault for guard in self.guards if is_changed for fault in guard(evaluation)]
