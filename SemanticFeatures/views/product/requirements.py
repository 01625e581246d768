"""The conceptual view against the parts: what realises it, and its requirements."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ...constraints.arithmetic import Scope, faces_in, parameters_in, verify_statement
from ...constraints.expressions import ExpressionError, Node, parse
from ...features.instances import Instance
from ...geometry import tolerances
from ...geometry.frames import are_parallel
from ...geometry.fuse import FuseError, general_fuse
from ...geometry.kernel import KERNEL_ERRORS, Part
from ...geometry.surfaces import Flat
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.faults import Fault
from ...validity.findings import Kind
from ...validity.wording import listed, number
from .classes import CONCEPTS, REFERENCES
from .entries import Entry, Product, Unmet
from .materials import density_of

__all__ = ["SIZES", "Realisation", "in_units"]

SIZES = ("length", "width", "height")

_UNITS = {
    "volume": {"mm3": 1.0, "cm3": 1e3, "ml": 1e3, "dm3": 1e6, "l": 1e6, "m3": 1e9, "in3": 25.4**3},
    "mass": {"g": 1e-3, "kg": 1.0, "lb": 0.45359237, "oz": 0.45359237 / 16},
}
_QUANTITY = re.compile(
    r"(?<![\w.])(\d+\.?\d*|\.\d+)\s*((?:[mcd]?m|in)(?:\^?3|³)|ml|l|k?g|lb|oz)(?![\w.])",
    re.IGNORECASE,
)


class _Unknown(Exception):
    """A measure is of something whose geometry is not complete yet."""


def in_units(name: str, value: float) -> str:
    """Return a measure as a sentence has it, and as a requirement can."""
    if name.endswith("volume"):
        return f"{number(value / 1e3, 4)} cm³"
    return f"{number(value, 4)} {'kg' if name.endswith('mass') else 'mm'}"


class Realisation:
    """A product's entries, but for some ``unfit`` ones, as far as its parts have come."""

    def __init__(
        self, product: Product, parts: Mapping[str, Evaluation], unfit: Collection[str]
    ) -> None:
        self._product, self._parts, self._unfit = product, parts, unfit

    def faults(self) -> Iterator[Fault]:
        """Yield what is broken, and a note on what is open."""
        checks = {"Component": self._component, "Requirement": self._requirement}
        checks |= dict.fromkeys(CONCEPTS, self._concept) | dict.fromkeys(
            REFERENCES, self._reference
        )
        for entry in (one for one in self._product.of(*checks) if one.name not in self._unfit):
            try:
                yield from checks[entry.cls.name](entry)
            except Unmet as unmet:
                yield unmet.fault

    def instances(self, entry: Entry) -> list[Instance]:
        """Return the solids that realise a component or a concept."""
        if entry.cls.name == "Component":
            return self._parts[entry.name].instances
        placed = map(self._parts[entry["of"]].layout.placed, entry["features"] or ())
        return [instance for one in placed if one for instance in one.instances]

    def measures(self, entry: Entry) -> dict[str, float]:
        """Return what is known of the volume, the mass and the sizes of an entry."""
        known = {}
        for name in ("volume", "mass", *SIZES) if entry.name not in self._unfit else ():
            try:
                known[name] = self.measure(f"{entry.name}.{name}")
            except (_Unknown, ExpressionError):
                continue
        return known

    def _component(self, entry: Entry) -> Iterator[Fault]:
        if not self._parts[entry.name].design.features:
            yield entry.open_work("its part has no feature yet")

    def _concept(self, entry: Entry) -> Iterator[Fault]:
        component, is_additive = entry["of"], entry.cls.name == "Protrusion"
        features = self._parts[component].design.features
        if not entry["features"]:
            yield entry.open_work("no feature realises it yet")
        elif lost := [name for name in entry["features"] if name not in features]:
            why = f" is realised by {listed(lost)}, which its part does not have"
            yield entry.fault(Kind.DEPENDENCY, why, *(f"{component}.{name}" for name in lost))
        elif (found := self.instances(entry)) and not any(i.additive == is_additive for i in found):
            names = listed(entry["features"])
            why = f" must {'add' if is_additive else 'remove'} material, and {names.does('do')} not"
            yield entry.fault(Kind.REQUIREMENT, why, *self._causes([entry]))

    def _reference(self, entry: Entry) -> Iterator[Fault]:
        if not (face := entry["face"]):
            return
        try:
            surface = self._parts[entry["of"]].layout.surface(face)
        except ExpressionError as error:
            raise Unmet(
                entry.fault(Kind.DEPENDENCY, f" is realised by {face}, but {error}")
            ) from error
        point, is_flat = np.array([entry[axis] for axis in "xyz"]), isinstance(surface, Flat)
        direction = np.eye(3)["xyz".index(entry["direction"])]
        apart = surface.height(point) if isinstance(surface, Flat) else surface.off_axis(point)
        cause = f"{entry['of']}.{face.partition('.')[0]}"
        if is_flat != (entry.cls.name == "Plane") or not are_parallel(surface.frame.z, direction):
            yield entry.fault(Kind.REQUIREMENT, f" does not lie as {face} does", cause)
        elif (distance := float(np.linalg.norm(apart))) > tolerances.LENGTH:
            yield entry.fault(Kind.REQUIREMENT, f" is {number(distance)} mm from {face}", cause)

    def _requirement(self, entry: Entry) -> Iterator[Fault]:
        text = entry["statement"]
        try:
            names = parameters_in(statement := _parsed(text))
            subjects = [subject for name in names for subject in self._subjects(name)]
            if Scope(self.measure).holds(statement):
                return
        except ExpressionError as error:
            yield entry.fault(Kind.CONSTRAINT, f': "{text}" makes no sense, because {error}')
        except _Unknown as unknown:
            yield entry.open_work(f"it cannot be checked until {unknown} has its geometry")
        else:
            values = listed([f"{name} is {in_units(name, self.measure(name))}" for name in names])
            fault = entry.fault(
                Kind.REQUIREMENT, f' is not met: "{text}", but {values}', *self._causes(subjects)
            )
            yield replace(fault, parameters=tuple(names))

    def _causes(self, subjects: Sequence[Entry]) -> list[str]:
        named = (
            [f"{one['of']}.{name}" for name in one["features"] or ()] or [one.name]
            for one in subjects
        )
        return list(dict.fromkeys(name for names in named for name in names))

    def _subjects(self, name: str) -> list[Entry]:
        """A measure without a subject is that of all components."""
        subject, _, measure = name.rpartition(".")
        known = {one.name: one for one in self._product.of("Component", *CONCEPTS)}
        if measure not in ("volume", "mass", *(SIZES if subject else ())):
            raise ExpressionError(
                f"{name} is no volume, mass, length, width or height of something"
            )
        if subject and subject not in known:
            raise ExpressionError(f"there is no component or concept {subject}")
        return [known[subject]] if subject else list(self._product.of("Component"))

    def measure(self, name: str) -> float:
        """Return a measure that is known, such as ``grip.volume``, in mm, mm³ or kg."""
        measure, total = name.rpartition(".")[2], 0.0
        for entry in self._subjects(name):
            if entry.name in self._unfit:
                raise _Unknown(entry.label)
            if measure in SIZES:
                return self._size(entry, measure)
            total += self._volume(entry) * (self._density(entry) / 1e6 if measure == "mass" else 1)
        return total

    def _size(self, entry: Entry, name: str) -> float:
        instances = self.instances(entry)
        shape = Part.Compound([one.extent.solid for one in instances])
        shape = self._parts[entry.name].shape if instances and entry.name in self._parts else shape
        if not instances and entry[name] is not None:
            return float(entry[name])
        if not instances or shape is None or shape.isNull():
            raise _Unknown(entry.label)
        return float(getattr(shape.optimalBoundingBox(False), f"{'XYZ'[SIZES.index(name)]}Length"))

    def _volume(self, entry: Entry) -> float:
        if not (instances := self.instances(entry)):
            return float(np.prod([self._size(entry, name) for name in SIZES]))
        if entry.name in self._parts:
            if (volume := self._parts[entry.name].volume) is None:
                raise _Unknown(entry.label)
            return volume
        try:
            pieces = general_fuse([one.extent.solid for one in instances], traced=False).pieces
        except (FuseError, *KERNEL_ERRORS) as error:
            raise _Unknown(entry.label) from error
        is_additive = entry.cls.name == "Protrusion"
        own = (p for p in pieces if all(instances[n].additive == is_additive for n in p.inside))
        return sum(piece.volume for piece in own)

    def _density(self, entry: Entry) -> float:
        component = self._product.entries[entry["of"] or entry.name]
        if (density := density_of(component["material"])) is None:
            raise _Unknown(component.label)
        return density


def _parsed(text: str) -> Node:
    """Return a requirement with its volumes in mm³ and its masses in kg."""
    used = set()

    def plain(match: re.Match[str]) -> str:
        name = match[2].lower().replace("^", "").replace("³", "3")
        used.add(measure := "volume" if name in _UNITS["volume"] else "mass")
        return repr(float(match[1]) * _UNITS[measure][name])

    verify_statement(statement := parse(_QUANTITY.sub(plain, text)))
    if faces_in(statement):
        raise ExpressionError("a requirement cannot refer to faces")
    for measure in used - {name.rpartition(".")[2] for name in parameters_in(statement)}:
        raise ExpressionError(f"it has a {measure} and nothing of that sort to compare it with")
    return statement
