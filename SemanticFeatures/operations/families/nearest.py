"""The members that are nearest to a variant which is none."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

from .dials import Dial, Setting, Values
from .prototypes import Prototype
from .sweeps import Sweep

__all__ = ["nearest_members"]

_MOST_DIALS = 4
_MOST_PROBES = 24


def nearest_members(prototype: Prototype, values: Values) -> Iterator[dict[str, Setting]]:
    """Yield changes of some values that give a member, the smallest first.

    They change one of the given values or one of the family's own parameters, if that is enough.
    """
    dials = prototype.dials
    given = [dials[name] for name, value in values.items() if value != dials[name].value]
    own = [dial for dial in dials if dial.is_own and dial not in given and prototype.is_quick]
    tried = itertools.islice([*given, *own], max(_MOST_DIALS, len(given)))
    found = [(dial, v) for dial in tried if (v := _nearest(prototype, values, dial)) is not None]
    found.sort(key=lambda one: (one[0] not in given, _change(one[0], one[1], values)))
    yield from ({dial.name: value} for dial, value in found)
    if not found and (member := _grown(prototype, values, given)) is not None:
        yield {name: value for name, value in member.items() if value != values[name]}


def _grown(prototype: Prototype, values: Values, given: list[Dial]) -> dict[str, Setting] | None:
    """Go from the prototype to the variant dial by dial, each as far as it stays a member."""
    member = {dial.name: dial.value for dial in given}
    if prototype.variant(member).verdict.objection:
        return None
    for dial in given:
        wanted = {**member, dial.name: values[dial.name]}
        if not prototype.variant(wanted).verdict.objection:
            member = wanted
        elif (value := _nearest(prototype, wanted, dial)) is not None:
            member[dial.name] = value
    return member


def _change(dial: Dial, value: Setting, values: Values) -> float:
    was = values.get(dial.name, dial.value)
    if isinstance(was, str) or isinstance(value, str):
        return 1.0
    return abs(value - was) / max(abs(was), abs(value), 1.0)


def _nearest(prototype: Prototype, values: Values, dial: Dial) -> Setting | None:
    """Return the nearest round value of one dial that gives a member."""
    start = values.get(dial.name, dial.value)
    if not dial.is_numeric or isinstance(start, str) or abs(start - float(dial.value)) > 1e3:
        is_mended = not prototype.variant({**values, dial.name: dial.value}).verdict.objection
        return dial.value if is_mended else None
    usual = float(dial.value)
    reach = abs(start - usual) or abs(usual) or 10.0
    sweep = Sweep(prototype, values, dial, start - reach, start + reach, 2)
    probes = sorted(sweep.probes, key=lambda value: (abs(value - start), abs(value - usual)))
    probes = [*probes[: _MOST_PROBES if prototype.is_quick else _MOST_PROBES // 3], usual]
    if (good := next((value for value in probes if not sweep.objection(value)), None)) is None:
        return None
    step = 1.0 if dial.kind == "count" else 10.0 ** math.floor(math.log10(min(reach, 5) / 2))
    way = 1 if good > start else -1
    passed = (p for p in probes[: probes.index(good)] if (p - start) * way > 0)
    bad = max(passed, key=lambda value: value * way, default=start)
    low, high = math.floor(round(way * bad / step, 6)), math.ceil(round(way * good / step, 6))
    while high - low > 1:
        middle = (low + high) // 2
        is_bad = sweep.objection(round(way * middle * step, 9))
        low, high = (middle, high) if is_bad else (low, middle)
    rounded = round(way * high * step, 9) + 0.0
    return good if sweep.objection(rounded) else rounded
