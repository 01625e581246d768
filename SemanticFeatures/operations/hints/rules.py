"""Remedies that change what features ask of each other."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from ...features.definitions import Definition
from ...validity.findings import Kind
from ..modelling.changes import Edit
from .trials import Case, Remedy

__all__ = ["allowances", "precedences"]

_WORDS = {
    Kind.CLOSURE: "enclose a cavity",
    Kind.TRANSMUTATION: "look like another class",
    Kind.ABSORPTION: "have no effect",
    Kind.VOLUME_CLEARANCE: "be partly filled",
    Kind.BOUNDARY_CLEARANCE: "be partly covered",
    Kind.TOPOLOGIC: "lose a face",
    Kind.SPLITTING: "be interrupted",
    Kind.GEOMETRIC: "be shorter than its size",
}
"""A part in pieces is no solid, so that is never suggested."""


def precedences(case: Case) -> Iterator[Remedy]:
    """Let an addition stand in a cut, or no longer."""
    features = [case.design.features[name] for name in case.involved]
    for one, other in itertools.permutations(features, 2):
        over, labels = one.get("prevails_over"), (one.label, other.label)
        if other.name in over:
            edit = Edit(one.name, {"prevails_over": [name for name in over if name != other.name]})
            yield Remedy("let {} give way to {}".format(*labels), [edit])
        elif (
            _adds(case, one)
            and not _adds(case, other)
            and case.fault.feature in (one.name, other.name)
        ):
            edits = [Edit(one.name, {"prevails_over": (*over, other.name)})]
            edits += [] if case.mended(edits) else [_allowing(other, Kind.VOLUME_CLEARANCE)]
            yield Remedy("let {} prevail over {}".format(*labels), edits)


def allowances(case: Case) -> Iterator[Remedy]:
    """Accept the interaction as meant."""
    feature, kind = case.design.features[case.fault.feature], case.fault.kind
    if kind is Kind.TOPOLOGIC and (required := feature.get("require")):
        text = f'no longer require "{required}" of {feature.label}'
        yield Remedy(text, [Edit(feature.name, {"require": None})])
    if kind in _WORDS:
        yield Remedy(f"allow {feature.label} to {_WORDS[kind]}", [_allowing(feature, kind)])


def _allowing(feature: Definition, kind: Kind) -> Edit:
    forbid = [other for other in feature.get("forbid") if other != kind]
    return Edit(feature.name, {"allow": (*feature.get("allow"), kind.value), "forbid": forbid})


def _adds(case: Case, feature: Definition) -> bool:
    placed = case.now.layout.placed(feature.name)
    return placed is not None and placed.instances[0].additive
