"""Switching views, and editing in the machining view."""

import FreeCADGui
import pytest

import SemanticFeatures as sf
from SemanticFeatures.gui.palette import AFFECTED
from SemanticFeatures.gui.panel import Panel
from SemanticFeatures.gui.qt import QtWidgets
from SemanticFeatures.gui.reaction_loop import ReactionLoop
from SemanticFeatures.gui.view_dock import ViewDock

from ..building import Body, circle
from ..views.solids import block, holding, rod
from .gui_semantic_part import branch
from .window import (
    click,
    click_tool,
    console,
    finish_panel,
    look,
    pause,
    pixels_in_3d_view,
    rows,
    settle,
    type_into,
)

ACROSS = {"on": "base.top", "ends": ("base.front", "base.back")}


@pytest.fixture
def ribbed(document):
    part = sf.new_part(document, "Ribbed")
    with part.batch():
        part.add("Block", "base", length=100, width=60, height=20)
        part.add("Rib", "one", **ACROSS, x=40, width=8, height=10)
        part.add("Rib", "other", **ACROSS, x=49.5, width=8, height=10)
        part.add("ThroughHole", "bore", on="base.top", to="base.bottom", x=80, y=30, diameter=8)
    look()
    yield part
    ViewDock.shared().close()


def message_box():
    (box,) = (
        b for b in FreeCADGui.getMainWindow().findChildren(QtWidgets.QMessageBox) if b.isVisible()
    )
    return box


def coloured():
    """The share of the 3D view in the pink of a step."""
    red, green, blue = pixels_in_3d_view().astype(int).transpose(2, 0, 1)
    return ((red > green + 25) & (blue > green + 10) & (red > blue)).mean()


def edit(obj):
    obj.ViewObject.Proxy.doubleClicked(obj.ViewObject)
    settle()
    return Panel.current


def test_switching_views(ribbed, document):
    plain = coloured()  # FreeCAD 1.0 has some pink on its navigation cube.
    click_tool("SemanticFeatures_MachiningView")
    controls = ViewDock.shared().controls
    assert branch("Ribbed") == ["Design view", "Machining view", "Cellular model"]
    assert branch("Machining view") == ["Stock", "Set-up 1: from the top"]
    assert rows(controls.findings) == [
        "Slot1 is 1.5 mm wide, and the smallest cutter is 2 mm (from one and other)."
    ]
    assert (coloured() > plain + 0.05, "open_view" in console()) == (True, True)
    FreeCADGui.Selection.addSelection(document.Step2)
    red, green, blue = pixels_in_3d_view().astype(int).transpose(2, 0, 1)
    assert controls.chosen[0] == "Step2"
    assert ((red > AFFECTED[0] - 50) & (green < 130) & (blue < 80)).mean() > 0.03
    click_tool("SemanticFeatures_DesignView")
    assert coloured() == plain


def test_an_edit_in_the_machining_view_changes_the_design(ribbed, document):
    click_tool("SemanticFeatures_MachiningView")
    steps, panel = document.UndoCount, edit(document.Slot1)
    type_into(panel.body.fields["width"], "3.5 mm")
    panel.body.ticks["depth"].click()
    assert "one: x 40 to 39.5 mm, width 8 to 7 mm." in panel.body.consequences.text()
    finish_panel()
    assert (document.one.Width.Value, document.other.Width.Value, document.Slot1.Invariant) == (
        7,
        7,
        ["depth"],
    )
    controls = ViewDock.shared().controls
    assert (document.UndoCount, rows(controls.findings)) == (steps + 1, [])
    assert "width 8 to 7 mm" in controls.changes.text()
    assert "part.view('machining').edit('Slot1', width=3.5, invariant=['depth'])" in console()
    document.undo()
    settle()
    assert (document.one.Width.Value, len(rows(controls.findings)), document.RedoCount) == (8, 1, 1)


def test_an_edit_against_the_design_goes_to_the_reaction_loop(ribbed, document):
    click_tool("SemanticFeatures_MachiningView")
    type_into(edit(document.Hole1).body.fields["x"], "40 mm")
    finish_panel()
    assert "bore is now blind" in rows(ReactionLoop.current.body.findings)[0]
    ReactionLoop.current.reject()
    assert document.bore.X.Value == 80


def test_the_property_editor_and_the_delete_key_work_in_the_view(ribbed, document):
    click_tool("SemanticFeatures_MachiningView")
    document.Hole1.Diameter = 6
    pause(900)
    assert document.bore.Diameter.Value == 6
    FreeCADGui.Selection.clearSelection()
    FreeCADGui.Selection.addSelection(document.Hole1)
    FreeCADGui.runCommand("Std_Delete")
    settle()
    assert (document.getObject("bore"), document.getObject("Hole1")) == (None, None)


def test_adjusting_shows_before_and_after_and_waits_for_consent(ribbed, document):
    click_tool("SemanticFeatures_Adjust")
    settle()
    box = message_box()
    assert (
        "one: x 40 to 39.875 mm, width 8 to 7.75 mm." in box.text(),
        document.one.Width.Value,
    ) == (True, 8)
    click(box.button(QtWidgets.QMessageBox.Apply))
    assert (document.one.Width.Value, rows(ViewDock.shared().controls.findings)) == (7.75, [])


def test_a_cam_job_is_made_from_the_toolbar(ribbed, document):
    click_tool("SemanticFeatures_CreateCAMJob")
    drilling = document.getObjectsByLabel("Drill Hole1")[0]
    cycles = [c.Parameters for c in drilling.Path.Commands if c.Name == "G81"]
    assert [(cycle["X"], cycle["Y"]) for cycle in cycles] == [(80, 30)]
    assert type(document.Job.ViewObject.Proxy).__name__ == "ViewProvider"


def test_a_view_of_a_body_follows_within_the_users_step(document):
    body = Body(document)
    body.plate()
    bore = body.pocket("Bore", circle(20, 15, 6), 5)
    click_tool("SemanticFeatures_MachiningView")
    steps = document.UndoCount
    document.openTransaction("Deepen")
    bore.Length = 7
    document.recompute()
    document.commitTransaction()
    assert (document.Hole1.Depth.Value, document.UndoCount) == (7, steps + 1)
    document.undo()
    pause(900)
    assert (document.Hole1.Depth.Value, document.RedoCount) == (5, 1)
    ViewDock.shared().close()


def test_adopting_and_being_told_about_a_mesh(document):
    original = holding(block(rod(30, 30, 0, 8, 20)))
    click_tool("SemanticFeatures_Adopt")
    assert (original.Visibility, document.Hole1.Diameter.Value) == (False, 8)
    FreeCADGui.Selection.addSelection(document.addObject("Mesh::Feature", "Scan"))
    click_tool("SemanticFeatures_MachiningView")
    assert "Scan is a mesh" in message_box().text()
    message_box().accept()
