"""The interaction scope: which features can be evaluated apart from all others.

An island is a group of touching features that touch nothing else but one host, and only the inside
of its flat faces. If that host has no way through it, like a ball, then two islands cannot part it,
seal a space or wear away a face together unless one of them does so alone. So each island is
evaluated with its host and nothing more, and an edit costs what its own island or the core costs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import networkx as nx
import numpy as np

from ...features.instances import Instance
from ...geometry.measures import boxes_touch

__all__ = ["Island", "split"]

Island = tuple[Instance, tuple[Instance, ...]]
"""A host, and the instances that lie on it."""


def split(
    instances: Sequence[Instance], accept: Callable[[Island], bool]
) -> tuple[list[Instance], list[Island]]:
    """Return the core, and the islands that are accepted. The others stay in the core."""
    boxes = np.array([instance.extent.box for instance in instances])
    graph = nx.Graph(
        {n: np.flatnonzero(boxes_touch(boxes, [b])).tolist() for n, b in enumerate(boxes)}
    )
    islands = []
    for number in sorted(graph, key=graph.degree, reverse=True):
        if number in graph and _can_host(instances[number]):
            for group in list(_groups_on(number, graph, instances)):
                island = (instances[number], tuple(instances[member] for member in group))
                if accept(island):
                    islands.append(island)
                    graph.remove_nodes_from(group)
    return [instances[number] for number in sorted(graph)], islands


def _can_host(instance: Instance) -> bool:
    """Rules of its own could concern the faces that its islands lie in."""
    meaning, cls = instance.meaning, instance.meaning.cls
    has_rules = meaning.require or meaning.forbid or cls.condition or cls.forbid
    return instance.additive and not has_rules and instance.rim is not None


def _groups_on(number: int, graph: nx.Graph, instances: Sequence[Instance]) -> Iterator[list[int]]:
    host = instances[number]
    assert host.rim is not None
    seen = {number}
    for start in graph[number]:
        if start in seen:
            continue
        group, pending = {start}, [start]
        while pending:
            found = graph[pending.pop()].keys() - group - {number}
            group |= found
            pending += found
        seen |= group
        members = [instances[member] for member in group]
        is_on_it = all(host.meaning.origin in member.meaning.inside for member in members)
        if is_on_it and not boxes_touch(host.rim, (member.extent.box for member in members)).any():
            yield sorted(group)
