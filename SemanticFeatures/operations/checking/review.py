"""All findings on one history."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ...geometry.extent import Extent
from ...geometry.interruption import checkpoint
from ...geometry.kernel import Shape
from ...model.history import History, Role
from ...model.recovery import Doubt, Evaluation, evaluate
from ...validity.findings import Finding, Kind, Report, Severity
from .doubts import evaluation_findings, is_evaluated
from .gathering import gathered
from .interactions import interactions
from .own_step import own_step
from .remarks import Remark
from .traces import Trace, Traces
from .whole_part import cavities_of, dropped_pieces, loose_pieces

__all__ = ["Review", "review"]


@dataclass(frozen=True)
class Review:
    """A report, with the traces that it was drawn from: one set for each stage.

    Attributes:
        solids: gives the part's solids, in the coordinates of the findings' shapes.
        plain: the review before it was held against what its user intends.
    """

    report: Report
    stages: list[Traces]
    solids: Callable[[], list[Shape]] = list
    plain: Review | None = None


def review(history: History) -> Review:
    """Evaluate a history and judge it."""
    evaluation = evaluate(history.steps)
    stages = [Traces(replay) for replay in evaluation.stages]
    findings: list[Finding] = []
    for traces in stages:
        is_final = evaluation.complete and traces is stages[-1]
        said = {(finding.kind, finding.feature, finding.causes) for finding in findings}
        new = gathered(_remarks(history, traces, is_final))
        findings += [f for f in new if (f.kind, f.feature, f.causes) not in said]
    findings += _idle_steps(evaluation)
    findings += _idle_cuts_in_tools(history)
    volume = stages[-1].replay.view.volume if stages else 0.0
    evaluated = is_evaluated(history, evaluation, findings)
    findings += evaluation_findings(history, evaluation, findings[:])
    if evaluated and not volume:
        findings.append(_empty(history))
    report = Report(
        history.name, history.label, findings, volume if evaluated else None, history.placement
    )
    return Review(report, stages, history.result.solids)


def _remarks(history: History, traces: Traces, is_final: bool) -> Iterator[Remark]:
    whole = list(dropped_pieces(traces))
    if is_final:
        whole += [*loose_pieces(traces, allowed=history.several_solids), *cavities_of(traces)]
    yield from whole
    for trace in traces.all:
        checkpoint()
        sealed = any(_seals(remark, trace) for remark in whole)
        yield from (r for r in own_step(trace) if not sealed)
        yield from interactions(trace, _blamed(trace, whole))


def _seals(remark: Remark, trace: Trace) -> bool:
    return remark.kind is Kind.CLOSURE and not trace.cells.isdisjoint(remark.cells)


def _blamed(trace: Trace, whole: list[Remark]) -> list[Extent]:
    """Return the causes of the findings on the whole part that already speak for a tool."""
    return [
        extent
        for remark in whole
        if remark.victim is trace or (_seals(remark, trace) and not trace.tool.through)
        for cause in remark.causes
        for extent in cause.tool.extents
    ]


def _idle_steps(evaluation: Evaluation) -> Iterator[Finding]:
    """Yield the features that are known by their difference alone, and make none."""
    doubted = {step.name for step, doubt in evaluation.doubts if doubt is Doubt.NO_TRACE}
    for step in (step for stage in evaluation.stages for step in stage.steps):
        is_meant_to_act = step.role not in (Role.JOIN, Role.OTHER) and step.part is None
        if is_meant_to_act and not (step.tools or step.failure or step.name in doubted):
            message = f"{step.label} changes nothing."
            hints = (f"Delete {step.label}, if it is not needed.",)
            yield Finding(Kind.ABSORPTION, Severity.ERROR, step.name, (), message, hints)


def _idle_cuts_in_tools(history: History) -> Iterator[Finding]:
    """Yield the cuts within a tool that never had an effect. A tool need not be a valid part."""
    for aside in history.asides:
        findings = review(aside).report.findings
        yield from (
            f for f in findings if (f.kind, f.severity) == (Kind.ABSORPTION, Severity.ERROR)
        )


def _empty(history: History) -> Finding:
    if history.steps:
        message = f"Nothing is left of {history.label}: all of its material is cut away."
        return Finding(Kind.ABSORPTION, Severity.ERROR, history.name, (), message)
    message = f"{history.label} has no solid yet, so there is nothing to check."
    return Finding(Kind.EVALUATION, Severity.NOTE, history.name, (), message)
