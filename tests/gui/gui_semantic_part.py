"""A semantic part in FreeCAD's window."""

import subprocess
from pathlib import Path

import FreeCADGui

import SemanticFeatures as sf
from examples import motor_mount
from SemanticFeatures.gui.findings_dock import FindingsDock
from SemanticFeatures.gui.qt import QtWidgets

from ..building import FreeCAD
from .window import click_row, click_tool, pixels_in_3d_view, settle

HEADLESS = """
import sys
from SemanticFeatures.cli.host import load_freecad
load_freecad()
import FreeCAD
from examples.motor_mount import build
build(FreeCAD.newDocument()).obj.Document.saveAs(sys.argv[1])
"""


def branch(label):
    """The labels under an entry of the tree."""
    settle()
    for tree in FreeCADGui.getMainWindow().findChildren(QtWidgets.QTreeWidget):
        rows = QtWidgets.QTreeWidgetItemIterator(tree)
        while row := rows.value():
            if row.text(0) == label:
                row.setExpanded(True)
                settle()
                return [row.child(number).text(0) for number in range(row.childCount())]
            rows += 1
    return None


def assert_shown(obj):
    assert branch("Mount") == ["Design view", "Cellular model"]
    assert branch("Design view")[:2] == ["plate", "wall"]
    FreeCADGui.SendMsgToActiveView("ViewFit")
    with_part = pixels_in_3d_view().astype(int)
    obj.ViewObject.Visibility = False
    assert (abs(with_part - pixels_in_3d_view()).max(axis=2) > 8).mean() > 0.05


def test_a_scripted_part_shows_in_the_tree_and_the_3d_view_also_after_reopening(document, tmp_path):
    motor_mount.build(document)
    document.saveAs(str(tmp_path / "mount.FCStd"))
    assert_shown(document.Mount)
    FreeCAD.closeDocument(document.Name)
    assert_shown(FreeCAD.openDocument(str(tmp_path / "mount.FCStd")).Mount)


def test_a_part_that_was_made_without_a_window_shows_too(document, tmp_path):
    command = ["/usr/bin/python3", "-c", HEADLESS, tmp_path / "mount.FCStd"]
    subprocess.run(command, cwd=Path(__file__).parents[2], check=True, capture_output=True)
    assert_shown(FreeCAD.openDocument(str(tmp_path / "mount.FCStd")).Mount)


def test_check_lists_a_flagged_part_with_its_hints(document):
    part = sf.new_part(document, "Plate")
    part.add("Block", "base", length=40, width=30, height=10)
    part.add("BlindHole", "hole", on="base.top", x=20, y=15, diameter=6, depth=8)
    document.base.Height = 5
    document.recompute()
    click_tool("SemanticFeatures_Check")
    dock = FindingsDock.shared()
    click_row(dock.list, 1)
    assert (
        dock.list.item(1).text() == "Blind hole hole is now a through hole: it breaks out of base."
    )
    assert "Set hole's depth to 4 mm." in dock.hints.text()
    dock.close()


def test_the_commands_keep_their_names():
    names = (
        "Check Guard Display ExportReport DesignView MachiningView AdditiveView Adjust Adopt "
        "CreateCAMJob Relation Equation Range Rules Mend SaveClass Family Parameter Product Block "
        "Pocket ThroughHole ProductComponent ProductInterface ProductRequirement ProductPinHole"
    )
    assert {f"SemanticFeatures_{name}" for name in names.split()} <= set(FreeCADGui.listCommands())
