"""What is said about a single tool."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass

from ...cellular.entities import Cell, CellFace
from ...validity.findings import Kind, Severity
from ...validity.wording import Phrase
from .traces import Trace

__all__ = ["Remark"]


@dataclass(frozen=True)
class Remark:
    """Something about one tool. Remarks that differ only in the tool become one finding.

    ``sentence`` is given the words for the victim and for the causes. ``variant`` keeps apart
    remarks of one kind that say different things. ``is_change`` is set if it compares versions.
    """

    victim: Trace
    kind: Kind
    severity: Severity
    causes: Sequence[Trace]
    sentence: Callable[[Phrase, Phrase], str]
    faces: Collection[CellFace] = ()
    cells: Collection[Cell] = ()
    variant: Hashable = None
    is_change: bool = False

    @property
    def concerns_another_part(self) -> bool:
        """Whether it all happens within a Body that gets a report of its own."""
        part = self.victim.step.part
        return part is not None and all(cause.step.part == part for cause in self.causes)
