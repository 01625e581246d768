"""A product from its first idea to a connection, and the bench vice in all of its views."""

import FreeCAD
import FreeCADGui
import pytest

import SemanticFeatures as sf
from SemanticFeatures.gui.panel import Panel
from SemanticFeatures.gui.product_dock import ProductDock
from SemanticFeatures.gui.reaction_loop import ReactionLoop

from ..products.test_vice import FILE
from .gui_semantic_part import branch
from .gui_views import edit
from .window import (
    click,
    click_in_3d,
    click_row,
    click_tool,
    console,
    finish_panel,
    look,
    pause,
    rows,
    settle,
    type_into,
)


@pytest.fixture
def dock():
    yield ProductDock.shared()
    ProductDock.shared().close()


def test_two_parts_become_a_product_and_get_a_pin_joint(document, dock):
    for name in ("Plate", "Lid"):
        part = sf.new_part(document, name)
        part.add("Block", "body", length=100, width=60, height=20)
        FreeCADGui.Selection.addSelection(part.obj)
    click_tool("SemanticFeatures_ProductComponent")
    click_tool("SemanticFeatures_ProductInterface")
    type_into(Panel.current.body.fields["freedom"], "slide x")
    finish_panel()
    assert rows(dock.findings) == [
        "Interface interface1 is open work: no connection realises it yet."
    ]
    look()
    click_tool("SemanticFeatures_ProductPinHole")
    click_in_3d(50, 30, 20)
    click_in_3d(210, 30, 20)
    assert "cannot slide along x" in Panel.current.verdict.text()
    finish_panel()
    loop = ReactionLoop.current.body
    click_row(loop.hints, rows(loop.hints).index("Have interface1 let its parts turn about z."))
    click(loop.apply)
    assert "product.add('PinHole', 'pin_joint1'" in console()
    assert (document.Lid.Shape.BoundBox.ZMin, branch("Assembly view")) == (
        pytest.approx(20),
        ["pin_joint1"],
    )
    FreeCADGui.Selection.addSelection(document.pin_joint1)
    FreeCADGui.runCommand("Std_Delete")
    settle()
    assert document.Lid.Shape.Volume == pytest.approx(120_000)


def test_a_walk_through_the_vice(dock):
    document = FreeCAD.openDocument(str(FILE))
    click_tool("SemanticFeatures_Product")
    assert (branch("Vice"), dock.summary.text()) == (
        ["Conceptual view", "Assembly view"],
        "Vice. Errors: 0, open work: 0.",
    )
    type_into(edit(document.way).body.fields["width"].number, "28 mm")
    finish_panel()
    assert (document.way_rail.Width.Value, document.UndoCount) == (28, 1)
    assert "Moving machining: Slot1: width 24.2309 to 28.2309 mm." in dock.changes.text()
    type_into(edit(document.jaw).body.fields["height"].number, "40 mm")
    assert "grip.volume is 86.4 cm³" in Panel.current.verdict.text()
    finish_panel()
    loop = ReactionLoop.current.body
    assert rows(loop.hints)[0] == "Set jaw's height to 37 mm."
    click_row(loop.hints, 0)
    click(loop.apply)
    assert (document.jaw.Height.Value, document.UndoCount) == (37, 2)
    document.openTransaction("Type a diameter")
    document.journal_hole.Diameter = 18
    document.recompute()
    document.commitTransaction()
    assert (document.journal.Diameter.Value, document.UndoCount) == (18, 3)
    for _ in range(3):
        document.undo()
    pause(900)
    assert (document.way_slot.Width.Value, document.RedoCount) == (
        pytest.approx(24.23, abs=0.01),
        3,
    )
