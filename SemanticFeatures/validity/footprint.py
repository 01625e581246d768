"""Where a feature lies in the cellular model, and how it is meant to show there."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..cellular.connectivity import face_groups
from ..cellular.entities import Cell, CellFace
from ..cellular.model import CellularModel
from ..cellular.view import View
from ..geometry.extent import Extent
from ..geometry.measures import Array
from .directions import frame_of, side_of

__all__ = ["Faces", "Footprint"]

Faces = frozenset[CellFace]


@dataclass(frozen=True, eq=False)
class Footprint:
    """A feature's cells, and their boundary sorted into named walls and closures.

    A wall is meant to be on the part's boundary. A closure is meant to be off it: it is an
    opening of a cut, or the face by which an addition is joined to its host. ``axis`` is the
    direction that the feature is extruded or drilled in, if it has one.

    Detectors see nothing but footprints, so they serve modelled and read features alike.
    """

    extents: frozenset[Extent]
    cells: frozenset[Cell]
    walls: Mapping[str, Faces]
    closures: Mapping[str, Faces]
    axis: Array | None = None

    @classmethod
    def declared(
        cls,
        model: CellularModel,
        extent: Extent,
        closures: Collection[str],
        axis: Array | None = None,
    ) -> Footprint:
        """Return the footprint of a whole extent, whose class names its closure faces."""
        named = {name: frozenset(model.faces_of(extent, name)) for name in extent.face_names}
        return cls(
            frozenset([extent]),
            frozenset(model.cells_of(extent)),
            {name: faces for name, faces in named.items() if name not in closures},
            {name: named[name] for name in closures},
            axis,
        )

    @classmethod
    def shown(
        cls, view: View, extents: Iterable[Extent], cells: Iterable[Cell], axis: Array | None = None
    ) -> Footprint:
        """Return the footprint of some cells, taking the way they show in a view as intended."""
        extents, cells = frozenset(extents), frozenset(cells)
        outline = [face for cell in cells for face in cell.faces if face.beyond not in cells]
        walls: dict[str, set[CellFace]] = {}
        sides: dict[tuple[int, int], list[CellFace]] = {}
        frame = frame_of(outline, axis)
        for face in outline:
            if view.on_boundary(face):
                name = next((own.name for own in face.named_faces if own.extent in extents), "")
                walls.setdefault(name, set()).add(face)
            else:
                sides.setdefault(side_of(face, frame), []).append(face)
        closures = [group for faces in sides.values() for group in face_groups(faces)]
        return cls(
            extents,
            cells,
            {name: frozenset(faces) for name, faces in walls.items()},
            {f"closure{number}": faces for number, faces in enumerate(closures, start=1)},
            axis,
        )

    @property
    def additive(self) -> bool:
        """Whether the feature adds material."""
        return next(iter(self.extents)).additive

    @cached_property
    def wall_faces(self) -> Faces:
        """The cell faces of all walls."""
        return frozenset().union(*self.walls.values())

    @cached_property
    def closure_faces(self) -> Faces:
        """The cell faces of all closures."""
        return frozenset().union(*self.closures.values())

    @cached_property
    def frame(self) -> Array:
        """Three unit directions that fit the feature, one in each row. The last is the axis."""
        return frame_of(self.wall_faces | self.closure_faces, self.axis)

    @cached_property
    def floors(self) -> list[str] | None:
        """The walls that the axis of a round feature runs into, or None if it is not round."""
        extent, *others = self.extents
        turned = extent.revolution
        if others or turned is None or not turned.ends or self.axis is None:
            return None
        if abs(float(np.dot(turned.axis, self.axis))) < 0.99:
            return None
        return [name for end in turned.ends if (name := extent.face_names[end]) in self.walls]

    def faces(self, name: str) -> Faces:
        """Return the cell faces of a wall or a closure.

        Raises:
            KeyError: the feature has no such face.
        """
        return self.walls[name] if name in self.walls else self.closures[name]

    def is_intact(self, face: CellFace, view: View) -> bool:
        """Whether both sides of one of the feature's faces have the nature that they should."""
        inside_is_right = view.is_material(face.cell) == self.additive
        return inside_is_right and view.on_boundary(face) == (face in self.wall_faces)

    def intact(self, faces: Iterable[CellFace], view: View) -> Faces:
        """Return those of some faces that are intact."""
        return frozenset(face for face in faces if self.is_intact(face, view))

    def spoilers(self, faces: Iterable[CellFace], view: View) -> frozenset[Extent]:
        """Return the other features that keep some faces from being intact."""
        wrong_sides = (
            face.beyond if view.is_material(face.cell) == self.additive else face.cell
            for face in faces
            if not self.is_intact(face, view)
        )
        return frozenset(e for cell in wrong_sides for e in view.deciders(cell)) - self.extents
