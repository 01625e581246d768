"""An edit in any view reaches all others, as the change that a person would make there."""

from math import pi

import pytest

import SemanticFeatures as sf

from ..semantic.parts import ACROSS, ALONG, BLOCK, THROUGH, assert_sound, errors, state
from .solids import box, holding, kinds, only, sizes

RIBBED = BLOCK + 2 * 8 * 10 * 60


def assert_consistent(part, volume):
    assert_sound(part, volume)
    for name in [view.View for view in part.obj.Views][1:]:
        view = part.view(name)
        assert view.shape.Volume == pytest.approx(volume)
        assert [cell.material for cell in view.cells()] == [cell.material for cell in part.cells()]


def refused(part, view, method, *arguments, **values):
    before = state(part), view.features
    with pytest.raises(sf.InvalidOperation) as raised:
        method(*arguments, **values)
    assert (state(part), view.features) == before
    return raised.value


def names(one):
    return [feature.name for feature in one.features]


def test_a_wider_rib_narrows_the_slot(ribbed):
    view = ribbed.view("machining")
    untouched = view.feature("Step2")
    ribbed.edit("one", width=10)
    assert (sizes(view.feature("Slot1"), "width"), view.feature("Step2")) == ([6], untouched)
    assert ribbed.summary["machining"] == [
        "Step1: width 36 to 35 mm, x 18 to 17.5 mm.",
        "Slot1: width 7 to 6 mm, x 47.5 to 48 mm.",
    ]
    assert_consistent(ribbed, RIBBED + 1200)


def test_a_wider_slot_narrows_the_ribs_in_one_step(ribbed, document):
    view = ribbed.view("machining")
    before, steps = (ribbed.features, view.features), document.UndoCount
    view.edit("Slot1", width=9)
    assert [sizes(ribbed.feature(n), "x", "width") for n in ("one", "other")] == [
        [39.5, 7],
        [55.5, 7],
    ]
    assert (names(ribbed), ribbed.summary["machining"]) == (
        ["base", "one", "other"],
        ["Slot1: width 7 to 9 mm."],
    )
    assert_consistent(ribbed, RIBBED - 1200)
    assert document.UndoCount == steps + 1
    document.undo()
    assert (ribbed.features, view.features) == before
    document.redo()
    assert sizes(view.feature("Slot1"), "width") == [9]


@pytest.mark.parametrize(("depth", "added"), [(13, "ThroughSlot"), (6, "Protrusion")])
def test_a_feature_is_added_only_where_no_parameter_gives_the_shape(ribbed, depth, added):
    view = ribbed.view("machining")
    before = ribbed.features, view.features
    view.edit("Slot1", depth=depth)
    assert [feature.type for feature in ribbed.features[3:]] == [added]
    assert_consistent(ribbed, RIBBED - 420 * (depth - 10))
    view.edit("Slot1", depth=10)
    assert (ribbed.features, view.features) == before


def test_a_fillet_in_the_design_and_in_the_view(ribbed):
    view, corner = ribbed.view("machining"), (1 - pi / 4) * 60
    before = view.features
    ribbed.add("Fillet", "edge", edges="one.top/one.left", radius=2)
    assert (view.features[:3], only(view, "Fillet").volume) == (before, pytest.approx(4 * corner))
    view.edit("Fillet1", radius=3)
    assert sizes(ribbed.feature("edge"), "radius") == [3]
    assert_consistent(ribbed, RIBBED - 9 * corner)
    view.remove("Fillet1")
    assert (names(ribbed), view.features) == (["base", "one", "other"], before)
    view.add("Fillet", "round", edges="base.bottom/base.left", radius=2)
    assert_consistent(ribbed, RIBBED - 4 * corner)


def test_an_inside_fillet_shrinks_the_cut_that_it_is_in(ribbed):
    view = ribbed.view("machining")
    ribbed.add("Fillet", "root", edges="base.top/one.left", radius=2)
    assert sizes(view.feature("Step1"), "width", "floor_radius") == [36, 2]
    view.edit("Step1", width=30)
    assert (names(ribbed), sizes(ribbed.feature("one"), "width")) == (
        ["base", "one", "other", "root"],
        [14],
    )
    assert_consistent(ribbed, RIBBED + 3600 + 4 * (1 - pi / 4) * 60)


def test_a_protrusion_grows_the_stock_and_shrinks_it_again(part):
    part.add("ThroughHole", "bore", **THROUGH, x=20, y=30, diameter=8)
    view = part.view("machining")
    before = view.features
    part.add("Boss", "lug", on="base.top", x=70, y=30, diameter=20, height=10)
    around = only(view, "Contour").volume
    assert (view.stock["height"], around) == pytest.approx((30, 60_000 - 1000 * pi))
    assert view.feature("Hole1") == before[0]
    view.edit("Contour1", depth=12)
    assert_consistent(part, 6000 * 18 + 100 * pi * 12 - 16 * pi * 18)
    assert (sizes(part.feature("base"), "height"), sizes(part.feature("lug"), "height")) == (
        [18],
        [12],
    )
    part.remove("lug")
    assert (view.stock["height"], names(view)) == (18, ["Hole1"])


def test_a_cut_that_takes_a_protrusion_whole_removes_it(part):
    part.add("Protrusion", "lug", on="base.top", x=70, y=30, length=20, width=20, height=10)
    view = part.view("machining")
    view.add(
        "ThroughSlot", on="stock.top", ends=("stock.front", "stock.back"), x=70, width=24, depth=14
    )
    assert [feature.type for feature in part.features] == ["Block", "ThroughSlot"]
    assert (view.stock["height"], sizes(view.feature("Slot1"), "width", "depth")) == (20, [24, 4])


def test_own_stock_objects_to_a_part_that_outgrows_it(ribbed):
    view = ribbed.view("machining", stock=holding(box(0, 0, 0, 100, 60, 32)))
    ribbed.edit("one", height=12)
    assert errors(ribbed.preview("one", height=13)) == [("dimension", "stock")]
    assert "stock does not hold" in str(refused(ribbed, view, ribbed.edit, "one", height=13))


def test_a_rib_takes_its_dependent_rib_along(part):
    part.add("Rib", "main", **ALONG, y=30, width=10, height=10)
    part.add(
        "Rib", "spur", on="base.top", ends=("base.front", "main.front"), x=50, width=6, height=10
    )
    view = part.view("machining")
    assert kinds(view) == {("BlindStep", "rectangular"): 2, ("ThroughStep", "rectangular"): 1}
    before = names(view)
    part.edit("main", y=35)
    corners = [f for f in view.features if f.type == "BlindStep"]
    assert [sorted(f.parameters[n] for n in ("length", "width")) for f in corners] == [[30, 47]] * 2
    view.edit(only(view, "ThroughStep").name, width=16)
    assert (sizes(part.feature("main"), "y", "width"), names(part), names(view)) == (
        [37, 14],
        ["base", "main", "spur"],
        before,
    )
    assert_consistent(part, BLOCK + 14_000 + 1800)


def test_a_new_design_feature_cuts_through_others(ribbed):
    view = ribbed.view("machining")
    before = view.features
    ribbed.add(
        "ThroughSlot",
        "cross",
        on="one.top",
        ends=("base.left", "base.right"),
        y=30,
        width=6,
        depth=14,
    )
    assert [f for f in view.features if f.name != "Slot2"] == before
    assert sizes(view.feature("Slot2"), "length", "width", "depth") == [100, 6, 14]
    assert_consistent(ribbed, RIBBED - 6 * (400 + 160))


def test_a_new_machining_feature_cuts_through_others(ribbed):
    view = ribbed.view("machining")
    before = ribbed.features, view.features
    new = view.add(
        "ThroughSlot",
        "cross",
        on="stock.top",
        ends=("stock.left", "stock.right"),
        y=30,
        width=6,
        depth=14,
    )
    assert (new.name, ribbed.feature("cross").type) == ("cross", "ThroughSlot")
    assert_consistent(ribbed, RIBBED - 6 * (400 + 160))
    view.remove("cross")
    assert (ribbed.features, view.features) == before


@pytest.mark.parametrize("on", ["stock.top", "Step1.bottom", "base.top"])
def test_a_hole_is_added_on_any_face_over_it(ribbed, on):
    view = ribbed.view("machining")
    hole = view.add(
        "BlindHole", on=on, x=20, y=25, diameter=6, depth=15 if on == "stock.top" else 5
    )
    assert (hole.name, sizes(hole, "x", "y", "depth")) == ("Hole1", [20, 25, 5])
    assert ribbed.feature("Hole1").parameters["on"] == "base.top"
    assert_consistent(ribbed, RIBBED - 45 * pi)


def test_a_hole_follows_its_pockets_floor_but_not_its_walls(part):
    part.add("Pocket", "tray", on="base.top", x=30, y=30, length=30, width=20, depth=5)
    part.add("BlindHole", "seat", on="tray.bottom", x=10, y=10, diameter=6, depth=4)
    view = part.view("machining")
    hole = view.feature("Hole1")
    view.edit("Pocket1", length=40, depth=8)
    assert (view.feature("Hole1"), sizes(part.feature("seat"), "x", "depth")) == (hole, [15, 4])
    assert_consistent(part, BLOCK - 6400 - 36 * pi)


def test_a_pocket_is_widened_round_what_stands_in_it(part):
    part.add("Pocket", "tray", on="base.top", x=30, y=30, length=30, width=20, depth=8)
    part.add("Boss", "stud", on="tray.bottom", x=10, y=10, diameter=6, height=5)
    view = part.view("machining")
    assert [(f.type, f.volume) for f in view.features] == [
        ("Pocket", pytest.approx(4800 - 72 * pi)),
        ("Facing", pytest.approx(27 * pi)),
    ]
    view.edit("Pocket1", width=24)
    assert (names(part), sizes(part.feature("stud"), "y")) == (["base", "tray", "stud"], [12])
    assert_consistent(part, BLOCK - 5760 + 45 * pi)


def test_a_hole_gets_a_counterbore_and_moves_and_a_pocket_turns(part):
    part.add("ThroughHole", "bore", **THROUGH, x=20, y=30, size="M6")
    part.add("Pocket", "tray", on="base.bottom", x=70, y=30, length=20, width=10, depth=5)
    view = part.view("machining")
    view.edit("Hole1", diameter=7, counterbore_diameter=12, counterbore_depth=4, y="1 in")
    view.edit("Pocket1", turn=30, x=65)
    assert (names(part), sizes(part.feature("bore"), "diameter", "y")) == (
        ["base", "bore", "tray"],
        [7, 25.4],
    )
    assert sizes(part.feature("tray"), "turn", "x") == [30, 65]
    assert_consistent(part, BLOCK - 1000 - pi * (12.25 * 16 + 36 * 4))


def test_one_hole_of_a_pattern_takes_the_others_along(part):
    part.add("ThroughHole", "bore", **THROUGH, x=20, y=30, diameter=6)
    part.add("LinearPattern", "row", of="bore", count=3, pitch=20)
    part.view("machining").edit("Hole2", diameter=8)
    assert_consistent(part, BLOCK - 3 * 320 * pi)


def test_removing_a_cut_that_the_design_does_not_have_fills_it(ribbed):
    view = ribbed.view("machining")
    before = ribbed.features
    view.remove("Slot1")
    assert names(view) == ["Step1", "Step2"]
    assert_consistent(ribbed, RIBBED + 4200)
    view.add(
        "ThroughSlot", on="stock.top", ends=("stock.front", "stock.back"), x=47.5, width=7, depth=10
    )
    assert ribbed.features == before


def test_three_views_keep_in_step(ribbed):
    machining, additive = ribbed.view("machining"), ribbed.view("additive")
    rib = next(f for f in additive.features if f.parameters["x"] == 40)
    thickness = min(("length", "width"), key=rib.parameters.get)
    additive.edit(rib.name, **{thickness: 12})
    assert (sizes(ribbed.feature("one"), "width"), sizes(machining.feature("Slot1"), "width")) == (
        [12],
        [5],
    )
    machining.edit("Slot1", width=7)
    assert sizes(additive.feature(rib.name), thickness) == [11]
    additive.add("Boss", "stud", on="base.top", x=80, y=30, diameter=10, height=4)
    assert_consistent(ribbed, BLOCK + 600 * 18 + 100 * pi)


def test_survivors_keep_their_names_rules_tools_and_notes(ribbed):
    view = ribbed.view("machining")
    view.edit("Slot1", tool="the long one", notes="climb", allow=["deep"])
    ribbed.edit("one", x=20, height=8)
    ribbed.add("BlindHole", "seat", on="base.top", x=40, y=30, diameter=6, depth=4)
    slot = view.feature("Slot1")
    assert (slot.tool, slot.notes, slot.rules["allow"]) == ("the long one", "climb", ("deep",))
    assert sizes(slot, "width") == [27]


def test_an_edit_against_the_designs_intent_is_refused_with_hints(ribbed):
    ribbed.constrain("one.width >= 7.5")
    ribbed.add("ThroughHole", "bore", **THROUGH, x=20, y=30, diameter=8)
    view = ribbed.view("machining")
    assert errors(refused(ribbed, view, view.edit, "Slot1", width=9).report)[0][:2] == (
        "constraint",
        "one",
    )
    report = refused(ribbed, view, view.edit, "Hole1", x=40).report
    assert (
        errors(report) == errors(view.preview("Hole1", x=40)) == [("transmutation", "bore", "one")]
    )
    report.findings[0].hints[0].apply()
    assert_consistent(ribbed, ribbed.shape.Volume)


def test_a_constraint_carries_an_edit_on(ribbed):
    ribbed.constrain("other.width == one.width", solve_for="other.width")
    ribbed.view("machining").edit("Slot1", width=9)
    assert [sizes(ribbed.feature(n), "x", "width") for n in ("one", "other")] == [
        [39.5, 7],
        [55.5, 7],
    ]


def test_invariant_parameters_hold_against_the_other_view(ribbed):
    view = ribbed.view("machining")
    ribbed.edit("one", invariant=["width"])
    assert "one.width is invariant" in str(refused(ribbed, view, view.edit, "Slot1", width=9))
    view.edit("Step2", invariant="width")
    assert "Step2.width is invariant at 41" in str(
        refused(ribbed, view, ribbed.edit, "other", x=60)
    )
    view.edit("Step2", width=39)
    assert sizes(ribbed.feature("other"), "width") == [10]


def test_manufacturability_warns_and_does_not_block(ribbed):
    view = ribbed.view("machining")
    assert [f.rule for f in view.preview("Slot1", width=1).findings] == ["narrow"]
    view.edit("Slot1", width=1)
    assert (view.check().valid, len(ribbed.obj.Document.Slot1.Findings)) == (True, 1)


@pytest.mark.parametrize(
    ("name", "values", "kind"),
    [
        ("Slot1", {"width": -1}, "dimension"),
        ("Slot1", {"width": "wide"}, "dimension"),
        ("Slot1", {"colour": 1}, "dimension"),
        ("Slot1", {"invariant": "colour"}, "dimension"),
        ("Slot1", {"length": 30}, "overconstrained"),
        ("Slot1", {"depth": 30}, "disconnection"),
        ("Slot9", {"width": 3}, "dependency"),
    ],
)
def test_an_edit_that_makes_no_sense_changes_nothing(ribbed, name, values, kind):
    view = ribbed.view("machining")
    assert errors(refused(ribbed, view, view.edit, name, **values).report)[0][0] == kind


def test_an_addition_that_makes_no_sense_changes_nothing(ribbed):
    view, spot = ribbed.view("machining"), {"x": 20, "y": 30, "diameter": 5}
    for cls, values, words in (
        ("Boss", {"on": "stock.top", "height": 5}, "cannot be a Boss"),
        ("BlindHole", {"on": "stock.top", "depth": 5}, "would cut nothing"),
        ("BlindHole", {"on": "stock.top"}, "give depth"),
        ("BlindHole", {"on": "lid.top", "depth": 5}, "cannot be attached to lid"),
    ):
        assert words in str(refused(ribbed, view, view.add, cls, **spot, **values))


def test_a_batch_spans_views(ribbed, document):
    view = ribbed.view("machining")
    steps = document.UndoCount
    with view.batch():
        ribbed.add("ThroughSlot", "kerf", **ACROSS, x=80, width=4, depth=3)
        view.edit("Slot1", width=9)
        view.add("BlindHole", "seat", on="Step1.bottom", x=10, y=10, diameter=6, depth=2)
        view.edit("seat", depth=4)
    assert (document.UndoCount, sizes(view.feature("seat"), "depth")) == (steps + 1, [4])
    assert_consistent(ribbed, RIBBED - 720 - 1200 - 36 * pi)
