"""A semantic part as FreeCAD's own tools meet it."""

import json
import subprocess
import sys
from math import pi
from pathlib import Path

import pytest

import SemanticFeatures as sf
from examples import motor_mount

from ..building import Body, FreeCAD, Part, Placement, Rotation, Vector, circle, rectangle
from .parts import (
    BRACKET,
    COVERED,
    THROUGH,
    assert_hints_end_valid,
    assert_sound,
    corners,
    errors,
    refused,
    sketch,
    state,
    value,
)


def reopened(document, path):
    document.saveAs(str(path))
    FreeCAD.closeDocument(document.Name)
    return FreeCAD.openDocument(str(path))


def assert_quiet(document):
    assert {obj.Name: obj.State for obj in document.Objects if obj.State != ["Up-to-date"]} == {}


def test_the_tree_has_a_design_view_and_one_cellular_model(document, bracket):
    bracket.constrain("bore.diameter <= 12", name="limit")
    (view,) = document.Bracket.Views
    assert [obj.Name for obj in view.Group] == ["base", "bore", "lug", "limit"]
    assert (view.Label, document.Bracket.CellularModel.Label) == ("Design view", "Cellular model")
    assert (document.bore.Depth.Value, document.bore.getEditorMode("Depth")) == (20, ["ReadOnly"])
    assert (document.Bracket.FormatVersion, document.Bracket.Verdict) == (1, "valid")
    assert_quiet(document)


def test_an_invalid_change_in_the_property_editor_is_kept_and_flagged(document, bracket):
    document.lug.X = 30
    document.lug.Label = "<Lug & cover>"
    document.recompute()
    message = "error: Through hole bore is now blind: <Lug & cover> covers its top opening."
    assert (document.Bracket.Verdict, document.Bracket.Findings) == ("invalid", [message])
    assert (document.bore.Findings, errors(sf.check(document.Bracket))) == ([message], COVERED)
    assert_quiet(document)
    document.lug.X = 70
    assert_sound(bracket, BRACKET)
    assert document.bore.Findings == []


@pytest.mark.parametrize(
    ("name", "own", "bad", "kind"),
    [
        ("bore", "Diameter", -2, "dimension"),
        ("bore", "Diameter", float("nan"), "dimension"),
        ("bore", "Depth", 5, "overconstrained"),
        ("bore", "On", "base.nowhere", "dependency"),
        ("bore", "Allow", ["everything"], "dimension"),
        ("bore", "Class", "Unheard", "dimension"),
        ("limit", "Statement", "bore.diameter <", "constraint"),
    ],
)
def test_a_bad_property_is_a_finding_and_stays_as_typed(document, bracket, name, own, bad, kind):
    bracket.constrain("bore.diameter <= 12", name="limit")
    obj = document.getObject(name)
    good = getattr(obj, own)
    setattr(obj, own, bad)
    typed = str(getattr(obj, own))
    document.recompute()
    assert [error[:2] for error in errors(bracket.check())] == [(kind, name)]
    assert str(getattr(obj, own)) == typed
    assert_quiet(document)
    setattr(obj, own, good)
    assert_sound(bracket, BRACKET)


def test_a_property_that_was_left_open_can_be_given(document, part):
    part.add("CounterboredHole", "hole", **THROUGH, x=30, y=30, size="M6")
    document.hole.CounterboreDepth = 8
    assert (value(part, "hole.counterbore_depth"), value(part, "hole.diameter")) == (8, 6.6)
    document.hole.Size = "M8"
    assert (value(part, "hole.counterbore_depth"), document.hole.Diameter.Value) == (8.6, 9)


def test_a_spreadsheet_drives_the_part_and_reads_from_it(document, bracket):
    sizes, results = (document.addObject("Spreadsheet::Sheet", n) for n in ("Sizes", "Results"))
    sizes.set("A1", "20 mm")
    sizes.setAlias("A1", "thickness")
    results.set("A1", "=bore.Depth")
    document.base.setExpression("Height", "Sizes.thickness")
    document.recompute()
    sizes.set("A1", "32 mm")
    document.recompute()
    assert document.Bracket.Shape.Volume == pytest.approx((6000 - 16 * pi) * 32 + 4000)
    assert results.A1.Value == 32
    assert "set by an expression" in refused(bracket, "edit", "base", height=5).findings[0].message
    report = refused(
        bracket, "add", "BlindHole", "h", on="base.top", x=9, y=9, diameter=3, depth=40
    )
    assert not any("base's height" in text for text in assert_hints_end_valid(bracket, report))


def test_an_edit_that_an_expression_turns_invalid_is_refused(document, bracket):
    document.lug.setExpression("X", "base.Length - 30 mm")
    document.recompute()
    assert errors(refused(bracket, "edit", "base", length=60)) == COVERED
    bracket.edit("base", length=45)
    assert value(bracket, "lug.x") == 15


@pytest.mark.parametrize("name", ["base", "lug", "DesignView", "CellularModel", "half"])
def test_deleting_from_the_tree_leaves_a_finding_and_can_be_undone(document, bracket, name):
    bracket.constrain("lug.height == base.height / 2", solve_for="lug.height", name="half")
    document.openTransaction("Delete")
    document.removeObject(name)
    document.recompute()
    document.commitTransaction()
    found = errors(bracket.check())
    assert found == {
        "base": [("dependency", feature, "base") for feature in ("bore", "lug", "half")],
        "lug": [("dependency", "half", "lug")],
        "DesignView": [("dependency", "Bracket")],
    }.get(name, [])
    assert (document.Bracket.Verdict == "valid", bracket.shape.isNull()) == (not found, False)
    assert_quiet(document)
    document.undo()
    assert_sound(bracket, BRACKET)


def test_each_operation_is_undone_and_redone(document, bracket):
    operations = [
        lambda: bracket.constrain("lug.height == base.height / 4", "lug.height", name="c"),
        lambda: bracket.edit("base", height=40),
        lambda: bracket.replace("bore", "BlindHole", depth=9),
        lambda: bracket.remove("c"),
        lambda: bracket.remove("lug"),
    ]
    states = [state(bracket)]
    for operation in operations:
        operation()
        states.append(state(bracket))
    for expected in reversed(states[:-1]):
        document.undo()
        assert (document.Bracket.Shape.Volume, state(bracket)) == (
            pytest.approx(expected[2]),
            expected,
        )
    for expected in states[1:]:
        document.redo()
        assert state(bracket) == expected


def test_an_operation_joins_a_callers_transaction(document, bracket):
    before = state(bracket)
    document.openTransaction("Mine")
    bracket.edit("lug", x=75)
    bracket.edit("bore", x=20)
    document.commitTransaction()
    document.undo()
    assert state(bracket) == before


def test_the_example_is_saved_reopened_and_edited(document, tmp_path):
    part = motor_mount.build(document)
    assert_sound(part)
    features, constraints, volume = state(part)[:3]
    assert len(features) >= 25
    document = reopened(document, tmp_path / "mount.FCStd")
    assert document.Mount.Shape.Volume == pytest.approx(volume)
    assert_quiet(document)
    part = sf.open_part(document.Mount)
    assert state(part)[:2] == (features, constraints)
    part.edit("plate", length=170)
    assert value(part, "screw.x") == 152
    assert_sound(part, volume + 10 * 100 * 14)


def test_a_kept_conflict_is_still_there_after_reopening(document, bracket, tmp_path):
    bracket.constrain("lug.height == base.height / 3", "lug.height", name="third")
    with bracket.batch(keep_invalid=True):
        bracket.edit("lug", height=4)
    part = sf.open_part(reopened(document, tmp_path / "kept.FCStd").Bracket)
    assert errors(part.check()) == [("overconstrained", "lug", "third")]


@pytest.mark.parametrize("elsewhere", [False, True])
def test_a_copy_of_the_part_is_a_part_of_its_own(document, bracket, elsewhere):
    bracket.constrain("lug.height == base.height / 2", "lug.height")
    target = FreeCAD.newDocument("Other") if elsewhere else document
    copy = sf.open_part(target.copyObject(document.Bracket, True))
    copy.edit("base", height=40)
    assert_sound(copy, 2 * BRACKET)
    assert_sound(bracket, BRACKET)
    with copy.batch(keep_invalid=True):
        copy.edit("lug", x=30)
    assert errors(copy.check()) == COVERED
    suffix = "" if elsewhere else "001"
    assert errors(sf.check(copy.obj)) == [("transmutation", f"bore{suffix}", f"lug{suffix}")]


def test_a_pasted_feature_gets_a_name_of_its_own(document, bracket):
    pasted = document.copyObject(document.bore)
    pasted.X = 12
    document.DesignView.addObject(pasted)
    assert [feature.name for feature in bracket.features] == ["base", "bore", "lug", "bore001"]
    assert_sound(bracket, BRACKET - 16 * pi * 20)


def test_the_shape_is_a_base_for_partdesign_and_goes_to_step(document, bracket, tmp_path):
    body = Body(document)
    body.obj.BaseFeature = document.Bracket
    body.pocket("Notch", rectangle(0, 0, 10, 10), 5, z=20)
    bracket.edit("lug", height=5)
    document.recompute()
    assert body.obj.Shape.Volume == pytest.approx(BRACKET - 2000 - 500)
    bracket.add("BlindHole", "hole", on="base.left", x=30, y=9, diameter=2, depth=4)
    bracket.shape.exportStep(str(tmp_path / "part.step"))
    (solid,) = Part.read(str(tmp_path / "part.step")).Solids
    assert (solid.isValid(), solid.Volume) == (True, pytest.approx(bracket.shape.Volume))


def test_a_moved_part_stays_where_it_is(document, bracket):
    document.Bracket.Placement = Placement(Vector(0, 0, 100), Rotation(90, 0, 0))
    bracket.edit("lug", height=5)
    box = bracket.shape.BoundBox
    assert (box.XMin, box.YMax, box.ZMax) == pytest.approx((-60, 100, 125))


def test_a_body_as_the_base_is_followed_and_keeps_its_face_names(document, empty, tmp_path):
    body = Body(document)
    plate = body.plate()
    body.pad("Step", rectangle(0, 0, 10, 30), 5, z=10).Refine = True
    empty.add("Solid", "base", source=body.obj)
    (number,) = (n for n, f in enumerate(body.obj.Shape.Faces, 1) if f.Area == pytest.approx(900))
    empty.add(
        "ThroughHole", "hole", on=f"base.face{number}", to="base.bottom", x=30, y=15, diameter=4
    )
    body.pocket("Early", circle(20, 8, 3))
    plate.Length = 12
    document.recompute()
    part = sf.open_part(reopened(document, tmp_path / "on_body.FCStd").Bracket)
    assert corners(part, "hole") == [28, 13, 0, 32, 17, 12]


def test_a_sketch_is_followed_and_a_reference_to_a_lost_side_does_not_jump(document, part):
    profile = sketch(document, circle(-20, 0, 8) + rectangle(0, 0, 20, 10))
    part.add("Extrusion", "pads", profile=profile, on="base.top", x=50, y=30, height=6)
    part.add("Boss", "pin", on="pads.side1", y=3, diameter=1, height=1)
    assert part.shape.isInside(Vector(34.9, 30, 23), 1e-6, False)
    profile.Geometry = [Part.Circle(Vector(-20, 0, 0), Vector(0, 0, 1), 5), *profile.Geometry[1:]]
    assert corners(part, "pads") == [25, 25, 20, 70, 40, 26]
    profile.delGeometry(0)
    assert errors(part.check()) == [("dependency", "pin", "pads")]


def test_an_unfit_source_says_why(document, part):
    open_profile = sketch(document, rectangle(0, 0, 5, 5)[:3])
    report = refused(part, "add", "Extrusion", "pad", profile=open_profile, height=3)
    assert "its profile is not closed" in report.findings[0].message
    report = refused(part, "add", "Solid", "own", source=document.Bracket)
    assert "not depend on it" in report.findings[0].message
    report = refused(part, "add", "Solid", "flat", source=open_profile)
    assert "Sketch is not one solid" in report.findings[0].message


def test_a_later_format_is_refused_and_left_alone(document, bracket):
    document.Bracket.FormatVersion = 2
    with pytest.raises(ValueError, match="later version"):
        sf.open_part(document.Bracket)
    assert sf.check(document.Bracket).status == "unchecked"
    assert document.Bracket.Shape.Volume == pytest.approx(BRACKET)


def test_a_part_that_lost_its_proxies_works_again(document, bracket):
    for obj in document.Objects:
        obj.Proxy = None
    assert sf.check(document.Bracket).valid
    part = sf.open_part(document.Bracket)
    part.edit("lug", height=5)
    assert_sound(part, BRACKET - 2000)


def test_the_command_line_checks_a_semantic_part(document, bracket, tmp_path):
    with bracket.batch(keep_invalid=True):
        bracket.edit("lug", x=30)
    document.saveAs(str(tmp_path / "kept.FCStd"))
    command = [sys.executable, "-m", "SemanticFeatures", "check", "--json", tmp_path]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, check=False)
    (checked,) = json.loads(done.stdout)["files"][0]["parts"]
    (finding,) = checked["findings"]
    assert (done.returncode, checked["name"], checked["status"]) == (1, "Bracket", "invalid")
    assert (finding["causes"], finding["hints"][0]) == (["lug"], "Set bore's x to 45 mm.")
