"""Checking whatever a user points at."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from ...geometry.kernel import KERNEL_ERRORS, FreeCAD, Part, Shape, solids_of
from ...model.history import History, Step, Stored
from ...readers.objects import DocumentObject
from ...readers.parts import parts_among, parts_in
from ...readers.trees import read
from ...validity.findings import Report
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
        parts = parts_among(target.Objects)
    elif isinstance(target, FreeCAD.DocumentObject):
        parts = parts_in(target)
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
        return partial(_reviewed, read(part))
    except KERNEL_ERRORS as error:
        return partial(Review, Report.unchecked(name, label, str(error)), [])


def _reviewed(history: History) -> Review:
    try:
        return review(history)
    except KERNEL_ERRORS as error:
        return Review(Report.unchecked(history.name, history.label, str(error)), [])


def review_shape(shape: Shape, name: str, label: str) -> Review:
    """Review a shape that is in no document.

    Raises:
        ValueError: it has no solid.
    """
    if not solids_of(shape):
        raise ValueError(f"{label} holds no solid to check.")
    steps = (Step.base(name, label, result := Stored(shape)),)
    return _reviewed(History(name, label, steps, result, FreeCAD.Matrix()))
