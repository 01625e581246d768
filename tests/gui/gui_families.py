"""The family dock, a family parameter's panel, and the valid values in a feature's panel."""

from pathlib import Path

import pytest

from SemanticFeatures.gui.family_dock import FamilyDock
from SemanticFeatures.gui.palette import AFFECTED, VALID
from SemanticFeatures.gui.panel import Panel
from SemanticFeatures.gui.qt import QtCore

from ..families.prototypes import driven_plate
from .gui_views import edit
from .window import click, click_tool, console, finish_panel, pause, settle, type_into


@pytest.fixture
def dock():
    yield FamilyDock.shared()
    FamilyDock.shared().close()
    settle()
    children = (path.read_text() for path in Path("/proc/self/task").glob("*/children"))
    assert "".join(children).split() == []


def colour_at(slider, value):
    low, high = slider.span
    x = 7 + (value - low) / (high - low) * (slider.width() - 14)
    return slider.grab().toImage().pixelColor(round(x), slider.height() // 2).getRgb()[:3]


def test_a_features_panel_shows_the_valid_values_of_the_number_in_focus(drilled, document):
    panel = edit(document.lug)
    panel.attend(None, panel.body.fields["x"].number.box)
    settle()
    slider = panel.body.fields["x"].slider
    assert slider.intervals == [pytest.approx(ends, abs=0.01) for ends in ((0, 16), (44, 110))]
    assert (colour_at(slider, 30), colour_at(slider, 90)) == (AFFECTED, VALID)
    click(slider, QtCore.QPoint(7 + (slider.width() - 14) // 7, 5))
    assert "bore is now blind" in panel.verdict.text()
    finish_panel("Cancel")


def test_a_parameter_is_added_and_its_slider_leads_to_a_member(drilled, document, dock):
    click_tool("SemanticFeatures_Parameter")
    form = Panel.current.body
    type_into(form.name, "place")
    form.drives.setCurrentText("lug.x")
    finish_panel()
    assert "part.family().define('place', value=70, kind='length'" in console()
    click_tool("SemanticFeatures_Family")
    sliders = dock.sliders
    assert (sliders.verdict.text(), len(sliders.rows["place"].slider.intervals)) == ("A member.", 2)
    type_into(sliders.rows["place"].number, "33 mm")
    assert sliders.verdict.text().endswith("covers its top opening. Set place to 44 mm.")
    assert (sliders.apply.isEnabled(), document.lug.X.Value) == (False, 70)
    click(sliders.nearest)
    click(sliders.apply)
    assert document.lug.X.Value == pytest.approx(44)


def test_the_map_and_a_table_that_is_cancelled(drilled, dock, tmp_path):
    click_tool("SemanticFeatures_Family")
    dock.tabs.setCurrentWidget(dock.map)
    for box, name in zip(dock.map.axes, ("lug.x", "lug.y"), strict=True):
        box.setCurrentText(name)
    click(dock.map.draw)
    picture = dock.map.picture
    kinds = {tuple(picture.squares[n].values()): kind for n, kind in picture.kinds.items()}
    assert (kinds[28, 30], kinds[70, 30], kinds[210, 0]) == (
        "transmutation",
        "member",
        "disconnection",
    )
    assert "Transmutation" in dock.map.legend.text()
    (tmp_path / "long.csv").write_text(
        "lug.x\n" + "".join(f"{50 + n / 999:.5f}\n" for n in range(5000))
    )
    dock.read(tmp_path / "long.csv")
    for _ in range(600):
        pause(0 if dock.table.variants else 50)
    click(dock.cancel)
    assert 0 < len(dock.table.variants) < 5000
    assert (dock.progress.isVisible(), "of 5000" in dock.table.summary.text()) == (False, True)


def test_a_spreadsheet_of_variants_of_a_body_is_tested_and_exported(document, dock, tmp_path):
    driven_plate(document)
    sheet = document.addObject("Spreadsheet::Sheet", "Table")
    cells = {"B1": "thickness", "A2": "<b>thin", "B2": "5", "A3": "thick", "B3": "15"}
    for address, content in cells.items():
        sheet.set(address, content)
    document.recompute()
    click_tool("SemanticFeatures_Family")
    assert dock.sliders.rows["thickness"].slider.intervals[0][1] == pytest.approx(12, abs=0.01)
    dock.table.source.activated[int].emit(dock.table.source.findText("Table"))
    settle()
    assert "now a blind hole" in dock.table.list.topLevelItem(1).text(2)
    dock.export(tmp_path / "out")
    settle()
    assert [path.name for path in (tmp_path / "out").iterdir()] == ["_b_thin.step"]
