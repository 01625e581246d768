"""What an operation has changed in each view, in sentences."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ...model.semantic.evaluation import Evaluation
from ...views.naming import Record, is_angle
from ...views.product.entries import Entry

__all__ = ["design_summary", "entry_summary", "view_summary"]


class _State(NamedTuple):
    label: str
    noun: str
    numbers: Mapping[str, float]


def design_summary(before: Evaluation, after: Evaluation) -> list[str]:
    """Return a sentence for each design feature that came, went or has other values."""
    differing = after.design.differences(before.design)

    def states(now: Evaluation) -> dict[str, _State]:
        features = ((name, f) for name in differing if (f := now.design.features.get(name)))
        return {name: _State(f.label, f.cls.noun, f.standard | f.numbers) for name, f in features}

    return list(_sentences(states(before), states(after)))


def view_summary(before: Mapping[str, Record], after: Mapping[str, Record]) -> list[str]:
    """Return the same for the features of another view."""

    def states(records: Mapping[str, Record]) -> dict[str, _State]:
        return {name: _State(name, one.noun, one.parameters) for name, one in records.items()}

    return list(_sentences(states(before), states(after)))


def entry_summary(before: Iterable[Entry], after: Iterable[Entry]) -> list[str]:
    """Return the same for the entries of a product."""

    def states(entries: Iterable[Entry]) -> dict[str, _State]:
        return {one.name: _State(one.label, one.cls.noun, one.numbers) for one in entries}

    return list(_sentences(states(before), states(after)))


def _sentences(before: Mapping[str, _State], after: Mapping[str, _State]) -> Iterator[str]:
    for name, now in after.items():
        if (was := before.get(name)) is None:
            yield f"{now.label} is a new {now.noun}."
        elif was.noun != now.noun:
            yield f"{now.label} is now a {now.noun}."
        elif was.numbers is not now.numbers and (changes := list(_changes(was, now))):
            yield f"{now.label}: {', '.join(changes)}."
    yield from (f"{was.label} is gone." for name, was in before.items() if name not in after)


def _changes(was: _State, now: _State) -> Iterator[str]:
    for name, value in now.numbers.items():
        unit = "°" if is_angle(name) else "" if name.startswith("count") else " mm"
        if name not in was.numbers:
            yield f"{name} {round(value, 4):g}{unit}"
        elif abs(value - was.numbers[name]) > 1e-6:
            yield f"{name} {round(was.numbers[name], 4):g} to {round(value, 4):g}{unit}"
