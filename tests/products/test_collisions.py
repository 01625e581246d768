"""Parts that collide, where they stand and on their way."""

from math import acos, atan2, degrees, hypot

import pytest

from .joining import FACES, PIN, RAIL, interface, refusal

STOP = {"on": "body.top", "y": 5, "length": 0.2, "width": 4, "height": 5}


def test_parts_that_overlap_where_they_stand(pair):
    pair.add("RibSlot", "rail", **RAIL)
    finding = refusal(pair.part("plate").add, "Protrusion", "stop", **STOP, x=50)
    assert finding.message == "rider collides with plate in 4 mm³."
    assert finding.cells[0].BoundBox.Center.x == pytest.approx(50)


def test_a_thin_stop_on_the_way_is_not_stepped_over(pair):
    interface(pair, "slide x", travel=300, travel_back=300)
    pair.add("Dovetail", "rail", **RAIL)
    finding = refusal(pair.part("plate").add, "Protrusion", "stop", **STOP, x=12.4)
    assert finding.message == "rider collides with plate after 17.5 mm of the travel back of seat."
    assert str(finding.hints[0]) == "Set seat's travel back to 17 mm."
    finding.hints[0].apply()
    pair.edit("seat", travel_back=17.5)
    assert pair.check().findings == []


def test_a_round_stop(pair):
    interface(pair, "slide x", travel=30)
    pair.add("RibSlot", "rail", **RAIL)
    boss = {"on": "body.top", "x": 90, "y": 8, "diameter": 6, "height": 3}
    assert "after 17 mm" in refusal(pair.part("plate").add, "Boss", "stop", **boss).message


def test_a_corner_that_swings_into_a_wall(pair):
    interface(pair, "turn z", swing=90)
    pair.add("PinHole", "pin", **PIN)
    wall = {
        "on": "body.top",
        "ends": ("body.front", "body.back"),
        "x": 85,
        "width": 10,
        "height": 9,
    }
    finding = refusal(pair.part("plate").add, "Rib", "wall", **wall)
    angle = degrees(atan2(30, 20) - acos(30 / hypot(20, 30)))
    assert float(finding.message.split("by ")[1][:-2]) == pytest.approx(angle, abs=0.15)
    pair.part("plate").add("Rib", "wall", **wall | {"x": 92})


def test_a_screw_is_turned_as_well_as_moved(pair):
    interface(pair, "screw z", travel=5)
    pair.add("ScrewThread", "screw", **PIN, offset=1)
    post = {"on": "body.top", "x": 80, "y": 30, "diameter": 4, "height": 3}
    assert "has turned" in refusal(pair.part("plate").add, "Boss", "post", **post).message


def test_a_motion_without_a_travel_says_that_it_was_not_checked(pair):
    interface(pair, "slide x")
    pair.add("RibSlot", "rail", **RAIL)
    (note,) = pair.check().findings
    assert (note.severity, "needs a travel" in note.message) == ("note", True)


def test_a_motion_that_a_third_part_blocks(pair):
    interface(pair, "slide x", travel=5)
    pair.add("RibSlot", "rail", **RAIL)
    pair.add("Component", "cover")
    pair.part("cover").add("Block", "body", length=100, width=5, height=50)
    bolt = {"on": "cover.body.back", "to": "body.front", "diameter": 4}
    pair.add("BoltedJoint", "low", **bolt, y=10, mate="plate.body.front")
    pair.add("BoltedJoint", "beside", **bolt, x=70, y=10, mate="plate.body.front", mate_x=70)
    finding = refusal(pair.add, "BoltedJoint", "high", **bolt, y=35, mate="rider.body.front")
    assert "the other connections hold it" in finding.message


def test_parts_that_nothing_connects_have_no_place_to_collide_in(pair):
    assert pair.check().findings == []
    pair.add("PlaneContact", "rest", **FACES)
    assert pair.check().valid
