"""Boxes, masses, normals and spans of shapes, as numpy arrays."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import tolerances
from .kernel import KERNEL_ERRORS, Matrix, Part, Shape, Vector, surface_of

__all__ = [
    "Array",
    "Box",
    "Mass",
    "bounding_box",
    "boxes_touch",
    "circle_of",
    "is_exact",
    "is_planar",
    "is_sliver",
    "normals",
    "outline_points",
    "point_on",
    "samples",
    "span",
]

Array: TypeAlias = NDArray[np.float64]
Box: TypeAlias = Array
"""The lowest and the highest corner, as two rows."""


def bounding_box(shape: Shape) -> Box:
    """Return a box that holds the shape."""
    box = shape.BoundBox
    return np.array([[box.XMin, box.YMin, box.ZMin], [box.XMax, box.YMax, box.ZMax]])


def boxes_touch(boxes: Sequence[Box] | Array, others: Iterable[Box]) -> NDArray[np.bool_]:
    """Tell for each of ``boxes`` whether it touches any of ``others``."""
    stacked = np.reshape(boxes, (-1, 2, 3))
    touch = np.zeros(len(stacked), dtype=bool)
    for low, high in others:
        gaps = np.maximum(stacked[:, 0] - high, low - stacked[:, 1])
        touch |= (gaps <= tolerances.LENGTH).all(axis=1)
    return touch


@dataclass(frozen=True)
class Mass:
    """A volume and its first moment: enough to tell two shapes apart without a Boolean."""

    volume: float
    moment: Array

    @classmethod
    def of(cls, solids: Iterable[Shape]) -> Mass:
        """Measure solids that do not overlap."""
        measured = ((solid.Volume, np.array(solid.CenterOfMass)) for solid in solids)
        return cls.total(cls(volume, volume * centre) for volume, centre in measured)

    @classmethod
    def total(cls, masses: Iterable[Mass]) -> Mass:
        """Add masses up."""
        return sum(masses, cls(0.0, np.zeros(3)))

    @property
    def centre(self) -> Array:
        """The centre of mass, or the origin if there is no volume."""
        return self.moment / self.volume if self.volume else np.zeros(3)

    def moved(self, matrix: Matrix) -> Mass:
        """Return the mass of the shape after a transform."""
        affine = np.reshape(matrix.A, (4, 4))[:3]
        scale = abs(float(np.linalg.det(affine[:, :3])))
        return Mass(scale * self.volume, scale * affine @ np.append(self.moment, self.volume))

    def is_within(self, volume: float, box: Box) -> bool:
        """Whether this difference of masses amounts to at most ``volume``, somewhere in ``box``."""
        lever = float(np.linalg.norm(box[1] - box[0]))
        moment = self.moment - self.volume * box.mean(axis=0)
        return abs(self.volume) <= volume and float(np.linalg.norm(moment)) <= volume * lever

    def __add__(self, other: Mass) -> Mass:
        return Mass(self.volume + other.volume, self.moment + other.moment)

    def __sub__(self, other: Mass) -> Mass:
        return Mass(self.volume - other.volume, self.moment - other.moment)


def is_sliver(volume: float, area: float) -> bool:
    """Whether a volume with this surface area is too thin to be anything but rounding."""
    return 2 * abs(volume) <= tolerances.LENGTH * area


def is_planar(face: Shape) -> bool:
    """Whether the face lies on a plane."""
    return isinstance(surface_of(face), Part.Plane)


def is_exact(shape: Shape) -> bool:
    """Whether lines and circles alone bound the shape, so that its volume is known exactly."""
    curves = (_curve_of(edge) for edge in shape.Edges if not edge.Degenerated)
    return all(isinstance(curve, (Part.Line, Part.Circle)) for curve in curves)


def samples(face: Shape) -> list[tuple[float, float]]:
    """Return the parameters of some points spread over a face. A thin face may get none."""
    u0, u1, v0, v1 = face.ParameterRange
    grid = [(u, v) for u in _midpoints(u0, u1, 8) for v in _midpoints(v0, v1, 3)]
    return [point for point in grid if face.isPartOfDomain(*point)]


def normals(face: Shape) -> Array:
    """Return the face's normal, or samples of it if the face is curved: one in each row."""
    u0, u1, v0, v1 = face.ParameterRange
    points = ([] if is_planar(face) else samples(face)) or [((u0 + u1) / 2, (v0 + v1) / 2)]
    try:
        return np.array([face.normalAt(*point) for point in points])
    except KERNEL_ERRORS:  # A degenerate face has no normal, and faces no direction.
        return np.zeros((1, 3))


def point_on(face: Shape) -> Vector:
    """Return a point within a face."""
    u0, u1, v0, v1 = face.ParameterRange
    for count in (1, 4, 16, 64):
        for u in _midpoints(u0, u1, count):
            for v in _midpoints(v0, v1, count):
                # A little off the middle, where symmetric shapes have their edges.
                point = (u + (u1 - u0) / count / 17, v + (v1 - v0) / count / 29)
                if face.isPartOfDomain(*point):
                    return face.valueAt(*point)
    return face.Edges[0].discretize(Number=3)[1]


def outline_points(shape: Shape) -> Array:
    """Return points along a shape's edges, one in each row. A circle's quarters are among them."""
    edges = (edge for edge in shape.Edges if edge.Length > tolerances.LENGTH)
    points = [tuple(p) for e in edges for p in e.discretize(Number=2 if _is_straight(e) else 17)]
    return np.reshape(points, (-1, 3))


def circle_of(wire: Shape) -> Any:
    """Return the circle that a closed wire runs along, or None if it is no circle."""
    first, *others = map(_curve_of, wire.Edges)
    if not all(isinstance(curve, Part.Circle) for curve in (first, *others)):
        return None
    apart = ((c.Center - first.Center).Length + abs(c.Radius - first.Radius) for c in others)
    return first if max(apart, default=0) <= tolerances.LENGTH else None


def span(faces: Iterable[Shape], direction: Array) -> float:
    """Return how far the faces reach along a unit direction, from end to end."""
    points = outline_points(Part.Compound(list(faces)))
    return float(np.ptp(points @ direction)) if len(points) else 0.0


def _curve_of(edge: Shape) -> Any:
    try:
        return edge.Curve
    except TypeError:  # FreeCAD does not wrap that type of curve.
        return None


def _is_straight(edge: Shape) -> bool:
    return isinstance(_curve_of(edge), Part.Line)


def _midpoints(low: float, high: float, count: int) -> list[float]:
    return [low + (high - low) * (index + 0.5) / count for index in range(count)]
