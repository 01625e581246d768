"""Putting features into the flat faces of a solid, without a Boolean."""

from __future__ import annotations

import functools
import itertools
import math
import weakref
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


@dataclass
class _Seam:
    """A loop in a flat face of a host, with a point on it and the way that the face looks.

    It remembers the face that was its ``bed`` last time, by its graft and its place there.
    """

    wire: Shape
    point: Array
    normal: Array
    bed: tuple[weakref.ref[Graft], int] | None = None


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
    present, planes = set(grafts), functools.cache(lambda: _planes(grafts))
    wires: dict[tuple[Graft, int], list[Shape]] = {}
    for graft in grafts:
        for seam in graft.seams:
            if (bed := seam.bed) is None or (host := bed[0]()) not in present:
                if (found := _bed_of(seam, graft, *planes())) is None:
                    return None
                host, bed = found[0], (weakref.ref(found[0]), found[1])
                seam.bed = bed
            wires.setdefault((host, bed[1]), []).append(seam.wire)
    own = {graft: list(graft.faces) for graft, _ in wires}
    for (graft, place), holes in wires.items():
        own[graft][place] = Part.Face(graft.faces[place])
        own[graft][place].cutHoles(holes)
    return bounded_by([[face for graft in grafts for face in own.get(graft, graft.faces)]])


def _planes(grafts: Sequence[Graft]) -> tuple[list[tuple[Graft, int]], Array]:
    """Return the flat faces of all grafts, each with its row of `Graft.planes`."""
    faces = [(graft, place) for graft in grafts for place in range(len(graft.faces))]
    rows = np.concatenate([graft.planes for graft in grafts])
    is_flat = np.abs(rows[:, 2]).sum(axis=1) > 0
    return list(itertools.compress(faces, is_flat.tolist())), rows[is_flat]


def _bed_of(
    seam: _Seam, own: Graft, faces: Sequence[tuple[Graft, int]], rows: Array
) -> tuple[Graft, int] | None:
    """Return the one face of another graft that a seam lies in."""
    alike = np.flatnonzero(rows[:, 2] @ seam.normal > 1 - tolerances.DIRECTION)
    low, high, _, anchor = rows[alike].swapaxes(0, 1)
    apart = np.maximum(low - seam.point, seam.point - high).max(axis=1)
    apart = np.maximum(apart, np.abs((anchor - seam.point) @ seam.normal))
    near = [faces[n] for n in alike[apart <= tolerances.LENGTH].tolist() if faces[n][0] is not own]
    held = [(g, n) for g, n in near if len(near) == 1 or _holds(g.faces[n], seam.point)]
    return held[0] if len(held) == 1 else None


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
