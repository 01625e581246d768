"""From the remains of walls, seen along their axis, to the closed outline that they are part of.

Points are complex numbers. Each stroke has the empty side on its left.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..geometry import tolerances
from ..geometry.measures import Array
from .survey import Faces

__all__ = ["Outline", "Stroke", "closed", "enclosed_area", "merged", "shrunk"]


@dataclass(frozen=True)
class Stroke:
    """A line, or an arc that turns anticlockwise about a centre by ``sweep``.

    One without ``faces`` is an opening.
    """

    start: complex
    end: complex
    faces: Faces = frozenset()
    centre: complex = 0j
    sweep: float = 0.0

    @classmethod
    def bulging(cls, start: complex, end: complex, bulge: float) -> Stroke:
        """Return the stroke whose `bulge` is given."""
        if not bulge:
            return cls(start, end)
        centre = (start + end) / 2 + (end - start) * 1j * (1 - bulge**2) / (4 * bulge)
        return cls(start, end, centre=centre, sweep=4 * math.atan(bulge))

    @property
    def radius(self) -> float:
        """That of an arc."""
        return abs(self.start - self.centre)

    @property
    def length(self) -> float:
        """The length along it."""
        return self.radius * abs(self.sweep) if self.sweep else abs(self.end - self.start)

    @property
    def bulge(self) -> float:
        """The tangent of a quarter of its sweep."""
        return math.tan(self.sweep / 4)

    @property
    def is_circle(self) -> bool:
        """Whether it goes all the way round."""
        return abs(self.sweep) > math.tau - tolerances.ASKEW

    def heading(self, point: complex) -> complex:
        """Return its unit direction at a point."""
        way = (point - self.centre) * 1j * self.sweep if self.sweep else self.end - self.start
        return way / abs(way)

    def at(self, share: float) -> complex:
        """Return the point that lies a share of the way along it."""
        if self.sweep:
            return self.centre + (self.start - self.centre) * cmath.exp(1j * self.sweep * share)
        return self.start + share * (self.end - self.start)

    def travel(self, start: complex, end: complex, gap: float) -> float:
        """Return the way from one point of its line or circle to another. Backwards is negative."""
        if not self.sweep:
            return ((end - start) / self.heading(start)).real
        turn = cmath.phase((end - self.centre) / (start - self.centre)) * math.copysign(
            1, self.sweep
        )
        return (turn * self.radius + gap) % (math.tau * self.radius) - gap

    def between(self, start: complex, end: complex, length: float) -> Stroke:
        """Return another stretch of its line or circle."""
        sweep = math.copysign(length / self.radius, self.sweep) if self.sweep else 0.0
        return replace(self, start=start, end=end, sweep=sweep)

    def reversed(self) -> Stroke:
        """Return it the other way round."""
        return replace(self, start=self.end, end=self.start, sweep=-self.sweep)

    def mirrored(self) -> Stroke:
        """Return its image across the real axis, with the empty side still on its left."""
        end, start, centre = (point.conjugate() for point in (self.start, self.end, self.centre))
        return Stroke(start, end, self.faces, centre, self.sweep)

    def continues(self, other: Stroke, gap: float) -> bool:
        """Whether both lie on one line or circle, and run the same way."""
        if self.sweep * other.sweep > 0:
            return abs(self.centre - other.centre) + abs(self.radius - other.radius) <= 2 * gap
        if self.sweep or other.sweep:
            return False
        start, end = ((p - self.start) / self.heading(p) for p in (other.start, other.end))
        return max(abs(start.imag), abs(end.imag)) <= gap and end.real > start.real


Outline = tuple[Stroke, ...]


class _Turn(NamedTuple):
    """Where one stroke turns into another, and how far each must be drawn out for that."""

    into: Stroke
    point: complex
    ahead: float
    behind: float


def merged(strokes: Sequence[Stroke], gap: float) -> list[Stroke]:
    """Return strokes with those as one that overlap or touch on a line or a circle."""
    done: list[Stroke] = []
    for stroke in strokes:
        for other in [other for other in done if other.continues(stroke, gap)]:
            if both := _joined(other, stroke, gap) or _joined(stroke, other, gap):
                done.remove(other)
                stroke = both
        done.append(stroke)
    return done


def closed(walls: Sequence[Stroke], low: complex, high: complex, gap: float) -> Outline | None:
    """Return the one loop through all walls, or None if there is none.

    Each wall is drawn out until it meets the next. Where it meets the box between two corners
    first, the loop opens, and follows the box.
    """
    if any(wall.is_circle for wall in walls):
        return tuple(walls) if len(walls) == 1 and walls[0].sweep > 0 else None
    if min((high - low).real, (high - low).imag, *(wall.length for wall in walls)) <= gap:
        return None
    corners = [low, complex(high.real, low.imag), high, complex(low.real, high.imag)]
    box = [Stroke(a, b) for a, b in zip(corners, [*corners[1:], low], strict=True)]
    path: list[_Turn] = []
    stroke, position, left = walls[0], walls[0].end, list(walls[1:])
    for _ in range(5 * len(walls) + 1):
        ahead = left if left and not stroke.faces else [*left, walls[0]]
        to_walls = _turns(stroke, position, ahead, (low, high), gap)
        to_box = _turns(stroke, position, box, (low, high), gap)
        limit = min((turn.ahead for turn in to_box), default=math.inf) + 2 * gap
        if not (turns := [turn for turn in to_walls if turn.ahead <= limit] or to_box):
            return None
        path.append(turn := min(turns, key=lambda turn: abs(turn.ahead) + abs(turn.behind)))
        stroke = turn.into
        if stroke is walls[0]:
            return None if left else _loop(path, gap)
        left = [other for other in left if other is not stroke]
        position = stroke.end if stroke.faces else turn.point
    return None


def enclosed_area(outline: Outline) -> float:
    """Return the area within an outline, which is negative if it runs clockwise."""
    first = outline[0].start
    chords = sum(((s.start - first).conjugate() * (s.end - first)).imag for s in outline)
    return (chords + sum(s.radius**2 * (s.sweep - math.sin(s.sweep)) for s in outline)) / 2


def shrunk(outline: Outline, gap: float, slack: float) -> Array:
    """Return a polygon just within an outline, and clear of the facets of its arcs."""
    points, margins = [], []
    for stroke in outline:
        margin, count = 2 * gap, 1
        if stroke.sweep:
            sag = min(slack, stroke.radius * (1 - math.cos(tolerances.FACET_ANGLE / 2)))
            margin += (1.5 if stroke.sweep > 0 else 1.0) * sag
            count = math.ceil(abs(stroke.sweep) / (2 * math.acos(1 - sag / stroke.radius)))
        points += [stroke.at(number / count) for number in range(count)]
        margins += [margin] * count
    corners, out = np.array(points), np.array(margins)
    ahead = np.roll(corners, -1) - corners
    ahead /= np.maximum(np.abs(ahead), 1e-300)
    behind, out = np.roll(ahead, 1), np.maximum(out, np.roll(out, 1))
    moved = corners + out * 1j * (ahead + behind) / np.maximum(1 + (ahead / behind).real, 0.02)
    return np.column_stack([moved.real, moved.imag])


def _joined(first: Stroke, second: Stroke, gap: float) -> Stroke | None:
    offset = first.travel(first.start, second.start, gap)
    if not -gap <= offset <= first.length + gap:
        return None
    length = max(first.length, offset + second.length)
    end = first.end if length == first.length else second.end
    if first.sweep and length >= math.tau * first.radius - gap:
        end, length = first.start, math.tau * first.radius
    return replace(first.between(first.start, end, length), faces=first.faces | second.faces)


def _turns(
    stroke: Stroke,
    position: complex,
    others: Sequence[Stroke],
    box: tuple[complex, complex],
    gap: float,
) -> list[_Turn]:
    def is_within(point: complex) -> bool:
        under, over = box[0] - point, point - box[1]
        return max(over.real, over.imag, under.real, under.imag) <= 2 * gap

    def stays_within(turn: _Turn) -> bool:
        arc = turn.into
        shares = (-turn.behind / arc.length * n / 4 for n in (1, 2, 3) if arc.sweep)
        return all(map(is_within, (turn.point, *map(arc.at, shares))))

    turns = (turn for other in others for turn in _meetings(stroke, position, other, gap))
    return list(filter(stays_within, turns))


def _meetings(stroke: Stroke, position: complex, other: Stroke, gap: float) -> Iterator[_Turn]:
    if stroke.continues(other, gap):
        points = [other.start] if other.faces and (other is not stroke or stroke.sweep) else []
    else:
        points = _crossings(stroke, other, gap)
        if other.faces and abs(other.start - position) <= 2 * gap:  # They are known to meet.
            exact = [point for point in points if abs(point - position) <= 4 * gap]
            yield _Turn(other, (exact or [position])[0], 0.0, 0.0)
            return
    # Beside a chamfer, a wall shows a little beyond its corner with the next.
    is_beside = any(not other.faces.isdisjoint(face.neighbours()) for face in stroke.faces)
    is_rounded = min(stroke.sweep, other.sweep) < 0 and not (stroke.faces and other.faces)
    for point in points:
        ahead = stroke.travel(position, point, 2 * gap)
        behind = other.travel(point, other.start, 2 * gap) if other.faces else 0.0
        turn = other.heading(point) / stroke.heading(point)
        is_left = turn.imag > tolerances.ASKEW or (turn.imag > -tolerances.KINK and turn.real > 0)
        is_allowed = is_left or (stroke.faces and other.faces and turn.real > tolerances.KINK - 1)
        # A rounded edge runs out into the sides of the box.
        is_allowed = is_allowed or (
            is_rounded and abs(behind) <= 2 * gap and turn.real < tolerances.KINK - 1
        )
        overlap = min(stroke.length, other.length) / 3 if is_beside and is_left else 0.0
        if min(ahead, behind) >= -2 * gap - overlap and is_allowed:
            yield _Turn(other, point, ahead, behind)


def _crossings(one: Stroke, other: Stroke, gap: float) -> list[complex]:
    """Return where two lines or circles cross, or touch."""
    if one.sweep and other.sweep:
        if (apart := abs(other.centre - one.centre)) <= gap:
            return []
        way = (other.centre - one.centre) / apart
        along = (apart**2 + one.radius**2 - other.radius**2) / (2 * apart)
        return _chord(one, one.centre + along * way, way * 1j, gap)
    line, other = (other, one) if one.sweep else (one, other)
    way = line.heading(line.start)
    if other.sweep:
        return _chord(other, line.start + ((other.centre - line.start) / way).real * way, way, gap)
    start, slope = (other.start - line.start) / way, other.heading(other.start) / way
    if abs(slope.imag) <= tolerances.ASKEW:
        return []
    return [line.start + (start.real - start.imag * slope.real / slope.imag) * way]


def _chord(arc: Stroke, middle: complex, way: complex, gap: float) -> list[complex]:
    apart = abs(middle - arc.centre)
    if apart >= arc.radius - gap / 4:
        return [middle] if apart <= arc.radius + gap else []
    half = math.sqrt(arc.radius**2 - apart**2)
    return [middle - half * way, middle + half * way]


def _loop(path: Sequence[_Turn], gap: float) -> Outline | None:
    strokes: list[Stroke] = []
    for (stroke, start, _, behind), (_, end, _, _) in zip(path, [*path[1:], path[0]], strict=True):
        length = behind + stroke.length + stroke.travel(stroke.end, end, 4 * gap)
        if stroke.sweep or abs(end - start) > 2 * gap:
            strokes.append(stroke.between(start, end, length))
    for number in reversed(range(len(strokes))):
        first, second = strokes[number - 1], strokes[number]
        is_alike = bool(first.faces) == bool(second.faces) and first is not second
        if is_alike and first.continues(second, gap):
            both = first.between(first.start, second.end, first.length + second.length)
            strokes[number - 1] = replace(both, faces=first.faces | second.faces)
            del strokes[number]
    ends = [following.start for following in (*strokes[1:], *strokes[:1])]
    outline = tuple(replace(stroke, end=end) for stroke, end in zip(strokes, ends, strict=True))
    return outline if outline and enclosed_area(outline) > gap**2 else None
