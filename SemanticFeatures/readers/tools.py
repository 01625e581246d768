"""The tools of single features, with what each feature declares about them."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import networkx as nx
import numpy as np

from ..geometry.extent import Nature
from ..geometry.kernel import FreeCAD, Matrix, Shape, Vector
from ..geometry.measures import Array, bounding_box, boxes_touch
from ..model.history import Stored, Tool
from .objects import DocumentObject, is_a, placement_of, stored
from .references import UnknownReference, line_of

__all__ = ["declared", "own_tools", "stored_tools"]

_ADDITIVE = ("Pad", "Revolution", "Additive", "FeatureAdditive")
_SUBTRACTIVE = ("Pocket", "Hole", "Groove", "Subtractive", "FeatureSubtractive")
_SIZED = ("Length", "TwoLengths", "Dimension")


def stored_tools(feature: DocumentObject, frame: Matrix) -> tuple[Tool, ...] | None:
    """Return the tools that a PartDesign feature stores, or None if it stores none to go by."""
    nature = _nature(feature)
    if nature is None or getattr(feature, "Operation", None) == "Common":
        return None
    solids = Stored(feature.AddSubShape, frame * placement_of(feature)).solids()
    # A modelled thread is stored as solids that overlap the bore.
    groups = _overlapping(solids) if getattr(feature, "ModelThread", 0) else ([s] for s in solids)
    tools = (declared(feature, Tool.of(feature.Name, nature, *group), frame) for group in groups)
    return tuple(tools) or None


def own_tools(obj: DocumentObject, nature: Nature, frame: Matrix) -> tuple[Tool, ...]:
    """Return the tools of a Part object that is added or cut as a whole."""
    solids = stored(obj, frame).solids()
    return tuple(declared(obj, Tool.of(obj.Name, nature, solid), frame) for solid in solids)


def declared(obj: DocumentObject, tool: Tool, frame: Matrix) -> Tool:
    """Return the tool with its axis, and with what its feature says of its length."""
    modes = [getattr(obj, name, None) for name in ("Type", "DepthType")]
    if getattr(obj, "SideType", None) == "Two sides":
        modes.append(obj.Type2)
    turned = tool.extents[0].revolution
    axis = _direction(obj, frame)
    return replace(
        tool,
        axis=turned.axis if turned and (axis is None or not turned.ends) else axis,
        through="ThroughAll" in modes and not tool.additive,
        sized=any(mode in _SIZED for mode in modes) and "ThroughAll" not in modes,
    )


def _nature(feature: DocumentObject) -> Nature | None:
    kind = feature.TypeId.removeprefix("PartDesign::")
    if not hasattr(feature, "AddSubShape") or not kind.startswith(_ADDITIVE + _SUBTRACTIVE):
        return None
    return Nature.ADDITIVE if kind.startswith(_ADDITIVE) else Nature.SUBTRACTIVE


def _direction(obj: DocumentObject, frame: Matrix) -> Array | None:
    """Return the direction that a feature is extruded in."""
    direction: Vector = None
    if is_a(obj, "Part::Extrusion"):
        direction = obj.Placement.Rotation.multVec(obj.Dir)
    elif is_a(obj, "PartDesign::Pad", "PartDesign::Pocket", "PartDesign::Hole"):
        custom = getattr(obj, "UseCustomVector", False)
        with contextlib.suppress(UnknownReference):
            direction = obj.Direction if custom else _profile_normal(obj)
    if direction is None or direction.Length == 0:
        return None
    return np.array((frame.multiply(direction) - frame.multiply(FreeCAD.Vector())).normalize())


def _profile_normal(feature: DocumentObject) -> Vector:
    if reference := getattr(feature, "ReferenceAxis", None):
        return line_of(reference).direction
    profile = feature.Profile
    if profile and is_a(profile[0], "Part::Part2DObject"):
        profile = (profile[0], [])
    return line_of(profile).direction


def _overlapping(solids: list[Shape]) -> Iterator[list[Shape]]:
    boxes = [bounding_box(solid) for solid in solids]
    touching = {
        n: np.flatnonzero(boxes_touch(boxes, [box])).tolist() for n, box in enumerate(boxes)
    }
    for group in nx.connected_components(nx.Graph(touching)):
        yield [solids[number] for number in sorted(group)]
