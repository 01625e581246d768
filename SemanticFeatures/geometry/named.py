"""Solids whose faces have names, and the operations that keep those names."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from . import tolerances
from .frames import Frame, vector
from .kernel import KERNEL_ERRORS, Part, Shape, Vector, detached, solids_of
from .measures import Array, bounding_box, boxes_touch, outline_points, point_on
from .solids import refined
from .surfaces import Surface, surface_under

__all__ = ["NamedSolid", "ShapeError", "Sources"]

Sources = Sequence[tuple[str, Shape]]
"""Named faces, edges or other shapes."""


class ShapeError(ValueError):
    """The values give no usable solid. The message says why, as the end of a sentence."""


@dataclass(frozen=True, eq=False)
class NamedSolid:
    """A solid, and a name for each of ``solid.Faces``. Faces with the same name count as one."""

    solid: Shape
    names: tuple[str, ...]
    _surfaces: dict[str, Surface | None] = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def after(cls, shape: Shape, sources: Sources, otherwise: str | None = None) -> NamedSolid:
        """Name each face of a shape's one solid after the source that it lies on.

        A face that lies on none is called ``otherwise``, or else after the nearest source.

        Raises:
            ShapeError: the shape is not one solid.
        """
        solids = solids_of(shape)
        if len(solids) != 1:
            raise ShapeError("it falls into several pieces" if solids else "nothing is left of it")
        boxes = [bounding_box(source) for _, source in sources]
        names = []
        for point in map(point_on, solids[0].Faces):
            near = np.flatnonzero(boxes_touch(boxes, [np.array([point, point])])).tolist()
            if otherwise is None and len(near) == 1 and _is_carried(point, sources[near[0]][1]):
                names.append(sources[near[0]][0])
            else:
                on = (sources[n][0] for n in near if _distance(point, sources[n][1]) == 0)
                names.append(next(on, otherwise) or _nearest(point, sources))
        return cls(solids[0], tuple(names))

    @classmethod
    def union(cls, parts: Sequence[NamedSolid]) -> NamedSolid:
        """Unite solids that overlap or share faces."""
        first, *others = parts
        if not others:
            return first
        united = first.solid.fuse([other.solid for other in others])
        return cls.after(refined(united), [face for part in parts for face in part.faces])

    @cached_property
    def faces(self) -> Sources:
        """Each face with its name."""
        return list(zip(self.names, self.solid.Faces, strict=True))

    @cached_property
    def points(self) -> Array:
        """Points along the edges, one in each row."""
        return outline_points(self.solid)

    def faces_called(self, *names: str) -> list[Shape]:
        """Return the faces that have one of some names."""
        return [face for name, face in self.faces if name in names]

    def surface(self, name: str) -> Surface | None:
        """Return the plane or cylinder of a named face, facing outward, if it is on one."""
        if name not in self._surfaces:
            self._surfaces[name] = surface_under(self.faces_called(name), self.points)
        return self._surfaces[name]

    def moved(self, frame: Frame, renamed: Mapping[str, str] | None = None) -> NamedSolid:
        """Return a copy as it lies outside a frame."""
        names = tuple((renamed or {}).get(name, name) for name in self.names)
        return NamedSolid(detached(self.solid, frame.matrix), names)

    def reaching(self, name: str, surface: Surface, way: Array, kept: Array) -> NamedSolid:
        """Return the solid with a flat end moved onto a surface that is curved or askew.

        The end is drawn out by ``way``, and the solid cut back to the side that ``kept`` is on.
        """
        ends = self.faces_called(name)
        drawn = refined(self.solid.fuse([end.extrude(vector(way)) for end in ends]))
        others = [(other, face) for other, face in self.faces if other != name]
        longer = NamedSolid.after(drawn, [*others, *_shifted(name, ends, vector(way))])
        size = 2 * longer.solid.BoundBox.DiagonalLength
        pieces = solids_of(longer.solid.cut(surface.beyond(kept, way, size)))
        marker = Part.Vertex(vector(kept))
        main = sorted(pieces, key=lambda piece: piece.distToShape(marker)[0])[:1]
        return NamedSolid.after(Part.Compound(main), longer.faces, otherwise=name)


def _shifted(name: str, faces: Iterable[Shape], way: Vector) -> Sources:
    return [(name, face.translated(way)) for face in faces]


def _distance(point: Vector, shape: Shape) -> float:
    distance = float(shape.distToShape(Part.Vertex(point))[0])
    return distance if distance > tolerances.LENGTH else 0.0


def _is_carried(point: Vector, face: Shape) -> bool:
    """Whether a point is on the surface that a face is a part of."""
    try:
        surface = face.Surface
        return bool((surface.value(*surface.parameter(point)) - point).Length <= tolerances.LENGTH)
    except (TypeError, *KERNEL_ERRORS):
        return False


def _nearest(point: Vector, sources: Sources) -> str:
    carrying = [source for source in sources if _is_carried(point, source[1])]
    return min(carrying or sources, key=lambda source: _distance(point, source[1]))[0]
