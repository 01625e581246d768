"""What is no prism and no turned shape, but still is a floor with walls, or a run of walls."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ..geometry import tolerances
from ..geometry.frames import vector
from ..geometry.kernel import Part, Shape, ShapeIndex, detached
from ..geometry.measures import Array
from ..geometry.solids import refined
from .carriers import Sort
from .classifying import Setting, blend_radius
from .found import Found
from .prisms import fitted
from .survey import Bend, Face, Faces, Joint, groups, points_of

__all__ = ["contours_among", "floors_among", "freeform_among"]

_STEEPEST_DRAFT = math.sin(math.radians(16))
_RAYS = 12
# By how many of the directions round a floor have a wall on both sides, and on one side only.
_TYPES = {(2, 0): "Pocket", (1, 1): "BlindSlot", (1, 0): "ThroughSlot", (0, 2): "BlindStep"}


def floors_among(setting: Setting, left: set[Face], *, walled: bool) -> Iterator[Found]:
    """Yield each flat face that a tool can reach, with the walls that stand on it."""
    flats = [f for f in left - setting.edge_blends if f.carrier.is_flat and len(f.triangles)]
    flats = [face for face in flats if not _is_drafted(face, setting)]

    def promise(face: Face) -> tuple[object, ...]:
        return *setting.awkwardness(face.carrier.axis), -float(f"{face.area:.6g}"), face.number

    for floor in sorted(flats, key=promise):
        if floor in left and _share_seen(setting, floor, floor.carrier.axis) >= 0.5:
            same = (g for g in groups(flats, _is_split) if floor in g) if _has_split(floor) else ()
            floors = next(iter(same), frozenset([floor]))
            walls = _walls_on(floors, left)
            if bool(walls) or not walled:
                yield _floored(setting, floors, walls)


def contours_among(setting: Setting, left: set[Face]) -> Iterator[Found]:
    """Yield the runs of walls that stand on no floor, and that a cutter's side can follow."""
    axes = sorted(setting.envelope.frame.axes, key=setting.awkwardness)
    own = (
        f.carrier.axis
        for f in sorted(left, key=hash)
        if f.carrier.sort in (Sort.CYLINDER, Sort.EXTRUDED)
    )
    for number, axis in enumerate([*axes, *own]):
        walls = [face for face in left - setting.edge_blends if _is_wall(face, axis)]
        for run in groups(
            [*walls, *(f for f in left & setting.edge_blends if _is_wall(f, axis))],
            lambda face, joint: True,
        ):
            is_curved = any(not face.carrier.is_flat for face in run - setting.edge_blends)
            if not is_curved and (len(run - setting.edge_blends) < 2 or number > 2):
                continue
            seen = {
                s: sum(_share_seen(setting, f, s * axis) * f.area for f in run) for s in (1, -1)
            }
            side = max(seen, key=seen.__getitem__)
            frame, sizes = setting.sizes_in(points_of(run), side * axis, run)
            yield Found("Contour", "general", run, frame, sizes)


def freeform_among(setting: Setting, left: set[Face]) -> Iterator[Found]:
    """Yield each patch of faces as it is."""
    axes = setting.envelope.frame.axes
    for patch in groups(left, lambda face, joint: True):
        facing = sum(
            face.spots[1].mean(axis=0) * face.area for face in patch if len(face.triangles)
        )
        approach = max((*axes, *-axes), key=lambda way: float(np.sum(way * facing)))
        frame, sizes = setting.sizes_in(points_of(patch), approach, patch)
        yield Found("Freeform", "general", patch, frame, sizes)


def _is_drafted(face: Face, setting: Setting) -> bool:
    """Whether a flat face leans so little that it is a wall with a draft, and no floor."""
    is_square = setting.envelope.axis_along(face.carrier.axis) is not None
    return not is_square and np.abs(setting.envelope.frame.axes @ face.carrier.axis).max() > 0.995


def _is_split(face: Face, joint: Joint) -> bool:
    return face.sheet is joint.other.sheet


def _has_split(face: Face) -> bool:
    return any(other.sheet is face.sheet for other in face.neighbours())


def _is_wall(face: Face, axis: Array) -> bool:
    normals = face.spots[1]
    if face.carrier.sort in (Sort.PLANE, Sort.CYLINDER, Sort.EXTRUDED, Sort.CONE):
        return bool(len(normals)) and bool(np.abs(normals @ axis).max() <= _STEEPEST_DRAFT)
    return False


def _share_seen(setting: Setting, face: Face, way: Array) -> float:
    spots, normals = (rows[:_RAYS] for rows in face.spots)
    starts = spots + normals * (
        2 * setting.survey.gap if face.carrier.is_flat else 2 * setting.survey.slack
    )
    return (
        float(np.isinf(setting.survey.facets.first_hits(starts, way)[0]).mean())
        if len(spots)
        else 0.0
    )


def _walls_on(floors: Faces, left: set[Face]) -> Faces:
    """Return what rises from a floor, directly or through blends, and does not overhang it."""
    floor = next(iter(floors))
    up, level = floor.carrier.axis, float(floor.points[0] @ floor.carrier.axis)

    def rises(face: Face) -> bool:
        heights = face.points @ up
        is_above = heights.max() - level > 1e-3 * np.ptp(heights)
        is_level = face.carrier.lies_across(up)
        return (
            is_above and not is_level and (face.spots[1] @ up).min(initial=0) > -5 * tolerances.KINK
        )

    walls: set[Face] = set()
    pending = list(floors)
    while pending:
        face = pending.pop()
        for joint in face.joints:
            other, is_smooth = joint.other, joint.bend is Bend.SMOOTH
            if face in floors:
                is_joined = joint.bend is Bend.CONCAVE or (is_smooth and other.carrier.hollow)
            else:
                is_joined = is_smooth and (
                    not other.carrier.radius or other.carrier.hollow or _is_wall(other, up)
                )
            if is_joined and other in left and other not in walls and rises(other):
                walls.add(other)
                pending += [other] if other.carrier.hollow and not _is_wall(other, up) else []
    return frozenset(walls)


def _floored(setting: Setting, floors: Faces, walls: Faces) -> Found:
    faces, up = floors | walls, next(iter(floors)).carrier.axis
    frame, sizes = setting.sizes_in(points_of(faces), up, faces)
    level = float(next(iter(floors)).points[0] @ up)
    kind = _type_of(floors, frame.axes[:2]) if walls else "Facing"
    height = setting.envelope.top(up) - level
    if kind == "Pocket":
        height = sizes["depth"]
    elif kind == "Facing":
        sizes["depth"] = height = _height_around(floors, up, setting.survey.gap) or height
    sizes |= blend_radius(frozenset(w for w in walls if w.carrier.hollow and not _is_wall(w, up)))
    drafts = [abs(float(w.carrier.axis @ up)) for w in walls if w.carrier.is_flat]
    if max(drafts, default=0) > tolerances.ASKEW:
        sizes["draft"] = math.degrees(math.asin(max(drafts)))
    outlines = [(floor.shape, _islands(floor, up, height)) for floor in sorted(floors, key=hash)]
    region = partial(_column, outlines, up * height) if height > setting.survey.gap else None
    if kind == "Pocket" and (plain := _without_islands(setting, floors, walls)):
        return replace(plain, faces=faces, region=region)
    return Found(kind, "general", faces, frame, sizes, floors, region=region)


def _without_islands(setting: Setting, floors: Faces, walls: Faces) -> Found | None:
    """Return the instance of a class that a pocket would be if nothing stood in it."""
    chains = groups(walls, lambda face, joint: True)
    outer = max(chains, key=lambda chain: float(np.ptp(points_of(chain), axis=0).sum()))
    up = next(iter(floors)).carrier.axis
    is_prism = all(face.carrier.runs_along(up) for face in outer)
    fit = fitted(setting, floors | outer, up, capped=True) if is_prism and len(chains) > 1 else None
    return setting.instance(fit.sweep) if fit else None


def _height_around(top: Faces, up: Array, gap: float) -> float:
    """Return how far the cut that an island stands in rises over it, if it does."""
    sides = {other for face in top for other in face.neighbours()}
    floors = {
        f for side in sides for f in side.neighbours(Bend.CONCAVE) if f.carrier.lies_across(up)
    }
    walls = [wall for floor in floors for wall in floor.neighbours(Bend.CONCAVE)]
    height = float((points_of([*top, *walls]) @ up).max() - next(iter(top)).points[0] @ up)
    return height if height > gap else 0.0


def _type_of(floors: Faces, axes: Array) -> str:
    """Tell from the walls along the floor's outer edge. Those within it are islands."""
    outer = ShapeIndex()
    count = len({outer.number(edge) for floor in floors for edge in floor.shape.OuterWire.Edges})
    joints = (joint for floor in floors for joint in floor.joints if joint.other not in floors)
    walled, opened = np.zeros(4), np.zeros(4)
    for joint in (joint for joint in joints if outer.number(joint.edge) < count):
        points = np.array(joint.edge.discretize(Number=9))
        steps = np.diff(points, axis=0)
        steps *= np.sign(steps[4] @ joint.tangent)
        shares = np.cross(steps, joint.normal) @ axes.T
        is_wall = joint.bend is Bend.CONCAVE or (
            joint.bend is Bend.SMOOTH and joint.other.carrier.hollow
        )
        (walled if is_wall else opened)[:] += np.maximum(np.hstack([shares, -shares]), 0).sum(
            axis=0
        )
    sides = (walled > opened).reshape(2, 2).sum(axis=0).tolist()
    if not any(sides):
        return "Contour"
    return _TYPES.get((sides.count(2), sides.count(1)), "ThroughStep")


def _islands(floor: Face, up: Array, height: float) -> list[Shape]:
    """Return the outlines of what stands on a floor."""
    index, outer = ShapeIndex(), floor.shape.OuterWire
    rising = {
        index.number(joint.edge)
        for joint in floor.joints
        if ((joint.other.points - floor.points[0]) @ up).max() > 1e-3 * height
    }
    inner = (wire for wire in floor.shape.Wires if not wire.isSame(outer))
    return [wire for wire in inner if any(index.number(edge) in rising for edge in wire.Edges)]


def _column(floors: Sequence[tuple[Shape, list[Shape]]], way: Array) -> Shape:
    """Return the space over floors and over the openings in them, but not over their islands."""
    columns = []
    for floor, islands in floors:
        if len(islands) + 1 < len(floor.Wires):
            floor = Part.makeFace([floor.OuterWire, *islands], "Part::FaceMakerBullseye").Faces[0]
        columns.append(detached(floor).extrude(vector(way)))
    return detached(refined(columns[0].fuse(columns[1:])) if len(columns) > 1 else columns[0])
