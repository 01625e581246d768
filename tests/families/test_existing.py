"""Families of existing designs, which FreeCAD recomputes."""

from math import pi

import pytest

import SemanticFeatures as sf

from ..building import IS_1_0, Body, FreeCAD, circle, rectangle
from .prototypes import driven_plate, errors


@pytest.fixture
def plate(document):
    return driven_plate(document)


def test_a_plate_is_reported_at_the_thickness_where_its_holes_turn_blind(plate, document):
    family = sf.open_family(plate.obj)
    assert family.parameters == {"thickness": 8, "reach": 12, "title": "Plate"}
    assert family.test({"thickness": 12}).volume == pytest.approx((1200 - 18 * pi) * 12)
    report = family.test({"Sizes.thickness": 15})
    assert (errors(report), report.phase) == ([("transmutation", "Holes", "Plate")], "validation")
    assert "now a blind hole" in report.findings[0].message
    assert report.nearest == {"Sizes.thickness": 12}
    (interval,) = (found := family.limits("thickness", 1, 30)).intervals
    assert (interval.low, interval.high) == (1, pytest.approx(12, abs=0.01))
    assert (interval.above.kind, found.resolution) == ("transmutation", 29 / 32)
    assert (list(FreeCAD.listDocuments()), FreeCAD.ActiveDocument) == ([document.Name], document)
    assert (document.Sizes.thickness.Value, document.FileName) == (8, "")


def test_properties_placements_and_named_sketch_sizes_drive_it_too(plate, document):
    import Sketcher  # noqa: PLC0415

    sketch = document.Holes.Profile[0]
    sketch.renameConstraint(sketch.addConstraint(Sketcher.Constraint("Diameter", 0, 6)), "bore")
    document.recompute()
    family = sf.open_family(document)
    assert family.test({f"{sketch.Name}.bore": 8}).volume == pytest.approx((1200 - 25 * pi) * 8)
    assert errors(family.test({"Holes.Length": 5}))[0][:2] == ("transmutation", "Holes")
    assert not family.test({f"{sketch.Name}.Placement.Base.x": 20}).valid
    assert family.test({f"{sketch.Name}.bore": -1}).phase == "solving"


def test_a_set_of_variables(body, document):
    sizes = document.addObject("App::VarSet" if IS_1_0 else "App::FeaturePython", "Variables")
    sizes.addProperty("App::PropertyLength", "Depth")
    sizes.addProperty("App::PropertyInteger", "Count")
    sizes.Depth, sizes.Count = 4, 2
    body.plate()
    seat = body.pocket("Seat", circle(8, 15, 4), 4)
    row = body.row("Row", seat, 2, 10)
    seat.setExpression("Length", "Variables.Depth")
    row.setExpression("Occurrences", "Variables.Count")
    row.setExpression("Length", "(Variables.Count - 1) * 10")
    document.recompute()
    family = sf.open_family(body.obj)
    assert family.parameters == {"Depth": 4, "Count": 2}
    assert family.ranges("count", 2, 6) == [(2, 4)]
    assert errors(family.test({"Depth": 11}))[0][:2] == ("transmutation", "Seat")
    assert "FreeCAD makes 0 mm of it" in family.test({"Depth": -1}).findings[0].message
    family.apply({"Count": 3})
    assert body.obj.Shape.Volume == pytest.approx(12000 - 3 * 16 * pi)
    document.undo()
    assert sizes.Count == 2
    with pytest.raises(sf.InvalidOperation):
        family.apply({"Depth": 11})


def test_what_is_wrong_with_the_prototype_is_not_held_against_a_variant(plate):
    plate.pocket("Idle", circle(100, 100, 4), 2)
    report = sf.open_family(plate.obj).test({"thickness": 9})
    assert report.valid
    assert any("(as in the prototype)" in finding.message for finding in report.findings)


def test_what_would_be_a_warning_makes_no_member(plate):
    plate.pad("Lug", rectangle(16, 10, 8, 10), 3, z=0, Reversed=True)
    name = f"{plate.obj.Tip.Profile[0].Name}.Placement.Base.x"
    ranges = sf.open_family(plate.obj).ranges(name, -5, 5)
    # An existing design may lose a thousandth of an opening: a segment of this height.
    reach = 3 + (0.75e-3 * 9 * pi / 6**0.5) ** (2 / 3)
    assert ranges == [pytest.approx((-reach, reach), abs=0.01)]


def test_a_formula_that_fails_and_a_feature_that_fails(plate, document):
    document.Sizes.set("B2", "=96 mm ^ 2 / (thickness - 1 mm)")
    document.recompute()
    family = sf.open_family(plate.obj)
    assert family.test({"thickness": 1}).phase == "solving"
    assert family.test({"thickness": 0}).phase == "re-evaluation"
    assert family.test({"thickness": "thick"}).phase == "solving"


def test_text_for_a_cell_stays_text(plate, document):
    sf.open_family(plate.obj).apply({"title": "=1+1"})
    assert document.Sizes.title == "=1+1"


def test_a_prototype_that_does_not_survive_a_recompute_says_so(document):
    body = Body(document)
    body.plate().Length = 20
    for obj in document.Objects:
        obj.purgeTouched()
    family = sf.open_family(body.obj)
    report = family.test({"Plate.Length": 12})
    assert (report.status, report.nearest) == ("unchecked", None)
    assert "does not survive a recompute" in report.findings[0].message
    with pytest.raises(ValueError, match="from 12000 to 24000"):
        family.ranges("Plate.Length", 1, 30)
