"""Algebraic and geometric constraints, and what is said when there are too many or too few."""

from math import sqrt

import pytest

from .parts import THROUGH, assert_hints_end_valid, assert_sound, corners, errors, refused, value


def test_a_parameter_follows_the_constraint_that_is_solved_for_it(bracket):
    name = bracket.constrain("lug.height == base.height / 2 + 1 mm", solve_for="lug.height")
    bracket.edit("base", height=30)
    assert value(bracket, "lug.height") == 16
    bracket.constrain("lug.height == bore.depth - 0.5 in", "lug.height", name=name)
    assert value(bracket, "lug.height") == pytest.approx(17.3)
    bracket.remove(name)
    bracket.edit("base", height=10)
    assert (value(bracket, "lug.height"), bracket.constraints) == (pytest.approx(17.3), [])


def test_a_derived_parameter_can_drive_the_sizes_that_it_follows_from(bracket):
    bracket.constrain("bore.depth == 3 * bore.diameter", solve_for="base.height")
    assert value(bracket, "base.height") == 24


def test_simultaneous_non_linear_equations(bracket):
    with bracket.batch():
        bracket.constrain("lug.length * lug.width == 300", solve_for="lug.length")
        bracket.constrain("lug.length^2 + lug.width^2 == 25**2", solve_for="lug.width")
        bracket.constrain("lug.length < lug.width")
    assert (value(bracket, "lug.length"), value(bracket, "lug.width")) == (15, 20)


def test_a_root_out_of_range_is_passed_over_and_a_double_root_is_no_freedom(bracket):
    bracket.constrain("(lug.height + 1) * (lug.height - 30) == 0", solve_for="lug.height")
    bracket.constrain("(lug.y - 25)^2 == 0", solve_for="lug.y")
    assert (value(bracket, "lug.height"), value(bracket, "lug.y")) == pytest.approx(
        (30, 25), abs=1e-3
    )


@pytest.mark.parametrize(
    ("diameter", "holds"), [(12, True), (12.001, False), (4, False), (4.01, True)]
)
def test_a_range_holds_up_to_its_very_ends(bracket, diameter, holds):
    name = bracket.constrain("4 < bore.diameter <= 12")
    assert errors(bracket.preview("bore", diameter=diameter)) == [("constraint", "bore", name)] * (
        not holds
    )


def test_a_redundant_constraint_is_accepted_and_guards(bracket):
    bracket.constrain("lug.y == bore.y", solve_for="lug.y")
    bracket.constrain("2 * lug.y == 2 * bore.y")
    name = bracket.constrain("lug.length == lug.width")
    assert errors(refused(bracket, "edit", "lug", width=9)) == [("overconstrained", "lug", name)]


def test_a_conflict_names_just_the_constraints_in_it(bracket):
    first = bracket.constrain("lug.length == 2 * lug.height", solve_for="lug.length")
    second = bracket.constrain("lug.height == base.height / 2", solve_for="lug.height")
    bracket.constrain("lug.width == lug.length", solve_for="lug.width")
    report = refused(bracket, "constrain", "lug.length == 25", name="third")
    (finding,) = report.findings
    assert (finding.kind, set(finding.causes)) == ("overconstrained", {first, second, "third"})
    assert '"lug.length == 25"' in finding.message
    assert_hints_end_valid(bracket, report)


@pytest.mark.parametrize(("name", "values"), [("lug", {"height": 7}), ("bore", {"depth": 7})])
def test_a_value_that_follows_from_others_cannot_be_set(bracket, name, values):
    bracket.constrain("lug.height == base.height / 2", solve_for="lug.height")
    report = refused(bracket, "edit", name, **values)
    assert [error[:2] for error in errors(report)] == [("overconstrained", name)]
    assert_hints_end_valid(bracket, report)


def test_setting_such_a_value_to_what_it_is_does_not_fix_it(bracket):
    bracket.constrain("lug.height == base.height / 2", solve_for="lug.height")
    with bracket.batch():
        bracket.edit("lug", height=10)
        bracket.edit("bore", depth=20)
    bracket.edit("base", height=30)
    assert (value(bracket, "lug.height"), value(bracket, "bore.depth")) == (15, 30)


def test_an_equation_without_a_root(bracket):
    report = refused(bracket, "constrain", "lug.height^2 == -4", solve_for="lug.height", name="c")
    assert errors(report) == [("overconstrained", "lug", "c")]


def test_a_solved_value_is_checked_against_its_range(bracket):
    bracket.constrain("lug.height == base.height - 10", solve_for="lug.height")
    report = refused(bracket, "edit", "base", height=8)
    assert report.findings[0].message == "Protrusion lug: height must be above 0 mm, but is -2 mm."
    assert errors(report) == [("dimension", "lug")]
    assert "Set base's height to 11 mm." in assert_hints_end_valid(bracket, report)


def test_the_freedom_that_is_left_is_named(part):
    report = refused(part, "add", "ThroughHole", "hole", **THROUGH, x=30)
    assert errors(report) == [("underconstrained", "hole")]
    assert "free to slide along y and change its diameter" in report.findings[0].message
    assert_hints_end_valid(part, report)


def test_one_equation_does_not_settle_two_unknowns(bracket):
    report = refused(bracket, "constrain", "lug.x + bore.x == 100", ["lug.x", "bore.x"], name="c")
    assert errors(report) == [("underconstrained", "bore", "c"), ("underconstrained", "lug", "c")]
    assert_hints_end_valid(bracket, report)


def test_constraints_settle_what_is_not_given_and_keep_their_side(part):
    with part.batch():
        part.add("ThroughHole", "hole", **THROUGH, diameter=6)
        part.constrain("distance(hole.side, base.right) == 10", name="margin")
        part.constrain("distance(base.back, hole.side) == 12")
    part.edit("base", length=30, width=25)
    assert (value(part, "hole.x"), value(part, "hole.y")) == (20, 13)
    report = refused(part, "remove", "margin")
    assert errors(report) == [("underconstrained", "hole")]
    assert assert_hints_end_valid(part, report) == ["Set hole's x to 20 mm."]


@pytest.mark.parametrize(
    ("text", "solved", "expected"),
    [
        ("coplanar(lug.right, base.right)", "x", 90),
        ("distance(lug.left, bore.side) == 15", "x", 55),
        ("distance(lug.back, base.back) == 5", "y", 45),
        ("angle(lug.left, base.left) == 30", "turn", 30),
        ("distance(lug.top, base.bottom) == 26", "height", 6),
    ],
)
def test_a_feature_moves_to_suit_a_geometric_constraint(bracket, text, solved, expected):
    bracket.constrain(text, solve_for="lug")
    assert bracket.constraints[0].solve_for == (f"lug.{solved}",)
    assert abs(value(bracket, f"lug.{solved}")) == pytest.approx(expected)


@pytest.mark.parametrize(("relation", "turn"), [("parallel", 20), ("perpendicular", 110)])
def test_a_turn_follows_another(bracket, relation, turn):
    bracket.add(
        "Pocket", "tray", on="base.bottom", x=70, y=30, length=9, width=5, depth=2, turn=turn - 25
    )
    bracket.constrain(f"{relation}(tray.left, lug.left)", solve_for="tray.turn")
    bracket.edit("lug", turn=20)
    assert value(bracket, "tray.turn") == pytest.approx(turn)


def test_coaxial_holes_move_together(bracket):
    bracket.add("BlindHole", "seat", on="base.bottom", x=10, y=10, diameter=14, depth=3)
    bracket.constrain("coaxial(seat.side, bore.side)", solve_for="seat")
    bracket.edit("bore", x=22, y=41)
    assert corners(bracket, "seat") == [15, 34, 0, 29, 48, 3]
    assert_sound(bracket)


def test_the_distance_between_two_axes(bracket):
    bracket.add("ThroughHole", "other", **THROUGH, x=12, y=40, diameter=4)
    bracket.constrain("distance(other.side, bore.side) == 20", solve_for="other.x")
    assert value(bracket, "other.x") == pytest.approx(30 - sqrt(300))


def test_a_geometric_constraint_that_nothing_gives_way_to(bracket):
    report = refused(bracket, "constrain", "coplanar(lug.back, base.back)", name="flush")
    assert errors(report) == [("overconstrained", "lug", "flush")]
    report.findings[0].hints[0].apply()
    assert value(bracket, "lug.y") == 50


@pytest.mark.parametrize(
    ("text", "kind", "words"),
    [
        ("lug.height ==", "constraint", "a number or a name should come"),
        ("lug.height + 1", "constraint", "compares nothing"),
        ("height == 3", "constraint", "lacks a feature"),
        ("lug.height == 10 kg", "constraint", "kg is no unit of length or angle"),
        ("lug.height <= 30 deg", "constraint", "has an angle"),
        ("lug.height < 1 / (lug.x - 70)", "constraint", "divides by zero"),
        ("lug.height == sqrt(-lug.x)", "constraint", "sqrt has no value"),
        ("lug.height < 9^9^9", "constraint", "has no value"),
        ("__import__('os').system('true') == 0", "constraint", "should come"),
        ("exec(lug.x) == 0", "constraint", "no function exec"),
        ("(" * 5000 + "1", "constraint", "more than 400"),
        ("coaxial(lug.left, bore.side)", "constraint", "two cylindrical faces"),
        ("distance(lug.left, base.top) > 0", "constraint", "not parallel"),
        ("lug.depth == 3", "dependency", "length, width, height"),
        ("tab.height == 3", "dependency", "tab"),
        ("parallel(lug.side, base.left)", "dependency", "back, bottom, front"),
    ],
    ids=lambda text: text[:30],
)
def test_a_constraint_that_makes_no_sense_says_why(bracket, text, kind, words):
    (finding,) = refused(bracket, "constrain", text).findings
    assert (finding.kind, words in finding.message) == (kind, True), finding.message
