"""A solid without a history is checked by the features that it shows."""

from __future__ import annotations

from dataclasses import replace

from ...geometry.fuse import FuseError
from ...geometry.kernel import KERNEL_ERRORS
from ...validity.findings import Finding, Kind, Severity
from ...views.explaining import Explanation, Settings, explained
from ...views.interactions import interactions_in
from .review import Review

__all__ = ["with_interactions"]


def with_interactions(review: Review, known: Explanation | None = None) -> Review:
    """Add notes on what a valid solid's features do to each other. They may be ``known``."""
    report = review.report
    try:
        parts = [known] if known else [explained(one, Settings()) for one in review.solids()]
        notes = [note for part in parts for note in interactions_in(part)]
    except (FuseError, *KERNEL_ERRORS):
        message = f"The geometry kernel cannot tell how the features of {report.label} interact."
        notes = [Finding(Kind.EVALUATION, Severity.NOTE, report.name, (), message)]
    return replace(review, report=replace(report, findings=[*report.findings, *notes]))
