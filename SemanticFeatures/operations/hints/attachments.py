"""Remedies that attach a feature elsewhere, or take it away."""

from __future__ import annotations

import difflib
from collections.abc import Iterator

from ...constraints.arithmetic import faces_in, parameters_in
from ...constraints.expressions import ExpressionError, parse
from ...features.definitions import Definition
from ...features.parameters import Type
from ...features.references import Reference, feature_in
from ...geometry import tolerances
from ...geometry.surfaces import Flat, Surface
from ...model.semantic.design import Constraint
from ...model.semantic.layout import Layout
from ...validity.wording import listed, possessive
from ..modelling.changes import Edit, Remove
from ..modelling.drafting import reattachment
from .trials import Case, Remedy

__all__ = ["dropped_references", "onto_causes", "other_faces", "removal"]

_MOST_FACES = 12


def onto_causes(case: Case) -> Iterator[Remedy]:
    """Start or end the feature on what now lies over its face, so that it goes through that too."""
    layout, name = case.now.layout, case.fault.feature
    feature, placed = case.design.features[name], layout.placed(name)
    causes = [cause for cause in case.fault.causes if cause != name and cause not in feature.hosts]
    causes = [cause for cause in causes if cause not in case.now.dependencies.dependants(name)]
    if "among" in feature.cls.parameters and causes:
        edit = Edit(name, {"among": (*feature.get("among"), *causes)})
        yield Remedy(f"let {case.label(name)} follow {listed([*map(case.label, causes)])}", [edit])
        return
    for parameter, old in feature.faces() if placed and not feature.originals else ():
        was = layout.surface(old)
        for face, surface in layout.surfaces(causes):
            if _face_alike(was, surface):
                edit = _swapped(layout, layout, feature, parameter, old, face)
                if parameter == "on" and "depth" in feature.values and isinstance(was, Flat):
                    depth = round(layout.number(f"{name}.depth") + was.height(surface.centre), 9)
                    edit = Edit(name, {**edit.values, "depth": depth})
                yield Remedy(_attaching(case, name, parameter, face), [edit])


def other_faces(case: Case) -> Iterator[Remedy]:
    """Put another face in the place of one that is gone, unknown or unfit."""
    before, layout = case.operation.before.layout, case.now.layout
    for name, _, parameter in map(Reference.of, case.fault.parameters):
        feature = case.design.features[name]
        if getattr(feature.cls.interface.get(parameter), "type", None) not in (
            Type.FACE,
            Type.FACES,
        ):
            continue
        others = case.design.features.keys() - case.now.dependencies.dependants(name) - {name}
        faces = dict(layout.surfaces(sorted(others)))
        olds = [face for own, face in feature.faces() if own == parameter]
        for old in [face for face in olds if face not in faces] or olds or [""]:
            for face in _likeliest(before, old, faces, feature)[:_MOST_FACES]:
                edit = _swapped(before, layout, feature, parameter, old, face)
                if case.mended([edit]):
                    yield Remedy(_attaching(case, name, parameter, face), [edit])
                    break


def dropped_references(case: Case) -> Iterator[Remedy]:
    """Take the causes out of a list of features or edges."""
    for name, _, parameter in map(Reference.of, case.fault.parameters):
        feature = case.design.features[name]
        kind = getattr(feature.cls.interface.get(parameter), "type", None)
        if kind in (Type.FEATURES, Type.EDGES):
            causes, entries = set(case.fault.causes), feature.get(parameter) or ()
            kept = [e for e in entries if causes.isdisjoint(map(feature_in, e.split("/")))]
            gone = listed([entry for entry in entries if entry not in kept])
            text = f"take {gone} out of {possessive(case.label(name))} {parameter}"
            yield Remedy(text, [Edit(name, {parameter: kept})])


def removal(case: Case, name: str) -> Remedy:
    """Remove a feature with all that depends on it."""
    design = case.design
    features = {name, *case.now.dependencies.dependants(name)}
    constraints = (c.name for c in design.constraints.values() if features & _features_in(c))
    names = [name, *sorted(features - {name}), *constraints]
    rules = [
        Edit(other.name, {"prevails_over": [n for n in over if n not in features]})
        for other in design.features.values()
        if other.name not in features and features.intersection(over := other.get("prevails_over"))
    ]
    text = f"remove {listed([*map(case.label, names)])}"
    return Remedy(text, [*map(Remove, names), *rules])


def _face_alike(one: Surface, other: Surface) -> bool:
    return type(one) is type(other) and bool(one.frame.z @ other.frame.z > 1 - tolerances.DIRECTION)


def _likeliest(
    before: Layout, old: str, faces: dict[str, Surface], feature: Definition
) -> list[str]:
    """Sort faces: by how near they are to the old one if that is known, and else by their names."""
    try:
        was = before.surface(old) if feature_in(old) in before.design.features else None
    except ExpressionError:
        was = None
    if isinstance(was, Flat):
        beneath = before.dependencies.supports(feature_in(old))
        alike = [face for face, surface in faces.items() if _face_alike(was, surface)]
        if alike := [face for face in alike if face != old]:
            return sorted(
                alike,
                key=lambda f: (feature_in(f) not in beneath, abs(was.height(faces[f].centre))),
            )
    like = old or f"{(feature.hosts or [''])[0]}.top"
    others = (face for face in faces if face != old)
    return sorted(others, key=lambda face: -difflib.SequenceMatcher(None, like, face).ratio())


def _swapped(
    was: Layout, now: Layout, feature: Definition, parameter: str, old: str, new: str
) -> Edit:
    if feature.cls.parameters[parameter].type is Type.FACES:
        faces = [new if face == old else face for face in feature.get(parameter) or (old,)]
        return Edit(feature.name, {parameter: faces})
    return reattachment(was, now, feature.name, {parameter: new})


def _attaching(case: Case, name: str, parameter: str, face: str) -> str:
    feature, _, own = Reference.of(face)
    target = f"{possessive(case.label(feature))} {own}"
    verbs = {"on": "attach {} to {}", "about": "make {} refer to {}"}
    return verbs.get(parameter, "let {} run to {}").format(case.label(name), target)


def _features_in(constraint: Constraint) -> set[str]:
    try:
        statement = parse(constraint.text)
    except ExpressionError:
        return set()
    return set(
        map(feature_in, [*parameters_in(statement), *faces_in(statement), *constraint.solve_for])
    )
