"""Shapes that show what came up before geometry was intersected: conflicts, and free movement."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ...constraints.arithmetic import faces_in
from ...features.instances import Instance
from ...features.references import Reference
from ...geometry.frames import Frame, vector
from ...geometry.kernel import Part, Shape
from ...geometry.measures import Array
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.faults import Fault
from ...validity.findings import Kind

__all__ = ["changed_extents", "illustrated"]

_AXES = {"x": 0, "y": 1, "length": 0, "width": 1, "diameter": 0, "depth": 2, "height": 2}


def illustrated(fault: Fault, now: Evaluation) -> Fault:
    """Return a finding with shapes to highlight, if it has none."""
    if fault.faces or fault.cells:
        return fault
    clauses = [clause for clause in now.solved.clauses if clause.owner in fault.causes]
    named = [Reference.of(face) for clause in clauses for face in faces_in(clause.call)]
    faces = [
        shape
        for face in named
        for one in _instances(now, [face.feature])
        for name, shape in zip(one.extent.face_names, one.extent.solid.Faces, strict=True)
        if name == face.name
    ]
    if fault.kind is Kind.UNDERCONSTRAINED:
        faces = [arrow for parameter in fault.parameters for arrow in _freedom(now, parameter)]
    involved = [fault.feature, *(name for clause in clauses for name in clause.features)]
    solids = tuple(one.extent.solid for one in _instances(now, dict.fromkeys(involved)))
    if faces:
        return replace(fault, faces=tuple(faces), cause_shapes=solids)
    return replace(fault, cells=solids[:1], cause_shapes=solids[1:])


def changed_extents(before: Evaluation, after: Evaluation) -> list[Shape]:
    """Return the solids of the features that are new, or have another place or size."""
    old = {one.feature: one for one in before.instances}

    def is_same(one: Instance) -> bool:
        was = old.get(one.feature)
        return was is not None and np.allclose(was.extent.box, one.extent.box)

    same = {one.feature for one in after.instances if is_same(one)}
    return [one.extent.solid for one in after.instances if one.feature not in same]


def _instances(now: Evaluation, names: Iterable[str]) -> Iterator[Instance]:
    for name in names:
        placed = now.layout.placed(name) if name in now.design.features else None
        yield from placed.instances if placed else ()


def _freedom(now: Evaluation, parameter: str) -> Iterator[Shape]:
    """Yield a double arrow along the way that a parameter moves, or a ring for a turn."""
    name, _, own = Reference.of(parameter)
    for one in list(_instances(now, [name]))[:1]:
        size = float(np.ptp(one.shape.points, axis=0).max())
        if own in _AXES:
            yield from (
                _arrow(one.frame, way * one.frame.axes[_AXES[own]], size) for way in (1, -1)
            )
        else:
            yield Part.makeTorus(size, size / 30, vector(one.frame.origin), vector(one.frame.z))


def _arrow(frame: Frame, way: Array, size: float) -> Shape:
    start, tip = vector(frame.origin), vector(frame.origin + 1.2 * size * way)
    shaft = Part.makeCylinder(size / 30, 1.2 * size, start, vector(way))
    return Part.Compound([shaft, Part.makeCone(size / 8, 0, size / math.pi, tip, vector(way))])
