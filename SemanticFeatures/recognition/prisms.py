"""The empty prism that some faces bound, if there is one."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace

import numpy as np

from ..geometry.frames import Frame, cross, unit
from ..geometry.measures import Array
from .blends import is_inside_blend, rim_height
from .carriers import Sort, is_along, is_square_to
from .classifying import Setting
from .outlines import Stroke, closed, merged
from .survey import Bend, Face, Faces, points_of
from .sweeps import Run, Sweep, arc_through, flat, free_run

__all__ = ["Fit", "axes_of", "corners_of", "fitted", "stroke_of"]

_MOST_NORMALS = 6


@dataclass(frozen=True, eq=False)
class Fit:
    """A prism, and how it lies to the part."""

    sweep: Sweep
    run: Run

    @property
    def is_empty(self) -> bool:
        """Whether nothing of the part is in it."""
        return not self.run.intruders


def axes_of(setting: Setting, faces: Faces) -> list[Array]:
    """Return the directions along which each face is a wall, an end or a blend, the best first."""
    sheets = sorted({face.sheet for face in faces}, key=lambda face: (-face.area, face.number))
    normals = [s.carrier.axis for s in sheets if s.carrier.is_flat][:_MOST_NORMALS]
    pairs = (cross(a, b) for a, b in itertools.combinations(normals, 2) if not is_along(a, b))
    round_ones = (s.carrier.axis for s in sheets if s.carrier.sort is Sort.CYLINDER)
    ranked, seen = [], list[Array]()
    for axis in (*setting.envelope.frame.axes, *normals, *round_ones, *map(unit, pairs)):
        if any(is_along(axis, other) for other in seen):
            continue
        seen.append(axis)
        ends = [sheet for sheet in sheets if sheet.carrier.lies_across(axis)]
        others = [s for s in sheets if s not in ends and not _is_wall(s, axis)]
        sides = {bool(end.carrier.axis @ axis > 0) for end in ends}
        if len(sides) == len(ends) and all(is_inside_blend(other) and ends for other in others):
            is_askew, *rest = setting.awkwardness(axis)
            ranked.append(((is_askew, len(ends) > 1, bool(others), not ends, *rest), axis))
    return [axis for _, axis in sorted(ranked, key=lambda entry: entry[0])]


def fitted(
    setting: Setting, faces: Faces, axis: Array, *, capped: bool = False, lid: Array | None = None
) -> Fit | None:
    """Return the prism along an axis that has all of some faces.

    It opens where it leaves the envelope or, if it is ``capped``, the box around the faces. It
    reaches no farther than they do in the direction of a ``lid``.
    """
    survey, envelope, gap = setting.survey, setting.envelope, setting.survey.gap
    if not capped and envelope.axis_along(axis) is None:
        return None
    walls = sorted((face for face in faces if _is_wall(face, axis)), key=hash)
    ends = [face for face in faces if face.carrier.lies_across(axis)]
    blends = faces.difference(walls, ends)
    frame = _frame(setting, walls, axis, capped=capped)
    own = frame.local(points_of(faces))
    box = own if capped else frame.local(envelope.corners)
    low, high = box.min(axis=0), box.max(axis=0)

    def rim(way: Array) -> float:
        return rim_height(faces, way, setting.edge_blends, gap) - float(frame.origin @ way)

    if lid is not None:
        shares, top = frame.axes @ lid, rim(lid)
        low, high = np.where(shares < -0.9, -top, low), np.where(shares > 0.9, top, high)

    floors = tuple(frozenset(e for e in ends if e.carrier.axis @ axis * s > 0) for s in (1, -1))
    span = [float(own[:, 2].min()), float(own[:, 2].max())]
    for side, floor in enumerate(floors):
        if floor:
            level = float((next(iter(floor)).carrier.origin - frame.origin) @ axis)
            # A wall shows beyond the floor where the floor's own edge is broken.
            is_broken = any(not setting.edge_blends.isdisjoint(f.neighbours()) for f in floor)
            if abs(level - span[side]) > 2 * gap and not is_broken:
                return None
            span[side] = level
    strokes = merged([stroke_of(face, frame) for face in walls if len(face.triangles)], gap)
    corner, opposite = complex(*low[:2]), complex(*high[:2])
    outline = closed(strokes, corner, opposite, gap) if strokes else None
    if not strokes and len({end.sheet for end in ends}) == 1 and not blends:  # A layer.
        corners = [corner, complex(high[0], low[1]), opposite, complex(low[0], high[1]), corner]
        outline = tuple(itertools.starmap(Stroke, itertools.pairwise(corners)))
        span[bool(floors[0])] = envelope.top(axis if floors[0] else -axis) * (
            1 if floors[0] else -1
        )
        span[bool(floors[0])] -= float(frame.origin @ axis)
    if outline is None or span[1] - span[0] <= 2 * gap:
        return None
    run = free_run(survey, frame, [outline], (*span,), blends)
    sweep = Sweep(frame, outline, (*span,), (floors[0], floors[1]), blends)
    if sweep.openings and not capped:  # What is open at a side runs on as far as it can.
        start = low[2] if not floors[0] and run.low <= low[2] + gap else span[0]
        end = high[2] if not floors[1] and run.high >= high[2] - gap else span[1]
        sweep = replace(sweep, span=(float(start), float(end)))
    elif not run.intruders and strokes:
        start = span[0] if floors[0] else min(max(-rim(-axis), run.low), span[0])
        end = span[1] if floors[1] else max(min(rim(axis), run.high), span[1])
        sweep = replace(sweep, span=(start, end))
    return Fit(sweep, run)


def stroke_of(face: Face, frame: Frame) -> Stroke:
    """Return a flat or cylindrical wall as it is seen along a frame's z."""
    carrier = face.carrier
    origin = complex(flat(frame, carrier.origin))
    if not carrier.is_flat:
        sense = 1 if carrier.hollow else -1
        return arc_through(flat(frame, face.triangles), face, origin, carrier.radius, sense)
    x, y, _ = (frame.axes @ carrier.axis).tolist()
    way = complex(y, -x) / abs(complex(y, -x))
    along = ((flat(frame, face.points) - origin) / way).real
    return Stroke(
        origin + float(along.min()) * way, origin + float(along.max()) * way, frozenset([face])
    )


def _is_wall(face: Face, axis: Array) -> bool:
    return face.carrier.sort is not Sort.EXTRUDED and face.carrier.runs_along(axis)


def corners_of(setting: Setting, faces: Faces, axis: Array) -> Faces:
    """Return the fillets and chamfers that stand on a floor, in the walls' outside corners."""
    standing = {
        joint.other
        for foot in faces
        if not _is_wall(foot, axis)
        for joint in foot.joints
        if joint.bend is Bend.CONCAVE or (joint.bend is Bend.SMOOTH and not foot.carrier.is_flat)
    }
    return frozenset(
        face
        for face in standing & setting.edge_blends
        if _is_wall(face, axis) and sum(other in faces for other in face.neighbours()) > 2
    )


def _frame(setting: Setting, walls: list[Face], axis: Array, *, capped: bool) -> Frame:
    envelope = setting.envelope
    across = [way for way in envelope.frame.axes if is_square_to(way, axis)]
    flats = sorted((wall for wall in walls if wall.carrier.is_flat), key=lambda wall: -wall.area)
    normals = [wall.carrier.axis for wall in flats]
    is_square = any(envelope.axis_along(normal) is not None for normal in normals)
    has_pair = any(
        is_along(a, b) or is_square_to(a, b) for a, b in itertools.combinations(normals[:4], 2)
    )
    if capped and normals and not is_square and (has_pair or len(across) < 2):
        across = normals
    return Frame.about(axis, envelope.frame.origin, across[0] if across else None)
