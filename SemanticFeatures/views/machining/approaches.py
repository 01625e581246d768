"""The ways in which one feature can be machined."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...geometry.measures import Array, boxes_touch
from ...recognition.found import Found
from ...recognition.survey import Bend, Face, Faces, points_of
from ..explaining import Explanation
from .access import sights
from .clearances import Clearances
from .measures import Gauge, Reading
from .rules import Breach, breaches
from .shop import Shop
from .tools import Tool, tools_for

__all__ = ["Approach", "approaches_to", "carried_over"]


@dataclass(frozen=True, eq=False)
class Approach:
    """Where the tool comes from, and what that comes to.

    Attributes:
        also: the further directions that the feature is finished from.
        top: how far the feature reaches towards the tool.
        entries: the flat faces that it starts in.
        is_clear: whether nothing is in the tool's way.
    """

    way: Array
    also: tuple[Array, ...]
    breaches: Sequence[Breach]
    tools: Sequence[Tool]
    top: float
    entries: Faces
    is_clear: bool


def approaches_to(
    name: str, part: Explanation, clearances: Clearances, shop: Shop
) -> list[Approach]:
    """Return the ways to machine a feature that break the fewest rules, the natural one first."""
    found = part.features[name]
    seen = sights(found, part.setting, angled=shop.angled_setups)
    ways = [_approach(Gauge(found, sight, part, clearances, shop), part) for sight in seen]
    broken = [len({breach.rule for breach in one.breaches}) for one in ways]
    return [one for one, count in zip(ways, broken, strict=True) if count == min(broken)]


def carried_over(
    earlier: Mapping[str, list[Approach]], part: Explanation, shop: Shop
) -> dict[str, list[Approach]]:
    """Return the approaches that a change is too far from, and too far beside, to bear on."""
    assert part.continuity is not None
    successors, changes = part.continuity.successors, part.continuity.changes
    wall = max(shop.thinnest_wall, shop.thinnest_floor)
    carried = {}
    for name in (name for name in part.kept if name in earlier and earlier[name][0].is_clear):
        found, own = part.features[name], earlier[name]
        boxes = part.survey.boxes[[face.number for face in found.faces]]
        low, high = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
        runs = part.survey.size * np.array([sign * one.way for one in own for sign in (1, -1)])
        lanes = np.stack([low + np.minimum(runs, 0), high + np.maximum(runs, 0)], axis=1)
        margin = wall if found.is_hole else max(wall, shop.largest_cutter)
        near = np.array([low - margin, high + margin])
        if not boxes_touch(changes, [near, *lanes]).any():
            try:
                carried[name] = [_later(one, successors) for one in own]
            except KeyError:  # A face that it was measured against is gone.
                continue
    return carried


def _approach(gauge: Gauge, part: Explanation) -> Approach:
    found, sight = gauge.found, gauge.sight
    top = float((_points(found) @ sight.way).max())
    is_own_way = found.is_exact and sight.way @ found.frame.z > 0.999
    start = float(found.frame.origin @ sight.way) if is_own_way else top
    entries = frozenset(
        joint.other
        for face in found.faces
        for joint in face.joints
        if joint.bend is Bend.CONVEX and joint.other.carrier.is_flat
        if joint.other_normal @ sight.way > 0.99
        and joint.point @ sight.way >= top - 2 * part.survey.gap
    )
    tools = tools_for(gauge)
    return Approach(sight.way, sight.also, breaches(gauge), tools, start, entries, not sight.hidden)


def _points(found: Found) -> Array:
    return points_of(found.faces) if found.faces else found.frame.origin[None]


def _later(approach: Approach, successors: Mapping[Face, Face]) -> Approach:
    def later(faces: Faces) -> Faces:
        return frozenset(successors[face] for face in faces)

    readings = (
        Reading(one.reading.value, later(one.reading.faces), later(one.reading.others))
        for one in approach.breaches
    )
    own = [replace(one, reading=r) for one, r in zip(approach.breaches, readings, strict=True)]
    return replace(approach, breaches=own, entries=later(approach.entries))
