"""When moving solids come into contact: a corner meets a face, a cylinder grazes another, ..."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from . import tolerances
from .kernel import Part, Shape, surface_of
from .measures import Array, bounding_box

__all__ = ["Skeleton", "contacts", "zeros"]

_POINT, _AXIS, _RADIUS, _IS_LONG, _BOX = slice(3), slice(3, 6), 6, 7, slice(8, 14)
_STILL = 1e-9


@dataclass(frozen=True, eq=False)
class Skeleton:
    """A solid's planes, and its *rods*: corners, straight edges, circles and cylinders.

    Each is a row with a point, an axis, a radius, whether it runs along its axis, and its box.
    Unless it ``is_whole``, the solid has faces whose contacts these do not tell.
    """

    planes: Array
    rods: Array
    box: Array
    is_whole: bool

    @classmethod
    def of(cls, solid: Shape) -> Skeleton:
        """Return the skeleton of a solid."""
        planes, rods, is_whole = [], [_row(v, v.Point, (0, 0, 0)) for v in solid.Vertexes], True
        for face in solid.Faces:
            surface = surface_of(face)
            if isinstance(surface, Part.Plane):
                planes.append(_row(face, surface.Position, surface.Axis))
            elif isinstance(surface, Part.Cylinder):
                rods.append(_row(face, surface.Center, surface.Axis, surface.Radius, 1))
            else:
                is_whole = is_whole and isinstance(surface, Part.Cone)
        for edge in solid.Edges:
            try:
                curve = edge.Curve
            except TypeError:
                continue  # It has no length, or is of a type that FreeCAD does not wrap.
            if isinstance(curve, Part.Line):
                rods.append(_row(edge, curve.Location, curve.Direction, 0, 1))
            elif isinstance(curve, Part.Circle):
                rods.append(_row(edge, curve.Center, curve.Axis, curve.Radius))
        shape = (-1, _BOX.stop)
        return cls(
            np.reshape(planes, shape), np.reshape(rods, shape), bounding_box(solid), is_whole
        )

    @property
    def size(self) -> tuple[int, int]:
        """How many planes and rods it has."""
        return len(self.planes), len(self.rods)


def contacts(one: Sequence[Skeleton], other: Sequence[Skeleton]) -> Iterator[float]:
    """Yield the times from 0 to 1 at which parts of two solids pass each other.

    Each solid is given at the times 0, 1/2 and 1. The answer is exact if they move and grow evenly.
    """
    planes = [np.array([state.planes for state in solid]) for solid in (one, other)]
    rods = [np.array([state.rods for state in solid]) for solid in (one, other)]
    for gauge, own, others in (
        (_over_plane, planes[0], rods[1]),
        (_over_plane, planes[1], rods[0]),
        (_beside_rod, rods[0], rods[1]),
    ):
        mine, theirs = np.nonzero(_overlap(_swept(own)[:, None], _swept(others)[None]))
        a, b = own[:, mine], others[:, theirs]
        for values in gauge(a, b):
            which, times = zeros(values)
            boxes = [_box_at(rows[:, which], times) for rows in (a, b)]
            yield from times[_overlap(*boxes)].tolist()


def zeros(values: Array) -> tuple[NDArray[np.intp], Array]:
    """Return which of some parabolas are zero between the times 0 and 1, and when.

    ``values`` has a row for each of the times 0, 1/2 and 1.
    """
    c, half, end = values
    a, b = 2 * (c - 2 * half + end), 4 * half - 3 * c - end
    square, noise = b * b - 4 * a * c, _STILL * (b * b + np.abs(4 * a * c))
    moves = (np.ptp(values, axis=0) > _STILL * (1 + np.abs(c))) & (square >= -noise)
    with np.errstate(divide="ignore", invalid="ignore"):
        q = -(b + np.copysign(np.sqrt(np.where(square > noise, square, 0)), b)) / 2
        times = np.array([q / a, c / q])
        root, which = np.nonzero(moves & (times >= -_STILL) & (times <= 1 + _STILL))
    return which, times[root, which]


def _row(
    shape: Shape, point: Sequence[float], axis: Sequence[float], radius: float = 0, is_long: int = 0
) -> list[float]:
    return [*point, *axis, radius, is_long, *bounding_box(shape).flat]


def _over_plane(planes: Array, rods: Array, /) -> list[Array]:
    """How high each side of a rod is above a plane. A long one that pierces it has no height."""
    height = _dot(rods[..., _POINT] - planes[..., _POINT], planes[..., _AXIS])
    slant = _dot(rods[..., _AXIS], planes[..., _AXIS])
    reach = rods[..., _RADIUS] * np.sqrt(np.maximum(1 - slant**2, 0))
    counts = ~((rods[..., _IS_LONG] > 0) & (np.abs(slant) > tolerances.DIRECTION)).any(axis=0)
    return [(height + reach) * counts, (height - reach) * counts]


def _beside_rod(own: Array, others: Array, /) -> list[Array]:
    """How far two rods are from touching, outside or inside. Squared, that is a parabola."""
    apart, u, v = others[..., _POINT] - own[..., _POINT], own[..., _AXIS], others[..., _AXIS]
    across = np.cross(u, v)
    skew = _dot(across, across)
    square = np.where(
        skew > tolerances.DIRECTION**2,
        _dot(apart, across) ** 2 / np.maximum(skew, tolerances.DIRECTION**2),
        _dot(apart, apart) - np.maximum(_dot(apart, u) ** 2, _dot(apart, v) ** 2),
    )
    return [square - (own[..., _RADIUS] + sign * others[..., _RADIUS]) ** 2 for sign in (1, -1)]


def _dot(one: Array, other: Array) -> Array:
    return np.einsum("...i,...i", one, other)


def _bulge(rows: Array) -> Array:
    """Return room for what is not even about a motion, as a box about nothing."""
    start, half, end = rows[..., _BOX]
    room = np.abs(start - 2 * half + end).max(axis=-1, keepdims=True, initial=0)
    return (room + tolerances.SMALLEST) * np.repeat([-1, 1], 3)


def _swept(rows: Array) -> Array:
    boxes = rows[..., _BOX]
    return np.hstack([boxes.min(axis=0)[:, :3], boxes.max(axis=0)[:, 3:]]) + _bulge(rows)


def _box_at(rows: Array, times: Array) -> Array:
    start, _, end = rows[..., _BOX]
    return start + times[:, None] * (end - start) + _bulge(rows)


def _overlap(one: Array, other: Array) -> NDArray[np.bool_]:
    meet = (one[..., :3] <= other[..., 3:]) & (other[..., :3] <= one[..., 3:])
    return np.asarray(meet.all(axis=-1))
