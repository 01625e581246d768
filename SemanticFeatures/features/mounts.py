"""Where attachments put a feature, and which of its sizes follow from them."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ..geometry import tolerances
from ..geometry.frames import Frame, are_parallel
from ..geometry.kernel import KERNEL_ERRORS
from ..geometry.measures import Array
from ..geometry.named import NamedSolid, ShapeError
from ..geometry.surfaces import Flat, Round, Surface
from .classes import SIZE_BETWEEN, FeatureClass

__all__ = ["Seat", "SeatError", "position_on", "seat_around", "seat_on"]

_SIDES = tuple(SIZE_BETWEEN)
_HAIR = 1e-3


class SeatError(ValueError):
    """The faces do not hold the feature. The message says why, as the end of a sentence."""


class _Reach(NamedTuple):
    """A face that ends on a surface which is curved or askew. It meets it at ``point``."""

    face: str
    surface: Surface
    point: Array
    outward: Array


@dataclass
class Seat:
    """A feature's place.

    Attributes:
        frame: the instance's own, which keeps its host's axes unless it is turned.
        derived: the numbers that follow from the attachments.
        assumed: the positions that were not given, as they were taken to be.
        optional: the positions that need not be given.
        inner: leads from the class's coordinates into ``frame``: a slot is defined along x, but
            may run along y.
    """

    frame: Frame = field(default_factory=Frame)
    derived: dict[str, float] = field(default_factory=dict)
    assumed: dict[str, float] = field(default_factory=dict)
    optional: frozenset[str] = frozenset()
    inner: Frame = field(default_factory=Frame)
    reaches: list[_Reach] = field(default_factory=list)

    @property
    def renamed(self) -> dict[str, str]:
        """What the instance calls each side of the class's shape: left is always low x."""
        names: dict[str, str] = {}
        for faces, axis in zip(_SIDES, self.inner.axes, strict=False):
            along = int(np.abs(axis).argmax())
            names |= dict(zip(faces, _SIDES[along][:: int(axis[along])], strict=True))
        return names

    def fitted(self, shape: NamedSolid) -> NamedSolid:
        """Return a class's shape in the instance's frame, ending on each attached face.

        Raises:
            ShapeError: it does not reach them as one solid.
        """
        if not np.array_equal(self.inner.axes, np.eye(3)):
            shape = shape.moved(self.inner, self.renamed)
        into = self.frame.inverse()
        for reach in self.reaches:
            surface, point = reach.surface.moved(into), into.point(reach.point)
            outward = self.frame.axes @ reach.outward
            size = shape.solid.BoundBox.DiagonalLength
            kept = point - _HAIR * float(np.ptp(shape.points @ outward)) * outward
            way = _overshoot(surface, kept, outward, size) * outward
            try:
                shape = shape.reaching(self.renamed.get(reach.face, reach.face), surface, way, kept)
            except KERNEL_ERRORS as error:
                raise ShapeError("it cannot be fitted to the faces that it ends on") from error
        return shape


def seat_around(on: Surface, numbers: Mapping[str, float]) -> Seat:
    """Return the place of a ring around a cylinder.

    Raises:
        SeatError: the face is flat.
    """
    if not isinstance(on, Round):
        raise SeatError("it goes round a cylindrical face, and that one is flat")
    y = numbers.get("y", float(on.frame.local(on.centre)[2]))
    derived = {"diameter": 2 * on.radius, "outward": 1.0 if on.convex else -1.0}
    return Seat(on.frame.shifted(z=y), derived, {"y": y})


def seat_on(
    cls: FeatureClass,
    on: Surface,
    stops: Mapping[str, Sequence[Surface]],
    numbers: Mapping[str, float],
) -> Seat:
    """Return the place of a feature on a face. ``stops`` has the faces of each ``cls.attach``.

    Raises:
        SeatError: the feature would never meet one of them.
    """
    plane = on.frame if isinstance(on, Flat) else _tangent(on, numbers.get("around", 0.0))
    middle = plane.local(on.centre)
    seat = Seat(assumed={"x": float(middle[0]), "y": float(middle[1])})
    position = {**seat.assumed, **numbers}
    seat.frame = plane.shifted(position["x"], position["y"])
    seat.frame = seat.frame.turned(_alignment(seat.frame, _sideways(cls, stops)) + numbers["turn"])
    ends = _assigned(cls, stops, seat, runs_along_y="x" in numbers and "y" not in numbers)
    for axis in sorted((0, 1), key=lambda axis: sum(face in ends for face in _SIDES[axis])):
        if any(face in ends for face in _SIDES[axis]):
            _stop(cls, seat, axis, ends, numbers)
            along = int(np.abs(seat.inner.axes[axis]).argmax())
            seat.derived["xy"[along]] = float(plane.local(seat.frame.origin)[along])
    away = seat.frame.z * (1 if cls.additive else -1)
    if isinstance(on, Round):
        seat.optional = frozenset("x")
        touching = plane.shifted(y=float(plane.local(seat.frame.origin)[1])).origin
        seat.reaches.append(_Reach(cls.foot, on, touching, -away))
    elif "around" in cls.parameters:
        seat.derived["around"] = 0.0
    for face in ends.keys() & {"top", "bottom"}:
        _run_to(seat, face, ends[face], away, leaves=not cls.additive)
    return seat


def position_on(on: Surface, frame: Frame) -> dict[str, float]:
    """Return the numbers that put a feature on a face, as near as they can to a frame."""
    x, y, z = on.frame.local(frame.origin)
    if isinstance(on, Round):
        position = {"x": 0.0, "y": z, "around": math.degrees(math.atan2(y, x))}
    else:
        across, along, _ = on.frame.axes @ frame.axes[0]
        is_level = are_parallel(on.frame.z, frame.z)
        turn = math.degrees(math.atan2(along, across)) if is_level else 0.0
        position = {"x": x, "y": y, "around": 0.0, "turn": turn}
    return {name: round(float(value), 9) + 0.0 for name, value in position.items()}


def _is_side(face: str) -> bool:
    return any(face in faces for faces in _SIDES)


def _sideways(cls: FeatureClass, stops: Mapping[str, Sequence[Surface]]) -> list[Surface]:
    return [stop for key, faces in cls.attach.items() if _is_side(faces[0]) for stop in stops[key]]


def _tangent(on: Round, around: float) -> Frame:
    radial, across, axis = on.frame.turned(around).axes
    axes = np.array([across, axis, radial if on.convex else -radial])
    return Frame(on.frame.origin + on.radius * radial, axes)


def _alignment(frame: Frame, stops: Sequence[Surface]) -> float:
    """Return the least turn that sets the feature square to one of the faces beside it."""
    turns = []
    for x, y, _ in (frame.axes @ stop.frame.z for stop in stops if isinstance(stop, Flat)):
        if math.hypot(x, y) <= tolerances.DIRECTION:
            raise SeatError("a face that it ends on is parallel to the one that it is on")
        turns.append(math.remainder(math.degrees(math.atan2(y, x)), 90))
    return round(sorted(turns, key=abs)[0], 12) if turns else 0.0


def _assigned(
    cls: FeatureClass, stops: Mapping[str, Sequence[Surface]], seat: Seat, *, runs_along_y: bool
) -> dict[str, Surface]:
    """Return the surface for each attached face, and lay the shape along x or y to suit them."""

    def squareness(choice: tuple[Frame, dict[str, Surface]]) -> float:
        axes = (seat.frame * choice[0]).axes
        flat = ((face, end) for face, end in choice[1].items() if isinstance(end, Flat))
        facing = (
            axes[int(face in _SIDES[1])] @ end.frame.z for face, end in flat if _is_side(face)
        )
        return round(min(map(abs, facing), default=1.0), 9)

    layouts = [Frame()]
    if sideways := _sideways(cls, stops):
        only_round = all(isinstance(stop, Round) for stop in sideways)
        layouts.insert(0 if only_round and runs_along_y else 1, Frame(axes=np.eye(3)[[1, 0, 2]]))
    seat.inner, ends = max(itertools.product(layouts, _orders(cls, stops)), key=squareness)
    return ends


def _orders(
    cls: FeatureClass, stops: Mapping[str, Sequence[Surface]]
) -> Iterator[dict[str, Surface]]:
    """Yield each way to match the faces, since a user lists them in any order."""
    faces = [face for key in cls.attach for face in cls.attach[key]]
    for order in itertools.product(*(itertools.permutations(stops[key]) for key in cls.attach)):
        yield dict(zip(faces, itertools.chain(*order), strict=True))


def _stop(
    cls: FeatureClass,
    seat: Seat,
    axis: int,
    ends: Mapping[str, Surface],
    numbers: Mapping[str, float],
) -> None:
    """Slide the feature along one of its axes until its attached faces meet their surfaces."""
    faces, size = _SIDES[axis], SIZE_BETWEEN[_SIDES[axis]]
    start, way = seat.frame.origin, (seat.frame * seat.inner).axes[axis]
    hits = {face: ends[face].hits(start, way) for face in faces if face in ends}
    if not all(hits.values()):
        raise SeatError("it never meets a face that it should end on")
    if len(hits) == 2:
        pairs = [p for p in itertools.product(*hits.values()) if abs(p[0] - p[1]) > _HAIR**2]
        if not pairs:
            raise SeatError("both of its ends are at the same place")
        low, high = min(pairs, key=lambda p: (round(abs(p[0] - p[1]), 6), -sum(p), p[0] > p[1]))
        sign, seat.derived[size] = math.copysign(1, high - low), abs(high - low)
        middle, met = (low + high) / 2, {faces[0]: low, faces[1]: high}
    else:
        ((face, (*_, hit)),) = hits.items()
        # A cut opens through the face, and an addition leans against it.
        facing = ends[face].normal_at(start + hit * way) @ way * (-1 if cls.additive else 1)
        sign = math.copysign(1, facing) * (-1 if face == faces[0] else 1)
        middle, met = hit - math.copysign(numbers[size] / 2, facing), {face: hit}
    seat.frame = Frame(start + middle * way, seat.frame.axes)
    seat.inner = seat.inner.scaled(**{"xy"[axis]: sign})
    for face, hit in met.items():
        _meet(seat, face, ends[face], start + hit * way, math.copysign(1, hit - middle) * way)


def _run_to(seat: Seat, face: str, end: Surface, way: Array, *, leaves: bool) -> None:
    """Give the feature the depth or height at which its axis meets a surface."""
    start = seat.frame.origin
    ahead = [hit for hit in end.hits(start, way) if hit > tolerances.LENGTH]
    if not ahead:
        raise SeatError("it never meets the face that it should run to")
    hit = min(ahead, key=lambda hit: (end.normal_at(start + hit * way) @ way > 0) != leaves)
    seat.derived["depth" if leaves else "height"] = hit
    _meet(seat, face, end, start + hit * way, way)


def _meet(seat: Seat, face: str, end: Surface, point: Array, outward: Array) -> None:
    if isinstance(end, Round) or not are_parallel(end.frame.z, outward):
        seat.reaches.append(_Reach(face, end, point, outward))


def _overshoot(surface: Surface, kept: Array, outward: Array, size: float) -> float:
    """Return how far to draw out an end so that all of it crosses a surface."""
    if isinstance(surface, Flat):
        return size / abs(float(outward @ surface.frame.z))
    off_axis = surface.off_axis(kept)
    # What comes from outside must stop at the axis, or it would come out again.
    is_outside = np.linalg.norm(off_axis) > surface.radius
    return abs(float(off_axis @ outward)) if is_outside else 2 * surface.radius
