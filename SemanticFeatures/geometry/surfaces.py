"""The planes and cylinders that features are attached to and measured from."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from . import tolerances
from .frames import Frame, are_parallel, unit, vector
from .kernel import Part, Shape, surface_of
from .measures import Array, circle_of, normals, outline_points

__all__ = ["Flat", "Round", "Surface", "surface_under"]


@dataclass(frozen=True, eq=False)
class Flat:
    """A plane. ``x`` and ``y`` count in its frame, whose third axis is the normal."""

    frame: Frame
    centre: Array

    def moved(self, frame: Frame) -> Flat:
        """Return the plane as it lies outside a frame."""
        return Flat(frame * self.frame, frame.point(self.centre))

    def reversed(self) -> Flat:
        """Return the plane facing the other way."""
        return replace(self, frame=self.frame.scaled(z=-1))

    def height(self, point: Array) -> float:
        """Return how far a point is in front of the plane."""
        return float((point - self.centre) @ self.frame.z)

    def normal_at(self, point: Array) -> Array:
        """Return the direction that the plane faces."""
        return self.frame.z

    def hits(self, start: Array, direction: Array) -> list[float]:
        """Return how far along a line the plane lies, unless the line runs along it."""
        slope = float(direction @ self.frame.z)
        return [-self.height(start) / slope] if abs(slope) > tolerances.DIRECTION else []

    def beyond(self, kept: Array, outward: Array, size: float) -> Shape:
        """Return the space on the other side of the plane from a point, up to a size."""
        away = math.copysign(1, outward @ self.frame.z) * self.frame.z
        return _half_space(kept - self.height(kept) * self.frame.z, away, size)


@dataclass(frozen=True, eq=False)
class Round:
    """A cylinder about its frame's third axis. It faces away from that axis if it is convex."""

    frame: Frame
    centre: Array
    radius: float
    convex: bool

    def moved(self, frame: Frame) -> Round:
        """Return the cylinder as it lies outside a frame."""
        return replace(self, frame=frame * self.frame, centre=frame.point(self.centre))

    def reversed(self) -> Round:
        """Return the cylinder facing the other way."""
        return replace(self, convex=not self.convex)

    def off_axis(self, point: Array) -> Array:
        """Return the shortest way from the axis to a point."""
        return self._across(point - self.centre)

    def normal_at(self, point: Array) -> Array:
        """Return the direction that the cylinder faces, nearest to a point."""
        return unit(self.off_axis(point)) * (1 if self.convex else -1)

    def hits(self, start: Array, direction: Array) -> list[float]:
        """Return how far along a line it enters and leaves the cylinder, unless it misses."""
        offset, slope = self.off_axis(start), self._across(direction)
        a, b, c = slope @ slope, offset @ slope, offset @ offset - self.radius**2
        if a <= tolerances.DIRECTION or b * b <= a * c:
            return []
        return [float((-b + sign * math.sqrt(b * b - a * c)) / a) for sign in (-1, 1)]

    def beyond(self, kept: Array, outward: Array, size: float) -> Shape:
        """Return the space that lies past the cylinder, going outward from a point."""
        centre, size = kept - self.off_axis(kept), size + 2 * self.radius
        foot, axis = vector(centre - 2 * size * self.frame.z), vector(self.frame.z)
        cylinder = Part.makeCylinder(self.radius, 4 * size, foot, axis)
        if np.linalg.norm(self.off_axis(kept)) > self.radius:
            return cylinder
        return _half_space(centre, unit(self._across(outward)), size).cut(cylinder)

    def _across(self, way: Array) -> Array:
        return way - (way @ self.frame.z) * self.frame.z


Surface: TypeAlias = Flat | Round


def surface_under(faces: Sequence[Shape], body: Array) -> Surface | None:
    """Return the one plane or cylinder that some faces lie on, facing as they do.

    ``body`` has points on the outline of their solid, from whose low sides distances count.
    """
    first, *others = (_surface(face, body) for face in faces)
    return first if first and all(_coincide(first, other) for other in others) else None


def _half_space(point: Array, direction: Array, size: float) -> Shape:
    frame = Frame(point, np.array([*_axes_across(direction), direction]))
    corners = frame.point(
        [[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0], [-1, -1, 0]] * np.array(size)
    )
    return Part.Face(Part.makePolygon(list(map(vector, corners)))).extrude(vector(size * direction))


def _surface(face: Shape, body: Array) -> Surface | None:
    surface = surface_of(face)
    if isinstance(surface, Part.Plane):
        return _flat(face, body)
    if not isinstance(surface, Part.Cylinder):
        return None
    axis = np.array(surface.Axis)
    axis *= np.sign(axis[np.abs(axis).argmax()])
    x, _ = _axes_across(axis)
    frame = Frame(np.array(surface.Center), np.array([x, np.cross(axis, x), axis]))
    heights = frame.local(outline_points(face))[:, 2]
    u, _, v, _ = face.ParameterRange
    convex = face.normalAt(u, v).dot(face.valueAt(u, v) - surface.Center) > 0
    centre = frame.point([0, 0, (heights.min() + heights.max()) / 2])
    return Round(frame.shifted(z=frame.local(body)[:, 2].min()), centre, surface.Radius, convex)


def _flat(face: Shape, body: Array) -> Flat:
    normal, points = normals(face)[0], outline_points(face)
    frame = Frame(points[0], np.array([*_axes_across(normal), normal]))
    own = frame.local(points)
    centre = frame.point((own.min(axis=0) + own.max(axis=0)) / 2)
    if (circle := circle_of(face.OuterWire)) is not None:
        return Flat(Frame(np.array(circle.Center), frame.axes), np.array(circle.Center))
    is_square = np.abs(normal).max() > 1 - tolerances.DIRECTION
    x, y, _ = (frame.local(body) if is_square else own).min(axis=0)
    return Flat(frame.shifted(x, y), centre)


def _axes_across(normal: Array) -> tuple[Array, Array]:
    """Return the two of the axes x, y and z that lie best in a plane, laid into it."""
    # At 45 degrees a face counts as a top or a bottom, whatever the rounding.
    first, second = np.delete(np.eye(3), (np.abs(normal) + np.arange(3) * 1e-9).argmax(), axis=0)
    x = unit(first - (first @ normal) * normal)
    y = np.cross(normal, x)
    return x, y * np.sign(y @ second)


def _coincide(one: Surface, other: Surface | None) -> bool:
    if other is None or not are_parallel(one.frame.z, other.frame.z):
        return False
    if isinstance(one, Flat):
        return isinstance(other, Flat) and abs(one.height(other.centre)) <= tolerances.LENGTH
    apart = float(np.linalg.norm(one.off_axis(other.centre)))
    return isinstance(other, Round) and apart + abs(one.radius - other.radius) <= tolerances.LENGTH
