"""The cells of a part, as scripts see them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..geometry.kernel import Shape
from ..model.semantic.evaluation import Evaluation
from ..views.explaining import Explanation
from ..views.sharing import shared_cells

__all__ = ["Cell", "cells_in"]


@dataclass(frozen=True)
class Cell:
    """A cell: the features of one view that hold it, whether it is material, and its solid."""

    owners: tuple[str, ...]
    material: bool
    volume: float
    shape: Shape = field(repr=False, compare=False)


def cells_in(view: str, now: Evaluation | None, others: Sequence[Explanation]) -> list[Cell]:
    """Return the cells that a design and its other views make, as one of them sees them."""
    if now is not None and not now.instances:
        return []
    if now is not None and not others:
        seen = now.view
        owned = [([e.name for e in c.owners()], seen.is_material(c), c) for c in seen.model.cells]
    else:
        owned = list(shared_cells(view, now.instances if now else (), others))
    return [Cell((*names,), material, cell.volume, cell.solid) for names, material, cell in owned]
