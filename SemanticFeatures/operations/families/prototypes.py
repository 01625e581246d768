"""What a family asks of its prototype, and the membership test of a semantic part."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Protocol

from ...constraints.expressions import COMPARISONS, Call, ExpressionError, walk
from ...features.parameters import BadValue, Type
from ...geometry.extent import Extent
from ...geometry.kernel import Shape
from ...model.semantic.design import Design
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.family import number_of
from ...validity.findings import Finding, Kind, Severity
from ..modelling import drafting
from ..modelling.changes import Change, Define, Refusal, changed
from .dials import Dial, Dials, Values

__all__ = ["Judged", "Outline", "Prototype", "SemanticPrototype", "Variant", "Verdict"]

SOLVING, REEVALUATION, VALIDATION = "solving", "re-evaluation", "validation"

_PHASES = dict.fromkeys(
    (Kind.DEPENDENCY, Kind.OVERCONSTRAINED, Kind.UNDERCONSTRAINED, Kind.DIMENSION, Kind.CONSTRAINT),
    SOLVING,
) | {Kind.EVALUATION: REEVALUATION}
_KINDS = {Type.SWITCH: "switch", Type.CHOICE: "text"} | {
    kind: kind.name.lower() for kind in Type if kind.is_numeric
}


@dataclass(frozen=True)
class Verdict:
    """The findings on a variant. ``phase`` is the one of the test that it failed, if any."""

    findings: Sequence[Finding]
    phase: str | None
    volume: float | None = None

    @classmethod
    def of(cls, findings: Sequence[Finding], volume: float | None) -> Verdict:
        """Return the verdict that some findings come to."""
        kinds = (finding.kind for finding in findings if finding.severity is Severity.ERROR)
        phases = {_PHASES.get(kind, VALIDATION) for kind in kinds}
        failed = (phase for phase in (SOLVING, REEVALUATION, VALIDATION) if phase in phases)
        return cls(findings, next(failed, None), volume)

    @property
    def objection(self) -> Finding | None:
        """The error that explains the most. A member has none."""
        errors = (finding for finding in self.findings if finding.severity is Severity.ERROR)
        return min(errors, key=lambda finding: list(Kind).index(finding.kind), default=None)


class Outline(NamedTuple):
    """What a variant's verdict can turn on.

    Attributes:
        margins: numbers that change their sign where a constraint starts or ceases to hold.
        state: differs between two variants that fail to solve in different ways.
    """

    extents: Sequence[Extent] = ()
    margins: Sequence[float] = ()
    state: Hashable = None


class Variant(Protocol):
    """A prototype with other values."""

    @property
    def verdict(self) -> Verdict:
        """The outcome of the membership test."""

    @property
    def outline(self) -> Outline:
        """Where its features lie."""

    @property
    def shape(self) -> Shape | None:
        """Its solid."""


class Prototype(Protocol):
    """Gives variants, and touches nothing of the user's.

    Attributes:
        is_quick: whether a variant's outline costs far less than its verdict.
    """

    dials: Dials
    is_quick: bool

    def variant(self, values: Values) -> Variant:
        """Return the variant with some values, by the dials' own names."""


@dataclass(frozen=True)
class Judged:
    """A variant of which all is known."""

    verdict: Verdict
    outline: Outline = field(default_factory=Outline)
    shape: Shape | None = None


class SemanticPrototype:
    """Each variant is another design, and takes what it can from the one before."""

    is_quick = True

    def __init__(self, now: Evaluation) -> None:
        self.now = self._latest = now
        self.dials = Dials(_dials(now))

    def changes(self, values: Values) -> list[Change]:
        """Return the changes that give the prototype some values.

        Raises:
            Refusal: a value is not of its parameter's kind.
        """
        design, edits = self.now.design, dict[str, dict[str, object]]()
        changes: list[Change] = []
        for name, value in values.items():
            feature, _, own = name.partition(".")
            if own:
                edits.setdefault(feature, {})[own] = value
            else:
                changes.append(_defining(design, name, value))
        return changes + [drafting.edit(design.features[n], own) for n, own in edits.items()]

    def variant(self, values: Values) -> Variant:
        """Return the variant with some values. Only the solving is done at once."""
        try:
            design = changed(self.now.design, self.changes(values))
        except Refusal as refusal:
            return Judged(Verdict([refusal.fault], SOLVING))
        self._latest = Evaluation(design, self._latest)
        return _Evaluated(self._latest)


@dataclass(frozen=True)
class _Evaluated:
    now: Evaluation

    @cached_property
    def verdict(self) -> Verdict:
        return Verdict.of(self.now.faults, None if self.now.solved.faults else self.now.volume)

    @cached_property
    def outline(self) -> Outline:
        solved = self.now.solved
        extents = [] if solved.faults else [instance.extent for instance in self.now.instances]
        return Outline(extents, [*self._margins()], frozenset(f.key for f in solved.faults))

    @property
    def shape(self) -> Shape | None:
        return None if self.now.solved.faults else self.now.shape

    def _margins(self) -> Iterator[float]:
        for clause in self.now.solved.clauses:
            scope = clause.scope(self.now.layout)
            for call in (node for node in walk(clause.call) if isinstance(node, Call)):
                if call.function in (*COMPARISONS, "abs", "min", "max"):  # These have a kink.
                    with suppress(ExpressionError):
                        first, *others = map(scope.value, call.arguments)
                        yield from (first - other for other in others or [0.0])
                elif call.function == "distance":
                    with suppress(ExpressionError):
                        yield replace(scope, side=lambda _: 1).value(call)


def _defining(design: Design, name: str, value: object) -> Define:
    own = design.parameters[name]
    try:
        return Define(replace(own, value=number_of(name, own.kind, value)))
    except BadValue as error:
        raise Refusal(Kind.DIMENSION, name, f"The family parameter {error}.") from error


def _dials(now: Evaluation) -> Iterable[Dial]:
    for own in now.design.parameters.values():
        yield Dial(own.name, own.kind, own.value, (own.label,), True, own.minimum, own.maximum)
    for feature in now.design.features.values():
        placed = now.layout.placed(feature.name)
        numbers: Mapping[str, float] = placed.numbers if placed else feature.numbers
        for name, parameter in feature.cls.parameters.items():
            if (kind := _KINDS.get(parameter.type)) is None:
                continue
            value = parameter.usual if parameter.type.is_numeric else feature.get(name) or ""
            if parameter.type.is_numeric and (placed or name in numbers):
                value = float(numbers[name])
            yield Dial(f"{feature.name}.{name}", kind, value, (f"{feature.label}.{name}",))
