"""Remedies that set one parameter to the nearest round value that mends a finding."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

from ...features.parameters import Parameter, Type
from ...features.references import Reference
from ...validity.findings import Kind
from ...validity.wording import possessive
from ..modelling.changes import Edit
from ..modelling.drafting import movable
from .candidates import Scene
from .trials import Case, Remedy

__all__ = ["nearest_values", "setting"]

_MOST_HINTS = 4
_MOST_TRIALS = 16
"""Of the likely values, and again of the others. A trial can take as long as an edit."""
_CLEARANCE = 0.5
"""A value that is just valid leaves no wall, so this many steps nearer must be valid too."""
_POSITIONS = ("x", "y", "around")


@dataclass(frozen=True)
class _Dial:
    """A parameter that is set in whole steps. ``weight`` says how invasive a change of it is."""

    feature: str
    parameter: Parameter
    value: float
    step: float
    weight: float
    earlier: float | None
    """What it was before the operation, if that changed it."""

    @property
    def name(self) -> str:
        return f"{self.feature}.{self.parameter.name}"

    def notch(self, value: float, way: int) -> int:
        """Return the first step that is at or beyond a value."""
        return way * math.ceil(round(way * value / self.step, 6))

    def edit(self, notch: float) -> Edit:
        return Edit(self.feature, {self.parameter.name: round(notch * self.step, 9)})

    def towards(self, value: float) -> int:
        """Return the first step that is at or beyond a value, coming from the present one."""
        return self.notch(value, 1 if value > self.value else -1)

    def cost(self, notch: int) -> tuple[bool, float]:
        """What the user is changing anyway comes first, on the way back to where it was."""
        change = notch - self.value / self.step
        is_way_back = self.earlier is not None and change * (self.earlier - self.value) > 0
        return not is_way_back, self.weight * abs(change)


def nearest_values(case: Case) -> Iterator[Remedy]:
    """Yield a remedy for each of a few parameters: those just edited, then the smallest changes."""
    scene = None if case.is_early else Scene(case)
    found: set[_Dial] = set()
    undoing = []
    for dial, notch, is_final in _candidates(case, scene, found):
        if case.mended([dial.edit(notch)], wholly=True):
            found.add(dial)
            edit = dial.edit(notch if is_final else _nearest(case, dial, notch))
            remedy = Remedy(setting(case, edit), [edit])
            if dial.earlier in edit.values.values():
                undoing.append(remedy)
            else:
                yield remedy
    yield from undoing


def setting(case: Case, edit: Edit) -> str:
    """Return the words for an edit of numbers."""
    parameters = case.design.features[edit.name].cls.parameters
    values = (f"{n} to {value:.9g}{parameters[n].type.unit}" for n, value in edit.values.items())
    return f"set {possessive(case.label(edit.name))} {' and '.join(values)}"


def _has_strayed(case: Case) -> bool:
    fault = case.fault
    if fault.kind is Kind.ABSORPTION:
        return case.now.dependencies.supports(fault.feature).issuperset(fault.causes)
    return fault.kind is Kind.DISCONNECTION and fault.causes == (fault.feature,)


def _dials(case: Case, scene: Scene | None) -> Iterator[_Dial]:
    layout = case.now.layout
    edits = (change for change in case.operation.changes if isinstance(change, Edit))
    edited = {f"{edit.name}.{own}" for edit in edits for own in edit.values}
    supports = {host for name in case.involved for host in layout.dependencies.supports(name)}
    behind = {name for name in edited if Reference.of(name).feature in supports}
    wanted = {*case.fault.parameters, *behind}
    for name in dict.fromkeys([*case.involved, *(Reference.of(n).feature for n in sorted(behind))]):
        feature = case.design.features[name]
        for own in movable(layout, feature):
            qualified, parameter = f"{name}.{own}", feature.cls.parameters[own]
            value = feature.values.get(
                own, feature.standard.get(own, 0.0 if own == "around" else None)
            )
            is_wanted = qualified in wanted or (scene is not None and name in case.involved)
            if is_wanted and isinstance(value, float) and qualified not in case.operation.locked:
                weight = 1 if own in _POSITIONS else 2 if feature.hosts or feature.originals else 4
                size = scene.size if scene else _size(parameter, value)
                was = case.operation.before.design.features.get(name, feature).numbers.get(
                    own, value
                )
                earlier = None if was == value else was
                yield _Dial(name, parameter, value, _step(parameter, size), weight, earlier)


def _size(parameter: Parameter, value: float) -> float:
    return min(value, parameter.usual) if value > 0 else parameter.usual


def _step(parameter: Parameter, size: float) -> float:
    if parameter.type is not Type.LENGTH:
        return 1.0
    return 10.0 ** math.floor(math.log10(size / 2 if size < 20 else max(size / 20, 1)))


def _candidates(
    case: Case, scene: Scene | None, found: set[_Dial]
) -> Iterator[tuple[_Dial, int, bool]]:
    """Yield values to try for the dials that have none yet, and whether each needs no refining."""
    dials = list(_dials(case, scene))
    events = {dial: list(_events(dial, scene)) for dial in dials}
    likely = {(dial, notch) for dial in dials for notch, promising in events[dial] if promising}
    # What has strayed from its host comes all the way back, not just to its edge.
    final = {(d, n) for d, n in likely if _has_strayed(case) and d.parameter.type is Type.LENGTH}
    likely |= {(d, d.towards(d.earlier)) for d in dials if d.earlier is not None}
    others = {(d, n) for d in dials for n in (*(n for n, _ in events[d]), *_ladder(d, scene))}
    most = None if scene is None else _MOST_TRIALS // 4 if case.is_follow_up else _MOST_TRIALS
    for candidates in [likely] if scene and case.is_follow_up else [likely, others - likely]:
        ranked = sorted(candidates, key=lambda c: (c[0].cost(c[1]), c[0].name, -c[1]))
        allowed = ((dial, n) for dial, n in ranked if dial.parameter.allows(n * dial.step))
        wanted = (c for c in allowed if c[0] not in found and len(found) < _MOST_HINTS)
        for dial, notch in itertools.islice(wanted, most):
            yield dial, notch, (dial, notch) in final
        if found:
            return


def _events(dial: _Dial, scene: Scene | None) -> Iterator[tuple[int, bool]]:
    """Yield the steps just past each event, and whether they are promising."""
    if scene and dial.parameter.type is Type.LENGTH:
        for change, way, promising in scene.events(dial.name, dial.value):
            yield dial.notch(dial.value + change + way * _CLEARANCE * dial.step, way), promising
    elif dial.parameter.type is Type.COUNT:
        yield from ((n, True) for n in (round(dial.value) - 1, math.ceil(dial.parameter.bounds[0])))


def _ladder(dial: _Dial, scene: Scene | None) -> Iterator[int]:
    """Yield ever larger changes, the usual value, and the nearest one within the range."""
    rungs = (1, 4, 16, 64) if scene else (1, 4, 16, 64, 256, 1024)
    yield from (dial.notch(dial.value, way) + way * rung for way in (1, -1) for rung in rungs)
    low, high = dial.parameter.bounds
    values = (dial.parameter.usual, min(max(dial.value, low), high))
    yield from (dial.towards(value) for value in values if value != dial.value)


def _nearest(case: Case, dial: _Dial, good: int) -> int:
    """Return the step nearest to the present value that mends the finding, as ``good`` does."""
    way = 1 if good * dial.step > dial.value else -1
    is_exact = case.is_early or dial.parameter.type is Type.COUNT
    margin = 0.0 if is_exact else way * _CLEARANCE
    best, bad = good, dial.notch(dial.value, -way)
    # A value from an event is most likely the nearest already.
    probe = (
        (good + bad) // 2
        if dial.earlier is not None and good == dial.towards(dial.earlier)
        else good - way
    )
    while abs(best - bad) > 1:
        mends = case.mended([dial.edit(probe - margin)], wholly=True)
        best, bad = (probe, bad) if mends else (best, probe)
        probe = (best + bad) // 2
    return best if case.mended([dial.edit(best)], wholly=True) else good
