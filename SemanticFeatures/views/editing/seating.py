"""Attaching a feature that has a place to the faces of a design that it overlaps."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from ...features.classes import FeatureClass, Mount
from ...features.definitions import Definition
from ...features.instances import Meaning
from ...features.mounts import position_on
from ...features.parameters import BadValue
from ...features.references import feature_in
from ...geometry.frames import are_parallel
from ...geometry.kernel import Part, Shape
from ...geometry.measures import bounding_box, boxes_touch, outline_points
from ...geometry.surfaces import Flat, Round, Surface
from ...model.semantic.layout import Layout
from ...model.semantic.library import verified_class
from ...model.semantic.numbers import Misplaced
from ...model.semantic.placing import place
from .specimens import MERELY_A_VOLUME, Specimen

__all__ = ["Seating"]

_SAME = 1e-4
_MOST_HOSTS = 4


class Seating:
    """The ways in which a specimen can be a feature of a design.

    Args:
        is_open: says whether the specimen may be lengthened by a height, or shortened, at its foot.
        loosely: whether an end may go to a face that is not just where that end is.
    """

    def __init__(
        self,
        layout: Layout,
        specimen: Specimen,
        is_open: Callable[[float], bool] = lambda height: True,
        *,
        loosely: bool = False,
    ) -> None:
        self._layout, self._specimen = layout, specimen
        self._is_open, self._loosely = is_open, loosely
        box = bounding_box(specimen.solid)
        placed = layout.all_placed().items()
        near = [
            n
            for n, one in placed
            if boxes_touch([i.extent.box for i in one.instances], [box]).any()
        ]
        self._surfaces = dict(layout.surfaces(near))

    def definitions(self, name: str) -> Iterator[Definition]:
        """Yield features whose walls lie where the specimen's do, the most natural first."""
        cls = self._specimen.cls
        ends = self._ends()
        ways = [(cls, ends)] if ends is not None else []
        for known, attached in [*ways, *([(_unattached(cls), {})] if cls.attach else [])]:
            hosts = itertools.islice(self._hosts(), _MOST_HOSTS)
            for (host, height), own in itertools.product(hosts, _either_hand(known)):
                tried = (
                    self._tried(name, own, v | attached) for v in self._values(own, host, height)
                )
                yield from itertools.islice(filter(None, tried), 1)

    def _hosts(self) -> Iterator[tuple[str, float]]:
        """Yield faces to stand on, each with its height over the foot."""
        specimen, frame = self._specimen, self._specimen.frame
        if specimen.cls.mount is Mount.RING:
            rounds = ((n, s) for n, s in self._surfaces.items() if isinstance(s, Round))
            radius = specimen.sizes["diameter"] / 2
            yield from ((n, 0.0) for n, s in rounds if abs(s.radius - radius) <= _SAME)
            return
        level = {
            name: -surface.height(frame.origin)
            for name, surface in self._surfaces.items()
            if isinstance(surface, Flat) and surface.frame.z @ frame.z > 1 - 1e-8
            if self._is_shown(name)
        }
        flush = [name for name, height in level.items() if abs(height) <= _SAME]
        under = [name for name in flush if self._carries(name)]
        others = sorted(
            level.keys() - {*flush}, key=lambda n: (not self._carries(n), abs(level[n]), n)
        )
        yield from ((name, 0.0) for name in sorted(under, key=self._is_addition, reverse=True))
        yield from ((name, 0.0) for name in flush if name not in under and self._is_addition(name))
        yield from (
            (n, level[n]) for n in others if self._is_addition(n) and self._is_open(level[n])
        )
        yield from (
            (name, 0.0) for name in flush if name not in under and not self._is_addition(name)
        )
        yield from (
            (n, 0.0) for n, s in self._surfaces.items() if isinstance(s, Round) and s.convex
        )

    def _values(self, cls: FeatureClass, host: str, height: float) -> Iterator[dict[str, object]]:
        """Yield its values, and then those of its mirror images: a host's axes may be mirrored."""
        specimen, on = self._specimen, self._surfaces[host]
        sizes = {
            n: v for n, v in specimen.sizes.items() if n in cls.parameters and n not in cls.derived
        }
        position = position_on(on, specimen.frame)
        if cls.mount is Mount.RING:
            position = {"y": position["y"]}
        elif set(cls.attach) - {"to"} or "diameter" in sizes:
            position.pop("turn", None)
        for size in ("depth", "counterbore_depth") if height else ():
            sizes |= {size: sizes[size] + height} if sizes.get(size) else {}
        if height and (sizes.get("countersink_diameter") or cls.additive):
            return
        given = {
            n: round(v, 9) for n, v in (sizes | position).items() if v != cls.parameters[n].default
        }
        signed = [name for name in ("offset", "taper") if name in given]
        mirrored = given | {name: -given[name] for name in signed}
        if "left_width" in given:
            mirrored |= {"left_width": given["right_width"], "right_width": given["left_width"]}
        swapped = (
            given | {"length": given["width"], "width": given["length"]}
            if "sides" in cls.attach
            else given
        )
        turned = (
            [mirrored | {"turn": (given.get("turn", 0) + 180) % 360}] if "turn" in position else []
        )
        distinct = {tuple(values.items()): values for values in (given, mirrored, swapped, *turned)}
        yield from ({**values, "on": host} for values in distinct.values())

    def _ends(self) -> dict[str, object] | None:
        """Return the faces for each attachment, unless one has none."""
        ends: dict[str, object] = {}
        for key, faces in self._specimen.cls.attach.items():
            found = [self._end(face) for face in faces]
            if None in found:
                return None
            ends[key] = found if len(found) > 1 else found[0]
        return ends

    def _end(self, face: str) -> str | None:
        own = self._specimen.surface(face)
        if not isinstance(own, Flat):
            return None
        outward = own.frame.z * (-1 if self._specimen.cls.additive else 1)
        apart = {
            name: abs(own.height(surface.centre))
            for name, surface in self._surfaces.items()
            if isinstance(surface, Flat) and self._is_shown(name)
            if surface.frame.z @ outward > 1 - 1e-8
            or (self._specimen.cls.additive and are_parallel(surface.frame.z, outward))
        }
        near = [name for name, distance in apart.items() if self._loosely or distance <= _SAME]
        # A side that merely runs into another cut is not held by it.
        near = [name for name in near if face == "bottom" or self._is_addition(name)]
        return min(
            near, key=lambda n: (round(apart[n] / _SAME), not self._is_addition(n)), default=None
        )

    def _tried(
        self, name: str, cls: FeatureClass, values: Mapping[str, object]
    ) -> Definition | None:
        none = frozenset[str]()
        with contextlib.suppress(Misplaced, BadValue):
            feature = Definition(name, cls).edited(values)
            hosts = {host: one for host in feature.hosts if (one := self._layout.placed(host))}
            meaning = Meaning(name, cls, none, none, none, none, none, "")
            placed = place(feature, feature.numbers, meaning, hosts)
            (instance,) = placed.instances
            walls = [instance.surface(face) for face in {*instance.shape.names} - instance.closures]
            if all(any(_are_same(own, wall) for wall in walls) for own in self._specimen.walls()):
                is_fitted = isinstance(self._surfaces[str(values["on"])], Round)
                if is_fitted or self._loosely or _reaches(instance.extent.solid, self._specimen):
                    return feature.edited(dict.fromkeys(placed.derived & feature.values.keys()))
        return None

    def _is_shown(self, face: str) -> bool:
        """Whether a face is a wall of its feature, and not an opening or a joint."""
        placed = self._layout.placed(feature_in(face))
        return placed is not None and face.partition(".")[2] not in placed.instances[0].closures

    def _is_addition(self, face: str) -> bool:
        placed = self._layout.placed(feature_in(face))
        return placed is not None and placed.instances[0].additive

    def _carries(self, face: str) -> bool:
        """Whether a face is under all of the specimen, as far as boxes tell."""
        placed, specimen = self._layout.placed(feature_in(face)), self._specimen
        assert placed is not None
        host = placed.instances[0]
        shown = Part.Compound(host.shape.faces_called(face.partition(".")[2]))
        corners = host.frame.point(np.array(list(itertools.product(*bounding_box(shown).T))))
        own, there = specimen.shape.points[:, :2], specimen.frame.local(corners)[:, :2]
        return bool(
            (own.min(axis=0) >= there.min(axis=0) - _SAME).all()
            and (own.max(axis=0) <= there.max(axis=0) + _SAME).all()
        )


def _unattached(cls: FeatureClass) -> FeatureClass:
    """Return the class whose ends stay open, but are given by sizes instead of faces."""
    table = {**cls.table, "attach": {}, "closures": sorted(cls.closures), "noun": cls.noun}
    table |= {"one_off": True, "allow": list(MERELY_A_VOLUME)}
    return verified_class(f"Unattached{cls.name}", table)


def _either_hand(cls: FeatureClass) -> Iterator[FeatureClass]:
    """Yield a class, and its mirror image if it is an outline with no parameters to mirror it."""
    yield cls
    (part, *_), corners = cls.shape, []
    if cls.name.endswith("Outline") and cls.table.get("one_off") and part["kind"] == "prism":
        for u, v, name, *bulge in part["outline"]:
            spot = [u, -v] if part["along"] == "z" else [-u, v]
            corners.append([*spot, name, *(-share for share in bulge)])
        yield verified_class(cls.name, {**cls.table, "shape": [{**part, "outline": corners}]})


def _reaches(solid: Shape, specimen: Specimen) -> bool:
    """Whether a solid is as long and as wide as a specimen, and lies where it does."""
    own, wanted = specimen.frame.local(outline_points(solid)), specimen.shape.points
    ends = [np.array([p.min(axis=0), p.max(axis=0)])[:, :2] for p in (own, wanted)]
    return bool(np.abs(ends[0] - ends[1]).max() <= 0.02 * np.ptp(wanted, axis=0)[:2].min() + _SAME)


def _are_same(one: Surface, other: Surface | None) -> bool:
    if isinstance(one, Flat):
        is_parallel = isinstance(other, Flat) and bool(one.frame.z @ other.frame.z > 1 - 1e-8)
        return is_parallel and other is not None and abs(one.height(other.centre)) <= _SAME
    if not isinstance(other, Round) or not are_parallel(one.frame.z, other.frame.z, 1e-4):
        return False
    return bool(
        np.linalg.norm(one.off_axis(other.centre)) + abs(one.radius - other.radius) <= _SAME
    )
