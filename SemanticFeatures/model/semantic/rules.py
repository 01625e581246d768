"""What an instance's class and its own rules ask of it."""

from __future__ import annotations

from ...features.instances import Instance, Meaning
from ...validity.conditions import condition_from
from ...validity.findings import Kind, Severity
from ...validity.predicates import Condition

__all__ = ["conditions_of", "is_insisted_on", "severity_of"]

_NOTES = (Kind.SPLITTING, Kind.GEOMETRIC)


def severity_of(kind: Kind, meaning: Meaning) -> Severity | None:
    """Return how much an interaction matters, or None if it is allowed."""
    for rules in (meaning, meaning.cls):
        if kind in rules.forbid:
            return Severity.ERROR
        if kind in rules.allow:
            return None
    return Severity.NOTE if kind in _NOTES else Severity.ERROR


def is_insisted_on(kind: Kind, meaning: Meaning) -> bool:
    """Whether an interaction is forbidden in so many words, so that no other one excuses it."""
    return kind in meaning.forbid | meaning.cls.forbid and severity_of(kind, meaning) is not None


def conditions_of(instance: Instance) -> tuple[Condition, Condition]:
    """Return the condition that the class states, and the one that the instance adds.

    Raises:
        ExpressionError: one of them makes no sense.
    """
    own = {name: name for name in instance.shape.names}
    by_class = {name: new for name, new in instance.renamed.items() if new in own}
    by_class |= {name: name for name in own if name not in instance.renamed.values()}
    meaning = instance.meaning
    return condition_from(meaning.cls.condition, by_class), condition_from(meaning.require, own)
