"""Building a class's shape, in the class's own coordinates."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..geometry import tolerances
from ..geometry.frames import Frame, vector
from ..geometry.kernel import KERNEL_ERRORS, Part, detached
from ..geometry.named import NamedSolid, ShapeError
from ..geometry.profiles import Corner, Profile
from .classes import FeatureClass
from .parameters import Formula
from .sources import Source

__all__ = ["Measure", "Section", "build", "formulas_of", "sections"]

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


class Section(NamedTuple):
    """An outline in a plane. It is drawn out over a span, or without one turned about z."""

    corners: Sequence[Corner]
    plane: Frame
    span: tuple[float, ...] = ()
    ends: tuple[str, ...] = ()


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


def sections(cls: FeatureClass, measure: Measure) -> list[Section]:
    """Return each way to see a class's shape as one outline, drawn out or turned.

    There is none for a shape from a sketch, or for a compound other than cylinders on one axis.
    """
    if all(part["kind"] == "cylinder" and not part.keys() & {"x", "y"} for part in cls.shape):
        return [Section(_stacked(cls.shape, measure), _PLANES["y"][0])] if cls.shape else []
    part, *others = cls.shape
    names = part.get("faces", {})

    def section(corners: Sequence[Corner], along: str, span: Sequence[Formula] = ()) -> Section:
        plane, ends = _PLANES[along]
        named = [corner._replace(name=names.get(corner.name, corner.name)) for corner in corners]
        return Section(named, plane, (*map(measure, span),), (*(names.get(e, e) for e in ends),))

    match "" if others else part["kind"]:
        case "revolved":
            return [section(_corners(part["outline"], measure), "y")]
        case "prism":
            return [section(_corners(part["outline"], measure), part["along"], part["span"])]
        case "box":
            x, y, z = ((measure(part[key][0]), measure(part[key][1])) for key in "xyz")
            found = [
                section(
                    _rectangle(x, y, r := measure(part.get("corner_radius", 0))), "z", part["z"]
                )
            ]
            for along, (low, high), sides in (("x", y, _PLANES["y"][1]), ("y", x, _PLANES["x"][1])):
                corners = [
                    *(Corner(low, z[0], "bottom"), Corner(high, z[0], sides[1])),
                    *(Corner(high, z[1], "top"), Corner(low, z[1], sides[0])),
                ]
                found += [] if r else [section(corners, along, part[along])]
            return found
    return []


def _stacked(cylinders: Sequence[Mapping[str, Any]], measure: Measure) -> list[Corner]:
    """Return the outline of cylinders on one axis, from the bottom up."""
    spans = [
        (measure(part["z"][0]), measure(part["z"][1]), measure(part["diameter"]) / 2, part)
        for part in cylinders
    ]
    levels = sorted({level for span in spans for level in span[:2]})
    corners, below, inner = [], dict[str, str](), 0.0
    for low, high in itertools.pairwise(levels):
        covering = (span for span in spans if span[0] <= low and high <= span[1])
        *_, radius, part = max(covering, key=lambda span: span[2], default=spans[0])
        names = part.get("faces", {})
        shelf = names.get("bottom", "bottom") if radius > inner else below.get("top", "top")
        if radius != inner:
            corners += [Corner(inner, low, shelf), Corner(radius, low, names.get("side", "side"))]
        below, inner = names, radius
    top = levels[-1]
    return [*corners, Corner(inner, top, below.get("top", "top")), Corner(0, top, "axis")]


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
