"""Checking a design against an earlier version of itself."""

import pytest

import SemanticFeatures as sf

from .building import Body, FreeCAD, circle, found, rectangle

BORE = circle(20, 15, 6)


@pytest.fixture
def old(document):
    return Body(FreeCAD.newDocument("Old"))


def test_a_hole_ten_deep_turns_blind_when_the_plate_grows(old, body):
    for version, thickness in [(old, 10), (body, 12)]:
        version.plate(thickness)
        version.pocket("Bore", BORE, 10, z=thickness)
        version.pocket("Through", circle(5, 5, 3), z=thickness)
        version.pocket("Recess", rectangle(28, 5, 8, 8), 3, z=thickness)
    assert body.check().findings == []
    report = sf.check(body.obj, against=old.obj)
    assert found(report) == [("error", "transmutation", "Bore", "Plate")]
    assert report.findings[0].message == (
        "Bore is now a blind hole, and no longer a through hole: Plate has changed."
    )


def test_a_pocket_breaks_through_when_the_plate_shrinks(old, body):
    for version, thickness in [(old, 10), (body, 5)]:
        version.plate(thickness)
        version.pocket("Recess", rectangle(10, 10, 8, 8), 6, z=thickness)
    report = sf.check(body.obj, against=old.obj)
    assert [(f.severity, f.feature) for f in report.findings] == [("error", "Recess")]


def test_new_sizes_more_copies_and_new_features_change_no_meaning(old, body):
    for version, count in [(old, 2), (body, 4)]:
        version.plate()
        version.row("Holes", version.pocket("Bore", circle(5, 15, count)), count, 10)
    body.pad("Boss", circle(20, 25, 4), 3, z=10)
    assert sf.check(body.obj, against=old.obj).findings == []


def test_a_warning_becomes_an_error_when_it_is_new(old, body):
    for version in (old, body):
        version.plate()
        version.pocket("Bore", BORE, 10)
    body.pad("Cap", rectangle(15, 10, 10, 10), 3, z=10)
    assert found(sf.check(body.obj, against=old.obj)) == [("error", "transmutation", "Bore", "Cap")]
    assert sf.check(body.obj, against=body.obj).valid


def test_repairing_a_through_all_hole_is_no_change(old, body):
    for version in (old, body):
        version.plate()
        version.pocket("Bore", BORE)
    old.pad("Cap", rectangle(15, 10, 10, 10), 3, z=10)
    assert sf.check(body.obj, against=old.obj).findings == []
