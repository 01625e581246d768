"""Adjusting a part to be machinable, by the least change of its variant parameters."""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ...constraints.expressions import ExpressionError
from ...features.references import feature_in
from ...geometry.fuse import FuseError
from ...geometry.interruption import checkpoint
from ...geometry.kernel import KERNEL_ERRORS
from ...geometry.surfaces import Round
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.numbers import Misplaced
from ...recognition.survey import Faces
from ...views.editing.edits import editable, editing
from ...views.editing.reshaping import Goal, apart, reference_to, reshaped, staying, variables_of
from ...views.machining.rules import Breach
from ...views.machining.warnings import Limitation
from ...views.outlook import Outlook
from ..modelling.changes import Change, Refusal, changed
from ..modelling.operation import Operation
from .summaries import design_summary
from .translating import Invariance, edits_for, fixed_in, translated

__all__ = ["Adjustment", "adjustment"]

Key = tuple[str, str, frozenset[str]]
"""What tells a breach from others: its feature, its rule and the features that bear on it."""

_MOST_STEPS = 200
_FOLLOW_UPS = 2


@dataclass(frozen=True)
class Adjustment:
    """What would make a part machinable.

    Attributes:
        summary: a sentence on each design feature, with its values before and after.
        cleared: the findings that go, and ``remaining`` those that no variant parameter clears.
        in_the_way: the invariant parameters that would clear some of those.
    """

    summary: Sequence[str]
    cleared: Sequence[Limitation]
    remaining: Sequence[Limitation]
    in_the_way: Sequence[str]
    changes: Sequence[Change] = field(repr=False)


@dataclass(frozen=True)
class _State:
    now: Evaluation
    outlook: Outlook
    changes: Sequence[Change] = ()

    @property
    def breaches(self) -> dict[Key, Breach]:
        plan, named = self.outlook.plan, self.outlook.part.feature_of
        assert plan is not None
        return {
            (
                name,
                breach.rule.name,
                frozenset(named.get(f, "") for f in breach.reading.others),
            ): breach
            for name, approach in plan.approaches.items()
            for breach in approach.breaches
        }


def adjustment(
    start: Operation,
    outlook: Outlook,
    invariant: frozenset[str] = frozenset(),
    is_allowed: Callable[[str, str], bool] = lambda name, rule: False,
) -> Adjustment:
    """Return the adjustment for a part as it is. ``invariant`` has parameters of its view.

    Each breach is cleared in turn, by the cheapest change that brings no error and no other breach.
    """
    search = _Search(start, invariant)
    first = state = _State(start.after, outlook)
    tried, in_the_way = set(), list[str]()
    for _ in range(_MOST_STEPS):
        keys = (key for key in state.breaches if key not in tried and not is_allowed(*key[:2]))
        if (key := next(keys, None)) is None:
            break
        tried.add(key)
        search.in_the_way = []
        if (better := search.cleared(state, key, _FOLLOW_UPS)) is None:
            in_the_way += search.in_the_way
        state = better or state
    before, after = (one.outlook.findings(is_allowed) for one in (first, state))
    left = {(name, finding.rule) for finding in after for name in finding.features}
    cleared = [f for f in before if left.isdisjoint((name, f.rule) for name in f.features)]
    summary = design_summary(first.now, state.now)
    return Adjustment(summary, cleared, after, list(dict.fromkeys(in_the_way)), state.changes)


class _Search:
    def __init__(self, start: Operation, invariant: frozenset[str]) -> None:
        self._start, self._invariant = start, invariant
        self._fixed = fixed_in(start.after, start.locked)
        self.in_the_way: list[str] = []

    def cleared(self, state: _State, key: Key, follow_ups: int) -> _State | None:
        """Return the state without a breach, and without those that clearing it brings."""
        known = state.breaches
        for changes in self._remedies(state, key[0], known[key]):
            checkpoint()
            after = self._after(state, changes)
            while after and key not in after.breaches:
                if not (new := after.breaches.keys() - known.keys()):
                    return after
                after = (
                    self.cleared(after, min(new, key=str), follow_ups - 1) if follow_ups else None
                )
        return None

    def _after(self, state: _State, changes: Sequence[Change]) -> _State | None:
        now = Evaluation(changed(state.now.design, changes), state.now)
        if self._start.objections(now) != self._start.objections(state.now):
            return None
        with contextlib.suppress(FuseError, *KERNEL_ERRORS):
            return _State(now, state.outlook.following(now), [*state.changes, *changes])
        return None

    def _remedies(self, state: _State, name: str, breach: Breach) -> Iterator[Sequence[Change]]:
        """Yield changes for a breach, the least first."""
        rule, (value, faces, others), limit = breach.rule.name, breach.reading, breach.limit
        if rule in ("narrow", "thin_wall", "thin_floor"):
            yield from self._parting(state, faces, others, limit - value)
        for values in _values_for(breach, name, state.outlook):
            if fixed := [f"{name}.{own}" for own in values if f"{name}.{own}" in self._invariant]:
                self.in_the_way += fixed
            elif values.keys() <= {*editable(state.outlook.part, name)}:
                try:
                    wish = editing(state.outlook.part, name, values)
                    yield translated(wish, state.now, self._start.locked)
                except Invariance as refusal:
                    self.in_the_way += refusal.parameters
                except (Refusal, Misplaced, ValueError):
                    continue

    def _parting(
        self, state: _State, faces: Faces, others: Faces, change: float
    ) -> Iterator[Sequence[Change]]:
        """Yield ways to part two faces: moving only them, or else whole features."""
        now, part = state.now, state.outlook.part
        sides = [
            [reference_to(own, now.layout) for face in some for own in part.makers.of(face)]
            for some in (faces, others)
        ]
        try:
            parting = [
                apart(one, other, now.layout, change) for one, other in itertools.product(*sides)
            ]
        except ExpressionError:
            return
        is_stock = others.isdisjoint(part.feature_of)
        choices = [sides[0]] * is_stock + [[*sides[0], *sides[1]]]
        for is_tidy, moving in itertools.product((True, False), choices) if parting else ():
            features = list(dict.fromkeys(map(feature_in, moving)))
            held = list(staying(features, now.layout, but=moving)) if is_tidy else []
            goals = [*parting, *held, *_same_radius(moving, now)]
            variables = variables_of(features, now)
            free = [name for name in variables if name not in self._fixed]
            if values := reshaped(now, goals, free, {}):
                yield edits_for(values, now, self._fixed)
            elif free != variables and (values := reshaped(now, goals, variables, {})):
                self.in_the_way += sorted(self._fixed & values.keys())


def _same_radius(faces: Sequence[str], now: Evaluation) -> Iterator[Goal]:
    for face in faces:
        if isinstance(surface := now.layout.surface(face), Round):
            yield Goal((face,), lambda one, radius=surface.radius: [one.radius - radius])


def _values_for(breach: Breach, name: str, outlook: Outlook) -> list[Mapping[str, float]]:
    """Return values of a view's feature that may clear a breach, the nearest first."""
    assert outlook.plan is not None
    shop, found, sizes = (
        outlook.plan.shop,
        outlook.part.features[name],
        outlook.part.records[name].parameters,
    )
    value, limit, options = breach.reading.value, breach.limit, list[dict[str, float]]()
    match breach.rule.name:
        case "narrow":
            options = [
                {own: limit} for own in ("width", "length") if abs(sizes.get(own, 0) - value) < 1e-4
            ]
        case "corner":
            options = [{"corner_radius": cutter / 2} for cutter in shop.end_mills[:1]]
        case "drill_size":
            options = [
                {"diameter": d}
                for d in sorted(shop.drills, key=lambda d: (round(abs(d - value), 6), -d))[:2]
            ]
        case "flat_bottom":
            options = [{"point_angle": 118.0}]
        case "deep":
            reach, tools = (
                (shop.drill_reach, shop.drills)
                if found.is_hole
                else (shop.mill_reach, shop.end_mills)
            )
            options = [{"depth": sizes.get("depth", 0) - value + limit}]
            for tool in [tool for tool in tools if reach * tool >= value - 1e-6][:1]:
                needed = {
                    "diameter": tool,
                    "width": tool,
                    "length": tool,
                    "corner_radius": tool / 2,
                }
                options.append(
                    {own: size for own, size in needed.items() if 0 < sizes.get(own, 0) < size}
                )
        case "thin_floor":
            options = [{"depth": sizes.get("depth", 0) + value - limit}]
        case "thin_wall" | "partial_hole" | "cavity" | "slanted_entry" | "slanted_exit":
            is_wall = breach.rule.name == "thin_wall"
            steps = (
                [limit - value]
                if is_wall
                else [sizes["diameter"] * n / 4 for n in (1, 2, 3, 4, 6, 8)]
            )
            options = [
                {own: sizes[own] + sign * step}
                for step in steps
                for own in "xy"
                for sign in (1, -1)
            ]
    return sorted(
        filter(None, options),
        key=lambda one: round(sum(abs(v - sizes.get(own, 0)) for own, v in one.items()), 6),
    )
