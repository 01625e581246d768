"""The form features that each kind of connection has on its two parts."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from .entries import Entry
from .fits import bolt_hole, limits

__all__ = ["Form", "Size", "forms_of"]

_RELIEF = 1.0
"""Millimetres by which a blind hole is deeper than what goes into it."""
_IN_SHAFT = 0.6
"""The share of a key's height that lies in the shaft."""


class Size(NamedTuple):
    """A feature's value, and the parameter of the connection that gives way if it is edited."""

    value: float
    source: str


class Form(NamedTuple):
    """A feature on the first ``side`` (0) or on the second (1)."""

    side: int
    role: str
    cls: str
    sizes: Mapping[str, Size]


def forms_of(connection: Entry) -> list[Form]:
    """Return the features of a connection, the first part's first."""
    return _FORMS[connection.cls.name](connection)


def _own(c: Entry, name: str, more: float = 0.0) -> Size:
    return Size(c[name] + more, name)


def _hole(c: Entry, diameter: float, usual_depth: float) -> Form:
    sizes = {"diameter": Size(diameter, "diameter")}
    if c["mate_to"]:
        return Form(1, "hole", "ThroughHole", sizes)
    return Form(1, "hole", "BlindHole", sizes | {"depth": Size(c["depth"] or usual_depth, "depth")})


def _pin_hole(c: Entry) -> list[Form]:
    """With a fit, both are modelled with the most material that it allows."""
    pin = limits(c["fit"], c["diameter"])[1][1] if c["fit"] else c["diameter"] - c["clearance"]
    sizes = {"diameter": Size(pin, "diameter"), "height": _own(c, "length")}
    return [Form(0, "pin", "Boss", sizes), _hole(c, c["diameter"], c["length"] + _RELIEF)]


def _bolted_joint(c: Entry) -> list[Form]:
    clear, tapped = (bolt_hole(c["diameter"], fit) for fit in ("normal", "tap"))
    return [
        Form(0, "passage", "ThroughHole", {"diameter": Size(clear, "diameter")}),
        _hole(c, clear if c["nut"] else tapped, 2 * c["diameter"]),
    ]


def _screw_thread(c: Entry) -> list[Form]:
    tapped = c["diameter"] - c["pitch"] if c["pitch"] else bolt_hole(c["diameter"], "tap")
    sizes = {"diameter": _own(c, "diameter"), "height": _own(c, "length")}
    return [Form(0, "rod", "Boss", sizes), _hole(c, tapped, c["length"] + _RELIEF)]


def _rail(c: Entry, classes: tuple[str, str], shared: Mapping[str, Size]) -> list[Form]:
    beside = c["clearance"] / math.sin(math.radians(c["angle"] or 90))
    rail = {"width": _own(c, "width"), "height": _own(c, "height")}
    slot = {"width": _own(c, "width", 2 * beside), "depth": _own(c, "height", c["clearance"])}
    return [
        Form(0, "rail", classes[0], {**rail, **shared}),
        Form(1, "slot", classes[1], {**slot, **shared}),
    ]


def _key(c: Entry) -> list[Form]:
    """A pocket on a round face has its width along the axis."""
    seat = {"length": _own(c, "width"), "width": _own(c, "length")}
    way = Size((1 - _IN_SHAFT) * c["height"] + c["clearance"], "height")
    return [
        Form(0, "seat", "Pocket", seat | {"depth": Size(_IN_SHAFT * c["height"], "height")}),
        Form(1, "way", "ThroughSlot", {"width": _own(c, "width"), "depth": way}),
    ]


_FORMS: dict[str, Callable[[Entry], list[Form]]] = {
    "PinHole": _pin_hole,
    "BoltedJoint": _bolted_joint,
    "ScrewThread": _screw_thread,
    "Dovetail": lambda c: _rail(c, ("DovetailRib", "DovetailSlot"), {"angle": _own(c, "angle")}),
    "RibSlot": lambda c: _rail(c, ("Rib", "ThroughSlot"), {}),
    "Key": _key,
    "PlaneContact": lambda _: [],
}
