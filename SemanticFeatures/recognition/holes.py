"""Holes: all that is on one axis and faces it, however other features have parted it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import networkx as nx
import numpy as np

from ..geometry.frames import Frame
from ..geometry.interruption import checkpoint
from ..geometry.measures import Array
from .blends import rim_height
from .carriers import Sort, is_along
from .classifying import Setting
from .found import Found
from .outlines import Outline, Stroke, merged
from .rings import groove
from .survey import Bend, Face, Faces, groups, points_of
from .sweeps import Run, Sweep, flat, free_run, ring
from .turning import axis_frame, coaxial, coverage, faces_axis, section_of

__all__ = ["holes_among"]

_MORE_THAN_HALF = math.radians(200)


def holes_among(setting: Setting, faces: set[Face]) -> Iterator[Found]:
    """Yield the holes, and the grooves in their walls."""
    for group in list(coaxial(faces, setting.survey.gap)):
        checkpoint()
        inward = [face for face in group if faces_axis(face, group[0].carrier)]
        if any(face.carrier.sort is not Sort.TORUS for face in inward):
            first = next((f for f in inward if f.carrier.sort is Sort.CYLINDER), inward[0])
            frame = axis_frame(first)
            for stack in _stacks(setting, inward, frame, faces):
                yield from _features(setting, stack, frame)


def _stacks(setting: Setting, inward: list[Face], frame: Frame, left: set[Face]) -> list[Faces]:
    """Return the faces of each hole on an axis."""
    gap, line = setting.survey.gap, inward[0].carrier
    bores = [bore for faces in _by_sheet(inward) for bore in _bores(setting, faces, frame)]
    cones = [f for f in inward if f.carrier.sort is Sort.CONE]
    members = {face for bore in bores for face in bore}
    members |= {face for face in inward if face.carrier.sort is not Sort.CYLINDER}
    for face in list(members):
        reach = np.abs(flat(frame, face.points)).max() + 2 * gap
        members |= {
            other
            for other in face.neighbours(Bend.CONCAVE, Bend.SMOOTH)
            if other in left and not other.carrier.has_axis and other.carrier.is_about(line, gap)
            if np.abs(flat(frame, other.points)).max() <= reach
        }
    graph = nx.Graph()
    for connected in (*groups(members, lambda face, joint: True), *bores):
        nx.add_path(graph, connected)

    def is_hole(stack: Faces) -> bool:
        own = [cone for cone in cones if cone in stack]
        is_spot = bool(own) and coverage(own, frame) > math.tau - 0.1
        return any(bore <= stack for bore in bores) or (is_spot and _is_closed_in(stack))

    return list(filter(is_hole, map(frozenset, nx.connected_components(graph))))


def _is_closed_in(stack: Faces) -> bool:
    """A cone is a hole of its own unless it is the draft or the chamfer of something larger."""
    beside = {other for face in stack for other in face.neighbours(Bend.CONCAVE, Bend.SMOOTH)}
    walls = {o for face in stack for o in face.neighbours() if o.carrier.hollow}
    return beside | walls <= stack


def _by_sheet(faces: Sequence[Face]) -> list[list[Face]]:
    sheets: dict[Face, list[Face]] = {}
    for face in faces:
        if face.carrier.sort is Sort.CYLINDER:
            sheets.setdefault(face.sheet, []).append(face)
    return list(sheets.values())


def _bores(setting: Setting, faces: list[Face], frame: Frame) -> Iterator[Faces]:
    """Yield the faces of one cylinder that a drill of its size passes through in one go."""
    gap, radius = setting.survey.gap, faces[0].carrier.radius
    left = [face for face in faces if not _is_corner(face)]
    while left:
        heights = {face: frame.local(face.points)[:, 2] for face in left}
        first, *left = left
        run = free_run(setting.survey, frame, [ring(radius)], _ends(heights[first]))
        if run.intruders:
            continue
        same = [
            f
            for f in left
            if run.low - 2 * gap <= heights[f].min() <= heights[f].max() <= run.high + 2 * gap
        ]
        left = [face for face in left if face not in same]
        bore = frozenset([first, *same])
        if coverage(bore, frame) > _MORE_THAN_HALF or _is_in_stock(setting, bore, frame):
            yield bore


def _ends(heights: Array) -> tuple[float, float]:
    return float(heights.min()), float(heights.max())


def _is_corner(face: Face) -> bool:
    """Whether a wall runs on from it, as in a pocket's corner or a slot's end."""
    return any(
        joint.bend is not Bend.CONVEX
        and joint.other.sheet is not face.sheet
        and is_along(joint.tangent, face.carrier.axis)
        for joint in face.joints
    )


def _is_in_stock(setting: Setting, bore: Faces, frame: Frame) -> bool:
    """Whether the whole circle is in the envelope, so that other features have taken the rest."""
    envelope, carrier = setting.envelope, next(iter(bore)).carrier
    centre = envelope.frame.local(frame.point([0, 0, frame.local(points_of(bore))[:, 2].mean()]))
    reach = carrier.radius * np.sqrt(np.maximum(1 - (envelope.frame.axes @ frame.z) ** 2, 0))
    is_inside = bool(((centre >= reach) & (centre + reach <= envelope.sizes)).all())
    floors = (
        f for face in bore for f in face.neighbours(Bend.CONCAVE, Bend.SMOOTH) if f not in bore
    )
    limit = carrier.radius + 2 * setting.survey.gap
    return is_inside and all(np.abs(flat(frame, f.points)).max() <= limit for f in floors)


def _features(setting: Setting, stack: Faces, frame: Frame) -> Iterator[Found]:
    gap = setting.survey.gap
    walls = _walls(stack, frame, gap)
    if not walls:
        return
    narrowest = min(max(s.start.real, s.end.real) for s in walls)
    span = walls[0].start.imag, walls[-1].end.imag
    run = free_run(setting.survey, frame, [ring(narrowest)], span, stack)
    flats = {face: section_of(face, frame) for face in stack if face.carrier.is_flat}
    ends = [_floor(walls, side, flats, run, gap) for side in (0, 1)]
    for side, sign in ((0, -1), (1, 1)):  # It starts where its mouth would be without a fillet.
        way, wall = sign * frame.z, walls[-side]
        rim = rim_height(wall.faces, way, setting.edge_blends, gap) - float(frame.origin @ way)
        if not ends[side] and not wall.sweep and wall.start.real == wall.end.real:
            tip = complex(wall.end.real, sign * rim)
            walls[-side] = replace(wall, end=tip) if side else replace(wall, start=tip)
    walls, grooves = _without_grooves(_with_shoulders(walls, flats, gap), ends, gap)
    yield from (groove(setting, Sweep(frame, outline)) for outline in grooves)

    first, last = walls[0].start, walls[-1].end
    bottom, top = complex(0, first.imag), complex(0, last.imag)
    outline = [
        Stroke(bottom, first, ends[0]),
        *walls,
        Stroke(last, top, ends[1]),
        Stroke(top, bottom),
    ]
    sweep = Sweep(frame, tuple(stroke for stroke in outline if stroke.length > 2 * gap))
    closed = [bool(end) for end in ends]
    found = setting.instance(sweep) or _stepped(sweep, walls, closed)
    yield replace(
        found,
        faces=found.faces.intersection(stack)
        | _own(found.faces - stack, frame, narrowest + 2 * gap),
    )


def _own(floors: Faces, frame: Frame, radius: float) -> Faces:
    """A floor that reaches beyond the hole is another feature's."""
    return frozenset(f for f in floors if np.abs(flat(frame, f.points)).max() <= radius)


def _walls(stack: Faces, frame: Frame, gap: float) -> list[Stroke]:
    """Return the round strokes from the bottom up. A rounded mouth is a fillet of its own."""
    strokes = merged([section_of(f, frame) for f in stack if not f.carrier.is_flat], gap)
    strokes.sort(key=lambda stroke: (stroke.start + stroke.end).imag)
    for outermost in (0, -1):
        while strokes and strokes[outermost].sweep < 0:
            del strokes[outermost]
    snapped = []
    for stroke in strokes:
        start, end = (
            complex(p.real * (p.real > 2 * gap), p.imag) for p in (stroke.start, stroke.end)
        )
        snapped.append(replace(stroke, start=start, end=end))
    return snapped


def _floor(
    walls: list[Stroke], side: int, flats: dict[Face, Stroke], run: Run, gap: float
) -> Faces:
    """Return the faces that close one end, which has none if it is open."""
    tip = walls[-1].end if side else walls[0].start
    if tip.real == 0:
        return walls[-side].faces
    own = frozenset(face for face, s in flats.items() if abs(s.start.imag - tip.imag) <= 2 * gap)
    axis = next(iter(walls[-side].faces)).carrier.axis
    stop = run.high if side else run.low
    level = frozenset(face for face in run.stoppers[side] if face.carrier.lies_across(axis))
    return own | (level if abs(stop - tip.imag) <= 2 * gap and own else frozenset()) or _shared(
        walls[-side], level
    )


def _shared(wall: Stroke, stoppers: Faces) -> Faces:
    inside = {other for face in wall.faces for other in face.neighbours(Bend.CONCAVE)}
    return stoppers.intersection(inside)


def _with_shoulders(walls: list[Stroke], flats: dict[Face, Stroke], gap: float) -> list[Stroke]:
    joined = [walls[0]]
    for wall in walls[1:]:
        last = joined[-1]
        if last.continues(wall, gap) and not wall.sweep:  # Another feature has cut it in two.
            joined[-1] = replace(last, end=wall.end, faces=last.faces | wall.faces)
            continue
        if abs(wall.start - last.end) <= 4 * gap:
            joined.append(replace(wall, start=last.end))
            continue
        low, high = sorted([last.end.imag, wall.start.imag])
        level = (f for f, s in flats.items() if low - 2 * gap <= s.start.imag <= high + 2 * gap)
        joined += [Stroke(last.end, wall.start, frozenset(level) or wall.faces), wall]
    return joined


def _without_grooves(
    walls: list[Stroke], ends: Sequence[Faces], gap: float
) -> tuple[list[Stroke], list[Outline]]:
    """Part what a drill can reach from an open end from the recesses in its wall."""
    radii = [walls[0].start.real, *(wall.end.real for wall in walls)]
    from_below, from_above = np.minimum.accumulate(radii), np.minimum.accumulate(radii[::-1])[::-1]
    if all(ends):
        return walls, []
    reach = np.maximum(from_below * (not ends[0]), from_above * (not ends[1]))
    plain: list[Stroke] = []
    grooves, recess = [], list[Stroke]()
    for number, wall in enumerate(walls):
        recess.append(wall)
        if radii[number + 1] > reach[number + 1] + 2 * gap:
            continue
        start, end = recess[0].start, recess[-1].end
        if len(recess) > 1 and abs(start.real - end.real) <= 2 * gap and plain:
            grooves.append((*recess, Stroke(end, start)))
            recess = [Stroke(start, end, plain[-1].faces)]
        plain, recess = plain + recess, []
    return _with_shoulders(plain + recess, {}, gap), grooves


def _stepped(sweep: Sweep, walls: list[Stroke], closed: Sequence[bool]) -> Found:
    """Return a hole with more steps than a class has, measured from its wider end."""
    straight = [s for s in walls if abs(s.start.real - s.end.real) < 1e-9 and not s.sweep]
    lower, upper = (straight[0].start.real, straight[-1].end.real) if straight else (0, 0)
    is_flipped = closed[1] > closed[0] or (
        closed[0] == closed[1] and (lower, walls[0].start.real) > (upper, walls[-1].end.real)
    )
    frame = sweep.frame.scaled(y=-1, z=-1) if is_flipped else sweep.frame
    if is_flipped:
        walls, straight = ([s.mirrored() for s in reversed(own)] for own in (walls, straight))
    top, mouth = walls[-1].end.imag, walls[-1]
    bore = min(straight, key=lambda stroke: stroke.start.real, default=None)
    sizes = {
        "diameter": 2 * (bore.start.real if bore else mouth.end.real),
        "depth": top - (straight[0] if straight and any(closed) else walls[0]).start.imag,
        **dict.fromkeys(("counterbore_diameter", "counterbore_depth", "countersink_diameter"), 0.0),
    }
    if bore and straight[-1].start.real > bore.start.real:
        sizes["counterbore_diameter"] = 2 * straight[-1].start.real
        sizes["counterbore_depth"] = top - straight[-1].start.imag
    cones = (
        s for s in reversed(walls) if bore and s.start.imag >= bore.end.imag and _angle(s) < 179
    )
    if cone := next((s for s in cones if s not in straight and not s.sweep), None):
        sizes |= {"countersink_diameter": 2 * cone.end.real, "countersink_angle": _angle(cone)}
    if any(closed):
        sizes["point_angle"] = _angle(walls[0]) if walls[0].start.real == 0 else 180.0
    kind = "BlindHole" if any(closed) else "ThroughHole"
    floors = sweep.outline[-2 if is_flipped else 0].faces if any(closed) else frozenset()
    return Found(kind, "circular", sweep.faces, frame.shifted(z=top), sizes, floors, sweep=sweep)


def _angle(stroke: Stroke) -> float:
    """The angle at the tip of the cone that a stroke is on."""
    way = stroke.end - stroke.start
    return 2 * math.degrees(math.atan2(abs(way.real), abs(way.imag)))
