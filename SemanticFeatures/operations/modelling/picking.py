"""From a spot on a part's solid to the name of a feature's face, through the owner lists."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...cellular.entities import CellFace, NamedFace
from ...geometry import tolerances
from ...geometry.frames import vector
from ...geometry.kernel import Part, Shape
from ...geometry.measures import Array, bounding_box, boxes_touch, point_on
from ...model.semantic.evaluation import Evaluation

__all__ = ["Pick", "exit_face", "picked"]

_NEAR = 100 * tolerances.LENGTH


class Pick(NamedTuple):
    """A face such as ``base.top`` or an edge such as ``base.top/base.front``, and a point on it."""

    name: str
    point: Array

    @property
    def is_edge(self) -> bool:
        """Whether it is an edge."""
        return "/" in self.name


def picked(now: Evaluation, solid: Shape, element: Shape, near: Array | None = None) -> Pick | None:
    """Return what a face or an edge of the part's solid is, at the point nearest to a click."""
    if element.ShapeType not in ("Face", "Edge"):
        return None
    is_face = element.ShapeType == "Face"
    if near is not None:
        point = element.distToShape(Part.Vertex(vector(near)))[1][0][0]
    else:
        point = point_on(element) if is_face else element.discretize(Number=3)[1]
    faces = [element] if is_face else solid.ancestorsOfType(element, Part.Face)
    names = [_face_at(now, np.array(point), _normal(face, np.array(point))) for face in faces]
    return Pick("/".join(map(str, names)), np.array(point)) if names and all(names) else None


def exit_face(now: Evaluation, start: Array, way: Array) -> str | None:
    """Return the face through which a line from the part's surface first leaves the material."""
    if now.shape is None or now.shape.isNull():
        return None
    line = Part.makeLine(vector(start), vector(start + 2 * now.shape.BoundBox.DiagonalLength * way))
    ends = (np.array(vertex.Point) for vertex in line.common(now.shape).Vertexes)
    ahead = sorted((end for end in ends if (end - start) @ way > _NEAR), key=lambda end: end @ way)
    return _face_at(now, ahead[0], way, least=0.0) if ahead else None


def _face_at(now: Evaluation, point: Array, normal: Array, least: float = 0.99) -> str | None:
    faces = [face for view in now.views for face in view.boundary()]
    near = boxes_touch(
        [bounding_box(face.shape) for face in faces], [np.array([point - _NEAR, point + _NEAR])]
    )
    for face in (face for face, is_near in zip(faces, near, strict=True) if is_near):
        is_there = face.shape.distToShape(Part.Vertex(vector(point)))[0] <= _NEAR
        if is_there and _normal(face.shape, point) @ normal > least:
            return next((_reference(now, owner) for owner in _owners(face)), None)
    return None


def _owners(face: CellFace) -> Iterator[NamedFace]:
    """Yield the faces that make a piece of the boundary: a cut's wall before an addition's side."""
    beyond = face.partner.named_faces if face.partner else ()
    yield from (owner for owner in beyond if not owner.extent.additive)
    yield from (owner for owner in face.named_faces if owner.extent.additive)


def _reference(now: Evaluation, face: NamedFace) -> str:
    placed = now.layout.placed(face.extent.name)
    extents = [instance.extent for instance in placed.instances] if placed else []
    copy = f"[{extents.index(face.extent) + 1}]" if len(extents) > 1 else ""
    return f"{face.extent.name}{copy}.{face.name}"


def _normal(face: Shape, point: Array) -> Array:
    return np.array(face.normalAt(*face.Surface.parameter(vector(point))))
