"""Components that collide: where they stand, and along the travel of each free motion."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...geometry import tolerances
from ...geometry.collisions import Obstacle
from ...geometry.frames import Frame, vector
from ...geometry.interruption import checkpoint
from ...geometry.kernel import KERNEL_ERRORS, FreeCAD, Shape
from ...geometry.measures import Array, outline_points
from ...model.semantic.faults import Fault
from ...model.semantic.memory import Memory
from ...validity.findings import Kind
from ...validity.wording import number
from .entries import ASSEMBLY, Entry, Product
from .freedom import Motion
from .joints import Placement, coordinates
from .poses import Linkage, Poses

__all__ = ["Collisions", "Stroke", "strokes_of"]

Pair = tuple[str, str]

_DEGREES, _SLIDE_STEPS, _DEEPER, _MOST_PROBES = 5.0, 24, 0.05, 40


@dataclass(frozen=True, eq=False)
class Stroke:
    """A part of an interface's free motion: a slide, or a turn after a slide by ``station``.

    ``parameter`` is the interface's own that says how far it goes.
    """

    interface: Entry
    parameter: str
    direction: Array
    amount: float
    axis: Array | None = None
    station: float = 0.0

    def movement(self, share: float) -> Placement:
        """Return how a share of it moves the second component, in the first one's coordinates."""
        if self.axis is None:
            return FreeCAD.Placement(
                vector(self.direction * self.amount * share), FreeCAD.Rotation()
            )
        turn = FreeCAD.Rotation(vector(self.direction), self.amount * share)
        return FreeCAD.Placement(vector(self.direction * self.station), turn, vector(self.axis))

    def in_words(self, share: float) -> str:
        """Return where a share of it is."""
        amount, label = number(round(abs(self.amount) * share, 1)), self.interface.label
        if self.axis is None:
            return f"after {amount} mm of the {self.parameter.replace('_', ' ')} of {label}"
        place = f", {number(self.station)} mm along" if self.station else ""
        return f"when {label} has turned {'back ' * (self.amount < 0)}by {amount}°{place}"


def strokes_of(interface: Entry, motion: Motion, axis: Array | None) -> Iterator[Stroke]:
    """Yield the strokes of a motion. A screw slides, and turns all round at a few stations."""
    stem = "swing" if motion.kind == "turn" else "travel"
    amounts = {
        name: way * (interface[name] or 0) for name, way in ((stem, 1), (f"{stem}_back", -1))
    }
    for name, amount in ((name, amount) for name, amount in amounts.items() if amount):
        yield Stroke(interface, name, motion.direction, amount, axis if stem == "swing" else None)
    if motion.kind == "screw":
        for station in dict.fromkeys([0.0, *amounts.values()]):
            yield Stroke(interface, "", motion.direction, 360.0, axis, station)


class Collisions:
    """Gives one finding at most for each two components."""

    def __init__(
        self,
        product: Product,
        obstacles: Mapping[str, Obstacle],
        linkage: Linkage,
        rest: Poses,
        memory: Memory[list[Shape]],
    ) -> None:
        self._product, self._obstacles, self._linkage = product, obstacles, linkage
        self._rest, self._memory = rest, memory
        self._cleared: set[Hashable] = set()

    def faults(self, strokes: Sequence[Stroke]) -> Iterator[Fault]:
        """Yield the collisions, and the strokes that other connections block."""
        pairs = [
            pair
            for pair in itertools.combinations(self._obstacles, 2)
            if self._linkage.joins(*pair)
        ]
        for stroke in (None, *strokes):
            if (way := self._way(stroke) if stroke else []) is None:
                assert stroke is not None
                why = " cannot move as far as it should: the other connections hold it"
                yield stroke.interface.fault(Kind.REQUIREMENT, why)
                continue
            for pair in pairs[:]:
                checkpoint()
                try:
                    fault = self._on_the_way(pair, stroke, way) if stroke else self._at_rest(pair)
                except KERNEL_ERRORS:
                    why = f" and {self._product.label(pair[0])} cannot be intersected reliably"
                    fault = self._product.entries[pair[1]].fault(Kind.EVALUATION, why, pair[0])
                if fault is not None:
                    pairs.remove(pair)
                    yield fault

    def _way(self, stroke: Stroke) -> list[Poses] | None:
        """Return the poses at even steps. Most go on as the last did, and need no solving."""
        count = _SLIDE_STEPS if stroke.axis is None else math.ceil(abs(stroke.amount) / _DEGREES)
        way: list[Poses] = []
        for step in range(count + 1):
            near = way[-1] if way else self._rest
            if len(way) > 1:
                near = {name: pose * way[-2][name].inverse() * pose for name, pose in near.items()}
            if (poses := self._driven(stroke, step / count, near)) is None:
                return None
            way.append(poses)
        return way

    def _driven(self, stroke: Stroke, share: float, near: Poses) -> Poses | None:
        pair = stroke.interface["between"]
        relative = stroke.movement(share) * _within(pair, self._rest)
        return self._linkage.driven(near, self._rest, pair, relative)

    def _at_rest(self, pair: Pair) -> Fault | None:
        solids = self._overlap(pair, self._rest)
        volume = number(sum(solid.Volume for solid in solids))
        return self._fault(pair, f"in {volume} mm³", solids, self._rest) if solids else None

    def _on_the_way(self, pair: Pair, stroke: Stroke, way: Sequence[Poses]) -> Fault | None:
        def overlap(share: float) -> tuple[list[Shape], Poses]:
            near = way[round(share * (len(way) - 1))]
            poses = self._driven(stroke, share, near) or near
            return self._overlap(pair, poses), poses

        clear = 0.0
        for share in self._probes(pair, way):
            if not (found := overlap(share))[0]:
                clear = share
                continue
            while (share - clear) * abs(stroke.amount) > _DEEPER:
                middle = (clear + share) / 2
                clear, share = (clear, middle) if overlap(middle)[0] else (middle, share)
            fault = self._fault(pair, stroke.in_words(share), *found, stroke.interface.name)
            limit = f"{stroke.interface.name}.{stroke.parameter}"
            return replace(fault, parameters=(limit,) if stroke.parameter else ())
        return None

    def _probes(self, pair: Pair, way: Sequence[Poses]) -> list[float]:
        """Return the shares of a way at which two components may overlap, unless it is known."""
        one, other = (self._obstacles[name] for name in pair)
        placements = [_within(pair, poses) for poses in way]
        moves = np.array([coordinates(p * placements[0].inverse()) for p in placements])
        course = (pair, (np.round([coordinates(placements[0]), *moves], 3) + 0.0).tobytes())
        if np.abs(moves).max() < 100 * tolerances.LENGTH or course in self._cleared:
            return []
        self._cleared.add(course)
        evenly = np.outer(np.linspace(0, 1, len(way)), [*moves[-1, :3], 0, 0, 0])
        if np.abs(moves - evenly).max() > 100 * tolerances.LENGTH:
            return [step / (len(way) - 1) for step in one.suspects(other, placements)]
        length = float(np.linalg.norm(moves[-1, :3]))
        stretches = one.encounters(other, placements[0], moves[-1, :3])
        shares = np.unique(((stretches + _DEEPER) / length).clip(0, 1))
        square = ((stretches[np.ptp(stretches, axis=1) < _DEEPER, 0] + _DEEPER) / length).clip(0, 1)
        return sorted({*shares[:: len(shares) // _MOST_PROBES + 1].tolist(), *shares[-1:], *square})

    def _overlap(self, pair: Pair, poses: Poses) -> list[Shape]:
        """Return what two components share, but for a thread or a pressed pin."""
        one, other = (self._obstacles[name] for name in pair)
        placement = _within(pair, poses)
        key: Hashable = (one, other, *np.round(coordinates(placement), 7).tolist())
        solids = self._memory.recall(key, lambda: one.overlap(other, placement))
        for joint in self._linkage.joints:
            if joint.meshing and set(joint.components) == set(pair):
                port = poses[pair[0]].inverse() * poses[joint.components[0]] * joint.ports[0]
                frame, most = Frame.of(port.toMatrix()), joint.meshing + tolerances.SMALLEST
                radii = (np.hypot(*frame.local(outline_points(s))[:, :2].T).max() for s in solids)
                solids = [
                    solid
                    for solid, radius in zip(solids, list(radii), strict=True)
                    if radius > most
                ]
        return solids

    def _fault(
        self, pair: Pair, where: str, solids: list[Shape], poses: Poses, *causes: str
    ) -> Fault:
        first, second = map(self._product.label, pair)
        message = f"{second} collides with {first} {where}."
        fault = Fault.error(Kind.REQUIREMENT, pair[1], message, (pair[0], *causes))
        cells = tuple(solid.transformed(poses[pair[0]].toMatrix()) for solid in solids)
        moved = self._obstacles[pair[1]].shape.transformed(poses[pair[1]].toMatrix())
        return replace(fault, cells=cells, cause_shapes=(moved,), view=ASSEMBLY)


def _within(pair: Sequence[str], poses: Poses) -> Placement:
    return poses[pair[0]].inverse() * poses[pair[1]]
