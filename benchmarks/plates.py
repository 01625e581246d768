"""The parts that the benchmarks build."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import SemanticFeatures as sf

TILE, HEIGHT = 40, 20


def tiles(count: int) -> tuple[int, int, list[tuple[int, int]]]:
    """Return the length and the width of a plate with some features, and its tiles' corners."""
    columns = math.ceil(math.sqrt(count / 4))
    corners = [(TILE * (n % columns), TILE * (n // columns)) for n in range(count // 4)]
    return TILE * columns, corners[-1][1] + TILE, corners


def plate_features(count: int) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """Yield a plate, and on each tile a pocket with a through hole, a blind hole and a boss."""
    length, width, corners = tiles(count)
    yield "Block", "base", {"length": length, "width": width, "height": HEIGHT}
    for n, (x, y) in enumerate(corners):
        pocket = {"x": x + 12, "y": y + 12, "length": 16, "width": 12, "depth": 6}
        yield "Pocket", f"pocket{n}", {"on": "base.top", **pocket}
        bore = {"to": "base.bottom", "x": 8, "y": 6, "diameter": 5}
        yield "ThroughHole", f"bore{n}", {"on": f"pocket{n}.bottom", **bore}
        seat = {"x": x + 30, "y": y + 10, "diameter": 6, "depth": 8}
        yield "BlindHole", f"seat{n}", {"on": "base.top", **seat}
        boss = {"x": x + 25, "y": y + 30, "diameter": 10, "height": 5}
        yield "Boss", f"boss{n}", {"on": "base.top", **boss}


def built(document: Any, features: Iterator[tuple[str, str, dict[str, Any]]]) -> Any:
    """Return a semantic part with some features, added in one operation."""
    part = sf.new_part(document, "Plate")
    with part.batch():
        for cls, name, values in features:
            part.add(cls, name, **values)
    return part
