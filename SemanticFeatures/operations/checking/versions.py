"""Features whose meaning differs between two versions of a design."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

from ...geometry import tolerances
from ...geometry.measures import Mass
from ...model.history import Role
from ...validity.detectors import blocked_passage
from ...validity.findings import Kind, Report, Severity
from ...validity.forms import form_in
from ...validity.wording import Phrase
from .gathering import gathered
from .remarks import Remark
from .review import Review
from .traces import Trace

__all__ = ["Meaning", "Meanings", "compared", "meanings"]

_ADDITION = "addition"
_OF_MEANING = (Kind.TRANSMUTATION, Kind.ABSORPTION, Kind.CLOSURE)


@dataclass(frozen=True)
class Meaning:
    """What a feature's tools are, by the name of their form, and a measure to see them change."""

    forms: Counter[str | None]
    mass: Mass


Meanings = Mapping[tuple[str | None, str], Meaning]
"""By part and feature; and by None and feature, for a tree whose root has another name now."""


def meanings(reviews: Iterable[Review]) -> Meanings:
    """Return what each feature means in one version."""
    found: dict[tuple[str | None, str], Meaning] = {}
    for review in reviews:
        for name, traces in _features(review).items():
            meaning = Meaning(Counter(map(_meant, traces)), _mass(traces))
            found[review.report.name, name] = meaning
            found.setdefault((None, name), meaning)
    return found


def compared(review: Review, earlier: Meanings) -> Report:
    """Return a report with an error for each feature that meant something else before."""
    report = review.report
    if not earlier:
        return report
    features = _features(review)
    before = {
        name: meaning
        for name in features
        if (meaning := earlier.get((report.name, name)) or earlier.get((None, name)))
    }
    edited = {name for name in features if not _is_unchanged(features[name], before.get(name))}
    explained = {
        finding.feature
        for finding in report.findings
        if finding.severity is Severity.ERROR and finding.kind in _OF_MEANING
    }
    changes = gathered(
        remark
        for name, meaning in before.items()
        if name not in explained
        for remark in _changes(features[name], meaning, edited)
    )
    superseded = {(change.feature, change.kind) for change in changes}
    kept = [f for f in report.findings if (f.feature, f.kind) not in superseded]
    return replace(report, findings=[*kept, *changes])


def _features(review: Review) -> dict[str, list[Trace]]:
    features: dict[str, list[Trace]] = {}
    for stage in review.stages:
        for trace in stage.all:
            if trace.step.role not in (Role.CARRIED, Role.OTHER) and not trace.is_dress_up:
                features.setdefault(trace.step.name, []).append(trace)
    return features


def _shown(trace: Trace) -> str | None:
    """Return what a tool is in the finished part, or None if it has no effect there."""
    if not trace.cells or trace.absorption:
        return None
    return _ADDITION if trace.tool.additive else form_in(trace.footprint, trace.now).value


def _meant(trace: Trace) -> str | None:
    """A Through-all cut means to go through, even in a version in which it is covered."""
    is_covered = trace.cells and trace.tool.through and blocked_passage(trace.footprint, trace.now)
    return trace.form.value if is_covered and trace.form else _shown(trace)


def _mass(traces: list[Trace]) -> Mass:
    return Mass.of(extent.solid for trace in traces for extent in trace.tool.extents)


def _is_unchanged(traces: list[Trace], meaning: Meaning | None) -> bool:
    if meaning is None:
        return False
    allowed = tolerances.VOLUME_NOISE * meaning.mass.volume
    return (_mass(traces) - meaning.mass).is_within(allowed, traces[0].tool.extents[0].box)


def _changes(traces: list[Trace], meaning: Meaning, edited: set[str]) -> Iterator[Remark]:
    """Tools have no identity across versions, so it is the count of each form that is compared."""
    shown = {trace: _shown(trace) for trace in traces}
    forms = Counter(shown.values())
    lost = [form for form, _ in (meaning.forms - forms).most_common() if form is not None]
    for form, count in (forms - meaning.forms).items() if lost else ():
        alike = [trace for trace in traces if shown[trace] == form]
        # Of several, those next to an edited feature are the likeliest to have changed.
        alike.sort(key=lambda trace: -len(_suspects(trace, edited)))
        yield from (_change(trace, lost[0], form, edited) for trace in alike[:count])


def _suspects(trace: Trace, edited: set[str]) -> list[Trace]:
    return [other for other in trace.neighbours if other.step.name in edited]


def _change(trace: Trace, was: str, now: str | None, edited: set[str]) -> Remark:
    causes = _suspects(trace, edited) or ([trace] if trace.step.name in edited else [])

    def sentence(victim: Phrase, cause: Phrase) -> str:
        def named(form: str) -> str:
            return victim.either(f"a {form}", f"{form[:-1]}ies" if form[-1] == "y" else f"{form}s")

        if now is None:
            change = f"{victim} had an effect before and {victim.either('has', 'have')} none now"
        else:
            change = f"{victim.does('are')} now {named(now)}, and no longer {named(was)}"
        return f"{change}: {cause.does('have')} changed." if causes else f"{change}."

    kind = Kind.ABSORPTION if now is None else Kind.TRANSMUTATION
    faces = trace.footprint.wall_faces if trace.cells else ()
    return Remark(trace, kind, Severity.ERROR, causes, sentence, faces, variant=now, is_change=True)
