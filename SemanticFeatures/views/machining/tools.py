"""The tools that make a feature."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from ...recognition.carriers import Sort
from .measures import Gauge
from .shop import Shop

__all__ = ["DRILL", "END_MILL", "Tool", "tools_for"]

DRILL, END_MILL = "drill", "end mill"


@dataclass(frozen=True)
class Tool:
    """A kind of tool and its size, which is its diameter unless its kind has none.

    It is ``special`` if the shop does not have it.
    """

    kind: str
    size: float = 0.0
    special: bool = False

    def described(self, shop: Shop) -> str:
        """Return it in words."""
        size = f"{shop.length(self.size)} " if self.size else ""
        return f"{size}{self.kind}{' (special)' * self.special}"


def tools_for(gauge: Gauge) -> list[Tool]:
    """Return the tools for a feature, the main one first."""
    found, shop, sizes = gauge.found, gauge.shop, gauge.found.parameters
    if found.is_hole:
        return list(dict.fromkeys(_drilling(gauge)))
    if found.type == "Groove":
        return [Tool("grooving tool", sizes["width"], sizes["width"] < shop.narrowest_groove)]
    if gauge.is_on_lathe:
        return [Tool("turning tool")]
    if found.type == "Chamfer":
        return [Tool("chamfer mill")]
    if found.type == "Fillet":
        return [Tool("radius cutter", sizes["radius"])]
    if gauge.sight.hidden:
        return [Tool("form cutter", special=True)]
    floors = [face.carrier for face in found.faces - gauge.walls if not face.carrier.is_flat]
    radii = [c.radius for c in floors if c.hollow and c.sort is not Sort.CONE and c.radius]
    if found.type == "Freeform" or (radii and not found.floors):
        return [
            _mill(
                "ball mill", min(gauge.room, 2 * min(radii, default=shop.largest_cutter / 4)), shop
            )
        ]
    if found.profile == "triangular" and found.type == "ThroughSlot":
        return [Tool("V cutter")]
    return [_mill("bull-nose mill" if radii else END_MILL, gauge.room, shop)]


def _drilling(gauge: Gauge) -> Iterator[Tool]:
    shop, sizes = gauge.shop, gauge.found.parameters
    diameter = sizes["diameter"]
    if not gauge.bore:
        yield Tool("countersink", diameter)
    elif diameter > shop.drills[-1] and not shop.has_drill(diameter):
        yield _mill(END_MILL, diameter, shop)
    else:
        has = shop.has_drill(diameter)
        yield Tool(DRILL, shop.nearest_drill(diameter) if has else diameter, not has)
        yield from [_mill(END_MILL, diameter, shop)] if sizes.get("point_angle") == 180 else ()
    if sizes.get("counterbore_diameter"):
        yield _mill(END_MILL, sizes["counterbore_diameter"], shop)
    if sizes.get("countersink_diameter") and gauge.bore:
        yield Tool("countersink", sizes["countersink_diameter"])


def _mill(kind: str, room: float, shop: Shop) -> Tool:
    cutter = shop.cutter_within(room)
    return Tool(kind, cutter or round(room, 6), cutter is None)
