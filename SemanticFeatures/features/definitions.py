"""A feature as its user defined it."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from .classes import FeatureClass, Mount
from .parameters import BadValue, Type, Value
from .references import feature_in
from .standards import standard_sizes

__all__ = ["Definition"]


@dataclass(frozen=True)
class Definition:
    """A class, and the values that were given for it.

    Attributes:
        asked: the numbers that were set since the part was last solved. If one of them is not
            the user's to set, that is a conflict. Any other such number is just out of date.
        found: what the solver last made of the numbers that are not given. It starts from there.
        unreadable: what is wrong with those values in a document that make no sense.
    """

    name: str
    cls: FeatureClass
    values: Mapping[str, Value] = field(default_factory=dict)
    asked: frozenset[str] = frozenset()
    label: str = ""
    found: Mapping[str, float] = field(default_factory=dict)
    unreadable: Mapping[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "label", self.label or self.name)

    def get(self, name: str) -> Any:
        """Return a value that is not numeric, or its default, or None if it has neither."""
        return self.values.get(name, self.cls.interface[name].default)

    def edited(self, changes: Mapping[str, object]) -> Definition:
        """Return the feature with other values. None takes a value away.

        Raises:
            BadValue: there is no such parameter, or a value is not of its type.
        """
        interface, values = self.cls.interface, dict(self.values)
        if unknown := [name for name in changes if name not in interface]:
            raise BadValue(f"there is no parameter {unknown[0]}, only {', '.join(interface)}")
        if changes.get("size" if "size" in changes else "fit") and self.cls.standard:
            values = {name: v for name, v in values.items() if name not in self.cls.standard}
        for name, value in changes.items():
            read = None if value is None else interface[name].read(value)
            if read is None or (
                not interface[name].type.is_numeric and read == interface[name].default
            ):
                values.pop(name, None)
            else:
                values[name] = read
        numbers = {name for name in changes if interface[name].type.is_numeric}
        asked = frozenset((self.asked | numbers) & values.keys())
        unreadable = {name: why for name, why in self.unreadable.items() if name not in changes}
        found = {name: number for name, number in self.found.items() if name not in changes}
        return replace(self, values=values, asked=asked, found=found, unreadable=unreadable)

    @property
    def numbers(self) -> dict[str, float]:
        """The numeric values that are given."""
        return {name: value for name, value in self.values.items() if isinstance(value, float)}

    @property
    def invariant(self) -> tuple[str, ...]:
        """The numbers that no other view may change. A class may have its own use for the word."""
        return () if "invariant" in self.cls.parameters else self.get("invariant")

    @cached_property
    def outline(self) -> tuple[object, ...]:
        """All of it but its numbers."""
        words = {name: value for name, value in self.values.items() if not isinstance(value, float)}
        return self.cls, self.label, words, self.unreadable

    @cached_property
    def left_open(self) -> tuple[str, ...]:
        """The numbers that are unsettled even if no constraint is solved for any."""
        return tuple(self.unsettled(()))

    def unsettled(self, solved_for: Collection[str]) -> Iterator[str]:
        """Yield the numbers that are left to attachments or to constraints."""
        for parameter in self.cls.numbers:
            own = parameter.name
            is_set = own in self.values or parameter.default is not None or own in self.standard
            is_open = not is_set or f"{self.name}.{own}" in solved_for
            if is_open and own not in self.cls.derived and own not in self.asked:
                yield own

    @cached_property
    def standard(self) -> dict[str, float]:
        """The numbers that its ISO size stands for, unless they are given."""
        if not self.cls.standard or not self.get("size"):
            return {}
        sizes = standard_sizes(self.get("size"), self.get("fit"))
        return {name: sizes[column] for name, column in self.cls.standard.items()}

    def faces(self) -> Iterator[tuple[str, str]]:
        """Yield each face that it refers to, with the parameter that does so."""
        for name, value in self.values.items():
            kind = self.cls.interface[name].type
            if kind is Type.FACE and value:
                yield name, str(value)
            elif kind in (Type.FACES, Type.EDGES) and isinstance(value, tuple):
                yield from ((name, face.strip()) for entry in value for face in entry.split("/"))

    @cached_property
    def originals(self) -> tuple[str, ...]:
        """The features that it copies."""
        return (self.get("of") or ()) if self.cls.mount.is_pattern else ()

    @cached_property
    def hosts(self) -> list[str]:
        """The features whose faces it refers to, or among which it blends."""
        among = self.get("among") if self.cls.mount is Mount.EDGES else ()
        return list(dict.fromkeys([*(feature_in(face) for _, face in self.faces()), *among]))

    def references(self) -> Iterator[tuple[str, str]]:
        """Yield each feature that it refers to in any way, with the parameter that does so."""
        yield from ((name, feature_in(face)) for name, face in self.faces())
        for name, parameter in self.cls.interface.items():
            if parameter.type is Type.FEATURES:
                yield from ((name, feature) for feature in self.get(name) or ())
