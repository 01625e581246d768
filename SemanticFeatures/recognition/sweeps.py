"""An empty volume that an outline makes, drawn along an axis or turned about it."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..geometry.frames import Frame, vector
from ..geometry.kernel import Part, Shape, detached
from ..geometry.measures import Array
from .outlines import Outline, Stroke, enclosed_area, shrunk
from .survey import Face, Faces, Survey

__all__ = ["Run", "Sweep", "arc_through", "flat", "free_run", "ring"]

_NO_FACES: Faces = frozenset()


@dataclass(frozen=True, eq=False)
class Sweep:
    """An outline in a frame's x and y that runs over a span of its z.

    Without a span, the outline is in radius and z, and is turned.

    Attributes:
        floors: the faces at the low and the high end. An end without any is open.
        blends: faces that round a floor into the walls. They cut into the sweep.
    """

    frame: Frame
    outline: Outline
    span: tuple[float, ...] = ()
    floors: tuple[Faces, Faces] = (_NO_FACES, _NO_FACES)
    blends: Faces = _NO_FACES

    @property
    def is_turned(self) -> bool:
        """Whether it is turned."""
        return not self.span

    @cached_property
    def walls(self) -> Faces:
        """The faces along the outline."""
        return _NO_FACES.union(*(stroke.faces for stroke in self.outline))

    @cached_property
    def faces(self) -> Faces:
        """All faces of the part that it makes."""
        return self.walls.union(*self.floors, self.blends)

    @cached_property
    def openings(self) -> list[int]:
        """For each stretch of the outline that is open, the number of its strokes."""
        pattern = "".join(" " if stroke.faces else "o" for stroke in self.outline)
        start = max(pattern.find(" "), 0)
        return [len(stretch) for stretch in (pattern[start:] + pattern[:start]).split()]

    @cached_property
    def points(self) -> Array:
        """Points along its outline: at both ends, or on four sides."""
        spots = np.array([s.at(n / 8) for s in self.outline for n in range(8 if s.sweep else 1)])
        if self.is_turned:
            turns = ((1, 0), (0, 1), (-1, 0), (0, -1))
            rows = [(spots.real * x, spots.real * y, spots.imag) for x, y in turns]
        else:
            rows = [(spots.real, spots.imag, np.full(len(spots), z)) for z in self.span]
        return self.frame.point(np.concatenate([np.column_stack(row) for row in rows]))

    @property
    def area(self) -> float:
        """The area within the outline."""
        return enclosed_area(self.outline)

    def blunted(self) -> Sweep:
        """Return it with a flat end round a drill point, on which the kernel is apt to fail."""
        strokes: list[Stroke] = []
        for stroke in self.outline:
            tip, rim = sorted((stroke.start, stroke.end), key=lambda point: point.real)
            corner = complex(rim.real, tip.imag)
            is_point = self.is_turned and tip.real == 0 < rim.real and corner != rim
            both = [Stroke(stroke.start, corner), Stroke(corner, stroke.end)]
            strokes += both if is_point and not stroke.sweep else [stroke]
        return replace(self, outline=tuple(strokes))

    def solid(self) -> Shape:
        """Return the volume."""
        edges = [edge for stroke in self.outline for edge in self._edges(stroke)]
        face = Part.Face(Part.Wire(edges))
        if self.is_turned:
            solid = face.revolve(vector([0, 0, 0]), vector([0, 0, 1]), 360)
        else:
            solid = face.extrude(vector([0, 0, self.span[1] - self.span[0]]))
        return detached(solid, self.frame.matrix)

    def _edges(self, stroke: Stroke) -> list[Shape]:
        def lifted(point: complex) -> Shape:
            x, y = point.real, point.imag
            return vector([x, 0, y] if self.is_turned else [x, y, self.span[0]])

        start, end = lifted(stroke.start), lifted(stroke.end)
        if not stroke.sweep:
            return [Part.LineSegment(start, end).toShape()]
        quarter, half, rest = (lifted(stroke.at(share)) for share in (0.25, 0.5, 0.75))
        arcs = (
            [(start, quarter, half), (half, rest, end)]
            if stroke.is_circle
            else [(start, half, end)]
        )
        return [Part.Arc(*arc).toShape() for arc in arcs]


@dataclass(frozen=True)
class Run:
    """How far an outline can be drawn along its axis before it meets the part.

    Attributes:
        intruders: the faces within the span that was asked about. With any, it is not empty.
        stoppers: the faces that end the run, below and above.
    """

    intruders: Faces
    low: float
    high: float
    stoppers: tuple[Faces, Faces]


def free_run(
    survey: Survey,
    frame: Frame,
    outlines: Iterable[Outline],
    span: tuple[float, ...],
    ignored: Faces = _NO_FACES,
) -> Run:
    """Return the run around a span, of the region within some outlines."""
    gap = survey.gap
    loops = [shrunk(outline, gap, survey.slack) for outline in outlines]
    low, high, numbers = survey.facets.within(frame, loops)
    counts = ~np.isin(numbers, [face.number for face in ignored]) if ignored else numbers >= 0
    below, above = counts & (high <= span[0] + 2 * gap), counts & (low >= span[1] - 2 * gap)
    bottom, top = high[below].max(initial=-math.inf), low[above].min(initial=math.inf)

    def faces(chosen: NDArray[np.bool_]) -> Faces:
        return frozenset(survey.faces[number] for number in set(numbers[chosen].tolist()))

    stoppers = faces(below & (high >= bottom - gap)), faces(above & (low <= top + gap))
    return Run(faces(counts & ~below & ~above), float(bottom), float(top), stoppers)


def ring(radius: float, *, outer: bool = True) -> Outline:
    """Return the circle about the origin that is a region's outer or inner bound."""
    return (Stroke(radius, radius, sweep=math.tau if outer else -math.tau),)


def flat(frame: Frame, points: Array) -> Array:
    """Return points as complex numbers in a frame's x and y."""
    local = frame.local(points)
    return local[..., 0] + 1j * local[..., 1]


def arc_through(spots: Array, face: Face, centre: complex, radius: float, sense: float) -> Stroke:
    """Return the arc that a face covers. ``spots`` has its facets' corners in a plane."""
    turns = np.angle((spots - centre) / (spots[:, :1] - centre))
    starts = (np.angle(spots[:, 0] - centre) + turns.min(axis=1)) % math.tau
    order = starts.argsort()
    starts, ends = starts[order], (starts + np.ptp(turns, axis=1))[order]
    reached = np.maximum.accumulate(np.maximum(ends, ends.max() - math.tau))
    gaps = np.append(starts[1:], starts[0] + math.tau) - reached
    widest = int(gaps.argmax())
    sweep = math.tau - max(float(gaps[widest]), 0.0)
    first = float(starts[(widest + 1) % len(starts)])
    start, end = (centre + cmath.rect(radius, angle) for angle in (first, first + sweep))
    arc = Stroke(start, end, frozenset([face]), centre, sweep)
    return arc if sense > 0 else arc.reversed()
