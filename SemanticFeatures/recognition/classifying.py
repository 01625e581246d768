"""From a sweep to a feature: of the first class that fits, or else typed by where it is open."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..geometry import tolerances
from ..geometry.frames import Frame, unit
from ..geometry.measures import Array
from .carriers import is_along
from .envelope import Envelope
from .found import Found
from .strategy import Strategy
from .survey import Faces, Survey
from .sweeps import Sweep
from .templates import Match, matches

__all__ = ["Setting", "blend_radius", "type_by_openings"]

# By the number of floors, and then by the sides that the outline is open on.
_TYPES = (
    {
        0: "Passage",
        1: "ThroughSlot",
        2: "ThroughStep",
        3: "Contour",
        4: "Contour",
        -1: "ThroughSlot",
    },
    {
        0: "Pocket",
        1: "BlindSlot",
        2: "BlindStep",
        3: "ThroughStep",
        4: "Contour",
        -1: "ThroughSlot",
    },
    {0: "Pocket", 1: "Pocket", 2: "BlindSlot", 3: "ThroughSlot", 4: "ThroughSlot", -1: "Passage"},
)


@dataclass(frozen=True, eq=False)
class Setting:
    """What all of one recognition works with.

    Attributes:
        edge_blends: the faces that are fillets or chamfers, unless an outline has a use for them.
        stock_corners: those of the box around the stock.
        up: where the designer's top is, if that is known.
    """

    survey: Survey
    envelope: Envelope
    strategy: Strategy
    edge_blends: Faces
    stock_corners: Array
    up: Array | None = None

    @cached_property
    def outermost(self) -> Faces:
        """The faces that lie in the sides of the envelope."""
        return self.envelope.faces_on(self.survey)

    def awkwardness(self, approach: Array) -> tuple[bool, bool, float]:
        """Rank a direction to come from. The part's shape decides, and not how it lies."""
        return (
            self.envelope.axis_along(approach) is None,
            self.up is not None and not is_along(self.up, approach),
            self.rounded(self.envelope.thickness(approach)),
        )

    def rounded(self, length: float) -> float:
        """Return a length in a form that ties with one that is as good as equal."""
        return round(length / self.survey.size / tolerances.FIT / 8 + 0.37)

    def instance(self, *sweeps: Sweep) -> Found | None:
        """Return the instance of the first class that one of some sweeps is."""
        for cls in self.strategy.classes:
            ways = [(m, sweep) for sweep in sweeps for m in matches(cls, sweep, self.survey.gap)]
            if ways:
                return _instance(*min(ways, key=lambda way: self._preference(*way)))
        return None

    def seen_as(self, found: Found, cls: str, frame: Frame) -> Found:
        """Return a feature as an instance of a class that lies as a frame does, if it is one."""
        known, sweep = self.strategy.library.get(cls), found.sweep
        ways = matches(known, sweep, self.survey.gap) if known and sweep and found.match else ()
        likeness = {m: (m.frame.axes * frame.axes).sum(axis=1) for m in ways}
        upright = [match for match, alike in likeness.items() if alike[2] > 0.99]
        if sweep is None or not upright:
            return found
        match = max(upright, key=lambda match: np.round(likeness[match], 6).tolist())
        return replace(_instance(match, sweep), faces=found.faces)

    def general(self, sweep: Sweep) -> Found:
        """Return a prism as a feature of no class."""
        kind, (low, high) = (
            type_by_openings(sum(map(bool, sweep.floors)), sweep.openings),
            sweep.floors,
        )
        approach = sweep.frame.z * (-1 if high and not low else 1)
        if bool(low) == bool(high) and sweep.openings:
            sideways = (s.heading(s.start) * -1j for s in sweep.outline if not s.faces)
            ways = [np.array([way.real, way.imag, 0]) @ sweep.frame.axes for way in sideways]
            approach = min([*ways, *([] if low else [approach])], key=self.awkwardness)
        frame, sizes = self.sizes_in(sweep.points, approach, sweep.faces)
        floors = frozenset(
            f
            for f in sweep.faces
            if f.carrier.is_flat and f.carrier.axis @ approach > 1 - tolerances.ASKEW
        )
        sizes |= blend_radius(sweep.blends)
        return Found(kind, "general", sweep.faces, frame, sizes, floors, sweep=sweep)

    def sizes_in(
        self, points: Array, approach: Array, faces: Faces
    ) -> tuple[Frame, dict[str, float]]:
        """Return the frame and the sizes of the least box around points, square to a wall."""
        walls = [face.carrier.axis for face in faces if face.carrier.is_flat]
        ways = [way for way in walls if not is_along(way, approach)]
        ways = ways or [way for way in self.envelope.frame.axes if abs(way @ approach) < 0.9]
        sideways = {(*np.round(unit(way - (way @ approach) * approach), 9),) for way in ways}

        def sizes(frame: Frame) -> Array:
            return np.ptp(frame.local(points), axis=0)

        frames = (Frame.about(approach, x=np.array(x)) for x in sorted(sideways))
        frame = min(frames, key=lambda frame: float(f"{math.prod(sizes(frame)[:2]):.6g}"))
        frame = frame if sizes(frame)[0] >= sizes(frame)[1] else frame.turned(90)
        local = frame.local(points)
        x, y, _ = (local.min(axis=0) + local.max(axis=0)) / 2
        named = dict(zip(("length", "width", "depth"), sizes(frame).tolist(), strict=True))
        return frame.shifted(x, y, float(local[:, 2].max())), named

    def _preference(self, match: Match, sweep: Sweep) -> tuple[object, ...]:
        length, _, depth = np.ptp(match.frame.local(sweep.points), axis=0).tolist()
        as_it_lies = np.round(self.envelope.frame.axes @ match.frame.axes.T, 6).diagonal()
        return (
            *self.awkwardness(match.frame.z),
            self.rounded(depth),
            -self.rounded(length),
            -self.rounded(match.values.get("offset", 0) + match.values.get("taper", 0)),
            (-as_it_lies[::-1]).tolist(),
            (-np.round(match.frame.z, 6)).tolist(),
        )


def type_by_openings(floors: int, openings: list[int]) -> str:
    """Return the machining type of a prism. ``openings`` is as in `Sweep`."""
    return _TYPES[floors][-1 if len(openings) > 1 else min(sum(openings), 4)]


def blend_radius(blends: Faces) -> dict[str, float]:
    """Return the parameter that some floor blends amount to."""
    radii = [face.carrier.radius for face in blends if face.carrier.radius]
    return {"floor_radius": min(radii)} if radii else {}


def _instance(match: Match, sweep: Sweep) -> Found:
    kind, profile = match.cls.machined or _kind_of(match, sweep)
    values = {name: value for name, value in match.values.items() if name != "outward"}
    values |= blend_radius(sweep.blends)
    floors = match.faces.get("bottom", frozenset())
    return Found(kind, profile, sweep.faces, match.frame, values, floors, match, sweep)


def _kind_of(match: Match, sweep: Sweep) -> tuple[str, str]:
    """The type and the profile of a class that does not state them."""
    if match.cls.additive:
        return match.cls.name, "general"
    if not sweep.is_turned:
        return type_by_openings(sum(map(bool, sweep.floors)), sweep.openings), "general"
    if all(stroke.start.real for stroke in sweep.outline):
        return "Groove", "circular"
    return "ThroughHole" if sweep.openings == [3] else "BlindHole", "circular"
