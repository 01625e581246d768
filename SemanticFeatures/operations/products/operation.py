"""An operation on a product, in any of its four views, and the verdict on it."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from ...features.parameters import BadValue
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.faults import Fault
from ...validity.findings import Kind, Severity
from ...views.product.classes import CLASSES
from ...views.product.entries import Entry, Product
from ...views.product.evaluation import ProductEvaluation
from ...views.product.forming import without_features
from ..modelling.changes import Change, Refusal, changed, verify_name
from ..modelling.operation import Operation

__all__ = ["Drop", "InPart", "ProductChange", "ProductOperation", "Put", "entry_called"]

Parts: TypeAlias = dict[str, Evaluation]


@dataclass(frozen=True)
class Put:
    """Other values for an entry, or with a class a new one."""

    name: str
    values: Mapping[str, object]
    cls: str | None = None

    def applied_to(self, product: Product, parts: Parts) -> tuple[Product, Parts]:
        """Return the product with the entry."""
        if "part" in self.values and (self.cls or self.name in parts):
            message = f"{self.name} cannot get another part: remove it, and add a component."
            raise Refusal(Kind.DEPENDENCY, self.name, message)
        return product.having(self.entry_in(product)), parts

    def entry_in(self, product: Product) -> Entry:
        """Return the entry that it makes."""
        if self.cls is None:
            entry = entry_called(self.name, product)
        elif not isinstance(self.cls, str) or self.cls not in CLASSES:
            message = f"{self.name} cannot be a {self.cls}: the classes are {', '.join(CLASSES)}."
            raise Refusal(Kind.DEPENDENCY, self.name, message)
        else:
            verify_name(self.name, product.entries)
            entry = Entry(self.name, CLASSES[self.cls])
        try:
            return entry.edited(self.values)
        except BadValue as error:
            raise Refusal(Kind.DIMENSION, self.name, f"{entry.title}: {error}.") from error


@dataclass(frozen=True)
class Drop:
    """One entry less. A connection takes its features along, and a component leaves its part."""

    name: str

    def applied_to(self, product: Product, parts: Parts) -> tuple[Product, Parts]:
        """Return the product without the entry."""
        parts = without_features(parts, entry_called(self.name, product).made)
        return product.without(self.name), {n: part for n, part in parts.items() if n != self.name}


@dataclass(frozen=True)
class InPart:
    """Changes to the part of a component. ``known`` spares evaluating them again."""

    name: str
    changes: Sequence[Change]
    known: tuple[Evaluation, Evaluation] | None = field(default=None, repr=False, compare=False)

    def applied_to(self, product: Product, parts: Parts) -> tuple[Product, Parts]:
        """Return the parts with the changes."""
        entry_called(self.name, product)
        now = parts[self.name]
        if self.known is not None and self.known[0] is now:
            return product, parts | {self.name: self.known[1]}
        return product, parts | {self.name: Evaluation(changed(now.design, self.changes), now)}


ProductChange: TypeAlias = Put | Drop | InPart


def entry_called(name: str, product: Product) -> Entry:
    """Return an entry.

    Raises:
        Refusal: there is none of that name.
    """
    if not isinstance(name, str) or name not in product.entries:
        raise Refusal(Kind.DEPENDENCY, name, f"The product has no entry {name}.")
    return product.entries[name]


@dataclass(frozen=True, eq=False)
class ProductOperation:
    """Changes to a product. With none, it stands for the product as it is.

    Attributes:
        stored: for each component, an operation without changes on its part.
    """

    before: ProductEvaluation
    changes: Sequence[ProductChange]
    stored: Mapping[str, Operation]

    @cached_property
    def design(self) -> tuple[Product, Parts]:
        """The product and its parts with the changes.

        Raises:
            Refusal: one of them makes no sense.
        """
        product, parts = self.before.product, dict(self.before.parts)
        for change in self.changes:
            product, parts = change.applied_to(product, parts)
        return product, parts

    @cached_property
    def after(self) -> ProductEvaluation:
        """The product after the changes. It may raise Refusal too."""
        if not self.changes:
            return self.before
        product, parts = self.design
        given = {name: self.before.given[name] for name in parts}
        return ProductEvaluation(product, parts, given, self.before)

    def then(self, *changes: ProductChange) -> ProductOperation:
        """Return the operation with further changes."""
        return ProductOperation(self.before, [*self.changes, *changes], self.stored)

    def objections(self, outcome: ProductEvaluation, view: str = "") -> list[Fault]:
        """Return the new errors of the first stage that has any, in one view or in all."""
        for faults in itertools.chain(outcome.stages(view), [self._elsewhere(outcome)]):
            errors = [fault for fault in faults if fault.severity is Severity.ERROR]
            if new := [fault for fault in errors if not self._tolerates(fault)]:
                return new
        return []

    def _tolerates(self, fault: Fault) -> bool:
        """Errors that were kept on purpose before do not stand in the way of an edit."""
        return bool(self.changes) and fault.key in {one.key for one in self.before.errors}

    def _elsewhere(self, outcome: ProductEvaluation) -> Iterator[Fault]:
        """Yield what the parts' other views, and FreeCAD's expressions, have against an outcome."""
        for name, stored in self.stored.items():
            if (now := outcome.parts.get(name, stored.before)) is stored.before:
                continue
            yield from (outcome.lifted(name, fault) for fault in stored.elsewhere(now))
            for parameter in sorted(stored.locked):
                feature, _, own = parameter.partition(".")
                states = (one.design.features.get(feature) for one in (stored.before, now))
                if len({state.numbers.get(own) for state in states if state}) > 1:
                    message = f"{parameter} would have to change, but an expression sets it."
                    yield outcome.lifted(name, Fault.error(Kind.OVERCONSTRAINED, feature, message))
