"""The least change of a design's parameters that puts some of its faces where they are wanted."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...cellular.entities import NamedFace
from ...constraints.expressions import ExpressionError
from ...features.parameters import Type
from ...features.references import Reference, feature_in
from ...geometry.measures import Array
from ...geometry.surfaces import Flat, Round, Surface
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.layout import Layout

__all__ = ["Goal", "apart", "lying_on", "reference_to", "reshaped", "staying", "variables_of"]

Values = Mapping[str, float]

_STEP = 1e-2
_ROUNDS = 6
_MET = 1e-7


@dataclass(frozen=True)
class Goal:
    """Something that should hold of some faces: ``miss`` is given their surfaces."""

    faces: tuple[str, ...]
    miss: Callable[..., Sequence[float]]


def reference_to(face: NamedFace, layout: Layout) -> str:
    """Return how a design refers to a face of one of its extents."""
    placed = layout.placed(face.extent.name)
    extents = [instance.extent for instance in placed.instances] if placed else []
    copy = f"[{extents.index(face.extent) + 1}]" if len(extents) > 1 else ""
    return f"{face.extent.name}{copy}.{face.name}"


def lying_on(face: str, target: Surface) -> Goal:
    """Return the goal that a face lies on a surface."""
    steps = (
        [[0, 0, 0], [1, 0, 0], [0, 1, 0]] if isinstance(target, Flat) else [[0, 0, 0], [0, 0, 1]]
    )
    points = target.centre + 10 * np.array(steps) @ target.frame.axes

    def miss(surface: Surface) -> list[float]:
        if isinstance(surface, Flat) and isinstance(target, Flat):
            return [surface.height(point) / 3 for point in points]
        if isinstance(surface, Round) and isinstance(target, Round):
            return [surface.radius - target.radius, *np.ravel([*map(surface.off_axis, points)])]
        raise ExpressionError(f"{face} is no longer of the same sort")

    return Goal((face,), miss)


def apart(one: str, other: str, layout: Layout, change: float) -> Goal:
    """Return the goal that two faces that look at each other, or away, part by a length."""
    wanted = abs(_distance(layout.surface(one), layout.surface(other))) + change
    return Goal((one, other), lambda a, b: [abs(_distance(a, b)) - wanted])


def staying(features: Iterable[str], layout: Layout, but: Collection[str]) -> Iterator[Goal]:
    """Yield the goals that the faces of some features stay. Openings and joints are free."""
    for face, surface in layout.surfaces(features):
        placed = layout.placed(feature_in(face))
        assert placed is not None
        is_wall = Reference.of(face).name not in placed.instances[0].closures
        if is_wall and face not in but and len(placed.instances) == 1:
            yield lying_on(face, surface)


def variables_of(features: Iterable[str], now: Evaluation, *, turning: bool = False) -> list[str]:
    """Return the lengths that set the faces of some features, directly or through constraints."""
    design, found = now.design, []
    for name in features:
        feature, placed = design.features[name], now.layout.placed(name)
        for parameter in feature.cls.numbers if placed else ():
            own, qualified = parameter.name, f"{name}.{parameter.name}"
            assert placed is not None
            is_absent = parameter.at_least == 0 == placed.numbers[own]
            is_wanted = parameter.type is Type.LENGTH or (turning and own == "turn")
            if is_wanted and own not in placed.derived and not is_absent:
                found.append(qualified)
    for qualified in found:  # This grows as it goes.
        clauses = (c for c in now.solved.clauses if qualified in now.solved.open)
        drivers = (
            n for clause in clauses if qualified in clause.parameters for n in clause.parameters
        )
        found += [n for n in dict.fromkeys(drivers) if n not in found and now.layout.is_input(n)]
    is_solved = {name for clause in now.solved.clauses for name in now.solved.behind(clause)}
    return [n for n in found if not (n in now.solved.open and n in is_solved)]


def reshaped(
    now: Evaluation, goals: Sequence[Goal], variables: Sequence[str], start: Values
) -> dict[str, float] | None:
    """Return new values that meet all goals, looking from some ``start``, or None for none."""
    names = list(dict.fromkeys([*variables, *start]))
    was = np.array([now.layout.number(name) for name in names])
    at = np.array([start.get(name, value) for name, value in zip(names, was, strict=True)])

    def misses(values: Array, goals: Sequence[Goal]) -> Array:
        layout = _layout_with(
            now, {n: float(v) for n, v, old in zip(names, values, was, strict=True) if v != old}
        )
        return np.array([m for goal in goals for m in goal.miss(*map(layout.surface, goal.faces))])

    def slope(number: int) -> Array:
        for step in (_STEP, -_STEP):
            try:
                return (misses(at + step * np.eye(len(at))[number], goals) - miss) / step
            except ExpressionError:  # It is at the end of its range.
                continue
        return np.zeros_like(miss)

    try:
        goals = _lasting(goals, _layout_with(now, start)) if start else goals
        miss = misses(at, goals)
        for _ in range(_ROUNDS):
            if np.abs(miss).max(initial=0) <= _MET:
                changed = zip(names, np.round(at, 9).tolist(), np.abs(at - was) > _MET, strict=True)
                return {name: value for name, value, differs in changed if differs}
            if not variables:
                return None
            slopes = np.round([slope(number) for number in range(len(variables))], 10).T
            at[: len(variables)] -= np.linalg.lstsq(slopes, miss, rcond=1e-6)[0]
            last, miss = miss, misses(at, goals)
            if np.linalg.norm(miss) > 0.7 * np.linalg.norm(last):
                return None
    except ExpressionError:
        return None
    return None


def _lasting(goals: Sequence[Goal], layout: Layout) -> list[Goal]:
    """Return the goals whose faces are still there: a counterbore may have been taken away."""

    def is_there(face: str) -> bool:
        placed = layout.placed(feature_in(face))
        return placed is None or Reference.of(face).name in placed.faces

    return [goal for goal in goals if all(map(is_there, goal.faces))]


def _layout_with(now: Evaluation, values: Values) -> Layout:
    if not now.solved.clauses:
        return now.layout.trying({**now.solved.open, **values})
    design = now.design
    for name, _, own in map(Reference.of, values):
        feature = design.features[name]
        design = design.having(
            replace(feature, values={**feature.values, own: values[f"{name}.{own}"]})
        )
    return Evaluation(design, now).layout


def _distance(one: Surface, other: Surface) -> float:
    if isinstance(other, Flat):
        one, other = other, one
    if isinstance(one, Flat):
        return abs(one.height(other.centre)) - (other.radius if isinstance(other, Round) else 0)
    assert isinstance(other, Round)
    across = np.cross(one.frame.z, other.frame.z)
    between = float(np.linalg.norm(one.off_axis(other.centre)))
    if (sine := float(np.linalg.norm(across))) > 1e-6:
        between = abs(float((other.centre - one.centre) @ across)) / sine
    if one.convex == other.convex:
        return between - one.radius - other.radius
    return abs(one.radius - other.radius) - between
