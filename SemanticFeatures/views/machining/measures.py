"""Measuring a feature as a tool from one direction meets it. Nothing here judges."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from ...geometry import tolerances
from ...geometry.frames import Frame, unit
from ...geometry.measures import Array
from ...recognition.carriers import Sort, is_along
from ...recognition.found import Found
from ...recognition.survey import Bend, Face, Faces, Joint, points_of
from ...recognition.sweeps import arc_through, flat
from ..explaining import Explanation
from .access import Sight, is_turned
from .clearances import Clearance, Clearances
from .shop import Shop

__all__ = ["Gauge", "Reading"]

_UPRIGHT = math.sin(math.radians(16))
_KINK = math.cos(math.radians(5))
_UNMILLED = ("Facing", "Fillet", "Chamfer", "Groove", "Freeform")


class Reading(NamedTuple):
    """A value, the faces that it was taken on, and those of other features that bear on it."""

    value: float
    faces: Faces
    others: Faces = frozenset()


class Gauge:
    """The measures of one feature. Each is None where the feature has no such thing."""

    def __init__(
        self, found: Found, sight: Sight, part: Explanation, clearances: Clearances, shop: Shop
    ) -> None:
        self.found, self.sight, self.shop = found, sight, shop
        self._part, self._clearances, self._way = part, clearances, sight.way

    @property
    def is_on_lathe(self) -> bool:
        """Whether it goes round the middle of the stock, and is no hole."""
        frame, box = self.found.frame, self._part.stock.box
        apart = float(np.linalg.norm(frame.local(box.centre)[:2]))
        return is_turned(self.found) and apart <= 0.1 * box.thickness(frame.axes[0])

    @cached_property
    def walls(self) -> Faces:
        """The faces that the side of an end mill cuts."""
        found = self.found
        is_milled = not (found.is_hole or self.is_on_lathe or found.type in _UNMILLED)
        return frozenset(filter(self._is_wall, found.faces if is_milled else ()))

    @cached_property
    def width(self) -> Reading | None:
        """The narrowest gap between walls, if it is less than the thickest cutter."""
        if self.found.type == "Groove":
            return Reading(self.found.parameters["width"], self.found.faces)
        gaps = self._clearances.gaps(self.walls, self.shop.largest_cutter, self._is_wall)
        return next(map(_reading, gaps), None)

    @cached_property
    def corner(self) -> Reading | None:
        """The least radius of an inside corner between walls."""
        radii = {
            face: face.carrier.radius
            for face in self.walls
            if face.carrier.hollow and face.carrier.sort is Sort.CYLINDER
        }
        for face in self.walls:
            inside = (j for j in face.joints if j.bend is Bend.CONCAVE and j.other in self.walls)
            if any(
                j.normal @ j.other_normal < _KINK and abs(j.tangent @ self._way) > 0.5
                for j in inside
            ):
                radii[face] = 0.0
        least = min(radii.values(), default=0.0)
        tightest = frozenset(
            f for f, radius in radii.items() if radius <= least + tolerances.LENGTH
        )
        return Reading(least, tightest) if radii else None

    @cached_property
    def room(self) -> float:
        """The diameter of the thickest cutter that could make it, sharp corners apart."""
        width = self.width.value if self.width else math.inf
        return min(width, 2 * self.corner.value if self.corner and self.corner.value else math.inf)

    @cached_property
    def depth(self) -> Reading | None:
        """How deep its tool must go. For a hole, that is to the end of its narrowest bore."""
        if self.found.is_hole:
            faces = self.bore
        else:  # A wide stretch of it does not need the thin cutter.
            narrowest = min(filter(None, (self.width, self.corner)), default=None, key=self._need)
            faces = (
                narrowest.faces & self.walls
                if narrowest and self._need(narrowest) < math.inf
                else self.walls
            )
        return Reading(float(np.ptp(points_of(faces) @ self._way)), faces) if faces else None

    @cached_property
    def bore(self) -> Faces:
        """The faces of a hole that have its diameter."""
        radius, gap = self._diameter / 2, self._part.survey.gap
        round_ones = (f for f in self.found.faces if f.carrier.sort is Sort.CYLINDER)
        bore = (face for face in round_ones if abs(face.carrier.radius - radius) <= 2 * gap)
        return frozenset(bore if self.found.is_hole else ())

    @cached_property
    def cover(self) -> Reading | None:
        """The degrees of its circle that a hole's wall goes round, where that is open at a side."""
        frame, readings = Frame.about(self._way, self.found.frame.origin), []
        for face in (
            face for face in self.found.faces if self.found.is_hole and face.carrier.radius
        ):
            for joint in (
                j for j in face.joints if self._is_rim(j) and is_along(j.tangent, frame.z)
            ):
                level = float(frame.local(joint.point)[2])
                triangles = np.concatenate(
                    [f.triangles for f in self.found.faces if f.sheet is face.sheet]
                )
                heights = frame.local(triangles)[..., 2]
                ring = flat(
                    frame, triangles[(heights.min(axis=1) < level) & (heights.max(axis=1) > level)]
                )
                if len(ring):
                    sweep = arc_through(ring, face, 0j, 1.0, 1).sweep
                    readings.append(
                        Reading(math.degrees(sweep), frozenset([face]), frozenset([joint.other]))
                    )
        return min(readings, key=lambda reading: reading.value, default=None)

    def slant(self, side: int) -> Reading | None:
        """The degrees by which the surface slants where a drill enters (1) or leaves (-1)."""
        ends = [j for j in self._rim if side * j.other_normal @ self._way > tolerances.KINK]
        if not ends or (side < 0 and self.found.type == "BlindHole"):
            return None
        outermost = max(ends, key=lambda joint: side * joint.point @ self._way)
        rim = [joint for joint in self._rim if joint.other.sheet is outermost.other.sheet]
        if outermost.other.carrier.is_flat:
            normal = outermost.other_normal
        else:  # Square across a shaft, the slopes on both sides cancel out.
            normals = np.concatenate([_along(joint)[1] * joint.length for joint in rim])
            normal = unit(normals[side * normals @ self._way > 0].sum(axis=0))
            if outermost.other.carrier.is_about(
                next(iter(self.bore or self.found.faces)).carrier, 1e-3
            ):
                return None
        degrees = math.degrees(math.acos(min(abs(float(normal @ self._way)), 1)))
        own = frozenset(f for f in self.found.faces if outermost.other in f.neighbours())
        return Reading(degrees, own, frozenset([outermost.other]))

    @cached_property
    def cavity(self) -> Reading | None:
        """How far it is from where a hole breaks into another feature to the part beyond."""
        part, readings = self._part, []
        for joint in self._rim:
            beyond = part.features.get(part.feature_of.get(joint.other, ""))
            # What is cut after the hole, and is smaller, runs into the hole instead.
            is_later = beyond is None or beyond.type == "Groove"
            if beyond is not None and beyond.is_hole:
                is_later = beyond.parameters["diameter"] < self._diameter - part.survey.gap
            runs = () if is_later else map(partial(self._run_from, joint), *_along(joint))
            beside = frozenset([joint.other])
            readings += [Reading(run, self.bore, beside) for run in runs if math.isfinite(run)]
        return max(readings, key=lambda reading: reading.value, default=None)

    def thicknesses(self, *, floors: bool) -> Iterator[Reading]:
        """Yield the walls, or the floors, that are thinner than the shop allows."""
        limit = self.shop.thinnest_floor if floors else self.shop.thinnest_wall
        for wall in self._clearances.walls(self.found.faces, limit):
            if (abs(wall.way @ self._way) > 0.9 and not self.is_on_lathe) == floors:
                yield _reading(wall)

    @cached_property
    def _rim(self) -> list[Joint]:
        """The edges in which a hole meets the rest of the part."""
        faces = self.found.faces if self.found.is_hole else frozenset()
        joints = (joint for face in sorted(faces, key=hash) for joint in face.joints)
        return list(filter(self._is_rim, joints))

    def _is_rim(self, joint: Joint) -> bool:
        return joint.bend is Bend.CONVEX and joint.other not in self.found.faces

    @property
    def _diameter(self) -> float:
        return self.found.parameters.get("diameter", 0.0)

    def _run_from(self, joint: Joint, point: Array, normal: Array) -> float:
        """Return how far on the part is from a point on a hole's rim, just beside the drill."""
        survey, way = self._part.survey, self._way
        if (slope := float(normal @ way)) > -0.2:
            return math.inf
        off_axis = point - self.found.frame.origin
        step = unit(off_axis - (off_axis @ way) * way) * self._diameter / 50
        clear = survey.gap + (0 if joint.other.carrier.is_flat else survey.slack)
        drop = (float(step @ normal) - clear) / slope
        return float(survey.facets.first_hits((point + step - drop * way)[None], -way)[0][0]) + drop

    def _need(self, reading: Reading) -> float:
        return reading.value if reading is self.width else 2 * reading.value or math.inf

    def _is_wall(self, face: Face) -> bool:
        normals = face.spots[1][:8]
        return bool(len(normals)) and bool(np.abs(normals @ self._way).max() <= _UPRIGHT)


def _reading(clearance: Clearance) -> Reading:
    return Reading(clearance.distance, frozenset([clearance.face]), frozenset([clearance.other]))


def _along(joint: Joint) -> tuple[Array, Array]:
    """Return points at even steps along an edge, and the normals of the face beyond it."""
    points = joint.edge.discretize(Number=17)[1::2]
    return np.array(points), np.array([joint.other.normal_at(point) for point in points])
