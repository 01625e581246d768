"""The rules that decide whether a cell is material."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Protocol

import networkx as nx

from ..geometry.extent import Extent
from .entities import Cell

__all__ = ["NatureRule", "Precedence"]


class NatureRule(Protocol):
    """How the owners of a cell settle its nature."""

    def deciders(self, cell: Cell, owners: Sequence[Extent]) -> Sequence[Extent]:
        """Return the owners that give the cell its nature. They all have that nature.

        The cell is material if they are additive, and void if there are none.
        """

    def prevails(self, one: Extent, other: Extent) -> bool:
        """Whether ``one`` has the last word where it overlaps ``other``."""


class Precedence:
    """The rule of a semantic part, in which neither creation order nor names count.

    Each pair says that its first extent is attached to the second, or set to prevail over it.
    An owner that another owner prevails over, directly or not, has no say. Among the rest, any
    subtractive one makes the cell void.

    Raises:
        ValueError: the pairs form a cycle.
    """

    def __init__(self, pairs: Iterable[tuple[Extent, Extent]] = ()) -> None:
        graph = nx.DiGraph()
        graph.add_edges_from(pairs)
        try:
            order = list(nx.topological_sort(graph))
        except nx.NetworkXUnfeasible:
            names = ", ".join(extent.name for extent, _ in nx.find_cycle(graph))
            raise ValueError(
                f"These features prevail over each other in a cycle: {names}."
            ) from None
        self._beneath: dict[Extent, set[Extent]] = {}
        for extent in reversed(order):
            under = graph[extent]
            self._beneath[extent] = set(under).union(*(self._beneath[one] for one in under))

    def deciders(self, cell: Cell, owners: Sequence[Extent]) -> Sequence[Extent]:
        """Return the remaining cuts, or the remaining additions if there is no cut."""
        remaining = [one for one in owners if not any(self.prevails(o, one) for o in owners)]
        return [owner for owner in remaining if not owner.additive] or remaining

    def prevails(self, one: Extent, other: Extent) -> bool:
        """Whether a chain of pairs leads from ``one`` to ``other``."""
        return other in self._beneath.get(one, ())
