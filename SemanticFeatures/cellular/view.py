"""A cellular model as one view sees it: every query that depends on the natures of cells."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..geometry.extent import DESIGN, Extent, Nature
from .entities import Cell, CellFace, volume_of
from .model import CellularModel
from .natures import NatureRule

__all__ = ["View"]


class View:
    """The natures that a rule gives to a model's cells, from the owner lists of one view.

    A nature is worked out when it is first asked for, so a view is cheap to make, and a local
    question costs only the cells that it touches.
    """

    def __init__(
        self,
        model: CellularModel,
        rule: NatureRule,
        name: str = DESIGN,
        left_out: frozenset[Extent] = frozenset(),
    ) -> None:
        self.model = model
        self.rule = rule
        self.name = name
        self.left_out = left_out
        self._deciders: dict[Cell, Sequence[Extent]] = {}

    def without(self, extents: Iterable[Extent]) -> View:
        """Return the view as it would be if some features were left out."""
        return View(self.model, self.rule, self.name, self.left_out.union(extents))

    @property
    def extents(self) -> list[Extent]:
        """The extents of this view's features."""
        return [e for e in self.model.extents if e.view == self.name and e not in self.left_out]

    def owners(self, cell: Cell) -> list[Extent]:
        """Return a cell's owner list."""
        return [owner for owner in cell.owners(self.name) if owner not in self.left_out]

    def deciders(self, cell: Cell | None) -> Sequence[Extent]:
        """Return the owners that give a cell its nature. None stands for unowned space."""
        if cell is None:
            return ()
        if cell not in self._deciders:
            self._deciders[cell] = self.rule.deciders(cell, self.owners(cell))
        return self._deciders[cell]

    def is_material(self, cell: Cell | None) -> bool:
        """Whether a cell belongs to the part. None stands for unowned space."""
        deciders = self.deciders(cell)
        return bool(deciders) and deciders[0].additive

    def nature(self, cell: Cell | None) -> Nature:
        """Return additive for a material cell, and subtractive for any other."""
        return Nature.ADDITIVE if self.is_material(cell) else Nature.SUBTRACTIVE

    def on_boundary(self, face: CellFace) -> bool:
        """Whether exactly one side of the face is material."""
        return self.is_material(face.cell) != self.is_material(face.beyond)

    def cells(self, nature: Nature, within: Extent | None = None) -> list[Cell]:
        """Return the cells of a nature, in the whole model or in one extent."""
        cells = self.model.cells if within is None else self.model.cells_of(within)
        return [cell for cell in cells if self.nature(cell) is nature]

    @property
    def volume(self) -> float:
        """The volume of the material."""
        return volume_of(self.cells(Nature.ADDITIVE))

    def boundary(self) -> list[CellFace]:
        """Return the faces of the part, each by the side that faces out of the material."""
        material = self.cells(Nature.ADDITIVE)
        return [face for cell in material for face in cell.faces if self.on_boundary(face)]

    def faces_of(self, extent: Extent, *, on_boundary: bool) -> list[CellFace]:
        """Return those of an extent's cell faces that are on the part's boundary, or off it."""
        faces = self.model.faces_of(extent)
        return [face for face in faces if self.on_boundary(face) == on_boundary]

    def boundaries_meet(self, one: Extent, other: Extent) -> bool:
        """Whether what two features show on the part's boundary shares an edge."""
        edges = {edge for face in self.faces_of(one, on_boundary=True) for edge in face.edges}
        shown = self.faces_of(other, on_boundary=True)
        return any(edge in edges for face in shown for edge in face.edges)

    def agrees_on(self, cell: Cell, other: View) -> bool:
        """Whether a cell has the same nature in both views."""
        return self.is_material(cell) == other.is_material(cell)

    def inconsistent_cells(self, other: View) -> list[Cell]:
        """Return the cells that are material in one of the two views only."""
        return [cell for cell in self.model.cells if not self.agrees_on(cell, other)]

    def is_consistent(self, other: View) -> bool:
        """Whether both views describe the same part."""
        return not self.inconsistent_cells(other)
