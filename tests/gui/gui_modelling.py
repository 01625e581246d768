"""Modelling with the mouse: panels, the reaction loop and the tree."""

from math import pi

import FreeCADGui
import pytest

import SemanticFeatures as sf
from SemanticFeatures.document.classes import user_folder
from SemanticFeatures.gui.palette import AFFECTED
from SemanticFeatures.gui.panel import Panel
from SemanticFeatures.gui.qt import QtCore, QtGui, QtWidgets
from SemanticFeatures.gui.reaction_loop import ReactionLoop
from SemanticFeatures.gui.view_providers import active_view
from SemanticFeatures.model.semantic.library import built_in

from ..building import FreeCAD, circle
from ..semantic.parts import assert_sound, errors, sketch, state, value
from .window import (
    answer,
    click,
    click_in_3d,
    click_row,
    click_tool,
    console,
    finish_panel,
    look,
    rows,
    settle,
    type_into,
    where,
)


def command(name):
    click_tool(f"SemanticFeatures_{name}")
    return Panel.current


def double_click(obj):
    obj.ViewObject.doubleClicked()
    settle()
    return Panel.current


def select(*objects):
    FreeCADGui.Selection.clearSelection()
    for obj in objects:
        FreeCADGui.Selection.addSelection(obj)


def enter(panel, **texts):
    for name, text in texts.items():
        type_into(panel.body.fields[name].number, text)


def cover_the_bore(document):
    enter(double_click(document.lug), x="30 mm")
    finish_panel()
    return ReactionLoop.current.body


def test_a_plate_a_hole_a_protrusion_a_hint_undo_redo_and_reopening(document, tmp_path):
    enter(command("Block"), height="0.5 in")
    finish_panel()
    look()
    click_in_3d(30, 30, 12.7)
    panel = command("ThroughHole")
    assert (panel.verdict.text(), panel.body.fields["to"].value) == ("Valid.", "block1.bottom")
    assert (panel.body.fields["depth"].value, panel.body.fields["depth"].isEnabled()) == (
        12.7,
        False,
    )
    enter(panel, diameter="8 mm")
    finish_panel()
    click_in_3d(70, 30, 12.7)
    command("Protrusion")
    finish_panel()
    part = sf.open_part(document.Part)
    assert [value(part, f"through_hole1.{name}") for name in "xy"] == pytest.approx([30, 30], abs=1)
    before, x = state(part), value(part, "through_hole1.x")

    panel = double_click(document.protrusion1)
    enter(panel, x=f"{x} mm")
    assert "is now blind" in panel.verdict.text()
    assert len(where(AFFECTED)) > 30
    finish_panel()
    loop = ReactionLoop.current
    assert (loop.isModal(), state(part)) == (False, before)
    click_row(loop.body.hints, 0)
    click(loop.body.apply)
    assert (ReactionLoop.current, value(part, "protrusion1.x")) == (None, x + 15)
    assert f"part.edit('protrusion1', x={x + 15:g})" in console()

    FreeCADGui.runCommand("Std_Undo")
    assert state(part) == before
    FreeCADGui.runCommand("Std_Redo")
    document.saveAs(str(tmp_path / "plate.FCStd"))
    FreeCAD.closeDocument(document.Name)
    part = sf.open_part(FreeCAD.openDocument(str(tmp_path / "plate.FCStd")).Part)
    assert value(part, "protrusion1.x") == x + 15
    assert_sound(part, (6000 - 16 * pi) * 12.7 + 4000)


def test_cancel_leaves_nothing(document):
    command("Cylinder")
    finish_panel("Cancel")
    assert (document.Objects, document.UndoCount, Panel.current) == ([], 0, None)


def test_every_class_has_its_command_and_its_icon():
    for name in built_in():
        assert (
            FreeCADGui.Command.get(f"SemanticFeatures_{name}")
            .getInfo()["pixmap"]
            .endswith(f"{name}.svg")
        )


def test_picking_faces_in_a_panel_and_following_an_expression(document, drilled):
    panel = command("BlindHole")
    assert "has no place" in panel.verdict.text()
    click_in_3d(70, 30, 30)
    assert panel.body.fields["on"].value == "lug.top"
    click(panel.body.fields["depth"].follows)
    type_into(panel.body.fields["depth"].formula, "lug.height / 2")
    finish_panel()
    drilled.edit("lug", height=16)
    assert value(drilled, "blind_hole1.depth") == 8
    assert double_click(document.blind_hole1).body.fields["depth"].expression == "lug.height / 2"
    finish_panel()


def test_a_picked_edge_is_rounded_and_a_selected_sketch_is_cut(document, drilled):
    click_in_3d(50, 0, 20)
    command("Fillet")
    finish_panel()
    assert set(value(drilled, "fillet1.edges")[0].split("/")) == {"base.top", "base.front"}
    profile = sketch(document, circle(0, 0, 6))
    document.recompute()
    select(profile)
    click((panel := command("ExtrudedCut")).body.fields["on"].button)
    click_in_3d(15, 45, 20)
    assert panel.verdict.text() == "Valid."
    finish_panel()
    assert value(drilled, "extruded_cut1.profile") == "Sketch"


def test_the_loop_goes_back_or_keeps_the_invalid_state_which_is_mended_later(document, drilled):
    before = state(drilled)
    click(cover_the_bore(document).back)
    assert (ReactionLoop.current, state(drilled)) == (None, before)
    click(cover_the_bore(document).keep)
    assert errors(drilled.check()) == [("transmutation", "bore", "lug")]
    assert isinstance(document.bore.ViewObject.Proxy.getIcon(), QtGui.QIcon)
    command("Mend")
    loop = ReactionLoop.current.body
    click_row(loop.hints, rows(loop.hints).index("Make bore a blind hole from base.bottom."))
    click(loop.apply)
    assert (drilled.feature("bore").type, drilled.check().valid) == ("BlindHole", True)


def test_a_reaction_by_hand_is_queued_and_checked_again(document, drilled):
    loop, steps = cover_the_bore(document), document.UndoCount
    for x, left in (("42 mm", "obstructed"), ("60 mm", None)):
        next(a for a in loop.by_hand.menu().actions() if a.text() == "bore").trigger()
        enter(Panel.current, x=x)
        finish_panel()
        assert rows(loop.queue) == ["Edit bore by hand."]
        click(loop.run)
        assert left in rows(loop.findings)[0] if left else ReactionLoop.current is None
    assert (value(drilled, "lug.x"), value(drilled, "bore.x"), document.UndoCount) == (
        30,
        60,
        steps + 1,
    )


def test_deleting_a_feature_asks_about_each_dependant(document, drilled):
    for name, x in (("near", 5), ("far", 15)):
        drilled.add("Boss", name, on="lug.top", x=x, y=10, diameter=4, height=3)
    select(document.lug)
    FreeCADGui.runCommand("Std_Delete")
    settle()
    loop = ReactionLoop.current.body
    for choice in ("Attach near", "Remove far"):
        click_row(loop.hints, [text.startswith(choice) for text in rows(loop.hints)].index(True))
        click(loop.enqueue)
    click(loop.run)
    assert [feature.name for feature in drilled.features] == ["base", "bore", "near"]
    select(document.Bracket)
    FreeCADGui.runCommand("Std_Delete")
    assert document.Objects == []


def test_a_conflicting_constraint(document, drilled):
    type_into(command("Equation").body.text, "lug.height == base.height / 2")
    finish_panel()
    panel = command("Equation")
    type_into(panel.body.text, "lug.he")
    panel.body.text.names.activated[str].emit(panel.body.text.names.currentCompletion())
    panel.body.text.names.popup().hide()
    panel.body.text.insert(" == 7")
    settle()
    assert "cannot all hold" in panel.verdict.text()
    assert len(where(AFFECTED)) > 30
    finish_panel()
    loop = ReactionLoop.current.body
    click_row(loop.hints, 0)
    click(loop.apply)
    assert (value(drilled, "lug.height"), value(drilled, "base.height")) == (7, 14)


def test_a_constraint_between_picked_faces_and_a_range(document, drilled):
    panel = command("Relation")
    click_in_3d(80, 30, 25)
    click_in_3d(100, 30, 10)
    assert panel.body.amounts["distance"].value == 20
    type_into(panel.body.amounts["distance"], "5 mm")
    finish_panel()
    assert value(drilled, "lug.x") == 85
    select(document.bore)
    (panel := command("Range")).body.parameter.setCurrentText("bore.diameter")
    finish_panel()
    assert drilled.constraints[-1].text == "4 <= bore.diameter <= 16"


def test_rules_show_their_state_and_are_saved_as_a_class_in_the_menu(document, drilled):
    drilled.add("BlindHole", "pin", on="lug.top", x=10, y=10, diameter=4, depth=3)
    select(document.lug)
    panel = command("Rules")
    assert panel.body.states["face top"].text() == f"{1 - 4 * pi / 400:.0%}"
    for face, verdict in (("top", "requires that its top is complete"), ("left", "Valid.")):
        for name, box in panel.body.demands.items():
            box.setCurrentText("complete" if name == face else "default")
        settle()
        assert verdict in panel.verdict.text()
    finish_panel()
    select(document.lug)
    command("SaveClass")
    answer("Pad2")
    assert "complete(left)" in (user_folder() / "Pad2.toml").read_text()
    click_in_3d(15, 15, 20)
    menus = FreeCADGui.getMainWindow().menuBar().findChildren(QtWidgets.QMenu)
    (own,) = (menu for menu in menus if menu.title() == "Own classes")
    next(action for action in own.actions() if action.text() == "Pad2").trigger()
    settle()
    finish_panel()
    assert drilled.features[-1].type == "Pad2"


def test_one_click_activates_a_view_and_a_tool_tip_keeps_labels_text(document, drilled):
    select(document.DesignView)
    assert active_view() is document.DesignView
    document.lug.X, document.lug.Label = 30, "<b>lug"
    document.recompute()
    settle()
    (tree,) = (
        t
        for t in FreeCADGui.getMainWindow().findChildren(QtWidgets.QTreeWidget)
        if t.isVisible() and t.topLevelItemCount()
    )
    (item,) = tree.findItems("Bracket", QtCore.Qt.MatchRecursive)
    spot = tree.visualItemRect(item).center()
    QtWidgets.QApplication.sendEvent(
        tree.viewport(), QtGui.QHelpEvent(QtCore.QEvent.ToolTip, spot, spot)
    )
    assert "&lt;b&gt;lug covers its top opening" in QtWidgets.QToolTip.text()
    QtWidgets.QToolTip.hideText()
