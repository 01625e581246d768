"""A district: instances that are evaluated together, in a cellular model of their own."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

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

__all__ = ["District", "Scope", "precedence_of", "view_of"]


class Scope(NamedTuple):
    """Instances that are judged together, and the others that they are judged with."""

    members: tuple[Instance, ...]
    hosts: tuple[Instance, ...] = ()


def view_of(instances: Sequence[Instance]) -> View:
    """Return the cells of some instances, with their natures.

    Raises:
        FuseError: the kernel's result cannot be trusted.
    """
    return View(CellularModel(one.extent for one in instances), precedence_of(instances))


def precedence_of(instances: Sequence[Instance]) -> Precedence:
    """Return the rule that settles the natures of the cells of some instances."""
    by_origin: dict[str, list[Instance]] = {}
    for instance in instances:
        by_origin.setdefault(instance.meaning.origin, []).append(instance)
    return Precedence(
        (instance.extent, beneath.extent)
        for instance in instances
        for origin in instance.meaning.above
        for beneath in by_origin.get(origin, ())
    )


class District:
    """The core of a part, or an island together with the host that it lies on.

    Raises:
        FuseError: the kernel's result cannot be trusted.
    """

    def __init__(self, scope: Scope) -> None:
        self.members, self.hosts = scope
        instances = [*self.hosts, *self.members]
        self.view = view_of(instances)
        self.cell_count = len(self.view.model.cells) - len(self.hosts)
        self._judge = Judge(self.view, instances)

    @cached_property
    def remarks(self) -> list[Remark]:
        """What happens to the members and is not allowed."""
        own = (remark for member in self.members for remark in self._judge.remarks(member))
        return [remark for remark in (*self._judge.whole, *own) if remark.severity]

    @cached_property
    def volume(self) -> float:
        """The volume of the material, or for an island what it adds to that of its host."""
        return self.view.volume - self.view.without(one.extent for one in self.members).volume

    @cached_property
    def shape(self) -> Shape:
        """The material: a refined solid, or a compound of one for each piece."""
        solids = [solid for _, merged in self._pieces for solid in merged.Solids]
        return solids[0] if len(solids) == 1 else Part.Compound(solids)

    @cached_property
    def is_sound(self) -> bool:
        """Whether the kernel accepts the shape. Refining has already seen to what it changed."""
        try:
            return all(merged is not solid or solid.isValid() for solid, merged in self._pieces)
        except KERNEL_ERRORS:
            return False

    @cached_property
    def _pieces(self) -> list[tuple[Shape, Shape]]:
        """Each piece of the material, before and after refining."""
        found = []
        for piece in pieces(self.view):
            cells = sorted(piece, key=hash)
            faces = [face for cell in cells for face in cell.faces if self.view.on_boundary(face)]
            shells = [
                [face.shape for face in sorted(group, key=hash)] for group in face_groups(faces)
            ]
            solid = bounded_by(shells)
            found.append((solid, refined(solid) if _has_seams(faces) else solid))
        return found

    @cached_property
    def stands_apart(self) -> bool:
        """Whether an island leaves its host whole, so that it concerns no other district."""
        return not (self._judge.whole or any(map(self._judge.is_split, self.hosts)))

    @cached_property
    def graft(self) -> Graft | None:
        """Its share of the faces of the part, if they can be put together with the others'."""
        if self.hosts:
            return Graft.of(self.shape, self.hosts[0].extent.solid)
        return Graft(self.shape.Faces) if self.shape.countElement("Shell") == 1 else None


def _has_seams(boundary: Sequence[CellFace]) -> bool:
    """Whether two faces that meet may lie on one surface, so that refining is worth its time."""
    faces = set(boundary)
    for edge in {edge for face in boundary for edge in face.edges}:
        for one, other in itertools.combinations(faces.intersection(edge.faces), 2):
            if may_merge(one.shape, other.shape):
                return True
    return False
