"""The cellular model: one general fuse of the extents of all views."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

from ..geometry.extent import Extent
from ..geometry.fuse import Fusion, fusions, general_fuse
from ..geometry.measures import boxes_touch
from .entities import Cell, CellEdge, CellFace, EdgeTable, NamedEdge, NamedFace
from .gaps import Gap, find_gaps

__all__ = ["CellularModel", "neighbourhood"]


class CellularModel:
    """The cells that a set of extents divides space into. It never changes once built.

    A model depends on its extents alone, so it is always the minimal one, and the model of a
    `neighbourhood` has the same cells within the extents at its centre as the whole model has.

    Raises:
        FuseError: the kernel's result cannot be trusted. Its suspects index ``extents``.
    """

    def __init__(self, extents: Iterable[Extent], fusion: Fusion | None = None) -> None:
        self.extents = tuple(extents)
        self.cells: list[Cell] = []
        self._edge_table = EdgeTable()
        self._cells_of: dict[Extent, list[Cell]] = {extent: [] for extent in self.extents}
        if len(self._cells_of) < len(self.extents):
            raise ValueError("An extent can be in a cellular model only once.")
        self._add_cells(fusion or general_fuse([extent.solid for extent in self.extents]))

    @classmethod
    def attempts(cls, extents: Sequence[Extent]) -> Iterator[CellularModel]:
        """Yield a model for each way of fusing that passes verification, then raise FuseError."""
        return (cls(extents, fusion) for fusion in fusions([extent.solid for extent in extents]))

    def _add_cells(self, fusion: Fusion) -> None:
        first_side: dict[int, CellFace] = {}
        for piece in fusion.pieces:
            owners = tuple(self.extents[number] for number in piece.inside)
            cell = Cell(len(self.cells), piece.solid, piece.volume, owners)
            self.cells.append(cell)
            for extent in owners:
                self._cells_of[extent].append(cell)
            for number, shape in piece.faces:
                named = tuple(
                    NamedFace(self.extents[solid], self.extents[solid].face_names[place])
                    for solid, place in fusion.origins[number]
                    if solid in piece.inside
                )
                face = CellFace(len(self.faces), cell, shape, named, self._edge_table)
                cell.faces.append(face)
                self.faces.append(face)
                if (other := first_side.setdefault(number, face)) is not face:
                    face.partner, other.partner = other, face

    @property
    def faces(self) -> list[CellFace]:
        """Every cell face. A face between two cells is here twice, once for each side."""
        return self._edge_table.faces

    @cached_property
    def edges(self) -> list[CellEdge]:
        """Every cell edge."""
        return list(dict.fromkeys(edge for face in self.faces for edge in face.edges))

    @cached_property
    def gaps(self) -> list[Gap]:
        """The spaces that no feature owns and that the cells enclose."""
        return find_gaps([face for face in self.faces if face.partner is None])

    def inserted(self, *extents: Extent) -> CellularModel:
        """Return the model with further extents."""
        return CellularModel([*self.extents, *extents])

    def removed(self, *extents: Extent) -> CellularModel:
        """Return the model without some extents: the cells, faces and edges they split are whole.

        Raises:
            KeyError: an extent is not in the model.
        """
        if missing := [extent.name for extent in extents if extent not in self._cells_of]:
            raise KeyError(f"Not in the cellular model: {', '.join(missing)}")
        return CellularModel(extent for extent in self.extents if extent not in extents)

    def cells_of(self, extent: Extent) -> list[Cell]:
        """Return the cells that lie in an extent."""
        return self._cells_of[extent]

    def faces_of(self, extent: Extent, name: str | None = None) -> list[CellFace]:
        """Return the cell faces on an extent's boundary, or on one of its named faces."""
        return [
            face
            for cell in self.cells_of(extent)
            for face in cell.faces
            if any(own.extent is extent and name in (None, own.name) for own in face.named_faces)
        ]

    def edges_of(self, extent: Extent, faces: Collection[str] | None = None) -> list[CellEdge]:
        """Return the cell edges on an extent's edges, or on the edge where two faces meet."""

        def is_wanted(owner: NamedEdge) -> bool:
            return owner.extent is extent and (faces is None or owner.faces == frozenset(faces))

        edges = dict.fromkeys(edge for face in self.faces_of(extent) for edge in face.edges)
        return [edge for edge in edges if any(map(is_wanted, edge.owners(extent.view)))]

    def overlapping(self, extent: Extent) -> set[Extent]:
        """Return the extents of the same view that share a cell, a face or an edge with it."""
        cells = set(self.cells_of(extent))
        for face in self.faces_of(extent):
            cells.update(other.cell for edge in face.edges for other in edge.faces)
            cells.add(face.beyond or face.cell)
        return {owner for cell in cells for owner in cell.owners(extent.view)} - {extent}


def neighbourhood(extents: Sequence[Extent], changed: Iterable[Extent]) -> list[Extent]:
    """Return those of ``extents`` that may touch any of ``changed``, without a fuse.

    Pass a feature's old and new extent as ``changed`` to get the scope of an edit.
    """
    near = boxes_touch([extent.box for extent in extents], (extent.box for extent in changed))
    return [extent for extent, is_near in zip(extents, near, strict=True) if is_near]
