"""Putting features into the flat faces of a solid, without a Boolean."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from . import tolerances
from .frames import vector
from .kernel import Part, Shape, surface_of
from .measures import Array, Box, bounding_box, is_planar, normals
from .solids import bounded_by, is_like_a_ball

__all__ = ["Graft", "grafted", "rim_of"]

_PATCHES = 24
_SAG = 1 - math.cos(math.pi / _PATCHES)


@dataclass(frozen=True)
class _Seam:
    """A loop in a flat face of a host, with a point on it and the way that the face looks."""

    wire: Shape
    point: Array
    normal: Array


@dataclass(frozen=True, eq=False)
class Graft:
    """Faces, and the loops along which they meet other faces. A whole solid has no such loops."""

    faces: Sequence[Shape]
    seams: Sequence[_Seam] = ()

    @classmethod
    def of(cls, solid: Shape, host: Shape) -> Graft | None:
        """Return what a solid has that its host lacks, if it has all of the host's edges."""
        corners = np.array([vertex.Point for vertex in host.Vertexes])

        def is_new(point: Array) -> bool:
            return bool(np.abs(corners - point).max(axis=1).min() > tolerances.LENGTH)

        faces, seams, kept = [], [], 0
        for face in solid.Faces:
            loops = [(wire, np.array(wire.Vertexes[0].Point)) for wire in face.Wires]
            new = [(wire, point) for wire, point in loops if is_new(point)]
            if len(new) == len(loops):
                faces.append(face)
            else:
                kept += 1
                seams += [_Seam(wire, point, normals(face)[0]) for wire, point in new]
        is_whole = (kept, solid.countElement("Shell")) == (host.countElement("Face"), 1)
        return cls(faces, seams) if is_whole else None

    @cached_property
    def planes(self) -> Array:
        """For each face: the corners of its box, its normal unless it is curved, and a point."""
        rows = []
        for face in self.faces:
            flat = (
                [normals(face)[0], face.Surface.Position] if is_planar(face) else np.zeros((2, 3))
            )
            rows.append([*bounding_box(face), *flat])
        return np.reshape(rows, (-1, 4, 3))


def grafted(grafts: Sequence[Graft]) -> Shape | None:
    """Return the solid that grafts make together, or None unless each seam lies in one face."""
    faces = [face for graft in grafts for face in graft.faces]
    owners = np.repeat(np.arange(len(grafts)), [len(graft.faces) for graft in grafts])
    low, high, facing, anchor = np.concatenate([graft.planes for graft in grafts]).swapaxes(0, 1)
    wires: dict[int, list[Shape]] = {}
    for number, seam in ((n, seam) for n, graft in enumerate(grafts) for seam in graft.seams):
        apart = np.maximum(low - seam.point, seam.point - high).max(axis=1)
        apart = np.maximum(apart, np.abs(((anchor - seam.point) * facing).sum(axis=1)))
        is_alike = facing @ seam.normal > 1 - tolerances.DIRECTION
        places = np.flatnonzero(
            is_alike & (apart <= tolerances.LENGTH) & (owners != number)
        ).tolist()
        held = [place for place in places if len(places) == 1 or _holds(faces[place], seam.point)]
        if len(held) != 1:
            return None
        wires.setdefault(held[0], []).append(seam.wire)
    for place, holes in wires.items():
        faces[place] = Part.Face(faces[place])
        faces[place].cutHoles(holes)
    return bounded_by([faces])


def rim_of(solid: Shape) -> Array | None:
    """Return boxes around a solid's edges and round faces, or None if it is not like a ball."""
    curved = [face for face in solid.Faces if not is_planar(face)]
    if not is_like_a_ball(solid) or not all(
        isinstance(surface_of(f), Part.Cylinder) for f in curved
    ):
        return None
    boxes: list[Box] = []
    for edge in solid.Edges:
        points = np.array(edge.discretize(Number=_PATCHES + 1))
        sag = 0 if isinstance(edge.Curve, Part.Line) else edge.Length * _SAG
        boxes += _boxes(np.stack([points[:-1], points[1:]]), sag)
    for face in curved:
        u0, u1, v0, v1 = face.ParameterRange
        us = np.linspace(u0, u1, _PATCHES + 1).tolist()
        low, high = (np.array([face.valueAt(u, v) for u in us]) for v in (v0, v1))
        corners = np.stack([low[:-1], low[1:], high[:-1], high[1:]])
        boxes += _boxes(corners, face.Surface.Radius * _SAG)
    return np.array(boxes)


def _boxes(corners: Array, margin: float) -> list[Box]:
    return list(np.stack([corners.min(axis=0) - margin, corners.max(axis=0) + margin], axis=1))


def _holds(face: Shape, point: Array) -> bool:
    return bool(face.isPartOfDomain(*face.Surface.parameter(vector(point))))
