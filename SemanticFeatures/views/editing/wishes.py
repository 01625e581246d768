"""What an edit in a view asks for, as volumes, and whether a design gives it."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...cellular.entities import Cell
from ...cellular.model import CellularModel, neighbourhood
from ...cellular.view import View
from ...features.instances import Instance
from ...geometry.extent import Extent, Nature
from ...geometry.kernel import Shape, solids_of
from ...geometry.measures import Box, bounding_box, boxes_touch, is_sliver
from ...geometry.surfaces import Surface
from ...model.semantic.districts import precedence_of
from ...recognition.found import Found
from ...recognition.survey import Face
from ..explaining import Explanation
from ..naming import Record
from ..removal import STOCK, extent_of
from .specimens import Specimen

__all__ = ["Comparison", "Wish"]


@dataclass(frozen=True, eq=False)
class Wish:
    """A feature of a view that is to come, go or change.

    Attributes:
        old: the volume that it gives up, and ``new`` the one that it takes. A blend has neither.
        targets: the surface that each of its faces is to lie on.
        sizes: the sizes, and the turn, that were asked for.
        specimen: the feature as it is to be, if it has a class.
        record: how it is to be known again afterwards.
    """

    part: Explanation
    name: str
    old: Shape | None = None
    new: Shape | None = None
    targets: Mapping[Face, Surface | None] = field(default_factory=dict)
    sizes: Mapping[str, float] = field(default_factory=dict)
    specimen: Specimen | None = None
    record: Record | None = None

    @cached_property
    def extents(self) -> dict[str, list[Extent]]:
        """The old and the new volume, and those of the features that the old one overlaps."""
        part, nature, view = self.part, self.part.settings.strategy.nature, self.part.settings.name
        own = {
            key: [Extent.numbered(key, nature, solid, view) for solid in solids_of(shape)]
            for key, shape in (("old", self.old), ("new", self.new))
        }
        boxes = [extent.box for extent in own["old"]]
        near = (
            extent_of(name, found, nature, view)
            for name, found in part.features.items()
            if name != self.name and _may_touch(found, boxes, part)
        )
        stock = [Extent.numbered(STOCK, Nature.ADDITIVE, part.stock.solid, view)]
        return own | {"others": [*filter(None, near)], STOCK: [] if part.is_additive else stock}


class Comparison:
    """A design before and after some changes, with a wish, in one small cellular model.

    Raises:
        FuseError: the kernel's result cannot be trusted.
    """

    def __init__(self, wish: Wish, before: Sequence[Instance], after: Sequence[Instance]) -> None:
        self._wish, self._own = wish, wish.extents
        self._changed = [
            i for i in dict.fromkeys([*before, *after]) if (i in before) != (i in after)
        ]
        centre = [*self._own["old"], *self._own["new"], *(i.extent for i in self._changed)]
        near = neighbourhood(list({i.extent: None for i in (*before, *after)}), centre)
        self.model = CellularModel([*near, *(e for own in self._own.values() for e in own)])
        self._before, self._after = (self._view(instances) for instances in (before, after))
        self._cells = [
            cell
            for cell in dict.fromkeys(c for extent in centre for c in self.model.cells_of(extent))
            if not is_sliver(cell.volume, cell.solid.Area)
        ]

    def is_met(self, followers: Collection[str] = ()) -> bool:
        """Whether the new volume is taken, and nothing else differs but through ``followers``."""
        excused = {instance.extent for instance in self._changed if instance.feature in followers}
        wrong = (cell for cell in self._wrong() if excused.isdisjoint(cell.extents))
        return all(self._is_in(cell, "old") and not self._is_in(cell, "new") for cell in wrong)

    def wrong_cells(self, *, material: bool) -> list[Cell]:
        """Return the cells of the wish that should be material, or void, and are not."""
        own = (
            cell for cell in self._wrong() if self._is_in(cell, "old") or self._is_in(cell, "new")
        )
        return [cell for cell in own if self._wanted(cell) == material]

    def idle(self) -> list[str]:
        """Return the design features all of whose effect the wish undoes."""
        wrong, effects = set(self._wrong()), dict[str, list[Cell]]()
        within = {
            cell
            for cell in self.model.cells
            if self._is_in(cell, "old") or self._is_in(cell, "new")
        }
        for extent in self._after.extents:
            without = self._after.without([extent])
            cells = (
                c for c in self.model.cells_of(extent) if not self._after.agrees_on(c, without)
            )
            effects.setdefault(extent.name, []).extend(cells)
        return [name for name, cells in effects.items() if cells and {*cells} <= wrong & within]

    def prevailing(self, cells: Sequence[Cell]) -> list[str]:
        """Return the design features that give some cells their nature."""
        return sorted({owner.name for cell in cells for owner in self._after.deciders(cell)})

    def _wrong(self) -> list[Cell]:
        return [cell for cell in self._cells if self._after.is_material(cell) != self._wanted(cell)]

    def _wanted(self, cell: Cell) -> bool:
        adds = self._wish.part.is_additive
        if self._is_in(cell, "new"):  # What stands within it stays.
            return self._before.is_material(cell) if self._is_in(cell, "old") else adds
        is_freed = self._is_in(cell, "old") and not self._is_in(cell, "others")
        if is_freed and (adds or self._is_in(cell, STOCK)):
            return not adds
        return self._before.is_material(cell)

    def _is_in(self, cell: Cell, key: str) -> bool:
        return any(extent in cell.extents for extent in self._own[key])

    def _view(self, instances: Sequence[Instance]) -> View:
        present = [instance for instance in instances if instance.extent in self.model.extents]
        own = {instance.extent for instance in present}
        return View(self.model, precedence_of(present)).without(set(self.model.extents) - own)


def _may_touch(found: Found, boxes: Sequence[Box], part: Explanation) -> bool:
    if not boxes or found.sweep is None:
        region = found.region() if boxes and found.region else None
        return region is not None and bool(boxes_touch(boxes, [bounding_box(region)]).any())
    low, high = found.sweep.points.min(axis=0), found.sweep.points.max(axis=0)
    bulge = part.survey.slack + (0.5 * np.ptp(found.sweep.points, axis=0) if found.is_hole else 0)
    return bool(boxes_touch(boxes, [np.array([low - bulge, high + bulge])]).any())
