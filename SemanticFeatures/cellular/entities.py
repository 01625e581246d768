"""Cells, cell faces and cell edges. Each compares by identity, and belongs to one model."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.extent import DESIGN, Extent
from ..geometry.kernel import Shape, ShapeIndex
from ..geometry.measures import Array, Mass, normals

__all__ = [
    "Cell",
    "CellEdge",
    "CellFace",
    "EdgeTable",
    "NamedEdge",
    "NamedFace",
    "area_of",
    "volume_of",
]


class NamedFace(NamedTuple):
    """A face of an extent, such as ``bore.side``."""

    extent: Extent
    name: str

    def __str__(self) -> str:
        return f"{self.extent.name}.{self.name}"


class NamedEdge(NamedTuple):
    """An edge of an extent, named by the two faces that meet in it."""

    extent: Extent
    faces: frozenset[str]


@dataclass(eq=False, repr=False)
class Cell:
    """A volume that lies wholly inside or wholly outside each extent."""

    number: int
    solid: Shape
    volume: float
    extents: tuple[Extent, ...]
    faces: list[CellFace] = field(default_factory=list)

    def owners(self, view: str = DESIGN) -> tuple[Extent, ...]:
        """Return the extents of a view that hold this cell."""
        return tuple(extent for extent in self.extents if extent.view == view)

    def is_adjacent(self, other: Cell) -> bool:
        """Whether the two cells share a face."""
        return any(face.beyond is other for face in self.faces)

    @cached_property
    def mass(self) -> Mass:
        """The volume with its first moment."""
        return Mass(self.volume, self.volume * np.array(self.solid.CenterOfMass))

    def __hash__(self) -> int:
        # Sets of cells are then walked in the same order in every run.
        return self.number

    def __repr__(self) -> str:
        return f"<cell of {', '.join(extent.name for extent in self.extents)}>"


@dataclass(eq=False, repr=False)
class CellFace:
    """One side of a face: the side that bounds ``cell``. Its shape faces away from that cell."""

    number: int
    cell: Cell
    shape: Shape
    named_faces: tuple[NamedFace, ...]
    edge_table: EdgeTable
    partner: CellFace | None = None

    @property
    def beyond(self) -> Cell | None:
        """The cell on the other side, or None if no feature owns that space."""
        return self.partner.cell if self.partner else None

    def owners(self, view: str = DESIGN) -> tuple[NamedFace, ...]:
        """Return the faces of a view's extents that this side belongs to."""
        return tuple(face for face in self.named_faces if face.extent.view == view)

    def is_adjacent(self, other: CellFace) -> bool:
        """Whether the two cell faces share an edge."""
        return not set(self.edges).isdisjoint(other.edges)

    @property
    def edges(self) -> list[CellEdge]:
        """The cell edges that bound this face."""
        return self.edge_table.edges_of[self]

    @cached_property
    def area(self) -> float:
        """The area, in square millimetres."""
        return float(self.shape.Area)

    @cached_property
    def normals(self) -> Array:
        """Samples of the direction away from the cell, one in each row."""
        return normals(self.shape)

    def __hash__(self) -> int:
        return self.number

    def __repr__(self) -> str:
        return f"<cell face of {', '.join(map(str, self.named_faces)) or 'no extent'}>"


@dataclass(eq=False, repr=False)
class CellEdge:
    """An edge of the model, with every cell face that meets in it."""

    shape: Shape
    faces: list[CellFace] = field(default_factory=list)

    def owners(self, view: str = DESIGN) -> tuple[NamedEdge, ...]:
        """Return the edges of a view's extents that this cell edge lies on."""
        names: dict[Extent, set[str]] = {}
        for face in self.faces:
            for extent, name in face.owners(view):
                names.setdefault(extent, set()).add(name)
        return tuple(
            NamedEdge(extent, frozenset(met)) for extent, met in names.items() if len(met) > 1
        )


class EdgeTable:
    """The edges of a model's faces. They cost kernel calls, so they are found on first use."""

    def __init__(self) -> None:
        self.faces: list[CellFace] = []

    @cached_property
    def edges_of(self) -> dict[CellFace, list[CellEdge]]:
        """The edges that bound each face."""
        index = ShapeIndex()
        edges: dict[int, CellEdge] = {}
        bounds: dict[CellFace, list[CellEdge]] = {}
        for face in self.faces:
            if face.partner is not None and face.partner in bounds:
                bounds[face] = bounds[face.partner]
            else:
                bounds[face] = [
                    edges.setdefault(index.number(shape), CellEdge(shape))
                    for shape in face.shape.Edges
                    if not shape.Degenerated
                ]
            for edge in bounds[face]:
                edge.faces.append(face)
        return bounds


def area_of(faces: Iterable[CellFace]) -> float:
    """Return the total area of cell faces."""
    return sum(face.area for face in faces)


def volume_of(cells: Iterable[Cell]) -> float:
    """Return the total volume of cells."""
    return sum(cell.volume for cell in cells)
