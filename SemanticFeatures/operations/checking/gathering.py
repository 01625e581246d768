"""Remarks on single tools, gathered into one finding for each feature and cause."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

from ...model.history import Role
from ...validity.findings import Finding
from ...validity.wording import Phrase, listed
from .advice import advice
from .remarks import Remark
from .traces import Trace

__all__ = ["gathered"]


def gathered(remarks: Iterable[Remark]) -> list[Finding]:
    """Return one finding for each group of remarks that say the same of one feature."""
    groups: dict[Hashable, list[Remark]] = {}
    for remark in remarks:
        if not remark.concerns_another_part:
            causes = tuple(dict.fromkeys(cause.step.name for cause in remark.causes))
            key = (remark.victim.step.name, remark.kind, remark.severity, causes, remark.variant)
            groups.setdefault(key, []).append(remark)
    return [_finding(group) for group in groups.values()]


def _phrase_for(traces: Sequence[Trace], *, bare: bool) -> Phrase:
    """Return the words for some tools of one feature: "Through hole Bore", "2 of the 5 copies"."""
    first = traces[0]
    label, siblings = first.step.label, first.traces.by_step[first.number]
    count = len(set(traces))
    if first.step.is_sketched_holes:
        return (
            Phrase(f"{count} holes in {label}", True) if count > 1 else Phrase(f"A hole in {label}")
        )
    if len(siblings) == 1 or first.step.is_dress_up or count > len(siblings):
        return Phrase(label if bare else _with_form(first))
    if count == len(siblings):
        return Phrase(label)
    plain = "solids" if first.tool.additive else "cuts"
    noun = "copies" if first.step.role is Role.PATTERN else plain
    return Phrase(f"{count} of the {len(siblings)} {noun} in {label}", plural=count > 1)


def _with_form(trace: Trace) -> str:
    label = trace.step.label
    if trace.is_dress_up or not trace.cells or trace.form is None:
        return label
    noun = "round pocket" if trace.form.is_hole and not trace.is_hole else trace.form.value
    repeats_label = label.lower().startswith(noun) or noun == "cut"
    return label if repeats_label else f"{noun.capitalize()} {label}"


def _finding(group: list[Remark]) -> Finding:
    first = group[0]
    causes = list(dict.fromkeys(cause for remark in group for cause in remark.causes))
    victim = _phrase_for([remark.victim for remark in group], bare=first.is_change)
    return Finding(
        first.kind,
        first.severity,
        first.victim.step.name,
        tuple(dict.fromkeys(cause.step.name for cause in causes)),
        first.sentence(victim, listed([cause.step.label for cause in causes])),
        hints=advice(group),
        faces=tuple(face.shape for remark in group for face in remark.faces),
        cells=tuple(cell.solid for remark in group for cell in remark.cells),
        cause_shapes=tuple(cell.solid for cause in causes for cell in cause.cells),
    )
