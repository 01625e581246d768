"""The surface that a face lies on, whatever the file calls it: a spline may be a cylinder."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from enum import Enum, auto

import numpy as np

from ..geometry import tolerances
from ..geometry.frames import are_parallel, unit
from ..geometry.kernel import KERNEL_ERRORS, Part, Shape, surface_of
from ..geometry.measures import Array

__all__ = ["Carrier", "Sort", "carrier_of", "circle_through", "is_along", "is_square_to"]

_GRID = 7


class Sort(Enum):
    """The sorts of surface that recognition tells apart."""

    PLANE = auto()
    CYLINDER = auto()
    CONE = auto()
    TORUS = auto()
    SPHERE = auto()
    EXTRUDED = auto()
    OTHER = auto()


@dataclass(frozen=True, eq=False)
class Carrier:
    """A surface, and the side of it that is empty.

    Attributes:
        axis: what it is turned about or drawn along. A plane's is its normal, out of the material.
        radius: that of its curved section, which for a torus is the small one.
        ring: the large radius of a torus.
        hollow: whether that section curves round the empty side, as a hole does.
    """

    sort: Sort
    origin: Array = field(default_factory=lambda: np.zeros(3))
    axis: Array = field(default_factory=lambda: np.zeros(3))
    radius: float = 0.0
    ring: float = 0.0
    hollow: bool = False

    @property
    def is_flat(self) -> bool:
        """Whether it is a plane."""
        return self.sort is Sort.PLANE

    @property
    def has_axis(self) -> bool:
        """Whether it is turned about one axis and no other."""
        return self.sort in (Sort.CYLINDER, Sort.CONE, Sort.TORUS)

    def runs_along(self, direction: Array) -> bool:
        """Whether it can be a wall of a prism that runs in a direction."""
        if self.is_flat:
            return is_square_to(self.axis, direction)
        return self.sort in (Sort.CYLINDER, Sort.EXTRUDED) and is_along(self.axis, direction)

    def lies_across(self, direction: Array) -> bool:
        """Whether it can be an end of such a prism."""
        return self.is_flat and is_along(self.axis, direction)

    def is_about(self, line: Carrier, gap: float) -> bool:
        """Whether it is turned about another's axis."""
        if self.is_flat or (self.has_axis and not is_along(self.axis, line.axis)):
            return self.lies_across(line.axis)
        is_round = self.has_axis or self.sort is Sort.SPHERE
        return is_round and bool(np.linalg.norm(line.off_axis(self.origin)) <= gap)

    def coincides(self, other: Carrier, gap: float) -> bool:
        """Whether both are one plane, cylinder, torus or sphere, with the same side empty."""
        if (self.sort, self.hollow) != (other.sort, other.hollow) or not (
            self.radius or self.is_flat
        ):
            return False
        apart = other.origin - self.origin
        if self.is_flat:
            is_level = abs(float(apart @ self.axis)) <= gap
            return is_level and is_along(self.axis, other.axis) and bool(self.axis @ other.axis > 0)
        apart = self.off_axis(other.origin) if self.sort is Sort.CYLINDER else apart
        miss = np.linalg.norm(apart) + abs(self.radius - other.radius) + abs(self.ring - other.ring)
        return bool(miss <= gap) and (self.sort is Sort.SPHERE or is_along(self.axis, other.axis))

    def off_axis(self, points: Array) -> Array:
        """Return the shortest way from the axis to each of some points."""
        ways = points - self.origin
        return ways - np.multiply.outer(ways @ self.axis, self.axis)

    def off_centre(self, points: Array) -> Array:
        """Return the way to each of some points from the centre of its curved section."""
        if self.sort in (Sort.CYLINDER, Sort.CONE):
            return self.off_axis(points)
        if self.sort is Sort.TORUS:
            outward = self.off_axis(points)
            lengths = np.linalg.norm(outward, axis=-1, keepdims=True)
            return points - self.origin - self.ring * outward / np.maximum(lengths, 1e-300)
        return points - self.origin


def is_along(one: Array, other: Array) -> bool:
    """Whether two unit directions are the same or opposite, as far as a file's can be."""
    return are_parallel(one, other, tolerances.ASKEW)


def is_square_to(one: Array, other: Array) -> bool:
    """Whether two unit directions are perpendicular, as far as a file's can be."""
    return abs(float(one @ other)) <= tolerances.ASKEW


def carrier_of(face: Shape, gap: float) -> Carrier:
    """Return a face's carrier. A spline that keeps within ``gap`` of a plain surface is that."""
    surface = surface_of(face)
    if isinstance(surface, Part.Plane):
        return Carrier(Sort.PLANE, np.array(surface.Position), np.array(face.normalAt(0, 0)))
    carrier = _declared(surface)
    points, normals = _samples(face, _GRID if carrier is None else 1)
    if not len(points):
        return Carrier(Sort.OTHER)
    carrier = carrier or _fitted(points, normals, gap)
    if carrier.sort in (Sort.EXTRUDED, Sort.OTHER):
        outward = points - points.mean(axis=0)
    else:
        outward = carrier.off_centre(points)
    return replace(carrier, hollow=not carrier.is_flat and bool((outward * normals).sum() < 0))


def circle_through(points: Array) -> tuple[Array, float, float]:
    """Return the centre and radius that fit points in a plane best, and the most that they miss."""
    middle = points.mean(axis=0)
    near = points - middle
    terms = np.column_stack([2 * near, np.ones(len(near))])
    centre = np.linalg.lstsq(terms, (near**2).sum(axis=1), rcond=None)[0][:-1]
    radii = np.linalg.norm(near - centre, axis=1)
    return middle + centre, float(radii.mean()), float(np.ptp(radii))


def _declared(surface: object) -> Carrier | None:
    if isinstance(surface, Part.Cylinder):
        return Carrier(Sort.CYLINDER, *_line_of(surface), surface.Radius)
    if isinstance(surface, Part.Cone):
        return Carrier(Sort.CONE, *_line_of(surface))
    if isinstance(surface, Part.Toroid):
        return Carrier(Sort.TORUS, *_line_of(surface), surface.MinorRadius, surface.MajorRadius)
    if isinstance(surface, Part.Sphere):
        return Carrier(Sort.SPHERE, *_line_of(surface), surface.Radius)
    return None


def _line_of(surface: Shape) -> tuple[Array, Array]:
    return np.array(surface.Center), np.array(surface.Axis)


def _samples(face: Shape, count: int) -> tuple[Array, Array]:
    u0, u1, v0, v1 = face.ParameterRange
    shares = [(number + 0.5) / count for number in range(count)]
    grid = [(u0 + (u1 - u0) * u, v0 + (v1 - v0) * v) for u in shares for v in shares]
    try:
        return (
            np.array([tuple(face.valueAt(*at)) for at in grid]),
            np.array([tuple(face.normalAt(*at)) for at in grid]),
        )
    except KERNEL_ERRORS:  # A degenerate face has no normal.
        return np.empty((0, 3)), np.empty((0, 3))


def _fitted(points: Array, normals: Array, gap: float) -> Carrier:
    middle, mean = points.mean(axis=0), normals.mean(axis=0)
    if np.abs(normals - mean).max() <= tolerances.ASKEW:
        return Carrier(Sort.PLANE, middle, unit(mean))
    axes = np.linalg.svd(normals, full_matrices=False)[2]
    if np.abs(normals @ axes[2]).max() <= 10 * tolerances.ASKEW:
        centre, radius, miss = circle_through((points - middle) @ axes[:2].T)
        if miss > gap:
            return Carrier(Sort.EXTRUDED, middle, axes[2])
        return Carrier(Sort.CYLINDER, middle + centre @ axes[:2], axes[2], radius)
    centre, radius, miss = circle_through(points)
    if miss <= gap and np.abs(np.cross(points - centre, normals)).max() <= 10 * gap:
        return Carrier(Sort.SPHERE, centre, axes[2], radius)
    return _turned(points, normals, gap) or Carrier(Sort.OTHER)


def _turned(points: Array, normals: Array, gap: float) -> Carrier | None:
    """Every normal of a turned surface meets its axis, which is a linear condition on that line."""
    middle = points.mean(axis=0)
    scale = float(np.abs(points - middle).max())
    lines = np.hstack([np.cross((points - middle) / scale, normals), normals])
    direction, moment = np.linalg.svd(lines, full_matrices=False)[2][-1].reshape(2, 3)
    if (length := float(np.linalg.norm(direction))) < tolerances.ASKEW:
        return None
    origin = middle + scale * np.cross(direction, moment) / length**2
    cone = Carrier(Sort.CONE, origin, direction / length)
    section = np.column_stack(
        [np.linalg.norm(cone.off_axis(points), axis=1), (points - origin) @ cone.axis]
    )
    spread = np.linalg.svd(section - section.mean(axis=0), compute_uv=False)[1]
    if spread <= gap * math.sqrt(len(points)) / 2:
        return cone
    (ring, height), radius, miss = circle_through(section)
    torus = Carrier(Sort.TORUS, origin + height * cone.axis, cone.axis, radius, ring)
    return torus if miss <= gap else None
