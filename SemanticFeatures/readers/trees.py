"""Any solid object as a history: a Body, a tree of Part operations, or a plain solid."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..geometry import tolerances
from ..geometry.difference import surroundings
from ..geometry.extent import Nature
from ..geometry.kernel import FreeCAD, Matrix, solids_of
from ..geometry.measures import bounding_box
from ..model.history import History, Role, Step, Stored, Tool
from .objects import (
    DocumentObject,
    failure_of,
    flag,
    has_solids,
    is_a,
    placement_of,
    shape_of,
    stored,
)
from .operands import Node, Operation, node_of
from .partdesign import feature_step
from .sketched_holes import sketched_holes
from .tools import own_tools

__all__ = ["read"]

_UNIONS = (Operation.FUSE, Operation.COMPOUND)


def read(obj: DocumentObject) -> History:
    """Return the history of an object, in its own coordinates."""
    placement = placement_of(obj)
    return _Reader(obj).history(placement.inverse(), placement)


class _Reader:
    def __init__(self, root: DocumentObject) -> None:
        self._root = root
        self._asides: list[History] = []
        self._branches = 0

    def history(self, frame: Matrix, placement: Matrix) -> History:
        root = self._root
        steps = tuple(_trusting_tools_after_a_failure(self._steps(root, frame)))
        return History(
            root.Name,
            root.Label,
            steps,
            stored(root, frame),
            placement,
            several_solids=_allows_several_solids(root),
            asides=tuple(self._asides),
        )

    def _steps(self, top: DocumentObject, frame: Matrix) -> list[Step]:
        """Return the steps that build an object. ``frame`` leads out of its container."""
        # Each object builds on its first operand. That chain can be too long to recurse along.
        spine: list[tuple[Node, Matrix, Matrix]] = []
        obj: DocumentObject | None = top
        while obj is not None:
            node = node_of(obj)
            inner = _operand_frame(node, frame)
            if inner is None or any(obj is above.obj for above, _, _ in spine):
                node = Node(obj, Operation.LEAF)
            spine.append((node, frame, inner))
            obj, frame = node.operands[0] if node.operands else None, inner
        steps: list[Step] = []
        for node, outer, inner in reversed(spine):
            steps = self._extended(steps, node, outer, inner)
        return steps

    def _extended(self, steps: list[Step], node: Node, frame: Matrix, inner: Matrix) -> list[Step]:
        obj, operation = node.obj, node.operation
        if operation is Operation.LEAF:
            return _without_operands(obj, frame)
        if operation is Operation.SHOW:
            is_one_solid = len(steps) == 1 and steps[0].part is None
            return [_leaf(obj, Nature.ADDITIVE, frame)] if is_one_solid else steps
        if operation is Operation.BODY:
            is_root = obj is self._root
            return steps if is_root else [replace(s, part=s.part or obj.Name) for s in steps]
        before = _last_shape(steps, node, inner)
        if operation is Operation.FEATURE:
            if flag(obj, "Suppressed"):
                return steps
            step = feature_step(obj, before, frame)
            is_pad = is_a(obj, "PartDesign::Pad") and step.failure is None
            return [*steps, step, *(sketched_holes(step) if is_pad else ())]
        return [*steps, *self._operation(node, before, frame, inner)]

    def _operation(
        self, node: Node, before: Stored | None, frame: Matrix, inner: Matrix
    ) -> list[Step]:
        obj, others = node.obj, node.operands[1:]
        result = Step(obj.Name, obj.Label, Role.JOIN, (), before, stored(obj, frame))
        result = replace(result, failure=failure_of(obj))
        if node.operation in (Operation.CUT, Operation.COMMON):
            if node.operation is Operation.CUT:
                cuts = [step for tool in others for step in self._cuts(tool, inner)]
            else:
                cuts = [self._trim(tool, node.operands[0], inner) for tool in others]
            if len(cuts) == 1 and result.failure is None:
                return [replace(cuts[0], before=before, after=result.after)]
            return [*cuts, result]
        if node.operation in _UNIONS:
            added = [step for operand in others for step in self._additions(operand, inner)]
            # The solids of a compound may overlap, so its volume says nothing of the material.
            is_compound = node.operation is Operation.COMPOUND
            return [*added, replace(result, after=None) if is_compound else result]
        roles = {"Part::FilletBase": Role.BLEND, "Part::Thickness": Role.SHELL}
        role = next((role for name, role in roles.items() if is_a(obj, name)), Role.OTHER)
        return [replace(result, role=role, tools=None)]

    def _additions(self, operand: DocumentObject, frame: Matrix) -> list[Step]:
        """Return the steps that unite an operand with what is there."""
        steps = self._steps(operand, frame)
        if all(step.tools is not None and all(t.additive for t in step.tools) for step in steps):
            return [replace(step, before=None, after=None) for step in steps]
        self._branches += 1
        return [replace(step, branch=(self._branches, *step.branch)) for step in steps]

    def _cuts(self, tool: DocumentObject, frame: Matrix) -> Iterator[Step]:
        """Yield a step for each of the objects that are united in a tool."""
        node = node_of(tool)
        if node.operation in _UNIONS:
            for operand in node.operands:
                yield from self._cuts(operand, frame * placement_of(tool))
            return
        self._set_aside(tool, frame)
        yield _leaf(tool, Nature.SUBTRACTIVE, frame)

    def _trim(self, tool: DocumentObject, base: DocumentObject, frame: Matrix) -> Step:
        """Return the step that keeps what is within a tool: it cuts away what is around it."""
        self._set_aside(tool, frame)
        around = surroundings(stored(tool, frame).solids(), stored(base, frame).solids())
        tools = (Tool.of(tool.Name, Nature.SUBTRACTIVE, *around),) if around else ()
        return Step(tool.Name, tool.Label, Role.FEATURE, tools, failure=failure_of(tool))

    def _set_aside(self, tool: DocumentObject, frame: Matrix) -> None:
        if node_of(tool).operation not in (Operation.LEAF, Operation.BODY):
            self._asides.append(_Reader(tool).history(frame, FreeCAD.Matrix()))


def _leaf(obj: DocumentObject, nature: Nature, frame: Matrix) -> Step:
    tools = own_tools(obj, nature, frame)
    return Step(obj.Name, obj.Label, Role.FEATURE, tools, failure=failure_of(obj))


def _without_operands(obj: DocumentObject, frame: Matrix) -> list[Step]:
    step = _leaf(obj, Nature.ADDITIVE, frame)
    if not is_a(obj, "PartDesign::Body"):
        return [step]
    return [replace(step, failure="its last feature is missing")] if has_solids(obj) else []


def _last_shape(steps: list[Step], node: Node, inner: Matrix) -> Stored | None:
    """Return the shape that an object starts from, reusing the measures of the step before."""
    if steps and steps[-1].after is not None and not steps[-1].branch:
        return steps[-1].after
    return stored(node.operands[0], inner) if node.operands else None


def _operand_frame(node: Node, frame: Matrix) -> Matrix | None:
    """Return the matrix that leads out of the operands' coordinates, or None if none fits."""
    placed = frame * placement_of(node.obj)
    if node.operation is Operation.FEATURE:
        return frame
    if node.operation not in (Operation.SHOW, Operation.MODIFY):
        return placed
    # Whether such an object adds its placement to its operand's or replaces it depends on its
    # type, its settings and the version that saved it. The stored shapes tell.
    result, operand = stored(node.obj, frame), node.operands[0]
    candidates = [placed, placed * placement_of(operand).inverse(), frame]
    errors = [stored(operand, candidate).mass - result.mass for candidate in candidates]
    if node.operation is Operation.MODIFY:
        centre = result.mass.centre
        misfits = [np.linalg.norm(error.moment - error.volume * centre) for error in errors]
        return candidates[int(np.argmin(misfits))]
    if not result.masses:
        return None
    allowed, box = tolerances.VOLUME_NOISE * result.mass.volume, bounding_box(result.solids()[0])
    fitting = (
        c for c, error in zip(candidates, errors, strict=True) if error.is_within(allowed, box)
    )
    return next(fitting, None)


def _trusting_tools_after_a_failure(steps: list[Step]) -> Iterator[Step]:
    """Once a feature has failed, the stored shapes are out of date, but the tools still tell."""
    failed = False
    for step in steps:
        failed = failed or step.failure is not None
        if not failed:
            yield step
        elif step.tools is not None or step.failure is not None:
            yield replace(step, tools=step.tools or (), before=None, after=None)
        else:
            yield replace(step, stale=True)


def _allows_several_solids(obj: DocumentObject) -> bool:
    """Whether an object is meant as a collection, so that being in pieces is no error."""
    node = node_of(obj)
    if node.operation is Operation.BODY:
        return flag(obj, "AllowCompound")
    if node.operation is Operation.COMPOUND:
        built = (part for part in node.operands if node_of(part).operation is not Operation.LEAF)
        return all(len(solids_of(shape_of(p))) < 2 or _allows_several_solids(p) for p in built)
    # Extruded text and arrays are in pieces by design.
    return is_a(obj, "Part::Extrusion", "Part::FeaturePython")
