"""Holding a variant of an existing design against what its prototype means."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace

from ...model.history import Role
from ...validity.findings import Finding, Kind, Severity
from ..checking.review import Review
from ..checking.versions import compared, meanings
from .prototypes import Outline

__all__ = ["PrototypeIntent", "outline_of"]


class PrototypeIntent:
    """Each feature keeps its class, and nothing goes wrong that is not wrong in the prototype."""

    def __init__(self, review: Review) -> None:
        self._meanings = meanings([review])
        faults = (review.plain or review).report.findings
        self._known = {_key(f) for f in faults if f.severity is not Severity.NOTE}

    def findings(self, review: Review) -> list[Finding]:
        """Return the findings on a variant, with an error for each that makes it no member."""
        own = {f.message for f in review.report.findings if _key(f) in self._known}
        report = compared(review, self._meanings)
        return [self._weighed(f, is_known=f.message in own) for f in report.findings]

    def _weighed(self, finding: Finding, *, is_known: bool) -> Finding:
        if finding.severity is Severity.NOTE:
            return finding
        if is_known:
            message = f"{finding.message[:-1]} (as in the prototype)."
            return replace(finding, severity=Severity.NOTE, message=message)
        is_doubt = finding.kind is Kind.EVALUATION
        return finding if is_doubt else replace(finding, severity=Severity.ERROR)


def outline_of(reviews: list[Review]) -> Outline:
    """Return where the tools of some parts lie."""
    traces = (trace for review in reviews for stage in review.stages for trace in stage.all)
    tools = (t.tool for t in traces if not t.is_dress_up and t.step.role is not Role.CARRIED)
    return Outline([extent for tool in tools for extent in tool.extents])


def _key(finding: Finding) -> Hashable:
    return finding.kind, finding.feature, frozenset(finding.causes)
