"""The features that a change of the part leaves as they are."""

from __future__ import annotations

from collections.abc import Mapping, Set
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..geometry.measures import Box, boxes_touch
from ..recognition.classifying import Setting
from ..recognition.found import Found
from ..recognition.survey import Bend, Face, Survey, points_of

__all__ = ["Continuity"]


@dataclass(frozen=True, eq=False)
class Continuity:
    """How the faces of a part follow from those of its earlier version.

    A face has a successor if one on its surface reaches as far, whatever has cut into that.
    """

    before: Setting
    after: Setting

    @cached_property
    def successors(self) -> dict[Face, Face]:
        """The later face for each earlier one that lasts."""
        return _successors(self.before.survey, self.after.survey)

    @cached_property
    def fresh(self) -> set[Face]:
        """The faces that succeed none."""
        return set(self.after.survey.faces).difference(self.successors.values())

    @cached_property
    def changes(self) -> Box:
        """The box around each face that came or went."""
        gone = (face for face in self.before.survey.faces if face not in self.successors)
        return np.reshape([_box(face) for face in (*self.fresh, *gone)], (-1, 2, 3))

    def survivors(self, features: Mapping[str, Found], but: Set[str]) -> dict[str, Found]:
        """Return the features that still have all of their faces, and have gained none."""
        return _survivors(features, self, but)


def _survivors(features: Mapping[str, Found], step: Continuity, but: Set[str]) -> dict[str, Found]:
    before, after, successors, fresh = step.before, step.after, step.successors, step.fresh
    joined = {other for face in fresh for other in face.neighbours(Bend.CONCAVE, Bend.SMOOTH)}
    joined |= {other for face in fresh if not face.carrier.is_flat for other in _coaxial(face)}
    sheets, gap = {face.sheet for face in fresh}, after.survey.gap
    is_same_stock = np.allclose(before.stock_corners, after.stock_corners, rtol=0, atol=gap)

    def lasts(found: Found) -> bool:
        if not found.faces or found.type == "Facing" or not found.faces <= successors.keys():
            return False
        faces = {successors[face] for face in found.faces}
        if not (faces.isdisjoint(joined) and faces.isdisjoint(after.outermost)):
            return False
        if not is_same_stock and found.type not in (
            "ThroughHole",
            "BlindHole",
            "Pocket",
            "Passage",
        ):
            return False
        own = sheets.intersection(face.sheet for face in faces)
        return not any(_continues(face, found, gap) for face in fresh if face.sheet in own)

    lost = {name for name, found in features.items() if name in but or not lasts(found)}
    shared = {face for name in lost for face in features[name].faces}
    return {
        name: found.on(successors)
        for name, found in features.items()
        if name not in lost and shared.isdisjoint(found.faces)
    }


def _successors(before: Survey, after: Survey) -> dict[Face, Face]:
    successors, taken = dict(after.unchanged), set(after.unchanged.values())
    others = [face for face in after.faces if face not in taken]
    for old in (face for face in before.faces if face not in after.unchanged):
        box = _box(old)
        alike = (face for face in others if face.carrier.coincides(old.carrier, after.gap))
        reach = after.gap if old.carrier.is_flat else after.slack
        same = [face for face in alike if np.abs(_box(face) - box).max() <= reach]
        if len(same) == 1 and same[0] not in taken:
            taken.add(successors.setdefault(old, same[0]))
    return successors


def _box(face: Face) -> Box:
    return np.array([face.points.min(axis=0), face.points.max(axis=0)])


def _coaxial(face: Face) -> list[Face]:
    """Return the neighbours that a round face makes one hole with, as a counterbore does."""
    near = {other for one in face.neighbours() for other in (one, *_beyond(one, face))}
    gap = 1e-3 * float(np.ptp(face.points, axis=0).max())
    return [o for o in near if o.carrier.has_axis and o.carrier.is_about(face.carrier, gap)]


def _beyond(shoulder: Face, face: Face) -> list[Face]:
    return shoulder.neighbours() if shoulder in face.neighbours(Bend.CONCAVE) else []


def _continues(face: Face, found: Found, gap: float) -> bool:
    """Whether a new face on one of a feature's surfaces is in line with the feature."""
    if found.sweep is None or found.sweep.is_turned:
        return found.sweep is not None and not face.carrier.is_flat
    frame = found.sweep.frame
    own, new = (frame.local(p) * [1, 1, 0] for p in (found.sweep.points, points_of([face])))
    inner = np.array([new.mean(axis=0)] * 2)
    return bool(boxes_touch([np.array([own.min(axis=0) - gap, own.max(axis=0) + gap])], [inner])[0])
