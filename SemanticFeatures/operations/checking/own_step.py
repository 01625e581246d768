"""Tools that were not what they declare even at their own step."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...cellular.entities import CellFace
from ...geometry import tolerances
from ...model.history import Role
from ...validity.directions import AXIAL, side_of
from ...validity.findings import Kind, Severity
from ...validity.forms import Form
from ...validity.openings import passages
from ...validity.wording import Phrase
from .remarks import Remark
from .traces import Trace

__all__ = ["own_step"]


def own_step(trace: Trace) -> Iterator[Remark]:
    """Yield what was wrong or notable about a tool from the start."""
    if trace.is_dress_up or trace.step.role in (Role.CARRIED, Role.OTHER):
        return
    if not trace.cells:
        yield from _no_effect(trace)
    elif trace.tool.through and trace.form in (Form.BLIND_HOLE, Form.POCKET, Form.CAVITY):
        yield from _blind_from_the_start(trace)
    elif trace.step.role is Role.PATTERN:
        yield from _overhanging(trace)
    elif trace.tool.sized and trace.form and trace.form.is_tunnel:
        yield _runs_through(trace)


def _no_effect(trace: Trace) -> Iterator[Remark]:
    model = trace.traces.replay.model
    cells = {cell for extent in trace.tool.extents for cell in model.cells_of(extent)}
    causes = trace.traces.of_all(owner for cell in cells for owner in trace.before.deciders(cell))
    causes = [cause for cause in causes if cause.tool.additive == trace.tool.additive]
    if not any(sibling.cells for sibling in trace.traces.by_step[trace.number]):
        severity = Severity.ERROR
    elif any(_coincide(trace, cause) for cause in causes):
        severity = Severity.NOTE  # What lies on a mirror's plane or a pattern's axis meets itself.
    else:
        severity = Severity.WARNING

    def sentence(victim: Phrase, cause: Phrase) -> str:
        if trace.tool.additive:
            return f"{victim.does('add')} nothing: {cause.does('have')} already filled that space."
        if causes:
            return f"{victim.does('cut')} nothing: {cause.does('have')} already cleared that space."
        return f"{victim.does('cut')} nothing: {victim.either('it misses', 'they miss')} the part."

    yield Remark(trace, Kind.ABSORPTION, severity, causes, sentence, cells=cells)


def _coincide(one: Trace, other: Trace) -> bool:
    model = one.traces.replay.model
    mine, theirs = ({c for e in t.tool.extents for c in model.cells_of(e)} for t in (one, other))
    return mine == theirs


def _blind_from_the_start(trace: Trace) -> Iterator[Remark]:
    """A Through-all cut goes one way from its sketch, and leaves whatever lies behind that."""
    cut = trace.footprint
    floor = [face for face in cut.wall_faces if _is_across(face, trace)]
    if passages(cut) or not floor or not cut.intact(floor, trace.now):
        return
    host = {owner for face in floor for owner in trace.before.deciders(face.cell)}
    behind = {owner for face in floor for owner in trace.before.deciders(face.beyond)}
    # A sketch within one feature was put there. A feature that lies on the sketch is in the way.
    is_covered = host.isdisjoint(behind) and trace.form is Form.BLIND_HOLE

    def sentence(victim: Phrase, cause: Phrase) -> str:
        where = f"{cause.does('lie')} behind {victim.its} sketch"
        return f"{victim.does('are')} set to Through all but blind: {where}."

    severity = Severity.ERROR if is_covered else Severity.NOTE
    yield Remark(trace, Kind.TRANSMUTATION, severity, trace.traces.of_all(behind), sentence, floor)


def _is_across(face: CellFace, trace: Trace) -> bool:
    frame = trace.footprint.frame
    is_square = np.abs(face.normals @ frame[AXIAL]).min() > 1 - tolerances.DIRECTION
    return bool(is_square) and side_of(face, frame)[0] == AXIAL


def _overhanging(trace: Trace) -> Iterator[Remark]:
    """A copy of a hole or a pocket lies across the part's edge, and is open at the side."""
    originals = [other for other in trace.traces.all if other.step.name == trace.tool.original]
    forms = [other.form for other in originals if other.cells]
    if not trace.form or trace.form.is_walled or not all(f and f.is_walled for f in forms):
        return
    cut = trace.footprint
    beside = (face for face in cut.closure_faces if side_of(face, cut.frame)[0] != AXIAL)
    if forms and any(not trace.then.deciders(face.beyond) for face in beside):

        def sentence(victim: Phrase, _: Phrase) -> str:
            return f"{victim.does('break')} out of the side of the part."

        yield Remark(trace, Kind.TRANSMUTATION, Severity.NOTE, (), sentence, cut.wall_faces)


def _runs_through(trace: Trace) -> Remark:
    def sentence(victim: Phrase, _: Phrase) -> str:
        runs = f"{victim.does('run')} through with a given length"
        return f"{runs}, and would turn blind if the part grew thicker."

    walls = trace.footprint.wall_faces
    return Remark(trace, Kind.TRANSMUTATION, Severity.NOTE, (), sentence, walls, variant="length")
