"""Adjusting a part to be machinable."""

import pytest

import SemanticFeatures as sf

from ..semantic.parts import ACROSS, THROUGH, assert_sound, corners, state
from .solids import block, broken, holding, rod, sizes


@pytest.fixture
def crowded(part):
    """Two protrusions 1 apart, a blind slot 1.5 wide, and a hole that is fine."""
    for name, x in (("one", 30), ("other", 51)):
        part.add("Protrusion", name, on="base.top", x=x, y=30, length=20, width=20, height=8)
    part.add(
        "BlindSlot", "keyway", on="base.top", end="base.right", y=30, length=15, width=1.5, depth=4
    )
    part.add("ThroughHole", "bore", **THROUGH, x=8, y=8, diameter=6)
    return part


def test_a_gap_and_a_slot_are_widened_and_nothing_else_moves(crowded, document):
    view, others = crowded.view("machining"), [crowded.feature(n) for n in ("base", "bore")]
    before = state(crowded)
    offer = view.adjustment()
    assert (state(crowded), "keyway: width 1.5 to 2 mm." in offer.summary) == (before, True)
    done = view.adjust()
    assert [finding.rule for finding in done.cleared] == ["narrow", "narrow"]
    assert corners(crowded, "one") == [20, 20, 20, 39.5, 40, 28]
    assert corners(crowded, "other") == [41.5, 20, 20, 61, 40, 28]
    assert corners(crowded, "keyway") == [85, 29, 16, 100, 31, 20]
    assert [crowded.feature(name) for name in ("base", "bore")] == others
    # A blind slot has no parameter for its corners.
    assert list(broken(view)) == [finding.rule for finding in done.remaining] == ["corner"]
    document.undo()
    assert state(crowded)[:3] == before[:3]


def test_variant_parameters_make_up_for_invariant_ones(crowded):
    crowded.edit("one", invariant=["x", "length"])
    crowded.edit("other", invariant=["length"])
    crowded.view("machining").adjust()
    assert [sizes(crowded.feature(n), "x", "length") for n in ("one", "other")] == [
        [30, 20],
        [52, 20],
    ]


@pytest.mark.parametrize("where", ["design", "machining"])
def test_the_invariant_parameters_in_the_way_are_named(part, where):
    part.add("ThroughSlot", "kerf", **ACROSS, x=50, width=1, depth=3)
    view, name = part.view("machining"), "kerf" if where == "design" else "Slot1"
    part.view(where).edit(name, invariant=["width"])
    before = state(part)
    with pytest.raises(sf.InvalidOperation, match=rf"while {name}\.width is invariant"):
        view.adjust()
    assert state(part) == before


@pytest.mark.parametrize(
    ("cls", "values", "wanted"),
    [
        ("ThroughHole", {**THROUGH, "x": 30, "y": 30, "diameter": 6.83}, {"diameter": 6.8}),
        ("ThroughHole", {**THROUGH, "x": 30, "y": 30, "diameter": 1.5}, {"diameter": 2}),
        ("ThroughHole", {**THROUGH, "x": 30, "y": 3.4, "diameter": 6}, {"y": 4}),
        (
            "BlindHole",
            {"on": "base.top", "x": 30, "y": 30, "diameter": 6, "depth": 8},
            {"point_angle": 118},
        ),
        (
            "Pocket",
            {"on": "base.top", "x": 30, "y": 30, "length": 20, "width": 9, "depth": 8},
            {"corner_radius": 1},
        ),
        (
            "Pocket",
            {"on": "base.top", "x": 30, "y": 30, "length": 20, "width": 9, "depth": 14},
            {"corner_radius": 1.5},
        ),
        ("ThroughSlot", {**ACROSS, "x": 50, "width": 10, "depth": 19.6}, {"depth": 19}),
        ("ThroughSlot", {**ACROSS, "x": 50, "width": 1, "depth": 14}, {"width": 3}),
    ],
)
def test_each_finding_is_cleared_by_the_least_change(part, cls, values, wanted):
    before = part.add(cls, "cut", **values).parameters
    view = part.view("machining")
    assert broken(view)
    view.adjust()
    assert (broken(view), part.feature("cut").parameters) == ({}, before | wanted)
    assert sizes(part.feature("base"), "length", "width", "height") == [100, 60, 20]


def test_it_keeps_to_the_designs_constraints(part):
    part.add("ThroughHole", "bore", **THROUGH, x=30, y=30, diameter=6.83)
    part.constrain("bore.diameter >= 6.82")
    part.view("machining").adjust()
    assert sizes(part.feature("bore"), "diameter") == [6.9]


def test_a_part_that_is_machinable_is_left_alone(ribbed):
    view = ribbed.view("machining")
    before = state(ribbed)
    assert (view.adjust().summary, state(ribbed)) == ([], before)


def test_an_adopted_solid_is_adjusted_too():
    part = sf.adopt(holding(block(rod(30, 30, 0, 6.83, 20))))
    part.view("machining").adjust()
    assert sizes(part.feature("Hole1"), "diameter") == [6.8]
    assert_sound(part)
