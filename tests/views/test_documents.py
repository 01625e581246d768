"""Views in the tree, in the part's cellular model, in files, and under undo."""

import gc

import pytest

import SemanticFeatures as sf
from SemanticFeatures.document.garbage import GARBAGE
from SemanticFeatures.recognition.survey import Face

from ..building import FreeCAD, circle, rectangle
from ..semantic.parts import THROUGH
from .solids import box, holding, kinds, only, sizes


def tree(group):
    return [(o.Label, tree(o)) if hasattr(o, "Group") else o.Label for o in group.Group]


def test_a_rib_becomes_steps_and_two_a_slot(ribbed):
    view = ribbed.view("machining")
    assert kinds(view) == {("ThroughStep", "rectangular"): 2, ("ThroughSlot", "rectangular"): 1}
    assert sizes(only(view, "ThroughSlot"), "length", "width", "depth", "x") == [60, 7, 10, 47.5]
    assert tree(view.obj) == ["Stock", ("Set-up 1: from the top", ["Step1", "Step2", "Slot1"])]
    assert (view.obj in ribbed.obj.Views, ribbed.view("machining").obj, ribbed.view("design")) == (
        True,
        view.obj,
        ribbed,
    )
    assert [obj.Name for obj in ribbed.obj.Document.Objects if "Touched" in obj.State] == []


def test_all_views_share_one_cellular_model(ribbed):
    ribbed.add("ThroughHole", "bore", **THROUGH, x=20, y=30, diameter=8)
    machining, additive = ribbed.view("machining"), ribbed.view("additive")
    cells = [one.cells() for one in (ribbed, machining, additive)]
    assert len({tuple((round(c.volume, 6), c.material) for c in own) for own in cells}) == 1
    owners = {(design.owners, other.owners) for design, other in zip(*cells[:2], strict=True)}
    assert {
        ((), ("stock", "Slot1")),
        (("one",), ("stock",)),
        (("base", "bore"), ("stock", "Hole1")),
    } <= owners


def test_a_pocket_has_the_length_and_width_of_the_design(part):
    part.add("Pocket", "tray", on="base.top", x=30, y=30, length=10, width=30, depth=5)
    pocket = only(part.view("machining"), "Pocket")
    assert sizes(pocket, "length", "width", "x", "y", "turn") == [10, 30, 30, 30, 0]
    assert sum(solid.Volume for solid in pocket.solids) == pytest.approx(1500)


def test_opening_is_one_step_and_a_refused_one_leaves_nothing(ribbed, document):
    small, names = holding(box(0, 0, 0, 100, 60, 25)), [o.Name for o in document.Objects]
    for settings, words in (
        ({"stock": small}, "does not hold the part"),
        ({"colour": 1}, "no setting colour"),
        ({"allowance": -1}, "at least 0"),
    ):
        with pytest.raises(ValueError, match=words):
            ribbed.view("machining", **settings)
        assert [obj.Name for obj in document.Objects if obj is not small] == [
            n for n in names if n != small.Name
        ]
    with pytest.raises(ValueError, match="no casting view"):
        ribbed.view("casting")
    count = len(document.Objects)
    ribbed.view("machining", stock="bar")
    document.undo()
    assert len(document.Objects) == count


def test_a_view_is_whole_after_reopening(ribbed, document, tmp_path):
    view = ribbed.view("machining", allowance=1, shop={"units": "in", "end_mills": [0.25]})
    view.add("BlindHole", "seat", on="base.top", x=10, y=10, diameter=6, depth=4)
    view.edit("Slot1", depth=12, tool="the old one", notes="<b>slowly</b>", invariant="width")
    view.edit("Slot1", depth=8)
    features, findings = view.features, view.check().findings
    document.saveAs(str(tmp_path / "part.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(tmp_path / "part.FCStd"))
    view = sf.open_part(document.Bracket).view("machining")
    assert (view.features, view.check().findings, view.feature("Slot1").tool) == (
        features,
        findings,
        "the old one",
    )
    view.edit("Slot1", depth=10)
    assert [f.name for f in sf.open_part(document.Bracket).features] == [
        "base",
        "one",
        "other",
        "seat",
    ]


def test_a_view_follows_a_change_that_was_no_operation(ribbed, document):
    view = ribbed.view("machining")
    document.one.Width = 10
    assert sizes(view.feature("Slot1"), "width") == [6]
    assert document.Slot1.Width.Value == 6


def test_a_value_typed_into_a_views_property_is_an_edit(ribbed, document):
    view = ribbed.view("machining")
    document.Slot1.Width = 9
    assert (sizes(view.feature("Slot1"), "width"), sizes(ribbed.feature("one"), "width")) == (
        [9],
        [7],
    )
    document.Slot1.Width = -1
    with pytest.raises(sf.InvalidOperation):
        view.feature("Slot1")
    assert document.Slot1.Width.Value == 9


def test_a_view_of_a_body_follows_it_and_keeps_its_names(plate, document):
    first, second = plate.pocket("A", circle(10, 15, 6)), plate.pocket("B", circle(30, 15, 4), 5)
    view = sf.open_view(plate.obj)
    names = {feature.design_features: feature.name for feature in view.features}
    view.edit(names["B",], notes="ream")
    second.Length = 7
    first.Profile[0].Placement.Base.x += 8
    plate.pocket("C", circle(4, 5, 3))
    plate.pad("Lug", rectangle(20, 22, 10, 5), 3, z=10)
    assert (
        names.items()
        <= {feature.design_features: feature.name for feature in view.features}.items()
    )
    assert (view.feature(names["B",]).notes, sizes(view.feature(names["B",]), "depth")) == (
        "ream",
        [7],
    )
    assert view.shape.Volume == pytest.approx(plate.obj.Shape.Volume)
    with pytest.raises(sf.InvalidOperation, match="adopt it"):
        view.edit(names["B",], diameter=5)


def test_a_view_of_an_empty_part_says_so(document):
    with pytest.raises(ValueError, match="holds no solid"):
        sf.new_part(document).view("machining")


def test_the_faces_of_outdated_views_do_not_pile_up(ribbed, monkeypatch):
    def faces_in_memory():
        return sum(type(obj) is Face for obj in gc.get_objects())

    each = len(ribbed.shape.Faces)
    monkeypatch.setattr(GARBAGE, "limit", 2 * each)
    ribbed.view("machining")
    gc.collect()
    gc.disable()
    try:
        before = faces_in_memory()
        for step in range(1, 13):
            ribbed.edit("one", width=8 - step / 10)
        assert faces_in_memory() <= before + 4 * each
    finally:
        gc.enable()
