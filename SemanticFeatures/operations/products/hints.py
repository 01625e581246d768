"""Hints on the findings of a product. Each has been tried, and ends valid in all views."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ...features.parameters import Parameter, Type
from ...geometry.extent import DESIGN
from ...model.semantic.faults import Fault
from ...validity.findings import Kind
from ...validity.wording import listed, possessive
from ...views.product.entries import ASSEMBLY
from ...views.product.requirements import in_units
from ..hints.search import Hint, Hints
from ..hints.trials import Remedy
from ..modelling.changes import Edit, Refusal
from ..modelling.drafting import movable
from .operation import Drop, InPart, ProductChange, ProductOperation, Put

__all__ = ["product_hints"]

_MOST_DIALS = 4
_SIZES = ("height", "depth", "length", "width", "diameter")
_BOUND = re.compile(r"\s*([\w.]+)\s*([<>])=?[^<>=]*")


class _Dial(NamedTuple):
    """A number that is at fault as it is, and another value that is likely to be better."""

    label: str
    parameter: Parameter
    value: float
    better: float
    setting: Callable[[float], ProductChange]


def product_hints(
    operation: ProductOperation, fault: Fault, commit: Callable[[Sequence[ProductChange]], None]
) -> Iterator[Hint]:
    """Yield the ways to mend a finding, the least invasive first."""
    searches = (_nearest_values, _restatements, _within_part, _removals)
    for remedy in (remedy for search in searches for remedy in search(operation, fault)):
        if _is_valid(trial := operation.then(*remedy.changes)):
            yield Hint(str(remedy), trial.changes, remedy, commit)


def _is_valid(trial: ProductOperation, view: str = "") -> bool:
    try:
        return not trial.objections(trial.after, view)
    except Refusal:
        return False


def _nearest_values(operation: ProductOperation, fault: Fault) -> Iterator[Remedy]:
    for dial in itertools.islice(_dials(operation, fault), _MOST_DIALS):
        kind = dial.parameter.type
        is_fine = kind is Type.LENGTH and abs(dial.better - dial.value) < 3
        step, way = 0.1 if is_fine else 1.0, math.copysign(1, dial.better - dial.value)
        bad, good = (
            math.floor(round(way * value / step, 6)) for value in (dial.value, dial.better)
        )
        best = dial.better
        if not _is_valid(operation.then(dial.setting(best)), fault.view):
            continue
        good += good * way * step != best
        while good - bad > 1:
            value = round((middle := (bad + good) // 2) * way * step, 6)
            if _is_valid(operation.then(dial.setting(value)), fault.view):
                good, best = middle, value
            else:
                bad = middle
        words = f"{dial.parameter.name.replace('_', ' ')} to {best:g}{kind.unit}"
        yield Remedy(f"set {possessive(dial.label)} {words}", [dial.setting(best)])


def _dials(operation: ProductOperation, fault: Fault) -> Iterator[_Dial]:
    """Yield what was just changed, then a travel that is too long, then the sizes of new things."""
    product, parts = operation.design
    later = []
    for entry in product.entries.values():
        old = operation.before.product.entries.get(entry.name)
        for name, value in entry.numbers.items():

            def put(value: float, entry: str = entry.name, name: str = name) -> ProductChange:
                return Put(entry, {name: value})

            dial = _Dial(entry.label, entry.cls.parameters[name], value, min(value / 8, 1), put)
            if f"{entry.name}.{name}" in fault.parameters:
                yield dial._replace(better=0.0)
            elif old is not None and old[name] not in (None, value):
                yield dial._replace(better=old[name])
            elif old is None and name in _SIZES and fault.view in (DESIGN, ASSEMBLY):
                later.append(dial._replace(better=value / 2))
    for component, now in parts.items():
        was = operation.before.parts[component].design.features
        for feature in now.design.features.values():
            for name in (name for name in movable(now.layout, feature) if name in feature.numbers):

                def edit(
                    value: float, at: tuple[str, ...] = (component, feature.name, name)
                ) -> InPart:
                    return InPart(at[0], [Edit(at[1], {at[2]: value})])

                value = feature.numbers[name]
                earlier = was.get(feature.name, feature).numbers.get(name, value)
                dial = _Dial(feature.label, feature.cls.parameters[name], value, earlier, edit)
                if earlier != value:
                    yield dial
                elif f"{component}.{feature.name}" in fault.causes and name in _SIZES:
                    later.append(dial._replace(better=value / 4))
    yield from later


def _restatements(operation: ProductOperation, fault: Fault) -> Iterator[Remedy]:
    """Let a requirement or an interface say what the product now is."""
    now = operation.after
    entry = now.product.entries.get(fault.feature)
    if entry is None or fault.kind is not Kind.REQUIREMENT:
        return
    if entry.cls.name == "Interface" and (left := now.assembly.freedom(entry)):
        motions = list(left.beyond([]))
        words = f"let its parts {listed([*map(str, motions)])}" if motions else "be fixed"
        freedom = [f"{motion.kind} {motion.word}" for motion in motions]
        yield Remedy(f"have {entry.label} {words}", [Put(entry.name, {"freedom": freedom})])
    elif bound := _BOUND.fullmatch(entry["statement"] or ""):
        name, sign = bound.groups()
        value = now.realisation.measure(name) if name in fault.parameters else 0.0
        step = 10.0 ** (math.floor(math.log10(value or 1)) - 2)
        limit = (math.ceil if sign == "<" else math.floor)(value / step) * step
        text = f"{name} {sign}= {in_units(name, limit)}"
        yield Remedy(f'change the requirement to "{text}"', [Put(entry.name, {"statement": text})])


def _within_part(operation: ProductOperation, fault: Fault) -> Iterator[Remedy]:
    """Take a part's own hints. They may edit a connection's feature, which that then follows."""
    component, _, name = fault.feature.partition(".")
    if fault.view != DESIGN or component not in operation.stored:
        return
    now = operation.after.parts[component]
    own = replace(operation.stored[component], before=now, guards=())
    for found in (one for one in now.errors if (one.kind, one.feature) == (fault.kind, name)):
        for hint in Hints(own, found, lambda _: None)[:_MOST_DIALS]:
            text = f"{hint.text[:-1]}, in {operation.after.product.label(component)}"
            yield Remedy(text, [InPart(component, hint.changes)])


def _removals(operation: ProductOperation, fault: Fault) -> Iterator[Remedy]:
    """Do without what has lost its footing, or without a requirement."""
    product = operation.after.product
    if (entry := product.entries.get(fault.feature)) is None or entry.cls.name == "Component":
        return
    lost = [cause.partition(".")[2] for cause in fault.causes]
    if fault.kind is Kind.DEPENDENCY and entry["features"]:
        kept = [name for name in entry["features"] if name not in lost]
        yield Remedy(
            f"unlink {listed(lost)} from {entry.label}", [Put(entry.name, {"features": kept})]
        )
    if entry.name in operation.before.product.entries and entry.cls.name != "Interface":
        yield Remedy(f"remove the {entry.cls.noun} {entry.label}", [Drop(entry.name)])
