"""What lies behind the panels: picks, suggested values, echoed calls and saved classes."""

import runpy

import numpy as np
import pytest

import SemanticFeatures as sf
from SemanticFeatures.model.semantic.library import built_in
from SemanticFeatures.operations.modelling.picking import picked
from SemanticFeatures.operations.modelling.saving import class_file_of
from SemanticFeatures.operations.modelling.scripts import script_for
from SemanticFeatures.operations.modelling.suggestions import suggested

from ..building import Part, Vector
from .parts import ACROSS, assert_sound, errors, refused, state

ON_A_FACE = [
    name
    for name, cls in built_in().items()
    if cls.mount.value in ("face", "edges") and name != "Gusset"
]


def now(part):
    return part.obj.Proxy.editor(part.obj).evaluation()


def pick(part, *point, kind="Faces"):
    shape, spot = part.shape, Part.Vertex(Vector(*point))
    element = min(getattr(shape, kind), key=lambda element: element.distToShape(spot)[0])
    return picked(now(part), shape, element, np.array(point, dtype=float))


def add(part, cls, *picks, features=()):
    return part.add(cls, **suggested(now(part), built_in()[cls], picks, features))


def test_a_pick_is_the_face_of_the_feature_that_makes_it(bracket):
    bracket.add("Protrusion", "flush", on="base.right", x=30, y=10, length=60, width=20, height=10)
    bracket.add("LinearPattern", "row", of="bore", count=3, pitch=10, direction=90)
    names = [
        pick(bracket, *at).name for at in ((50, 5, 20), (105, 5, 20), (34, 30, 9), (34, 50, 9))
    ]
    assert names == ["base.top", "flush.back", "bore.side", "row[2].side"]
    assert set(pick(bracket, 60, 30, 20, kind="Edges").name.split("/")) == {"base.top", "lug.left"}


@pytest.mark.parametrize("scale", [0.05, 1, 30])
@pytest.mark.parametrize("cls", ON_A_FACE)
def test_a_click_and_a_command_give_a_valid_feature(empty, cls, scale):
    empty.add("Block", "base", length=100 * scale, width=60 * scale, height=12 * scale)
    add(empty, cls, pick(empty, 33.3 * scale, 24.4 * scale, 12 * scale))
    assert_sound(empty)


@pytest.mark.parametrize("cls", ["Groove", "ThroughHole", "Boss", "Pocket", "ThroughSlot"])
def test_a_click_on_a_shaft(empty, cls):
    empty.add("Cylinder", "base", diameter=40, height=60)
    feature = add(empty, cls, pick(empty, 0, -20, 25))
    assert feature.parameters["y"] == (30 if cls == "ThroughSlot" else 25)
    assert_sound(empty)


def test_a_hole_runs_to_where_the_material_ends_and_a_gusset_to_the_nearest_wall(bracket):
    assert add(bracket, "ThroughHole", pick(bracket, 70, 30, 30)).parameters["to"] == "base.bottom"
    assert add(bracket, "Gusset", pick(bracket, 55, 30, 20)).parameters["against"] == "lug.left"


@pytest.mark.parametrize("cls", ["LinearPattern", "GridPattern", "Mirror", "CircularPattern"])
def test_a_pattern_of_the_selected_feature(part, cls):
    part.add("Boss", "hub", on="base.top", x=50, y=30, diameter=6, height=3)
    part.add("BlindHole", "hole", on="base.top", x=30, y=30, diameter=4, depth=3)
    assert add(part, cls, features=["hole"]).parameters["of"] == ("hole",)


def test_the_calls_that_are_echoed_do_what_each_hint_does(document, bracket, tmp_path):
    bracket.constrain("lug.height == base.height / 2", "lug.height")
    reports = [refused(bracket, "edit", "lug", **values) for values in ({"x": 30}, {"height": 4})]
    for hint in (hint for report in reports for hint in report.findings[0].hints):
        hint.apply()
        expected = state(bracket)
        document.undo()
        (tmp_path / "echo.py").write_text(script_for(hint.changes))
        runpy.run_path(str(tmp_path / "echo.py"), {"part": bracket})
        assert state(bracket) == expected, hint
        document.undo()


def test_text_in_an_echoed_call_stays_text(bracket, tmp_path):
    text = "'); raise SystemExit #\n\\"
    changes = refused(bracket, "edit", "lug", require=text).findings[0].hints[0].changes[:1]
    (tmp_path / "echo.py").write_text(script_for(changes, keep_invalid=True))
    runpy.run_path(str(tmp_path / "echo.py"), {"part": bracket})
    assert bracket.feature("lug").rules["require"] == text


def test_a_saved_class_keeps_its_rules_whichever_way_it_runs(part, tmp_path):
    part.add("ThroughSlot", "slot", **ACROSS, x=20, width=7, depth=5, require="complete(left)")
    part.obj.Document.slot.Label = 'a "slot"\\\n'
    (tmp_path / "way.toml").write_text(class_file_of(now(part).layout, "slot", "Way"))
    part.define(tmp_path / "way.toml")
    part.add("Way", "way", **ACROSS, x=60, width=7, depth=5)
    hole = {"on": "base.top", "y": 30, "diameter": 3, "depth": 3}
    part.add("BlindHole", x=64, **hole)
    assert errors(refused(part, "add", "BlindHole", "h", x=56, **hole)) == [
        ("topologic", "way", "h")
    ]
    with pytest.raises(sf.ClassError, match="no name for a class"):
        class_file_of(now(part).layout, "slot", "../Way")
