"""Geometry that a feature takes from elsewhere in a document: a sketch, or an existing solid."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..geometry.frames import Frame
from ..geometry.kernel import Shape, detached, solids_of
from ..geometry.marks import Mark, marked
from ..geometry.named import NamedSolid, ShapeError, Sources
from ..geometry.surfaces import Flat

__all__ = ["Source"]


@dataclass(frozen=True, eq=False)
class Source:
    """A copy of an object's shape, with lasting names for its faces or, in a sketch, its edges.

    A sketch's shape is in the sketch's own coordinates, which ``frame`` leads out of.
    """

    name: str
    shape: Shape | None
    frame: Frame
    marks: tuple[Mark, ...]
    is_sketch: bool

    @classmethod
    def of(cls, name: str, shape: Shape, earlier: Sequence[Mark], *, is_sketch: bool) -> Source:
        """Copy a shape, giving its elements the names that they had ``earlier``."""
        if shape.isNull() or not (shape.Edges if is_sketch else len(shape.Solids) == 1):
            return cls(name, None, Frame(), tuple(earlier), is_sketch)
        if not is_sketch:
            solid = solids_of(detached(shape))[0]
            return cls(name, solid, Frame(), tuple(marked(solid.Faces, earlier, "face")), False)
        placement = shape.Placement.toMatrix()
        own = detached(shape, placement.inverse())
        return cls(name, own, Frame.of(placement), tuple(marked(own.Edges, earlier, "side")), True)

    @property
    def plane(self) -> Flat:
        """The plane of a sketch."""
        return Flat(self.frame, self.frame.origin)

    def solid(self) -> NamedSolid:
        """Return the solid.

        Raises:
            ShapeError: the object is not one solid.
        """
        if self.shape is None:
            raise ShapeError(f"{self.name} is not one solid")
        return NamedSolid(self.shape, tuple(mark.name for mark in self.marks if mark.kind))

    def edges(self) -> Sources:
        """Return the sketch's edges.

        Raises:
            ShapeError: it has none.
        """
        if self.shape is None:
            raise ShapeError(f"{self.name} is empty")
        return [(mark.name, edge) for mark, edge in zip(self.marks, self.shape.Edges, strict=False)]
