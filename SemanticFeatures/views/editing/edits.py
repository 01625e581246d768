"""From the values that a user gives a view's feature to the wish that they are."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ...features.classes import Mount
from ...geometry import tolerances
from ...geometry.frames import Frame, vector
from ...geometry.kernel import Part, detached
from ...geometry.surfaces import Flat
from ...model.semantic.numbers import Misplaced
from ...recognition.found import Found
from ...validity.findings import Kind
from ..explaining import Explanation
from ..naming import POSITION
from .specimens import Specimen, specimen_of
from .wishes import Wish

__all__ = ["editable", "editing", "removing"]


def editable(part: Explanation, name: str) -> list[str]:
    """Return the parameters of a feature that can be set."""
    found, record = part.features[name], part.records[name]
    if (specimen := specimen_of(name, found)) is None:
        sizes = ["radius", "size"] if found.is_blend else ["depth"] * bool(found.floors)
        return [size for size in sizes if size in record.parameters]
    plane = part.stock.plane_towards(found.frame.z)
    held = np.reshape(specimen.held_axes, (-1, 3))
    if specimen.cls.mount is Mount.RING:
        return specimen.free_sizes
    slides = [
        n for n, axis in zip("xy", plane.axes, strict=False) if not (abs(held @ axis) > 1e-3).any()
    ]
    own = [*specimen.free_sizes, *slides, *["turn"] * (not len(held))]
    return [parameter for parameter in own if parameter in record.parameters]


def editing(part: Explanation, name: str, values: Mapping[str, float]) -> Wish:
    """Return the wish for other values of some of a feature's `editable` parameters.

    Raises:
        Misplaced: one is out of its range.
        ShapeError: they give no solid.
    """
    found, record = part.features[name], part.records[name]
    sizes = {own: value for own, value in values.items() if own not in POSITION}
    record = replace(record, parameters={**record.parameters, **values})
    if (old := specimen_of(name, found)) is None:
        if (least := min(sizes.values())) <= tolerances.SMALLEST:
            raise Misplaced(
                Kind.DIMENSION, f": {min(sizes)} must be above 0 mm, but is {least:g} mm"
            )
        wish = Wish(part, name, sizes=sizes, record=record)
        return wish if found.is_blend else _deeper(wish, found, sizes["depth"])
    new = _moved(old.resized(sizes), part, name, values)
    sizes |= {"turn": values["turn"]} if "turn" in values else {}
    targets = {face: new.surface(own) for own, faces in old.faces.items() for face in faces}
    targets |= dict.fromkeys(found.faces - targets.keys())
    return Wish(
        part, name, old.solid, new.solid, targets, sizes, new, replace(record, frame=new.frame)
    )


def removing(part: Explanation, name: str) -> Wish:
    """Return the wish that a feature were not there."""
    found = part.features[name]
    solids = [found.solid()] if found.is_exact else part.removal.solids_of(name)
    old = Part.Compound([detached(solid) for solid in solids]) if solids else None
    return Wish(part, name, old, targets=dict.fromkeys(found.faces))


def _moved(new: Specimen, part: Explanation, name: str, values: Mapping[str, float]) -> Specimen:
    was = part.records[name].parameters
    x, y, turn = (values[own] - was[own] if own in values else 0.0 for own in POSITION)
    plane = part.stock.plane_towards(new.frame.z)
    frame = Frame(new.frame.origin + np.array([x, y]) @ plane.axes[:2], new.frame.axes)
    sense = np.sign(np.cross(*plane.axes[:2]) @ np.cross(*frame.axes[:2]))
    return replace(new, frame=frame.turned(float(sense) * turn))


def _deeper(wish: Wish, found: Found, depth: float) -> Wish:
    """A feature that is no sweep takes or gives up a layer over its floor."""
    way = found.frame.z * (found.parameters["depth"] - depth)
    layer = Part.Compound([detached(face.shape).extrude(vector(way)) for face in found.floors])
    level = next(iter(found.floors)).points[0] + way
    targets = dict.fromkeys(found.floors, Flat(Frame.about(found.frame.z, level), level))
    is_deeper = depth > found.parameters["depth"]
    return replace(wish, targets=targets, **{"new" if is_deeper else "old": layer})
