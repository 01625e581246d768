"""A recognised feature as an instance of a class, which can be resized, moved and attached."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...features.classes import PROFILES, FeatureClass
from ...features.shapes import build
from ...geometry.frames import Frame
from ...geometry.kernel import Shape, detached
from ...geometry.measures import Array
from ...geometry.named import NamedSolid
from ...geometry.surfaces import Flat, Surface
from ...model.semantic.library import verified_class
from ...model.semantic.numbers import Numbers
from ...recognition.carriers import is_along
from ...recognition.found import Found
from ...recognition.outlines import Stroke
from ...recognition.survey import Faces
from ...recognition.sweeps import Sweep

__all__ = ["MERELY_A_VOLUME", "Specimen", "specimen_of"]

MERELY_A_VOLUME = ("boundary_clearance", "topologic", "transmutation", "volume_clearance")
"""What a feature allows if it only stands for a volume, and need not look like a class."""

_SIDES = ("left", "right", "front", "back")


@dataclass(frozen=True, eq=False)
class Specimen:
    """A class with sizes, in a place. ``faces`` has those of the part for each of its own."""

    cls: FeatureClass
    sizes: Mapping[str, float]
    frame: Frame
    faces: Mapping[str, Faces]

    @cached_property
    def numbers(self) -> Numbers:
        """Its sizes, with those that follow from them."""
        numbers, own = Numbers(self.cls, {}), self.cls.parameters
        numbers.update(
            {n: v for n, v in self.sizes.items() if n not in own or own[n].formula is None}
        )
        return numbers

    @cached_property
    def shape(self) -> NamedSolid:
        """Its solid in the class's coordinates. Building it may raise ShapeError."""
        return build(self.cls, self.numbers.measure, {})[0]

    @cached_property
    def solid(self) -> Shape:
        """Its solid in its place."""
        return detached(self.shape.solid, self.frame.matrix)

    @property
    def free_sizes(self) -> list[str]:
        """The sizes that no formula and no attachment settles."""
        own = (parameter.name for parameter in self.cls.numbers)
        return [name for name in own if name in self.sizes and name not in self.cls.derived]

    @property
    def held_axes(self) -> list[Array]:
        """The directions in which its attachments keep it from sliding."""
        attached = {face for faces in self.cls.attach.values() for face in faces}
        return [self.frame.axes[_SIDES.index(face) // 2] for face in attached if face in _SIDES]

    def surface(self, name: str) -> Surface | None:
        """Return the plane or the cylinder of a face, facing away from the material."""
        surface = self.shape.surface(name) if name in self.shape.names else None
        is_wall_of_cut = not self.cls.additive and name not in self.cls.closures
        return surface and (surface.reversed() if is_wall_of_cut else surface).moved(self.frame)

    def walls(self) -> Iterator[Surface]:
        """Yield the surfaces of the faces that are meant to show."""
        names = (name for name in dict.fromkeys(self.shape.names) if name not in self.cls.closures)
        return filter(None, map(self.surface, names))

    def resized(self, sizes: Mapping[str, float]) -> Specimen:
        """Return it with other sizes. The sides that it is open at stay where they are.

        Raises:
            Misplaced: a size is out of its range.
        """
        new = replace(self, sizes={**self.sizes, **sizes})
        new.numbers.check_ranges(sizes)
        new.numbers.check_limits()
        origin = self.frame.origin
        for face in (
            face for faces in self.cls.attach.values() for face in faces if face in _SIDES
        ):
            was, now = (
                self.surface(face),
                replace(new, frame=Frame(origin, new.frame.axes)).surface(face),
            )
            if isinstance(was, Flat) and isinstance(now, Flat):
                origin = origin - was.height(now.centre) * was.frame.z
        return replace(new, frame=Frame(origin, self.frame.axes))


def specimen_of(name: str, found: Found) -> Specimen | None:
    """Return a feature as a specimen. An outline of no class gets a class of its own."""
    if found.match is not None:
        return Specimen(found.match.cls, found.match.values, found.frame, found.match.faces)
    sweep = found.sweep
    if sweep is None or not found.is_exact or found.type not in PROFILES:
        return None
    if any(stroke.is_circle for stroke in sweep.outline) or sweep.is_turned != found.is_hole:
        return None
    faces = {f"side{number}": stroke.faces for number, stroke in enumerate(sweep.outline, 1)}
    frame = found.frame
    if sweep.is_turned:
        shape, sizes = _turned(sweep, found)
        del faces[f"side{len(faces)}"]  # The axis.
    else:
        is_upright = is_along(sweep.frame.z, frame.z)
        frame = frame if is_upright else Frame.about(frame.z, frame.origin, sweep.frame.z)
        shape, sizes = _prism(sweep, frame, is_upright)
        ends = ("bottom", "top") if is_upright else ("left", "right")
        is_flipped = is_upright and sweep.frame.z @ frame.z < 0
        faces |= dict(zip(ends[:: -1 if is_flipped else 1], sweep.floors, strict=True))
    table = {
        "summary": "An outline that was found in a solid.",
        "noun": "hole" if found.is_hole else "outline",
        "nature": "subtractive",
        "machined": [found.type, found.profile],
        "roomy": True,
        "one_off": True,
        "allow": list(MERELY_A_VOLUME),
        "parameters": {size: {"above": 0} for size in sizes},
        "shape": [shape],
        "closures": [face for face, own in faces.items() if not own],
    }
    return Specimen(verified_class(f"{name}Outline", table), sizes, frame, faces)


def _turned(sweep: Sweep, found: Found) -> tuple[dict[str, Any], dict[str, float]]:
    """Its narrowest bore is its diameter."""
    diameter, corners = found.parameters["diameter"], []
    for number, stroke in enumerate(sweep.outline, 1):
        height = float(found.frame.local(sweep.frame.point([0, 0, stroke.start.imag]))[2])
        radius = (
            "diameter / 2" if abs(2 * stroke.start.real - diameter) < 1e-6 else stroke.start.real
        )
        corners.append(
            _corner(radius, height, number, stroke, float(sweep.frame.z @ found.frame.z))
        )
    return {"kind": "revolved", "outline": corners}, {"diameter": diameter}


def _prism(sweep: Sweep, frame: Frame, is_upright: bool) -> tuple[dict[str, Any], dict[str, float]]:
    plane = [0, 1] if is_upright else [1, 2]
    sense = float(np.cross(*frame.axes[plane]) @ np.cross(*sweep.frame.axes[:2]))
    starts = sweep.frame.point([(s.start.real, s.start.imag, 0) for s in sweep.outline])
    places = frame.local(starts)[:, plane].tolist()
    numbered = enumerate(zip(places, sweep.outline, strict=True), 1)
    corners = [_corner(u, v, number, stroke, sense) for number, ((u, v), stroke) in numbered]
    size, extent = "depth" if is_upright else "length", sweep.span[1] - sweep.span[0]
    span = ["-depth", 0] if is_upright else ["-length / 2", "length / 2"]
    shape = {"kind": "prism", "along": "z" if is_upright else "x", "span": span, "outline": corners}
    return shape, {size: extent}


def _corner(u: float | str, v: float, number: int, stroke: Stroke, sense: float) -> list[Any]:
    bulge = [float(stroke.bulge * np.sign(sense))] if stroke.sweep else []
    return [u if isinstance(u, str) else round(u, 9), round(v, 9), f"side{number}", *bulge]
