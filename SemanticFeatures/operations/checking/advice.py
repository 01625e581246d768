"""Hints for an existing design: advice in words and numbers. It is not tried."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ...cellular.entities import Cell
from ...geometry import tolerances
from ...geometry.extent import Nature
from ...geometry.frames import vector
from ...geometry.kernel import KERNEL_ERRORS, Part, Shape
from ...geometry.measures import Array, bounding_box, is_exact, outline_points, point_on, span
from ...model.history import Role
from ...validity.directions import AXIAL, side_of
from ...validity.findings import Kind
from ...validity.wording import listed, number
from .remarks import Remark
from .traces import Trace

__all__ = ["advice"]

_MOST_FACE_PAIRS = 1000
"""The kernel can take many minutes over the distance between two large shapes."""


def advice(group: Sequence[Remark]) -> tuple[str, ...]:
    """Return ways to mend what some remarks say of one feature."""
    remark = group[0]
    victim, others = remark.victim, [c for c in remark.causes if c.step is not remark.victim.step]
    try:
        if remark.kind is Kind.DISCONNECTION:
            return tuple(_rejoin(remark))
        if not victim.cells:
            return tuple(_give_effect(group, others))
        if remark.variant == "length":
            return (f"Set {victim.step.label} to Through all, if it is meant to go through.",)
        if remark.is_change or not others:
            return tuple(_resize(remark))
        return tuple(_keep_apart(remark, others))
    except KERNEL_ERRORS:
        return ()  # The finding stands without its advice.


def _rejoin(remark: Remark) -> Iterator[str]:
    names = listed([cause.step.label for cause in remark.causes])
    if not remark.causes[0].tool.additive:
        yield f"Make {names} shallower or shorter, so that a bridge of material is left."
    else:
        view = remark.victim.traces.replay.view
        gap = _gap(remark.cells, (c for c in view.cells(Nature.ADDITIVE) if c not in remark.cells))
        more = f" more than {number(gap)} mm" if gap else ""
        yield f"Move or extend {names}{more} towards the rest, so that they overlap."
    yield "If the pieces are meant to be apart, give each a Body of its own."


def _give_effect(group: Sequence[Remark], others: Sequence[Trace]) -> Iterator[str]:
    victim = group[0].victim
    label, tools = victim.step.label, victim.traces.by_step[victim.number]
    cells = group[0].cells
    if victim.step.role is Role.PATTERN and len(group) < len(tools):
        copies = f"{len(group)} {'copy' if len(group) == 1 else 'copies'}"
        yield f"Give {label} {copies} less, or bring its copies closer together."
        return
    if others:
        yield f"Move {label} clear of {listed([other.step.label for other in others])}."
    elif _rests_on_material(victim, cells):
        yield f"Reverse {label}: it points away from the part."
    elif gap := _gap(cells, victim.before.cells(Nature.ADDITIVE)):
        yield f"Move or extend {label} more than {number(gap)} mm towards the part."
    idle = label if len(group) == len(tools) else f"that part of {label}"
    yield f"Delete {idle}, if it is not needed."


def _rests_on_material(cut: Trace, cells: Iterable[Cell]) -> bool:
    if (axis := cut.tool.axis) is None:
        return False
    faces = (face for cell in cells for face in cell.faces if cut.before.is_material(face.beyond))
    return any(abs(face.normals[0] @ axis) > 1 - tolerances.DIRECTION for face in faces)


def _resize(remark: Remark) -> Iterator[str]:
    victim, label = remark.victim, remark.victim.step.label
    if remark.kind is Kind.CLOSURE:
        yield "Add a hole that opens the cavity to the outside."
    elif victim.step.role is Role.PATTERN and not remark.is_change:
        yield f"Bring the copies in {label} closer together, or leave out the last."
    elif victim.tool.additive or victim.tool.axis is None or remark.kind is Kind.ABSORPTION:
        yield f"Move or resize {label} to suit the features around it."
    elif floor := _floor(victim):
        depth = _depth(victim) + floor
        yield f"Make {label} at least {number(depth)} mm deep, or set it to Through all."
    else:
        yield f"Make {label} less than {number(_depth(victim))} mm deep, if it should have a floor."


def _keep_apart(remark: Remark, others: Sequence[Trace]) -> Iterator[str]:
    victim, names = remark.victim, listed([other.step.label for other in others])
    label = victim.step.label
    called = f"the hole in {label}" if victim.step.is_sketched_holes else label
    if shift := _clearing_shift(victim, others):
        yield f"Move {names} at least {number(shift)} mm sideways, clear of {called}."
    if remark.kind is Kind.CLOSURE:
        yield "Add a hole that opens the cavity to the outside."
    elif remark.kind is Kind.ABSORPTION:
        yield f"Delete {label}, if it is not needed."
    elif not victim.tool.additive and all(other.tool.additive for other in others):
        yield f"Cut {called} after {names}, starting on the outside of {names.it}."
    else:
        yield f"Make {names} smaller, if {called} should stay as it was."


def _depth(cut: Trace) -> float:
    return span((face.shape for face in cut.footprint.wall_faces), cut.footprint.frame[AXIAL])


def _floor(cut: Trace) -> float:
    """Return how much material lies in line behind a cut's floor."""
    footprint, view = cut.footprint, cut.now
    across = (f for f in footprint.wall_faces if side_of(f, footprint.frame)[0] == AXIAL)
    floors = sorted((f for f in across if view.is_material(f.beyond)), key=lambda face: face.area)
    if not floors:
        return 0.0
    way = footprint.frame[AXIAL] * side_of(floors[-1], footprint.frame)[1]
    start, material = np.array(point_on(floors[-1].shape)), _solids(view.cells(Nature.ADDITIVE))
    line = Part.makeLine(vector(start), vector(start + material.BoundBox.DiagonalLength * way))
    reached = 0.0
    for low, high in sorted(
        _along(edge, start, way) for edge in line.common(material.Solids).Edges
    ):
        reached = max(reached, high) if low <= reached + tolerances.LENGTH else reached
    return reached


def _clearing_shift(victim: Trace, others: Sequence[Trace]) -> float:
    """Return the least move across the victim's axis that parts its box from the others'."""
    # A round victim has no sides of its own, so those of the others are tried too.
    sides = np.vstack([trace.footprint.frame for trace in (victim, *others) if trace.cells])
    across = sides[np.abs(sides @ victim.footprint.frame[AXIAL]) <= tolerances.DIRECTION].T
    mine = outline_points(_solids(victim.cells)) @ across
    theirs = outline_points(_solids(cell for other in others for cell in other.cells)) @ across
    if not len(mine) or not len(theirs):
        return 0.0
    shifts = [*(mine.max(axis=0) - theirs.min(axis=0)), *(theirs.max(axis=0) - mine.min(axis=0))]
    return float(min(shifts)) if min(shifts) > tolerances.LENGTH else 0.0


def _along(edge: Shape, start: Array, way: Array) -> list[float]:
    return sorted(float((np.array(vertex.Point) - start) @ way) for vertex in edge.Vertexes)


def _gap(cells: Iterable[Cell], others: Iterable[Cell]) -> float:
    """Return how far apart some cells are, or at the least if that would take long to measure."""
    one, other = _solids(cells), _solids(others)
    pairs = one.countElement("Face") * other.countElement("Face")
    if not pairs:
        return 0.0
    if pairs <= _MOST_FACE_PAIRS and is_exact(one) and is_exact(other):
        gap = float(one.distToShape(other)[0])
    else:
        (low, high), (start, end) = bounding_box(one), bounding_box(other)
        gap = float(np.linalg.norm(np.maximum(np.maximum(start - high, low - end), 0)))
    return gap if gap > tolerances.LENGTH else 0.0


def _solids(cells: Iterable[Cell]) -> Shape:
    return Part.Compound([cell.solid for cell in cells])
