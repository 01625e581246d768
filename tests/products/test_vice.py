"""The bench vice, as it is stored among the examples and as its script builds it."""

import json
from math import sqrt

import pytest

import SemanticFeatures as sf
from examples import bench_vice

from ..building import FreeCAD
from ..test_command_line import ROOT, run
from .joining import PIN, place, refusal

FILE = ROOT / "examples" / "bench_vice.FCStd"
PARTS = ("fixed", "moving", "spindle")


@pytest.fixture
def vice(document):
    return sf.open_product(FreeCAD.openDocument(str(FILE)).Vice)


def machined(vice):
    return {n: {f.name: f.parameters for f in vice.part(n).view().features} for n in PARTS}


def volumes(vice):
    return [vice.part(name).shape.Volume for name in PARTS]


def test_the_stored_vice_is_the_scripts_and_is_valid_in_all_four_views(vice, document):
    built = bench_vice.build(document)
    assert (built.features, volumes(built)) == (vice.features, pytest.approx(volumes(vice)))
    for one in (vice, built):
        assert (one.check().findings, one.open_work, place(one, "moving")) == ([], [], (75, 25, 18))
        assert all(one.part(name).view("machining").check().valid for name in PARTS)


def test_a_wider_dovetail_changes_both_jaws_and_their_machining_views(vice, tmp_path):
    document, before, views = vice.obj.Document, volumes(vice), machined(vice)
    vice.edit("way", width=28)
    wider = [before[0] + 4 * 8 * 110, before[1] - 4 * 8.1 * 115, before[2]]
    assert (volumes(vice), document.UndoCount) == (pytest.approx(wider), 1)
    now = machined(vice)
    assert now["moving"]["Slot1"]["width"] == pytest.approx(28 + 0.4 / sqrt(3))
    assert (now["fixed"] != views["fixed"], now["spindle"]) == (True, views["spindle"])
    document.undo()
    assert (volumes(vice), vice.feature("way").parameters["width"]) == (pytest.approx(before), 24)
    assert machined(vice)["moving"]["Slot1"] == pytest.approx(views["moving"]["Slot1"])
    document.redo()
    document.saveAs(str(tmp_path / "wider.FCStd"))
    FreeCAD.closeDocument(document.Name)
    again = sf.open_product(FreeCAD.openDocument(str(tmp_path / "wider.FCStd")).Vice)
    assert (volumes(again), again.check().findings) == (pytest.approx(wider), [])
    assert machined(again)["moving"]["Slot1"] == pytest.approx(now["moving"]["Slot1"])
    assert again.obj.Document.UndoCount == 0


def test_what_it_refuses_after_reopening(vice):
    assert refusal(vice.part("fixed").edit, "jaw", height=40).feature == "slim"
    assert "after 35 mm" in refusal(vice.edit, "guide", travel_back=40).message
    finding = refusal(vice.part("fixed").edit, "base", length=180)
    assert finding.message.startswith("spindle collides with fixed")
    with pytest.raises(sf.InvalidOperation, match="cannot slide along x"), vice.batch():
        vice.remove("way")
        faces = {"on": "fixed.base.top", "mate": "moving.body.bottom", "x": 132.5}
        vice.add("PinHole", "pin", **PIN | faces)


def test_the_spindle_follows_the_moving_jaws_bore(vice):
    vice.part("moving").view("machining").edit("Hole1", diameter=20)
    assert vice.part("spindle").feature("journal_pin").parameters["diameter"] == pytest.approx(
        19.98
    )


def test_the_jaws_open_by_the_screw(vice):
    with vice.batch():
        vice.edit("screw", offset=45)
        vice.edit("guide", travel=5, travel_back=45)
    assert (place(vice, "moving"), place(vice, "spindle")) == ((85, 25, 18), (226, 50, 42))


def test_check_covers_the_whole_product(vice):
    done = run(FILE, "--json")
    parts = json.loads(done.stdout)["files"][0]["parts"]
    assert (done.returncode, [part["name"] for part in parts]) == (
        0,
        ["Fixed", "Moving", "Spindle", "Vice"],
    )
    assert sf.check(vice.obj).volume == pytest.approx(parts[-1]["volume"]) == sum(volumes(vice))
