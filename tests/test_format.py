"""What each FreeCAD stored in each format opens whole. The samples must never be made anew."""

from math import pi, sqrt
from pathlib import Path

import pytest

import SemanticFeatures as sf

from .building import FreeCAD

SAMPLES = sorted(Path(__file__).with_name("samples").glob("format1-*.FCStd"))


def volume(length, height):
    trap = sqrt(3) / 2 * 100 * 5 + 9 * pi * (height - 5)
    return length * 60 * height - trap + 80 * height / 4 - 2 * pi * 2.75**2 * height


def test_there_is_a_sample_from_each_freecad():
    assert [sample.stem[16:] for sample in SAMPLES] == ["0.20", "1.0"]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.stem)
def test_format_1(document, sample):
    document = FreeCAD.openDocument(str(sample))
    assert document.Bracket.Shape.Volume == pytest.approx(volume(100, 20))
    part = sf.open_part(document.Bracket)
    assert [feature.name for feature in part.features] == ["base", "trap", "pad", "screw", "screws"]
    assert part.feature("pad").rules["require"] == "complete(top)"
    part.edit("base", length=80, height=24)
    assert part.feature("screw").parameters["x"] == 70
    assert (part.check().findings, part.shape.Volume) == ([], pytest.approx(volume(80, 24)))
    (accepted,) = sf.check(document.Body).findings
    assert (accepted.severity, "a well" in accepted.message) == ("note", True)
