"""Whether two solids overlap, and where on a way they may begin to."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from . import tolerances
from .frames import Frame
from .kernel import Shape, detached, solids_of
from .measures import Array, bounding_box, boxes_touch, is_sliver, samples

__all__ = ["Obstacle"]

_SAG = 0.02
"""Millimetres by which facets may miss a face. A graze of twice that is not seen on the way."""
_CORNERS = np.array([[n >> 2, n >> 1 & 1, n & 1] for n in range(8)])


class Obstacle:
    """A part's solid. Placements say how another one lies in its coordinates."""

    def __init__(self, shape: Shape) -> None:
        self.shape, self._box = shape, bounding_box(shape)

    def overlap(self, other: Obstacle, placement: Any) -> list[Shape]:
        """Return the solids that two have in common. It may raise `KERNEL_ERRORS`."""
        inner = self._box + np.array([[1], [-1]]) * 10 * tolerances.LENGTH
        if not boxes_touch([inner], _moved(other._box[None], placement))[0]:
            return []
        common = self.shape.common(other.shape.transformed(placement.toMatrix()))
        return [solid for solid in solids_of(common) if not is_sliver(solid.Volume, solid.Area)]

    def encounters(self, other: Obstacle, start: Any, way: Array) -> Array:
        """Return the stretches of a straight way on which the other can run into this one.

        An overlap begins where a facet that leads meets one that faces it. Each row has the least
        and the greatest distance at which two such facets can meet.
        """
        frame, length = Frame.about(way / np.linalg.norm(way)), float(np.linalg.norm(way))
        own = _facing(frame.local(self._facets), -1)
        others = _facing(frame.local(Frame.of(start.toMatrix()).point(other._facets)), 1)
        boxes = [np.stack([one.min(axis=1), one.max(axis=1)], axis=1) for one in (own, others)]
        ahead = boxes[1] + [[2 * _SAG, 2 * _SAG, -_SAG], [-2 * _SAG, -2 * _SAG, length - _SAG]]
        mine, theirs = _meeting(boxes[0], ahead)
        meet = _overlapping(own[mine, :, :2], others[theirs, :, :2])
        stretches = (boxes[0][mine, :, 2] - boxes[1][theirs, ::-1, 2])[meet]
        return np.unique(stretches.clip(0, length).round(3), axis=0)

    def suspects(self, other: Obstacle, placements: Sequence[Any]) -> list[int]:
        """Return those of some close placements at which faces that sweep space come near."""
        ends = (placements[:2], placements[-2:])
        own = self._sweeping([b * a.inverse() for a, b in ends])
        others = other._sweeping([a.inverse() * b for a, b in ends])
        if not len(own) or not len(others):
            return []
        _, near = _meeting(own, np.concatenate([_moved(others, one) for one in placements]))
        return sorted({*(near // len(others)).tolist()})

    @cached_property
    def _facets(self) -> Array:
        points, triangles = detached(self.shape).tessellate(_SAG)
        return np.array([*map(tuple, points)])[np.array(triangles)]

    @cached_property
    def _faces(self) -> list[tuple[Array, Array, Array]]:
        """The box of each face, some points on it, and its normals there."""
        return [
            (
                bounding_box(face),
                np.array([tuple(face.valueAt(*spot)) for spot in spots]),
                np.array([tuple(face.normalAt(*spot)) for spot in spots]),
            )
            for face, spots in ((face, samples(face)) for face in self.shape.Faces)
        ]

    def _sweeping(self, steps: Sequence[Any]) -> Array:
        """Return the boxes of the faces that some small steps do not merely slide in themselves."""
        frames = [Frame.of(step.toMatrix()) for step in steps]
        boxes = [
            box
            for box, points, normals in self._faces
            if any(
                np.abs(((f.point(points) - f.local(points)) * normals).sum(axis=1)).max() > 1e-4
                for f in frames
            )
        ]
        return np.reshape(boxes, (-1, 2, 3))


def _moved(boxes: Array, placement: Any) -> Array:
    corners = Frame.of(placement.toMatrix()).point(boxes[:, _CORNERS, np.arange(3)])
    return np.stack([corners.min(axis=1), corners.max(axis=1)], axis=1)


def _meeting(own: Array, others: Array) -> tuple[Any, Any]:
    """Return the pairs of boxes that meet. Most lie beyond all of the others, and go first."""

    def meet(one: Array, other: Array) -> Any:
        return ((one[..., 0, :] < other[..., 1, :]) & (other[..., 0, :] < one[..., 1, :])).all(
            axis=-1
        )

    def around(boxes: Array) -> Array:
        return np.array(
            [boxes[:, 0].min(axis=0, initial=np.inf), boxes[:, 1].max(axis=0, initial=-np.inf)]
        )

    theirs = np.flatnonzero(meet(others, around(own)))
    mine = np.flatnonzero(meet(own, around(others[theirs])))
    theirs = theirs[meet(others[theirs], around(own[mine]))]
    rows, columns = np.nonzero(meet(own[mine, None], others[None, theirs]))
    return mine[rows], theirs[columns]


def _facing(facets: Array, way: int) -> Array:
    normals = np.cross(facets[:, 1] - facets[:, 0], facets[:, 2] - facets[:, 0])
    return facets[way * normals[:, 2] > 1e-6 * np.linalg.norm(normals, axis=1)]


def _overlapping(own: Array, others: Array) -> Any:
    """Tell for pairs of flat triangles whether no side of theirs parts them."""
    sides = np.concatenate([np.roll(one, 1, axis=1) - one for one in (own, others)], axis=1)
    across = sides[..., ::-1] * [1, -1] / np.linalg.norm(sides, axis=-1, keepdims=True).clip(1e-12)
    a, b = (np.einsum("nsk,nck->nsc", across, one) for one in (own, others))
    depth = np.minimum(a.max(axis=-1) - b.min(axis=-1), b.max(axis=-1) - a.min(axis=-1))
    return (depth > 2 * _SAG).all(axis=1)
