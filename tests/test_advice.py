"""Hints on existing designs, with the numbers in them."""

import pytest

import SemanticFeatures as sf

from .building import Body, FreeCAD, circle, rectangle


def hints(report):
    (finding,) = (finding for finding in report.findings if finding.severity != "note")
    return finding.hints


def test_how_deep_a_hole_must_be_to_go_through_again(document, body):
    def drilled(design, thickness):
        design.pad("Plate", rectangle(0, 0, 40, 30), thickness, z=10 - thickness)
        design.pocket("Pocket", circle(20, 15, 6), 10)
        return design.obj

    old, new = drilled(Body(FreeCAD.newDocument("Old")), 10), drilled(body, 12)
    assert hints(sf.check(new, against=old)) == (
        "Make Pocket at least 12 mm deep, or set it to Through all.",
    )
    assert hints(sf.check(old, against=new)) == (
        "Make Pocket less than 10 mm deep, if it should have a floor.",
    )
    assert "Through all" in sf.check(old).findings[0].hints[0]


def test_how_far_a_cover_must_move(posed):
    posed.plate()
    posed.pocket("Bore", circle(20, 15, 6))
    posed.pad("Cap", rectangle(15, 8, 10, 14), 3, z=10)
    move, cut = hints(posed.check())
    assert float(move.split()[4]) == pytest.approx(8 * posed.scale)
    assert cut == "Cut Bore after Cap, starting on the outside of it."


def test_a_pocket_that_points_away_or_lies_beside_the_part(plate):
    pocket = plate.pocket("Recess", rectangle(5, 5, 10, 10), 3, Reversed=True)
    assert hints(plate.check())[0] == "Reverse Recess: it points away from the part."
    pocket.Reversed = False
    pocket.Profile[0].Placement = plate.placement(42, 0, 10)
    plate.document.recompute()
    assert hints(plate.check())[0] == "Move or extend Recess more than 7 mm towards the part."


def test_how_many_copies_miss(plate):
    plate.row("Row", plate.pocket("Hole", circle(5, 15, 4)), 6, 10)
    assert hints(plate.check()) == ("Give Row 2 copies less, or bring its copies closer together.",)


def test_how_far_a_loose_piece_is(tree):
    root = tree.fuse(tree.box("Plate", (40, 30, 10)), tree.box("Tab", (5, 5, 5), (42.5, 0, 0)))
    assert hints(sf.check(root))[0].startswith("Move or extend Tab more than 2.5 mm")


def test_large_shapes_get_the_gap_between_their_boxes(tree):
    plate = tree.add("Prism", "Plate", Polygon=200, Circumradius=20, Height=10)
    root = tree.fuse(plate, tree.box("Tab", (5, 5, 5), (23, 24, 0)))
    assert hints(sf.check(root))[0].startswith("Move or extend Tab more than 5 mm")


def test_a_cavity_can_be_opened(plate):
    plate.pocket("Tray", rectangle(10, 10, 10, 10), 5)
    plate.pad("Lid", rectangle(8, 8, 14, 14), 2, z=10)
    assert hints(plate.check()) == (
        "Move Lid at least 12 mm sideways, clear of Tray.",
        "Add a hole that opens the cavity to the outside.",
    )
