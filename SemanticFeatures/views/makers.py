"""The design features behind the faces of a part."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from ..cellular.entities import NamedFace
from ..features.instances import Instance
from ..geometry import tolerances
from ..geometry.extent import Extent, Nature
from ..geometry.frames import Frame
from ..geometry.kernel import Matrix, detached
from ..geometry.measures import Array, Box, bounding_box, boxes_touch
from ..model.history import History
from ..model.semantic.evaluation import Evaluation
from ..recognition.carriers import Carrier, carrier_of
from ..recognition.found import Found
from ..recognition.survey import Face

__all__ = ["Makers"]

_SIDES: WeakKeyDictionary[Extent, list[tuple[str, Carrier, Box]]] = WeakKeyDictionary()
_NAMES: WeakKeyDictionary[Extent, WeakKeyDictionary[Carrier, list[str]]] = WeakKeyDictionary()
"""Both outlast an edit: a feature that is unchanged keeps its extent, and a face its carrier."""


class Makers:
    """Tells which extents have a face on a face of the part.

    Args:
        results: for features that have no extent, the whole part after each. Only the first of
            them that has a face counts, and only if no extent does.
        axes: those of the design, if its stock should lie along them.
    """

    def __init__(
        self,
        extents: Sequence[Extent] = (),
        results: Sequence[Extent] = (),
        labels: dict[str, str] | None = None,
        instances: Sequence[Instance] = (),
        axes: Array | None = None,
    ) -> None:
        self.extents, self.axes, self._results = extents, axes, results
        self._labels = labels or {}
        self._instances = {instance.extent: instance for instance in instances}
        self._known: dict[Face, list[NamedFace]] = {}

    @classmethod
    def of_design(cls, now: Evaluation) -> Makers:
        """Return those of a semantic part."""
        instances = now.instances
        is_modelled = any(one.meaning.cls.name in ("Block", "Cylinder") for one in instances)
        labels = {name: feature.label for name, feature in now.design.features.items()}
        extents = [instance.extent for instance in instances]
        return cls(extents, (), labels, instances, np.eye(3) if is_modelled else None)

    @classmethod
    def of_history(cls, history: History, into: Matrix) -> Makers:
        """Return those of an existing design. ``into`` leads out of the history's frame."""
        extents, results = [], []
        for step in history.steps if len(history.steps) > 1 else ():
            own = [(extent.nature, extent.solid) for extent in step.extents]
            extents += [Extent.numbered(step.name, n, detached(solid, into)) for n, solid in own]
            for solid in step.after.solids() if step.tools is None and step.after else ():
                results.append(Extent.numbered(step.name, Nature.ADDITIVE, detached(solid, into)))
        return cls(extents, results, {step.name: step.label for step in history.steps})

    def label(self, name: str) -> str:
        """Return what the user calls a design feature."""
        return self._labels.get(name, name)

    def of(self, face: Face) -> list[NamedFace]:
        """Return the faces of design features that show in a face of the part."""
        if face not in self._known:
            box = np.array([face.points.min(axis=0), face.points.max(axis=0)])
            near = np.flatnonzero(boxes_touch(self._boxes, [box])).tolist()
            found = [own for number in near for own in _on(face, box, self.extents[number])]
            later = (own for result in self._results for own in _on(face, box, result))
            self._known[face] = found or [*filter(None, [next(later, None)])]
        return self._known[face]

    def features_of(self, faces: Iterable[Face]) -> tuple[str, ...]:
        """Return the names of the design features behind some faces."""
        faces = faces if self.extents or self._results else ()
        return tuple(sorted({own.extent.name for face in faces for own in self.of(face)}))

    def twin_of(self, found: Found) -> tuple[str, Frame] | None:
        """Return the class and the frame of the one design feature that a feature is, if any."""
        faces = found.faces if self._instances else ()
        behind = [{own.extent for own in self.of(face)} for face in faces]
        if not behind or not (shared := set.intersection(*behind)):
            return None
        twin = self._instances[min(shared, key=lambda extent: extent.name)]
        is_along_y = twin.renamed.get("left", "left") not in ("left", "right")
        return found.entry, twin.frame.turned(90) if is_along_y else twin.frame

    @cached_property
    def _boxes(self) -> Array:
        return np.array([extent.box for extent in self.extents])


def _on(face: Face, box: Box, extent: Extent) -> list[NamedFace]:
    known = _NAMES.setdefault(extent, WeakKeyDictionary())
    if face.carrier not in known:
        known[face.carrier] = _names_on(face, box, extent)
    return [NamedFace(extent, name) for name in known[face.carrier]]


def _names_on(face: Face, box: Box, extent: Extent) -> list[str]:
    size = float(np.ptp(box, axis=0).max())
    gap, names = max(tolerances.FIT * size, 10 * tolerances.LENGTH), []
    for name, carrier, own in (s for s in _sides(extent) if s[1].sort is face.carrier.sort):
        overlap = np.minimum(own[1], box[1]) - np.maximum(own[0], box[0])
        if overlap.min() < -gap or np.median(overlap) <= gap:
            continue
        is_held = bool((overlap >= np.ptp(box, axis=0) - gap).all())
        if carrier.is_flat or carrier.radius:
            names += [name] if carrier.coincides(face.carrier, gap) else []
        elif is_held and carrier.hollow == face.carrier.hollow:
            names.append(name)
    return list(dict.fromkeys(names))


def _sides(extent: Extent) -> list[tuple[str, Carrier, Box]]:
    """Return each face as the part would show it."""
    if extent not in _SIDES:
        gap = tolerances.FIT * float(np.ptp(extent.box, axis=0).max())
        faces = [face if extent.additive else face.reversed() for face in extent.solid.Faces]
        _SIDES[extent] = [
            (name, carrier_of(face, gap), bounding_box(face))
            for name, face in zip(extent.face_names, faces, strict=True)
        ]
    return _SIDES[extent]
