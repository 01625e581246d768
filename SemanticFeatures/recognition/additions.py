"""A part as additions alone: each is what lies behind one of its flat faces."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from ..geometry.frames import Frame, vector
from ..geometry.interruption import checkpoint
from ..geometry.kernel import Part, Shape, detached
from ..geometry.measures import Array
from .carriers import Sort
from .classifying import Setting
from .floors import freeform_among
from .found import Found
from .outlines import Outline, Stroke, enclosed_area, merged
from .survey import Bend, Face, Faces
from .sweeps import Sweep, flat, free_run

__all__ = ["additions"]


def additions(setting: Setting) -> list[Found]:
    """Return prisms that make up the part: first those that stand upright, the widest first."""
    faces, rank = setting.survey.faces, setting.strategy.rank
    flats = (face for face in faces if face.carrier.is_flat and len(face.triangles))
    candidates = [found for face in flats for found in _behind(setting, face)]
    axes = sorted(setting.envelope.frame.axes, key=setting.awkwardness)

    def turn(found: Found) -> tuple[object, ...]:
        (face,) = found.floors
        axis = next((n for n, axis in enumerate(axes) if face.carrier.lies_across(axis)), 3)
        return axis, -float(f"{_area(found):.6g}"), rank(found.entry)

    candidates.sort(key=turn)
    features: list[Found] = []
    for found in (one for one in candidates if one.entry in setting.strategy.order):
        checkpoint()
        if (rest := _beyond(setting, found, features)) is not None:
            features.append(rest)
    features = [replace(found, faces=_faces_on(setting, found)) for found in features]
    left = set(faces).difference(*(found.faces for found in features))
    return [*features, *freeform_among(setting, left)]


def _behind(setting: Setting, face: Face) -> Iterator[Found]:
    """Yield the prism within a face's outer edge, or else the one that spares its openings."""
    frame = Frame.about(face.carrier.axis, face.points[0])
    outer = face.shape.OuterWire
    wires = [outer, *(wire for wire in face.shape.Wires if not wire.isSame(outer))]
    loops = [_outline(wire, frame, setting.survey.gap) for wire in wires]
    inner = [tuple(stroke.reversed() for stroke in reversed(loop)) for loop in loops[1:]]
    if not all(loops):
        return
    feet = face.neighbours(Bend.CONCAVE)
    for holes in ([], inner)[: 1 + bool(inner)]:
        span = (-4 * setting.survey.gap, 0.0)
        run = free_run(setting.survey, frame, [loops[0], *holes], span, frozenset([face, *feet]))
        if not run.intruders and np.isfinite(run.low):
            yield _prism(setting, Sweep(frame, loops[0], (run.low, 0.0)), face, bool(holes))
            return


def _prism(setting: Setting, sweep: Sweep, face: Face, has_holes: bool) -> Found:
    own, up = frozenset([face]), face.carrier.axis
    if not has_holes and (found := setting.instance(sweep, *_turned(sweep))):
        upright = setting.seen_as(found, found.entry, sweep.frame)
        return replace(upright, faces=own, floors=own, sweep=sweep)
    frame, sizes = setting.sizes_in(sweep.points, up, frozenset(face.neighbours()))
    sizes["height"] = height = sizes.pop("depth")
    region = partial(_extruded, face.shape, -up * height) if has_holes else None
    found = Found("Extrusion", "general", own, frame.shifted(z=-height), sizes, own, sweep=sweep)
    return replace(found, region=region)


def _turned(sweep: Sweep) -> list[Sweep]:
    """Return a cylinder as a turned outline, which is how a class sees it."""
    circle, (low, high) = sweep.outline[0], sweep.span
    if not circle.is_circle:
        return []
    corners = [1j * low, circle.radius + 1j * low, circle.radius + 1j * high, 1j * high]
    outline = tuple(Stroke(a, b) for a, b in zip(corners, [*corners[1:], corners[0]], strict=True))
    return [Sweep(sweep.frame.shifted(circle.centre.real, circle.centre.imag), outline)]


def _beyond(setting: Setting, found: Found, earlier: list[Found]) -> Found | None:
    """Return what a prism adds to earlier ones: nothing, all of it, or what stands on them."""
    assert found.sweep is not None
    sweep, (face,), gap = found.sweep, found.floors, setting.survey.gap
    tops = {float(z) for one in earlier if one.sweep for z in _heights(sweep, one.sweep)}
    levels = [0.0, *sorted((z for z in tops if sweep.span[0] + gap < z < -gap), reverse=True)]
    middles = face.triangles.mean(axis=1, keepdims=True)
    spots = np.concatenate([middles, 0.8 * face.triangles + 0.2 * middles], axis=1).reshape(-1, 3)
    sides = face.triangles[:, 1:] - face.triangles[:, :1]
    weights = np.repeat(np.linalg.norm(np.cross(sides[:, 0], sides[:, 1]), axis=1), 4)
    start = sweep.span[0]
    for high, low in reversed([*zip(levels, [*levels[1:], start], strict=True)]):
        probes = spots + sweep.frame.z * (high + low) / 2
        held = np.any([_holds(one, probes) for one in earlier] or [probes[:, 0] > np.inf], axis=0)
        if weights[~held].sum() > 0.02 * weights.sum():  # Less is where facets miss a circle.
            shorter = replace(sweep, span=(low, 0.0))
            return found if low == start else _prism(setting, shorter, face, bool(found.region))
    return None


def _heights(sweep: Sweep, other: Sweep) -> Array:
    heights = sweep.frame.local(other.points)[:, 2]
    return np.array([heights.min(), heights.max()])


def _holds(found: Found, points: Array) -> NDArray[np.bool_]:
    """Tell for each of some points whether it is in a prism."""
    assert found.sweep is not None
    sweep, (face,) = found.sweep, found.floors
    local = sweep.frame.local(points)
    spots = local[:, 0] + 1j * local[:, 1]
    is_level = (local[:, 2] >= sweep.span[0]) & (local[:, 2] <= 0)
    if found.region is not None:
        corners = flat(sweep.frame, face.triangles)
    else:
        rim = np.array([s.at(n / 16) for s in sweep.outline for n in range(16 if s.sweep else 1)])
        turns = np.angle((np.roll(rim, -1) - spots[:, None]) * np.conj(rim - spots[:, None]))
        return is_level & (np.abs(turns.sum(axis=1)) > np.pi)
    sides = np.roll(corners, -1, axis=1) - corners
    lefts = (np.conj(sides) * (spots[:, None, None] - corners)).imag
    return is_level & (lefts.min(axis=2).max(axis=1) >= 0)


def _faces_on(setting: Setting, found: Found) -> Faces:
    """Return the faces of the part that a prism lies right behind."""
    assert found.sweep is not None
    survey, points = setting.survey, found.sweep.points
    low, high = points.min(axis=0) - survey.slack, points.max(axis=0) + survey.slack
    near = ((survey.boxes[:, 0] <= high) & (survey.boxes[:, 1] >= low)).all(axis=1)
    own = set(found.floors)
    for face in (survey.faces[number] for number in np.flatnonzero(near)):
        depth = 4 * survey.gap if face.carrier.is_flat else 0.03 * face.carrier.radius
        is_plain = face.carrier.sort in (Sort.PLANE, Sort.CYLINDER)
        if is_plain and _holds(found, face.spots[0] - depth * face.spots[1]).any():
            own.add(face)
    return frozenset(own)


def _outline(wire: Shape, frame: Frame, gap: float) -> Outline:
    """Return a wire anticlockwise, or nothing if it has more than lines and arcs."""
    strokes = []
    for edge in wire.Edges:
        start, quarter, middle, end = flat(frame, np.array(edge.discretize(Number=5))[[0, 1, 2, 4]])
        turn = np.angle((middle - quarter) / (quarter - start))
        if abs(turn) > 1e-9 and not isinstance(edge.Curve, Part.Circle):
            return ()
        stroke = Stroke(complex(start), complex(end))
        if abs(turn) > 1e-9:
            centre = complex(flat(frame, np.array(edge.Curve.Center)))
            stroke = replace(stroke, centre=centre, sweep=4 * float(turn))
        strokes.append(stroke.reversed() if edge.Orientation == "Reversed" else stroke)
    left = merged(strokes, gap)
    loop = [left.pop()]
    while left:
        loop.append(following := min(left, key=lambda stroke: abs(stroke.start - loop[-1].end)))
        left.remove(following)
    is_clockwise = enclosed_area(tuple(loop)) < 0
    return tuple(s.reversed() for s in reversed(loop)) if is_clockwise else tuple(loop)


def _area(found: Found) -> float:
    assert found.sweep is not None
    return next(iter(found.floors)).area if found.region else found.sweep.area


def _extruded(face: Shape, way: Array) -> Shape:
    return detached(detached(face).extrude(vector(way)))
