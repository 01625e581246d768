"""Putting features into the flat faces of a solid, without a Boolean."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from . import tolerances
from .frames import vector
from .kernel import Part, Shape, surface_of
from .measures import Array, Box, bounding_box, boxes_touch, is_planar, normals
from .solids import bounded_by, is_like_a_ball

__all__ = ["Graft", "grafted", "rim_of"]

_PATCHES = 24
_SAG = 1 - math.cos(math.pi / _PATCHES)


@dataclass(frozen=True)
class _Seam:
    """A loop in a flat face of the host, with a point on it and the way that the face looks."""

    wire: Shape
    point: Array
    normal: Array


@dataclass(frozen=True)
class Graft:
    """New faces, and the loops along which they meet their host's faces."""

    faces: tuple[Shape, ...]
    seams: tuple[_Seam, ...]

    @classmethod
    def of(cls, solid: Shape, host: Shape) -> Graft | None:
        """Return what a solid has that its host lacks. It must have all of the host's edges."""
        corners = np.array([vertex.Point for vertex in host.Vertexes])

        def is_hosts(wire: Shape) -> bool:
            apart = np.abs(corners - np.array(wire.Vertexes[0].Point)).max(axis=1)
            return bool(apart.min() <= tolerances.LENGTH)

        faces, seams, kept = [], [], 0
        for face in solid.Faces:
            wires = face.Wires
            new = [wire for wire in wires if not is_hosts(wire)]
            if len(new) == len(wires):
                faces.append(face)
                continue
            kept += 1
            seams += [_Seam(w, np.array(w.Vertexes[0].Point), normals(face)[0]) for w in new]
        is_whole = kept == host.countElement("Face") and solid.countElement("Shell") == 1
        return cls(tuple(faces), tuple(seams)) if is_whole else None


def grafted(solid: Shape, grafts: Sequence[Graft]) -> Shape | None:
    """Return a solid with grafts in it, or None unless each seam lies in one of its faces."""
    seams = [seam for graft in grafts for seam in graft.seams]
    if not seams:
        return solid
    if solid.ShapeType != "Solid" or solid.countElement("Shell") != 1:
        return None
    points, facing = np.array([s.point for s in seams]), np.array([s.normal for s in seams])
    faces = [face for graft in grafts for face in graft.faces]
    uses = np.zeros(len(seams), dtype=int)
    for face in solid.Faces:
        near = boxes_touch(np.stack([points, points], axis=1), [bounding_box(face)])
        if near.any() and is_planar(face):
            near &= facing @ normals(face)[0] > 1 - tolerances.DIRECTION
            if held := [number for number in np.flatnonzero(near) if _holds(face, points[number])]:
                face = _pierced(face, [seams[number].wire for number in held])
                uses[held] += 1
        faces.append(face)
    return bounded_by([faces]) if (uses == 1).all() else None


def rim_of(solid: Shape) -> Array | None:
    """Return boxes around a solid's edges and round faces, or None if it has a way through it."""
    if not is_like_a_ball(solid):
        return None
    boxes: list[Box] = []
    for edge in (edge for edge in solid.Edges if not edge.Degenerated):
        points = np.array(edge.discretize(Number=_PATCHES + 1))
        is_straight = isinstance(edge.Curve, Part.Line)
        boxes += _boxes(
            np.stack([points[:-1], points[1:]]), 0 if is_straight else edge.Length * _SAG
        )
    for face in (face for face in solid.Faces if not is_planar(face)):
        if not isinstance(surface := surface_of(face), Part.Cylinder):
            return None
        u0, u1, v0, v1 = face.ParameterRange
        us = np.linspace(u0, u1, _PATCHES + 1).tolist()
        low, high = (np.array([face.valueAt(u, v) for u in us]) for v in (v0, v1))
        boxes += _boxes(np.stack([low[:-1], low[1:], high[:-1], high[1:]]), surface.Radius * _SAG)
    return np.array(boxes)


def _boxes(corners: Array, margin: float) -> list[Box]:
    return list(np.stack([corners.min(axis=0) - margin, corners.max(axis=0) + margin], axis=1))


def _holds(face: Shape, point: Array) -> bool:
    plane, where = face.Surface, vector(point)
    is_level = abs(where.distanceToPlane(plane.Position, plane.Axis)) <= tolerances.LENGTH
    return is_level and bool(face.isPartOfDomain(*plane.parameter(where)))


def _pierced(face: Shape, wires: Sequence[Shape]) -> Shape:
    pierced = Part.Face(face)
    pierced.cutHoles(list(wires))
    return pierced
