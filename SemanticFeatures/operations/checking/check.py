"""Checking whatever a user points at."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from ...geometry.kernel import KERNEL_ERRORS, FreeCAD, Part, Shape, solids_of
from ...model.history import History, Step, Stored
from ...readers.objects import DocumentObject, is_a
from ...readers.parts import checked_among, checked_in
from ...readers.trees import read
from ...validity.findings import Report
from .plain_solids import with_interactions
from .review import Review, review
from .versions import compared, meanings

__all__ = ["check", "read_part", "review_shape"]

Reviewer = Callable[[DocumentObject], Review]


def check(target: Any, against: Any, reviewer: Reviewer) -> Report:
    """Check a part, a container, a document or a bare shape. See `SemanticFeatures.check`."""
    earlier = {} if against is None else meanings(_reviews(against, reviewer))
    reports = [compared(current, earlier) for current in _reviews(target, reviewer)]
    is_one_part = len(reports) == 1 and not isinstance(target, FreeCAD.Document)
    return reports[0] if is_one_part else Report.of_parts(target.Name, target.Label, reports)


def _reviews(target: Any, reviewer: Reviewer) -> Iterator[Review]:
    if isinstance(target, Part.Shape):
        return iter([review_shape(target, "Shape", "Shape")])
    if isinstance(target, FreeCAD.Document):
        parts = checked_among(target.Objects)
    elif isinstance(target, FreeCAD.DocumentObject):
        parts = checked_in(target)
    else:
        kind = type(target).__name__
        raise TypeError(f"Expected a document, one of its objects or a shape, but got {kind}.")
    if not parts:
        raise ValueError(f"{target.Label} holds no solid to check.")
    return map(reviewer, parts)


def read_part(part: DocumentObject) -> Callable[[], Review]:
    """Read a Body, a Part tree or a plain solid, and return what reviews it in any thread."""
    name, label = part.Name, part.Label
    try:
        history = read(part)
        is_plain = len(history.steps) == 1 and not is_a(part, "PartDesign::Body")
        return partial(_reviewed, history, is_plain=is_plain)
    except KERNEL_ERRORS as error:
        return partial(Review, Report.unchecked(name, label, str(error)), [])


def _reviewed(history: History, *, is_plain: bool) -> Review:
    try:
        done = review(history)
        return with_interactions(done) if is_plain and done.report.valid else done
    except KERNEL_ERRORS as error:
        return Review(Report.unchecked(history.name, history.label, str(error)), [])


def review_shape(shape: Shape, name: str, label: str, *, recognising: bool = True) -> Review:
    """Review a shape that is in no document, and unless told not to, the features that it shows.

    Raises:
        ValueError: it has no solid.
    """
    if not solids_of(shape):
        raise ValueError(f"{label} holds no solid to check.")
    steps = (Step.base(name, label, result := Stored(shape)),)
    return _reviewed(History(name, label, steps, result, FreeCAD.Matrix()), is_plain=recognising)
