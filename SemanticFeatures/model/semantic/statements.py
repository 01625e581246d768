"""The constraints of a design and of its classes, taken apart into clauses."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from dataclasses import dataclass

from ...constraints.arithmetic import (
    Scope,
    clauses,
    faces_in,
    is_equation,
    parameters_in,
    verify_statement,
)
from ...constraints.expressions import Call, ExpressionError, Name, Node, Number, parse, walk
from ...features.classes import FeatureClass
from ...features.definitions import Definition
from ...features.parameters import Type
from ...features.references import Reference, feature_in
from ...validity.findings import Kind
from ...validity.wording import listed
from .design import Constraint, Design
from .faults import Fault, titled
from .layout import Layout

__all__ = [
    "Clause",
    "Given",
    "clauses_of",
    "distances_in",
    "equations_in_class",
    "equations_of",
    "misstated",
]

_ANGULAR = ("angle", "sin", "cos", "tan", "asin", "acos", "atan", "atan2")


@dataclass(frozen=True)
class Given(Number):
    """A family parameter in a statement. To the solver it is a number like any other."""

    name: str = ""


@dataclass(frozen=True, eq=False)
class Clause:
    """One comparison or relation.

    Attributes:
        owner: the constraint that states it, or the feature whose class does.
        title: what a message calls it.
        prefix: what its names lack to be names in the part.
    """

    owner: str
    title: str
    call: Call
    sides: tuple[tuple[Call, int], ...] = ()
    prefix: str = ""

    @property
    def parameters(self) -> list[str]:
        """The parameters that it refers to."""
        return [self.prefix + name for name in parameters_in(self.call)]

    @property
    def given(self) -> list[str]:
        """The family parameters that it refers to."""
        return [node.name for node in walk(self.call) if isinstance(node, Given)]

    @property
    def features(self) -> list[str]:
        """The features that it refers to."""
        return list(dict.fromkeys(map(feature_in, [*faces_in(self.call), *self.parameters])))

    def scope(self, layout: Layout) -> Scope:
        """Return what its names stand for in a layout."""
        sides = dict(self.sides)
        return Scope(
            lambda name: layout.number(self.prefix + name),
            layout.surface,
            lambda c: sides.get(c, 0),
        )


def clauses_of(constraint: Constraint, design: Design) -> list[Clause]:
    """Return the clauses of a constraint that is not `misstated`."""
    statement = _filled_in(parse(constraint.text), design)
    sides = tuple(zip(distances_in(statement), constraint.sides, strict=False))
    return [Clause(constraint.name, f'"{constraint.text}"', c, sides) for c in clauses(statement)]


def equations_in_class(feature: Definition) -> Iterator[Clause]:
    """Yield the equations that a feature's class states about it."""
    for text, call in equations_of(feature.cls):
        title = f'"{text}" in the class of {feature.label}'
        yield Clause(feature.name, title, call, prefix=f"{feature.name}.")


@functools.lru_cache(maxsize=256)
def equations_of(cls: FeatureClass) -> list[tuple[str, Call]]:
    """Return the equations that a class states, each with the text that it is in."""
    texts = cls.constraints.values()
    return [(text, call) for text in texts for call in filter(is_equation, clauses(parse(text)))]


def distances_in(node: Node) -> list[Call]:
    """Return the calls of ``distance``, from left to right."""
    return [call for call in walk(node) if isinstance(call, Call) and call.function == "distance"]


def misstated(constraint: Constraint, design: Design) -> Fault | None:
    """Return what is wrong with a constraint's text or with the names in it."""
    title = f'The constraint "{constraint.text}"'
    try:
        verify_statement(statement := _filled_in(parse(constraint.text), design))
        parameters = [*parameters_in(statement), *constraint.solve_for]
        if bare := [name for name in (*parameters, *faces_in(statement)) if "." not in name]:
            why = "lacks a feature, as in base.height, and is no family parameter"
            why = "is set by its user alone" if bare[0] in design.parameters else why
            raise ExpressionError(f"{bare[0]} {why}")
        features = dict.fromkeys(map(feature_in, [*parameters, *faces_in(statement)]))
        if lost := [name for name in features if name not in design.features]:
            message = f"{title} depends on {listed(lost)}, but the part has no such feature."
            return Fault.error(Kind.DEPENDENCY, constraint.name, message, lost)
        if any(design.features[name].unreadable for name in features):
            return None  # That has a fault of its own, and nothing about it is solved.
        types = {}
        for name, _, own in map(Reference.of, parameters):
            numbers = {p.name: p.type for p in design.features[name].cls.numbers}
            if own not in numbers:
                has = f"{titled(design.features[name])} has only {', '.join(numbers) or 'faces'}"
                message = f"{title} depends on {name}.{own}, but {has[0].lower()}{has[1:]}."
                return Fault.error(Kind.DEPENDENCY, constraint.name, message, [name])
            types[f"{name}.{own}"] = numbers[own]
        kinds = {design.parameters[n.name].kind for n in walk(statement) if isinstance(n, Given)}
        measured = {kind for kind in Type if kind.name.lower() in kinds}
        _verify_units(statement, measured | {types[name] for name in parameters_in(statement)})
    except ExpressionError as error:
        message = f"{title} makes no sense, because {error}."
        return Fault.error(Kind.CONSTRAINT, constraint.name, message)
    return None


def _filled_in(node: Node, design: Design) -> Node:
    if isinstance(node, Name) and (parameter := design.parameters.get(node.text)):
        return Given(parameter.value, name=parameter.name)
    if isinstance(node, Call) and design.parameters:
        return Call(node.function, tuple(_filled_in(one, design) for one in node.arguments))
    return node


def _verify_units(statement: Node, measured: set[Type]) -> None:
    """Refuse a unit that has nothing of its sort to be compared with."""
    functions = {call.function for call in walk(statement) if isinstance(call, Call)}
    measured |= {Type.ANGLE} if functions.intersection(_ANGULAR) else set()
    measured |= {Type.LENGTH} if "distance" in functions else set()
    for number in walk(statement):
        if isinstance(number, Number) and number.unit and number.unit not in measured:
            sort = "an angle" if number.unit is Type.ANGLE else "a length"
            raise ExpressionError(f"it has {sort} and nothing of that sort to compare it with")
