"""Round faces as strokes in radius and height."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

import numpy as np

from ..geometry.frames import Frame, vector
from .carriers import Carrier, Sort
from .outlines import Stroke, merged
from .survey import Face
from .sweeps import arc_through, flat

__all__ = ["axis_frame", "coaxial", "coverage", "faces_axis", "section_of"]


def coaxial(faces: Iterable[Face], gap: float) -> Iterator[list[Face]]:
    """Yield the cylinders, cones and tori that share an axis, the largest face first."""
    turned = sorted((f for f in faces if f.carrier.has_axis), key=lambda face: -face.area)
    origins = np.reshape([face.carrier.origin for face in turned], (-1, 3))
    left = np.ones(len(turned), dtype=bool)
    for number, first in enumerate(face.carrier for face in turned):
        if left[number]:
            near = np.flatnonzero(left & (np.linalg.norm(first.off_axis(origins), axis=1) <= gap))
            same = [n for n in near.tolist() if turned[n].carrier.is_about(first, gap)]
            left[same] = False
            yield [turned[n] for n in same]


def axis_frame(face: Face) -> Frame:
    """Return a frame on a round face's axis. Its x points at the face's seam, if that has one."""
    carrier = face.carrier
    seam = np.array(face.shape.valueAt(*face.shape.ParameterRange[::2]))
    x = carrier.off_axis(seam)
    return Frame.about(carrier.axis, carrier.origin, x if x @ x > 1e-12 else None)


def faces_axis(face: Face, line: Carrier) -> bool:
    """Whether a round face looks towards an axis, as the wall of a hole does."""
    spots, normals = face.spots
    return bool((line.off_axis(spots) * normals).sum() < 0)


def coverage(faces: Iterable[Face], frame: Frame) -> float:
    """Return the angle about a frame's z that some round faces cover together."""
    arcs = []
    for face in faces:
        spots = flat(frame, face.triangles)
        spots = spots[np.abs(spots).min(axis=1) > 1e-3 * np.abs(spots).max(initial=0)]
        arcs += [arc_through(spots, face, 0j, 1.0, 1)] if len(spots) else []
    return min(sum(arc.sweep for arc in merged(arcs, 1e-6)), math.tau)


def section_of(face: Face, frame: Frame) -> Stroke:
    """Return the stroke that a face is turned from, with the empty side on its left."""
    local, carrier = frame.local(face.triangles), face.carrier
    spots = np.hypot(local[..., 0], local[..., 1]) + 1j * local[..., 2]
    level = float(frame.local(carrier.origin)[2])
    if carrier.sort in (Sort.TORUS, Sort.SPHERE):
        centre = complex(carrier.ring, level)
        return arc_through(spots, face, centre, carrier.radius, 1 if carrier.hollow else -1)
    spots = spots.ravel()
    if carrier.is_flat:
        is_disc = bool(
            face.shape.isPartOfDomain(*face.shape.Surface.parameter(vector(frame.origin)))
        )
        low, high = (
            complex(r, level) for r in (0 if is_disc else spots.real.min(), spots.real.max())
        )
        ends = (low, high) if carrier.axis @ frame.z > 0 else (high, low)
    else:
        low, high = complex(spots[spots.imag.argmin()]), complex(spots[spots.imag.argmax()])
        if carrier.sort is Sort.CYLINDER:
            low, high = complex(carrier.radius, low.imag), complex(carrier.radius, high.imag)
        ends = (low, high) if carrier.hollow else (high, low)
    return Stroke(*ends, frozenset([face]))
