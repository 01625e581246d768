"""Remedies that set one parameter to the nearest round value that mends a finding."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ...features.parameters import Parameter, Type
from ...features.references import Reference
from ...validity.findings import Kind
from ..modelling.changes import Edit
from ..modelling.drafting import movable
from .candidates import Scene
from .trials import Case, Remedy

__all__ = ["nearest_values", "setting"]

_MOST_HINTS = 4
_MOST_TRIALS = 80
_POSITIONS = ("x", "y", "around")


@dataclass(frozen=True)
class _Dial:
    """A parameter that is set in whole steps. ``weight`` says how invasive a change of it is."""

    feature: str
    parameter: Parameter
    value: float
    step: float
    weight: float

    @property
    def name(self) -> str:
        return f"{self.feature}.{self.parameter.name}"

    def notch(self, value: float, way: int) -> int:
        """Return the first step that is at or beyond a value."""
        return way * math.ceil(round(way * value / self.step, 6))

    def edit(self, notch: float) -> Edit:
        return Edit(self.feature, {self.parameter.name: round(notch * self.step, 9)})

    def cost(self, notch: int) -> float:
        return self.weight * abs(notch - self.value / self.step)


def nearest_values(case: Case) -> Iterator[Remedy]:
    """Yield a remedy for each of a few parameters, the smallest change first."""
    scene = None if case.is_early else Scene(case)
    dials = list(_dials(case, scene))
    # A value that is just valid leaves no wall, so half a step nearer must be valid too.
    clearance = 0.5 if scene else 0.0
    found: set[_Dial] = set()
    trials = 0
    for rank, candidates in enumerate(_candidates(case, dials, scene, clearance)):
        for dial, notch in sorted(candidates, key=lambda c: (c[0].cost(c[1]), c[0].name, -c[1])):
            if dial in found or not dial.parameter.allows(notch * dial.step):
                continue
            if (trials := trials + (scene is not None)) > _MOST_TRIALS:
                return
            if case.mended([dial.edit(notch)], wholly=True):
                # What has strayed from its host comes all the way back, not just to its edge.
                is_final = rank == 0 and _has_strayed(case) and dial.parameter.type is Type.LENGTH
                edit = dial.edit(notch if is_final else _nearest(case, dial, notch, clearance))
                yield Remedy(setting(case, edit), [edit])
                found.add(dial)
                if len(found) == _MOST_HINTS:
                    return
        if found:
            return


def setting(case: Case, edit: Edit) -> str:
    """Return the words for an edit of numbers."""
    parameters = case.design.features[edit.name].cls.parameters
    values = (f"{n} to {value:.9g}{parameters[n].type.unit}" for n, value in edit.values.items())
    return f"set {case.label(edit.name)}'s {' and '.join(values)}"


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
                weight_of_edit = 0.9 if qualified in edited else weight
                yield _Dial(name, parameter, value, _step(parameter, size), weight_of_edit)


def _size(parameter: Parameter, value: float) -> float:
    return min(value, parameter.usual) if value > 0 else parameter.usual


def _step(parameter: Parameter, size: float) -> float:
    if parameter.type is not Type.LENGTH:
        return 1.0
    return 10.0 ** math.floor(math.log10(size / 2 if size < 20 else max(size / 20, 1)))


def _candidates(
    case: Case, dials: list[_Dial], scene: Scene | None, clearance: float
) -> Iterator[set[tuple[_Dial, int]]]:
    """Yield sets of values to try, each set only if the one before it led to nothing."""
    events = [
        (
            event.promising,
            dial,
            dial.notch(dial.value + event.change + event.way * clearance * dial.step, event.way),
        )
        for dial in dials
        if scene and dial.parameter.type is Type.LENGTH
        for event in scene.events(dial.name, dial.value)
    ]
    counts = (dial for dial in dials if dial.parameter.type is Type.COUNT)
    fewer = {(d, n) for d in counts for n in (round(d.value) - 1, math.ceil(d.parameter.bounds[0]))}
    yield {(dial, notch) for promising, dial, notch in events if promising} | fewer
    others = {(dial, notch) for promising, dial, notch in events if not promising}
    yield others | {(dial, notch) for dial in dials for notch in _ladder(case, dial, scene)}


def _ladder(case: Case, dial: _Dial, scene: Scene | None) -> Iterator[int]:
    """Yield ever larger changes, and the values that the parameter had and usually has."""
    rungs = (1, 4, 16, 64) if scene else [2**power for power in range(12)]
    yield from (dial.notch(dial.value, way) + way * rung for way in (1, -1) for rung in rungs)
    was = case.operation.before.design.features.get(dial.feature)
    earlier = was.values.get(dial.parameter.name) if was else None
    low, high = dial.parameter.bounds
    for value in (earlier, dial.parameter.usual, min(max(dial.value, low), high)):
        if isinstance(value, (int, float)) and value != dial.value:
            yield dial.notch(value, 1 if value > dial.value else -1)


def _nearest(case: Case, dial: _Dial, good: int, clearance: float) -> int:
    """Return the step nearest to the present value that mends the finding, as ``good`` does."""
    way = 1 if good * dial.step > dial.value else -1
    margin = 0.0 if dial.parameter.type is Type.COUNT else way * clearance

    def mends(notch: int) -> bool:
        edits = dict.fromkeys([notch - margin, notch])
        return all(case.mended([dial.edit(edit)], wholly=True) for edit in edits)

    bad, probe = dial.notch(dial.value, -way), good - way
    while abs(good - bad) > 1:
        good, bad = (probe, bad) if mends(probe) else (good, probe)
        probe = (good + bad) // 2
    return good
