"""Valid ranges, against values that are worked out by formula."""

from math import cos, radians, sin, sqrt

import pytest

from .prototypes import bracket, slotted


def close_to(*intervals):
    return [pytest.approx(interval, abs=0.01) for interval in intervals]


@pytest.fixture
def part(document):
    return bracket(document)


def test_a_lug_is_valid_on_both_sides_of_a_bore_and_while_it_touches_the_block(part):
    family = part.family()
    found = family.limits("lug.x", -50, 150)
    assert family.ranges("lug.x", 0, 100) == close_to((0, 16), (44, 100))
    assert [(one.low, one.high) for one in found.intervals] == close_to((-10, 16), (44, 110))
    kinds = [(one.below.kind, one.above.kind) for one in found.intervals]
    assert kinds == [
        ("disconnection", "boundary_clearance"),
        ("boundary_clearance", "disconnection"),
    ]
    assert found.resolution == 0.01
    assert all(family.test({"lug.x": x}).valid for i in found.intervals for x in (i.low, i.high))


@pytest.mark.parametrize("overlap", [0.5, 0.02])
def test_a_narrow_gap_where_a_boss_grazes_a_bore_is_not_stepped_over(part, overlap):
    part.remove("lug")
    part.add("Boss", "boss", on="base.top", x=70, y=39 - overlap, diameter=10, height=5)
    half = sqrt(9**2 - (9 - overlap) ** 2)
    assert part.family().ranges("boss.x", 0, 100) == close_to((0, 30 - half), (30 + half, 100))


def test_the_corner_of_a_turned_lug(part):
    part.edit("lug", turn=45, y=30 + 10 * sqrt(2) + 3.9)
    half = sqrt(4**2 - 3.9**2)
    assert part.family().ranges("lug.x", 5, 95) == close_to((5, 30 - half), (30 + half, 95))


def test_an_angle(part):
    part.edit("lug", x=50, length=40, width=2, turn=90)
    first, second = part.family().ranges("lug.turn", -90, 90)
    assert (first[0], second[1], first[1]) == (-90, 90, pytest.approx(-second[0], abs=0.01))
    turn = radians(second[0])
    assert (20 * sin(turn) - 1, 20 * cos(turn) < 20) == (pytest.approx(4, abs=0.004), True)


def test_a_narrow_gap_that_a_constraint_leaves(part):
    part.constrain("abs(lug.x - 81.3) >= 0.05")
    assert part.family().ranges("lug.x", 50, 100) == close_to((50, 81.25), (81.35, 100))


def test_a_share_of_a_face_is_found_between_the_limits(part):
    part.edit("base", require="present(top, 0.9)")
    most = (0.1 * 6000 - 16 * 3.14159265) / 20
    assert part.family().ranges("lug.length", 1, 40) == close_to((1, most))


def test_a_depth_and_a_size_that_must_be_above_zero(part):
    part.add("BlindHole", "seat", on="base.top", x=10, y=10, diameter=6, depth=5)
    assert part.family().ranges("seat.depth", -5, 30) == close_to((0, 20))


def test_other_values_can_be_fixed(part):
    assert part.family().ranges("lug.x", 0, 100, {"bore.x": 50}) == close_to((0, 36), (64, 100))
    assert part.family().ranges("lug.x", 20, 40) == []


def test_family_parameters(document):
    family = slotted(document).family()
    assert family.ranges("size", 0, "50 cm") == close_to((2 * (14 + 4 + 30), 400))
    assert family.ranges("thickness", 0, 40) == close_to((10, 40))
    assert family.ranges("holes", 0, 8) == [(2, 4)]


def test_a_parameter_that_follows_has_its_one_value(document):
    assert slotted(document).family().ranges("base.length", 0, 333) == close_to((120, 120))


@pytest.mark.parametrize(
    "arguments", [("lug.x", 5, 1), ("lug.x", "a", 1), ("lug.z", 0, 1), ("bore.size", 0, 1)]
)
def test_a_range_that_makes_no_sense_is_refused(part, arguments):
    with pytest.raises(ValueError, match=arguments[0]):
        part.family().ranges(*arguments)


def test_the_map_of_two_parameters(part):
    kinds = part.family().map(("lug.x", 30, 120), ("lug.y", 30, 50), steps=3)
    assert kinds == {
        (x, y): "disconnection" if x == 120 else None for x in (30, 75, 120) for y in (30, 40, 50)
    } | {(30, 30): "transmutation", (30, 40): "boundary_clearance"}
