"""Round holes that are drawn in a pad's own sketch, and so have no feature of their own."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..geometry import tolerances
from ..geometry.extent import Nature
from ..geometry.kernel import Part, Shape
from ..geometry.measures import Array, circle_of, is_planar
from ..model.history import Role, Step, Tool

__all__ = ["sketched_holes"]

_LARGEST = 0.25
"""Share of an outline above which a circle makes a tube, which may well get a bottom later."""


def sketched_holes(pad: Step) -> list[Step]:
    """Return the step that holds a pad's holes against later features, if it has any."""
    tools = tuple(
        replace(Tool.of(pad.name, Nature.SUBTRACTIVE, bore), axis=tool.axis)
        for tool in pad.tools or ()
        if tool.additive and tool.axis is not None
        for bore in _bores(tool.extents[0].solid, tool.axis)
    )
    return [replace(pad, role=Role.CARRIED, tools=tools, before=pad.after)] if tools else []


def _bores(prism: Shape, axis: Array) -> Iterator[Shape]:
    ends = [face for face in prism.Faces if is_planar(face) and len(face.Wires) > 1]
    tilts = (np.linalg.norm(np.cross(end.Surface.Axis, axis)) for end in ends)
    if len(ends) != 2 or max(tilts) > tolerances.DIRECTION:
        return
    start, normal = ends[0], ends[0].Surface.Axis
    height = normal * (ends[1].CenterOfMass - start.CenterOfMass).dot(normal)
    outline = Part.Face(start.OuterWire).Area
    for wire in start.Wires:
        if circle_of(wire) and (disc := Part.Face(wire.copy())).Area < _LARGEST * outline:
            yield disc.extrude(height)
