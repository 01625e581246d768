"""The one cellular model of a part, with an owner list for each of its views."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..cellular.entities import Cell
from ..cellular.view import View
from ..features.instances import Instance
from ..geometry.extent import DESIGN
from ..model.semantic.districts import precedence_of
from .explaining import Explanation
from .removal import STOCK, removals_of

__all__ = ["shared_cells"]


def shared_cells(
    view: str, design: Sequence[Instance], others: Sequence[Explanation]
) -> Iterator[tuple[list[str], bool, Cell]]:
    """Yield each cell, with its owners in one view and whether these make it material.

    Raises:
        FuseError: the kernel's result cannot be trusted.
    """
    extents, rule = [instance.extent for instance in design], precedence_of(design)
    removals = removals_of(others[0].survey, [one.claim for one in others], extents, rule)
    model = removals[0].model
    if view == DESIGN:
        seen = View(model, rule)
        for cell in model.cells:
            yield [extent.name for extent in cell.owners()], seen.is_material(cell), cell
        return
    part, removal = next(
        p for p in zip(others, removals, strict=True) if p[0].settings.name == view
    )
    taken, left = removal.taken, removal.left
    for cell in model.cells:
        in_stock = not part.is_additive and (cell in taken or cell in left)
        owners = [*[STOCK] * in_stock, *removal.owners(cell)]
        yield owners, cell in (taken if part.is_additive else left), cell
