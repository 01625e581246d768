"""The interaction scope: which features can be evaluated apart from all others.

An island is a group of touching features that touch nothing else but their host, and only the
inside of its flat faces. If that host has no way through it, like a ball, then two islands cannot
part it, seal a space or wear away a face together unless one of them does so alone. So each island
is evaluated with its host and nothing more, and an edit costs what its island or the core costs.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field

import numpy as np

from ...features.instances import Instance
from ...geometry.measures import Array, boxes_touch
from .districts import District, Scope

__all__ = ["Archipelago"]

Accept = Callable[[Scope], District | None]
"""Gives the district of a group, if that turns out to stand apart."""


@dataclass(frozen=True)
class Archipelago:
    """The islands of a part. The next version of the part keeps those that no change touches.

    Attributes:
        island_of: the island of each instance that is in one, in the order of ``boxes``.
        known: all instances of the part.
    """

    islands: Sequence[District] = ()
    island_of: Mapping[Instance, District] = field(default_factory=dict)
    boxes: Array = field(default_factory=lambda: np.empty((0, 2, 3)))
    known: Set[Instance] = frozenset()

    def split(self, instances: Sequence[Instance], accept: Accept) -> tuple[Scope, Archipelago]:
        """Return the core of a part, and its islands."""
        present = frozenset(instances)
        gone, new = self.known - present, present - self.known
        lost = {self.island_of[one] for one in gone if one in self.island_of}
        if not gone <= self.island_of.keys():
            lost.update(island for island in self.islands if island.hosts[0] in gone)
        if len(lost) < len(self.islands):
            is_touched = boxes_touch(self.boxes, (instance.extent.box for instance in new))
            lost.update(itertools.compress(self.island_of.values(), is_touched.tolist()))
        kept = [island for island in self.islands if island not in lost]
        is_kept = [island not in lost for island in self.island_of.values()]
        island_of = dict(itertools.compress(self.island_of.items(), is_kept))
        loose = [instance for instance in instances if instance not in island_of]
        core, found = _split(loose, {island.hosts[0] for island in kept}, accept)
        added = {member: island for island in found for member in island.members}
        boxes = np.reshape([member.extent.box for member in added], (-1, 2, 3))
        boxes = np.concatenate([self.boxes[np.array(is_kept, dtype=bool)], boxes])
        return core, Archipelago([*kept, *found], island_of | added, boxes, present)


def _split(
    instances: Sequence[Instance], hosts: Set[Instance], accept: Accept
) -> tuple[Scope, list[District]]:
    """Return the core, and the islands that are accepted. The ``hosts`` of others stay in it."""
    boxes = np.array([instance.extent.box for instance in instances])
    touching = [set(np.flatnonzero(boxes_touch(boxes, [box])).tolist()) for box in boxes]
    core = set(range(len(instances)))
    islands = []
    for number in sorted(core, key=lambda n: (instances[n] not in hosts, -len(touching[n]))):
        host = instances[number]
        for group in _groups(touching, number) if number in core and _can_host(host) else ():
            scope = Scope(tuple(instances[member] for member in sorted(group)), (host,))
            is_free = group <= core and hosts.isdisjoint(scope.members)
            if is_free and _lies_on(host, scope.members) and (island := accept(scope)):
                islands.append(island)
                core -= group
    return Scope(tuple(instances[number] for number in sorted(core))), islands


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
