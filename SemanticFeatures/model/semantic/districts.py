"""A district: instances that are evaluated together, in a cellular model of their own."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from functools import cached_property

from ...cellular.connectivity import face_groups, pieces
from ...cellular.entities import CellFace
from ...cellular.model import CellularModel
from ...cellular.natures import Precedence
from ...cellular.view import View
from ...features.instances import Instance
from ...geometry.grafts import Graft
from ...geometry.kernel import KERNEL_ERRORS, Part, Shape
from ...geometry.solids import bounded_by, may_merge, refined
from .judging import Judge, Remark

__all__ = ["District", "view_of"]


def view_of(instances: Sequence[Instance]) -> View:
    """Return the cells of some instances, with their natures.

    Raises:
        FuseError: the kernel's result cannot be trusted.
    """
    by_origin: dict[str, list[Instance]] = {}
    for instance in instances:
        by_origin.setdefault(instance.meaning.origin, []).append(instance)
    pairs = (
        (instance.extent, beneath.extent)
        for instance in instances
        for origin in instance.meaning.above
        for beneath in by_origin.get(origin, ())
    )
    return View(CellularModel(instance.extent for instance in instances), Precedence(pairs))


class District:
    """The core of a part, or an island together with the ``host`` that it lies on.

    Raises:
        FuseError: the kernel's result cannot be trusted.
    """

    def __init__(self, members: Iterable[Instance], host: Instance | None = None) -> None:
        self.members = list(members)
        self.host = host
        instances = [host, *self.members] if host else self.members
        self.view = view_of(instances)
        self._judge = Judge(self.view, instances)

    @cached_property
    def remarks(self) -> list[Remark]:
        """What happens to the members and is not allowed."""
        own = (remark for member in self.members for remark in self._judge.remarks(member))
        return [remark for remark in (*self._judge.whole, *own) if remark.severity]

    @cached_property
    def volume(self) -> float:
        """The volume of the material, or for an island what it adds to its host's."""
        return self.view.volume - (self.host.extent.solid.Volume if self.host else 0.0)

    @cached_property
    def shape(self) -> Shape:
        """The material: a refined solid, or a compound of one for each piece."""
        solids: list[Shape] = []
        for piece in pieces(self.view):
            cells = sorted(piece, key=hash)
            faces = [face for cell in cells for face in cell.faces if self.view.on_boundary(face)]
            shells = [
                [face.shape for face in sorted(group, key=hash)] for group in face_groups(faces)
            ]
            solid = bounded_by(shells)
            solids += refined(solid).Solids if _has_seams(faces) else [solid]
        return solids[0] if len(solids) == 1 else Part.Compound(solids)

    @cached_property
    def is_sound(self) -> bool:
        """Whether the kernel accepts the shape."""
        try:
            return all(solid.isValid() for solid in self.shape.Solids)
        except KERNEL_ERRORS:
            return False

    @cached_property
    def stands_apart(self) -> bool:
        """Whether an island leaves its host whole, so that it concerns no other district."""
        return not (self.host is None or self._judge.whole or self._judge.is_split(self.host))

    @cached_property
    def graft(self) -> Graft | None:
        """What an island puts into its host's faces, if that can be told."""
        return Graft.of(self.shape, self.host.extent.solid) if self.host else None


def _has_seams(boundary: Sequence[CellFace]) -> bool:
    """Whether two faces that meet may lie on one surface, so that refining is worth its time."""
    faces = set(boundary)
    for edge in {edge for face in boundary for edge in face.edges}:
        for one, other in itertools.combinations(faces.intersection(edge.faces), 2):
            if may_merge(one.shape, other.shape):
                return True
    return False
