"""The interaction scope: which features can be evaluated apart from all others.

An island is a group of touching features that touch nothing else but their host, and only the
inside of its flat faces. If that host has no way through it, like a ball, then two islands cannot
part it, seal a space or wear away a face together unless one of them does so alone. So each island
is evaluated with its host and nothing more, and an edit costs what its island or the core costs.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...features.instances import Instance
from ...geometry.measures import boxes_touch

__all__ = ["Scope", "split"]


class Scope(NamedTuple):
    """Instances that are judged together, and the others that they are judged with."""

    members: tuple[Instance, ...]
    hosts: tuple[Instance, ...] = ()


def split(instances: Sequence[Instance], accept: Callable[[Scope], bool]) -> list[Scope]:
    """Return the core, and then the islands that are accepted. The others stay in the core."""
    boxes = np.array([instance.extent.box for instance in instances])
    touching = [set(np.flatnonzero(boxes_touch(boxes, [box])).tolist()) for box in boxes]
    core = set(range(len(instances)))
    islands = []
    for number in sorted(core, key=lambda number: -len(touching[number])):
        host = instances[number]
        for group in _groups(touching, number) if number in core and _can_host(host) else ():
            island = Scope(tuple(instances[member] for member in sorted(group)), (host,))
            if group <= core and _lies_on(host, island.members) and accept(island):
                islands.append(island)
                core -= group
    return [Scope(tuple(instances[number] for number in sorted(core))), *islands]


def _groups(touching: Sequence[set[int]], host: int) -> Iterator[set[int]]:
    """Yield the groups that touch a host, as they hang together without it."""
    seen = {host}
    for start in sorted(touching[host]):
        group, pending = set(), [start]
        while pending:
            if (number := pending.pop()) not in seen:
                seen.add(number)
                group.add(number)
                pending += touching[number]
        yield from [group] if group else ()


def _can_host(instance: Instance) -> bool:
    """Rules of its own could concern the faces that its islands lie in."""
    meaning, cls = instance.meaning, instance.meaning.cls
    return instance.additive and not (
        meaning.require or meaning.forbid or cls.condition or cls.forbid
    )


def _lies_on(host: Instance, members: Sequence[Instance]) -> bool:
    if not all(host.meaning.origin in member.meaning.inside for member in members):
        return False
    boxes = (member.extent.box for member in members)
    return host.rim is not None and not boxes_touch(host.rim, boxes).any()
