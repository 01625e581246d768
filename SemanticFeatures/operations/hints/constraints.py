"""Remedies that loosen constraints, or settle what they leave free."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ...constraints.expressions import COMPARISONS, ExpressionError, Number
from ...features.references import Reference
from ...model.semantic.design import Constraint
from ...model.semantic.statements import Given
from ...validity.wording import listed, possessive
from ..modelling.changes import Change, Constrain, Define, Edit, Release, Remove
from ..modelling.drafting import constraining, movable
from .trials import Case, Remedy
from .values import setting

__all__ = [
    "fixed_values",
    "other_unknowns",
    "relaxed_bounds",
    "removed_constraints",
    "yielded_values",
]


def other_unknowns(case: Case) -> Iterator[Remedy]:
    """Let something give way to a constraint that was not just asked for."""
    for constraint in _constraints(case):
        clauses = [clause for clause in case.now.solved.clauses if clause.owner == constraint.name]
        named = dict.fromkeys(name for clause in clauses for name in clause.parameters)
        kept = tuple(name for name in constraint.solve_for if _is_free(case, name, released=True))
        choices = [name for name in named if _is_free(case, name)]
        choices += [] if named else [name for clause in clauses for name in clause.features]
        for choice in dict.fromkeys(choices):
            change = constraining(
                case.now, Constrain(constraint.name, constraint.text, (*kept, choice))
            )
            new = [name for name in change.solve_for if name not in kept]
            if new and all(_is_free(case, name) for name in new):
                yield Remedy(f'solve "{constraint.text}" for {listed(new)}', [change])


def relaxed_bounds(case: Case) -> Iterator[Remedy]:
    """Change a number in a constraint to what the part now has."""
    for constraint in _constraints(case):
        for clause in (c for c in case.now.solved.clauses if c.owner == constraint.name):
            sign, scope = clause.call.function, clause.scope(case.now.layout)
            for side, bound in enumerate(clause.call.arguments if sign in COMPARISONS else ()):
                try:
                    if not isinstance(bound, Number) or scope.holds(clause.call):
                        continue
                    value = scope.value(clause.call.arguments[1 - side])
                except ExpressionError:
                    continue  # No number makes it hold.
                if sign in ("<", ">"):
                    value += 1 if (sign == "<") == bool(side) else -1
                if isinstance(bound, Given):
                    own = replace(case.design.parameters[bound.name], value=value)
                    yield Remedy(f"set {own.label} to {value:.12g}", [Define(own)])
                    continue
                start, end = bound.place
                text = f"{constraint.text[:start]}{value:.12g}{constraint.text[end:]}"
                change = Constrain(constraint.name, text, constraint.solve_for)
                yield Remedy(f'change the constraint to "{text}"', [change])


def removed_constraints(case: Case) -> Iterator[Remedy]:
    """Do without a constraint, the one that the operation brought last."""
    brought = {change.name for change in case.operation.changes}
    for constraint in sorted(_constraints(case), key=lambda one: one.name in brought):
        yield Remedy(f'remove the constraint "{constraint.text}"', [Remove(constraint.name)])


def yielded_values(case: Case) -> Iterator[Remedy]:
    """Give up a value that was asked for, or one that makes no sense."""
    for name, _, own in map(Reference.of, case.fault.parameters):
        feature = case.design.features[name]
        if own in feature.asked and own not in movable(case.now.layout, feature):
            text = f"leave {possessive(case.label(name))} {own} to follow from the rest"
            yield Remedy(text, [Release(name, own)])
        elif own in feature.unreadable or own == "require":
            yield Remedy(f"clear {possessive(case.label(name))} {own}", [Edit(name, {own: None})])


def fixed_values(case: Case) -> Iterator[Remedy]:
    """Give the parameters that are free the values that they had, or plausible ones."""
    solved, before = case.now.solved, case.operation.before.solved
    if not (free := [name for name in case.fault.parameters if name in solved.open]):
        return
    released: list[Change] = [
        Constrain(c.name, c.text, tuple(name for name in c.solve_for if name not in free))
        for c in case.design.constraints.values()
        if not set(free).isdisjoint(c.solve_for)
    ]
    choices = [
        {name: before.open.get(name, round(solved.open[name], 2)) for name in names}
        for names in (free[:count] for count in range(len(free), 0, -1))
    ]
    for choice in [*choices, {name: solved.open[name] for name in free}]:
        edit = Edit(case.fault.feature, {Reference.of(name).name: v for name, v in choice.items()})
        if case.mended([*released, edit]):
            yield Remedy(setting(case, edit), [*released, edit])
            return


def _constraints(case: Case) -> list[Constraint]:
    names = dict.fromkeys([case.fault.feature, *case.fault.causes])
    return [case.design.constraints[name] for name in names if name in case.design.constraints]


def _is_free(case: Case, parameter: str, *, released: bool = False) -> bool:
    name, _, own = Reference.of(parameter)
    feature = case.design.features[name]
    is_own = released or own in movable(case.now.layout, feature)
    return is_own and own not in feature.asked and parameter not in case.operation.locked
