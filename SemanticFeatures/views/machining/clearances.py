"""How near faces come that look at each other: through air in a gap, or through a wall."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ...geometry import tolerances
from ...geometry.facets import Numbers
from ...geometry.kernel import KERNEL_ERRORS
from ...geometry.measures import Array
from ...recognition.carriers import Sort
from ...recognition.survey import Face, Survey

__all__ = ["Clearance", "Clearances"]

_FACING = 0.97
_MOST_RAYS = 16


class Clearance(NamedTuple):
    """The least distance between two faces, and the direction from the first to the second."""

    distance: float
    face: Face
    other: Face
    way: Array


class Clearances:
    """The carriers rule out nearly every pair of faces, and the kernel measures the others."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        carriers = [face.carrier for face in survey.faces]
        self._origins = np.array([carrier.origin for carrier in carriers])
        self._axes = np.array([carrier.axis for carrier in carriers])
        self._is_flat = np.array([carrier.is_flat for carrier in carriers])
        self._is_round = np.array([carrier.sort is Sort.CYLINDER for carrier in carriers])
        self._radii = np.array([-c.radius if c.hollow else c.radius for c in carriers])
        self._measured: dict[tuple[Face, Face, int], Clearance | None] = {}

    def gaps(
        self, faces: Iterable[Face], limit: float, is_wall: Callable[[Face], bool]
    ) -> Iterator[Clearance]:
        """Yield the gaps of less than a limit from some faces to walls, the narrowest first."""
        return self._within(faces, limit, 1, is_wall)

    def walls(self, faces: Iterable[Face], limit: float) -> Iterator[Clearance]:
        """Yield where there is less than a limit of material behind some faces."""
        return self._within(faces, limit, -1, lambda face: True)

    def _within(
        self, faces: Iterable[Face], limit: float, side: int, counts: Callable[[Face], bool]
    ) -> Iterator[Clearance]:
        pairs = [
            (least, face.number, other.number, face, other)
            for face in faces
            for least, other in self._candidates(face, limit, side)
            if counts(other)
        ]
        for *_, face, other in sorted(pairs):
            if (face, other, side) not in self._measured:
                self._measured[face, other, side] = found = self._between(face, other, side)
                back = found and Clearance(found.distance, other, face, -found.way)
                self._measured[other, face, side] = back
            found = self._measured[face, other, side]
            yield from [found] if found and found.distance < limit - tolerances.LENGTH else ()

    def _candidates(self, face: Face, limit: float, side: int) -> Iterator[tuple[float, Face]]:
        """Yield the faces that may be within a limit, each with the least that they can be."""
        survey, number = self._survey, face.number
        low, high = survey.boxes[number]
        offsets = np.maximum(np.maximum(survey.boxes[:, 0] - high, low - survey.boxes[:, 1]), 0)
        apart = np.linalg.norm(offsets, axis=1)
        is_plain = self._is_flat | self._is_round
        near = np.flatnonzero((apart < limit + 2 * survey.slack) & is_plain & is_plain[number])
        least = self._least(number, near, side) if len(near) else apart[:0]
        is_close = (least > survey.gap) & (least < limit - tolerances.LENGTH)
        is_close &= apart[near] <= least / _FACING + 2 * survey.slack
        for other, distance in zip(near[is_close], least[is_close].tolist(), strict=True):
            yield distance, survey.faces[other]
        is_odd = ~is_plain | (self._is_flat & (np.abs(self._axes @ self._axes[number]) > _FACING))
        is_odd &= ~self._is_flat | (np.abs(self._axes @ self._axes[number]) < 1 - 1e-8)
        if not is_plain[number] or (is_odd & (apart < limit)).any():
            yield from self._by_rays(face, limit, side)

    def _least(self, number: int, others: Numbers, side: int) -> Array:
        """Return the distance between carriers where they face each other, or else nothing."""
        origin, axis, radius = self._origins[number], self._axes[number], side * self._radii[number]
        ways, axes = self._origins[others] - origin, self._axes[others]
        radii, is_flat, likeness = side * self._radii[others], self._is_flat[others], axes @ axis
        is_square = np.abs(likeness) <= tolerances.ASKEW
        if self._is_flat[number]:
            facing = np.where(is_flat, likeness < 1e-8 - 1, is_square & (radii > 0))
            points = np.array([self._survey.faces[other].points[0] for other in others]) - origin
            return facing * (side * np.where(is_flat[:, None], points, ways) @ axis - radii)
        to_flat = (is_square & (radius > 0)) * (-side * (ways * axes).sum(axis=1) - radius)
        normals = np.cross(axes, axis)
        sines = np.linalg.norm(normals, axis=1)
        skew = np.abs((ways * normals).sum(axis=1)) / np.maximum(sines, tolerances.ASKEW)
        is_parallel = sines <= tolerances.ASKEW
        between = np.where(is_parallel, np.linalg.norm(np.cross(ways, axis), axis=1), skew)
        nested = is_parallel * (radius * radii < 0) * (-radius - radii - between)
        to_round = np.where((radii > 0) & (radius > 0), between - radius - radii, nested)
        return np.where(is_flat, to_flat, to_round)

    def _by_rays(self, face: Face, limit: float, side: int) -> Iterator[tuple[float, Face]]:
        survey, (spots, normals) = self._survey, face.spots
        some = slice(None, None, 1 + len(spots) // _MOST_RAYS)
        spots, ways = spots[some], side * normals[some]
        if face.carrier.sort is Sort.CONE and len(spots):  # A drill's tip comes nearest.
            tip = face.points[np.linalg.norm(face.carrier.off_axis(face.points), axis=1).argmin()]
            along = face.carrier.axis * np.sign(ways[0] @ face.carrier.axis)
            spots, ways = np.vstack([spots, tip]), np.vstack([ways, along])
        runs, numbers = survey.facets.first_hits(
            spots + survey.gap * ways, ways, limit + survey.slack
        )
        for number in set(numbers.tolist()) - {-1, face.number}:
            if (other := survey.faces[number]) not in face.neighbours():
                yield float(runs[numbers == number].min()), other

    def _between(self, face: Face, other: Face, side: int) -> Clearance | None:
        try:
            distance, pairs, _ = face.shape.distToShape(other.shape)
            for start, end in pairs if distance > self._survey.gap else ():
                way = (end - start) / distance
                facing = [
                    side * sign * one.normal_at(point).dot(way) > _FACING
                    for one, point, sign in ((face, start, 1), (other, end, -1))
                    if one.carrier.sort is not Sort.CONE
                ]
                if facing and all(facing):
                    return Clearance(float(distance), face, other, np.array(way))
        except (TypeError, *KERNEL_ERRORS):  # A degenerate face has no normal.
            return None
        return None
