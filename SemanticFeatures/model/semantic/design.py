"""A design: features and constraints. It never changes, so a trial is just another design."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from ...features.definitions import Definition
from ...features.references import feature_in

__all__ = ["Constraint", "Design", "Entry", "FamilyParameter"]


@dataclass(frozen=True)
class Constraint:
    """A statement about parameters and faces.

    Attributes:
        solve_for: the parameters that give way to it, such as ``lug.height``.
        sides: for each distance in it, the side of the flat face that it was first met on. It stays
            there, however far the face moves.
    """

    name: str
    text: str
    solve_for: tuple[str, ...] = ()
    sides: tuple[int, ...] = ()
    label: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "label", self.label or self.name)


@dataclass(frozen=True)
class FamilyParameter:
    """A number that constraints can use by its bare name.

    ``kind`` is "length", "angle", "count" or "number".
    """

    name: str
    value: float
    kind: str = "length"
    minimum: float | None = None
    maximum: float | None = None
    label: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "label", self.label or self.name)


Entry: TypeAlias = Definition | Constraint | FamilyParameter


@dataclass(frozen=True)
class Design:
    """Features, constraints and family parameters. They share one set of names, in any order."""

    features: Mapping[str, Definition] = field(default_factory=dict)
    constraints: Mapping[str, Constraint] = field(default_factory=dict)
    parameters: Mapping[str, FamilyParameter] = field(default_factory=dict)

    def __contains__(self, name: object) -> bool:
        return name in self.features or name in self.constraints or name in self.parameters

    def entry(self, name: str) -> Entry | None:
        """Return whatever has a name."""
        return self.features.get(name) or self.constraints.get(name) or self.parameters.get(name)

    def label(self, name: str) -> str:
        """Return what the user calls an entry."""
        return found.label if (found := self.entry(name)) else name

    def differences(self, other: Design) -> list[str]:
        """Return the features that only one of two designs has, or that they do not share."""
        own, others = self.features, other.features
        differing = [name for name, feature in own.items() if others.get(name) is not feature]
        is_same_size = len(own) == len(others) and all(name in others for name in differing)
        return differing if is_same_size else [*differing, *(others.keys() - own.keys())]

    def having(self, *entries: Entry) -> Design:
        """Return the design with some entries added, in the place of any namesakes."""
        return Design(
            {**self.features, **{e.name: e for e in entries if isinstance(e, Definition)}},
            {**self.constraints, **{e.name: e for e in entries if isinstance(e, Constraint)}},
            {**self.parameters, **{e.name: e for e in entries if isinstance(e, FamilyParameter)}},
        )

    def without(self, *names: str) -> Design:
        """Return the design without some entries."""
        return Design(
            {name: entry for name, entry in self.features.items() if name not in names},
            {name: entry for name, entry in self.constraints.items() if name not in names},
            {name: entry for name, entry in self.parameters.items() if name not in names},
        )

    def releasing(self, *parameters: str) -> Design:
        """Return the design in which the values of some parameters are no longer insisted on."""
        features = (self.features.get(feature_in(parameter)) for parameter in parameters)
        return self.having(
            *(
                replace(feature, asked=feature.asked - released)
                for feature in filter(None, features)
                if (
                    released := {
                        own for own in feature.asked if f"{feature.name}.{own}" in parameters
                    }
                )
            )
        )

    @property
    def solved_for(self) -> set[str]:
        """The parameters that give way to a constraint."""
        return {name for constraint in self.constraints.values() for name in constraint.solve_for}
