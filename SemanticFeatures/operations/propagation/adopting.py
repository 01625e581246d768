"""A plain solid as a design: its stock, with a feature for each recognised one that has a class.

What has none stays in the base, which is then a solid of its own and no block.
"""

from __future__ import annotations

import contextlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...features.classes import INTERACTIONS
from ...features.definitions import Definition
from ...geometry import tolerances
from ...geometry.frames import Frame
from ...geometry.fuse import FuseError
from ...geometry.interruption import checkpoint
from ...geometry.kernel import KERNEL_ERRORS, Shape, detached, solids_of
from ...geometry.measures import Mass, bounding_box, is_exact
from ...model.semantic.design import Design
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.library import built_in
from ...recognition.envelope import Envelope
from ...recognition.found import Found
from ...recognition.strategy import Strategy
from ...recognition.survey import Survey
from ...views.editing.patches import kept, lumps_of
from ...views.editing.seating import Seating
from ...views.editing.specimens import Specimen, specimen_of
from ...views.explaining import Explanation, Settings, explained

__all__ = ["Adoption", "adopted"]

BASE = "base"
_MOST_TRIES = 4


@dataclass(frozen=True)
class Adoption:
    """A design, the frame that puts it where the solid was, and the features left in its base."""

    evaluation: Evaluation
    frame: Frame
    left: tuple[str, ...]


def adopted(solid: Shape, strategy: Strategy) -> Adoption:
    """Return a design whose shape is that of a solid."""
    frame = Envelope.around(Survey(solid)).frame
    own = detached(solid)
    own.transformShape(frame.inverse().matrix, True)
    own = solids_of(own)[0]
    part = explained(own, Settings(strategy=strategy))
    holding = {name for names in part.removal.held.values() for name in names}
    exact = ((name, f) for name, f in part.features.items() if f.is_exact and name in holding)
    specimens = {name: one for name, found in exact if (one := specimen_of(name, found))}
    for _ in range(_MOST_TRIES):
        with contextlib.suppress(FuseError, *KERNEL_ERRORS):
            now, suspects = _design(part, specimens)
            if not suspects:
                return Adoption(now, frame, tuple(n for n in part.features if n not in specimens))
            specimens = {name: one for name, one in specimens.items() if name not in suspects}
            continue
        break
    return Adoption(_allowing(Evaluation(Design().having(_solid(own)))), frame, (*part.features,))


def _design(part: Explanation, specimens: dict[str, Specimen]) -> tuple[Evaluation, set[str]]:
    """Return a design with some features, and those of them that keep it from being right."""
    now, suspects = Evaluation(Design().having(_base(part, specimens))), set()
    for name in sorted(specimens, key=lambda name: _turn(part, part.features[name])):
        checkpoint()
        specimen = specimens[name]
        seating = Seating(now.layout, specimen, partial(_is_open, part, specimen))
        if (feature := next(seating.definitions(name), None)) is None:
            suspects.add(name)
        else:
            now = Evaluation(now.design.having(feature), now)
    if suspects:
        return now, suspects
    now = _allowing(now)
    if not now.errors and _is_same(now.shape, part.survey.solid):
        return now, set()
    blamed = {name for fault in now.errors for name in (fault.feature, *fault.causes)}
    crowded = {name for names in part.removal.held.values() if len(names) > 1 for name in names}
    suspects = blamed & {*specimens} or set(_misplaced(part, now)) or crowded & {*specimens}
    return now, suspects or {BASE, *specimens}


def _base(part: Explanation, specimens: Collection[str]) -> Definition:
    removal = part.removal
    filled = [cell for cell, names in removal.held.items() if set(names) <= {*specimens}]
    if len(filled) == len(removal.held) and not (removal.shared or removal.strays):
        return Definition(BASE, built_in()["Block"]).edited(part.stock.sizes)
    return _solid(next(lumps_of([*removal.left, *filled])))


def _solid(solid: Shape) -> Definition:
    return Definition(BASE, built_in()["Solid"]).edited({"source": kept(solid)})


def _turn(part: Explanation, found: Found) -> tuple[object, ...]:
    """A feature comes after those that it may start or end in."""
    sunk = part.setting.envelope.top(found.frame.z) - found.frame.origin @ found.frame.z
    is_through = found.type in ("ThroughHole", "Passage")
    return found.type == "Groove", is_through, part.setting.rounded(float(sunk))


def _is_open(part: Explanation, specimen: Specimen, height: float) -> bool:
    """Whether nothing of the part is over a feature's opening, up to a height."""
    points = specimen.shape.points
    rim = points[points[:, 2] >= points[:, 2].max() - tolerances.LENGTH]
    spots = rim.mean(axis=0) + np.concatenate([(rim - rim.mean(axis=0)) * s for s in (0.99, 0.5)])
    starts = specimen.frame.point(spots - [0, 0, part.survey.gap])
    runs, _ = part.survey.facets.first_hits(starts, specimen.frame.z, height)
    return height > 0 and bool(np.isinf(runs).all())


def _allowing(now: Evaluation) -> Evaluation:
    """What features do to each other in the solid is taken to be meant."""
    while faults := [f for f in now.errors if f.kind in INTERACTIONS]:
        design = now.design
        for fault in faults:
            feature = design.features[fault.feature]
            allowed = sorted({*feature.get("allow"), fault.kind.value})
            design = design.having(feature.edited({"allow": allowed}))
        if design == now.design:
            break
        now = Evaluation(design, now)
    return now


def _is_same(shape: Shape | None, solid: Shape) -> bool:
    if shape is None or shape.isNull() or shape.ShapeType != "Solid":
        return False
    difference = Mass.of([shape]) - Mass.of([solid])
    return difference.is_within(
        10 * tolerances.VOLUME_NOISE * solid.Volume * _roughness(solid), bounding_box(solid)
    )


def _roughness(solid: Shape) -> float:
    """The kernel integrates over splines less exactly."""
    return 1.0 if is_exact(solid) else 20.0


def _misplaced(part: Explanation, now: Evaluation) -> Iterator[str]:
    """Yield the features that cut into the solid."""
    for instance in (one for one in now.instances if not one.additive):
        common = part.survey.solid.common(instance.extent.solid).Volume
        if abs(common) > tolerances.STORED_VOLUME * instance.extent.solid.Volume:
            yield instance.feature
