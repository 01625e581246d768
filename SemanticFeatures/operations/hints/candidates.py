"""The values of a parameter at which something changes between two features."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...features.instances import Instance
from ...geometry import tolerances
from ...geometry.frames import Frame
from ...geometry.kernel import Part
from ...geometry.measures import Array, Box, bounding_box
from ...model.semantic.layout import Layout
from .trials import Case

__all__ = ["Event", "Scene"]

_NEAREST = 3
_PROBE = 1e-2


class Event(NamedTuple):
    """How far a parameter must move, and which way it goes on, for two sides of boxes to pass.

    It is ``promising`` if that takes a feature clear of its cause, or back into its host.
    """

    change: float
    way: int
    promising: bool


class Scene:
    """The features around a finding, as boxes along the axes of the one that suffers."""

    def __init__(self, case: Case) -> None:
        self._case = case
        layout, graph = case.now.layout, case.now.dependencies.graph
        names = dict.fromkeys([*case.involved, *(h for name in case.involved for h in graph[name])])
        shapes = [*case.fault.cells, *case.fault.faces]
        spot = bounding_box(Part.Compound(shapes)).mean(axis=0) if shapes else np.zeros(3)
        placed = {name: one for name in names if (one := layout.placed(name))}
        self._chosen = [(n, k) for n, one in placed.items() for k in _nearest(one.instances, spot)]
        self._instances = self._in(layout)
        victims = (i for i in self._instances.values() if i.feature == case.fault.feature)
        self._frame = next((instance.frame for instance in victims), Frame())
        self._boxes = self._measured(self._instances)

    @property
    def size(self) -> float:
        """The size of the smallest feature that is involved."""
        sizes = (np.ptp(b, axis=0) for (n, _), b in self._boxes.items() if n in self._case.involved)
        return min((float(np.median(size)) for size in sizes), default=10.0)

    def events(self, parameter: str, value: float) -> Iterator[Event]:
        """Yield the events that a parameter leads to, if the boxes keep moving as they begin to."""
        layout = self._case.now.layout
        step = _PROBE * self.size
        moved = self._measured(self._in(layout.trying({**self._open, parameter: value + step})))
        if moved.keys() != self._boxes.keys():
            return
        speeds = {key: (moved[key] - box) / step for key, box in self._boxes.items()}
        for one, other in itertools.permutations(self._boxes, 2):
            for axis, mine, theirs in itertools.product(range(3), range(2), range(2)):
                speed = speeds[one][mine, axis] - speeds[other][theirs, axis]
                if abs(speed) > _PROBE:
                    gap = self._boxes[other][theirs, axis] - self._boxes[one][mine, axis]
                    # Either way a low side has to rise and a high side to fall.
                    way = int(math.copysign(1, speed) * (-1 if mine else 1))
                    if gap / speed * way > -tolerances.LENGTH:
                        yield Event(
                            gap / speed, way, self._is_promising(one, other, mine == theirs)
                        )

    @property
    def _open(self) -> Mapping[str, float]:
        return self._case.now.solved.open

    def _is_promising(self, one: tuple[str, int], other: tuple[str, int], within: bool) -> bool:
        fault, mine, theirs = self._case.fault, self._instances[one], self._instances[other]
        is_hosted = theirs.meaning.origin in mine.meaning.hosts
        if within:
            return is_hosted and mine.feature in (fault.feature, *fault.causes)
        is_pair = fault.feature in (one[0], other[0]) and {one[0], other[0]} & {*fault.causes}
        return bool(is_pair) and not is_hosted and mine.meaning.origin not in theirs.meaning.hosts

    def _in(self, layout: Layout) -> dict[tuple[str, int], Instance]:
        placed = ((name, number, layout.placed(name)) for name, number in self._chosen)
        return {(n, k): one.instances[k] for n, k, one in placed if one and k < len(one.instances)}

    def _measured(
        self, instances: Mapping[tuple[str, int], Instance]
    ) -> dict[tuple[str, int], Box]:
        points = {k: self._frame.local(i.frame.point(i.shape.points)) for k, i in instances.items()}
        return {key: np.array([p.min(axis=0), p.max(axis=0)]) for key, p in points.items()}


def _nearest(instances: Sequence[Instance], spot: Array) -> list[int]:
    """Return the copies nearest to the finding, and the last, which a pitch moves the most."""
    apart = [np.linalg.norm(instance.extent.box.mean(axis=0) - spot) for instance in instances]
    return sorted({*np.argsort(apart)[:_NEAREST].tolist(), len(instances) - 1})
