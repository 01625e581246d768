"""Steps played through on their cells, and held against the shapes that the document stores."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..cellular.connectivity import pieces
from ..cellular.entities import Cell, area_of, volume_of
from ..cellular.model import CellularModel
from ..cellular.view import View
from ..geometry import tolerances
from ..geometry.extent import Nature
from ..geometry.measures import Box, Mass, is_exact, is_sliver
from .history import Role, Step, Stored, Tool
from .timeline import END, Moment, Timeline

__all__ = ["Drop", "Mismatch", "Replay"]


class Mismatch(Exception):
    """After the step with this ``number``, the cells are not the stored shape."""

    def __init__(self, number: int, volume: float) -> None:
        super().__init__(f"the cells do not add up to the shape that step {number} stores")
        self.number = number
        self.volume = volume


@dataclass(frozen=True)
class Drop:
    """A step left several pieces, and FreeCAD threw some of them away."""

    number: int
    kept: list[frozenset[Cell]]
    lost: list[frozenset[Cell]]


class Replay:
    """A cellular model that agrees with the stored shape after every step.

    Raises:
        Mismatch: it does not.
    """

    def __init__(self, steps: Sequence[Step], model: CellularModel) -> None:
        self.steps = steps
        self.model = model
        self.drops: list[Drop] = []
        self._dropped: dict[Cell, list[Moment]] = {}
        self.timeline = replace(Timeline.of(steps), drops=self._dropped)
        errors: dict[Stored | None, Mass] = {}
        for number, step in enumerate(steps):
            if step.after is not None and not step.stale:
                errors[step.after] = self._verify(number, step.after, errors.get(step.before))
        self.view = View(model, self.timeline)

    def at(self, number: int, stage: float) -> View:
        """Return a step's branch as it is just before one of the step's stages."""
        until = Moment(number, stage, self.steps[number].branch)
        return View(self.model, replace(self.timeline, until=until))

    def with_pieces_kept_from(self, number: int) -> View:
        """Return the finished part as it would be if FreeCAD had dropped nothing from a step on."""
        return View(self.model, replace(self.timeline, drops_until=number))

    def changed_cells(self, number: int, tool: Tool) -> frozenset[Cell]:
        """Return the cells whose nature a tool changed at its own step. Grazing is no change."""
        before = self.at(number, tool.stage)
        was_material = not tool.additive and self.steps[number].role is not Role.CARRIED
        cells = {cell for extent in tool.extents for cell in self.model.cells_of(extent)}
        changed = frozenset(cell for cell in cells if before.is_material(cell) == was_material)
        return frozenset() if _grazes(changed, cells, before) else changed

    def _verify(self, number: int, stored: Stored, earlier_error: Mass | None) -> Mass:
        """Return by how much the cells differ from the stored shape, if that is little enough."""
        view = self.at(number, END)
        mass = _mass(view.cells(Nature.ADDITIVE))
        error = mass - stored.mass
        box = _box(stored, mass)
        allowed = tolerances.STORED_VOLUME * abs(stored.mass.volume)
        if error.is_within(allowed, box) and self._has_effect(number, error, earlier_error, box):
            return error
        if (drop := _drop(number, view, stored, box)) is not None:
            self.drops.append(drop)
            for cell in frozenset().union(*drop.lost):
                moment = Moment(number, END, self.steps[number].branch)
                self._dropped.setdefault(cell, []).append(moment)
            return _mass(frozenset().union(*drop.kept)) - stored.mass
        if stored.is_valid:  # The volume of an invalid shape proves nothing.
            raise Mismatch(number, mass.volume)
        return error

    def _has_effect(self, number: int, error: Mass, earlier_error: Mass | None, box: Box) -> bool:
        """Whether a stored tool did what the stored shapes say, however small that is."""
        step = self.steps[number]
        if earlier_error is None or step.before is None or step.after is None or step.is_dress_up:
            return True
        effect = abs(step.after.mass.volume - step.before.mass.volume)
        allowed = tolerances.STEP_VOLUME * effect + tolerances.VOLUME_NOISE * step.after.mass.volume
        return (error - earlier_error).is_within(allowed, box) or not is_exact(step.after.shape)


def _grazes(changed: Collection[Cell], tool: Collection[Cell], before: View) -> bool:
    """Whether a change is a film of rounding, or next to nothing of both the tool and the part."""
    volume, whole = volume_of(changed), volume_of(tool)
    if 2 * volume > whole:
        return False
    if is_sliver(volume, area_of(face for cell in changed for face in cell.faces)):
        return True
    return volume < tolerances.GRAZE * whole and volume < tolerances.VOLUME_NOISE * before.volume


def _mass(cells: Iterable[Cell]) -> Mass:
    return Mass.total(cell.mass for cell in cells)


def _box(stored: Stored, mass: Mass) -> Box:
    """Return a box of the stored shape's size, around the material's centre."""
    return np.array([mass.centre - stored.size / 2, mass.centre + stored.size / 2])


def _drop(number: int, view: View, stored: Stored, box: Box) -> Drop | None:
    """Return how the stored solids are some, but not all, of the material's pieces."""
    lost, kept = pieces(view), []
    for solid in stored.masses:
        allowed = tolerances.STORED_VOLUME * solid.volume
        same = next((p for p in lost if (_mass(p) - solid).is_within(allowed, box)), None)
        if same is None:
            return None
        lost.remove(same)
        kept.append(same)
    return Drop(number, kept, lost) if kept and lost else None
