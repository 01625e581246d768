"""Saying in few words what a semantic part is, and what an operation on it comes to."""

from math import pi

import pytest

import SemanticFeatures as sf

from ..building import Part, Placement, Vector

BLOCK = 100 * 60 * 20
BRACKET = BLOCK - 16 * pi * 20 + 4000
COVERED = [("transmutation", "bore", "lug")]
THROUGH = {"on": "base.top", "to": "base.bottom"}
ACROSS = {"on": "base.top", "ends": ("base.front", "base.back")}
ALONG = {"on": "base.top", "ends": ("base.left", "base.right")}


def state(part):
    """All that a refused operation must leave alone."""
    document = part.obj.Document
    return (
        part.features,
        part.constraints,
        round(part.shape.Volume, 6) if not part.shape.isNull() else None,
        [obj.Name for obj in document.Objects],
        document.UndoCount,
    )


def refused(part, operation, *arguments, **values):
    """The report on an operation that must be refused, and change nothing."""
    before = state(part)
    with pytest.raises(sf.InvalidOperation) as raised:
        getattr(part, operation)(*arguments, **values)
    assert state(part) == before
    assert not raised.value.report.valid
    return raised.value.report


def errors(report):
    return [(f.kind, f.feature, *f.causes) for f in report.findings if f.severity == "error"]


def assert_sound(part, volume=None):
    """The part is valid, and its shape is one valid, refined solid."""
    report, shape = part.check(), part.shape
    assert (errors(report), shape.ShapeType, shape.isValid()) == ([], "Solid", True)
    assert len(shape.copy().removeSplitter().Faces) == len(shape.Faces)
    assert shape.Volume == pytest.approx(report.volume, rel=1e-6)
    if volume is not None:
        assert shape.Volume == pytest.approx(volume, rel=1e-6)


def assert_hints_end_valid(part, report):
    """Applies each hint on each finding in turn. Returns their texts."""
    before, texts = state(part)[:3], []
    for finding in report.findings:
        assert finding.hints, finding.message
        for hint in finding.hints:
            count = part.obj.Document.UndoCount
            hint.apply()
            assert errors(part.check()) == [], hint
            assert part.obj.Document.UndoCount in (count + 1, 20)
            part.obj.Document.undo()
            assert state(part)[:3] == before
            texts.append(str(hint))
    return texts


def value(part, parameter):
    name, own = parameter.split(".")
    return part.feature(name).parameters[own]


def corners(part, name):
    """The lowest and the highest corner of a feature's extent."""
    box = Part.Compound([cell.shape for cell in part.cells() if name in cell.owners]).BoundBox
    return pytest.approx([box.XMin, box.YMin, box.ZMin, box.XMax, box.YMax, box.ZMax], abs=1e-6)


def sketch(document, outline, placement=None):
    obj = document.addObject("Sketcher::SketchObject", "Sketch")
    obj.Placement = placement or Placement()
    for kind, first, second in outline:
        start = Vector(*first, 0)
        if kind == "line":
            obj.addGeometry(Part.LineSegment(start, Vector(*second, 0)))
        else:
            obj.addGeometry(Part.Circle(start, Vector(0, 0, 1), second / 2))
    return obj
