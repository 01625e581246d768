"""A district: instances that are evaluated together, in a cellular model of their own."""

from __future__ import annotations

import itertools
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...cellular.connectivity import face_groups, pieces
from ...cellular.entities import CellFace
from ...cellular.model import CellularModel
from ...cellular.natures import Precedence
from ...cellular.view import View
from ...features.instances import Instance, Meaning
from ...geometry import tolerances
from ...geometry.grafts import Graft
from ...geometry.kernel import KERNEL_ERRORS, Part, Shape
from ...geometry.measures import Array
from ...geometry.solids import bounded_by, may_merge, refined
from .judging import Judge, Remark

__all__ = ["District", "Scope", "precedence_of", "view_of"]


_VERDICT = ("remarks", "volume", "cell_count", "is_sound", "stands_apart")


class Scope(NamedTuple):
    """Instances that are judged together, and the others that they are judged with."""

    members: tuple[Instance, ...]
    hosts: tuple[Instance, ...] = ()

    def likeness(self) -> Hashable | None:
        """Return what an island shares with those that differ only in where they lie.

        A convex host is the same around both, if the planes that they reach are.
        """
        if len(self.hosts) != 1 or (planes := self.hosts[0].planes) is None:
            return None
        origin, boxes = self.members[0].frame.origin, np.array([m.extent.box for m in self.members])
        normals, offsets = planes[:, :3], planes[:, 3]
        furthest = np.where(normals > 0, boxes[:, 1].max(axis=0), boxes[:, 0].min(axis=0))
        reached = (furthest * normals).sum(axis=1) > offsets - tolerances.SMALLEST
        around = np.column_stack([normals, offsets - normals @ origin])[reached]
        names = [one.meaning.origin for one in (*self.hosts, *self.members)]
        meanings = (_unnamed(one.meaning, names) for one in (*self.hosts, *self.members))
        places = (_exact(one.frame.origin - origin, one.frame.axes) for one in self.members)
        forms = ((one.nature, one.shape, one.closures) for one in self.members)
        return _exact(around), *meanings, *places, *forms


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

    What it works out raises FuseError if the kernel's result cannot be trusted.
    """

    def __init__(self, scope: Scope) -> None:
        self.members, self.hosts = scope

    def judged_like(self, twin: District) -> District:
        """Take over the verdict on a flawless island of the same likeness, without any fuse."""
        for name in _VERDICT:
            setattr(self, name, getattr(twin, name))
        return self

    def shrink(self) -> None:
        """Keep the verdict and the faces, and let go of the cells until they are asked for."""
        for name in (*_VERDICT, "graft"):
            getattr(self, name)
        for name in ("view", "_judge", "_pieces", "shape"):
            vars(self).pop(name, None)

    @property
    def is_flawless(self) -> bool:
        """Whether it stands apart, and there is nothing to say about it."""
        return not self.remarks and self.stands_apart and self.is_sound

    @cached_property
    def view(self) -> View:
        """Its cells, with their natures."""
        return view_of([*self.hosts, *self.members])

    @cached_property
    def cell_count(self) -> int:
        """The number of cells that it adds to its host."""
        return len(self.view.model.cells) - len(self.hosts)

    @cached_property
    def _judge(self) -> Judge:
        return Judge(self.view, [*self.hosts, *self.members])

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


def _unnamed(meaning: Meaning, names: Sequence[str]) -> Hashable:
    """Return a meaning in which features go by their places in a list."""
    groups = ({meaning.origin}, meaning.hosts, meaning.inside, meaning.above)
    places = (tuple(name in group for name in names) for group in groups)
    return meaning.cls, meaning.allow, meaning.forbid, meaning.require, bool(meaning.hosts), *places


def _exact(*arrays: Array) -> bytes:
    return b"".join((array.round(9) + 0.0).tobytes() for array in arrays)


def _has_seams(boundary: Sequence[CellFace]) -> bool:
    """Whether two faces that meet may lie on one surface, so that refining is worth its time."""
    faces = set(boundary)
    for edge in {edge for face in boundary for edge in face.edges}:
        for one, other in itertools.combinations(faces.intersection(edge.faces), 2):
            if may_merge(one.shape, other.shape):
                return True
    return False
