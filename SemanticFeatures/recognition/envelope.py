"""The tight box around a part, aligned with the part however that lies in space."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry import tolerances
from ..geometry.frames import Frame, cross
from ..geometry.kernel import Part, detached
from ..geometry.measures import Array
from .carriers import Sort, is_along, is_square_to
from .survey import Faces, Survey, points_of

__all__ = ["SIDES", "Envelope"]

SIDES = ("top", "bottom", "back", "front", "right", "left")
_MOST_DIRECTIONS = 12
_TURNS = [
    np.eye(3)[list(order)] * np.array(signs)[:, None]
    for order in itertools.permutations(range(3))
    for signs in itertools.product((1, -1), repeat=3)
]


@dataclass(frozen=True, eq=False)
class Envelope:
    """A box from its frame's origin. Its axes are named so as to be nearest to x, y and z."""

    frame: Frame
    sizes: Array

    @classmethod
    def around(cls, survey: Survey) -> Envelope:
        """Return the box that the most surface is square to, or of several such the smallest."""
        points = points_of(survey.faces)
        directions, areas = _directions(survey)

        def merit(axes: Array) -> tuple[float, float]:
            is_square = np.abs(directions @ axes.T).max(axis=1) > 1 - tolerances.ASKEW**2
            volume = float(np.ptp(points @ axes.T, axis=0).prod())
            return round(float(areas[is_square].sum()) / survey.size**2, 6), -volume

        best = max(_frames(directions[:_MOST_DIRECTIONS], points), key=merit)
        return cls.along(max((turn @ best for turn in _TURNS), key=_likeness), survey)

    @classmethod
    def along(cls, axes: Array, survey: Survey) -> Envelope:
        """Return the box that has some axes."""
        high, low = (np.array([_reach(survey, way) for way in sign * axes]) for sign in (1, -1))
        return cls(Frame(-low @ axes, axes), high + low)

    @property
    def corners(self) -> Array:
        """The eight corners."""
        return self.frame.point(np.array(list(itertools.product((0, 1), repeat=3))) * self.sizes)

    @property
    def ways(self) -> Array:
        """The six directions out of it, as rows in the order of `SIDES`."""
        return np.array([sign * axis for axis in self.frame.axes[::-1] for sign in (1, -1)])

    @cached_property
    def centre(self) -> Array:
        """The middle."""
        return self.frame.point(self.sizes / 2)

    def axis_along(self, direction: Array) -> Array | None:
        """Return the one of its six directions that another is, if any."""
        shares = self.frame.axes @ direction
        axis = self.frame.axes[nearest := np.abs(shares).argmax()] * np.sign(shares[nearest])
        return axis if is_along(axis, direction) else None

    def thickness(self, direction: Array) -> float:
        """Return how far it reaches along a direction, from end to end."""
        return float(np.abs(self.frame.axes @ direction) @ self.sizes)

    def top(self, direction: Array) -> float:
        """Return how far its farthest corner lies along a direction."""
        return float(self.centre @ direction) + self.thickness(direction) / 2

    def faces_on(self, survey: Survey) -> Faces:
        """Return the faces that lie in its sides."""
        flats = [face for face in survey.faces if face.carrier.is_flat]
        shares = np.reshape([face.carrier.axis for face in flats], (-1, 3)) @ self.frame.axes.T
        places = self.frame.local(np.reshape([face.points[0] for face in flats], (-1, 3)))
        is_outer = np.minimum(places, self.sizes - places) <= survey.gap
        is_square = np.abs(shares) >= 1 - tolerances.ASKEW**2 / 2
        return frozenset(itertools.compress(flats, (is_outer & is_square).sum(axis=1).tolist()))


def _likeness(axes: Array) -> tuple[bool, float]:
    return bool(cross(axes[0], axes[1]) @ axes[2] > 0), round(float(axes.trace()), 9)


def _directions(survey: Survey) -> tuple[Array, Array]:
    """Return the normals and the axes of the faces, with the area of each, the largest first."""
    faces = [f for f in survey.faces if f.carrier.sort not in (Sort.OTHER, Sort.SPHERE)]
    faces.sort(key=lambda face: -face.area)
    axes = np.reshape([face.carrier.axis for face in faces], (-1, 3))
    areas, left = np.array([face.area for face in faces]), np.ones(len(faces), dtype=bool)
    found = []
    while left.any():
        same = left & (np.abs(axes @ (axis := axes[left.argmax()])) > 1 - tolerances.ASKEW**2)
        found.append((float(areas[same].sum()), axis))
        left &= ~same
    found.sort(key=lambda entry: -entry[0])
    return np.reshape([axis for _, axis in found], (-1, 3)), np.array([area for area, _ in found])


def _frames(directions: Array, points: Array) -> Iterator[Array]:
    pairs = [(z, x) for z, x in itertools.combinations(directions, 2) if is_square_to(z, x)]
    yield from (Frame.about(z, x=x).axes for z, x in pairs)
    centred = points - points.mean(axis=0)
    for z in directions[:1]:
        if not any(is_along(first, z) for first, _ in pairs):
            frame = Frame.about(z)
            leaning = (Frame.about(z, x=x) for x in directions if not is_along(x, z))
            turned = (frame.turned(degrees) for degrees in range(0, 90, 3))
            yield from (one.axes for one in (*leaning, *turned))
    if not len(directions):
        yield from (np.eye(3), np.linalg.svd(centred, full_matrices=False)[2])


def _reach(survey: Survey, way: Array) -> float:
    """Return how far a solid reaches. Facets fall short of a bulge, so there the kernel tells."""
    heights = survey.facets.corners @ way
    top = float(heights.max())
    numbers = np.unique(survey.facets.faces[heights.max(axis=1) >= top - 2 * survey.slack])
    near = [survey.faces[number] for number in numbers]
    tops = {face: float((face.points @ way).max()) for face in near}
    flats = [f for f in near if f.carrier.lies_across(way) and tops[f] >= top - survey.gap]
    bulging = [f for f in near if not f.carrier.is_flat]
    if flats:
        top = float(flats[0].carrier.origin @ way)
        bulging = [f for f in bulging if not set(flats).intersection(f.neighbours())]
        bulging = [f for f in bulging if f.carrier.sort is Sort.CYLINDER]
    if not bulging:
        return top
    upright = detached(Part.Compound([f.shape for f in bulging]), Frame.about(way).inverse().matrix)
    exact = float(upright.optimalBoundingBox(False).ZMax) - 1e-7  # The kernel adds its precision.
    return exact if exact > top + (survey.gap if flats else tolerances.LENGTH) else top
