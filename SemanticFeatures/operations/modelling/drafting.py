"""Changes that depend on how the part is now: they keep what the user does not mention."""

from __future__ import annotations

import itertools
import re
from collections.abc import Container, Iterator, Mapping, Sequence

from ...constraints.expressions import ExpressionError
from ...features.classes import FeatureClass, Mount
from ...features.definitions import Definition
from ...features.mounts import position_on
from ...features.references import feature_in
from ...model.semantic.design import Constraint, Design
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.layout import Layout
from .changes import Constrain, Edit, Replace, changed, feature_called

__all__ = [
    "constraining",
    "driving",
    "edit",
    "formula_of",
    "movable",
    "reattachment",
    "replacement",
    "unused",
]

_POSITIONS = ("x", "y", "turn", "around")


def edit(feature: Definition, values: Mapping[str, object]) -> Edit:
    """Return an edit. An ISO size does not outlast a diameter that is given without it."""
    if "diameter" in values and "size" not in values and feature.standard:
        kept = {key: size for key, size in feature.standard.items() if key not in feature.values}
        return Edit(feature.name, {"size": None, **kept, **values})
    return Edit(feature.name, values)


def replacement(now: Layout, name: str, cls: FeatureClass, values: Mapping[str, object]) -> Replace:
    """Return the change of class that keeps each value that the new class has a use for."""
    feature, placed = feature_called(name, now.design), now.placed(name)
    kept: dict[str, object] = {}
    if placed is not None:
        kept |= {key: placed.numbers[key] for key in placed.derived & feature.cls.parameters.keys()}
        kept |= {k: v for k, v in feature.standard.items() if k not in cls.standard}
    kept |= feature.values
    for key in feature.cls.standard if "size" in values else ():
        kept.pop(key, None)
    fitting = {
        key: value
        for key, value in kept.items()
        if key in cls.interface
        and key not in cls.derived
        and cls.interface[key].type is feature.cls.interface[key].type
    }
    if feature.invariant:
        fitting["invariant"] = [own for own in feature.invariant if own in cls.parameters]
    return Replace(name, cls, {**fitting, **values}, frozenset(fitting.keys() - values.keys()))


def reattachment(was: Layout, now: Layout, name: str, values: Mapping[str, object]) -> Edit:
    """Return the edit that puts a feature on another face, over the spot where it ``was``."""
    feature, placed = feature_called(name, now.design), was.placed(name)
    on = values.get("on")
    if placed is None or not isinstance(on, str) or feature_in(on) not in now.design.features:
        return Edit(name, values)
    try:
        position = position_on(now.surface(on), placed.instances[0].frame)
    except ExpressionError:
        return Edit(name, values)  # The evaluation says what is wrong with the face.
    settled = placed.derived.union(
        own for own in _POSITIONS if f"{name}.{own}" in now.design.solved_for
    )
    kept = {
        key: value
        for key, value in position.items()
        if key in feature.cls.parameters and (key not in settled or key == "around")
    }
    is_free = feature.cls.mount is Mount.FACE and set(feature.cls.attach) - {"to"}
    return Edit(
        name, {**kept, **({"turn": feature.values.get("turn")} if is_free else {}), **values}
    )


def constraining(now: Evaluation, change: Constrain) -> Constrain:
    """Return a constraint with each feature in ``solve_for`` replaced by what must give way in it.

    That is the fewest of its positions, or else one of its sizes, with which the part solves.
    """
    named = tuple(entry for entry in change.solve_for if entry not in now.design.features)
    features = [now.design.features[name] for name in change.solve_for if name not in named]
    if not features:
        return change
    choices = (
        Constrain(change.name, change.text, (*named, *chosen), is_new=change.is_new)
        for chosen in _choices(now.layout, features)
    )
    tried = ((c, Evaluation(changed(now.design, [c]), now).solved) for c in choices)
    fallback = Constrain(change.name, change.text, named, is_new=change.is_new)
    return next((c for c, solved in tried if not solved.faults), fallback)


def driving(design: Design, parameter: str, formula: str) -> Constrain:
    """Return the constraint by which a parameter follows a formula, in the place of its last."""
    old = formula_of(design, parameter)
    name = old.name if old else unused(design, re.sub(r"\W", "_", str(parameter)))
    return Constrain(name, f"{parameter} == {formula}", (str(parameter),), is_new=not old)


def formula_of(design: Design, parameter: str) -> Constraint | None:
    """Return the constraint by which a parameter follows a formula, if it does."""
    solving = (c for c in design.constraints.values() if c.solve_for == (parameter,))
    return next((c for c in solving if c.text.partition("==")[0].strip() == parameter), None)


def movable(layout: Layout, feature: Definition) -> list[str]:
    """Return those of a feature's numbers that are its own to set."""
    placed = layout.placed(feature.name)
    derived = placed.derived if placed else feature.cls.derived
    own = (parameter.name for parameter in feature.cls.numbers if parameter.name not in derived)
    return [name for name in own if f"{feature.name}.{name}" not in layout.design.solved_for]


def unused(taken: Container[object], stem: str) -> str:
    """Return a name that a design or a product does not have yet."""
    return next(name for number in itertools.count(1) if (name := f"{stem}{number}") not in taken)


def _choices(layout: Layout, features: Sequence[Definition]) -> Iterator[tuple[str, ...]]:
    numbers = [(feature.name, own) for feature in features for own in movable(layout, feature)]
    positions = [f"{name}.{own}" for name, own in numbers if own in _POSITIONS]
    for count in range(1, min(len(positions), 3) + 1):
        yield from itertools.combinations(positions, count)
    yield from ((f"{name}.{own}",) for name, own in numbers if own not in _POSITIONS)
