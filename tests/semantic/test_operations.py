"""Operations, batches and previews, bad input, and hints."""

from math import inf, nan, pi

import pytest

import SemanticFeatures as sf

from ..building import FreeCAD
from .parts import (
    ACROSS,
    BRACKET,
    COVERED,
    THROUGH,
    assert_hints_end_valid,
    assert_sound,
    corners,
    errors,
    refused,
    state,
    value,
)


def test_a_preview_gives_the_report_of_the_edit_and_changes_nothing(bracket):
    before = state(bracket)
    assert bracket.preview("lug", height=5).volume == pytest.approx(BRACKET - 2000)
    assert [error[0] for error in errors(bracket.preview("lug", height="tall"))] == ["dimension"]
    preview = bracket.preview("lug", x=30)
    assert (errors(preview), state(bracket)) == (COVERED, before)
    assert preview == refused(bracket, "edit", "lug", x=30)


def test_a_batch_is_checked_once_and_is_one_step_to_undo(document, bracket):
    before = state(bracket)
    with bracket.batch():
        bracket.edit("lug", x=30)
        assert (errors(bracket.check()), document.lug.X.Value) == (COVERED, 70)
        with bracket.batch():
            bracket.edit("bore", x=70)
    assert_sound(bracket, BRACKET)
    assert value(bracket, "bore.x") == 70
    document.undo()
    assert state(bracket) == before


@pytest.mark.parametrize("failure", [sf.InvalidOperation, ZeroDivisionError])
def test_a_batch_that_fails_changes_nothing(bracket, failure):
    before = state(bracket)
    with pytest.raises(failure), bracket.batch():
        bracket.add("Boss", "pin", on="base.top", x=10, y=10, diameter=4, height=4)
        bracket.edit("lug", x=30 if failure is sf.InvalidOperation else 1 / 0)
    assert state(bracket) == before


def test_an_invalid_state_can_be_kept_worked_on_and_mended(bracket):
    with bracket.batch(keep_invalid=True):
        bracket.edit("lug", x=30)
    bracket.edit("base", length=110)
    assert errors(bracket.check()) == COVERED
    refused(bracket, "add", "ThroughHole", "stray", **THROUGH, x=200, y=30, diameter=4)
    assert_hints_end_valid(bracket, bracket.check())
    bracket.edit("lug", x=70)
    assert_sound(bracket, BRACKET + 12000)


def test_a_hint_on_one_of_two_kept_errors_mends_both(bracket):
    with bracket.batch(keep_invalid=True):
        bracket.edit("lug", x=30)
        bracket.add("BlindHole", "deep", on="base.top", x=80, y=10, diameter=4, depth=30)
    assert len(errors(bracket.check())) == 2
    assert "Set lug's x to 45 mm, and set deep's depth to 19 mm." in assert_hints_end_valid(
        bracket, bracket.check()
    )


def test_the_first_hint_is_the_nearest_round_value_with_some_clearance(bracket):
    (finding,) = refused(bracket, "edit", "lug", x=33, height=12).findings
    finding.hints[0].apply()
    assert (value(bracket, "lug.x"), value(bracket, "lug.height")) == (45, 12)


def test_the_nearest_value_follows_a_round_outline(part):
    part.add("ThroughHole", "bore", **THROUGH, x=30, y=30, diameter=20)
    part.add("Boss", "boss", on="base.top", x=70, y=46, diameter=20, height=5)
    # The two circles are apart from x = 30 + 12 on, long before their boxes are.
    assert "Set boss's x to 43 mm." in map(str, part.preview("boss", x=38).findings[0].hints)


@pytest.mark.parametrize("scale", [0.01, 100])
def test_hints_are_as_round_as_the_part_is_large(empty, scale):
    def sized(**values):
        return {name: number * scale for name, number in values.items()}

    empty.add("Block", "base", **sized(length=100, width=60, height=20))
    hole = {"on": "base.top", **sized(x=30, y=30, diameter=8, depth=25)}
    refused(empty, "add", "BlindHole", "hole", **hole).findings[0].hints[0].apply()
    assert 19 <= value(empty, "hole.depth") / scale < 20


def test_hints_touch_only_what_is_involved_and_come_in_every_sort(bracket):
    bracket.add("Boss", "pin", on="base.top", x=46, y=30, diameter=4, height=4)
    texts = assert_hints_end_valid(bracket, refused(bracket, "edit", "lug", x=30))
    assert not any("pin" in text for text in texts)
    assert texts[-3:] == [
        "Make bore a blind hole from base.bottom.",
        "Attach bore to lug's top.",
        "Allow bore to look like another class.",
    ]


@pytest.mark.parametrize(
    ("cls", "values", "becomes"),
    [
        ("BlindHole", {"x": 30, "y": 30, "diameter": 6, "depth": 25}, "ThroughHole"),
        ("Pocket", {"x": 30, "y": 30, "length": 9, "width": 6, "depth": 20}, "Passage"),
        ("Pocket", {"x": 30, "y": 58, "length": 9, "width": 6, "depth": 5}, "BlindSlot"),
        ("Pocket", {"x": 30, "y": 30, "length": 9, "width": 70, "depth": 5}, "ThroughSlot"),
        ("Pocket", {"x": 99, "y": 1, "length": 9, "width": 6, "depth": 5}, "BlindStep"),
        ("ThroughSlot", {"ends": ACROSS["ends"], "x": 98, "width": 8, "depth": 5}, "ThroughStep"),
    ],
)
def test_a_hint_gives_a_cut_the_class_that_it_looks_like(part, cls, values, becomes):
    report = refused(part, "add", cls, "cut", on="base.top", **values)
    next(hint for hint in report.findings[0].hints if hint.text.startswith("Make")).apply()
    assert part.feature("cut").type == becomes
    assert_sound(part, report.volume)


def test_a_hint_lets_a_feature_prevail(part):
    part.add("Protrusion", "lug", on="base.top", x=30, y=30, length=30, width=10, height=10)
    part.add(
        "Pocket",
        "bay",
        on="lug.top",
        x=15,
        y=5,
        length=16,
        width=40,
        depth=12,
        allow="transmutation",
    )
    report = refused(part, "add", "Boss", "pin", on="base.top", x=30, y=15, diameter=4, height=4)
    assert errors(report) == [("absorption", "pin", "bay")]
    assert assert_hints_end_valid(part, report)


def test_a_feature_with_dependants_is_not_removed_without_them(bracket):
    bracket.add("Boss", "pin", on="lug.top", x=5, y=6, diameter=4, height=3)
    bracket.constrain("lug.width >= 5", name="least")
    report = refused(bracket, "remove", "lug")
    assert errors(report) == [("dependency", "pin", "lug"), ("dependency", "least", "lug")]
    assert 'Remove pin, and remove the constraint "lug.width >= 5".' in assert_hints_end_valid(
        bracket, report
    )
    report.findings[0].hints[0].apply()
    assert corners(bracket, "pin") == [63, 24, 20, 67, 28, 23]


def test_a_hint_that_no_longer_fits_is_refused(bracket):
    hint = refused(bracket, "edit", "lug", x=30).findings[0].hints[0]
    bracket.edit("bore", x=45)
    before = state(bracket)
    with pytest.raises(sf.InvalidOperation):
        hint.apply()
    assert state(bracket) == before


def test_another_class_keeps_the_values_and_the_dependants(bracket):
    bracket.constrain("lug.y == bore.y", solve_for="lug.y")
    bracket.replace("bore", "BlindHole", depth=12)
    assert_sound(bracket, BRACKET + 16 * pi * 8)
    bracket.replace("bore", "ThroughHole", to="base.bottom")
    bracket.edit("bore", y=20)
    assert (value(bracket, "bore.depth"), value(bracket, "lug.y")) == (20, 20)
    assert_sound(bracket, BRACKET)


@pytest.mark.parametrize(
    ("values", "kind", "words"),
    [
        ({"diameter": -3}, "dimension", "diameter must be above 0 mm, but is -3 mm"),
        ({"diameter": 0}, "dimension", "diameter must be above 0 mm"),
        ({"diameter": 1e-9}, "dimension", "diameter must be at least 0.001 mm"),
        ({"x": 1e12}, "dimension", "at most 1000000 mm"),
        *(
            ({"diameter": bad}, "dimension", "diameter must be a length")
            for bad in (nan, inf, 10**400, "3 deg", "3 kg", "wide", "", True, [3], 1j)
        ),
        ({"turn": "5 mm"}, "dimension", "turn must be an angle"),
        ({"size": "M7"}, "dimension", "size must be one of M2, M2.5"),
        (
            {"counterbore_diameter": 6, "counterbore_depth": 2},
            "dimension",
            "counterbore_diameter must",
        ),
        ({"radius": 3}, "dimension", "no parameter radius, only on, to"),
        ({"allow": ["all"]}, "dimension", "allow must be some of disconnection"),
        ({"require": "complete(floor)"}, "constraint", "no face floor, only bottom, side, top"),
        ({"on": 7}, "dimension", "on must be a face"),
        ({"on": "base.Face7"}, "dependency", "faces of base are back, bottom, front, left, right"),
        ({"on": "base"}, "dependency", "faces of base are"),
        ({"on": "plate.top"}, "dependency", "plate (through on)"),
        ({"on": "bore.top"}, "dependency", "cycle, through bore.on"),
        ({"to": "base.left"}, "dependency", "never meets the face"),
        ({"to": None}, "underconstrained", "to must be a face"),
    ],
    ids=lambda case: str(case)[:30],
)
def test_a_bad_value_gets_its_feature_its_parameter_and_what_is_allowed(
    bracket, values, kind, words
):
    report = refused(bracket, "edit", "bore", **values)
    (finding,) = report.findings
    assert (finding.kind, finding.feature) == (kind, "bore")
    assert "bore" in finding.message and words in finding.message, finding.message
    if finding.hints:
        assert_hints_end_valid(bracket, report)


def test_a_cycle_of_attachments(bracket):
    bracket.add("Boss", "pin", on="lug.top", x=5, y=6, diameter=4, height=3)
    report = refused(bracket, "edit", "lug", on="pin.top")
    assert errors(report) == [("dependency", "lug", "lug", "pin")]
    assert_hints_end_valid(bracket, report)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (("add", "Hole", "h"), "ThroughHole"),
        (("add", "Boss", "lug"), "is taken"),
        (("add", "Boss", "my pin"), "letters, digits"),
        (("edit", "tab"), "only base, bore and lug"),
        (("remove", "tab"), "no feature tab"),
        (("replace", "lug", "Lump"), "Protrusion"),
        (("constrain", 5), "is text"),
    ],
)
def test_a_wrong_name_says_what_there_is(bracket, call, words):
    assert words in refused(bracket, *call).findings[0].message


def test_quantities_and_made_up_names(part):
    boss = part.add(
        "Boss", on="base.top", x="1 in", y=FreeCAD.Units.Quantity("2 cm"), diameter="6", height=3
    )
    assert (boss.name, boss.parameters["x"], boss.parameters["y"]) == ("boss1", 25.4, 20)


def test_a_fillet_that_is_too_large_gets_the_largest_that_fits(part):
    report = refused(part, "add", "Fillet", "round", edges="base.top/base.front", radius=30)
    assert errors(report) == [("dimension", "round")]
    assert assert_hints_end_valid(part, report) == ["Set round's radius to 19 mm."]
