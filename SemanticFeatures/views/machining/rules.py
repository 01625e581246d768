"""Manufacturability: what the shop asks of each type of feature."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ...constraints.arithmetic import Scope
from ...constraints.expressions import Call, ExpressionError, parse
from ...geometry import tolerances
from ...model.semantic.numbers import Numbers
from ...recognition.survey import area_of
from .measures import Gauge, Reading

__all__ = ["RULES", "Breach", "Rule", "breaches"]

LENGTH, ANGLE, AREA, NUMBER = "length", "angle", "area", "number"


@dataclass(frozen=True)
class Rule:
    """A limit on a measure.

    Attributes:
        sentence: says what is wrong, of a ``{feature}`` that ``{is}``, ``{has}`` and so on.
        advice: says how to mend it.
    """

    name: str
    unit: str
    sentence: str
    advice: str
    test: Callable[[Gauge], Iterator[tuple[Reading, float]]]


@dataclass(frozen=True)
class Breach:
    """A reading that is beyond its limit."""

    rule: Rule
    reading: Reading
    limit: float


RULES: list[Rule] = []
_Test = Callable[[Gauge], Iterator[tuple[Reading, float]]]


def breaches(gauge: Gauge) -> list[Breach]:
    """Return the rules that a feature breaks: the shop's, and those that its class states."""
    found = [Breach(rule, *breach) for rule in RULES for breach in rule.test(gauge)]
    if found and found[0].rule.name == "access":  # How it would be cut is then no question.
        found = [b for b in found if b.rule.name in ("access", "thin_wall", "thin_floor")]
    return [*found, *_stated(gauge)]


def _rule(name: str, unit: str, sentence: str, advice: str) -> Callable[[_Test], _Test]:
    def register(test: _Test) -> _Test:
        RULES.append(Rule(name, unit, sentence, advice, test))
        return test

    return register


def _under(reading: Reading | None, limit: float) -> Iterator[tuple[Reading, float]]:
    if reading and reading.value < limit - tolerances.LENGTH:
        yield reading, limit


def _over(reading: Reading | None, limit: float) -> Iterator[tuple[Reading, float]]:
    if reading and reading.value > limit + tolerances.LENGTH:
        yield reading, limit


def _is_shut_in(gauge: Gauge) -> bool:
    sight = gauge.sight
    return sight.hidden > (0.6 if sight.blockers else 0.95) * area_of(gauge.found.faces) > 0


def _is_drilled(gauge: Gauge) -> bool:
    diameter = gauge.found.parameters.get("diameter", 0)
    return bool(gauge.bore) and diameter <= gauge.shop.drills[-1] + tolerances.LENGTH


@_rule(
    "access",
    NUMBER,
    "{feature} can be reached from {value} set-up directions, and {need} {limit}",
    "Open a straight way to it, or split the part.",
)
def _access(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    if _is_shut_in(gauge) and gauge.found.type != "Groove":
        yield Reading(0, gauge.sight.faces, gauge.sight.blockers), 1


@_rule(
    "undercut",
    AREA,
    "{feature} {is} undercut: {value} of {its} faces are hidden from a plain tool, not {limit}",
    "Remove the overhang, or plan for a form cutter.",
)
def _undercut(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    yield from _over(Reading(gauge.sight.hidden, gauge.sight.faces, gauge.sight.blockers), 0)


@_rule(
    "narrow",
    LENGTH,
    "{feature} {is} {value} wide, and the smallest cutter is {limit}",
    "Widen it to {limit}.",
)
def _narrow(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    is_groove = gauge.found.type == "Groove"
    yield from _under(
        gauge.width, gauge.shop.narrowest_groove if is_groove else gauge.shop.smallest_cutter
    )


@_rule(
    "corner",
    LENGTH,
    "{feature} {has} inside corners of radius {value}, and the smallest cutter leaves {limit}",
    "Round the corners to {limit} or more.",
)
def _corner(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    corner, width = gauge.corner, gauge.width
    is_round_end = corner and width and math.isclose(2 * corner.value, width.value, rel_tol=1e-4)
    yield from () if is_round_end else _under(corner, gauge.shop.smallest_cutter / 2)


@_rule(
    "deep",
    LENGTH,
    "{feature} {is} {value} deep, and the thickest tool that fits reaches {limit}",
    "Make it shallower, or make room for a thicker tool.",
)
def _deep(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    shop = gauge.shop
    if gauge.found.is_hole:
        yield from _over(gauge.depth, shop.drill_reach * gauge.found.parameters["diameter"])
    elif cutter := shop.cutter_within(gauge.room):
        yield from _over(gauge.depth, shop.mill_reach * cutter)


@_rule(
    "drill_size",
    LENGTH,
    "{feature} {has} a diameter of {value}, and the nearest drill is {limit}",
    "Make its diameter {limit}.",
)
def _drill_size(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    if _is_drilled(gauge) and not gauge.shop.has_drill(size := gauge.found.parameters["diameter"]):
        yield Reading(size, gauge.bore), gauge.shop.nearest_drill(size)


@_rule(
    "flat_bottom",
    ANGLE,
    "{feature} {has} a flat bottom: {its} point is {value}, and a drill's is {limit} at most",
    "Give it a drill point of 118°.",
)
def _flat_bottom(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    if _is_drilled(gauge) and (angle := gauge.found.parameters.get("point_angle")):
        yield from _over(Reading(angle, gauge.found.floors or gauge.bore), 150)


@_rule(
    "slanted_entry",
    ANGLE,
    "{feature} {start} in a surface that slants by {value}, and a drill wanders beyond {limit}",
    "Give it a flat spot to start in.",
)
def _slanted_entry(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    yield from _over(gauge.slant(1), gauge.shop.steepest_entry) if _is_drilled(gauge) else ()


@_rule(
    "slanted_exit",
    ANGLE,
    "{feature} {end} in a surface that slants by {value}, and a drill wanders beyond {limit}",
    "Give it a flat spot to come out of.",
)
def _slanted_exit(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    is_in_the_open = _is_drilled(gauge) and not gauge.cavity
    yield from _over(gauge.slant(-1), gauge.shop.steepest_entry) if is_in_the_open else ()


@_rule(
    "partial_hole",
    ANGLE,
    "{feature} {is} open at the side: {its} wall goes round {value}, and a drill needs {limit}",
    "Move it clear of the edge, or mill it.",
)
def _partial_hole(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    yield from _under(gauge.cover, 360) if _is_drilled(gauge) else ()


@_rule(
    "cavity",
    LENGTH,
    "{feature} {run} into {other}, and {meet} {value} of cavity where a drill should meet {limit}",
    "Move it clear, or drill it first.",
)
def _cavity(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    reach = gauge.shop.drill_reach * gauge.found.parameters.get("diameter", 0)
    if _is_drilled(gauge) and gauge.cavity and gauge.cavity.value < reach:  # Or it is open air.
        yield gauge.cavity, 0


@_rule(
    "thin_wall",
    LENGTH,
    "{feature} {leave} a wall of {value} to {other}, and the least is {limit}",
    "Thicken the wall to {limit}.",
)
def _thin_wall(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    yield from ((wall, gauge.shop.thinnest_wall) for wall in gauge.thicknesses(floors=False))


@_rule(
    "thin_floor",
    LENGTH,
    "{feature} {leave} a floor of {value} to {other}, and the least is {limit}",
    "Thicken the floor to {limit}.",
)
def _thin_floor(gauge: Gauge) -> Iterator[tuple[Reading, float]]:
    yield from ((floor, gauge.shop.thinnest_floor) for floor in gauge.thicknesses(floors=True))


def _stated(gauge: Gauge) -> Iterator[Breach]:
    if (match := gauge.found.match) is None or not match.cls.limits:
        return
    numbers = Numbers(match.cls, {})
    numbers.update({**match.values, **gauge.shop.values})
    scope = Scope(numbers.__getitem__)
    for words, text in match.cls.limits.items():
        statement = parse(text)
        assert isinstance(statement, Call)
        try:
            value, limit = map(scope.value, statement.arguments)
            holds = scope.holds(statement)
        except ExpressionError:
            value, limit, holds = 0.0, 0.0, False
        if not holds:
            said = words.replace("{", "{{").replace("}", "}}")
            sentence = f"{{feature}} {{break}} the limit that {said}: {{value}} against {{limit}}"
            rule = Rule(f"{match.cls.name}: {words}", NUMBER, sentence, "", lambda gauge: iter(()))
            yield Breach(rule, Reading(value, gauge.found.faces), limit)
