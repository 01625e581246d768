"""The nature rule of an existing design: its own Boolean expression, evaluated on owner lists."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..cellular.entities import Cell
from ..geometry.extent import Extent
from .history import Role, Step

__all__ = ["END", "Moment", "Timeline"]

END = math.inf
"""The stage after a step's last one, at which FreeCAD drops loose pieces."""


class Moment(NamedTuple):
    """When something happens, and in which branch. Moments sort by time."""

    step: float
    stage: float
    branch: tuple[int, ...] = ()

    def reaches(self, other: Moment) -> bool:
        """Whether the other moment's branch is this one's, or lies within it."""
        return other.branch[: len(self.branch)] == self.branch


@dataclass(frozen=True)
class Timeline:
    """A later feature prevails over an earlier one, within its branch.

    Only what happens before ``until``, and within its branch, counts. ``drops`` has the moments
    at which FreeCAD threw a cell away because it was not joined to the rest.
    """

    moments: Mapping[Extent, Moment]
    drops: Mapping[Cell, Sequence[Moment]] = field(default_factory=dict)
    until: Moment = Moment(END, END)  # noqa: RUF009 (immutable)
    drops_until: float = END

    @classmethod
    def of(cls, steps: Sequence[Step]) -> Timeline:
        """Return the rule for some steps. A carried cut has been made already: it is left out."""
        return cls(
            {
                extent: Moment(number, tool.stage, step.branch)
                for number, step in enumerate(steps)
                for tool in step.tools or ()
                for extent in tool.extents
                if step.role is not Role.CARRIED
            }
        )

    def deciders(self, cell: Cell, owners: Sequence[Extent]) -> Sequence[Extent]:
        """Return the additions that are left in the cell, or else the cut that emptied it."""
        events: list[tuple[Moment, Extent | None]]
        events = [(self.moments[owner], owner) for owner in owners if owner in self.moments]
        events += [(at, None) for at in self.drops.get(cell, ()) if at.step < self.drops_until]
        added: list[Extent] = []
        cuts: list[Extent] = []
        for moment, extent in sorted(events, key=lambda event: event[0]):
            if moment[:2] >= self.until[:2] or not self.until.reaches(moment):
                continue
            if extent is not None and extent.additive:
                added.append(extent)
                continue
            left = [other for other in added if not moment.reaches(self.moments[other])]
            if len(left) < len(added):
                added, cuts = left, [] if extent is None else [extent]
        return added or cuts

    def prevails(self, one: Extent, other: Extent) -> bool:
        """Whether ``one`` comes later, and is not a cut that is confined to another branch."""
        if one not in self.moments or other not in self.moments:
            # A carried cut comes after the base, and before everything else.
            known = self.moments.get(one) or self.moments.get(other)
            return known is not None and (known.step > 0) == (one in self.moments)
        mine, theirs = self.moments[one], self.moments[other]
        if one.additive != other.additive:
            cut, addition = (theirs, mine) if one.additive else (mine, theirs)
            return (cut[:2] > addition[:2] and cut.reaches(addition)) != one.additive
        return mine[:2] > theirs[:2]
