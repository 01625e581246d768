"""Dependency analysis: what refers to what, and what prevails over what."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import networkx as nx

from ...features.definitions import Definition
from ...features.instances import Meaning
from ...validity.findings import Kind
from ...validity.wording import listed
from .design import Design
from .faults import Fault, titled

__all__ = ["Dependencies"]


class Dependencies:
    """The feature dependency graph.

    Attributes:
        graph: has an edge from each feature to those that its place depends on.
        order: the features that can be placed, each after those that it depends on.
        meanings: of those among them that are no patterns.
    """

    def __init__(self, design: Design) -> None:
        self._design = design
        features = design.features
        self.graph = nx.empty_graph(features, create_using=nx.DiGraph)
        self.graph.add_edges_from(
            (name, other) for name, f in features.items() for other in (*f.hosts, *f.originals)
        )
        self.faults = [fault for feature in features.values() for fault in self._missing(feature)]
        broken = {fault.feature for fault in self.faults if not _is_rule(fault)}
        for cycle in _cycles(self.graph):
            self.faults.append(self._cycle(cycle, "depend on", self.graph))
            broken |= cycle
        broken |= {dependant for name in broken for dependant in self.dependants(name)}
        sound = self.graph.subgraph(features.keys() - broken) if broken else self.graph
        self.order: list[str] = list(nx.topological_sort(sound))[::-1]
        self._origins: dict[str, frozenset[str]] = {}
        for name in self.order:
            copied = [self._origins[original] for original in features[name].originals]
            self._origins[name] = frozenset().union(*copied) or frozenset([name])
        self.meanings = self._meanings()

    def holds_for(self, design: Design, changed: Iterable[str]) -> bool:
        """Whether it is also that of a design in which some features differ."""
        own, features = self._design.features, design.features
        is_same = (
            n in own and n in features and own[n].outline == features[n].outline for n in changed
        )
        return all(is_same)

    def is_sound(self, name: str) -> bool:
        """Whether a feature and all that it depends on are there, and in no cycle."""
        return name in self._origins

    def dependants(self, name: str) -> set[str]:
        """Return the features whose place depends on one, directly or not."""
        return nx.ancestors(self.graph, name) if name in self.graph else set()

    def with_dependants(self, names: Iterable[str]) -> set[str]:
        """Return some features, and all whose place depends on one of them."""
        found, pending = set(), list(names)
        while pending:
            if (name := pending.pop()) not in found:
                found.add(name)
                pending += self.graph.pred.get(name, ())
        return found

    def supports(self, name: str) -> set[str]:
        """Return the features that the place of one depends on, directly or not."""
        return nx.descendants(self.graph, name) & self._design.features.keys()

    def _missing(self, feature: Definition) -> Iterator[Fault]:
        for name, why in feature.unreadable.items():
            about = [f"{feature.name}.{name}"]
            yield Fault.error(Kind.DIMENSION, feature.name, f"{titled(feature)}: {why}.", (), about)
        for name, parameter in feature.cls.parameters.items():
            is_needed = not parameter.type.is_numeric and parameter.default is None
            if is_needed and not feature.get(name) and not feature.unreadable:
                message = f"{titled(feature)} has no place: {name} must be {parameter.type.value}."
                about = [f"{feature.name}.{name}"]
                yield Fault.error(Kind.UNDERCONSTRAINED, feature.name, message, (), about)
        lost: dict[str, list[str]] = {}
        for name, other in feature.references():
            if other not in self._design.features:
                lost.setdefault(other, []).append(name)
        for other, names in lost.items():
            others = sorted(self._design.features.keys() - {feature.name})
            message = (
                f"{titled(feature)} depends on {other} (through {listed(names)}), which is not "
                f"in the part{f': there is only {listed(others)}' if others else ''}."
            )
            about = [f"{feature.name}.{name}" for name in dict.fromkeys(names)]
            yield Fault.error(Kind.DEPENDENCY, feature.name, message, [other], about)

    def _cycle(self, cycle: set[str], verb: str, graph: nx.DiGraph) -> Fault:
        names = sorted(cycle)
        about = [
            f"{name}.{parameter}"
            for name in names
            for parameter, other in self._design.features[name].references()
            if other in cycle and graph.has_edge(name, other)
        ]
        who = listed([self._design.label(name) for name in names])
        what = f"cannot {verb} {who.either('itself', 'each other')}"
        message = f"{who} {what}: that is a cycle, through {listed(about)}."
        return Fault.error(Kind.DEPENDENCY, names[0], message, names, dict.fromkeys(about))

    def _meanings(self) -> dict[str, Meaning]:
        """A copy has the standing of its original, so patterns are no part of this graph."""
        features = {name: self._design.features[name] for name in self.order}
        hosts = {
            name: frozenset().union(*(self._origins[host] for host in feature.hosts))
            for name, feature in features.items()
            if not feature.cls.mount.is_pattern
        }
        inside = above = _closure(nx.DiGraph(hosts))
        if chosen := list(self._prevailing()):
            precedence = nx.DiGraph([*((n, h) for n in hosts for h in hosts[n]), *chosen])
            faults = [self._cycle(c, "prevail over", precedence) for c in _cycles(precedence)]
            self.faults += faults
            above = inside if faults else inside | _closure(precedence)
        return {
            name: Meaning(
                name,
                feature.cls,
                hosts[name],
                inside[name],
                above[name],
                frozenset(feature.get("allow")),
                frozenset(feature.get("forbid")),
                feature.get("require"),
            )
            for name, feature in features.items()
            if name in hosts
        }

    def _prevailing(self) -> Iterator[tuple[str, str]]:
        for name in self.order:
            for other in self._design.features[name].get("prevails_over"):
                beneath = self._origins.get(other, ())
                yield from ((one, under) for one in self._origins[name] for under in beneath)


def _is_rule(fault: Fault) -> bool:
    return fault.kind is Kind.DEPENDENCY and all(
        parameter.endswith(".prevails_over") for parameter in fault.parameters
    )


def _cycles(graph: nx.DiGraph) -> list[set[str]]:
    groups = nx.strongly_connected_components(graph)
    return [group for group in groups if len(group) > 1 or graph.has_edge(*group, *group)]


def _closure(graph: nx.DiGraph) -> dict[str, frozenset[str]]:
    reached: dict[str, frozenset[str]] = {}
    for name in reversed(list(nx.topological_sort(graph))):
        reached[name] = frozenset(graph[name]).union(*(reached[other] for other in graph[name]))
    return reached
