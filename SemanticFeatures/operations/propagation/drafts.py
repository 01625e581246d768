"""Adding, editing and removing in a view, as changes of the design."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...features.classes import RULES, Mount
from ...features.parameters import BadValue, Parameter, Type
from ...geometry.named import ShapeError
from ...model.semantic.design import Design
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.library import Library
from ...model.semantic.numbers import Misplaced
from ...validity.findings import Kind
from ...validity.wording import listed
from ...views.editing.additions import adding
from ...views.editing.edits import editable, editing, removing
from ...views.explaining import Explanation
from ...views.naming import Record, is_angle
from ...views.removal import STOCK
from ..modelling import drafting
from ..modelling.changes import Add, Change, Refusal, changed
from .translating import translated

__all__ = ["Draft", "Drafting"]


@dataclass(frozen=True)
class Draft:
    """Changes of the design, and the features that the view expects of them."""

    changes: Sequence[Change]
    expected: Sequence[Record] = ()

    def outcome(self, now: Evaluation) -> Evaluation:
        """Return the design after the changes."""
        return Evaluation(changed(now.design, self.changes), now)


@dataclass(frozen=True, eq=False)
class Drafting:
    """A view, and the design that it is of. Each method raises Refusal for what makes no sense."""

    part: Explanation
    now: Evaluation
    library: Library
    locked: frozenset[str] = frozenset()

    @property
    def classes(self) -> Library:
        """The classes that can be added."""
        strategy = self.part.settings.strategy
        every = {**strategy.library, **self.library}
        return {name: cls for name, cls in every.items() if cls.nature in (None, strategy.nature)}

    def adding(self, cls: str, name: str, values: Mapping[str, object]) -> Draft:
        """Return the draft of a new feature."""
        if not isinstance(cls, str) or (known := self.classes.get(cls)) is None:
            view, others = self.part.settings.name, ", ".join(sorted(self.classes))
            raise Refusal(
                Kind.DEPENDENCY, name, f"{name} cannot be a {cls}: the {view} view has {others}."
            )
        if name in (STOCK, *self.part.features):
            raise Refusal(Kind.DEPENDENCY, name, f"The name {name} is taken: choose another.")
        feature = Add(name, known, values).applied_to(Design()).features[name]
        design = self.now.design
        own = drafting.unused(design, name) if name in design else name
        is_of_design = all(
            host in design.features and host not in self.part.features for host in feature.hosts
        )
        if known.mount not in (Mount.FACE, Mount.RING):
            return Draft([Add(own, known, values)])
        with self._refusing(name):
            wish = adding(self.part, self.now.layout, feature)
        assert wish.record is not None
        if is_of_design:
            changes: Sequence[Change] = [Add(own, known, values)]
        else:
            rules = {key: value for key, value in feature.values.items() if key in RULES}
            changes = translated(wish, self.now, self.locked, rules)
        return Draft(changes, [replace(wish.record, makers=())])

    def editing(self, name: str, values: Mapping[str, object]) -> Draft:
        """Return the draft of other values."""
        was = self._record(name).parameters
        with self._refusing(name):
            if unknown := [own for own in values if own not in was]:
                raise BadValue(f"there is no parameter {unknown[0]}, only {', '.join(was)}")
            numbers = {own: _number(own, value) for own, value in values.items()}
            numbers = {own: n for own, n in numbers.items() if abs(n - was[own]) > 1e-9}
            free = editable(self.part, name)
            if settled := [own for own in numbers if own not in free]:
                can = f"Only {listed(free)} can" if free else "None can"
                why = f": {settled[0]} follows from the part's shape, and cannot be set. {can}"
                raise Misplaced(Kind.OVERCONSTRAINED, why)
            if not numbers:
                return Draft(())
            wish = editing(self.part, name, numbers)
        return Draft(translated(wish, self.now, self.locked), [*filter(None, [wish.record])])

    def removing(self, name: str) -> Draft:
        """Return the draft of a feature less."""
        is_facing = self._record(name).type == "Facing"
        if is_facing and self.part.features[name].faces <= self.part.setting.outermost:
            message = f"{name} takes the stock's allowance off: make that smaller instead."
            raise Refusal(Kind.DEPENDENCY, name, message)
        return Draft(translated(removing(self.part, name), self.now, self.locked))

    def _record(self, name: str) -> Record:
        if not isinstance(name, str) or name not in self.part.records:
            only = f", only {listed(list(self.part.records))}" if self.part.records else ""
            message = f"The {self.part.settings.name} view has no feature {name}{only}."
            raise Refusal(Kind.DEPENDENCY, name, message)
        return self.part.records[name]

    @contextlib.contextmanager
    def _refusing(self, name: str) -> Iterator[None]:
        try:
            yield
        except Misplaced as error:
            raise Refusal(error.kind, name, f"{name}{error.sentence}.") from error
        except (BadValue, ShapeError) as error:
            raise Refusal(Kind.DIMENSION, name, f"{name}: {error}.") from error


def _number(name: str, value: object) -> float:
    return Parameter(name, Type.ANGLE if is_angle(name) else Type.LENGTH).number(value)
