"""The evaluation of a design: parameters, solving, extents, cells, findings and the solid."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np

from ...cellular.view import View
from ...features.instances import Instance
from ...geometry.fuse import FuseError
from ...geometry.grafts import grafted
from ...geometry.kernel import KERNEL_ERRORS, Part, Shape
from ...geometry.measures import boxes_touch
from ...validity.findings import Kind, Severity
from ...validity.wording import listed
from .dependencies import Dependencies
from .design import Design
from .districts import District, Scope, view_of
from .faults import Fault
from .gathering import gathered
from .islands import Archipelago
from .judging import Judge, Remark
from .layout import Layout
from .memory import Memory
from .solving import Solved

__all__ = ["Evaluation"]

_FEW = 5
_MANY = 500
"""Instances. From FreeCAD 1.0 on, the cells of so many take half a gigabyte."""


class Evaluation:
    """All that follows from a design. It touches no document, so it also serves as a trial.

    The design is solved at once, and the rest is worked out when it is asked for. What an
    ``earlier`` evaluation knows is used again, and never changes the result. Without
    ``islands``, the whole part is evaluated in one cellular model.

    Attributes:
        is_patched: false once the districts' faces did not fit, and `shape` took one fuse of all.
    """

    def __init__(
        self, design: Design, earlier: Evaluation | None = None, *, islands: bool = True
    ) -> None:
        changed = design.differences(earlier.design) if earlier else []
        if earlier is not None and earlier.dependencies.holds_for(design, changed):
            self.dependencies: Dependencies = earlier.dependencies
        else:
            self.dependencies = Dependencies(design)
        guessed = Layout(
            design, self.dependencies, {}, Memory(earlier.layout.memory if earlier else None)
        )
        self.solved = Solved(guessed.after(earlier.layout, changed) if earlier else guessed)
        self.layout: Layout = self.solved.layout
        self._with_islands = islands
        self._memory: Memory[District | Fault] = Memory(earlier._memory if earlier else None)
        self._archipelago: Archipelago = (
            earlier._archipelago if earlier and islands else Archipelago()
        )
        self.is_patched = True

    @property
    def design(self) -> Design:
        """The design, with the values that were solved."""
        return self.solved.settled

    @cached_property
    def instances(self) -> list[Instance]:
        """The instances of the features that have a place, in the order of their names."""
        placed = {} if self.solved.is_excessive else self.layout.all_placed()
        return [instance for name in sorted(placed) for instance in placed[name].instances]

    @cached_property
    def faults(self) -> list[Fault]:
        """The findings of the first step that has errors, or else those of the last step."""
        if self.solved.faults:
            return self.solved.faults
        if failures := [
            district for district in self._districts[:1] if isinstance(district, Fault)
        ]:
            return failures
        remarks = [remark for district in self._evaluated for remark in district.remarks]
        faults = gathered(remarks, self.layout)
        if not any(fault.severity is Severity.ERROR for fault in faults):
            faults += (self._unsound(one) for one in self._evaluated if not one.is_sound)
        return faults

    @property
    def errors(self) -> list[Fault]:
        """The findings that make the part invalid."""
        return [fault for fault in self.faults if fault.severity is Severity.ERROR]

    @property
    def volume(self) -> float | None:
        """The volume of the material, or None if the kernel failed."""
        is_whole = len(self._evaluated) == len(self._districts)
        return sum(district.volume for district in self._evaluated) if is_whole else None

    @cached_property
    def shape(self) -> Shape | None:
        """All material of the features that have a place, or None if the kernel failed."""
        if self.volume is None:
            return None
        try:
            if len(self._evaluated) < 2:
                return self._evaluated[0].shape if self._evaluated else Part.Shape()
            grafts = [district.graft for district in self._evaluated if district.graft]
            solid = grafted(grafts) if len(grafts) == len(self._evaluated) else None
            self.is_patched = solid is not None
            return District(Scope(tuple(self.instances))).shape if solid is None else solid
        except (FuseError, *KERNEL_ERRORS):
            return None

    @cached_property
    def view(self) -> View:
        """The cellular model of the whole part, with the natures of its cells.

        Raises:
            FuseError: the kernel's result cannot be trusted.
        """
        return self._evaluated[0].view if len(self._evaluated) == 1 else view_of(self.instances)

    @property
    def views(self) -> list[View]:
        """The cells of each district. An island's has its host as if nothing else were on it."""
        return [district.view for district in self._evaluated]

    def standing(self, name: str) -> tuple[dict[str, float], set[Kind]]:
        """Return the share of each face of a feature that is intact, and all that happens to it."""
        placed = None if self.solved.faults else self.layout.placed(name)
        if placed is None or self.volume is None:
            return {}, set()
        judge = Judge(self.view, self.instances)
        remarks = [*judge.whole, *(r for one in placed.instances for r in judge.remarks(one))]
        kinds = {remark.kind for remark in remarks if remark.victim.feature == name}
        return judge.shares(placed.instances[0]), kinds

    @property
    def cell_count(self) -> int:
        """The number of cells, known without the cellular model of the whole part."""
        return sum(district.cell_count for district in self._evaluated)

    def has_remark(self, is_meant: Callable[[Remark], bool], suspect: str) -> bool:
        """Whether there is such a remark, most likely on a suspect. It stops at the first."""

        def shows_it(scope: Scope) -> bool:
            district = self._district(scope)
            return isinstance(district, District) and any(map(is_meant, district.remarks))

        def accept(island: Scope) -> District | None:
            if shows_it(island):
                raise _Found
            return self._apart(island)

        try:
            glimpsed = (
                r for one in self._glimpses(suspect) for r in one.remarks if not r.is_of_whole
            )
            if any(map(is_meant, glimpsed)):
                return True
            core, rest = self._archipelago.split(self.instances, accept)
            return shows_it(core) or any(is_meant(r) for one in rest.islands for r in one.remarks)
        except _Found:
            return True

    def _glimpses(self, name: str) -> Iterator[District]:
        """Yield a few instances of a feature, each with the few that it touches.

        That is enough to judge them, though not the part as a whole.
        """
        placed = self.layout.placed(name)
        boxes = np.array([instance.extent.box for instance in self.instances])
        for instance in placed.instances[-_FEW:] if placed else ():
            near = itertools.compress(self.instances, boxes_touch(boxes, [instance.extent.box]))
            others = tuple(other for other in near if other is not instance)
            district = (
                self._district(Scope((instance,), others)) if 0 < len(others) < _FEW else None
            )
            yield from [district] if isinstance(district, District) else ()

    @cached_property
    def _districts(self) -> list[District | Fault]:
        """The core, then the islands."""
        if not self.instances:
            return []
        core, self._archipelago = self._archipelago.split(self.instances, self._apart)
        return [self._district(core), *self._archipelago.islands]

    @cached_property
    def _evaluated(self) -> list[District]:
        return [district for district in self._districts if isinstance(district, District)]

    def _apart(self, island: Scope) -> District | None:
        district = self._district(island) if self._with_islands else None
        if not isinstance(district, District) or not district.stands_apart:
            return None
        with suppress(FuseError, *KERNEL_ERRORS):  # Asking for the solid finds that out again.
            if len(self.instances) > _MANY:
                district.shrink()
        return district

    def _district(self, scope: Scope) -> District | Fault:
        def evaluate() -> District | Fault:
            if (likeness := scope.likeness()) is None:
                return _judged(scope)
            twin = self._memory.recall(likeness, lambda: _judged(scope))
            if isinstance(twin, District) and (twin.members, twin.hosts) == scope:
                return twin
            if isinstance(twin, District) and twin.is_flawless:
                return District(scope).judged_like(twin)
            return _judged(scope)

        return self._memory.recall(scope, evaluate)

    def _unsound(self, district: District) -> Fault:
        boundary = set(district.view.boundary())
        pinched = [e for e in district.view.model.edges if len(boundary.intersection(e.faces)) > 2]
        owners = {own.extent.name for e in pinched for face in e.faces for own in face.named_faces}
        names = sorted(owners or {member.feature for member in district.members})
        labels = listed([self.layout.design.label(name) for name in names])
        why = "leave a wall without thickness" if owners else "give a solid that the kernel rejects"
        return Fault.error(Kind.EVALUATION, names[-1], f"Together, {labels} {why}.", names)


def _judged(scope: Scope) -> District | Fault:
    try:
        district = District(scope)
        _ = district.remarks
    except (FuseError, *KERNEL_ERRORS) as error:
        instances = [*scope.hosts, *scope.members]
        suspects = [instances[number] for number in getattr(error, "suspects", ())]
        names = sorted({instance.feature for instance in suspects or instances})
        message = f"The geometry kernel cannot intersect {listed(names)} reliably."
        return Fault.error(Kind.EVALUATION, names[-1], message, names)
    return district


class _Found(Exception):
    """Ends the splitting of a part early."""
