"""Geometric relations between faces. A cylindrical face stands for its axis."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ..geometry.measures import Array
from ..geometry.surfaces import Flat, Round, Surface
from .expressions import ExpressionError

__all__ = ["MEASURES", "RELATIONS", "angle", "distance", "parallel"]


def distance(one: Surface, other: Surface) -> float:
    """Return how far apart two parallel things are. Behind a flat face, that is negative."""
    if isinstance(other, Flat):
        return other.height(one.centre)
    if isinstance(one, Flat):
        return one.height(other.centre)
    return float(np.linalg.norm(other.off_axis(one.centre)))


def angle(one: Surface, other: Surface) -> float:
    """Return the degrees between two normals or two axes, or between an axis and a plane."""
    sine, cosine = np.linalg.norm(np.cross(one.frame.z, other.frame.z)), one.frame.z @ other.frame.z
    between = math.degrees(math.atan2(sine, cosine))
    return between if type(one) is type(other) else abs(90 - between)


def parallel(one: Surface, other: Surface) -> Array:
    """Return numbers that are all zero if the two are parallel."""
    return _misalignment(one, other, directions_agree=type(one) is type(other))


def _perpendicular(one: Surface, other: Surface) -> Array:
    return _misalignment(one, other, directions_agree=type(one) is not type(other))


def _coplanar(one: Surface, other: Surface) -> Array:
    if isinstance(one, Round) and isinstance(other, Round):
        raise ExpressionError("coplanar needs a flat face")
    return np.append(parallel(one, other), distance(one, other))


def _coaxial(one: Surface, other: Surface) -> Array:
    if not (isinstance(one, Round) and isinstance(other, Round)):
        raise ExpressionError("coaxial needs two cylindrical faces")
    return np.append(parallel(one, other), other.off_axis(one.centre))


def _misalignment(one: Surface, other: Surface, *, directions_agree: bool) -> Array:
    # In degrees, so that one tolerance suits angles and lengths.
    a, b = one.frame.z, other.frame.z
    return np.degrees(np.cross(a, b) if directions_agree else [a @ b])


MEASURES: dict[str, Callable[[Surface, Surface], float]] = {"distance": distance, "angle": angle}
RELATIONS: dict[str, Callable[[Surface, Surface], Array]] = {
    "parallel": parallel,
    "perpendicular": _perpendicular,
    "coplanar": _coplanar,
    "coaxial": _coaxial,
}
"""Each gives numbers that are all zero if it holds."""
