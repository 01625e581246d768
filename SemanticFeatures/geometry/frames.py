"""Frames: where something lies and which way it is turned."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from . import tolerances
from .kernel import FreeCAD, Matrix, Vector
from .measures import Array

__all__ = ["Frame", "are_parallel", "cross", "unit", "vector"]


@dataclass(frozen=True, eq=False)
class Frame:
    """An origin and three perpendicular unit axes, one in each row. It may be left-handed."""

    origin: Array = field(default_factory=lambda: np.zeros(3))
    axes: Array = field(default_factory=lambda: np.eye(3))

    @classmethod
    def of(cls, matrix: Matrix) -> Frame:
        """Return the frame that a rigid transform leads out of."""
        affine = np.reshape(matrix.A, (4, 4))[:3]
        return cls(affine[:, 3], affine[:, :3].T)

    @classmethod
    def about(cls, z: Array, origin: ArrayLike = (0, 0, 0), x: Array | None = None) -> Frame:
        """Return a right-handed frame with a unit third axis, and its first as near as can be."""
        x = np.eye(3)[np.abs(z).argmin()] if x is None else x
        x = unit(x - (x @ z) * z)
        return cls(np.asarray(origin, dtype=float), np.array([x, cross(z, x), z]))

    @property
    def z(self) -> Array:
        """The third axis."""
        return self.axes[2]

    @property
    def matrix(self) -> Matrix:
        """The transform that leads out of the frame."""
        return FreeCAD.Matrix(*np.column_stack([*self.axes, self.origin]).flat, 0, 0, 0, 1)

    def point(self, local: ArrayLike) -> Array:
        """Return where points that are given in this frame lie outside it."""
        return self.origin + np.asarray(local) @ self.axes

    def local(self, points: ArrayLike) -> Array:
        """Return the coordinates of points in this frame."""
        return (np.asarray(points) - self.origin) @ self.axes.T

    def inverse(self) -> Frame:
        """Return the outside, as a frame within this one."""
        return Frame(self.local(np.zeros(3)), self.axes.T)

    def shifted(self, x: float = 0.0, y: float = 0.0, z: float = 0.0) -> Frame:
        """Return the frame moved along its own axes."""
        return Frame(self.point([x, y, z]), self.axes)

    def turned(self, degrees: float) -> Frame:
        """Return the frame turned about its third axis, from its first towards its second."""
        cos, sin = (round(f(math.radians(degrees)), 15) for f in (math.cos, math.sin))
        return Frame(self.origin, np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]]) @ self.axes)

    def scaled(self, x: float = 1.0, y: float = 1.0, z: float = 1.0) -> Frame:
        """Return the frame with those axes reversed whose factor is -1."""
        return Frame(self.origin, self.axes * [[x], [y], [z]])

    def __mul__(self, inner: Frame) -> Frame:
        return Frame(self.point(inner.origin), inner.axes @ self.axes)


def unit(direction: ArrayLike) -> Array:
    """Return a direction with a length of one."""
    return np.asarray(direction, dtype=float) / np.linalg.norm(direction)


def cross(one: Array, other: Array) -> Array:
    """Return the cross product of two directions, twenty times as quickly as numpy does."""
    (a, b, c), (d, e, f) = one.tolist(), other.tolist()
    return np.array([b * f - c * e, c * d - a * f, a * e - b * d])


def are_parallel(one: Array, other: Array, within: float = tolerances.DIRECTION) -> bool:
    """Whether two unit directions are the same or opposite."""
    across = one - (one @ other) * other
    return bool(across @ across <= within**2)


def vector(point: ArrayLike) -> Vector:
    """Return a point as the kernel takes it."""
    return FreeCAD.Vector(*np.asarray(point, dtype=float).tolist())
