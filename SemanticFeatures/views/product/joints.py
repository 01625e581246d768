"""A connection as kinematics sees it: a frame on each part, and how they can move."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np

from ...geometry.frames import Frame
from ...geometry.kernel import FreeCAD
from ...geometry.measures import Array
from ...geometry.surfaces import Round
from ...model.semantic.evaluation import Evaluation
from .connections import forms_of
from .entries import Entry
from .fits import PITCHES, is_tight
from .forming import feature_of
from .sides import Side

__all__ = ["LEVER", "Joint", "Placement", "coordinates", "joint_of"]

Placement: TypeAlias = Any

LEVER = 100.0
"""Millimetres that a radian counts for, where slides and turns are compared."""

_X, _Y, _Z, _TURN = 0, 1, 2, 5


@dataclass(frozen=True, eq=False)
class Joint:
    """The two frames coincide, but for their ``loose`` coordinates.

    Attributes:
        loose: places among the three slides and the three turns, in the first frame.
        motions: what the connection leaves of them. A clamped one leaves none, and a thread a mix.
        meshing: the radius within which the two parts are meant to overlap.
    """

    connection: Entry
    components: tuple[str, str]
    frames: tuple[Frame, Frame]
    loose: tuple[int, ...]
    motions: Array
    meshing: float = 0.0

    @cached_property
    def ports(self) -> list[Placement]:
        """The frames, as placements within their parts."""
        return [FreeCAD.Placement(frame.matrix) for frame in self.frames]

    @property
    def offset(self) -> tuple[int, float] | None:
        """The coordinate that the user has set, and its value."""
        slides = [place for place in self.loose if place <= _Z]
        value = self.connection["offset"]
        return (slides[0], value) if slides and value is not None else None

    def state(self, poses: Mapping[str, Placement]) -> list[float]:
        """Return where the second frame lies in the first."""
        one, other = (
            poses[name] * port for name, port in zip(self.components, self.ports, strict=True)
        )
        return coordinates(one.inverse() * other)


def coordinates(placement: Placement) -> list[float]:
    """Return three slides and three turns, which are zero where nothing has moved that way."""
    *turns, rest = placement.Rotation.Q
    return [*placement.Base, *(math.copysign(2 * LEVER, rest) * turn for turn in turns)]


def joint_of(connection: Entry, parts: Mapping[str, Evaluation]) -> Joint | None:
    """Return the joint of a connection, if its features have their places. It may raise Unmet."""
    sides = [Side(connection, number, parts) for number in (0, 1)]
    first, second = map(_frame, sides)
    if first is None or second is None:
        return None
    kind, is_pin = connection.cls.name, connection.cls.name == "PinHole"
    loose = {
        "PinHole": (_TURN,) if connection["seated"] else (_Z, _TURN),
        "BoltedJoint": (_TURN,),
        "ScrewThread": (_Z, _TURN),
        "Key": (_Z,),
        "PlaneContact": (_X, _Y, _TURN),
    }.get(kind, (_X,))
    motions, meshing = np.eye(6)[list(loose)], 0.0
    if kind == "BoltedJoint" or (is_pin and is_tight(connection["fit"])):
        motions, meshing = motions[:0], (connection["diameter"] / 2 + 0.1) * is_pin
    elif kind == "ScrewThread":
        pitch = connection["pitch"] or PITCHES[connection["diameter"]]
        motions = motions[1:] + motions[:1] * pitch / (2 * math.pi)
        meshing = connection["diameter"] / 2
    frames = first.turned(connection["turn"]), second
    return Joint(
        connection, (sides[0].component, sides[1].component), frames, loose, motions, meshing
    )


def _frame(side: Side) -> Frame | None:
    """The third axis leaves the first part and enters the second. A rail runs along the first."""
    forms, surface = forms_of(side.connection), side.surface
    way = -1 if side.number else 1
    if not forms:
        origin = surface.frame.point([side.position["x"], side.position["y"], 0])
        return Frame.about(way * surface.frame.z, origin, surface.frame.axes[0])
    placed = side.parts[side.component].layout.placed(
        feature_of(side.connection, forms[side.number])
    )
    if placed is None:
        return None
    frame, renamed = placed.instances[0].frame, placed.instances[0].renamed
    if isinstance(surface, Round):
        outward = surface.off_axis(frame.origin)
        return Frame.about(surface.frame.z, frame.origin - outward, outward)
    runs_along_y = renamed.get("left") in ("front", "back")
    return Frame.about(way * frame.z, frame.origin, frame.axes[int(runs_along_y)])
