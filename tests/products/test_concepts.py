"""The conceptual view: placeholders, open work and requirements."""

from math import pi

import pytest

import SemanticFeatures as sf

from .joining import refusal

LUG = {"on": "body.top", "x": 50, "y": 30, "length": 50, "width": 40}


def test_what_is_not_realised_is_open_work_and_has_a_placeholder(document):
    product = sf.new_product(document)
    product.add("Component", "arm", length=80, width=20, height=10)
    product.add("Component", "hand")
    product.add("Depression", "socket", of="arm", x=70, y=10, z=10, length=8)
    product.add("Plane", "floor", of="arm")
    product.add("Interface", "wrist", between=("arm", "hand"), freedom="turn z")
    product.require("mass < 2 lb", name="light")
    assert (product.check().valid, product.open_work) == (
        True,
        ["arm", "hand", "socket", "light", "wrist"],
    )
    assert (document.arm.Shape.BoundBox.XMax, document.socket.Shape.BoundBox.XMin) == (80, 66)
    assert [report.name for report in sf.check(document).parts] == ["Arm", "Hand", "Product"]
    product.part("arm").add("Block", "bar", length=80, width=20, height=10)
    product.part("arm").add("BlindHole", "hole", on="bar.top", x=70, y=10, diameter=8, depth=5)
    product.edit("socket", features="hole")
    assert (document.arm.Shape.isNull(), document.socket.Shape.isNull()) == (True, True)
    assert product.open_work == ["hand", "light", "wrist"]
    assert product.measures("socket") == pytest.approx(
        {"volume": 80 * pi, "mass": 80 * pi * 7.85e-6, "length": 8, "width": 8, "height": 5}
    )


def test_a_concept_limited_to_80_cm3_refuses_a_larger_feature(pair):
    pair.add("Protrusion", "grip", of="plate")
    pair.require("grip.volume <= 80 cm3", name="slim")
    plate = pair.part("plate")
    plate.add("Protrusion", "lug", **LUG, height=40)
    pair.edit("grip", features=["lug"])
    finding = refusal(plate.edit, "lug", height=50)
    assert (finding.kind, finding.feature, finding.causes) == (
        "requirement",
        "slim",
        ("plate.lug",),
    )
    assert finding.message.endswith('"grip.volume <= 80 cm3", but grip.volume is 100 cm³.')
    assert not plate.preview("lug", height=40.01).valid
    hints = {str(hint): hint for hint in finding.hints}
    assert next(iter(hints)) == "Set lug's height to 40 mm."
    hints['Change the requirement to "grip.volume <= 100 cm³".'].apply()
    assert (plate.feature("lug").parameters["height"], pair.check().valid) == (50, True)


def test_a_feature_that_is_too_large_already_cannot_be_linked(pair):
    pair.add("Protrusion", "grip", of="plate")
    pair.require("grip.volume <= 80 cm^3")
    pair.part("plate").add("Protrusion", "lug", **LUG, height=50)
    hints = refusal(pair.edit, "grip", features="lug").hints[:3]
    assert [str(hint)[10:] for hint in hints] == [
        "length to 40 mm.",
        "width to 32 mm.",
        "height to 40 mm.",
    ]


def test_a_placeholder_that_is_complete_is_checked_too(pair):
    pair.add("Protrusion", "grip", of="plate", length=50, width=40, height=40)
    pair.require("grip.volume <= 0.08 l")
    assert refusal(pair.edit, "grip", height=41).kind == "requirement"


@pytest.mark.parametrize(
    ("statement", "holds"),
    [
        ("mass <= 1508 g", True),
        ("mass <= 1507 g", False),
        ("volume == 192 ml", True),
        ("plate.length <= 4 in", True),
        ("plate.length >= 4 in", False),
        ("rider.mass < plate.mass * 0.61 and 25 <= rider.height <= 30", True),
    ],
)
def test_volume_mass_and_size(pair, statement, holds):
    with pair.batch(keep_invalid=True):
        pair.require(statement)
    assert pair.check().valid == holds


@pytest.mark.parametrize(
    "statement",
    [
        "plate.volume",
        "lid.mass < 1",
        "plate.colour < 1",
        "plate.length < 1 kg",
        "length < 1",
        "1 <",
    ],
)
def test_a_requirement_that_makes_no_sense(pair, statement):
    assert refusal(pair.require, statement).kind == "constraint"


def test_a_lighter_material_meets_a_limit_on_mass(pair):
    pair.edit("plate", material="Aluminium")
    pair.require("plate.mass <= 0.33 kg")
    assert refusal(pair.edit, "plate", material="2.8").kind == "requirement"


def test_a_concept_needs_features_of_its_own_nature_and_keeps_them(pair):
    pair.part("plate").add("Protrusion", "lug", **LUG, height=5)
    assert (
        "must remove material"
        in refusal(pair.add, "Depression", of="plate", features="lug").message
    )
    pair.add("Protrusion", "grip", of="plate", features="lug")
    refusal(pair.part("plate").remove, "lug").hints[0].apply()
    assert (pair.open_work, len(pair.part("plate").features)) == (["grip"], 1)


def test_a_reference_plane_holds_the_face_that_realises_it(pair):
    pair.add("Plane", "deck", of="plate", z=20, face="body.top")
    assert (
        refusal(pair.part("plate").edit, "body", height=22).message
        == "Plane deck is 2 mm from body.top."
    )


def test_an_error_that_was_kept_does_not_block_other_edits(pair, document):
    with pair.batch(keep_invalid=True):
        pair.require("mass < 1 kg", name="light")
    pair.part("rider").edit("body", height=25)
    assert (document.Product.Verdict, len(document.light.Findings)) == ("invalid", 1)


def test_a_batch_that_fails_leaves_nothing(pair, document):
    before = (document.UndoCount, [obj.Name for obj in document.Objects])
    with pytest.raises(sf.InvalidOperation), pair.batch():
        pair.add("Component", "lid")
        pair.part("lid").add("Block", "body", length=9, width=9, height=9)
        pair.part("plate").edit("body", height=50)
        pair.require("mass < 2 kg")
    assert (document.UndoCount, [obj.Name for obj in document.Objects]) == before
    assert pair.part("plate").feature("body").parameters["height"] == 20


def test_a_component_whose_part_was_deleted_says_so(pair, document):
    pair.add("Protrusion", "grip", of="rider")
    document.removeObject("Rider")
    assert pair.check().findings[0].message == "Component rider needs part (its semantic part)."
    with pair.batch():
        pair.remove("grip")
        pair.remove("rider")
    assert pair.check().findings == []
