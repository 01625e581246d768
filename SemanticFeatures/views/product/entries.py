"""What a product is made of. It never changes, so a trial is just another product."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ...features.parameters import BadValue, Parameter, Value
from ...model.semantic.faults import Fault
from ...validity.findings import Kind, Severity
from ...validity.wording import capitalised

__all__ = ["ASSEMBLY", "CONCEPTUAL", "Entry", "EntryClass", "Product", "Unmet"]

CONCEPTUAL, ASSEMBLY = "conceptual", "assembly"


@dataclass(frozen=True, eq=False)
class EntryClass:
    """A kind of entry. Of its ``parameters``, only the ``required`` ones need a value."""

    name: str
    noun: str
    view: str
    summary: str
    parameters: Mapping[str, Parameter]
    required: tuple[str, ...]


@dataclass(frozen=True)
class Entry:
    """A component, concept, reference element, requirement, interface or connection.

    ``made`` has the values that a connection last gave each of its form features, by a name such
    as ``jaw.guide_slot``. A feature that differs from them has been edited in its own part.
    """

    name: str
    cls: EntryClass
    values: Mapping[str, Value] = field(default_factory=dict)
    label: str = ""
    made: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        object.__setattr__(self, "label", self.label or self.name)

    def __getitem__(self, name: str) -> Any:
        """Return a value, or its default, or None if it has neither."""
        return self.values.get(name, getattr(self.cls.parameters.get(name), "default", None))

    @property
    def numbers(self) -> dict[str, float]:
        """The numeric values that are given."""
        return {name: value for name, value in self.values.items() if isinstance(value, float)}

    @property
    def title(self) -> str:
        """Its class and its label, to start a sentence with."""
        return f"{capitalised(self.cls.noun)} {self.label}"

    def edited(self, changes: Mapping[str, object]) -> Entry:
        """Return it with other values. None takes a value away.

        Raises:
            BadValue: there is no such parameter, or a value is not of its type.
        """
        parameters = self.cls.parameters
        if unknown := [name for name in changes if name not in parameters]:
            raise BadValue(f"there is no parameter {unknown[0]}, only {', '.join(parameters)}")
        read = {n: None if v is None else parameters[n].read(v) for n, v in changes.items()}
        merged = {**self.values, **read}.items()
        return replace(
            self, values={n: v for n, v in merged if v is not None and v not in ("", ())}
        )

    def fault(
        self, kind: Kind, sentence: str, *causes: str, severity: Severity = Severity.ERROR
    ) -> Fault:
        """Return a finding on it. The ``sentence`` follows its title."""
        message = f"{self.title}{sentence}."
        return Fault(kind, severity, self.name, causes, message, view=self.cls.view)

    def open_work(self, sentence: str) -> Fault:
        """Return the note on something that is still to be done."""
        return self.fault(Kind.REQUIREMENT, f" is open work: {sentence}", severity=Severity.NOTE)


class Unmet(Exception):
    """An entry cannot be taken any further, for the reason that ``fault`` gives."""

    def __init__(self, fault: Fault) -> None:
        super().__init__(fault.message)
        self.fault = fault


@dataclass(frozen=True)
class Product:
    """The entries of both views. They share one set of names."""

    entries: Mapping[str, Entry] = field(default_factory=dict)

    def of(self, *classes: str) -> Iterator[Entry]:
        """Yield the entries of some classes, or of a view."""
        return (e for e in self.entries.values() if e.cls.name in classes or e.cls.view in classes)

    def label(self, name: str) -> str:
        """Return what the user calls an entry."""
        return self.entries[name].label if name in self.entries else name

    def having(self, *entries: Entry) -> Product:
        """Return the product with some entries, in the place of any namesakes."""
        return Product({**self.entries, **{entry.name: entry for entry in entries}})

    def without(self, name: str) -> Product:
        """Return the product without an entry."""
        return Product({key: entry for key, entry in self.entries.items() if key != name})
