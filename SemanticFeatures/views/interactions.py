"""What the recognised features of a solid do to each other."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..cellular.model import CellularModel
from ..cellular.natures import Precedence
from ..cellular.view import View
from ..geometry.extent import Extent, Nature
from ..geometry.interruption import checkpoint
from ..geometry.measures import Box
from ..recognition.found import Found
from ..recognition.survey import groups
from ..validity import detectors
from ..validity.findings import Finding, Severity
from ..validity.footprint import Footprint
from ..validity.forms import Form
from ..validity.wording import Phrase, describe, listed
from .explaining import Explanation
from .removal import STOCK, extent_of

__all__ = ["interactions_in"]


def interactions_in(part: Explanation) -> list[Finding]:
    """Return a note on each feature that others split or shorten.

    Raises:
        FuseError: the kernel cannot intersect the features.
    """
    exact = {name: f for name, f in part.features.items() if f.is_exact and not f.is_blend}
    victims = [
        name for name, found in exact.items() if found.type != "Facing" and _may_suffer(found, part)
    ]
    if not victims:
        return []
    view_name, gap = part.settings.name, part.survey.gap
    boxes = {name: _box(found) for name, found in exact.items()}
    near = [n for n, box in boxes.items() if any(_overlap(box, boxes[v]) > gap for v in victims)]
    extents = {n: e for n in near if (e := extent_of(n, exact[n], Nature.SUBTRACTIVE, view_name))}
    stock = Extent.numbered(STOCK, Nature.ADDITIVE, part.stock.solid, view_name)
    view = View(CellularModel([stock, *extents.values()]), Precedence(), view_name)
    return [
        finding
        for name in victims
        if name in extents
        for finding in _notes(extents[name], exact[name], view)
    ]


def _may_suffer(found: Found, part: Explanation) -> bool:
    """Whether its faces are in several groups, or do not reach as deep as it is."""
    assert found.sweep is not None
    if len(groups(found.faces, lambda face, joint: True)) > 1:
        return True
    heights = np.concatenate([face.points for face in found.faces]) @ found.frame.z
    return bool(np.ptp(found.sweep.points @ found.frame.z) > np.ptp(heights) + part.survey.slack)


def _box(found: Found) -> Box:
    assert found.sweep is not None
    return np.array([found.sweep.points.min(axis=0), found.sweep.points.max(axis=0)])


def _overlap(one: Box, other: Box) -> float:
    return float((np.minimum(one[1], other[1]) - np.maximum(one[0], other[0])).min())


def _notes(extent: Extent, found: Found, view: View) -> Iterator[Finding]:
    checkpoint()
    cells = [cell for cell in view.model.cells_of(extent) if cell.extents[0].name == STOCK]
    others = {owner for cell in cells for owner in cell.extents[1:]} - {extent}
    if not others:
        return
    alone = Footprint.shown(view.without(others), [extent], cells, found.frame.z)
    detected = (detectors.splitting(alone, view), detectors.geometric(alone, view))
    for interaction in detectors.unexplained(
        one for one in detected if one and one.causes and one.amount
    ):
        causes = sorted(interaction.causes, key=lambda cause: cause.name)
        names = tuple(cause.name for cause in causes)
        yield Finding(
            interaction.kind,
            Severity.NOTE,
            extent.name,
            names,
            describe(interaction, Phrase(extent.name), listed(names), Form.CUT),
            faces=tuple(face.shape for face in interaction.faces),
            cause_shapes=tuple(cause.solid for cause in causes),
        )
