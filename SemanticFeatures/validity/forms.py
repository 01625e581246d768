"""The class whose pattern a cut shows: hole, pocket, slot or step, through or blind."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from enum import Enum

from ..cellular.connectivity import face_groups
from ..cellular.view import View
from .directions import AXIAL, Side, closed_sides, side_of
from .footprint import Faces, Footprint
from .openings import breached_walls, covered_faces, is_shut, passages

__all__ = ["Form", "form_in", "intended_form", "keeps_form", "shut_openings"]


class Form(Enum):
    """A pattern of walls and openings. The value is what a designer calls it."""

    CAVITY = "closed cavity"
    BLIND_HOLE = "blind hole"
    THROUGH_HOLE = "through hole"
    POCKET = "pocket"
    PASSAGE = "passage"
    BLIND_SLOT = "blind slot"
    THROUGH_SLOT = "through slot"
    BLIND_STEP = "blind step"
    THROUGH_STEP = "through step"
    CUT = "cut"

    @property
    def is_hole(self) -> bool:
        """Whether it is round."""
        return self in (Form.BLIND_HOLE, Form.THROUGH_HOLE)

    @property
    def is_tunnel(self) -> bool:
        """Whether it is walled all round and open at both ends."""
        return self in (Form.THROUGH_HOLE, Form.PASSAGE)

    @property
    def is_walled(self) -> bool:
        """Whether it is walled all round."""
        return self.is_hole or self in (Form.POCKET, Form.PASSAGE, Form.CAVITY)


# By the number of directions that are closed on both sides, and on one side only.
_FORMS = {
    (3, 0): Form.CAVITY,
    (2, 1): Form.POCKET,
    (2, 0): Form.PASSAGE,
    (1, 2): Form.BLIND_SLOT,
    (1, 1): Form.THROUGH_SLOT,
    (0, 3): Form.BLIND_STEP,
    (0, 2): Form.THROUGH_STEP,
}
_ROUND = {Form.POCKET: Form.BLIND_HOLE, Form.PASSAGE: Form.THROUGH_HOLE}
_AROUND = {(row, sign) for row in range(AXIAL) for sign in (-1, 1)}


def intended_form(cut: Footprint) -> Form:
    """Return the form that a cut has when all of its walls and openings are intact."""
    form = _form(cut, cut.walls, [])
    if form is Form.CAVITY and cut.closures:  # It is undercut, or it bends.
        return Form.PASSAGE if len(face_groups(cut.closure_faces)) > 1 else Form.POCKET
    return form


def form_in(cut: Footprint, view: View) -> Form:
    """Return the form that a cut shows in a view."""
    intended = intended_form(cut)
    shut, breached = shut_openings(cut, view), breached_walls(cut, view)
    if cut.closures and len(shut) == len(cut.closures) and not breached:
        return Form.CAVITY
    form = _form(cut, cut.walls.keys() - breached, shut)
    only_opened = intended.is_tunnel and form is Form.POCKET and not shut
    if only_opened or form is _form(cut, cut.walls, []):
        form = intended
    if form.is_tunnel and any(passage.blockers(view) for passage in passages(cut)):
        return Form.BLIND_HOLE if form.is_hole else Form.POCKET
    return form


def keeps_form(cut: Footprint, view: View) -> bool:
    """Whether a cut with one opening plainly is what it was. That is quicker than `form_in`."""
    if len(cut.closures) != 1 or len(face_groups(cut.closure_faces)) != 1:
        return False
    return not is_shut(cut, cut.closure_faces, view) and not breached_walls(cut, view)


def shut_openings(cut: Footprint, view: View) -> list[Faces]:
    """Return the openings that count as walls now.

    A rib that stands in the end of a slot or a step leaves it what it was; a cover does not.
    """
    shut = [faces for faces in cut.closures.values() if is_shut(cut, faces, view)]
    if not shut or intended_form(cut).is_walled:
        return shut
    covered = covered_faces(cut, view)
    return [faces for faces in shut if faces & covered]


def _form(cut: Footprint, walls: Collection[str], shut: Collection[Faces]) -> Form:
    lids = {side_of(face, cut.frame) for faces in shut for face in faces}
    closed = closed_sides((face for name in walls for face in cut.walls[name]), cut.frame)
    if cut.floors is not None and closed >= _AROUND:
        # The shoulder of a counterbore or a countersink is no floor.
        floors = (face for name in cut.floors if name in walls for face in cut.walls[name])
        form = _by_sides(_AROUND | lids | {side_of(face, cut.frame) for face in floors})
        return _ROUND.get(form, form)
    return _by_sides(closed | lids)


def _by_sides(closed: set[Side]) -> Form:
    sides_closed = list(Counter(row for row, _ in closed).values())
    return _FORMS.get((sides_closed.count(2), sides_closed.count(1)), Form.CUT)
