"""A solid's faces as triangles, which answer questions far more quickly than the kernel does."""

from __future__ import annotations

import importlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from . import tolerances
from .frames import Frame
from .kernel import Part, Shape
from .measures import Array, is_planar

__all__ = ["Facets", "Numbers", "triangles_of"]

Numbers = NDArray[np.intp]
_MOST_PAIRS = 2_000_000


def triangles_of(faces: Sequence[Shape], size: float) -> list[Array]:
    """Return each face's triangles, as corners that turn anticlockwise seen from outside."""
    deflection = tolerances.FACET * size
    if not all(map(is_planar, faces)):
        # Only the mesher takes an angle. It leaves its triangles on the faces, where `tessellate`
        # would make ten times as many.
        importlib.import_module("MeshPart").meshFromShape(
            Shape=Part.Compound(list(faces)),
            LinearDeflection=deflection,
            AngularDeflection=tolerances.FACET_ANGLE,
        )
        deflection = size
    else:  # All at once is far quicker.
        Part.Compound(list(faces)).tessellate(deflection)
    meshes = (face.tessellate(deflection) for face in faces)
    return [
        np.reshape([(p.x, p.y, p.z) for p in points], (-1, 3))[
            np.array(triangles, dtype=int).reshape(-1, 3)
        ]
        for points, triangles in meshes
    ]


@dataclass(frozen=True, eq=False)
class Facets:
    """Triangles, and for each the number of the face that it is on."""

    corners: Array
    faces: Numbers

    @classmethod
    def of(cls, triangles: Sequence[Array]) -> Facets:
        """Put the triangles of each face together."""
        faces = np.repeat(np.arange(len(triangles)), [len(own) for own in triangles])
        return cls(np.concatenate(triangles), faces)

    def within(self, frame: Frame, loops: Sequence[Array]) -> tuple[Array, Array, Numbers]:
        """Return from where to where, along a frame's z, each triangle lies within an outline.

        The outline is some closed loops in the frame's x and y. The third result is their faces.
        """
        starts = np.concatenate(loops)
        ends = np.concatenate([np.roll(loop, -1, axis=0) for loop in loops])
        near = self._near(frame, starts.min(axis=0), starts.max(axis=0))
        low, high = np.empty(len(near)), np.empty(len(near))
        step = max(_MOST_PAIRS // (8 * len(starts)), 1)
        for first in range(0, len(near), step):
            some = slice(first, first + step)
            heights = _heights_within(frame.local(self.corners[near[some]]), starts, ends)
            low[some] = np.fmin.reduce(heights, axis=1)
            high[some] = np.fmax.reduce(heights, axis=1)
        inside = ~np.isnan(low)
        return low[inside], high[inside], self.faces[near[inside]]

    def first_hits(
        self, starts: Array, directions: Array, reach: float = np.inf
    ) -> tuple[Array, Numbers]:
        """Return how far each ray runs, and the face that it hits: infinity and -1 for none."""
        distances, faces = np.full(len(starts), np.inf), np.full(len(starts), -1)
        directions = np.broadcast_to(directions, starts.shape)
        if not len(starts):
            return distances, faces
        tips = starts + directions * min(reach, self._span + np.ptp(starts, axis=0).sum())
        low, high = np.minimum(starts, tips).min(axis=0), np.maximum(starts, tips).max(axis=0)
        near = np.flatnonzero(((self._low <= high) & (self._high >= low)).all(axis=1))
        step = max(_MOST_PAIRS // max(len(near), 1), 1)
        for first in range(0, len(starts) if len(near) else 0, step):
            some = slice(first, first + step)
            runs = _runs(self.corners[near], starts[some], directions[some])
            distances[some], faces[some] = runs.min(axis=1), self.faces[near[runs.argmin(axis=1)]]
        missed = np.isinf(distances) | (distances > reach)
        return np.where(missed, np.inf, distances), np.where(missed, -1, faces)

    def _near(self, frame: Frame, low: Array, high: Array) -> Numbers:
        middles = (self._middles - frame.origin) @ frame.axes[:2].T
        reach = self._halves @ np.abs(frame.axes[:2].T)
        near = np.flatnonzero(((middles + reach >= low) & (middles - reach <= high)).all(axis=1))
        flat = (self.corners[near] - frame.origin) @ frame.axes[:2].T
        return near[((flat.max(axis=1) >= low) & (flat.min(axis=1) <= high)).all(axis=1)]

    @cached_property
    def _low(self) -> Array:
        return self.corners.min(axis=1)

    @cached_property
    def _high(self) -> Array:
        return self.corners.max(axis=1)

    @cached_property
    def _middles(self) -> Array:
        return (self._low + self._high) / 2

    @cached_property
    def _halves(self) -> Array:
        return (self._high - self._low) / 2

    @cached_property
    def _span(self) -> float:
        return 3 * float(np.linalg.norm(self._high.max(axis=0) - self._low.min(axis=0)))


def _turn(one: Array, other: Array) -> Array:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def _heights_within(triangles: Array, starts: Array, ends: Array) -> Array:
    """Return the heights of the corners of each triangle's share of an outline, among NaNs.

    Those are its own corners within the outline, the outline's within it, and where they cross.
    """
    sides, ways = np.roll(triangles, -1, axis=1) - triangles, ends - starts
    offsets = starts - triangles[:, :, None, :2]
    with np.errstate(divide="ignore", invalid="ignore"):
        beside = _turn(sides[:, :, None], offsets)
        slant = _turn(sides[:, :, None], ways)
        along_side, along_way = _turn(offsets, ways) / slant, -beside / slant
        crosses = (np.abs(along_side - 0.5) <= 0.5) & (np.abs(along_way - 0.5) <= 0.5)
        crossings = triangles[:, :, None, 2] + along_side * sides[:, :, None, 2]

        level = offsets[..., 1]
        straddles = (level > 0) != (ends[:, 1] > triangles[:, :, None, 1])
        to_right = offsets[..., 0] - level * ways[:, 0] / ways[:, 1] > 0
        is_inside = (straddles & to_right).sum(axis=2) % 2 == 1

        weights = beside / _turn(sides[:, 0], sides[:, 1])[:, None, None]
        covers = (weights >= 0).all(axis=1) & (np.abs(weights.sum(axis=1) - 1) < 1e-6)
        covered = (weights * np.roll(triangles[:, :, 2:], 1, axis=1)).sum(axis=1)
    return np.concatenate(
        [
            np.where(crosses, crossings, np.nan).reshape(len(triangles), -1),
            np.where(is_inside, triangles[..., 2], np.nan),
            np.where(covers, covered, np.nan),
        ],
        axis=1,
    )


def _runs(triangles: Array, starts: Array, directions: Array) -> Array:
    """Return how far along each ray each triangle lies, by the rays' moments about its sides."""
    origin = starts[0]
    triangles, starts = triangles - origin, starts - origin
    following = np.roll(triangles, -1, axis=1)
    rays = np.hstack([directions, np.cross(starts, directions)])
    sides = np.concatenate([np.cross(triangles, following), following - triangles], axis=2)
    first, second, third = (rays @ sides[:, number].T for number in range(3))
    pierces = (first * second >= 0) & (second * third >= 0) & (third * first >= 0)
    normals = sides[:, :, :3].sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        runs = ((normals * triangles[:, 0]).sum(axis=1) - starts @ normals.T) / (
            first + second + third
        )
    is_across = np.abs(first + second + third) > tolerances.DIRECTION * np.linalg.norm(
        normals, axis=1
    )
    return np.where(pierces & is_across & (runs > 0), runs, np.inf)
