"""One parameter of a family over a stretch of values, and where its verdict may change."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...geometry.contacts import Skeleton, contacts, zeros
from ...geometry.extent import Extent
from ...geometry.interruption import checkpoint
from ...geometry.measures import boxes_touch
from ...validity.findings import Finding
from .dials import Dial, FamilyError, Values
from .prototypes import Outline, Prototype, Variant

__all__ = ["HAIR", "Sweep"]

HAIR = 0.005
"""How near to a limit a value must be to stand for it: half of what is promised."""

MOST_COUNTS = 2000
_DIGITS = 8


@dataclass(frozen=True)
class _Sample:
    value: float
    skeletons: Sequence[Skeleton]
    margins: Sequence[float]
    state: Hashable


class Sweep:
    """The variants in which one dial goes from ``low`` to ``high``, in some ``steps``.

    Raises:
        FamilyError: the dial is no number, or the stretch makes no sense.
    """

    def __init__(
        self, prototype: Prototype, fixed: Values, dial: Dial, low: float, high: float, steps: int
    ) -> None:
        if not dial.is_numeric:
            raise FamilyError(f"{dial.name} is no number, and so has no range.")
        if not low <= high or not math.isfinite(high - low):
            raise FamilyError(f"The range of {dial.name} must go from a number to a greater one.")
        if dial.kind == "count" and high - low > MOST_COUNTS:
            raise FamilyError(f"The range of a count can have {MOST_COUNTS} values at most.")
        self.dial, self.low, self.high = dial, low, high
        self._prototype, self._fixed, self._steps = prototype, fixed, steps
        self._objections: dict[float, Finding | None] = {}
        self._skeletons: dict[Extent, Skeleton] = {}
        self.is_foreseen = prototype.is_quick

    def objection(self, value: float) -> Finding | None:
        """Return why a value gives no member, or None if it gives one."""
        if value not in self._objections:
            self._judge(value, self._variant(value))
        return self._objections[value]

    @cached_property
    def limits(self) -> list[float]:
        """The values at which two features pass each other, or a constraint turns."""
        if self.dial.kind == "count" or self.low == self.high:
            return []
        found, start = list[float](), self._sample(self.low)
        for value in self._evenly(self._steps)[1:]:
            end = self._sample(value)
            found += self._between(start, end)
            start = end
        within = sorted(round(v, _DIGITS) for v in found if self.low <= v <= self.high)
        groups = itertools.groupby(within, key=lambda value: round(value / HAIR * 4))
        return [min(group, key=lambda value: len(str(value))) for _, group in groups]

    @cached_property
    def probes(self) -> list[float]:
        """Values that stand for all: the limits, one between each two, and some at even steps."""
        if self.dial.kind == "count":
            return [float(n) for n in range(math.ceil(self.low), math.floor(self.high) + 1)]
        marks = sorted({self.low, *self.limits, self.high})
        between = (round((one + other) / 2, _DIGITS) for one, other in itertools.pairwise(marks))
        own = [self.dial.value] if self.low <= float(self.dial.value) <= self.high else []
        return sorted({*marks, *between, *self._evenly(self._samples), *map(float, own)})

    @property
    def resolution(self) -> float:
        """The width of the widest stretch that can have been stepped over."""
        is_sampled = self.dial.kind != "count" and not self.is_foreseen
        return max((self.high - self.low) / self._samples * is_sampled, 2 * HAIR)

    @property
    def _samples(self) -> int:
        _ = self.limits  # Finding them tells whether they can be trusted.
        return self._steps * (1 if self.is_foreseen else 4 if self._prototype.is_quick else 2)

    def _evenly(self, steps: int) -> list[float]:
        inner = np.linspace(self.low, self.high, steps + 1)[1:-1].round(_DIGITS)
        return [self.low, *inner.tolist(), self.high]

    def _variant(self, value: float) -> Variant:
        checkpoint()
        return self._prototype.variant({**self._fixed, self.dial.name: value})

    def _judge(self, value: float, variant: Variant) -> None:
        found = variant.verdict.objection
        self._objections[value] = found and replace(found, faces=(), cells=(), cause_shapes=())

    def _sample(self, value: float) -> _Sample:
        outline: Outline = (variant := self._variant(value)).outline
        if not self._prototype.is_quick:
            self._judge(value, variant)
        known = self._skeletons
        self._skeletons = {e: known.get(e) or Skeleton.of(e.solid) for e in outline.extents}
        skeletons = [self._skeletons[extent] for extent in outline.extents]
        state = (outline.state, len(outline.margins), *(one.size for one in skeletons))
        return _Sample(value, skeletons, outline.margins, state)

    def _between(self, start: _Sample, end: _Sample) -> Iterator[float]:
        middle = self._sample(round((start.value + end.value) / 2, _DIGITS))
        width, samples = end.value - start.value, (start, middle, end)
        if len({len(sample.margins) for sample in samples}) == 1:
            _, times = zeros(np.array([sample.margins for sample in samples]))
            yield from (start.value + times * width).tolist()
        if start.state == middle.state == end.state:
            yield from (start.value + time * width for time in self._contacts(samples))
        elif self._prototype.is_quick and width > 2 * HAIR:
            yield from (*self._between(start, middle), *self._between(middle, end))
        elif self._prototype.is_quick:
            yield round(middle.value, 2)

    def _contacts(self, samples: Sequence[_Sample]) -> Iterator[float]:
        solids = list(zip(*(sample.skeletons for sample in samples), strict=True))
        moving = {n for n, (a, _, c) in enumerate(solids) if not np.array_equal(a.rods, c.rods)}
        corners = np.reshape([[one.box for one in solid] for solid in solids], (-1, 6, 3))
        swept = np.stack([corners.min(axis=1), corners.max(axis=1)], axis=1)
        for one in moving:
            for other in np.flatnonzero(boxes_touch(swept, [swept[one]])).tolist():
                if other > one or other not in moving:
                    self.is_foreseen &= solids[one][0].is_whole and solids[other][0].is_whole
                    yield from contacts(solids[one], solids[other])
