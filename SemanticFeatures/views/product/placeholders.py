"""What stands in for geometry that is not there yet. It is never a solid, and so no part."""

from __future__ import annotations

import numpy as np

from ...geometry.frames import Frame, vector
from ...geometry.kernel import Part, Shape
from .classes import CONCEPTS, REFERENCES
from .entries import Entry
from .evaluation import ProductEvaluation
from .requirements import SIZES

__all__ = ["DRAWN", "placeholder"]

DRAWN = ("Component", *CONCEPTS, *REFERENCES)

_USUAL = {"Component": 60.0, "Axis": 120.0, "Plane": 80.0}
_CONCEPT = 20.0


def placeholder(entry: Entry, now: ProductEvaluation) -> Shape:
    """Return an entry's shape in its component's coordinates, which is null once it is realised.

    That is a box if any size is known, and else a ball.
    """
    name, part = entry.cls.name, now.parts.get(entry["of"] or entry.name)
    is_realised = part is None or (
        part.design.features if name == "Component" else entry["features"]
    )
    if is_realised or entry["face"]:
        return Part.Shape()
    centre, usual = np.array([entry[axis] or 0.0 for axis in "xyz"]), _USUAL.get(name, _CONCEPT)
    if name in REFERENCES:
        frame = Frame.about(np.eye(3)["xyz".index(entry["direction"])], centre)
        square = [[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0], [-1, -1, 0]]
        corners = np.array(square if name == "Plane" else [[0, 0, -1], [0, 0, 1]]) * usual / 2
        return Part.makePolygon([*map(vector, frame.point(corners))])
    known = any((entry[size] or 0) > 0 for size in SIZES)
    sizes = np.array([max(entry[size] or 0, 0) or usual for size in SIZES])
    centre = sizes / 2 if name == "Component" else centre
    ball = Part.makeSphere(usual / 2, vector(centre))
    solid = Part.makeBox(*sizes.tolist(), vector(centre - sizes / 2)) if known else ball
    return Part.Compound(solid.Faces)
