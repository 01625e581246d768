"""The examples by which Bidarra, Bronsvoort and their co-authors explain semantic features."""

from math import pi

import pytest

from .parts import (
    ACROSS,
    ALONG,
    BLOCK,
    THROUGH,
    assert_hints_end_valid,
    assert_sound,
    corners,
    errors,
    refused,
)


def test_a_stiffener_makes_a_through_hole_blind(part):
    part.add("Rib", "wall", **ACROSS, x=5, width=10, height=40)
    part.add("ThroughHole", "hole", **THROUGH, x=25, y=30, diameter=8)
    stiffener = {"on": "base.top", "against": "wall.right", "length": 30, "width": 12, "height": 30}
    report = refused(part, "add", "Gusset", "stiffener", **stiffener, y=30)
    assert errors(report) == [("transmutation", "hole", "stiffener")]
    message = "Through hole hole is now blind: stiffener covers its top opening."
    assert report.findings[0].message == message
    hints = assert_hints_end_valid(part, report)
    assert "Make hole a blind hole from base.bottom." in hints


def test_a_part_with_a_step_slots_and_a_rib_has_eight_cells(part):
    part.add("ThroughStep", "step", **ACROSS, side="base.left", width=15, depth=8)
    for name, y in (("blind1", 15), ("blind2", 45)):
        part.add(
            "BlindSlot", name, on="base.top", end="base.right", y=y, length=15, width=8, depth=5
        )
    part.add("ThroughSlot", "slot", **ACROSS, x=50, width=20, depth=10)
    part.add(
        "Rib", "rib", on="slot.bottom", ends=("slot.left", "slot.right"), y=30, width=6, height=16
    )
    assert sorted((cell.owners, cell.material, round(cell.volume)) for cell in part.cells()) == [
        (("base",), True, BLOCK - 7200 - 1200 - 12000),
        (("base", "blind1"), False, 600),
        (("base", "blind2"), False, 600),
        (("base", "rib", "slot"), True, 1200),
        (("base", "slot"), False, 5400),
        (("base", "slot"), False, 5400),
        (("base", "step"), False, 7200),
        (("rib",), True, 720),
    ]
    assert part.obj.CellularModel.Cells == 8


@pytest.mark.parametrize(("lowered_by", "cut_from_it"), [(0, 6), (4, 2), (8, 0)])
def test_a_slot_stays_on_the_block_when_the_protrusion_beside_it_is_lowered(
    part, lowered_by, cut_from_it
):
    part.add("Protrusion", "lug", on="base.right", x=30, y=15, length=40, width=10, height=25)
    part.add(
        "ThroughSlot", "slot", on="base.top", ends=("base.left", "lug.top"), y=30, width=8, depth=6
    )
    part.edit("lug", y=15 - lowered_by)
    assert corners(part, "slot") == [0, 26, 14, 125, 34, 20]
    assert_sound(part, BLOCK + 40 * 10 * 25 - 100 * 8 * 6 - 25 * 8 * cut_from_it)


@pytest.mark.parametrize("distance", [20, 6, 3])
def test_a_rib_stays_on_its_side_of_a_round_slot_that_moves_to_the_edge(part, distance):
    with part.batch():
        part.add("RoundSlot", "slot", **ACROSS, x=30, width=12)
        part.add("Rib", "rib", **ACROSS, x=50, width=4, height=10)
        part.constrain("distance(rib.left, slot.side) == slot.width / 2 + 5", solve_for="rib.x")
    part.edit("slot", x=distance)
    assert corners(part, "rib") == [distance + 11, 0, 20, distance + 15, 60, 30]
    assert_sound(part, BLOCK + 2400 - 18 * pi * 60 if distance >= 6 else None)


@pytest.mark.parametrize(
    ("x", "found"),
    [
        (55, []),
        (50, []),
        (49.99, [("boundary_clearance", "pocket", "lug")]),
        (40, [("boundary_clearance", "pocket", "lug")]),
        (30, [("closure", "pocket", "lug")]),
    ],
)
def test_a_protrusion_slides_over_a_pocket(part, x, found):
    part.add("Pocket", "pocket", on="base.top", x=30, y=30, length=16, width=16, depth=5)
    part.add("Protrusion", "lug", on="base.top", x=70, y=30, length=24, width=24, height=10)
    assert errors(part.preview("lug", x=x)) == found


CONDITION = (
    "complete(bottom) and (present(front) or present(back)) "
    "and complete(left) and complete(right) and complete(top)"
)
BESIDE = {"on": "base.top", "ends": ALONG["ends"], "depth": 8, "width": 6}
INTRUDERS = {
    "a shallower slot crosses it": (
        "ThroughSlot",
        {**ACROSS, "x": 50, "width": 8, "depth": 4},
        True,
    ),
    "one side goes": ("ThroughSlot", {**BESIDE, "y": 22}, True),
    "a deeper slot crosses it": ("ThroughSlot", {**ACROSS, "x": 50, "width": 8, "depth": 9}, False),
    "a hole in its floor": ("ThroughHole", {**THROUGH, "x": 50, "y": 30, "diameter": 4}, False),
    "an end is partly covered": (
        "Protrusion",
        {"on": "base.left", "x": 30, "y": 10, "length": 20, "width": 8, "height": 5},
        False,
    ),
}


@pytest.fixture
def slotted(part):
    allow = ["topologic", "transmutation", "boundary_clearance"]
    part.add(
        "ThroughSlot", "slot", **ALONG, y=30, width=10, depth=8, require=CONDITION, allow=allow
    )
    return part


@pytest.mark.parametrize("case", INTRUDERS)
def test_a_slots_condition_with_and_and_or(slotted, case):
    cls, values, is_valid = INTRUDERS[case]
    with slotted.batch():
        slotted.add(cls, "other", **values, allow=["topologic", "transmutation"])
        assert errors(slotted.check()) == ([] if is_valid else [("topologic", "slot", "other")])
        slotted.remove("other")


def test_the_slots_condition_fails_when_both_sides_go(slotted):
    loose = {"allow": ["topologic", "transmutation"]}
    slotted.add("ThroughSlot", "one", **BESIDE, y=22, **loose)
    report = refused(slotted, "add", "ThroughSlot", "other", **BESIDE, y=38, **loose)
    assert errors(report) == [("topologic", "slot", "one", "other")]
    assert "its front is present or its back is present" in report.findings[0].message
