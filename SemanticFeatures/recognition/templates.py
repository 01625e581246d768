"""Telling whether a sweep is an instance of a class, from nothing but the class's definition.

A class's shape is an outline whose corners are formulas. It is laid onto the sweep's outline in
every way that puts walls on walls and openings on openings, and the parameters are solved for.
"""

from __future__ import annotations

import functools
import itertools
import random
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..constraints.expressions import ExpressionError, parse
from ..features.classes import FeatureClass, Mount
from ..features.parameters import Type
from ..features.shapes import Section, sections
from ..geometry.frames import Frame, cross
from ..geometry.measures import Array
from ..model.semantic.numbers import Misplaced, Numbers
from .outlines import Outline, Stroke, enclosed_area
from .survey import Faces
from .sweeps import Sweep

__all__ = ["Match", "is_recognisable", "matches"]

Values = Mapping[str, float]
Pattern = tuple[tuple[bool, int], ...]
"""For each stroke, whether it is a wall and which way it curves. The ends of a prism come last."""

_DRAWS = 150
_STEPS = 12
_PLACING = ("x", "y", "turn", "around")


@dataclass(frozen=True, eq=False)
class Match:
    """An instance: its parameters, the frame that leads out of the class's, and its named faces."""

    cls: FeatureClass
    values: Values
    frame: Frame
    faces: Mapping[str, Faces]


def is_recognisable(cls: FeatureClass) -> bool:
    """Whether a class's shape is one that recognition can find."""
    return bool(_templates(cls))


def matches(cls: FeatureClass, sweep: Sweep, gap: float) -> Iterator[Match]:
    """Yield each way in which a sweep is a valid instance of a class."""
    for template in _templates(cls):
        if (len(template.kept), template.is_turned) == (len(sweep.outline), sweep.is_turned):
            for laid in _layings(sweep, template.section.plane):
                if _pattern(laid, cls) == template.pattern and (match := template.on(laid, gap)):
                    yield match


@dataclass(frozen=True, eq=False)
class _Template:
    """One of the forms that a class takes: a hole with a countersink is one, and without another.

    Attributes:
        sample: values that give this form. The other parameters keep their defaults.
        way: the number of the section.
        kept: its corners that start an edge with a length, in anticlockwise order.
    """

    cls: FeatureClass
    sample: Values
    fixed: Values
    way: int
    kept: tuple[int, ...]
    is_reversed: bool

    @cached_property
    def section(self) -> Section:
        return sections(self.cls, self._numbers(self.sample).measure)[self.way]

    @property
    def is_turned(self) -> bool:
        return not self.section.span

    @cached_property
    def names(self) -> list[str]:
        return [self.section.corners[number].name for number in self.kept]

    @cached_property
    def pattern(self) -> Pattern:
        outline = self._outline(self.section)
        walls = [
            name not in self.cls.closures and not (self.is_turned and _is_axis(stroke))
            for name, stroke in zip(self.names, outline, strict=True)
        ]
        ends = [name not in self.cls.closures for name in self.section.ends if not self.is_turned]
        return _pattern_of(outline, [*walls, *ends], self.cls)

    def on(self, sweep: Sweep, gap: float) -> Match | None:
        """Return the instance whose strokes are the sweep's, in their order."""
        try:
            numbers = self._solved(_signature(sweep.outline, sweep.span), gap)
            if numbers is None or not _is_valid(self.cls, numbers):
                return None
            section = sections(self.cls, numbers.measure)[self.way]
            values = {p.name: numbers[p.name] for p in self.cls.numbers if p.name not in _PLACING}
        except (Misplaced, ExpressionError, IndexError, ZeroDivisionError):
            return None
        faces: dict[str, Faces] = {}
        named = zip(self.names, (stroke.faces for stroke in sweep.outline), strict=True)
        for name, own in (
            *named,
            *zip(section.ends[: len(section.span)], sweep.floors, strict=False),
        ):
            faces[name] = faces.get(name, frozenset()) | own
        return Match(self.cls, values | dict(self.fixed), self._frame(section, sweep), faces)

    def _frame(self, section: Section, sweep: Sweep) -> Frame:
        own, found = self._outline(section)[0], sweep.outline[0]
        if self.is_turned:
            return sweep.frame.shifted(z=(found.start - own.start).imag)
        turn = (found.end - found.start) / (own.end - own.start)
        turn /= abs(turn)
        shift = found.start - own.start * turn
        axes = np.array([[turn.real, turn.imag, 0], [-turn.imag, turn.real, 0], [0, 0, 1]])
        origin = np.array([shift.real, shift.imag, sweep.span[0] - section.span[0]])
        return sweep.frame * Frame(origin, axes) * section.plane.inverse()

    def _solved(self, target: Array, gap: float) -> Numbers | None:
        """Newton's method. The sample's slopes serve as they are where the shape is linear."""
        at, slopes = np.array(list(self.sample.values())), self._sample_slopes
        scale = float(np.linalg.norm(target) / np.linalg.norm(self._sample_signature))
        is_length = [self.cls.parameters[name].type is Type.LENGTH for name in self.sample]
        scales = np.where(is_length, scale, 1.0)
        at, slopes = at * scales, slopes * scale / scales
        error = target - self._sample_signature * scale
        for _ in range(_STEPS):
            step = np.linalg.lstsq(slopes, error, rcond=1e-7)[0]
            at, last = at + step, float(np.abs(error).max())
            error = target - self._signature_at(at)
            miss = float(np.abs(error).max())
            if miss <= 1e-12 * np.linalg.norm(target) or 0.99 * last <= miss <= 1.01 * last:
                break
            slopes = slopes if miss < 1e-3 * last else self._slopes(at)
        values = dict(zip(self.sample, np.round(at, 9).tolist(), strict=True))
        return self._numbers(values) if miss <= 2 * gap else None

    @cached_property
    def _sample_signature(self) -> Array:
        return self._signature_at(np.array(list(self.sample.values())))

    @cached_property
    def _sample_slopes(self) -> Array:
        return self._slopes(np.array(list(self.sample.values())))

    def _slopes(self, at: Array) -> Array:
        here, steps = self._signature_at(at), 1e-6 * (np.abs(at) + np.abs(at).min() + 1e-3)
        return np.array([self._signature_at(at + step) - here for step in np.diag(steps)]).T / steps

    def _signature_at(self, at: Array) -> Array:
        numbers = self._numbers(dict(zip(self.sample, at.tolist(), strict=True)))
        section = sections(self.cls, numbers.measure)[self.way]
        return _signature(self._outline(section), section.span)

    def _numbers(self, values: Values) -> Numbers:
        return _numbers(self.cls, {**values, **self.fixed})

    def _outline(self, section: Section) -> Outline:
        strokes = _strokes(section)
        return tuple(strokes[n].reversed() if self.is_reversed else strokes[n] for n in self.kept)


@functools.lru_cache(maxsize=256)
def _templates(cls: FeatureClass) -> list[_Template]:
    """Find the forms by trying values: each parameter that has a default may keep it or not."""
    if cls.mount not in (Mount.FACE, Mount.RING, Mount.ORIGIN):
        return []
    own = [p for p in cls.numbers if p.name not in _PLACING and p.formula is None]
    optional = [p.name for p in own if p.default is not None]
    chance, found = random.Random(0), dict[object, _Template]()
    for draw in range(_DRAWS):
        if (
            draw >= 4 + _DRAWS * (len(optional) - 1) / 3
            and found
            and (len(optional) < 1 or draw > 20)
        ):
            break
        spread = min(draw / 10, 1.0) + 0.05
        sample = {
            p.name: _within(
                p.bounds, _usual(p.default, p.usual) * 2 ** chance.uniform(-spread, spread)
            )
            for p in own
            if p.name not in optional or chance.random() < 0.5
        }
        fixed = {"outward": (1.0, -1.0)[draw % 2]} if cls.mount is Mount.RING else {}
        for template in _forms(cls, sample, fixed):
            form = (template.way, template.kept, len(template.section.corners), *fixed.values())
            known = found.get(form)
            merged = known and next(_forms(cls, {**sample, **known.sample}, fixed), None)
            if known is None or (merged and merged.kept == known.kept and template.way == 0):
                found[form] = merged or template
    return [_lean(template) for template in found.values()]


def _usual(default: object, usual: float) -> float:
    return (
        default / 1.3
        if isinstance(default, (int, float)) and default
        else usual / (1, 2)[default == 0]
    )


def _within(bounds: tuple[float, float], value: float) -> float:
    return min(max(value, bounds[0]), bounds[1])


def _forms(cls: FeatureClass, sample: Values, fixed: Values) -> Iterator[_Template]:
    try:
        numbers = _numbers(cls, {**sample, **fixed})
        numbers.check_limits()
        found = sections(cls, numbers.measure)
    except Misplaced:
        return
    for way, section in enumerate(found):
        strokes = _strokes(section)
        kept = [n for n, stroke in enumerate(strokes) if abs(stroke.end - stroke.start) > 1e-9]
        is_reversed = len(kept) > 1 and enclosed_area(tuple(strokes[n] for n in kept)) < 0
        if len(kept) > 1:
            order = tuple(reversed(kept) if is_reversed else kept)
            yield _Template(cls, sample, fixed, way, order, is_reversed)


def _lean(template: _Template) -> _Template:
    """Leave to their defaults the parameters that do nothing in a form."""
    acts = np.abs(template._sample_slopes).max(axis=0) > 1e-6
    return replace(template, sample=dict(itertools.compress(template.sample.items(), acts)))


def _numbers(cls: FeatureClass, values: Values) -> Numbers:
    numbers = Numbers(cls, {})
    numbers.update(values)  # Sizes that follow from attachments are among them.
    return numbers


def _is_valid(cls: FeatureClass, numbers: Numbers) -> bool:
    numbers.check_ranges(p.name for p in cls.numbers if p.name not in _PLACING)
    return all(numbers.scope.holds(parse(text)) for text in cls.constraints.values())


def _strokes(section: Section) -> list[Stroke]:
    strokes = []
    for corner, following in zip(
        section.corners, [*section.corners[1:], section.corners[0]], strict=True
    ):
        start, end = complex(corner.u, corner.v), complex(following.u, following.v)
        strokes.append(Stroke.bulging(start, end, corner.bulge))
    return strokes


def _signature(outline: Outline, span: Sequence[float]) -> Array:
    """Return what is the same wherever a sweep lies: points as seen from its first stroke."""
    first = outline[0]
    points = [point for stroke in outline for point in (stroke.start, stroke.at(0.5))]
    if not span:
        return (np.array(points) - 1j * first.start.imag).view(float)
    way = (first.end - first.start) / abs(first.end - first.start)
    return np.append(((np.array(points) - first.start) / way).view(float), span[1] - span[0])


def _is_axis(stroke: Stroke) -> bool:
    return stroke.start.real == stroke.end.real == 0


def _pattern(sweep: Sweep, cls: FeatureClass) -> Pattern:
    bounds = [stroke.faces for stroke in sweep.outline] + [*sweep.floors[: len(sweep.span)]]
    return _pattern_of(sweep.outline, list(map(bool, bounds)), cls)


def _pattern_of(outline: Outline, walls: Sequence[bool], cls: FeatureClass) -> Pattern:
    """An addition's faces may be joints or not, depending on what is taken for its host."""
    curves = [(stroke.sweep > 0) - (stroke.sweep < 0) for stroke in outline]
    padded = itertools.zip_longest(walls, curves, fillvalue=0)
    return tuple((cls.additive or bool(is_wall), curve) for is_wall, curve in padded)


def _layings(sweep: Sweep, plane: Frame) -> Iterator[Sweep]:
    """Yield the same volume from each corner and from both ends, as handed as a section's plane."""
    mirrored = tuple(stroke.mirrored() for stroke in reversed(sweep.outline))
    if sweep.is_turned:
        sides = [sweep, Sweep(sweep.frame.scaled(y=-1, z=-1), mirrored)]
    else:
        low, high = sweep.span
        behind = Sweep(sweep.frame.scaled(z=-1), sweep.outline, (-high, -low), sweep.floors[::-1])
        sides = [sweep, replace(behind, frame=behind.frame.scaled(y=-1), outline=mirrored)]
        if cross(*plane.axes[:2]) @ plane.z < 0:
            sides = [behind, replace(sweep, frame=sweep.frame.scaled(y=-1), outline=mirrored)]
    for side, first in itertools.product(sides, range(len(mirrored))):
        yield replace(side, outline=side.outline[first:] + side.outline[:first])
