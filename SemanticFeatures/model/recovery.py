"""From a history to verified cells, with every way round a kernel that fails.

In order: the fuse is retried; a tool that disagrees with the stored shapes gives way to their
difference; and what still fails as a whole is evaluated in stages, each starting from a stored
shape. Whatever that costs in certainty is recorded as a doubt.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto

from ..cellular.model import CellularModel, neighbourhood
from ..geometry.extent import Extent, Nature
from ..geometry.fuse import FuseError
from ..geometry.kernel import detached
from .history import Role, Step, Stored, Tool
from .replay import Mismatch, Replay

__all__ = ["Doubt", "Evaluation", "evaluate"]


class Doubt(Enum):
    """What is less than certain about a step."""

    TOOL_REPLACED = auto()
    """Its tool disagrees with the stored shapes, so it was judged by their difference."""
    NO_TRACE = auto()
    """Its tool reaches the part, but the stored shape is the same without it."""
    NEW_STAGE = auto()
    """It begins a stage: of the steps before it, only the cuts were held against it."""
    CUTS_LOST = auto()
    """It begins a stage, and no step before it was held against it."""
    SKIPPED = auto()
    """It could not be evaluated."""


@dataclass
class Evaluation:
    """The stages of a history, usually one. The last holds the finished part, if ``complete``."""

    stages: list[Replay] = field(default_factory=list)
    doubts: list[tuple[Step, Doubt]] = field(default_factory=list)
    complete: bool = True


def evaluate(steps: Sequence[Step]) -> Evaluation:
    """Evaluate as much of a history as the kernel allows."""
    return _Evaluator(steps).run()


class _Evaluator:
    def __init__(self, steps: Sequence[Step]) -> None:
        self._pending = list(steps)
        self._base: list[Step] = []
        self._cuts: list[Step] = []
        self._differenced: dict[Step, Step | None] = {}
        self._result = Evaluation()

    def run(self) -> Evaluation:
        while self._pending:
            ends = [n + 1 for n, step in enumerate(self._pending[:-1]) if _is_restart(step)]
            if not self._advance([*ends, len(self._pending)]):
                self._skip(ends[0] if ends else len(self._pending))
        if self._base and self._result.complete:
            final = self._attempt(self._base)
            self._result.stages += [final] if final else []
            self._result.complete = final is not None
        return self._result

    def _advance(self, ends: list[int]) -> bool:
        """Evaluate the longest run of pending steps that verifies, if there is one."""
        doubt, run = Doubt.NEW_STAGE, self._longest_run(ends, self._cuts)
        if run is None and self._cuts:
            doubt, run = Doubt.CUTS_LOST, self._longest_run(ends, [])
        if run is None:
            return False
        if self._base:
            self._result.doubts.append((self._pending[0], doubt))
        self._accept(*run)
        return True

    def _longest_run(self, ends: list[int], cuts: list[Step]) -> tuple[int, Replay] | None:
        passed: dict[int, Replay] = {}

        def fails(end: int) -> bool:
            run = self._pending[:end]
            if stage := self._attempt([*self._base, *self._near(cuts, run), *run]):
                passed[end] = stage
            return stage is None

        if fails(ends[-1]):
            bisect_left(ends[:-1], True, key=fails)
        return (max(passed), passed[max(passed)]) if passed else None

    def _accept(self, end: int, stage: Replay) -> None:
        self._result.stages.append(stage)
        for step in self._pending[:end]:
            if step.tools is not None and (other := self._differenced.get(step)):
                doubt = Doubt.TOOL_REPLACED if other.tools else Doubt.NO_TRACE
                self._result.doubts.append((step, doubt))
        self._restart_after(end)
        if self._pending:
            self._cuts += _carried_cuts(stage)
        else:
            self._base = []

    def _skip(self, end: int) -> None:
        skipped = [step for step in self._pending[:end] if step.role is not Role.JOIN]
        self._result.doubts += [(step, Doubt.SKIPPED) for step in skipped or self._pending[:1]]
        self._result.complete = _is_restart(self._pending[end - 1])
        self._restart_after(end)

    def _restart_after(self, end: int) -> None:
        last, self._pending = self._pending[end - 1], self._pending[end:]
        if self._pending or self._result.doubts:
            self._base = [_base_step(last, last.after)] if last.after else []

    def _near(self, cuts: list[Step], run: list[Step]) -> Iterator[Step]:
        """Yield the carried cuts, each with those of its tools that the run's tools may touch."""
        steps = [step if step.tools is not None else self._by_difference(step) for step in run]
        later = [e for step in steps if step and not step.is_dress_up for e in step.extents]
        for cut in cuts:
            if tools := tuple(t for t in cut.tools or () if neighbourhood(t.extents, later)):
                yield replace(cut, tools=tools)

    def _attempt(self, originals: list[Step]) -> Replay | None:
        """Return the steps verified, replacing the tools that stand in the way of that."""
        by_difference = {step for step in originals if step.tools is None}
        while True:
            chosen = [self._by_difference(s) if s in by_difference else s for s in originals]
            steps = [step for step in chosen if step is not None]
            if len(steps) < len(chosen):
                return None
            try:
                replay = _replay(steps)
            except FuseError:
                return None
            except Mismatch as mismatch:
                culprit = originals[mismatch.number]
                if culprit in by_difference or culprit.before is None:
                    return None
                by_difference.add(culprit)
                continue
            for step in originals:
                if step not in by_difference:
                    self._differenced.pop(step, None)
            return replay

    def _by_difference(self, step: Step) -> Step | None:
        if step not in self._differenced:
            try:
                self._differenced[step] = replace(step, tools=tuple(_differing_tools(step)))
            except FuseError:
                self._differenced[step] = None
        return self._differenced[step]


def _replay(steps: Sequence[Step]) -> Replay:
    """Try one fuse after another. If two agree on a mismatch, the fault is not in the fuse."""
    attempts = CellularModel.attempts([extent for step in steps for extent in step.extents])
    last: Mismatch | None = None
    while True:
        try:
            return Replay(steps, next(attempts))
        except FuseError:
            if last is None:
                raise
            raise last from None
        except Mismatch as mismatch:
            same_step = last is not None and last.number == mismatch.number
            if last and same_step and math.isclose(last.volume, mismatch.volume, rel_tol=1e-6):
                raise
            last = mismatch


def _differing_tools(step: Step) -> Iterator[Tool]:
    if step.after is None:
        raise FuseError("the feature stores no shape")
    change = step.after.since(step.before)
    declared = step.tools[0] if step.tools and step.role is Role.FEATURE else None
    for nature, solids in change.by_nature():
        for group in [solids] if step.role is Role.BLEND else ([s] for s in solids):
            tool = Tool.of(step.name, nature, *group)
            yield replace(declared, extents=tool.extents) if declared else tool


def _is_restart(step: Step) -> bool:
    return not (step.branch or step.stale or step.after is None) and bool(step.after.masses)


def _base_step(last: Step, shape: Stored) -> Step:
    return Step.base(last.name, last.label, shape, Role.OTHER)


def _carried_cuts(stage: Replay) -> Iterator[Step]:
    """Yield the stage's cuts, each cut back to what it removed and is still empty."""
    for number, step in enumerate(stage.steps):
        if step.role in (Role.CARRIED, Role.BLEND):
            continue
        tools = []
        for tool in (tool for tool in step.tools or () if not tool.additive):
            void = [c for c in stage.changed_cells(number, tool) if not stage.view.is_material(c)]
            solids = (detached(cell.solid) for cell in void)
            if extents := tuple(Extent.numbered(step.name, Nature.SUBTRACTIVE, s) for s in solids):
                tools.append(replace(tool, extents=extents))
        if tools:
            yield Step(step.name, step.label, Role.CARRIED, tuple(tools), part=step.part)
