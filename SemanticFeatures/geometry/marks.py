"""Lasting names for the faces of a solid, or the edges of a sketch, that is edited elsewhere.

FreeCAD renumbers them. A name here stays with its element or is retired, but never jumps.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from .kernel import Shape, surface_of
from .measures import is_planar, normals

__all__ = ["Mark", "marked"]

_BOX_NAMES = {
    (-1, 0, 0): "left",
    (1, 0, 0): "right",
    (0, -1, 0): "front",
    (0, 1, 0): "back",
    (0, 0, -1): "bottom",
    (0, 0, 1): "top",
}
_DIGITS = 4


class Mark(NamedTuple):
    """A name, and what tells its element from others. A retired name has no ``kind``."""

    name: str
    kind: str
    direction: tuple[float, ...]
    centre: tuple[float, ...]
    size: float

    @property
    def level(self) -> float:
        """How far along its direction the element lies."""
        return round(float(np.dot(self.direction, self.centre)), _DIGITS - 1)


def marked(elements: Sequence[Shape], earlier: Sequence[Mark], stem: str) -> list[Mark]:
    """Return a mark for each element, in order, followed by those of the retired names."""
    marks = [_mark(element) for element in elements]
    names = _inherited(marks, [mark for mark in earlier if mark.kind]) if earlier else {}
    if not earlier and stem == "face":
        names = _outermost(marks)
    taken = {mark.name for mark in earlier}
    for number in range(len(marks)):
        count = number + 1
        while number not in names:
            if (name := f"{stem}{count}") not in taken:
                names[number] = name
                taken.add(name)
            count += 1
    retired = [Mark(m.name, "", (), (), 0.0) for m in earlier if m.name not in names.values()]
    return [mark._replace(name=names[number]) for number, mark in enumerate(marks)] + retired


def _mark(element: Shape) -> Mark:
    if element.ShapeType == "Face":
        surface, size = surface_of(element), element.Area
        axis = np.abs(getattr(surface, "Axis", (0, 0, 0)))
        kind, direction = (
            type(surface).__name__,
            normals(element)[0] if is_planar(element) else axis,
        )
    else:
        kind, size = type(element.Curve).__name__, element.Length
        x, y, _ = getattr(element.Curve, "Direction", (0, 0, 0))
        direction = np.array([-y, x, 0])
    across, centre = (
        tuple(np.round(v, _DIGITS).tolist()) for v in (direction, element.CenterOfMass)
    )
    return Mark("", kind, across, centre, round(size, _DIGITS))


def _inherited(marks: Sequence[Mark], earlier: Sequence[Mark]) -> dict[int, str]:
    """Pair new elements with old ones, by ever looser likenesses."""
    names: dict[int, str] = {}

    def pair(
        sort: Callable[[Mark], Hashable], fits: Callable[[list[Mark], list[Mark]], bool]
    ) -> None:
        groups: dict[Hashable, tuple[list[int], list[Mark]]] = defaultdict(lambda: ([], []))
        taken = set(names.values())
        for number in set(range(len(marks))) - names.keys():
            groups[sort(marks[number])][0].append(number)
        for mark in (mark for mark in earlier if mark.name not in taken):
            groups[sort(mark)][1].append(mark)
        for numbers, old in groups.values():
            if numbers and old and fits([marks[number] for number in numbers], old):
                heir = max(numbers, key=lambda number: marks[number].size)
                names[heir] = max(old, key=lambda m: (m.name in _BOX_NAMES.values(), m.size)).name

    pair(lambda mark: mark[1:], _are_alone)
    pair(lambda mark: (mark.kind, mark.direction, mark.centre), _are_alone)
    # Where sizes changed and nothing came or went, FreeCAD keeps the order.
    if len(marks) == len(earlier) and all(earlier[n].name == name for n, name in names.items()):
        both = list(zip(marks, earlier, strict=True))
        if all(
            new.kind == old.kind and np.dot(new.direction, old.direction) >= 0 for new, old in both
        ):
            return {number: mark.name for number, mark in enumerate(earlier)}
    pair(lambda mark: (mark.kind, mark.direction, mark.level, mark.size), _are_alone)
    # Faces in one plane may have been split or merged. Whichever gets the name, it is that plane.
    pair(lambda mark: (mark.kind, mark.direction, mark.level), _are_flat)
    pair(lambda mark: (mark.kind, mark.direction), _are_alone_and_close)
    return names


def _are_alone(new: list[Mark], old: list[Mark]) -> bool:
    return len(new) == len(old) == 1


def _are_flat(new: list[Mark], old: list[Mark]) -> bool:
    return new[0].kind in ("Plane", "Line")


def _are_alone_and_close(new: list[Mark], old: list[Mark]) -> bool:
    reach = old[0].size if old[0].kind in ("Line", "Circle") else math.sqrt(old[0].size)
    return _are_alone(new, old) and math.dist(new[0].centre, old[0].centre) < reach / 2


def _outermost(marks: Sequence[Mark]) -> dict[int, str]:
    """Name the outermost flat face in each of the six directions as a box's is named."""
    names = {}
    for direction, name in _BOX_NAMES.items():
        facing = [n for n, m in enumerate(marks) if m.kind == "Plane" and m.direction == direction]
        if facing:
            names[max(facing, key=lambda n: (marks[n].level, marks[n].size))] = name
    return names
