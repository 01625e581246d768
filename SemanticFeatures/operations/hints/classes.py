"""The remedy that gives a cut the class that it has come to look like."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping

import numpy as np

from ...features.classes import SIZE_BETWEEN, FeatureClass
from ...features.instances import Instance
from ...geometry import tolerances
from ...geometry.frames import Frame
from ...geometry.measures import Box
from ...geometry.surfaces import Flat
from ..modelling.changes import Replace
from ..modelling.drafting import replacement
from .trials import Case, Remedy

__all__ = ["other_class"]

Side = tuple[int, int]
"""An axis, and 0 for its low end or 1 for its high one."""


def other_class(case: Case) -> Iterator[Remedy]:
    """Yield the change of class that leaves the part's shape as it is, if there is one."""
    name, form, layout = case.fault.feature, case.fault.form, case.now.layout
    showing = (cls for cls in case.operation.library.values() if form and cls.shows == form.value)
    cls, placed = next(showing, None), layout.placed(name)
    if cls is None or placed is None or case.design.features[name].originals:
        return
    cut = placed.instances[0]
    causes = {*case.fault.causes} - case.now.dependencies.dependants(name) - {name}
    others = sorted(causes | case.now.dependencies.supports(name))
    flats = {
        face: surface for face, surface in layout.surfaces(others) if isinstance(surface, Flat)
    }
    for on in sorted(flats, key=lambda face: -round(float(flats[face].frame.z @ cut.frame.z), 6)):
        for values in _fits(cls, cut, on, flats):
            change = replacement(layout, name, cls, values)
            if _keeps_shape(case, change):
                side = "" if on == case.design.features[name].get("on") else f" from {on}"
                yield Remedy(f"make {case.label(name)} a {cls.noun}{side}", [change])
                return


def _keeps_shape(case: Case, change: Replace) -> bool:
    trial = case.mended([change])
    volume = trial.volume if trial else None
    return math.isclose(volume or 0, case.now.volume or -1, rel_tol=tolerances.VOLUME_NOISE)


def _fits(
    cls: FeatureClass, cut: Instance, on: str, flats: Mapping[str, Flat]
) -> Iterator[dict[str, object]]:
    """Yield values with which a class, on one face, takes the place of a cut."""
    plane = flats[on].frame
    x, y, _ = plane.axes @ cut.frame.axes[np.abs(cut.frame.axes @ plane.z).argmin()]
    turn = round(math.remainder(math.degrees(math.atan2(y, x)), 90), 9)
    frame = plane.turned(turn)
    points = frame.local(cut.frame.point(cut.shape.points))
    box = np.array([points.min(axis=0), points.max(axis=0)])
    if not box[0, 2] < -tolerances.LENGTH < box[1, 2]:
        return
    exits = list(_exits(frame, box, flats))
    wanted = [(key, face) for key, faces in cls.attach.items() for face in faces]
    for chosen in itertools.permutations(exits, len(wanted)):
        sides = {face: side for (_, face), (side, _, _) in zip(wanted, chosen, strict=True)}
        if (along := _length_axis(sides)) is None:
            continue
        clipped = box.copy()
        for (axis, end), _, level in chosen:
            clipped[end, axis] = level
        x, y, _ = plane.local(frame.point(clipped.mean(axis=0)))
        sizes = np.ptp(clipped, axis=0)
        numbers = {
            "x": x,
            "y": y,
            "length": sizes[along],
            "width": sizes[1 - along],
            "depth": -box[0, 2],
        }
        fixed = cls.derived | {"xy"[axis] for axis, _ in sides.values() if axis < 2}
        values: dict[str, object] = {"on": on, "turn": None if fixed & {"x", "y"} else turn or None}
        values |= {n: None if n in fixed else round(float(v), 9) for n, v in numbers.items()}
        for key in cls.attach:
            faces = [
                face for (own, _), (_, face, _) in zip(wanted, chosen, strict=True) if own == key
            ]
            values[key] = faces if len(faces) > 1 else faces[0]
        yield {name: v for name, v in values.items() if name in cls.parameters}


def _exits(frame: Frame, box: Box, flats: Mapping[str, Flat]) -> Iterator[tuple[Side, str, float]]:
    """Yield the faces that the box reaches through: by which side, their name, and where."""
    for face, flat in flats.items():
        normal = frame.axes @ flat.frame.z
        axis = int(np.abs(normal).argmax())
        end, level = int(normal[axis] > 0), float(frame.local(flat.centre)[axis])
        is_reached = box[0, axis] - tolerances.LENGTH <= level <= box[1, axis] + tolerances.LENGTH
        is_across = abs(level - box[1 - end, axis]) > tolerances.LENGTH
        if abs(normal[axis]) > 1 - tolerances.DIRECTION and is_reached and is_across:
            yield (axis, end), face, level


def _length_axis(sides: Mapping[str, Side]) -> int | None:
    """Return the axis that the class's length runs along, if its faces can be at these sides."""
    if len(set(sides.values())) < len(sides):
        return None
    for along in (0, 1):
        axes = dict.fromkeys(next(iter(SIZE_BETWEEN)), along) | {"bottom": 2}
        fits = (axes.get(face, 1 - along) == axis for face, (axis, _) in sides.items())
        if all(fits) and (2, 1) not in sides.values():
            return along
    return None
