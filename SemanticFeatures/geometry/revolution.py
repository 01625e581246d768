"""Recognising that a solid is round."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from . import tolerances
from .kernel import Part, Shape, Vector, surface_of
from .measures import Array

__all__ = ["Revolution", "revolution_of"]

_TURNED = (Part.Cylinder, Part.Cone, Part.Toroid)


@dataclass(frozen=True)
class Revolution:
    """The axis of a round solid, and the faces that it runs through. A ring has none."""

    axis: Array
    ends: tuple[int, ...]


def revolution_of(solid: Shape) -> Revolution | None:
    """Return how a solid is turned about an axis, or None if it is not."""
    faces = solid.Faces
    surfaces = [surface_of(face) for face in faces]
    turned = next((surface for surface in surfaces if isinstance(surface, _TURNED)), None)
    if turned is None:
        return None
    centre, axis = turned.Center, turned.Axis
    if not all(_is_about(surface, centre, axis) for surface in surfaces):
        return None
    ends = [
        number
        for number, (face, surface) in enumerate(zip(faces, surfaces, strict=True))
        if _meets_axis(face, surface, centre, axis)
    ]
    return Revolution(np.array(axis), tuple(ends))


def _is_about(surface: object, centre: Vector, axis: Vector) -> bool:
    if isinstance(surface, Part.Sphere):
        return _is_on(surface.Center, centre, axis)
    if isinstance(surface, (Part.Plane, *_TURNED)):
        parallel = surface.Axis.cross(axis).Length <= tolerances.DIRECTION
        return parallel and (
            isinstance(surface, Part.Plane) or _is_on(surface.Center, centre, axis)
        )
    return False


def _meets_axis(face: Shape, surface: object, centre: Vector, axis: Vector) -> bool:
    if isinstance(surface, Part.Plane):
        return bool(face.isPartOfDomain(*surface.parameter(centre)))
    return any(_is_on(vertex.Point, centre, axis) for vertex in face.Vertexes)


def _is_on(point: Vector, centre: Vector, axis: Vector) -> bool:
    return bool((point - centre).cross(axis).Length <= tolerances.LENGTH)
