"""What hangs together: faces through edges, cells through faces, and empty space."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Final

import networkx as nx

from ..geometry.extent import Nature
from ..geometry.kernel import Shape
from ..geometry.solids import bounded_by
from .entities import Cell, CellFace, volume_of
from .gaps import Gap
from .view import View

__all__ = [
    "Cavity",
    "cavities",
    "cell_groups",
    "dead_end",
    "face_groups",
    "pieces",
    "solids_of_cells",
]

_OUTSIDE: Final = "outside"


@dataclass(frozen=True)
class Cavity:
    """Empty space that does not reach the outside: void cells, unowned gaps, or both."""

    cells: frozenset[Cell]
    gaps: frozenset[Gap]

    @property
    def volume(self) -> float:
        """The enclosed volume."""
        return volume_of(self.cells) + sum(gap.volume for gap in self.gaps)

    def walls(self, view: View) -> list[CellFace]:
        """Return the faces of the material around the cavity."""
        faces = [face.partner for cell in self.cells for face in cell.faces if face.partner]
        faces += [face for gap in self.gaps for face in gap.faces]
        return [face for face in faces if view.is_material(face.cell)]


def face_groups(faces: Collection[CellFace]) -> list[frozenset[CellFace]]:
    """Return the faces in groups that are connected through edges."""
    graph = nx.empty_graph(faces)
    graph.add_edges_from((face, edge) for face in faces for edge in face.edges)
    return [frozenset(group.intersection(faces)) for group in nx.connected_components(graph)]


def cell_groups(cells: Collection[Cell]) -> list[frozenset[Cell]]:
    """Return the cells in groups that are connected through faces, the largest first."""
    graph = nx.empty_graph(cells)
    graph.add_edges_from(
        [(cell, face.beyond) for cell in cells for face in cell.faces if face.beyond in graph]
    )
    return sorted(map(frozenset, nx.connected_components(graph)), key=volume_of, reverse=True)


def solids_of_cells(cells: Iterable[Cell]) -> list[Shape]:
    """Return a solid for each group of cells. It keeps the faces that they are split into."""
    solids = []
    for group in cell_groups(set(cells)):
        faces = [f for cell in sorted(group, key=hash) for f in cell.faces if f.beyond not in group]
        shells = [[face.shape for face in sorted(own, key=hash)] for own in face_groups(faces)]
        solids.append(bounded_by(shells))
    return solids


def pieces(view: View) -> list[frozenset[Cell]]:
    """Return the separate pieces of the material, the largest first."""
    return cell_groups(view.cells(Nature.ADDITIVE))


def cavities(view: View) -> list[Cavity]:
    """Return the empty spaces that do not reach the outside through faces."""
    gap_at: dict[CellFace, object] = {face: gap for gap in view.model.gaps for face in gap.faces}
    void = view.cells(Nature.SUBTRACTIVE)
    graph = nx.empty_graph([_OUTSIDE, *void, *view.model.gaps])
    graph.add_edges_from(
        (cell, face.beyond or gap_at.get(face, _OUTSIDE))
        for cell in void
        for face in cell.faces
        if not view.is_material(face.beyond)
    )
    return [
        Cavity(
            cells=frozenset(node for node in space if isinstance(node, Cell)),
            gaps=frozenset(node for node in space if isinstance(node, Gap)),
        )
        for space in nx.connected_components(graph)
        if _OUTSIDE not in space
    ]


def dead_end(view: View, doors: Iterable[CellFace], behind: Collection[Cell]) -> set[Cell] | None:
    """Return the void cells beyond some faces, if the only way out of them is through ``behind``.

    The search stops at the first unowned space, so it stays local.
    """
    reached: set[Cell] = set()
    pending = list(doors)
    while pending:
        cell = pending.pop().beyond
        if cell is None:
            return None
        if cell not in reached and cell not in behind and not view.is_material(cell):
            reached.add(cell)
            pending.extend(cell.faces)
    return reached
