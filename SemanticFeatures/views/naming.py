"""The names of a view's features. One that outlasts a change of the part keeps its own."""

from __future__ import annotations

import itertools
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..geometry.extent import Nature
from ..geometry.frames import Frame
from ..recognition.classifying import Setting
from ..recognition.found import Found
from .makers import Makers

__all__ = ["POSITION", "Record", "family_of", "is_angle", "named"]

POSITION = ("x", "y", "turn")
"""The parameters that say where a feature is on the stock, and not what it is."""

_SIZES = ("diameter", "length", "width")


@dataclass(frozen=True, eq=False)
class Record:
    """What a document keeps of a feature.

    Attributes:
        cls: the name of its class, if it has one.
        makers: the design features whose faces it makes.
    """

    name: str
    type: str
    profile: str
    cls: str
    parameters: Mapping[str, float]
    frame: Frame
    makers: tuple[str, ...] = ()

    @property
    def noun(self) -> str:
        """Its type in words."""
        return re.sub(r"(?<=[a-z])(?=[A-Z])", " ", self.type).lower()

    def is_like(self, other: Record | None) -> bool:
        """Whether another says the same, as far as a file keeps numbers."""
        if other is None or other is self:
            return other is self
        return (self.cls, self.parameters) == (other.cls, other.parameters) and bool(
            np.abs(self.frame.origin - other.frame.origin).max() <= 1e-6
        )


def is_angle(parameter: str) -> bool:
    """Whether a parameter of a view's feature is in degrees."""
    return parameter.endswith(("angle", "arc", "draft", "turn", "around"))


def family_of(kind: str) -> str:
    """Return what a type is whether it is through or blind."""
    return kind.removeprefix("Through").removeprefix("Blind")


def named(
    setting: Setting,
    features: Sequence[Found],
    makers: Makers,
    known: Sequence[Record],
    taken: Collection[str] = (),
) -> dict[str, Found]:
    """Give each feature the name of the record that it is most like, or else a new one.

    It is then also seen from that record's side, or from that of the design feature that it is.
    """
    pairs = (
        (unlikeness, record.name, number, record)
        for number, found in enumerate(features)
        for record in known
        if (unlikeness := _unlikeness(found, record, makers, setting.survey.size)) is not None
    )
    heirs: dict[int, Record] = {}
    for *_, number, record in sorted(pairs, key=lambda pair: pair[:3]):
        if number not in heirs and record not in heirs.values():
            heirs[number] = record
    used, result = {*taken, *(record.name for record in heirs.values())}, {}
    numbers = list(range(len(features)))
    if setting.strategy.nature is Nature.SUBTRACTIVE:  # Additions come in the order of stacking.
        numbers.sort(key=lambda number: _order(setting, features[number]))
    for number in numbers:
        found, was = features[number], heirs.get(number)
        fresh = (f"{family_of(found.type)}{count}" for count in itertools.count(1))
        used.add(name := was.name if was else next(one for one in fresh if one not in used))
        model = (was.cls, was.frame) if was else makers.twin_of(found)
        result[name] = setting.seen_as(found, *model) if model else found
    return result


def _order(setting: Setting, found: Found) -> tuple[object, ...]:
    place = setting.envelope.frame.local(found.frame.origin) * [1, 1, -1]
    return found.type != "Facing", found.is_blend, [setting.rounded(c) for c in place[[2, 0, 1]]]


def _unlikeness(found: Found, record: Record, makers: Makers, size: float) -> float | None:
    """Return how much a feature has changed if it is that of a record, or None if it cannot be."""
    if family_of(found.type) != family_of(record.type):
        return None
    shared = found.parameters.keys() & record.parameters.keys()
    resized = sum(abs(found.parameters[name] - record.parameters[name]) for name in shared)
    moved = float(np.linalg.norm(found.frame.origin - record.frame.origin))
    own = set(makers.features_of(found.faces)) if record.makers else set()
    strangeness = 1 - len(own.intersection(record.makers)) / len(own.union(record.makers) or "-")
    if own and strangeness == 1 and moved > min(record.parameters.get(n, size) for n in _SIZES):
        return None
    return strangeness + (moved + resized) / size + 0.1 * (found.type != record.type)
