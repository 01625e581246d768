"""Each kind found, and its near miss left alone, in every pose. The plate is 40 by 30 by 10."""

import math

import pytest

from .building import IS_1_0, circle, found, notes, polygon, rectangle

BORE = circle(20, 15, 6)


@pytest.fixture
def part(posed):
    posed.plate()
    return posed


class TestTransmutation:
    def test_a_pad_makes_a_through_hole_blind(self, part):
        part.pocket("Bore", BORE)
        part.pad("Cap", rectangle(15, 10, 10, 10), 3, z=10)
        report = part.check()
        assert found(report) == [("error", "transmutation", "Bore", "Cap")]
        (finding,) = report.findings
        assert finding.message == "Through hole Bore is now blind: Cap covers an opening."
        assert sum(f.Area for f in finding.faces) == pytest.approx(9 * math.pi * part.scale**2)
        assert sum(solid.Volume for solid in finding.cause_shapes) == part.volume(300)
        assert report.volume == part.volume(12300 - 90 * math.pi)
        assert not report.valid

    def test_a_pad_that_only_touches_the_rim_is_no_fault(self, part):
        part.pocket("Bore", BORE)
        part.pad("Lug", rectangle(23.1, 10, 10, 10), 3, z=10)
        assert part.check().findings == []

    def test_a_hole_of_given_length_that_is_covered_is_a_warning(self, part):
        part.pocket("Bore", BORE, 10)
        part.pad("Cap", rectangle(15, 10, 10, 10), 3, z=-3)
        assert found(part.check()) == [("warning", "transmutation", "Bore", "Cap")]

    def test_a_plug_within_a_through_hole_makes_it_blind(self, part):
        part.pocket("Bore", BORE)
        part.pad("Plug", circle(20, 15, 8), 2, z=4)
        assert found(part.check()) == [("error", "transmutation", "Bore", "Plug")]

    def test_a_boss_that_is_bored_in_line_leaves_the_hole_through(self, part):
        part.pocket("Bore", BORE)
        part.pad("Boss", circle(20, 15, 12), 5, z=10)
        part.pocket("Again", BORE, 5, z=15)
        assert found(part.check()) == []

    def test_a_lid_on_the_counterbore_blinds_the_hole_beneath(self, part):
        part.pocket("Counterbore", circle(20, 15, 10), 4)
        part.pocket("Bore", BORE, z=6)
        part.pad("Cap", rectangle(13, 8, 14, 14), 3, z=10)
        assert found(part.check()) == [
            ("error", "transmutation", "Bore", "Cap"),
            ("warning", "transmutation", "Counterbore", "Cap"),
        ]

    def test_a_cut_from_below_opens_a_blind_hole(self, part):
        part.pocket("Hole", BORE, 7)
        part.pocket("Relief", rectangle(10, 5, 20, 20), 4, z=4)
        report = part.check()
        assert found(report) == [("warning", "transmutation", "Hole", "Relief")]
        assert report.findings[0].message == (
            "Blind hole Hole is now a through hole: Relief removes its floor."
        )

    def test_a_cut_from_below_that_leaves_the_floor_is_no_fault(self, part):
        part.pocket("Hole", BORE, 7)
        part.pocket("Relief", rectangle(10, 5, 20, 20), 2.9, z=2.9)
        assert part.check().findings == []

    def test_a_pad_turns_a_through_slot_into_a_blind_one(self, part):
        part.pocket("Slot", rectangle(15, -1, 10, 32), 4)
        part.pad("Wall", rectangle(0, 30, 40, 5), 10)
        report = part.check()
        assert found(report) == [("warning", "transmutation", "Slot", "Wall")]
        assert "Through slot Slot is now a blind slot" in report.findings[0].message

    def test_a_through_all_notch_under_a_pad_is_blind(self, part):
        part.pocket("Notch", rectangle(15, -1, 10, 8))
        part.pad("Cover", rectangle(10, 0, 20, 10), 3, z=10)
        assert found(part.check()) == [("error", "transmutation", "Notch", "Cover")]

    def test_a_hole_that_starts_under_an_earlier_pad_is_blind(self, part):
        part.pad("Cap", rectangle(15, 10, 10, 10), 3, z=10)
        part.pocket("Bore", BORE, z=10)
        assert found(part.check()) == [("error", "transmutation", "Bore", "Cap")]

    def test_a_cut_of_given_length_that_runs_through_is_a_note(self, part):
        part.pocket("Bore", BORE, 15)
        report = part.check()
        assert (found(report), notes(report)) == ([], [("transmutation", "Bore")])

    def test_a_hole_across_another_is_still_seen_to_be_blind(self, part):
        part.pocket("Cross", circle(20, 5, 3), y=0)
        part.pocket("Bore", BORE)
        part.pad("Cap", rectangle(15, 10, 10, 10), 3, z=10)
        assert found(part.check()) == [("error", "transmutation", "Bore", "Cap")]


class TestAbsorption:
    def test_a_pocket_that_points_away_cuts_nothing(self, part):
        part.pocket("Recess", rectangle(10, 10, 10, 10), 3, Reversed=True)
        report = part.check()
        assert found(report) == [("error", "absorption", "Recess")]
        assert report.findings[0].message == "Recess cuts nothing: it misses the part."

    def test_a_pocket_that_barely_cuts_is_no_fault(self, part):
        part.pocket("Recess", rectangle(10, 10, 10, 10), 3, z=12.99)
        assert part.check().findings == []

    def test_a_pad_within_the_plate_adds_nothing(self, part):
        part.pad("Lug", rectangle(10, 10, 10, 10), 5, z=2)
        assert found(part.check()) == [("error", "absorption", "Lug", "Plate")]

    def test_of_two_equal_holes_only_the_second_is_idle(self, part):
        part.pocket("Bore", BORE)
        part.pocket("Twin", BORE)
        assert found(part.check()) == [("error", "absorption", "Twin", "Bore")]

    def test_a_later_pocket_absorbs_a_hole(self, part):
        part.pocket("Hole", BORE, 3)
        part.pocket("Recess", rectangle(10, 5, 20, 20), 5)
        assert found(part.check()) == [("warning", "absorption", "Hole", "Recess")]

    def test_a_later_pocket_removes_a_boss(self, part):
        part.pad("Boss", BORE, 3, z=10)
        part.pocket("Facing", rectangle(-1, -1, 42, 32), 5, z=15)
        assert found(part.check()) == [("warning", "absorption", "Boss", "Facing")]

    def test_a_pattern_runs_off_the_plate(self, part):
        part.row("Holes", part.pocket("Bore", circle(5, 15, 4)), 6, 10)
        report = part.check()
        assert found(report) == [("warning", "absorption", "Holes")]
        assert report.findings[0].message.startswith("2 of the 5 copies in Holes cut nothing")
        assert report.volume == part.volume(12000 - 4 * 40 * math.pi)

    def test_a_pattern_that_fits_is_no_fault(self, part):
        part.row("Holes", part.pocket("Bore", circle(5, 15, 4)), 4, 10)
        assert part.check().findings == []

    def test_a_copy_that_hangs_over_the_edge_is_a_note(self, part):
        part.row("Holes", part.pocket("Bore", circle(10, 15, 4)), 4, 10)
        (finding,) = part.check().findings
        assert (finding.severity, finding.message) == (
            "note",
            "1 of the 3 copies in Holes breaks out of the side of the part.",
        )

    def test_one_loop_of_a_sketch_misses(self, part):
        part.pocket("Holes", circle(10, 15, 4) + circle(50, 15, 4))
        assert found(part.check()) == [("warning", "absorption", "Holes")]


class TestDisconnection:
    def test_a_slot_parts_the_plate(self, part):
        part.pocket("Slot", rectangle(10, -1, 4, 32))
        report = part.check()
        assert found(report) == [("error", "disconnection", "Plate", "Slot")]
        assert report.status == "invalid"
        if IS_1_0:
            assert "FreeCAD has dropped it" in report.findings[0].message
            assert report.volume == pytest.approx(part.obj.Shape.Volume)
        else:
            assert report.volume == part.volume(10800)

    def test_a_slot_that_leaves_a_thin_floor_is_no_fault(self, part):
        part.pocket("Slot", rectangle(10, -1, 4, 32), 9.9)
        assert part.check().findings == []

    def test_two_notches_part_a_frame_together(self, part):
        part.pocket("Window", rectangle(5, 5, 30, 20))
        part.pocket("Front", rectangle(15, -1, 4, 7))
        assert found(part.check()) == []
        part.pocket("Back", rectangle(15, 24, 4, 7))
        assert found(part.check()) == [("error", "disconnection", "Plate", "Back", "Front")]

    def test_a_pad_floats_above_the_plate(self, part):
        part.pad("Lug", rectangle(10, 10, 5, 5), 3, z=10.1)
        assert found(part.check()) == [("error", "disconnection", "Lug", "Lug")]

    def test_an_edge_is_no_connection(self, part):
        part.pad("Lug", rectangle(40, 0, 5, 30), 3, z=10)
        assert found(part.check()) == [("error", "disconnection", "Lug", "Lug")]

    def test_features_on_a_lost_half_are_not_blamed_as_well(self, part):
        part.pocket("Left", circle(5, 15, 4))
        part.pocket("Right", circle(35, 15, 4))
        part.pocket("Slot", rectangle(18, -1, 4, 32))
        assert found(part.check()) == [("error", "disconnection", "Plate", "Slot")]


class TestClosure:
    def test_a_lid_seals_a_pocket(self, part):
        part.pocket("Recess", rectangle(10, 10, 10, 10), 5)
        part.pad("Standoff", circle(15, 15, 2), 3, z=5)
        part.pad("Lid", rectangle(5, 5, 20, 20), 2, z=10)
        assert found(part.check()) == [("error", "closure", "Recess", "Lid")]

    def test_a_lid_with_a_gap_only_covers_it(self, part):
        part.pocket("Recess", rectangle(10, 10, 10, 10), 5)
        part.pad("Lid", rectangle(5, 5, 14.9, 20), 2, z=10)
        assert found(part.check()) == [("warning", "boundary_clearance", "Recess", "Lid")]

    def test_pads_alone_enclose_a_cavity(self, part):
        part.pad("Walls", rectangle(0, 0, 40, 30) + rectangle(5, 5, 30, 20), 6, z=10)
        assert found(part.check()) == []
        part.pad("Lid", rectangle(0, 0, 40, 30), 2, z=16)
        report = part.check()
        assert found(report) == [("error", "closure", "Plate", "Lid", "Walls")]
        assert report.volume == part.volume(12000 + 3600 + 2400)

    def test_a_vent_opens_the_cavity(self, part):
        part.pad("Walls", rectangle(0, 0, 40, 30) + rectangle(5, 5, 30, 20), 6, z=10)
        part.pad("Lid", rectangle(0, 0, 40, 30), 2, z=16)
        part.pocket("Vent", circle(20, 15, 1), 3, z=18)
        assert found(part.check()) == []

    def test_a_pocket_lies_wholly_within_the_plate(self, part):
        part.pocket("Bubble", BORE, 3, z=7)
        assert found(part.check()) == [("error", "closure", "Bubble", "Bubble")]

    def test_a_through_hole_covered_at_both_ends_is_one_finding(self, part):
        part.pocket("Bore", BORE)
        part.pad("Top", rectangle(15, 10, 10, 10), 3, z=10)
        part.pad("Bottom", rectangle(15, 10, 10, 10), 3, z=-3)
        assert found(part.check()) == [("error", "closure", "Bore", "Bottom", "Top")]


class TestClearance:
    def test_a_pad_covers_half_of_an_opening(self, part):
        part.pocket("Bore", BORE)
        part.pad("Lug", rectangle(20, 10, 10, 10), 3, z=10)
        report = part.check()
        assert found(report) == [("warning", "boundary_clearance", "Bore", "Lug")]
        assert "Lug covers 50% of an opening" in report.findings[0].message

    def test_a_bridge_above_the_opening_is_no_fault(self, part):
        part.pocket("Bore", BORE, z=30)
        arch = polygon((10, 10), (14, 10), (14, 12), (30, 12), (30, 15), (10, 15))
        part.pad("Bridge", arch, 10, y=20)
        assert part.check().findings == []

    def test_a_key_obstructs_a_hole(self, part):
        part.pocket("Bore", BORE)
        part.pad("Key", rectangle(20, 10, 10, 10), 2, z=4)
        report = part.check()
        assert found(report) == [("warning", "volume_clearance", "Bore", "Key")]
        assert "Key fills 10% of it" in report.findings[0].message

    def test_a_standoff_in_a_pocket_is_a_note(self, part):
        part.pocket("Recess", rectangle(10, 5, 20, 20), 5)
        part.pad("Standoff", BORE, 5, z=5)
        report = part.check()
        assert (found(report), notes(report)) == ([], [("volume_clearance", "Recess", "Standoff")])

    def test_a_standoff_in_a_round_dish_is_a_note(self, part):
        part.pocket("Dish", circle(20, 15, 26), 8)
        part.pad("Standoff", BORE, 5, z=2)
        report = part.check()
        assert (found(report), notes(report)) == ([], [("volume_clearance", "Dish", "Standoff")])

    def test_a_rib_in_the_end_of_a_slot_is_a_note(self, part):
        part.pocket("Slot", rectangle(15, -1, 10, 32), 4)
        part.pad("Rib", rectangle(15, 0, 10, 3), 4, z=6)
        report = part.check()
        assert (found(report), notes(report)) == ([], [("volume_clearance", "Slot", "Rib")])


class TestNotes:
    def test_a_deeper_slot_splits_the_one_it_crosses(self, part):
        part.pocket("Slot", rectangle(15, -1, 10, 32), 4)
        part.pocket("Cross", rectangle(-1, 12, 42, 6), 6)
        report = part.check()
        assert (found(report), notes(report)) == ([], [("splitting", "Slot", "Cross")])

    def test_a_shallower_slot_does_not(self, part):
        part.pocket("Slot", rectangle(15, -1, 10, 32), 4)
        part.pocket("Cross", rectangle(-1, 12, 42, 6), 3)
        assert part.check().findings == []

    def test_a_slot_splits_a_rib(self, part):
        part.pad("Rib", rectangle(0, 12, 40, 6), 5, z=10)
        part.pocket("Slot", rectangle(15, -1, 10, 32), 5, z=15)
        assert notes(part.check()) == [("splitting", "Rib", "Slot")]

    def test_a_step_shortens_a_hole(self, part):
        part.pocket("Hole", BORE, 8)
        part.pocket("Step", rectangle(10, -1, 31, 32), 2)
        report = part.check()
        assert (found(report), notes(report)) == ([], [("geometric", "Hole", "Step")])
        if part.scale == 1:
            assert (
                report.findings[0].message == "Blind hole Hole is 8 mm deep, but Step leaves 6 mm."
            )

    def test_a_step_over_half_of_a_hole_does_not(self, part):
        part.pocket("Hole", BORE, 8)
        part.pocket("Step", rectangle(20, -1, 21, 32), 2)
        assert part.check().findings == []

    def test_a_second_pocket_takes_the_floor_of_the_first(self, part):
        part.pocket("Recess", rectangle(10, 10, 10, 10), 3)
        part.pocket("Deeper", rectangle(10, 10, 10, 10), 3, z=7)
        report = part.check()
        assert (found(report), notes(report)) == ([], [("topologic", "Recess", "Deeper")])

    def test_a_hole_in_the_floor_does_not(self, part):
        part.pocket("Recess", rectangle(10, 10, 20, 10), 3)
        part.pocket("Bore", BORE, z=7)
        assert part.check().findings == []


def test_an_ordinary_bracket_gets_no_error_or_warning(part):
    part.pad("Wall", rectangle(0, 0, 5, 30), 20, z=10)
    part.pad("Boss", circle(28, 15, 14), 6, z=10)
    part.pocket("Bore", circle(28, 15, 5), z=16)
    part.pocket("Counterbore", circle(28, 15, 9), 4, z=16)
    part.pocket("Recess", rectangle(10, 4, 8, 22), 4)
    part.fillet("Inner", 3, (5, 15, 10))
    part.fillet("Foot", 1.5, (21, 15, 10))
    part.fillet("Corners", 2, (10, 4, 8), (18, 4, 8), (10, 26, 8), (18, 26, 8), (40, 0, 5))
    part.chamfer("Lead", 0.5, (30.5, 15, 0), (32.5, 15, 16))
    report = part.check()
    assert report.findings == []
    assert report.volume == pytest.approx(part.obj.Shape.Volume, rel=1e-4)


def test_a_tab_tangent_to_a_bore_is_invalid_exactly_where_freecad_stores_it_so(posed):
    posed.pad("Tube", circle(0, 0, 30) + circle(0, 0, 20), 10)
    posed.pad("Tab", rectangle(10, -5, 15, 10), 10)
    report = posed.check()
    is_sound = posed.obj.Shape.isValid()
    assert found(report) == ([] if is_sound else [("error", "evaluation", "Tab", "Tab")])
    assert report.status == ("valid" if is_sound else "invalid")
