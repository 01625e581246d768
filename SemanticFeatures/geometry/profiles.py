"""Flat outlines with named edges, and the solids that they sweep out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from . import tolerances
from .frames import Frame, vector
from .kernel import Part, Shape, detached
from .measures import Array, bounding_box, boxes_touch
from .named import NamedSolid, ShapeError, Sources

__all__ = ["Corner", "Profile"]

_MITRED = 1


class Corner(NamedTuple):
    """A corner of an outline, and the edge that starts at it.

    ``bulge`` is the tangent of a quarter of the edge's arc: 0 is straight, and 1 a half circle
    that turns anticlockwise.
    """

    u: float
    v: float
    name: str
    bulge: float = 0.0


@dataclass(frozen=True, eq=False)
class Profile:
    """A flat face, and the edges that it was made of."""

    face: Shape
    edges: Sources

    @classmethod
    def around(cls, corners: Sequence[Corner], plane: Frame) -> Profile:
        """Return the profile within some corners. An edge without length is left out.

        Raises:
            ShapeError: the outline encloses nothing, or crosses itself.
        """
        edges = []
        for corner, following in zip(corners, [*corners[1:], corners[0]], strict=True):
            start, end = (np.array([c.u, c.v, 0.0]) for c in (corner, following))
            if np.linalg.norm(end - start) > tolerances.LENGTH:
                middle = (start + end + np.cross(end - start, [0, 0, corner.bulge])) / 2
                a, b, c = map(vector, plane.point([start, middle, end]))
                curve = Part.Arc(a, b, c) if corner.bulge else Part.LineSegment(a, c)
                edges.append((corner.name, curve.toShape()))
        if len(edges) < 2:
            raise ShapeError("its outline encloses nothing")
        return cls(_checked(Part.Face(Part.Wire([edge for _, edge in edges]))), edges)

    @classmethod
    def all_within(cls, edges: Sources) -> list[Profile]:
        """Return a profile for each region that loose edges enclose.

        Raises:
            ShapeError: they are not closed loops that keep clear of each other.
        """
        wires = _wires([edge for _, edge in edges])
        if not wires or not all(wire.isClosed() for wire in wires):
            raise ShapeError("its profile is not closed")
        faces = Part.makeFace(wires, "Part::FaceMakerBullseye").Faces
        boxes = [bounding_box(edge) for _, edge in edges]
        near = (np.flatnonzero(boxes_touch(boxes, [bounding_box(face)])) for face in faces)
        return [
            cls(_checked(detached(face)), [edges[number] for number in numbers.tolist()])
            for face, numbers in zip(faces, near, strict=True)
        ]

    def extruded(self, way: Array, ends: Sequence[str]) -> NamedSolid:
        """Return the prism, with ``ends`` as the names of its first and its last face."""
        step = vector(way)
        sides = [(name, edge.extrude(step)) for name, edge in self.edges]
        caps = [(ends[0], self.face), (ends[1], self.face.translated(step))]
        return NamedSolid.after(self.face.extrude(step), [*caps, *sides])

    def revolved(self, axis: Array, degrees: float = 360.0) -> NamedSolid:
        """Return the solid about an axis through the origin. Less than a turn has two ends.

        Raises:
            ShapeError: the profile lies across the axis.
        """
        turn = (vector(np.zeros(3)), vector(axis), degrees)
        sideways = np.cross(axis, self.face.Surface.Axis)
        reach = [np.array(edge.discretize(Number=9)) @ sideways for edge in self.face.Edges]
        if min(np.max(reach), -np.min(reach)) > tolerances.LENGTH:
            raise ShapeError("its profile lies across the axis")
        sides = [
            (name, edge.revolve(*turn))
            for name, edge in self.edges
            if np.abs(np.array(edge.discretize(Number=3)) @ sideways).max() > tolerances.LENGTH
        ]
        caps = [("start", self.face), ("end", self.face.rotated(*turn))] if degrees < 360 else []
        return NamedSolid.after(self.face.revolve(*turn), [*caps, *sides])

    def swept(self, path: Sequence[Shape]) -> NamedSolid:
        """Return the solid along a path of edges, which starts in the profile's plane.

        Raises:
            ShapeError: the path is not in one piece, or the solid runs into itself.
        """
        wires = _wires(path)
        if len(wires) != 1:
            raise ShapeError("its path is not one run of edges")
        outer = self.face.OuterWire
        loops = [outer, *(wire for wire in self.face.Wires if not wire.isSame(outer))]
        pipe, *bores = (wires[0].makePipeShell([loop], True, False, _MITRED) for loop in loops)
        solid = pipe.cut(bores) if bores else pipe
        if not solid.isValid() or solid.Volume <= 0:
            raise ShapeError("its profile does not fit round the bends of its path")
        swept = NamedSolid.after(solid, [("start", self.face)], otherwise="side")
        tips = [] if wires[0].isClosed() else [wires[0].OrderedVertexes[n] for n in (0, -1)]
        names = (
            "end" if name == "side" and _is_cap(face, self.face, tips) else name
            for name, face in swept.faces
        )
        return NamedSolid(swept.solid, tuple(names))


def _wires(edges: Sequence[Shape]) -> list[Shape]:
    return [Part.Wire(run) for run in Part.sortEdges(list(edges))] if edges else []


def _checked(face: Shape) -> Shape:
    if not face.isValid() or face.Area <= tolerances.LENGTH**2:
        raise ShapeError("its outline crosses itself")
    return face


def _is_cap(face: Shape, profile: Shape, tips: Sequence[Shape]) -> bool:
    if abs(face.Area - profile.Area) > tolerances.VOLUME_NOISE * profile.Area:
        return False
    plane = face.findPlane()
    heights = (tip.Point.distanceToPlane(plane.Position, plane.Axis) for tip in tips if plane)
    return any(abs(height) <= tolerances.LENGTH for height in heights)
