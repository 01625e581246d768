"""What each tool of a design did at its own step, and the views to judge it in."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from ...cellular.entities import Cell, volume_of
from ...cellular.view import View
from ...geometry.extent import Extent
from ...geometry.measures import span
from ...model.history import Role, Step, Tool
from ...model.replay import Replay
from ...validity.detectors import Interaction, absorption
from ...validity.findings import Kind
from ...validity.footprint import Footprint
from ...validity.forms import Form, intended_form

__all__ = ["Trace", "Traces"]

_SHALLOW = 4
_HOLLOWING = 0.25


@dataclass(frozen=True, eq=False)
class Trace:
    """One tool, and the cells that it changed at its own step."""

    traces: Traces
    number: int
    tool: Tool
    cells: frozenset[Cell]

    @property
    def step(self) -> Step:
        """The step that the tool belongs to."""
        return self.traces.replay.steps[self.number]

    @property
    def is_dress_up(self) -> bool:
        """Whether the tool only reshapes faces that were there."""
        return self.step.is_dress_up or self.tool.dress_up

    @cached_property
    def before(self) -> View:
        """The tool's branch just before it."""
        return self.traces.replay.at(self.number, self.tool.stage)

    @cached_property
    def then(self) -> View:
        """The tool's branch right after it."""
        return self.traces.replay.at(self.number, self.tool.stage + 1)

    @cached_property
    def footprint(self) -> Footprint:
        """The changed cells, meant to stay as they were right after the tool."""
        return Footprint.shown(self.then, self.tool.extents, self.cells, self.tool.axis)

    @cached_property
    def now(self) -> View:
        """The finished part, but for what is not held against this tool.

        That is the dress-ups applied to it, the tools that never had an effect, and the pieces
        that FreeCAD dropped after it, which are a finding of their own.
        """
        excused = [
            extent
            for other in self.traces.lenient
            if other is not self and (not other.cells or self._is_reshaped_by(other))
            for extent in other.tool.extents
        ]
        return self.traces.replay.with_pieces_kept_from(self.number).without(excused)

    @cached_property
    def neighbours(self) -> list[Trace]:
        """The tools of other steps that overlap the changed cells or share a face with them."""
        around = {face.beyond for cell in self.cells for face in cell.faces if face.beyond}
        owners = (owner for cell in around | self.cells for owner in cell.extents)
        return [other for other in self.traces.of_all(owners) if other.number != self.number]

    @cached_property
    def form(self) -> Form | None:
        """The form that a cut had right after its step. An addition has none."""
        return None if self.tool.additive else intended_form(self.footprint)

    @cached_property
    def absorption(self) -> Interaction | None:
        """How later features have taken all effect from the tool, if they have."""
        if self.step.role is Role.CARRIED:
            return None
        # Copies that overlap each other are one cut or one addition, and do not absorb each other.
        stage = (t for t in self.step.tools or () if t.stage == self.tool.stage)
        siblings = (extent for tool in stage if tool is not self.tool for extent in tool.extents)
        if absorbed := absorption(self.footprint, self.now.without(siblings)):
            return absorbed
        # A cut that has lost all the material around it is gone too, though it keeps its own cells.
        walls = self.footprint.wall_faces
        sides = (side for face in walls for side in (face.cell, face.beyond))
        if self.tool.additive or not walls or any(map(self.now.is_material, sides)):
            return None
        return Interaction(Kind.ABSORPTION, self.footprint.spoilers(walls, self.now), walls)

    @cached_property
    def is_hole(self) -> bool:
        """Whether it is a hole, and not a round pocket: shallow, or much of the part."""
        if self.form is not Form.BLIND_HOLE:
            return self.form is Form.THROUGH_HOLE
        volume = volume_of(self.cells)
        walls, (across, _, along) = (
            [f.shape for f in self.footprint.wall_faces],
            self.footprint.frame,
        )
        is_shallow = span(walls, along) * _SHALLOW < span(walls, across)
        return not is_shallow and volume < _HOLLOWING * (self.then.volume + volume)

    def _is_reshaped_by(self, other: Trace) -> bool:
        if other.number <= self.number:
            return False
        if self.tool.additive or other.step.role is Role.SHELL or not other.tool.additive:
            return True
        # A blend that only runs over an opening of a cut was applied to something else.
        faces = (face for cell in other.cells for face in cell.faces)
        covers = any(face.partner in self.footprint.closure_faces for face in faces)
        return not covers or not self.cells.isdisjoint(other.cells)


class Traces:
    """The traces of all tools in one stage of a design."""

    def __init__(self, replay: Replay) -> None:
        self.replay = replay
        self.by_step = [
            [
                Trace(self, number, tool, replay.changed_cells(number, tool))
                for tool in step.tools or ()
            ]
            for number, step in enumerate(replay.steps)
        ]
        self.all = [trace for traces in self.by_step for trace in traces]
        self.lenient = [trace for trace in self.all if trace.is_dress_up or not trace.cells]
        self._of = {extent: trace for trace in self.all for extent in trace.tool.extents}

    def of(self, extent: Extent) -> Trace:
        """Return the trace of the tool that an extent belongs to."""
        return self._of[extent]

    def of_all(self, extents: Iterable[Extent]) -> list[Trace]:
        """Return the traces that some extents belong to, in the order of the design."""
        wanted = {self._of[extent] for extent in extents}
        return [trace for trace in self.all if trace in wanted]
