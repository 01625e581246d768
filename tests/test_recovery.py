"""What happens when a fuse is wrong, or when tools and stored shapes disagree."""

import itertools
import math

import pytest

from SemanticFeatures.geometry.difference import difference
from SemanticFeatures.geometry.fuse import FuseError, fusions, general_fuse
from SemanticFeatures.geometry.kernel import solids_of
from SemanticFeatures.model.history import History, Role, Step, Stored, Tool
from SemanticFeatures.operations.checking.review import review

from .building import FreeCAD, Part, Vector, found, notes
from .extents import ADD, CUT

PLATE = Part.makeBox(40, 30, 10)
BORE = Part.makeCylinder(3, 10, Vector(20, 15, 0))
CAP = Part.makeBox(10, 10, 3, Vector(15, 10, 10))
LUG = Part.makeBox(5, 5, 5, Vector(0, 0, 10))
DRILLED = PLATE.cut(BORE)


def reversed_copy(shape):
    copy = shape.copy()
    copy.reverse()
    return copy


def checked(*steps):
    """Check steps given as (name, nature, tool, shape after), and optionally a role."""
    built, before = [], None
    for name, nature, tool, after, *role in steps:
        tools = None if tool is None else (Tool.of(name, nature, tool),)
        built.append(Step(name, name, *role or [Role.FEATURE], tools, before, Stored(after)))
        before = built[-1].after
    return review(History("Body", "Body", tuple(built), before, FreeCAD.Matrix())).report


def test_pieces_that_do_not_add_up_are_refused():
    """The kernel takes a solid that is inside out for all of space but the solid."""
    with pytest.raises(FuseError) as caught:
        general_fuse([reversed_copy(PLATE), BORE])
    assert 0 in caught.value.suspects


def test_each_retry_gives_the_same_pieces_where_the_first_is_right():
    for fusion in itertools.islice(fusions([PLATE, BORE, CAP]), 5):
        volumes = sorted(piece.volume for piece in fusion.pieces)
        assert volumes == pytest.approx([90 * math.pi, 300, 12000 - 90 * math.pi])


def test_a_solid_that_is_stored_reversed_twice_over_is_fused_the_right_way_out():
    text = PLATE.exportBrepToString()
    head, solid = text.rsplit("So\n", 1)
    flipped = Part.Shape()
    head = head[: head.rindex("Sh\n")] + head[head.rindex("Sh\n") :].translate({43: 45, 45: 43})
    flipped.importBrepFromString(f"{head}So\n{solid.replace('+1 0', '-1 0')}", False)
    assert (flipped.Orientation, flipped.Volume) == ("Reversed", pytest.approx(12000))
    assert sum(p.volume for p in general_fuse([*solids_of(flipped), CAP]).pieces) == pytest.approx(
        12300
    )


def test_shapes_that_only_touch_differ_in_all_of_both():
    change = difference([PLATE], [LUG])
    assert [solid.Volume for solid in (*change.removed, *change.added)] == pytest.approx(
        [12000, 125]
    )


def test_a_tool_in_the_wrong_place_gives_way_to_the_stored_shapes():
    elsewhere = BORE.translated(Vector(10, 0, 0))
    report = checked(
        ("Plate", ADD, PLATE, PLATE),
        ("Bore", CUT, elsewhere, DRILLED),
        ("Cap", ADD, CAP, DRILLED.fuse(CAP)),
    )
    assert found(report) == [("warning", "transmutation", "Bore", "Cap")]
    assert notes(report) == [("evaluation", "Bore", "Bore")]


def test_a_tiny_tool_that_left_no_trace_is_reported():
    prick = Part.makeCylinder(0.1, 1, Vector(20, 15, 9))
    report = checked(("Plate", ADD, PLATE, PLATE), ("Prick", CUT, prick, PLATE))
    assert found(report) == [("warning", "evaluation", "Prick", "Prick")]
    assert report.volume == pytest.approx(12000)


class TestAStepThatCannotBeVerified:
    @staticmethod
    def report(role):
        with_lug = DRILLED.fuse(LUG)
        steps = [
            Step(
                "Plate", "Plate", Role.FEATURE, (Tool.of("Plate", ADD, PLATE),), None, Stored(PLATE)
            ),
            Step("Bore", "Bore", Role.FEATURE, None, Stored(PLATE), Stored(DRILLED)),
            # This step starts from a shape that is not the last one's, so nothing verifies it.
            Step("Lug", "Lug", role, None, Stored(with_lug), Stored(with_lug)),
            Step("Cap", "Cap", Role.FEATURE, None, Stored(with_lug), Stored(with_lug.fuse(CAP))),
        ]
        return review(History("Body", "Body", tuple(steps), steps[-1].after, None)).report

    def test_leaves_the_part_unchecked_and_is_named(self):
        report = self.report(Role.FEATURE)
        assert (report.status, report.valid, report.volume) == ("unchecked", False, None)
        assert found(report, "error") == [("error", "evaluation", "Lug", "Lug")]

    def test_does_not_hide_what_later_steps_do_to_earlier_cuts(self):
        report = self.report(Role.BLEND)
        assert found(report) == [
            ("warning", "evaluation", "Lug", "Lug"),
            ("warning", "transmutation", "Bore", "Cap"),
        ]
        assert report.volume == pytest.approx(12425 - 90 * math.pi)
