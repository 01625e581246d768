"""Equal holes, and how they are laid out."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..geometry.frames import Frame
from ..geometry.measures import Array
from ..recognition.carriers import circle_through, is_along
from ..recognition.found import Found

__all__ = ["Pattern", "patterns_among"]


@dataclass(frozen=True)
class Pattern:
    """Equal holes on parallel axes. ``layout`` is linear, grid, circular or scattered."""

    name: str
    layout: str
    features: tuple[str, ...]
    parameters: Mapping[str, float]

    def as_json(self) -> dict[str, Any]:
        """Return it as the command line writes it."""
        own = {"name": self.name, "layout": self.layout, "features": list(self.features)}
        return own | {"parameters": dict(self.parameters)}


def patterns_among(features: Mapping[str, Found], gap: float) -> list[Pattern]:
    """Return a pattern for each two or more equal holes."""
    groups: list[list[str]] = []
    for name in (name for name, found in features.items() if found.is_hole):
        same = (group for group in groups if _are_equal(features[group[0]], features[name], gap))
        if (group := next(same, None)) is None:
            groups.append(group := [])
        group.append(name)
    patterns = []
    for number, group in enumerate((group for group in groups if len(group) > 1), 1):
        frame = Frame.about(features[group[0]].frame.z)
        spots = frame.local([features[name].frame.origin for name in group])[:, :2]
        layout, sizes = _layout(spots, 10 * gap)
        sizes = {"count": len(group)} | {key: round(size, 6) for key, size in sizes.items()}
        patterns.append(Pattern(f"Pattern{number}", layout, tuple(group), sizes))
    return patterns


def _are_equal(one: Found, other: Found, gap: float) -> bool:
    sizes, others = one.parameters, other.parameters
    if one.type != other.type or sizes.keys() != others.keys():
        return False
    is_plain = not (sizes.get("counterbore_diameter") or sizes.get("countersink_diameter"))
    is_turnable = one.type == "ThroughHole" and is_plain
    is_parallel = is_along(one.frame.z, other.frame.z)
    is_parallel = is_parallel and (is_turnable or bool(one.frame.z @ other.frame.z > 0))
    return is_parallel and all(abs(sizes[name] - others[name]) <= 10 * gap for name in sizes)


def _layout(spots: Array, gap: float) -> tuple[str, dict[str, float]]:
    ways = spots[1:] - spots[0]
    lengths = np.linalg.norm(ways, axis=1)
    if lengths.min() <= gap:
        return "scattered", {}
    x = ways[lengths.argmin()] / lengths.min()
    steps = [_steps(spots @ axis, gap) for axis in (x, np.array([-x[1], x[0]]))]
    (count_x, pitch_x), (count_y, pitch_y) = sorted(steps, reverse=True)
    if count_x * count_y == len(spots):
        if count_y == 1:
            return "linear", {"pitch": pitch_x}
        return "grid", {
            "count_x": count_x,
            "count_y": count_y,
            "pitch_x": pitch_x,
            "pitch_y": pitch_y,
        }
    centre, radius, miss = circle_through(spots)
    angles = np.sort(np.arctan2(*(spots - centre).T))
    turns = np.sort(np.diff(angles, append=angles[0] + math.tau))[:-1]
    if miss <= gap and np.ptp(turns) * radius <= gap:
        return "circular", {"diameter": 2 * radius, "angle": math.degrees(turns[0])}
    return "scattered", {}


def _steps(places: Array, gap: float) -> tuple[int, float]:
    """Return the number of rows and their pitch. Uneven rows count as none."""
    steps: Sequence[float] = [step for step in np.diff(np.sort(places)).tolist() if step > gap]
    if not steps:
        return 1, 0.0
    return (len(steps) + 1, steps[0]) if max(steps) - min(steps) <= gap else (0, 0.0)
