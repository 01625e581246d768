"""Building a class's shape, in the class's own coordinates."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from ..geometry import tolerances
from ..geometry.frames import Frame, vector
from ..geometry.kernel import KERNEL_ERRORS, Part, detached
from ..geometry.named import NamedSolid, ShapeError
from ..geometry.profiles import Corner, Profile
from .classes import FeatureClass
from .parameters import Formula
from .sources import Source

__all__ = ["Measure", "build", "formulas_of"]

Measure = Callable[[Formula], float]
"""Gives the value of a formula for one instance."""

_QUARTER = math.tan(math.pi / 8)
_X, _Y, _Z = np.eye(3)
# The plane of a prism's outline, whose third axis is the one that the prism runs along.
_PLANES = {
    "x": (Frame(axes=np.array([_Y, _Z, _X])), ("left", "right")),
    "y": (Frame(axes=np.array([_X, _Z, _Y])), ("front", "back")),
    "z": (Frame(), ("bottom", "top")),
}
_WORDS = ("kind", "faces", "along", "source", "profile", "path")


def build(cls: FeatureClass, measure: Measure, sources: Mapping[str, Source]) -> list[NamedSolid]:
    """Return the shape: one solid, or one for each region of a sketch.

    Raises:
        ShapeError: the values give no solid.
    """
    try:
        solids = [
            NamedSolid(s.solid, tuple(part.get("faces", {}).get(name, name) for name in s.names))
            for part in cls.shape
            for s in _basic(part, measure, sources)
        ]
        return [NamedSolid.union(solids)] if len(cls.shape) > 1 else solids
    except ShapeError:
        raise
    except KERNEL_ERRORS as error:
        raise ShapeError("the geometry kernel cannot build it") from error


def formulas_of(cls: FeatureClass) -> list[Formula]:
    """Return every formula in a class's shape."""
    formulas = []
    for key, value in (entry for part in cls.shape for entry in part.items()):
        if key == "outline":
            formulas += [formula for corner in value for formula in corner[:2] + corner[3:]]
        elif key not in _WORDS:
            formulas += value if isinstance(value, list) else [value]
    return formulas


def _basic(
    part: Mapping[str, Any], measure: Measure, sources: Mapping[str, Source]
) -> list[NamedSolid]:
    def span(key: str) -> tuple[float, float]:
        low, high = map(measure, part[key])
        if high - low <= tolerances.LENGTH:
            raise ShapeError(f"it would run from {low:g} to {high:g} mm")
        return low, high

    match part["kind"]:
        case "box":
            radius = measure(part.get("corner_radius", 0))
            return [_prism(_rectangle(span("x"), span("y"), radius), "z", span("z"))]
        case "cylinder":
            x, y = (measure(part.get(key, 0)) for key in ("x", "y"))
            low, high = span("z")
            solid = Part.makeCylinder(
                measure(part["diameter"]) / 2, high - low, vector([x, y, low])
            )
            return [NamedSolid(solid, ("side", "top", "bottom"))]
        case "prism":
            return [_prism(_corners(part["outline"], measure), part["along"], span("span"))]
        case "revolved":
            corners = _corners(part["outline"], measure)
            return [Profile.around(corners, _PLANES["y"][0]).revolved(_Z)]
        case "solid":
            return [sources[part["source"]].solid()]
    sketch = sources[part["profile"]]
    profiles = Profile.all_within(sketch.edges())
    if part["kind"] == "revolved_sketch":
        return [profile.revolved(_Y, measure(part["angle"])) for profile in profiles]
    if part["kind"] == "swept_sketch":
        path = sources[part["path"]]
        into_profile = (sketch.frame.inverse() * path.frame).matrix
        edges = [detached(edge, into_profile) for _, edge in path.edges()]
        return [profile.swept(edges) for profile in profiles]
    low, high = span("z")
    prisms = (profile.extruded((high - low) * _Z, ("bottom", "top")) for profile in profiles)
    return [prism.moved(Frame().shifted(z=low)) for prism in prisms]


def _corners(outline: Sequence[Sequence[Any]], measure: Measure) -> list[Corner]:
    return [
        Corner(measure(u), measure(v), name, *map(measure, rest)) for u, v, name, *rest in outline
    ]


def _rectangle(xs: tuple[float, float], ys: tuple[float, float], radius: float) -> list[Corner]:
    (left, right), (front, back) = xs, ys
    corners = [
        Corner(left + radius, front, "front"),
        Corner(right - radius, front, "corners", _QUARTER),
        Corner(right, front + radius, "right"),
        Corner(right, back - radius, "corners", _QUARTER),
        Corner(right - radius, back, "back"),
        Corner(left + radius, back, "corners", _QUARTER),
        Corner(left, back - radius, "left"),
        Corner(left, front + radius, "corners", _QUARTER),
    ]
    # Where two corners meet they are one half circle.
    if back - front - 2 * radius <= tolerances.LENGTH:
        return [corners[n]._replace(bulge=n % 2) for n in (0, 1, 4, 5)]
    if right - left - 2 * radius <= tolerances.LENGTH:
        return [corners[n]._replace(bulge=n % 2) for n in (2, 3, 6, 7)]
    return corners


def _prism(corners: Sequence[Corner], along: str, span: tuple[float, float]) -> NamedSolid:
    (plane, ends), (low, high) = _PLANES[along], span
    return Profile.around(corners, plane.shifted(z=low)).extruded((high - low) * plane.z, ends)
