"""A solid as recognition sees it: faces on carriers, and how they meet."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

import networkx as nx
import numpy as np

from ..geometry import tolerances
from ..geometry.facets import Facets, triangles_of
from ..geometry.interruption import checkpoint
from ..geometry.kernel import KERNEL_ERRORS, Part, Shape, ShapeIndex, Vector, detached
from ..geometry.measures import Array, Box
from .carriers import Carrier, Sort, carrier_of

__all__ = ["Bend", "Face", "Faces", "Joint", "Survey", "area_of", "groups", "points_of"]


class Bend(Enum):
    """How two faces meet. A concave edge is an inside corner."""

    CONCAVE = auto()
    SMOOTH = auto()
    CONVEX = auto()


class Joint(NamedTuple):
    """An edge of a face: the face beyond it, and at its middle its direction and both normals."""

    other: Face
    bend: Bend
    edge: Shape
    length: float
    point: Array
    tangent: Array
    normal: Array
    other_normal: Array

    @property
    def is_straight(self) -> bool:
        """Whether the edge is a line, whatever the file calls it."""
        start, end = map(self.edge.valueAt, self.edge.ParameterRange)
        return bool(start.distanceToPoint(end) >= (1 - tolerances.ASKEW) * self.length)


@dataclass(eq=False, repr=False)
class Face:
    """A face. ``sheet`` is the first face that lies on the same plane or cylinder as it does."""

    number: int
    shape: Shape
    area: float
    carrier: Carrier
    triangles: Array
    seams: _Seams
    sheet: Face = field(init=False)

    @cached_property
    def joints(self) -> list[Joint]:
        """The edges that it shares with other faces."""
        return self.seams.joints_of(self)

    @cached_property
    def points(self) -> Array:
        """Points on the face, its corners among them."""
        corners = self.triangles.reshape(-1, 3)
        return corners if len(corners) else np.array([v.Point for v in self.shape.Vertexes])

    @cached_property
    def spots(self) -> tuple[Array, Array]:
        """The middles of the facets, the largest first, and their normals."""
        sides = self.triangles[:, 1:] - self.triangles[:, :1]
        normals = np.cross(sides[:, 0], sides[:, 1])
        areas = np.linalg.norm(normals, axis=1)
        order = np.argsort(-areas)[: int((areas > areas.max(initial=0) * tolerances.SLIVER).sum())]
        return self.triangles[order].mean(axis=1), normals[order] / areas[order, None]

    def neighbours(self, *bends: Bend) -> list[Face]:
        """Return the faces that it meets in some ways, or in any."""
        return list(dict.fromkeys(j.other for j in self.joints if not bends or j.bend in bends))

    def normal_at(self, point: Vector) -> Vector:
        """Return the direction out of the material, at a point of the face."""
        if self.carrier.is_flat:
            return type(point)(*self.carrier.axis.tolist())
        return self.shape.normalAt(*self.shape.Surface.parameter(point))

    def __hash__(self) -> int:
        # Sets of faces are then walked in the same order in every run.
        return self.number

    def __repr__(self) -> str:
        return f"<{self.carrier.sort.name.lower()} Face{self.number + 1}>"


Faces = frozenset[Face]


class Survey:
    """The faces of a solid. Those that an ``earlier`` survey has too are not measured again.

    Attributes:
        size: a length that is the same however the solid is turned.
        gap: the distance within which two places are one.
        unchanged: for each earlier face that the solid still has, its own.
    """

    def __init__(self, solid: Shape, earlier: Survey | None = None) -> None:
        self.solid = detached(solid)
        shapes = self.solid.Faces
        areas = [float(shape.Area) for shape in shapes]
        self.size = 1.5 * float(np.sqrt(sum(areas)))
        self.gap = tolerances.FIT * self.size
        known = earlier._by_print if earlier else {}
        prints = list(map(_print_of, shapes, areas)) if known else []
        olds = [known.get(one) for one in prints] or [None] * len(shapes)
        fresh = [shape for shape, old in zip(shapes, olds, strict=True) if old is None]
        # Meshing leaves its triangles on a shape, and so is done on a copy.
        meshes = iter(
            triangles_of(detached(Part.Compound(fresh)).Faces, self.size) if fresh else ()
        )
        self.faces: list[Face] = []
        seams = _Seams(self.faces, self.gap)
        for number, (shape, area, old) in enumerate(zip(shapes, areas, olds, strict=True)):
            carrier = old.carrier if old else carrier_of(shape, self.gap)
            triangles = old.triangles if old else next(meshes)
            self.faces.append(Face(number, shape, area, carrier, triangles, seams))
        self.unchanged = {old: face for old, face in zip(olds, self.faces, strict=True) if old}
        if prints:
            self._by_print = dict(zip(prints, self.faces, strict=True))
        checkpoint()
        self._sort_into_sheets()
        self.facets = Facets.of([face.triangles for face in self.faces])

    @property
    def slack(self) -> float:
        """How far a facet may be from its face."""
        return tolerances.FACET * self.size

    @cached_property
    def boxes(self) -> Box:
        """The box around each face's facets."""
        return np.array([(f.points.min(axis=0), f.points.max(axis=0)) for f in self.faces])

    @cached_property
    def _by_print(self) -> dict[Hashable, Face]:
        return {_print_of(face.shape, face.area): face for face in self.faces}

    def _sort_into_sheets(self) -> None:
        for face in self.faces:
            face.sheet = face
        for sort in (Sort.PLANE, Sort.CYLINDER):
            faces = [face for face in self.faces if face.carrier.sort is sort]
            for same in _coinciding(faces, self.gap):
                for face in same:
                    face.sheet = same[0]


class _Seams:
    """The edges between faces. Each is measured when it is first asked for."""

    def __init__(self, faces: Sequence[Face], gap: float) -> None:
        self._faces, self._gap = faces, gap
        self._measured: dict[int, dict[Face, Joint]] = {}

    def joints_of(self, face: Face) -> list[Joint]:
        numbers, users = self._table
        for number in numbers[face]:
            if number not in self._measured:
                (one, edge), (other, _) = users[number][0], users[number][-1]
                self._measured[number] = {} if one is other else self._joints(one, other, edge)
        return [self._measured[n][face] for n in numbers[face] if face in self._measured[n]]

    @cached_property
    def _table(self) -> tuple[dict[Face, list[int]], dict[int, list[tuple[Face, Shape]]]]:
        index, numbers, users = ShapeIndex(), {}, dict[int, list[tuple[Face, Shape]]]()
        for face in self._faces:
            edges = face.shape.Edges
            numbers[face] = [index.number(edge) for edge in edges]
            for number, edge in zip(numbers[face], edges, strict=True):
                users.setdefault(number, []).append((face, edge))
        return numbers, users

    def _joints(self, one: Face, other: Face, edge: Shape) -> dict[Face, Joint]:
        if (length := edge.Length) <= self._gap:
            return {}
        # A little off the middle, where symmetric faces touch.
        at = 0.47 * edge.FirstParameter + 0.53 * edge.LastParameter
        try:
            point, way = edge.valueAt(at), edge.tangentAt(at)
            normal, beyond = one.normal_at(point), other.normal_at(point)
        except (TypeError, *KERNEL_ERRORS):
            return {}
        way = -way if edge.Orientation == "Reversed" else way
        turn = normal.cross(beyond).dot(way)
        is_smooth = abs(turn) <= tolerances.KINK and normal.dot(beyond) > 0
        if one.carrier.is_flat and other.carrier.is_flat:
            is_smooth = is_smooth and abs(turn) <= tolerances.ASKEW
        bend = Bend.SMOOTH if is_smooth else Bend.CONVEX if turn > 0 else Bend.CONCAVE
        spot, tangent, first, second = np.array([(*point,), (*way,), (*normal,), (*beyond,)])
        return {
            one: Joint(other, bend, edge, length, spot, tangent, first, second),
            other: Joint(one, bend, edge, length, spot, -tangent, second, first),
        }


def groups(faces: Iterable[Face], joins: Callable[[Face, Joint], bool]) -> list[Faces]:
    """Return some faces in the groups that certain joints connect."""
    graph = nx.empty_graph(sorted(faces, key=hash))
    graph.add_edges_from(
        [(f, j.other) for f in graph for j in f.joints if j.other in graph and joins(f, j)]
    )
    return [frozenset(group) for group in nx.connected_components(graph)]


def points_of(faces: Iterable[Face]) -> Array:
    """Return the points of some faces."""
    return np.concatenate([face.points for face in faces])


def area_of(faces: Iterable[Face]) -> float:
    """Return the total area of some faces."""
    return sum(face.area for face in faces)


def _print_of(face: Shape, area: float) -> Hashable:
    """Return what tells a face from every other, in this solid and in its later versions."""
    u0, u1, v0, v1 = face.ParameterRange
    middle = (u0 + u1) / 2, (v0 + v1) / 2
    try:
        normal = (*face.normalAt(*middle),)
    except KERNEL_ERRORS:  # A degenerate face has none.
        normal = ()
    numbers = (area, *face.valueAt(*middle), *normal, *(c for v in face.Vertexes for c in v.Point))
    return np.round(np.array(numbers) + 0.123456789, 7).tobytes()


def _coinciding(faces: Sequence[Face], gap: float) -> Iterator[list[Face]]:
    """Yield the faces that share a carrier, among planes or among cylinders."""
    spots = np.array([f.points[0] if f.carrier.is_flat else f.carrier.origin for f in faces])
    radii = np.array([face.carrier.radius for face in faces])
    axes = np.array([face.carrier.axis for face in faces])
    hollow = np.array([face.carrier.hollow for face in faces])
    left = np.ones(len(faces), dtype=bool)
    for number, own in enumerate(face.carrier for face in faces):
        if not left[number]:
            continue
        if own.is_flat:
            apart, likeness = np.abs((spots - own.origin) @ own.axis), axes @ own.axis
        else:
            apart = np.linalg.norm(own.off_axis(spots), axis=1) + np.abs(radii - own.radius)
            likeness = np.abs(axes @ own.axis) * (hollow == own.hollow)
        is_same = left & (apart <= gap) & (likeness >= 1 - tolerances.ASKEW**2 / 2)
        left &= ~is_same
        yield [faces[n] for n in np.flatnonzero(is_same).tolist()]
