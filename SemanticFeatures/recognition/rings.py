"""What is cut all round an axis and leaves a core standing: grooves, diameters and tapers."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..geometry.frames import Frame
from .carriers import Sort
from .classifying import Setting
from .found import Found
from .grouping import fragments_of
from .outlines import Outline, Stroke, closed, merged
from .survey import Face, Faces
from .sweeps import Run, Sweep, flat, free_run, ring
from .turning import axis_frame, coverage, faces_axis, section_of

__all__ = ["groove", "rings_among"]

_MOST_OF_IT = math.radians(200)


def rings_among(setting: Setting, faces: set[Face]) -> Iterator[Found]:
    """Yield the grooves and the turned diameters."""
    gap, fragments = setting.survey.gap, fragments_of(faces - setting.edge_blends)
    for fragment in fragments:
        outward = [f for f in fragment if f.carrier.has_axis and f.carrier.sort is not Sort.TORUS]
        outward = [face for face in outward if not faces_axis(face, face.carrier)]
        if not outward or not fragment <= faces:
            continue
        core = max(outward, key=lambda face: (face.carrier.sort is Sort.CYLINDER, face.area))
        if all(face.carrier.is_about(core.carrier, gap) for face in fragment):
            frame = axis_frame(core)
            whole = _with_remains(fragment, frame, fragments, faces, gap)
            is_trench = any(f.carrier.sort is Sort.CYLINDER and f.carrier.hollow for f in whole)
            around = coverage((f for f in whole if f.carrier.has_axis), frame) > _MOST_OF_IT
            rings = (_ring(setting, own, frame) for own in dict.fromkeys([whole, fragment]))
            yield from itertools.islice(filter(None, rings), 1) if is_trench or around else ()


def groove(setting: Setting, sweep: Sweep) -> Found:
    """Return a ring with one opening as a feature."""
    if found := setting.instance(sweep):
        return found
    opening = next(stroke for stroke in sweep.outline if not stroke.faces)
    out = opening.heading(opening.start) * -1j
    points = np.array([stroke.at(share) for stroke in sweep.outline for share in (0, 0.5)])
    middle = opening.at(0.5)
    sizes = {
        "diameter": 2 * middle.real,
        "width": opening.length,
        "depth": float(np.ptp((points / out).real)),
    }
    frame = sweep.frame.shifted(z=middle.imag)
    frame = frame.scaled(y=-1, z=-1) if out.imag < -0.5 else frame
    return Found("Groove", "circular", sweep.faces, frame, sizes, sweep=sweep)


def _with_remains(
    start: Faces, frame: Frame, fragments: list[Faces], left: set[Face], gap: float
) -> Faces:
    """Add the fragments that other features have parted from a ring."""
    sheets = {face.sheet for face in start}
    low, high = _box([section_of(face, frame) for face in start])
    core = next(face.carrier for face in start if face.carrier.has_axis)
    is_diameter = len(sheets) <= 1 + any(sheet.carrier.is_flat for sheet in sheets)

    def belongs(other: Faces) -> bool:
        shared = sheets.intersection(face.sheet for face in other)
        if not (shared and other <= left and all(f.carrier.is_about(core, gap) for f in other)):
            return False
        start, end = _box([section_of(face, frame) for face in other])
        if any(not sheet.carrier.is_flat for sheet in shared):
            is_level = start.imag < high.imag - gap and end.imag > low.imag + gap
            return is_level or (is_diameter and len(other) == 1)
        return start.real >= low.real - 2 * gap and end.real <= high.real + 2 * gap

    return start.union(*(other for other in fragments if other != start and belongs(other)))


def _ring(setting: Setting, faces: Faces, frame: Frame) -> Found | None:
    gap = setting.survey.gap
    strokes = merged([section_of(face, frame) for face in sorted(faces, key=hash)], gap)
    flanks = [s for s in strokes if s.start.imag == s.end.imag]
    if (
        len(flanks) == 2
        and (flanks[0].end - flanks[0].start).real * (flanks[1].end - flanks[1].start).real < 0
    ):
        rim = min(max(flank.start.real, flank.end.real) for flank in flanks)
        strokes = [_clipped(stroke, rim) if stroke in flanks else stroke for stroke in strokes]
    low, high = _box(strokes)
    is_wide = high.real - low.real > 2 * gap
    if low.real <= gap or (is_wide and _run(setting, frame, faces, low, high).intruders):
        return None
    outline = closed(strokes, low, high, gap) if len(strokes) > 1 else None
    if outline and (sweep := Sweep(frame, outline)).openings == [1]:
        return groove(setting, sweep)
    return _diameter(setting, faces, frame, strokes)


def _diameter(setting: Setting, faces: Faces, frame: Frame, strokes: list[Stroke]) -> Found | None:
    """Return all that lies outside a turned wall, as far as the stock reaches."""
    gap, corners = setting.survey.gap, setting.stock_corners
    low, high = _box(strokes)
    far = complex(1.01 * np.abs(flat(frame, corners)).max(), high.imag)
    run = _run(setting, frame, faces, low, far)
    if run.intruders:
        return None
    heights, start, end = frame.local(corners)[:, 2], low.imag, high.imag
    if all(face.carrier.sort is not Sort.CONE for face in faces):
        facing = {face.carrier.axis @ frame.z > 0 for face in faces if face.carrier.is_flat}
        start = start if True in facing else max(run.low, float(heights.min()))
        end = end if False in facing else min(run.high, float(heights.max()))
    outline = closed(strokes, complex(low.real, start), complex(far.real, end), gap)
    if outline is None:
        return None
    floors = frozenset(face for face in faces if face.carrier.is_flat)
    is_flipped = any(floor.carrier.axis @ frame.z < 0 for floor in floors)
    top = (
        frame.scaled(y=-1, z=-1).shifted(z=-low.imag) if is_flipped else frame.shifted(z=high.imag)
    )
    sizes = {"diameter": 2 * low.real, "depth": high.imag - low.imag}
    return Found("Contour", "general", faces, top, sizes, floors, sweep=Sweep(frame, outline))


def _run(setting: Setting, frame: Frame, faces: Faces, low: complex, high: complex) -> Run:
    rings: list[Outline] = [ring(high.real), ring(low.real, outer=False)]
    return free_run(setting.survey, frame, rings, (low.imag, high.imag), faces)


def _box(strokes: list[Stroke]) -> tuple[complex, complex]:
    points = np.array([point for stroke in strokes for point in _extremes(stroke)])
    return complex(points.real.min(), points.imag.min()), complex(
        points.real.max(), points.imag.max()
    )


def _extremes(stroke: Stroke) -> list[complex]:
    quarters = (stroke.centre + stroke.radius * way for way in (1, 1j, -1, -1j) if stroke.sweep)
    on = (point for point in quarters if stroke.travel(stroke.start, point, 0) < stroke.length)
    return [stroke.start, stroke.end, *on]


def _clipped(stroke: Stroke, radius: float) -> Stroke:
    start, end = (complex(min(p.real, radius), p.imag) for p in (stroke.start, stroke.end))
    return replace(stroke, start=start, end=end)
