"""The guard, accepting a finding, the feature display, reports and preferences."""

from pathlib import Path

import FreeCADGui
import pytest

import SemanticFeatures as sf
from SemanticFeatures.gui.display_dock import DisplayDock
from SemanticFeatures.gui.findings_dock import FindingsDock
from SemanticFeatures.gui.guard import guard
from SemanticFeatures.gui.preferences import PreferencesPage, setting
from SemanticFeatures.gui.qt import QtCore

from ..building import FreeCAD, circle, rectangle
from .window import (
    answer,
    click,
    click_in_3d,
    click_row,
    click_tool,
    look,
    pause,
    pixels_in_3d_view,
    rows,
    settle,
)

EXAMPLE = str(Path(__file__).parents[2] / "examples" / "bracket.FCStd")


def guarded():
    for _ in range(200):
        pause(50)
        if guard().is_idle:
            break
    return guard().button


def test_a_guarded_body_is_thickened_and_the_finding_accepted(document, body, tmp_path):
    plate = body.pad("Plate", rectangle(0, 0, 40, 30), 10, z=10, Reversed=True)
    body.pocket("Hole", circle(20, 15, 6), 10)
    click_tool("SemanticFeatures_Guard")
    assert (guarded().isVisible(), body.obj.State) == (False, ["Up-to-date"])
    plate.Length = 12
    document.recompute()
    assert (guarded().isVisible(), guard().button.text()) == (True, "Body: 1 to look at")
    click(guard().button)
    dock = FindingsDock.shared()
    assert (
        rows(dock.list)[1]
        == "Hole is now a blind hole, and no longer a through hole: Plate has changed."
    )
    click_row(dock.list, 1)
    assert "at least 12 mm deep" in dock.hints.text()
    click(dock.accept)
    answer("It holds a magnet")
    assert (rows(dock.list), guarded().isVisible()) == (["Body: valid"], False)
    document.saveAs(str(tmp_path / "guarded.FCStd"))
    FreeCAD.closeDocument(document.Name)
    document = FreeCAD.openDocument(str(tmp_path / "guarded.FCStd"))
    assert sf.check(document.Body).valid
    document.Plate.Length = 9
    document.recompute()
    assert guarded().isVisible()
    dock.close()


def test_a_check_can_be_cancelled_and_exported(tmp_path):
    document, dock = FreeCAD.openDocument(EXAMPLE), FindingsDock.shared()
    dock.check(document, [])
    assert dock.progress.isVisible()
    dock.cancel.click()
    settle()
    assert (dock.summary.text(), rows(dock.list)) == ("The check was cancelled.", [])
    click(dock.again)
    dock.export_to(tmp_path / "report.html")
    settle()
    assert (tmp_path / "report.html").read_text().count("<svg") == 3
    dock.close()


def colourful():
    """How many pixels are redder or greener than they are blue, which the background is not."""
    pixels = pixels_in_3d_view().astype(int)
    return (pixels[..., :2].max(axis=2) > pixels[..., 2] + 40).sum()


def test_the_display_of_a_body_changes_nothing_that_is_stored():
    document = FreeCAD.openDocument(EXAMPLE)
    look()
    stored, plain = [obj.ViewObject.Content for obj in document.Objects], pixels_in_3d_view().copy()
    usual = colourful()
    click_tool("SemanticFeatures_Display")
    dock = DisplayDock.shared()
    assert {"Pocket", "LinearPattern"} <= dock.controls.colours.keys()
    assert colourful() > usual + 300
    assert [obj.ViewObject.Content for obj in document.Objects] == stored
    dock.close()
    assert (abs(pixels_in_3d_view().astype(int) - plain).max(axis=2) > 8).mean() < 0.01


def test_a_class_its_interactions_and_the_owners_of_a_picked_cell(document, drilled):
    drilled.add(
        "ThroughSlot",
        "slot",
        on="base.top",
        ends=("base.front", "base.back"),
        x=30,
        width=20,
        depth=6,
    )
    click_tool("SemanticFeatures_Display")
    controls = DisplayDock.shared().controls
    for group in controls.features.findItems("Through slot", QtCore.Qt.MatchExactly):
        group.setCheckState(0, QtCore.Qt.Unchecked)
    assert list(controls.colours) == ["bore"]
    before = colourful()
    controls.interactions.setChecked(True)
    assert colourful() > before + 100
    controls.tabs.setCurrentIndex(1)
    controls.slider.setValue(0)
    click_in_3d(70, 30, 30)
    assert controls.owners.text() == "Material cell of 4000 mm³. Its owners: lug."
    drilled.remove("lug")
    settle()
    assert sorted(rows(controls.cells)) == ["base", "base, bore", "base, bore, slot", "base, slot"]
    DisplayDock.shared().close()


@pytest.mark.parametrize("delay", [250, 500])
def test_preferences_are_stored(delay):
    page = PreferencesPage()
    page.loadSettings()
    page.inputs["GuardDelay"].setValue(delay)
    page.saveSettings()
    assert (setting("GuardDelay"), setting("Preview")) == (delay, True)
    assert "SemanticFeatures_ExportReport" in FreeCADGui.listCommands()
