"""The valid intervals of one parameter, each with the findings that end it."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...validity.findings import Finding
from .dials import Dial, Values
from .prototypes import Prototype
from .sweeps import HAIR, Sweep

__all__ = ["Interval", "Ranges", "ranges_of"]

_STEPS = 16


@dataclass(frozen=True)
class Interval:
    """Values that give members, the ends too, and what is wrong just ``below`` and ``above``."""

    low: float
    high: float
    below: Finding | None
    above: Finding | None


@dataclass(frozen=True)
class Ranges:
    """The intervals of a parameter. A stretch narrower than ``resolution`` may have been missed."""

    name: str
    low: float
    high: float
    intervals: list[Interval]
    resolution: float

    def as_json(self) -> dict[str, Any]:
        """Return it as the command line writes it."""
        intervals = [
            {key: v.as_json() if isinstance(v, Finding) else v for key, v in vars(one).items()}
            for one in self.intervals
        ]
        return {**vars(self), "intervals": intervals}


def ranges_of(prototype: Prototype, fixed: Values, dial: Dial, low: float, high: float) -> Ranges:
    """Return the intervals in which a dial gives members.

    Raises:
        FamilyError: the dial is no number, or the stretch makes no sense.
    """
    sweep = Sweep(prototype, fixed, dial, low, high, _STEPS)
    return Ranges(dial.name, low, high, list(_intervals(sweep)), sweep.resolution)


def _intervals(sweep: Sweep) -> Iterator[Interval]:
    groups = itertools.groupby(sweep.probes, key=lambda value: sweep.objection(value) is None)
    runs = [[], *(list(run) for _, run in groups), []]
    for before, run, after in zip(runs, runs[1:], runs[2:], strict=False):
        if sweep.objection(run[0]) is None:
            low, below = _end(sweep, run[0], before[::-1])
            high, above = _end(sweep, run[-1], after)
            yield Interval(low, high, below, above)


def _end(sweep: Sweep, good: float, beyond: Sequence[float]) -> tuple[float, Finding | None]:
    """Return the last valid value on the way to some invalid ones, and what is wrong past it."""
    if not beyond:
        return good, None
    bad = beyond[0]
    # Where two faces just touch, the finding says less than it does a little further on.
    telling = beyond[1] if bad in sweep.limits and len(beyond) > 1 else bad
    hair = math.copysign(HAIR, bad - good)
    likely = [bad - hair, good + hair][:: 1 if bad in sweep.limits else -1]
    while abs(bad - good) > 1.01 * HAIR and sweep.dial.kind != "count":
        probe = round(likely.pop(0) if likely else (good + bad) / 2, 4)
        if min(good, bad) < probe < max(good, bad):
            good, bad = (good, probe) if sweep.objection(probe) else (probe, bad)
    finding = sweep.objection(telling)
    return good, finding and replace(finding, hints=())
