"""The Check command and its panel."""

from pathlib import Path

import FreeCADGui
import pytest

from SemanticFeatures.gui.findings_dock import FindingsDock
from SemanticFeatures.gui.palette import AFFECTED, CAUSE

from ..building import FreeCAD, Placement, Rotation, Vector
from .window import click, click_row, click_tool, rows, settle, where

ROOT = Path(__file__).parents[2]


@pytest.fixture
def bracket(document):
    return FreeCAD.openDocument(str(ROOT / "examples" / "bracket.FCStd"))


def checked():
    click_tool("SemanticFeatures_Check")
    return FindingsDock.shared()


def test_freecad_accepts_the_package_description():
    metadata = FreeCAD.Metadata(str(ROOT / "package.xml"))
    assert metadata.Content["workbench"][0].Classname in FreeCADGui.listWorkbenches()
    assert (ROOT / metadata.Icon).is_file()


def test_one_button_lists_the_findings_and_changes_nothing(bracket):
    before = [(obj.State, obj.Content) for obj in bracket.Objects]
    dock = checked()
    click_row(dock.list, 1)
    assert dock.isVisible()
    assert rows(dock.list)[:2] == [
        "Bracket: invalid",
        "Through hole Bore is now blind: Rib covers an opening.",
    ]
    assert [(obj.State, obj.Content) for obj in bracket.Objects] == before


def test_a_click_highlights_the_faces_and_the_cause_until_the_panel_closes(bracket):
    dock = checked()
    unmarked = len(where(AFFECTED)), len(where(CAUSE))
    click_row(dock.list, 1)
    assert len(where(AFFECTED)) > unmarked[0] + 30
    assert len(where(CAUSE)) > unmarked[1] + 100
    dock.close()
    assert (len(where(AFFECTED)), len(where(CAUSE))) == unmarked


def test_the_highlight_follows_a_part_that_is_moved_within_a_container(bracket):
    click_row(checked().list, 1)
    in_place = where(CAUSE).mean(axis=0)
    container = bracket.addObject("App::Part", "Assembly")
    container.addObject(bracket.Body)
    moved = Placement(Vector(100, 20, 0), Rotation(30, 40, 50))
    container.Placement, bracket.Body.Placement = moved, moved.inverse()
    click_row(checked().list, 1)
    assert where(CAUSE).mean(axis=0) == pytest.approx(in_place, abs=3)


def test_a_repair_outdates_the_findings_and_checking_again_clears_them(bracket):
    dock = checked()
    bracket.Body.Tip = bracket.Pocket002
    bracket.recompute()
    settle()
    assert "has changed" in dock.summary.text()
    click(dock.again)
    assert rows(dock.list) == ["Bracket: valid"]


def test_a_selection_narrows_the_check_and_labels_stay_text(bracket):
    bracket.addObject("Part::Box", "Spacer").Label = "<b>Spacer</b>"
    bracket.recompute()
    assert rows(checked().list)[-1] == "<b>Spacer</b>: valid"
    FreeCADGui.Selection.addSelection(bracket.Spacer)
    assert rows(checked().list) == ["<b>Spacer</b>: valid"]


def test_closing_the_document_empties_the_panel(bracket):
    dock = checked()
    click_row(dock.list, 1)
    FreeCAD.closeDocument(bracket.Name)
    settle()
    assert (rows(dock.list), dock.again.isEnabled()) == ([], False)
