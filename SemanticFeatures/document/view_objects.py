"""The objects in a view's branch of the tree: its stock, its set-ups and its features."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from ..geometry.frames import Frame
from ..readers.objects import DocumentObject
from ..views.machining.shop import Shop
from ..views.naming import Record, is_angle
from ..views.stock import KINDS
from .features import property_name
from .objects import add_property, create, members, put

__all__ = [
    "add_view",
    "edited_values",
    "features_in",
    "read_record",
    "read_shop",
    "stock_in",
    "view_of",
    "write_branch",
    "write_record",
    "write_shop",
]

_OUTPUT = 8  # A change of a view never asks for a recompute of its part.
_PARAMETERS = "Parameters"
_OWN = ("Stock", "SetUp", "ViewFeature")
_SHOP = {
    "units": ("Enumeration", "The units that findings and tools are written in"),
    "end_mills": ("FloatList", "The diameters of the end mills, in those units"),
    "drills": ("FloatList", "The diameters of the drills, in those units"),
    "narrowest_groove": ("Length", "The width of the thinnest grooving tool"),
    "thinnest_wall": ("Length", "The thinnest wall that can be left standing"),
    "thinnest_floor": ("Length", "The thinnest floor that can be left"),
    "mill_reach": ("Float", "How many times its diameter an end mill can cut deep"),
    "drill_reach": ("Float", "How many times its diameter a drill can go deep"),
    "steepest_entry": ("Angle", "How far the surface at an end of a hole may slant"),
    "angled_setups": ("Bool", "Whether a part may be clamped askew"),
}


def add_view(owner: DocumentObject, name: str, shop: Shop | None) -> DocumentObject:
    """Add an empty view. One without a shop has no stock either."""
    document = owner.Document
    view = create(document, "View", f"{name.capitalize()}View")
    view.Label, view.View = f"{name.capitalize()} view", name
    tip = "The classes to recognise, the preferred one first. Empty for the usual ones"
    add_property(view, "Strategy", "StringList", tip, _OUTPUT)
    add_property(view, "Findings", "StringList", "What is wrong with it", 1 | _OUTPUT)
    if shop is not None:
        for key, (kind, tip) in _SHOP.items():
            add_property(view, property_name(key), kind, tip, _OUTPUT, group="Shop")
        view.Units = ["mm", "in"]
        write_shop(view, shop)
        stock = create(document, "Stock", "Stock")
        stock.Kind = list(KINDS)
        view.Group = [stock]
    return view


def view_of(obj: DocumentObject) -> DocumentObject | None:
    """Return the view that an object is, or is in."""
    if getattr(obj, "SemanticType", "") == "View":
        return obj
    groups = (p for p in obj.InList if getattr(p, "SemanticType", "") in ("View", "SetUp"))
    return next((view_of(group) for group in groups if obj in group.Group), None)


def stock_in(view: DocumentObject) -> DocumentObject | None:
    """Return a view's stock."""
    return next(iter(members(view, "Stock")), None)


def features_in(view: DocumentObject) -> dict[str, DocumentObject]:
    """Return a view's features by name, in the order of the tree."""
    groups = (view, *members(view, "SetUp"))
    objects: dict[str, DocumentObject] = {}
    for obj in (obj for group in groups for obj in members(group, "ViewFeature")):
        objects.setdefault(obj.Key if obj.Key not in objects else obj.Name, obj)
    return objects


def read_shop(view: DocumentObject) -> Shop:
    """Return a view's shop.

    Raises:
        ShopError: its properties make no sense.
    """
    table = {key: getattr(view, property_name(key)) for key in _SHOP}
    lengths = {
        key: f"{table[key].Value!r} mm" for key, spec in _SHOP.items() if spec[0] == "Length"
    }
    return Shop.of(table | lengths | {"steepest_entry": view.SteepestEntry.Value})


def write_shop(view: DocumentObject, shop: Shop) -> None:
    """Give a view a shop."""
    for key, value in shop.as_table().items():
        put(view, property_name(key), getattr(shop, key) if _SHOP[key][0] == "Length" else value)


def read_record(name: str, obj: DocumentObject) -> Record:
    """Return a feature as it was written."""
    parameters = {own: float(value) for own, value in obj.Shown.items()}
    origin, *axes = np.reshape(obj.Frame, (4, 3)) if len(obj.Frame) == 12 else np.eye(4, 3, -1)
    frame = Frame(origin, np.array(axes))
    return Record(name, obj.Type, obj.Profile, obj.Class, parameters, frame, (*obj.DesignFeatures,))


def edited_values(obj: DocumentObject) -> dict[str, float]:
    """Return the parameters whose properties were changed since they were written."""
    values = (
        (own, getattr(obj, property_name(own), None), float(was)) for own, was in obj.Shown.items()
    )
    return {own: now.Value for own, now, was in values if now and abs(now.Value - was) > 1e-9}


def write_record(obj: DocumentObject, record: Record, editable: Iterable[str]) -> None:
    """Write a feature, and leave alone what its user has said about it."""
    wanted = {property_name(name): name for name in record.parameters}
    for name in (property_name(own) for own in obj.Shown if own not in record.parameters):
        obj.setExpression(name, None)
        obj.removeProperty(name)
    for name, own in wanted.items():
        if not hasattr(obj, name):
            kind = "Angle" if is_angle(own) else "Distance"
            add_property(obj, name, kind, "", _OUTPUT, _PARAMETERS)
        put(obj, name, record.parameters[own])
        obj.setEditorMode(name, int(own not in editable))
    plain = {
        "Key": record.name,
        "Type": record.type,
        "Profile": record.profile,
        "Class": record.cls,
    }
    for name, value in plain.items():
        put(obj, name, value)
    put(obj, "DesignFeatures", list(record.makers))
    put(obj, "Shown", {own: repr(value) for own, value in record.parameters.items()})
    frame = [*record.frame.origin.tolist(), *record.frame.axes.ravel().tolist()]
    if len(obj.Frame) != len(frame) or not np.allclose(obj.Frame, frame, rtol=0, atol=1e-9):
        obj.Frame = frame


def write_branch(
    view: DocumentObject, setups: Mapping[str, Sequence[DocumentObject]], loose: Sequence[Any]
) -> None:
    """Put features into a group for each set-up, and the ``loose`` ones right into the view."""
    document, groups = view.Document, members(view, "SetUp")
    for group in groups[len(setups) :]:
        group.Group = []
        document.removeObject(group.Name)
    groups = groups[: len(setups)]
    groups += [create(document, "SetUp", "SetUp") for _ in range(len(setups) - len(groups))]
    foreign = [obj for obj in view.Group if getattr(obj, "SemanticType", "") not in _OWN]
    contents = {
        view: [*members(view, "Stock"), *groups, *loose, *foreign],
        **{group: list(own) for group, own in zip(groups, setups.values(), strict=True)},
    }
    for group, own in contents.items():  # An object can be in one group only.
        put(group, "Group", [obj for obj in group.Group if obj in own])
    for group, own in contents.items():
        put(group, "Group", own)
    for group, title in zip(groups, setups, strict=True):
        if put(group, "Title", title):
            group.Label = title
