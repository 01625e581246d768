"""A machining plan: the fewest set-ups, and the order of the features in each."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import networkx as nx
import numpy as np

from ...geometry.interruption import checkpoint
from ...geometry.measures import Array
from ..explaining import Explanation
from ..patterns import Pattern, patterns_among
from .approaches import Approach, approaches_to, carried_over
from .clearances import Clearances
from .shop import Shop
from .warnings import Limitation, limitations

__all__ = ["Plan", "SetUp"]

T = TypeVar("T")
Key = tuple[float, ...]
"""A direction, rounded so that like ones are equal."""


@dataclass(frozen=True, eq=False)
class SetUp:
    """The features that are cut from one direction, in order.

    Attributes:
        side: the side of the stock that the tool comes from, unless it comes at an angle.
        finishes: features of other set-ups that need this one too.
    """

    number: int
    way: Array
    side: str | None
    features: tuple[str, ...]
    finishes: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        """What it is called."""
        return f"Set-up {self.number}: {f'from the {self.side}' if self.side else 'at an angle'}"


class Plan:
    """How a shop would make a part. Everything is worked out when it is first asked for.

    What an ``earlier`` plan knows of features that lie clear of a change is used again.
    """

    def __init__(self, part: Explanation, shop: Shop, earlier: Plan | None = None) -> None:
        self.part, self.shop = part, shop
        self._clearances = Clearances(part.survey)
        self._options: dict[str, list[Approach]] = {}
        if earlier is not None and earlier.shop == shop and _follows(part, earlier.part):
            self._options = carried_over(earlier._options, part, shop)

    def options(self, name: str) -> list[Approach]:
        """Return the best ways to machine a feature, the natural one first."""
        if name not in self._options:
            checkpoint()
            self._options[name] = approaches_to(name, self.part, self._clearances, self.shop)
        return self._options[name]

    @cached_property
    def approaches(self) -> dict[str, Approach]:
        """The way in which each feature is machined."""
        options = {name: self.options(name) for name in self.part.features}
        needs = [[_key(one.way) for one in own] for own in options.values()]
        needs += [[_key(way)] for own in options.values() for way in own[0].also]
        chosen = _fewest(needs)
        return {
            name: next(one for one in own if _key(one.way) in chosen)
            for name, own in options.items()
        }

    @cached_property
    def setups(self) -> list[SetUp]:
        """The set-ups. One that lays open where another's tools start comes before it."""
        graph = nx.DiGraph()
        for name, approach in self.approaches.items():
            for way in (approach.way, *approach.also):
                if (key := _key(way)) not in graph:
                    graph.add_node(key, way=way, features=[], finishes=[])
                graph.nodes[key]["features" if way is approach.way else "finishes"].append(name)
        for name, approach in self.approaches.items():
            earlier = (_key(self.approaches[other].way) for other in self._opened_by(name))
            graph.add_edges_from((key, _key(approach.way)) for key in earlier)

        def turn(key: Key) -> tuple[object, ...]:
            is_angled = self.part.stock.side_towards(graph.nodes[key]["way"]) is None
            return is_angled, -len(graph.nodes[key]["features"]), np.negative(key[::-1]).tolist()

        keys = _in_order(graph, turn)
        return [self._setup(number, **graph.nodes[key]) for number, key in enumerate(keys, 1)]

    @cached_property
    def patterns(self) -> list[Pattern]:
        """The groups of equal holes."""
        return patterns_among(self.part.features, self.part.survey.gap)

    @cached_property
    def findings(self) -> list[Limitation]:
        """What the shop cannot do, or not well."""
        own = {name: approach.breaches for name, approach in self.approaches.items()}
        return limitations(own, self.part, self.patterns, self.shop)

    def _setup(self, number: int, way: Array, features: list[str], finishes: list[str]) -> SetUp:
        def turn(name: str) -> tuple[object, ...]:
            found, approach = self.part.features[name], self.approaches[name]
            is_outermost = found.type == "Facing" and found.faces <= self.part.setting.outermost
            stage = 0 if is_outermost else 3 if found.is_blend else 1 + found.is_hole
            height = 0 if found.is_hole else self.part.setting.rounded(approach.top)
            return stage, -height, -approach.tools[0].size, len(name), name

        graph = nx.empty_graph(features, nx.DiGraph)
        graph.add_edges_from([(o, n) for n in features for o in self._opened_by(n) if o in graph])
        side = self.part.stock.side_towards(way)
        return SetUp(number, way, side, tuple(_in_order(graph, turn)), tuple(finishes))

    def _opened_by(self, name: str) -> set[str]:
        """Return the features in whose floors a feature starts."""
        return {self.part.feature_of.get(f, name) for f in self.approaches[name].entries} - {name}


def _follows(part: Explanation, earlier: Explanation) -> bool:
    return part.continuity is not None and part.continuity.before.survey is earlier.survey


def _in_order(graph: nx.DiGraph, turn: Callable[[T], tuple[object, ...]]) -> list[T]:
    """Return nodes so that each comes after those that lead to it, unless they form a ring."""
    rings = nx.condensation(graph)
    members = {ring: sorted(nodes, key=turn) for ring, nodes in rings.nodes(data="members")}
    order = nx.lexicographical_topological_sort(rings, key=lambda ring: turn(members[ring][0]))
    return [node for ring in order for node in members[ring]]


def _key(way: Array) -> Key:
    return tuple(round(share + 1e-5, 3) + 0.0 for share in way.tolist())


def _fewest(needs: Sequence[Sequence[Key]]) -> set[Key]:
    """Return the fewest directions with one for each need: of several sets, the most natural."""
    chosen = {ways[0] for ways in needs if len(ways) == 1}
    others = [ways for ways in needs if chosen.isdisjoint(ways)]
    graph = nx.Graph()
    for ways in others:
        nx.add_path(graph, ways)
    for group in nx.connected_components(graph):
        chosen |= next(_covers(sorted(group), [ways for ways in others if ways[0] in group]))
    return chosen


def _covers(ways: Sequence[Key], options: Sequence[Sequence[Key]]) -> Iterator[set[Key]]:
    for count in range(1, len(ways) + 1):
        some = map(set, itertools.combinations(ways, count))
        covers = (one for one in some if not any(map(one.isdisjoint, options)))
        yield from sorted(covers, key=lambda one: -sum(own[0] in one for own in options))
