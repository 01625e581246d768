"""Where attachments put a feature, and what follows from them."""

from math import asin, cos, pi, radians, sqrt, tan

import numpy as np
import pytest

from ..building import Vector, polygon
from .parts import (
    ACROSS,
    ALONG,
    BLOCK,
    assert_sound,
    corners,
    errors,
    refused,
    sketch,
    value,
)


@pytest.mark.parametrize(
    ("face", "extent"),
    [
        ("top", [16, 7, 15, 24, 13, 20]),
        ("bottom", [16, 7, 0, 24, 13, 5]),
        ("front", [16, 0, 7, 24, 5, 13]),
        ("back", [16, 55, 7, 24, 60, 13]),
        ("left", [0, 16, 7, 5, 24, 13]),
        ("right", [95, 16, 7, 100, 24, 13]),
    ],
)
def test_x_and_y_count_from_the_hosts_low_sides(part, face, extent):
    part.add("Pocket", "pocket", on=f"base.{face}", x=20, y=10, length=8, width=6, depth=5)
    assert corners(part, "pocket") == extent


@pytest.mark.parametrize("face", ["top", "bottom"])
def test_a_feature_keeps_its_hosts_axes(part, face):
    part.add("Pocket", "pocket", on=f"base.{face}", x=50, y=30, length=40, width=20, depth=5)
    part.add("Protrusion", "pin", on="pocket.bottom", x=4, y=3, length=2, width=2, height=1)
    z = 15 if face == "top" else 4
    assert corners(part, "pin") == [33, 22, z, 35, 24, z + 1]


def test_a_rib_that_runs_along_y_has_its_left_at_low_x(part):
    part.add("Rib", "rib", **ACROSS, x=30, width=10, height=8)
    part.add("Boss", "pin", on="rib.left", x=15, y=4, diameter=2, height=3)
    assert corners(part, "pin") == [22, 14, 23, 25, 16, 25]
    assert (value(part, "rib.length"), value(part, "rib.y")) == (60, 30)


def test_a_slot_can_be_turned_to_run_the_other_way(part):
    part.add("ThroughSlot", "slot", **ACROSS, x=30, width=10, depth=8)
    part.edit("slot", ends=ALONG["ends"], y=20)
    assert corners(part, "slot") == [0, 15, 12, 100, 25, 20]


@pytest.mark.parametrize(
    ("cls", "values", "extent"),
    [
        ("BlindSlot", {"end": "base.right", "y": 20, "length": 30}, [70, 16, 15, 100, 24, 20]),
        ("BlindSlot", {"end": "base.front", "x": 20, "length": 30}, [16, 0, 15, 24, 30, 20]),
        ("ThroughStep", {"side": "base.back", "ends": ALONG["ends"]}, [0, 52, 15, 100, 60, 20]),
        (
            "BlindStep",
            {"sides": ("base.back", "base.right"), "length": 30},
            [70, 52, 15, 100, 60, 20],
        ),
    ],
)
def test_slots_and_steps_open_through_the_faces_that_they_name(part, cls, values, extent):
    part.add(cls, "cut", on="base.top", width=8, depth=5, **values)
    assert corners(part, "cut") == extent


def test_a_through_hole_stays_through_when_the_plate_grows(bracket):
    bracket.edit("base", height="1.5 in")
    assert value(bracket, "bore.depth") == pytest.approx(38.1)
    assert_sound(bracket, (6000 - 16 * pi) * 38.1 + 4000)


def test_a_turned_feature_turns_what_is_on_it(part):
    part.add("Protrusion", "lug", on="base.top", x=50, y=30, length=30, width=10, height=5, turn=90)
    part.add("Boss", "pin", on="lug.top", x=2, y=3, diameter=2, height=1)
    assert corners(part, "pin") == [51, 16, 25, 53, 18, 26]


def test_a_hole_in_a_tilted_face_is_square_to_it(part):
    part.add("Chamfer", "bevel", edges="base.top/base.front", size=10)
    part.add("BlindHole", "hole", on="bevel.side", x=30, y=5 * sqrt(2), diameter=4, depth=6)
    assert_sound(part, BLOCK - 50 * 100 - 4 * pi * 6)
    (cell,) = (cell for cell in part.cells() if "hole" in cell.owners)
    assert tuple(cell.shape.CenterOfMass) == pytest.approx((30, 5 + 3 / sqrt(2), 15 - 3 / sqrt(2)))


def test_a_through_hole_ends_on_a_face_that_is_askew(document, empty):
    wedge = sketch(document, polygon((0, 0), (60, 0), (60, 10), (0, 40)))
    empty.add("Extrusion", "base", profile=wedge, height=20)
    empty.add("ThroughHole", "hole", on="base.side1", to="base.side3", x=20, y=10, diameter=8)
    assert value(empty, "hole.depth") == pytest.approx(30)
    assert_sound(empty, 1500 * 20 - 16 * pi * 30)
    assert empty.check().findings == []


def test_a_slot_at_an_angle_is_cut_off_at_its_ends(part):
    part.add("ThroughSlot", "slot", **ACROSS, x=50, width=8, depth=5, turn=30)
    assert_sound(part, BLOCK - 60 / cos(radians(30)) * 8 * 5)
    reach = 30 * tan(radians(30)) + 4 / cos(radians(30))
    assert corners(part, "slot") == [50 - reach, 0, 15, 50 + reach, 60, 20]


def crossing(hole, bar):
    """The volume that two crossing cylinders share, by their radii."""
    x = (np.arange(200_000) + 0.5) / 200_000 * hole
    return 8 * float(np.mean(np.sqrt((hole**2 - x**2) * (bar**2 - x**2)))) * hole


@pytest.fixture
def shaft(empty):
    empty.add("Cylinder", "base", diameter=40, height=60)
    return empty


SHAFT = pi * 400 * 60


@pytest.mark.parametrize("around", [0, 90, 200])
def test_radial_features_on_a_shaft(shaft, around):
    side = {"on": "base.side", "around": around}
    shaft.add("ThroughHole", "cross", **side, to="base.side", y=10, diameter=8)
    shaft.add("BlindHole", "blind", **side, y=25, diameter=6, depth=9)
    shaft.add("Boss", "pin", **side, y=45, diameter=10, height=7)
    blind, pin = crossing(3, 20) / 2 - 9 * pi * 11, 25 * pi * 27 - crossing(5, 20) / 2
    assert_sound(shaft)
    # The kernel's volumes are this rough where cylinders cross.
    assert shaft.shape.Volume == pytest.approx(SHAFT - crossing(4, 20) - blind + pin, rel=5e-5)
    assert shaft.check().findings == []
    tip = Vector(cos(radians(around)), np.sin(radians(around)), 0) * 26.9 + Vector(0, 0, 45)
    assert shaft.shape.isInside(tip, 1e-6, False)


def test_a_radial_blind_hole_that_comes_out_again_is_refused(shaft):
    report = refused(shaft, "add", "BlindHole", "hole", on="base.side", y=9, diameter=6, depth=45)
    assert errors(report) == [("transmutation", "hole", "base")]


def segment(half, radius):
    """The area of a circle's half between two parallels, each that far from its centre."""
    return half * sqrt(radius**2 - half**2) + radius**2 * asin(half / radius)


def test_a_keyway_along_a_shaft_and_a_slot_across_its_end(shaft):
    shaft.add("Pocket", "keyway", on="base.side", y=20, length=8, width=24, depth=4)
    shaft.add("ThroughSlot", "slot", on="base.top", ends=["base.side"] * 2, x=0, width=4, depth=3)
    assert_sound(shaft, SHAFT - (segment(4, 20) - 8 * 16) * 24 - 2 * segment(2, 20) * 3)
    assert corners(shaft, "slot") == [-2, -20, 57, 2, 20, 60]


def test_a_hole_runs_into_a_bore_and_a_rib_to_a_boss(shaft):
    shaft.add("Boss", "hub", on="base.top", x=0, y=0, diameter=16, height=9)
    shaft.add("ThroughHole", "bore", on="hub.top", to="base.bottom", x=0, y=0, diameter=10)
    shaft.add("ThroughHole", "oil", on="base.side", to="bore.side", y=30, diameter=4)
    shaft.add("Rib", "rib", on="base.top", ends=("hub.side", "base.side"), y=0, width=4, height=5)
    assert (value(shaft, "oil.depth"), value(shaft, "rib.length")) == (15, 12)
    oil, rib = (crossing(2, 20) - crossing(2, 5)) / 2, (segment(2, 20) - segment(2, 8)) * 5
    assert shaft.shape.Volume == pytest.approx(SHAFT + 64 * pi * 9 - 25 * pi * 69 - oil + rib, 1e-5)


def test_reattaching_keeps_the_spot_and_an_edit_keeps_the_numbers(bracket):
    bracket.add("BlindHole", "hole", on="lug.top", x=8, y=9, diameter=4, depth=3)
    bracket.reattach("hole", on="base.bottom")
    assert corners(bracket, "hole") == [66, 27, 0, 70, 31, 3]
    bracket.edit("hole", on="base.back", y=9)
    assert corners(bracket, "hole") == [66, 57, 7, 70, 60, 11]


def test_a_feature_on_a_patterns_copy(bracket):
    bracket.add("LinearPattern", "row", of="lug", count=2, pitch=25, direction=90)
    bracket.add("Boss", "pin", on="row[1].top", x=5, y=5, diameter=2, height=1)
    assert corners(bracket, "pin") == [64, 49, 30, 66, 51, 31]
    report = refused(bracket, "edit", "pin", on="row[2].top")
    assert errors(report) == [("dependency", "pin", "row")]


def test_a_mirrored_pocket_keeps_its_mirrored_boss(part):
    part.add("Pocket", "pocket", on="base.top", x=20, y=30, length=20, width=20, depth=5)
    part.add("Boss", "boss", on="pocket.bottom", x=5, y=5, diameter=4, height=3)
    part.add("Mirror", "pockets", of="pocket", about=("base.left", "base.right"))
    part.add("Mirror", "bosses", of="boss", about=("base.left", "base.right"))
    assert_sound(part, BLOCK - 2 * (2000 - 12 * pi))
    assert corners(part, "bosses") == [83, 23, 15, 87, 27, 18]
