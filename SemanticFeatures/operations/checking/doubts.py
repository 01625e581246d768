"""The `evaluation` findings: what FreeCAD or the kernel could not do."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...model.history import History, Role, Step
from ...model.recovery import Doubt, Evaluation
from ...validity.findings import Finding, Kind, Severity

__all__ = ["evaluation_findings", "is_evaluated"]

_DOUBTS = {
    Doubt.TOOL_REPLACED: (
        Severity.NOTE,
        "{} was judged by the change it makes, because its tool does not fit the stored shape.",
    ),
    Doubt.NO_TRACE: (
        Severity.WARNING,
        "{} reaches the part, but the stored shape shows no trace of it.",
    ),
    Doubt.NEW_STAGE: (
        Severity.NOTE,
        "The kernel could not fuse all features at once: from {} on, they were held against "
        "earlier cuts but not against earlier additions.",
    ),
    Doubt.CUTS_LOST: (
        Severity.WARNING,
        "The kernel could not fuse all features at once: from {} on, they were not held against "
        "earlier features.",
    ),
    Doubt.SKIPPED: (
        Severity.ERROR,
        "{} could not be evaluated: the kernel gives no result that agrees with the stored shape.",
    ),
}


def is_evaluated(history: History, evaluation: Evaluation, findings: Sequence[Finding]) -> bool:
    """Whether the cells stand for the part, so that there can be a verdict on it."""
    skipped = (step for step, doubt in evaluation.doubts if doubt is Doubt.SKIPPED)
    if not evaluation.complete or any(_matters(step) for step in skipped):
        return False
    return not any(step.failure and not _is_explained(step, findings) for step in history.steps)


def evaluation_findings(
    history: History, evaluation: Evaluation, findings: Sequence[Finding]
) -> Iterator[Finding]:
    """Yield what is wrong with the stored shapes, and what could not be evaluated."""
    for step in history.steps:
        if step.failure and not _is_explained(step, findings):
            message = f"FreeCAD could not compute {step.label}: {step.failure}."
            yield _finding(step, Severity.ERROR, message)
    if not history.result.is_valid:
        yield _invalid_shape(history)
    for step, doubt in evaluation.doubts:
        severity, sentence = _DOUBTS[doubt]
        if doubt is Doubt.SKIPPED and not _matters(step):
            severity = Severity.WARNING
        yield _finding(step, severity, sentence.format(step.label))
    if not evaluation.complete:
        message = f"{history.label} could not be evaluated as a whole."
        yield Finding(Kind.EVALUATION, Severity.ERROR, history.name, (), message)


def _matters(step: Step) -> bool:
    """Whether a verdict needs the step. What a blend does to its faces is no finding."""
    return step.role not in (Role.BLEND, Role.CARRIED)


def _is_explained(step: Step, findings: Sequence[Finding]) -> bool:
    """Before 1.0, FreeCAD refuses a feature that leaves several pieces. That is one fault."""
    return any(f.kind is Kind.DISCONNECTION and step.name in f.causes for f in findings)


def _invalid_shape(history: History) -> Finding:
    culprit: Step | History = history
    for step in reversed(history.steps):
        if step.after is not None and not step.branch:
            if step.after.is_valid:
                break
            culprit = step
    since = "" if culprit.name == history.name else f", and has been since {culprit.label}"
    message = f"The stored shape of {history.label} is invalid{since}."
    faces = [face for solid in history.result.solids() for face in solid.Faces]
    broken = tuple(face for face in faces if not face.isValid()) or tuple(faces)
    causes = (culprit.name,)
    hints = (
        f"Change a size of {culprit.label} by 0.01 mm: faces that just touch are the usual cause.",
    )
    return Finding(Kind.EVALUATION, Severity.ERROR, culprit.name, causes, message, hints, broken)


def _finding(step: Step, severity: Severity, message: str) -> Finding:
    shapes = tuple(extent.solid for extent in step.extents)
    hints = (f"Open {step.label} in FreeCAD, mend it if it fails, and recompute.",)
    causes = (step.name,)
    return Finding(
        Kind.EVALUATION, severity, step.name, causes, message, hints, cause_shapes=shapes
    )
