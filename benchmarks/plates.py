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


def lattice_features(count: int) -> Iterator[tuple[str, str, dict[str, Any]]]:
    """Yield a plate with slots in both directions, each of which crosses half of the others."""
    size = 5 * count + 10
    yield "Block", "base", {"length": size, "width": size, "height": HEIGHT}
    for n in range(count):
        ends, across = ((("front", "back"), "x"), (("left", "right"), "y"))[n % 2]
        slot = {across: 10 + 10 * (n // 2), "width": 4, "depth": 4 + n % 2}
        yield (
            "ThroughSlot",
            f"slot{n}",
            {"on": "base.top", "ends": [f"base.{e}" for e in ends], **slot},
        )


def body_of(document: Any, count: int) -> Any:
    """Return the plate as a PartDesign Body of primitives, with the same names."""
    length, width, corners = tiles(count)
    body = document.addObject("PartDesign::Body", "Body")

    def add(kind: str, name: str, at: tuple[float, float, float], **sizes: float) -> None:
        feature = body.newObject(f"PartDesign::{kind}", name)
        feature.Placement.Base = at
        for size, value in sizes.items():
            setattr(feature, size, value)

    add("AdditiveBox", "base", (0, 0, 0), Length=length, Width=width, Height=HEIGHT)
    for n, (x, y) in enumerate(corners):
        add(
            "SubtractiveBox",
            f"pocket{n}",
            (x + 4, y + 6, HEIGHT - 6),
            Length=16,
            Width=12,
            Height=6,
        )
        add("SubtractiveCylinder", f"bore{n}", (x + 12, y + 12, 0), Radius=2.5, Height=HEIGHT)
        add("SubtractiveCylinder", f"seat{n}", (x + 30, y + 10, HEIGHT - 8), Radius=3, Height=8)
        add("AdditiveCylinder", f"boss{n}", (x + 25, y + 30, HEIGHT), Radius=5, Height=5)
    document.recompute()
    return body
