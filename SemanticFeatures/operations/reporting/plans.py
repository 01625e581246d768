"""A machining plan in words and in HTML, from its JSON. This needs no FreeCAD."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from html import escape
from typing import Any

__all__ = ["COLOURS", "UNCUT", "plan_as_html", "rows_of", "sizes_in_words", "stock_in_words"]

Entry = Mapping[str, Any]

UNCUT = (200, 200, 200)
COLOURS = {
    "ThroughHole": (0, 114, 178),
    "BlindHole": (86, 180, 233),
    "Groove": (120, 94, 240),
    "Passage": (0, 158, 115),
    "Pocket": (120, 205, 140),
    "ThroughSlot": (230, 159, 0),
    "BlindSlot": (240, 228, 66),
    "ThroughStep": (204, 121, 167),
    "BlindStep": (240, 180, 210),
    "Chamfer": (150, 100, 50),
    "Fillet": (205, 170, 125),
    "Facing": (190, 220, 220),
    "Contour": (100, 150, 150),
    "Freeform": (213, 40, 40),
    "Protrusion": (86, 180, 233),
    "Boss": (0, 114, 178),
}
"""The colour of each type of feature."""

_ANGLES = ("angle", "arc", "draft", "turn")


def sizes_in_words(sizes: Mapping[str, float], units: str) -> str:
    """Return parameters as "diameter 6, depth 10", leaving out those that have no effect."""
    shown = {name: value for name, value in sizes.items() if abs(value) > 1e-9}
    if not sizes.get("countersink_diameter"):
        shown.pop("countersink_angle", None)

    def written(name: str, value: float) -> str:
        if name.endswith(_ANGLES):
            return f"{round(value, 2):g}°"
        return f"{round(value / 25.4, 4):g}" if units == "in" else f"{round(value, 3):g}"

    return ", ".join(f"{name.replace('_', ' ')} {written(name, v)}" for name, v in shown.items())


def stock_in_words(part: Entry) -> str:
    """Return the stock's kind and sizes, and how much of it is cut away."""
    stock, units = part["stock"], part["units"]
    sizes = {
        name: stock[name] for name in ("diameter", "length", "width", "height") if name in stock
    }
    share = sum(feature["volume"] for feature in part["features"]) / stock["volume"]
    return (
        f"Stock: {stock['type']}, {sizes_in_words(sizes, units)} {units}; {share:.0%} is cut away"
    )


def rows_of(part: Entry, setup: Entry) -> Iterator[tuple[Entry, list[str]]]:
    """Yield each feature of a set-up, with its name, type, sizes, tools and volume in words."""
    features, units = {feature["name"]: feature for feature in part["features"]}, part["units"]
    for name in (*setup["features"], *setup["finishes"]):
        feature = features[name]
        kind = feature["type"] + f" ({feature['profile']})" * _has_profile(feature)
        volume = (
            f"{feature['volume'] / 25.4**3:.3f} in³"
            if units == "in"
            else f"{feature['volume']:.1f} mm³"
        )
        yield (
            feature,
            [
                name + f" ({feature['pattern']})" * bool(feature["pattern"]),
                kind,
                sizes_in_words(feature["parameters"], units),
                ", ".join(feature["tools"]),
                volume if name in setup["features"] else "its other side",
            ],
        )


def plan_as_html(part: Entry) -> Iterator[str]:
    """Yield a picture and a table for each set-up."""
    yield f"<p>{escape(stock_in_words(part))}.</p>"
    for setup in part["setups"]:
        yield f"<h4>{escape(setup['title'])}</h4>"
        if picture := setup.get("picture"):
            yield f'<img src="{escape(picture)}" alt="The faces that this set-up makes">'
        yield "<table><tr><th><th>Feature<th>Type<th>Sizes<th>Tools<th>Removes"
        for feature, cells in rows_of(part, setup):
            key = f'<td style="color: rgb{COLOURS.get(feature["type"], UNCUT)}">■'
            yield f"<tr>{key}{''.join(f'<td>{escape(cell)}' for cell in cells)}"
        yield "</table>"
    yield "<h4>Findings</h4>" if part["findings"] else "<p>There are no findings.</p>"


def _has_profile(feature: Entry) -> bool:
    is_round = feature["type"] in ("ThroughHole", "BlindHole", "Groove")
    return not is_round and feature["profile"] != "general"
