"""Where every feature of a design lies, for one set of values."""

from __future__ import annotations

import contextlib
from collections.abc import Iterable, Iterator, Mapping

from ...constraints.expressions import ExpressionError
from ...features.definitions import Definition
from ...features.references import Reference, feature_in
from ...geometry.surfaces import Surface
from .dependencies import Dependencies
from .design import Design
from .faults import Fault, titled
from .memory import Memory
from .numbers import Misplaced
from .placing import Placed, place

__all__ = ["Layout"]


class Layout:
    """Places features as they are asked for. ``solved`` has values that replace the given ones.

    A feature whose values and hosts are those of an earlier layout keeps its very instances, and
    that is how an evaluation knows the scope of an edit.
    """

    def __init__(
        self,
        design: Design,
        dependencies: Dependencies,
        solved: Mapping[str, float],
        memory: Memory[Placed | Misplaced],
    ) -> None:
        self.design = design
        self.dependencies = dependencies
        self._solved = solved
        self.memory = memory
        self._results: dict[str, Placed | Misplaced | None] = {}
        self._placed: dict[str, Placed] | None = None

    def with_values(self, solved: Mapping[str, float]) -> Layout:
        """Return the layout of the same design for other values."""
        return Layout(self.design, self.dependencies, solved, self.memory).after(self, ())

    def after(self, earlier: Layout, changed: Iterable[str]) -> Layout:
        """Take over each place that neither other values nor some changed features bear on."""
        differing = self._solved.items() ^ earlier._solved.items()
        stale = {*changed, *(feature_in(parameter) for parameter, _ in differing)}
        if (own := self.dependencies) is not earlier.dependencies:
            meanings = earlier.dependencies.meanings
            stale |= {
                name for name, meaning in own.meanings.items() if meanings.get(name) != meaning
            }
            stale |= {
                n for n in earlier._results if own.is_sound(n) != earlier.dependencies.is_sound(n)
            }
        self._results = dict(earlier._results)
        for name in own.with_dependants(stale):
            self._results.pop(name, None)
        return self

    def trying(self, solved: Mapping[str, float]) -> Layout:
        """Return a layout for other values that leaves nothing in memory."""
        return Layout(self.design, self.dependencies, solved, self.memory.scratch()).after(self, ())

    def all_placed(self) -> dict[str, Placed]:
        """Return the features that have a place."""
        if self._placed is None:
            for name in (
                self.dependencies.order if len(self._results) < len(self.design.features) else ()
            ):
                if name not in self._results:
                    self.placed(name)
            results = self._results
            self._placed = {
                n: one for n in self.dependencies.order if type(one := results[n]) is Placed
            }
        return self._placed

    def placed(self, name: str) -> Placed | None:
        """Return a feature in its place, or None if it or one of its supports has none."""
        if name not in self._results:
            self._results[name] = self._place(name) if self.dependencies.is_sound(name) else None
        return result if isinstance(result := self._results[name], Placed) else None

    def faults(self) -> list[Fault]:
        """Return why features have no place, where that is their own fault."""
        if len(self.all_placed()) == len(self.design.features):
            return []
        return [
            Fault.error(
                error.kind,
                name,
                f"{titled(self.design.features[name])}{error.sentence}.",
                error.causes,
                (f"{name}.{parameter}" for parameter in error.parameters),
            )
            for name in self.dependencies.order
            if isinstance(error := self._results[name], Misplaced)
        ]

    def is_input(self, parameter: str) -> bool:
        """Whether a number is known without placing its feature."""
        name, _, own = Reference.of(parameter)
        feature = self.design.features[name]
        may_follow = own in feature.cls.derived or (own in ("x", "y") and bool(feature.cls.attach))
        return parameter in self._solved or (own in feature.values and not may_follow)

    def number(self, parameter: str) -> float:
        """Return the value of a parameter such as ``bore.depth``.

        Raises:
            ExpressionError: it follows from a place that the feature does not have.
        """
        name, _, own = Reference.of(parameter)
        if self.is_input(parameter):
            return self._known(self.design.features[name])[own]
        return self._required(name).numbers[own]

    def surface(self, face: str) -> Surface:
        """Return the plane or cylinder of a face such as ``base.top``.

        Raises:
            ExpressionError: there is none.
        """
        reference = Reference.of(face)
        return self._required(reference.feature).surface(reference)

    def surfaces(self, features: Iterable[str]) -> Iterator[tuple[str, Surface]]:
        """Yield the flat and the cylindrical faces of some features."""
        for name in features:
            placed = self.placed(name)
            for face in placed.faces if placed else ():
                with contextlib.suppress(ExpressionError):  # Nothing can be attached to it.
                    yield f"{name}.{face}", self.surface(f"{name}.{face}")

    def _required(self, name: str) -> Placed:
        if (placed := self.placed(name)) is None:
            raise ExpressionError(f"{name} has no place")
        return placed

    def _known(self, feature: Definition) -> dict[str, float]:
        known = {**feature.found, **feature.standard}
        for name in feature.cls.parameters:
            value = self._solved.get(f"{feature.name}.{name}", feature.values.get(name))
            if isinstance(value, float):
                known[name] = value
        return known

    def _place(self, name: str) -> Placed | Misplaced | None:
        feature, supports = self.design.features[name], self.dependencies.graph[name]
        hosts = {host: placed for host in sorted(supports) if (placed := self.placed(host))}
        if len(hosts) < len(supports):
            return None
        known, meaning = self._known(feature), self.dependencies.meanings.get(name)

        def attempt() -> Placed | Misplaced:
            try:
                return place(feature, known, meaning, hosts)
            except Misplaced as error:
                return error.with_traceback(None)

        values = frozenset({**feature.values, **known}.items())
        return self.memory.recall((name, feature.cls, values, meaning, *hosts.values()), attempt)
