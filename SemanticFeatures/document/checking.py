"""Reviewing any part of a document, semantic or not."""

from __future__ import annotations

from dataclasses import replace

from ..operations.checking import check
from ..operations.checking.review import Review
from ..operations.modelling.operation import Operation
from ..readers.objects import DocumentObject, is_semantic_part
from ..validity.findings import Finding, Report
from . import proxies
from .editor import Editor
from .store import FormatError, Store

__all__ = ["review_part"]


def review_part(part: DocumentObject) -> Review:
    """Review a part without changing it. Its findings name document objects."""
    if not is_semantic_part(part):
        return check.review_part(part)
    editor = (
        part.Proxy.editor(part) if isinstance(part.Proxy, proxies.Part) else Editor(Store(part))
    )
    store = editor.store
    try:
        now = store.evaluation()
    except FormatError:
        reason = "it needs a later version of Semantic Features"
        return Review(Report.unchecked(part.Name, part.Label, reason), [])

    def name_of(name: str) -> str:
        return obj.Name if (obj := store.object_of(name)) else name

    def renamed(finding: Finding) -> Finding:
        causes = tuple(map(name_of, finding.causes))
        return replace(finding, feature=name_of(finding.feature), causes=causes)

    report = editor.report_on(Operation(now, (), store.library(now), store.locked(now)))
    return Review(replace(report, findings=[*map(renamed, report.findings)]), [])
