"""What an operation does to a design. Changes are data, to be tried, joined and repeated."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from ...constraints.arithmetic import faces_in
from ...constraints.expressions import ExpressionError, parse
from ...features.classes import FeatureClass
from ...features.definitions import Definition
from ...features.parameters import BadValue
from ...model.semantic.design import Constraint, Design, FamilyParameter
from ...model.semantic.faults import Fault, titled
from ...validity.findings import Kind
from ...validity.wording import listed

__all__ = [
    "Add",
    "Change",
    "Constrain",
    "Define",
    "Edit",
    "Refusal",
    "Release",
    "Remove",
    "Replace",
    "changed",
    "feature_called",
    "verify_name",
]

Values = Mapping[str, object]

MOST_FEATURES = 5000


class Refusal(Exception):
    """A change makes no sense, so there is no design to evaluate."""

    def __init__(self, kind: Kind, name: object, message: str) -> None:
        super().__init__(message)
        self.fault = Fault.error(kind, str(name), message)


@dataclass(frozen=True)
class Add:
    """A new feature."""

    name: str
    cls: FeatureClass
    values: Values

    def applied_to(self, design: Design) -> Design:
        """Return the design with the feature."""
        verify_name(self.name, design)
        if len(design.features) >= MOST_FEATURES:
            message = f"{self.name} is one too many: a part can have {MOST_FEATURES} features."
            raise Refusal(Kind.DIMENSION, self.name, message)
        added = design.having(_edited(Definition(self.name, self.cls), self.values))
        return added.releasing(*design.solved_for)


@dataclass(frozen=True)
class Edit:
    """Other values, attachments or rules for a feature."""

    name: str
    values: Values

    def applied_to(self, design: Design) -> Design:
        """Return the design with the feature edited."""
        return design.having(_edited(feature_called(self.name, design), self.values))


@dataclass(frozen=True)
class Replace:
    """Another class for a feature, which keeps its name, its label and its dependants.

    The values that are ``inherited`` from the old class give way if the new one settles them.
    """

    name: str
    cls: FeatureClass
    values: Values
    inherited: frozenset[str] = frozenset()

    def applied_to(self, design: Design) -> Design:
        """Return the design with the feature replaced."""
        label = feature_called(self.name, design).label
        new = _edited(Definition(self.name, self.cls, label=label), self.values)
        return design.having(replace(new, asked=new.asked - self.inherited))


@dataclass(frozen=True)
class Remove:
    """One feature, constraint or family parameter less."""

    name: str

    def applied_to(self, design: Design) -> Design:
        """Return the design without it."""
        if not isinstance(self.name, str) or self.name not in design:
            feature_called(self.name, design)
        return design.without(self.name)


@dataclass(frozen=True)
class Constrain:
    """A new constraint, or another text for one that is there."""

    name: str
    text: str
    solve_for: tuple[str, ...] = ()
    is_new: bool = field(default=False, kw_only=True)

    def applied_to(self, design: Design) -> Design:
        """Return the design with the constraint."""
        if self.is_new:
            verify_name(self.name, design)
        old = design.constraints.get(self.name, Constraint(self.name, ""))
        new = replace(old, text=self.text, solve_for=self.solve_for)
        if _faces(old.text) != _faces(new.text):
            new = replace(new, sides=())
        return design.having(new).releasing(*self.solve_for)


@dataclass(frozen=True)
class Define:
    """A new family parameter, or another value or other limits for one that is there."""

    parameter: FamilyParameter

    @property
    def name(self) -> str:
        """The parameter's name."""
        return self.parameter.name

    def applied_to(self, design: Design) -> Design:
        """Return the design with the parameter."""
        if (old := design.parameters.get(self.name)) is None:
            verify_name(self.name, design)
            if self.name in ("pi", "and", "or", "not"):
                message = f"{self.name} has a meaning in constraints already: choose another name."
                raise Refusal(Kind.DEPENDENCY, self.name, message)
        return design.having(replace(self.parameter, label=(old or self.parameter).label))


@dataclass(frozen=True)
class Release:
    """A value that was asked for is left to what settles it, after all."""

    name: str
    parameter: str

    def applied_to(self, design: Design) -> Design:
        """Return the design that no longer insists on the value."""
        return design.releasing(f"{self.name}.{self.parameter}")


Change: TypeAlias = Add | Edit | Replace | Remove | Constrain | Define | Release


def changed(design: Design, changes: Iterable[Change]) -> Design:
    """Return a design after some changes.

    Raises:
        Refusal: one of them makes no sense.
    """
    for change in changes:
        design = change.applied_to(design)
    return design


def feature_called(name: str, design: Design) -> Definition:
    """Return a feature of a design.

    Raises:
        Refusal: there is none of that name.
    """
    if not isinstance(name, str) or name not in design.features:
        only = f", only {listed(sorted(design.features))}" if design.features else ""
        raise Refusal(Kind.DEPENDENCY, name, f"The part has no feature {name}{only}.")
    return design.features[name]


def _faces(text: str) -> list[str]:
    try:
        return faces_in(parse(text))
    except ExpressionError:
        return []


def verify_name(name: str, taken: Container[object]) -> None:
    """Raise Refusal unless something new can have a name."""
    if not (isinstance(name, str) and name.isidentifier() and name.replace("_", "x").isalnum()):
        advice = "use letters, digits and _, and start with a letter. A label can be any text"
        raise Refusal(Kind.DEPENDENCY, name, f"{name!r} cannot be a name: {advice}.")
    if name in taken:
        raise Refusal(Kind.DEPENDENCY, name, f"The name {name} is taken: choose another.")


def _edited(feature: Definition, values: Values) -> Definition:
    try:
        return feature.edited(values)
    except BadValue as error:
        raise Refusal(Kind.DIMENSION, feature.name, f"{titled(feature)}: {error}.") from error
