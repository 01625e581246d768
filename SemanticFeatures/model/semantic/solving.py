"""The solving step: values for the parameters that are open, and what is too much or too little."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial

from ...constraints.arithmetic import are_equal, faces_in, is_equation
from ...constraints.expressions import ExpressionError, parse
from ...constraints.relations import distance, parallel
from ...constraints.solver import Equation, Limit, solve
from ...features.definitions import Definition
from ...features.references import Reference, feature_in
from ...geometry.measures import Array
from ...geometry.surfaces import Flat
from ...validity.findings import Kind
from ...validity.wording import listed
from .design import Constraint, Design
from .family import out_of_range, unit_of
from .faults import Fault, titled
from .layout import Layout
from .statements import (
    Clause,
    clauses_of,
    distances_in,
    equations_in_class,
    equations_of,
    misstated,
)

__all__ = ["Solved"]

Values = Mapping[str, float]

MOST_SOLIDS = 20_000

_FREEDOMS = {"x": "slide along x", "y": "slide along y", "turn": "turn", "around": "go round"}


class Solved:
    """A design with its constraints solved.

    Attributes:
        open: the parameters that the solver set: those that were not given, and those that a
            constraint is solved for.
        faults: all that is wrong before any geometry is intersected.
        is_excessive: whether there are too many solids to intersect any.
    """

    def __init__(self, guessed: Layout) -> None:
        self._design, self._guessed = guessed.design, guessed
        stated = {c.name: misstated(c, self._design) for c in self._design.constraints.values()}
        self.clauses = self._clauses(name for name, fault in stated.items() if fault is None)
        guesses = dict(self._guesses())
        self._trial: tuple[Values, Layout] = (guesses, guessed.with_values(guesses))
        equations = {self._equation(c, guesses): c for c in self.clauses if is_equation(c.call)}
        solution = solve(list(equations), guesses, list(self._limits(guesses)))
        self.open = solution.values
        self.layout = guessed.with_values(self.open)
        conflicts = [[equations[equation] for equation in group] for group in solution.conflicts]
        self.faults = [
            *guessed.dependencies.faults,
            *filter(None, map(out_of_range, self._design.parameters.values())),
            *filter(None, stated.values()),
            *filter(None, map(self._conflict, conflicts)),
            *self._overruled(),
            *self.layout.faults(),
        ]
        self.faults += (excess := list(self._excess()))
        self.is_excessive = bool(excess)
        if not self.faults:
            self.faults += self._freedoms(solution.free)
        if not self.faults:
            self.faults += filter(None, map(self._violation, self.clauses))

    @cached_property
    def settled(self) -> Design:
        """The design with what was solved as its own values, for the next edit to start from."""
        if self.faults:
            return self._design
        solved, every = set(map(feature_in, self.open)), self.layout.all_placed()
        features = (
            self._settled_feature(feature)
            for name, feature in self._design.features.items()
            if feature.asked
            or feature.found
            or name in solved
            or not every[name].derived.isdisjoint(feature.values)
        )
        return self._design.having(*features, *map(self._sided, self._design.constraints.values()))

    def behind(self, clause: Clause) -> list[str]:
        """Return the parameters that a clause's truth may depend on."""
        inputs = [name for name in clause.parameters if self._guessed.is_input(name)]
        placed = {
            feature_in(n) for n in (*faces_in(clause.call), *clause.parameters) if n not in inputs
        }
        placed = placed.union(*map(self._guessed.dependencies.supports, placed))
        features = (self._design.features[name] for name in sorted(placed))
        return inputs + [f"{f.name}.{p.name}" for f in features for p in f.cls.numbers]

    def _clauses(self, constraints: Iterable[str]) -> list[Clause]:
        design = self._design
        found = [c for name in constraints for c in clauses_of(design.constraints[name], design)]
        stating = (
            feature for feature in self._design.features.values() if equations_of(feature.cls)
        )
        found += [clause for feature in stating for clause in equations_in_class(feature)]
        sound = (c for c in found if all(map(self._guessed.dependencies.is_sound, c.features)))
        return sorted(sound, key=lambda clause: clause.title)

    def _guesses(self) -> Iterator[tuple[str, float]]:
        released = self._design.solved_for
        mentioned = released.union(*(clause.parameters for clause in self.clauses))
        features, named = self._design.features, set(map(feature_in, released))
        for name in (
            n for n in self._guessed.dependencies.order if features[n].left_open or n in named
        ):
            feature = features[name]
            for own in feature.unsettled(released):
                qualified, placed = f"{name}.{own}", self._guessed.placed(name)
                if placed is None and qualified in mentioned:
                    usual = feature.found.get(own, feature.cls.parameters[own].usual)
                    yield qualified, feature.numbers.get(own, usual)
                elif placed and own not in placed.derived:
                    is_open = own not in placed.optional or qualified in released
                    yield from [(qualified, placed.numbers[own])] if is_open else ()

    def _layout_for(self, values: Values) -> Layout:
        if values != self._trial[0]:
            self._trial = (values, self._guessed.with_values(values))
        return self._trial[1]

    def _unknowns(self, clause: Clause, guesses: Values) -> frozenset[str]:
        is_direct = all(n in guesses or self._guessed.is_input(n) for n in clause.parameters)
        names = (
            clause.parameters if is_direct and not faces_in(clause.call) else self.behind(clause)
        )
        return frozenset(guesses.keys() & names)

    def _equation(self, clause: Clause, guesses: Values) -> Equation:
        def sides(values: Values) -> tuple[Array, Array]:
            return clause.scope(self._layout_for(values)).sides(clause.call)

        return Equation(clause.owner, self._unknowns(clause, guesses), sides)

    def _limits(self, guesses: Values) -> Iterator[Limit]:
        def holds(clause: Clause, values: Values) -> bool:
            try:
                return clause.scope(self._layout_for(values)).holds(clause.call)
            except ExpressionError:
                return False

        def allows(qualified: str, values: Values) -> bool:
            name, _, own = Reference.of(qualified)
            return self._design.features[name].cls.parameters[own].allows(values[qualified])

        yield from (Limit(frozenset([name]), partial(allows, name)) for name in guesses)
        for clause in (clause for clause in self.clauses if not is_equation(clause.call)):
            yield Limit(self._unknowns(clause, guesses), partial(holds, clause))

    def _conflict(self, group: Sequence[Clause]) -> Fault | None:
        features = [name for clause in group for name in clause.features]
        if not all(map(self.layout.placed, features)):
            return None  # That has a fault of its own, which is the one to mend.
        for clause in group:
            if (fault := self._violation(clause, only_errors=True)) is not None:
                return fault
        given = [n for c in group for n in (*c.parameters, *c.given) if n not in self.open]
        what = listed([clause.title for clause in group]).text
        if len({clause.title for clause in group}) > 1:
            message = f"The constraints {what} cannot all hold{self._while(given)}."
        else:
            why = self._while(given) or _no_give(group[0], self)
            message = f"The constraint {what} cannot hold{why}."
        about = dict.fromkeys(name for clause in group for name in self.behind(clause))
        causes = [clause.owner for clause in group]
        return Fault.error(Kind.OVERCONSTRAINED, (features or causes)[0], message, causes, about)

    def _violation(self, clause: Clause, *, only_errors: bool = False) -> Fault | None:
        scope = clause.scope(self.layout)
        kind = Kind.CONSTRAINT
        try:
            for call in distances_in(clause.call):
                if not are_equal(parallel(*scope.surfaces(call)) * 1e-3, 0.0):
                    raise ExpressionError(f"{listed(faces_in(call))} are not parallel")
            if scope.holds(clause.call) or only_errors:
                return None
            what = f"does not hold{self._while([*clause.parameters, *clause.given])}"
        except ExpressionError as error:
            what = f"cannot be evaluated, because {error}"
            faces = map(Reference.of, faces_in(clause.call))
            placed = ((face, self.layout.placed(face.feature)) for face in faces)
            if any(one and face.name not in one.faces for face, one in placed):
                kind = Kind.DEPENDENCY
        message = f"The constraint {clause.title} {what}."
        feature = (clause.features or [clause.owner])[0]
        return Fault.error(kind, feature, message, [clause.owner], self.behind(clause))

    def _while(self, parameters: Iterable[str]) -> str:
        values = []
        for qualified in dict.fromkeys(parameters):
            if given := self._design.parameters.get(qualified):
                values.append(f"{qualified} is {given.value:.9g}{unit_of(given.kind)}")
                continue
            name, _, own = Reference.of(qualified)
            parameter = self._design.features[name].cls.parameters.get(own)
            unit = parameter.type.unit if parameter else ""
            values.append(f"{qualified} is {self.layout.number(qualified):.9g}{unit}")
        return f" while {listed(values)}" if values else ""

    def _overruled(self) -> Iterator[Fault]:
        """Yield the values that were asked for, but follow from something else."""
        every = self.layout.all_placed()
        for feature in [f for f in self._design.features.values() if f.asked and f.name in every]:
            name, placed = feature.name, every[feature.name]
            for own in sorted(feature.asked & placed.derived):
                value, unit = placed.numbers[own], feature.cls.parameters[own].type.unit
                if not math.isclose(value, feature.numbers[own], abs_tol=1e-6):
                    source = (
                        "its class" if feature.cls.parameters[own].formula else "its attachments"
                    )
                    message = (
                        f"{titled(feature)}: {own} cannot be set to {feature.values[own]:g}{unit}, "
                        f"because it follows from {source} and is {value:g}{unit}."
                    )
                    about = [f"{name}.{own}"]
                    yield Fault.error(Kind.OVERCONSTRAINED, name, message, feature.hosts, about)

    def _excess(self) -> Iterator[Fault]:
        counts = {name: len(one.instances) for name, one in self.layout.all_placed().items()}
        if (total := sum(counts.values())) > MOST_SOLIDS:
            feature = self._design.features[max(counts, key=counts.__getitem__)]
            message = (
                f"With {feature.label} the part has {total} solids, and can have {MOST_SOLIDS}."
            )
            about = [f"{feature.name}.{parameter.name}" for parameter in feature.cls.numbers]
            yield Fault.error(Kind.DIMENSION, feature.name, message, (), about)

    def _freedoms(self, free: Sequence[str]) -> Iterator[Fault]:
        for name in dict.fromkeys(map(feature_in, free)):
            about = [parameter for parameter in free if feature_in(parameter) == name]
            own = [Reference.of(parameter).name for parameter in about]
            ways = listed([_FREEDOMS.get(one, f"change its {one}") for one in own])
            message = (
                f"{titled(self._design.features[name])} is still free to {ways}: "
                f"give {listed(own)}, or add a constraint."
            )
            causes = [c.owner for c in self.clauses if {*about} & {*c.parameters}]
            yield Fault.error(Kind.UNDERCONSTRAINED, name, message, causes, about)

    def _settled_feature(self, feature: Definition) -> Definition:
        placed = self.layout.placed(feature.name)
        assert placed is not None
        values = {
            own: self.open.get(f"{feature.name}.{own}", value)
            for own, value in feature.values.items()
            if own not in placed.derived
        }
        solved = (
            (own, f"{feature.name}.{own}") for own in feature.cls.parameters if own not in values
        )
        found = {own: self.open[qualified] for own, qualified in solved if qualified in self.open}
        is_same = (values, found, frozenset()) == (feature.values, feature.found, feature.asked)
        return (
            feature if is_same else replace(feature, values=values, found=found, asked=frozenset())
        )

    def _sided(self, constraint: Constraint) -> Constraint:
        def side(faces: list[str]) -> int:
            one, other = map(self.layout.surface, faces)
            is_sided = isinstance(one, Flat) or isinstance(other, Flat)
            apart = distance(one, other)
            return int(math.copysign(1, apart)) if is_sided and not are_equal(apart, 0.0) else 0

        calls = distances_in(parse(constraint.text))
        kept = [*constraint.sides, *[0] * len(calls)]
        sides = (was or side(faces_in(call)) for call, was in zip(calls, kept, strict=False))
        return replace(constraint, sides=tuple(sides))


def _no_give(clause: Clause, solved: Solved) -> str:
    has_unknowns = not solved.open.keys().isdisjoint(solved.behind(clause))
    return " for any value" if has_unknowns else ", because every position and size in it is given"
