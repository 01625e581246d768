"""The state of a cut's openings, and of the way through it."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..cellular.connectivity import cell_groups, dead_end, face_groups
from ..cellular.entities import Cell, area_of
from ..cellular.view import View
from ..geometry import tolerances
from ..geometry.extent import Extent
from .directions import AXIAL, side_of
from .footprint import Faces, Footprint

__all__ = ["Passage", "breached_walls", "covered_faces", "is_shut", "passages"]


def covered_faces(cut: Footprint, view: View) -> Faces:
    """Return the faces of a cut's openings that have material lying over empty space."""
    return frozenset(
        face
        for face in cut.closure_faces
        if view.is_material(face.beyond) and not view.is_material(face.cell)
    )


def is_shut(cut: Footprint, opening: Faces, view: View) -> bool:
    """Whether nothing of an opening is left open."""
    return area_of(cut.intact(opening, view)) <= tolerances.SLIVER * area_of(opening)


def breached_walls(cut: Footprint, view: View) -> list[str]:
    """Return the walls that are wholly cut away and now let out.

    A floor that a second cut has merely moved further down does not let out.
    """
    return [
        name
        for name, faces in cut.walls.items()
        if not any(view.is_material(face.cell) or view.is_material(face.beyond) for face in faces)
        and dead_end(view, faces, cut.cells) is None
    ]


@dataclass(frozen=True)
class Passage:
    """A stretch of a cut that is meant to be open from one end to the other."""

    cut: Footprint
    cells: frozenset[Cell]
    ends: tuple[Faces, Faces]

    def blockers(self, view: View) -> frozenset[Extent]:
        """Return the features that bar the way through, or nothing if it is open."""
        shut = [blockers for end in self.ends if (blockers := self._shutting(end, view))]
        if shut:
            return frozenset().union(*shut)
        void = [cell for cell in self.cells if not view.is_material(cell)]
        mouths = [{face.cell for face in self.cut.intact(end, view)} for end in self.ends]
        if any(all(group & mouth for mouth in mouths) for group in cell_groups(void)):
            return frozenset()
        return frozenset(e for cell in self.cells.difference(void) for e in view.deciders(cell))

    def _shutting(self, end: Faces, view: View) -> frozenset[Extent]:
        if is_shut(self.cut, end, view):
            return self.cut.spoilers(end, view)
        # A lid on the counterbore that a hole starts from shuts the hole too.
        recess = dead_end(view, self.cut.intact(end, view), self.cut.cells)
        if not recess or not all(_is_drilled(cell, view) for cell in recess):
            return frozenset()
        drills = [drill for cell in recess for drill in view.deciders(cell)]
        around = {e for cell in recess for face in cell.faces for e in view.deciders(face.beyond)}
        lids = (e for e in around if e.additive)
        return frozenset(e for e in lids if not any(view.rule.prevails(d, e) for d in drills))


def passages(cut: Footprint) -> list[Passage]:
    """Return the ways through a cut: one for each wall of material that it crosses."""
    found = []
    for cells in cell_groups(cut.cells):
        openings = face_groups([face for face in cut.closure_faces if face.cell in cells])
        if cut.axis is None:
            ends = sorted(openings, key=area_of, reverse=True)[:2]
        else:
            ends = [end for sign in (-1, 1) if (end := _end(cut, openings, sign))]
        if len(ends) == 2:
            found.append(Passage(cut, cells, (ends[0], ends[1])))
    return found


def _end(cut: Footprint, openings: list[Faces], sign: int) -> Faces | None:
    """Return the outermost opening that looks one way along the axis."""
    looking = (
        frozenset(face for face in opening if side_of(face, cut.frame) == (AXIAL, sign))
        for opening in openings
    )

    def reach(faces: Faces) -> float:
        return max(sign * float(np.dot(f.shape.CenterOfMass, cut.frame[AXIAL])) for f in faces)

    return max(filter(None, looking), key=reach, default=None)


def _is_drilled(cell: Cell, view: View) -> bool:
    return any(not owner.additive and owner.revolution for owner in view.owners(cell))
