"""Which way the faces of a feature look, in a frame that turns with the feature."""

from __future__ import annotations

from collections.abc import Collection, Iterable

import numpy as np

from ..cellular.entities import CellFace
from ..geometry.measures import Array

__all__ = ["AXIAL", "Side", "closed_sides", "frame_of", "side_of"]

Side = tuple[int, int]
"""One of six sides: a row of a frame, and -1 or 1."""

AXIAL = 2
"""The row of a frame that holds the feature's axis."""

_FACING = 0.45  # Just under cos 60°: the walls of a triangular pocket close all four sides.
_SLOPING = 0.15  # An opening on a slope of up to 80° is still at the end of a hole.
_ACROSS = 0.3


def frame_of(faces: Collection[CellFace], axis: Array | None) -> Array:
    """Return three perpendicular directions, from the axis and then the largest flat faces."""
    flat = sorted((f for f in faces if len(f.normals) == 1), key=lambda f: f.area, reverse=True)
    curved = [normal for face in faces if len(face.normals) > 1 for normal in face.normals]
    candidates = [*([] if axis is None else [axis]), *(f.normals[0] for f in flat), *curved]
    found: list[Array] = []
    for candidate in [*candidates, *np.eye(3)]:
        rest = candidate - sum(np.dot(candidate, known) * known for known in found)
        if (length := np.linalg.norm(rest)) > _ACROSS:
            found.append(rest / length)
        if len(found) == 2:
            break
    main, second = found
    return np.array([second, np.cross(main, second), main])


def side_of(face: CellFace, frame: Array) -> Side:
    """Return the side that a face looks to, preferring the two ends of the axis."""
    local = face.normals @ frame.T
    mean = local.mean(axis=0)
    row = AXIAL if abs(mean[AXIAL]) > _SLOPING else int(np.abs(local[:, :AXIAL]).mean(0).argmax())
    return row, 1 if mean[row] >= 0 else -1


def closed_sides(faces: Iterable[CellFace], frame: Array) -> set[Side]:
    """Return the sides to which some of the faces bar the way."""
    local = np.vstack([np.zeros(3), *(face.normals for face in faces)]) @ frame.T
    return {
        (row, sign)
        for row in range(3)
        for sign in (-1, 1)
        if (sign * local[:, row]).max() > _FACING
    }
