"""From one feature's values and its hosts' places to its own instances."""

from __future__ import annotations

import functools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...constraints.expressions import ExpressionError
from ...features import patterns
from ...features.classes import FeatureClass, Mount
from ...features.definitions import Definition
from ...features.instances import Instance, Meaning
from ...features.mounts import Seat, SeatError, seat_around, seat_on
from ...features.parameters import Formula
from ...features.references import Reference
from ...features.shapes import build, formulas_of
from ...features.sources import Source
from ...geometry.blends import blended, edges_between
from ...geometry.extent import Nature
from ...geometry.frames import Frame
from ...geometry.kernel import KERNEL_ERRORS, Shape, solids_of
from ...geometry.named import NamedSolid, ShapeError
from ...geometry.solids import refined
from ...geometry.surfaces import Surface
from ...validity.findings import Kind
from .numbers import Misplaced, Numbers
from .rules import conditions_of

__all__ = ["Placed", "place"]

MOST_COPIES = 5000


@dataclass(frozen=True, eq=False)
class Placed:
    """A feature in its place.

    Attributes:
        derived: the numbers that follow from formulas and attachments.
        optional: the positions that need not be given.
        supports: the features that its place depends on directly.
    """

    instances: tuple[Instance, ...]
    numbers: Numbers
    derived: frozenset[str] = frozenset()
    optional: frozenset[str] = frozenset()
    supports: tuple[Placed, ...] = ()

    @property
    def faces(self) -> list[str]:
        """The names of its faces."""
        return sorted({name for instance in self.instances for name in instance.shape.names})

    def having(self, face: Reference) -> list[Instance]:
        """Return the instances that a reference to a face may mean.

        Raises:
            ExpressionError: there are none.
        """
        if face.copy is not None and not 1 <= face.copy <= len(self.instances):
            raise ExpressionError(f"{face.feature} has solids 1 to {len(self.instances)} only")
        instances = self.instances if face.copy is None else [self.instances[face.copy - 1]]
        if not (found := [one for one in instances if face.name in one.shape.names]):
            raise ExpressionError(f"the faces of {face.feature} are {', '.join(self.faces)}")
        return found

    def surface(self, face: Reference) -> Surface:
        """Return the plane or the cylinder of a face, facing away from the material.

        Raises:
            ExpressionError: there is no such face, or it is neither.
        """
        if (surface := self.having(face)[0].surface(face.name)) is None:
            raise ExpressionError(f"{face.feature}.{face.name} is not one plane or one cylinder")
        return surface


def place(
    feature: Definition,
    known: Mapping[str, float],
    meaning: Meaning | None,
    hosts: Mapping[str, Placed],
) -> Placed:
    """Place a feature. ``known`` has its numbers, and ``hosts`` all that it depends on.

    Raises:
        Misplaced: a number is out of range, a face is not there, or they give no solid.
    """
    placer = _Placer(feature, Numbers(feature.cls, known), hosts)
    placer.numbers.check_ranges(list(placer.numbers))
    try:
        placed = placer.copies() if meaning is None else placer.instances(meaning)
    except SeatError as error:
        about = dict.fromkeys(name for name, _ in feature.faces())
        sentence = (
            f" does not fit {' and '.join(f'{n}={feature.get(n)!r}' for n in about)}: {error}"
        )
        raise Misplaced(Kind.DEPENDENCY, sentence, about, feature.hosts) from error
    except (ShapeError, *KERNEL_ERRORS) as error:
        reason = error if isinstance(error, ShapeError) else "the geometry kernel fails on it"
        about = dict.fromkeys(p.name for p in feature.cls.numbers if p.name in feature.values)
        values = ", ".join(f"{name}={placer.numbers[name]:g}" for name in about)
        sentence = f" has no shape{f' with {values}' if values else ''}: {reason}"
        raise Misplaced(Kind.DIMENSION, sentence, about) from error
    _verify_conditions(placed.instances)
    return replace(placed, supports=tuple(hosts.values()))


@dataclass
class _Placer:
    feature: Definition
    numbers: Numbers
    hosts: Mapping[str, Placed]

    def instances(self, meaning: Meaning) -> Placed:
        cls, numbers = self.feature.cls, self.numbers
        seat = self._seat()
        numbers.update({**seat.assumed, **numbers, **seat.derived})
        self._check_dimensions()
        if cls.mount is Mount.EDGES:
            return Placed(tuple(self._blends(meaning)), numbers, cls.derived)
        assert cls.nature is not None
        sources = tuple((n, v) for n, v in self.feature.values.items() if isinstance(v, Source))
        measures = tuple((formula, numbers.measure(formula)) for formula in formulas_of(cls))
        renamed = seat.renamed
        closures = frozenset(renamed.get(name, name) for name in cls.closures)
        instances = tuple(
            Instance(self.feature.name, meaning, cls.nature, shape, seat.frame, closures, renamed)
            for shape in map(seat.fitted, _shapes(cls, measures, sources))
        )
        return Placed(instances, numbers, cls.derived.union(seat.derived), seat.optional)

    def copies(self) -> Placed:
        self._check_dimensions()
        feature, mount = self.feature, self.feature.cls.mount
        originals = [
            i for name in dict.fromkeys(feature.originals) for i in self.hosts[name].instances
        ]
        if mount is Mount.GRID:
            moves = patterns.grid(originals[0].frame, self.numbers.measure)
        elif mount is Mount.CIRCLE:
            moves = patterns.circle(self._surfaces("about")[0], self.numbers.measure)
        else:
            moves = patterns.mirror(self._surfaces("about"))
        if not 0 < len(moves) * len(originals) <= MOST_COPIES:
            raise ShapeError(f"a pattern makes from 1 to {MOST_COPIES} copies")
        copies = [
            replace(i, feature=feature.name, meaning=self._copied(i.meaning)) for i in originals
        ]
        moved = (replace(copy, frame=move * copy.frame) for move in moves for copy in copies)
        return Placed(tuple(moved), self.numbers, feature.cls.derived)

    def _copied(self, meaning: Meaning) -> Meaning:
        allow, forbid, require = map(self.feature.get, ("allow", "forbid", "require"))
        return replace(
            meaning,
            allow=meaning.allow.difference(forbid).union(allow),
            forbid=meaning.forbid.difference(allow).union(forbid),
            require=" and ".join(f"({text})" for text in (meaning.require, require) if text),
        )

    def _check_dimensions(self) -> None:
        self.numbers.check_ranges(parameter.name for parameter in self.feature.cls.numbers)
        self.numbers.check_limits()

    def _seat(self) -> Seat:
        cls, numbers = self.feature.cls, self.numbers
        if cls.mount in (Mount.ORIGIN, Mount.EDGES):
            return Seat()
        if cls.mount is Mount.RING:
            return seat_around(self._surfaces("on")[0], numbers)
        stops = {key: self._surfaces(key) for key in cls.attach}
        flipped = cls.mount is Mount.SKETCH and self.feature.get("flip")
        if self.feature.get("on"):
            on = self._surfaces("on")[0]
        else:
            on = self.feature.get(cls.shape[0]["profile"]).plane
        return seat_on(cls, on.reversed() if flipped else on, stops, numbers)

    def _surfaces(self, parameter: str) -> list[Surface]:
        faces = [Reference.of(face) for name, face in self.feature.faces() if name == parameter]
        try:
            return [self.hosts[face.feature].surface(face) for face in faces]
        except ExpressionError as error:
            raise self._bad_face(parameter, error) from error

    def _bad_face(self, parameter: str, error: object) -> Misplaced:
        sentence = f": {parameter} is {self.feature.get(parameter)!r}, but {error}"
        return Misplaced(Kind.DEPENDENCY, sentence, [parameter], self.feature.hosts)

    def _blends(self, meaning: Meaning) -> Iterator[Instance]:
        solids = _material(self.hosts)
        edges: list[list[Shape]] = [[] for _ in solids]
        for entry in self.feature.get("edges"):
            faces = [self._faces(Reference.of(face.strip())) for face in entry.split("/")]
            found = [edges_between(solid, *faces) for solid in solids]
            if not any(found):
                raise self._bad_face("edges", f"{entry} is no sharp edge of the part")
            edges = [known + new for known, new in zip(edges, found, strict=True)]
        (part,) = self.feature.cls.shape
        size, rounded = self.numbers.measure(part["size"]), part["kind"] == "fillet"
        for solid, own in zip(solids, edges, strict=True):
            for nature, shape in blended(solid, own, size, rounded=rounded) if own else ():
                closure = frozenset(["bottom" if nature is Nature.ADDITIVE else "top"])
                yield Instance(self.feature.name, meaning, nature, shape, Frame(), closure)

    def _faces(self, face: Reference) -> list[Shape]:
        try:
            extents = [instance.extent for instance in self.hosts[face.feature].having(face)]
        except ExpressionError as error:
            raise self._bad_face("edges", error) from error
        named = (zip(extent.face_names, extent.solid.Faces, strict=True) for extent in extents)
        return [shape for faces in named for name, shape in faces if name == face.name]


@functools.lru_cache(maxsize=256)
def _shapes(
    cls: FeatureClass,
    measures: tuple[tuple[Formula, float], ...],
    sources: tuple[tuple[str, Source], ...],
) -> list[NamedSolid]:
    """Features of one size share a shape, and one that moves keeps its own."""
    return build(cls, dict(measures).__getitem__, dict(sources))


def _material(hosts: Mapping[str, Placed]) -> list[Shape]:
    """Return the solids that some features make together with all that they depend on."""
    reached, pending = set(), list(hosts.values())
    while pending:
        reached.add(placed := pending.pop())
        pending += [support for support in placed.supports if support not in reached]
    layers: dict[tuple[int, bool], list[Instance]] = {}
    for one in (instance for placed in reached for instance in placed.instances):
        layers.setdefault((len(one.meaning.inside), not one.additive), []).append(one)
    solids: list[Shape] = []
    for (_, cuts), layer in sorted(layers.items()):
        tools = [one.extent.solid for one in sorted(layer, key=lambda one: one.extent.box.tolist())]
        if cuts:
            solids = [piece for solid in solids for piece in solids_of(solid.cut(tools))]
        else:
            first, *others = solids + tools
            solids = solids_of(first.fuse(others)) if others else [first]
    return [solids_of(refined(solid))[0] for solid in solids]


def _verify_conditions(instances: Sequence[Instance]) -> None:
    for instance in {(i.meaning, i.shape): i for i in instances}.values():
        try:
            conditions_of(instance)
        except ExpressionError as error:
            text = instance.meaning.require or instance.meaning.cls.condition
            sentence = f': require is "{text}", which makes no sense, because {error}'
            raise Misplaced(Kind.CONSTRAINT, sentence, ["require"]) from error
