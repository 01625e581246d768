"""Breaches of the rules, as findings: one for each cause, with the design features behind it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...validity.findings import Finding, Kind, Severity
from ...validity.wording import listed, number
from ..explaining import Explanation
from ..patterns import Pattern
from .rules import ANGLE, AREA, LENGTH, Breach
from .shop import Shop

__all__ = ["Limitation", "limitations"]

_VERBS = ("need", "start", "end", "run", "meet", "leave", "break")


@dataclass(frozen=True)
class Limitation(Finding):
    """A manufacturability finding: its ``rule``, the measured ``value`` and the ``limit``.

    ``features`` has all that it is about, which for a pattern are several.
    """

    rule: str = ""
    value: float = 0.0
    limit: float = 0.0
    features: tuple[str, ...] = ()
    breaches: tuple[Breach, ...] = field(default=(), compare=False, repr=False)

    def as_json(self) -> dict[str, Any]:
        """Return the finding as the command line writes it."""
        own = {"rule": self.rule, "value": self.value, "limit": self.limit}
        return super().as_json() | own | {"features": list(self.features)}


def limitations(
    breaches: Mapping[str, Sequence[Breach]],
    part: Explanation,
    patterns: Sequence[Pattern],
    shop: Shop,
) -> list[Limitation]:
    """Return the findings on each feature's breaches."""
    pattern_of = {name: pattern.name for pattern in patterns for name in pattern.features}
    groups: dict[Hashable, dict[str, list[Breach]]] = {}
    said: dict[Hashable, str] = {}
    for name, own in breaches.items():
        for breach in own:
            others = {part.feature_of.get(face, "") for face in breach.reading.others}
            is_mutual = breach.rule.name in ("thin_wall", "thin_floor", "narrow", "cavity")
            pair = (breach.rule.name[:4], frozenset({name, *others}))
            if is_mutual and said.setdefault(pair, name) != name:
                continue
            alike = round(breach.reading.value, 4) if name in pattern_of else frozenset(others)
            key = (breach.rule.name, pattern_of.get(name, name), alike)
            groups.setdefault(key, {}).setdefault(name, []).append(breach)
    return [_limitation(group, part, shop) for group in groups.values()]


def _limitation(group: Mapping[str, list[Breach]], part: Explanation, shop: Shop) -> Limitation:
    names, every = list(group), [breach for own in group.values() for breach in own]
    first = max(every, key=lambda breach: abs(breach.reading.value - breach.limit))
    faces = frozenset().union(*(breach.reading.faces for breach in every))
    others = frozenset().union(*(breach.reading.others for breach in every))
    causes = part.makers.features_of(faces | others)
    feature, rule = listed(names), first.rule
    neighbours = sorted({part.feature_of.get(face, "the outside") for face in others})
    neighbours = ["its other side" if [one] == names else one for one in neighbours]
    words = {
        "feature": feature,
        "other": listed(neighbours),
        "value": _written(first.reading.value, rule.unit, shop),
        "limit": _written(first.limit, rule.unit, shop),
        "is": feature.either("is", "are"),
        "has": feature.either("has", "have"),
        "its": feature.its,
        **{verb: feature.either(f"{verb}s", verb) for verb in _VERBS},
    }
    behind = f" (from {listed([part.makers.label(name) for name in causes])})" if causes else ""
    return Limitation(
        Kind.MANUFACTURABILITY,
        Severity.WARNING,
        names[0],
        causes,
        f"{rule.sentence.format_map(words)}{behind}.",
        (rule.advice.format_map(words),) if rule.advice else (),
        faces=tuple(face.shape for face in sorted(faces, key=hash)),
        cause_shapes=tuple(face.shape for face in sorted(others - faces, key=hash)),
        rule=rule.name,
        value=round(first.reading.value, 6),
        limit=round(first.limit, 6),
        features=tuple(names),
        breaches=tuple(every),
    )


def _written(value: float, unit: str, shop: Shop) -> str:
    if unit == LENGTH:
        return shop.length(value)
    if unit == AREA:
        return f"{number(value / 25.4**2)} in²" if shop.units == "in" else f"{number(value)} mm²"
    return number(value) + "°" * (unit == ANGLE)
