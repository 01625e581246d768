"""Each connection makes its features, places its parts, and leaves its freedom."""

from math import pi, sqrt

import pytest

import SemanticFeatures as sf
from SemanticFeatures.views.product.fits import limits

from ..building import FreeCAD, Placement, Rotation, Vector
from .joining import ALONG_X, FACES, PIN, RAIL, interface, place, refusal, size

ACROSS = {"ends": ("body.front", "body.back"), "mate_ends": ("body.front", "body.back")}
SLOT = 20 + 0.4 / sqrt(3)
CONNECTIONS = {
    "pin": ("PinHole", PIN, ["turn z"], pi * 4.95**2 * 12, -pi * 25 * 13),
    "loose pin": (
        "PinHole",
        {**PIN, "seated": False, "mate_to": "body.top", "clearance": 1},
        ["turn z, slide z"],
        pi * 4.5**2 * 12,
        -pi * 25 * 30,
    ),
    "pressed pin": (
        "PinHole",
        {**PIN, "fit": "H7/p6"},
        ["fixed"],
        pi * 5.012**2 * 12,
        -pi * 25 * 13,
    ),
    "bolt": (
        "BoltedJoint",
        {**FACES, "to": "body.bottom", "diameter": 8},
        [],
        -pi * 4.5**2 * 20,
        -pi * 3.4**2 * 16,
    ),
    "bolt and nut": (
        "BoltedJoint",
        {**FACES, "to": "body.bottom", "mate_to": "body.top", "diameter": 8, "nut": True},
        [],
        -pi * 4.5**2 * 20,
        -pi * 4.5**2 * 30,
    ),
    "thread": ("ScrewThread", PIN, ["screw z"], pi * 25 * 12, -pi * 4.25**2 * 13),
    "dovetail": (
        "Dovetail",
        RAIL,
        ["slide x"],
        (20 + 6 / sqrt(3)) * 6 * 100,
        -(SLOT + 6.1 / sqrt(3)) * 6.1 * 40,
    ),
    "rib": ("RibSlot", RAIL, ["slide x"], 20 * 6 * 100, -20.2 * 6.1 * 40),
    "rib across": ("RibSlot", RAIL | ACROSS, ["slide along y"], 20 * 6 * 60, -20.2 * 6.1 * 60),
    "contact": ("PlaneContact", FACES, ["slide x", "slide y", "turn z"], 0, 0),
}


@pytest.mark.parametrize("case", CONNECTIONS)
def test_a_connection_makes_its_features_and_meets_its_interface(pair, document, case):
    cls, values, freedom, on_plate, on_rider = CONNECTIONS[case]
    interface(pair, *freedom)
    steps = document.UndoCount
    pair.add(cls, "joint", **values)
    volumes = [pair.part(name).shape.Volume for name in ("plate", "rider")]
    assert volumes == pytest.approx([120_000 + on_plate, 72_000 + on_rider])
    assert (pair.check().valid, place(pair), document.UndoCount) == (True, (30, 0, 20), steps + 1)
    pair.remove("joint")
    assert [len(pair.part(name).features) for name in ("plate", "rider")] == [1, 1]


def test_a_key_joins_a_shaft_and_a_hub(document):
    product = sf.new_product(document)
    with product.batch():
        product.add("Component", "shaft")
        product.add("Component", "hub")
        product.part("shaft").add("Cylinder", "bar", diameter=20, height=80)
        product.part("hub").add("Cylinder", "disc", diameter=50, height=20)
        bore = {"on": "disc.top", "to": "disc.bottom", "x": 0, "y": 0, "diameter": 20}
        product.part("hub").add("ThroughHole", "bore", **bore)
        product.add("Interface", "fit", between=("shaft", "hub"), freedom="slide z", travel=25)
        ends = ("disc.top", "disc.bottom")
        sizes = {"width": 6, "height": 6, "length": 30}
        product.add(
            "Key", "key", on="shaft.bar.side", mate="hub.bore.side", mate_ends=ends, **sizes
        )
    assert (product.check().findings, place(product, "hub")) == ([], (0, 0, 30))
    shaft, hub = (product.part(name).shape for name in ("shaft", "hub"))
    inside = [
        any(s.isInside(Vector(x, 0, 40), 1e-6, True) for s in (shaft, hub)) for x in (6, 7, 12, 13)
    ]
    assert inside == [True, False, False, True]


@pytest.mark.parametrize(
    ("fit", "nominal", "hole", "shaft"),
    [
        ("H7/g6", 25, (25, 25.021), (24.98, 24.993)),
        ("H8/f7", 10, (10, 10.022), (9.972, 9.987)),
        ("H9/d9", 60, (60, 60.074), (59.826, 59.9)),
        ("H7/k6", 40, (40, 40.025), (40.002, 40.018)),
        ("H7/p6", 16, (16, 16.018), (16.018, 16.029)),
    ],
)
def test_fits_are_those_of_the_published_tables(fit, nominal, hole, shaft):
    assert limits(fit, nominal) == (hole, shaft)


def test_a_pin_joint_on_a_sliding_interface_is_refused(pair, document):
    interface(pair, "slide x")
    before = (len(document.Objects), document.UndoCount, (0, 0, 0))
    finding = refusal(pair.add, "PinHole", "pin", **PIN)
    assert (finding.kind, finding.feature, finding.causes) == ("requirement", "seat", ("pin",))
    assert (
        "cannot slide along x, which is missing, and can turn about z, which is extra"
        in finding.message
    )
    assert (len(document.Objects), document.UndoCount, place(pair)) == before
    assert str(finding.hints[0]) == "Have seat let its parts turn about z."
    finding.hints[0].apply()
    assert (pair.feature("seat").parameters["freedom"], pair.check().valid) == (("turn z",), True)


def test_two_pins_together_leave_nothing_and_must_be_in_line(pair):
    interface(pair)
    assert "can turn about z" in refusal(pair.add, "PinHole", "one", **PIN).message
    with pair.batch():
        pair.add("PinHole", "one", **PIN, x=35, y=30, mate_x=20, mate_y=15)
        pair.add("PinHole", "other", **PIN, x=65, y=30, mate_x=20, mate_y=45)
    box = pair.part("rider").shape.BoundBox
    assert (box.XMin, box.XMax, box.YMin, box.YMax) == pytest.approx((20, 80, 10, 50))
    finding = refusal(pair.edit, "other", x=67)
    assert (finding.kind, "about 2 mm out of line" in finding.message) == ("overconstrained", True)


def test_two_pins_can_turn_a_part_half_round(pair):
    with pair.batch():
        pair.add("PinHole", "one", **PIN, y=15, mate_y=45)
        pair.add("PinHole", "other", **PIN, y=45, mate_y=15)
    assert (place(pair), pair.open_work) == ((70, 60, 20), ["one", "other"])


def test_a_turn_about_a_reference_axis_must_be_about_that_very_axis(pair):
    pair.add("Axis", "pivot", of="plate", x=40, y=30)
    interface(pair, "turn pivot")
    assert "cannot turn about pivot" in refusal(pair.add, "PinHole", "pin", **PIN).message
    pair.add("PinHole", "pin", **PIN, x=40)
    assert place(pair) == (20, 0, 20)


def test_the_first_component_stays_and_the_others_follow_it(pair, document):
    interface(pair, "slide x", travel=10)
    pair.add("RibSlot", "rail", **RAIL, offset=5)
    pose = Placement(Vector(7, -3, 11), Rotation(Vector(1, 2, 3), 37))
    pair.part("plate").obj.Placement = pose
    assert (pair.check().findings, place(pair)) == ([], tuple(pose.multVec(Vector(35, 0, 20))))
    link = document.addObject("App::Link", "Again")
    link.LinkedObject = pair.part("rider").obj
    assert link.Shape.Volume == pytest.approx(pair.part("rider").shape.Volume)


def test_a_connection_stays_in_the_middle_of_a_face_that_grows(pair):
    pair.add("PinHole", "pin", **PIN)
    pair.part("plate").edit("body", length=140, height=25)
    assert (size(pair, "plate", "pin_pin", "x"), place(pair)) == (70, (50, 0, 25))


def test_resizing_the_hole_in_a_machining_view_resizes_the_pin(pair, document):
    pair.add("PinHole", "pin", **PIN, fit="H7/g6")
    steps = (view := pair.part("rider").view("machining")) and document.UndoCount
    view.edit("Hole1", diameter=12)
    assert size(pair, "plate", "pin_pin", "diameter") == pytest.approx(11.994)
    assert pair.feature("pin").parameters["hole_limits"] == (12, 12.018)
    assert pair.part("rider").summary["plate design"] == ["pin_pin: diameter 9.995 to 11.994 mm."]
    assert document.UndoCount == steps + 1
    document.undo()
    assert (document.pin_pin.Diameter.Value, document.Hole1.Diameter.Value) == (9.995, 10)
    assert (pair.feature("pin").parameters["diameter"], document.RedoCount) == (10, 1)


def test_a_tapped_hole_can_only_go_to_another_thread(pair):
    pair.add("ScrewThread", "screw", **PIN)
    pair.part("rider").edit("screw_hole", diameter=10.2)
    assert size(pair, "plate", "screw_rod", "diameter") == 12
    assert (
        "is none of the sizes" in refusal(pair.part("rider").edit, "screw_hole", diameter=9).message
    )


def test_a_feature_keeps_what_is_its_own_and_cannot_leave_its_connection(pair):
    pair.add("PinHole", "pin", **PIN)
    pair.part("rider").edit("pin_hole", countersink_diameter=14, x=15)
    pair.edit("pin", diameter=8)
    assert (size(pair, "rider", "pin_hole", "countersink_diameter"), place(pair)) == (
        14,
        (35, 0, 20),
    )
    finding = refusal(pair.part("rider").remove, "pin_hole")
    assert (
        finding.message == "Pin joint pin needs pin_hole in rider: change the connection instead."
    )
    finding.hints[0].apply()
    assert [feature.name for feature in pair.part("plate").features] == ["body"]


def test_an_edit_of_one_part_that_breaks_the_other_is_refused_with_a_hint(pair):
    pair.add("PinHole", "pin", **PIN)
    finding = refusal(pair.part("plate").edit, "pin_pin", height=35)
    assert (finding.kind, finding.feature) == ("transmutation", "rider.pin_hole")
    assert finding.message.startswith("In rider: Blind hole pin_hole")
    assert str(finding.hints[0]) == "Set pin_pin's height to 28 mm."
    finding.hints[0].apply()
    assert size(pair, "rider", "pin_hole", "depth") == 29


def test_another_parts_invariant_parameter_is_respected(pair):
    pair.add("PinHole", "pin", **PIN)
    pair.part("rider").view("machining").edit("Hole1", invariant=["diameter"])
    assert "is invariant" in refusal(pair.part("plate").edit, "pin_pin", diameter=8).message


def test_the_property_editor_cannot_part_mating_features(pair, document, tmp_path):
    pair.add("PinHole", "pin", **PIN)
    document.pin_hole.Diameter = 14
    document.recompute()
    assert (sf.check(pair.obj).findings[0].feature, document.Product.Verdict) == ("pin", "invalid")
    assert (pair.check().valid, document.pin_pin.Diameter.Value) == (True, pytest.approx(13.9))
    document.pin.Diameter = 8
    document.recompute()
    document.saveAs(str(tmp_path / "pair.FCStd"))
    FreeCAD.closeDocument(document.Name)
    again = FreeCAD.openDocument(str(tmp_path / "pair.FCStd"))
    assert (sf.open_product(again.Product).check().valid, again.pin_hole.Diameter.Value) == (
        True,
        8,
    )


@pytest.mark.parametrize(
    ("cls", "values", "complaint"),
    [
        ("Weld", {}, "the classes are"),
        ("PinHole", FACES, "needs diameter"),
        ("PinHole", PIN | {"diameter": -1}, "must be above 0"),
        ("PinHole", PIN | {"fit": "tight"}, "one of H9/d9"),
        ("PinHole", PIN | {"on": "lid.body.top"}, "the components are plate, rider"),
        ("PinHole", PIN | {"on": "plate.body.roof"}, "no face of plate"),
        ("PinHole", PIN | {"on": "plate.top"}, "as in jaw.block.top"),
        ("PinHole", PIN | {"on": "rider.body.top"}, "two different components"),
        ("PinHole", PIN | {"interface": "none"}, "no interface between"),
        (
            "Key",
            FACES | {"mate_ends": ALONG_X["ends"], "width": 4, "height": 4, "length": 9},
            "round",
        ),
        ("Interface", {"between": ("plate", "rider"), "freedom": "wobble"}, "slide, turn or screw"),
        ("Component", {"material": "cheese"}, "a density"),
        ("Component", {"part": "Plate"}, "a component already"),
        ("Protrusion", {"of": "lid"}, "refers to lid"),
    ],
)
def test_what_makes_no_sense_is_refused_and_leaves_nothing(pair, document, cls, values, complaint):
    before = (document.UndoCount, [obj.Name for obj in document.Objects])
    assert complaint in refusal(pair.add, cls, "new", **values).message
    assert (document.UndoCount, [obj.Name for obj in document.Objects]) == before
