"""What the commands do that look at a part and leave its features alone."""

from __future__ import annotations

from collections.abc import Callable

import FreeCAD
import FreeCADGui

from ..document.objects import part_of, product_of
from ..readers.parts import parts_among
from . import selection
from .display_dock import DisplayDock
from .family_dock import FamilyDock
from .findings_dock import FindingsDock
from .guard import guard, is_guarded
from .qt import translate

__all__ = ["check", "display", "export", "family", "switch_guard"]


def check(then: Callable[[], None] | None = None) -> None:
    """Check the selected parts, or all."""
    chosen = [product_of(o) or part_of(o) or o for o in FreeCADGui.Selection.getSelection()]
    FindingsDock.shared().check(FreeCAD.ActiveDocument, chosen, then)


def export() -> None:
    """Check, and write the findings as a web page."""
    check(FindingsDock.shared().export.click)


def display() -> None:
    """Show the feature display of the selected part, or of one that is in sight."""
    visible = (
        part for part in reversed(parts_among(FreeCAD.ActiveDocument.Objects)) if part.Visibility
    )
    if part := next(iter(selection.parts()), None) or next(visible, None):
        DisplayDock.shared().display(part)


def family() -> None:
    """Show the family of the selected part, or of the whole document."""
    FamilyDock.shared().open(next(iter(selection.parts()), FreeCAD.ActiveDocument))


def switch_guard() -> None:
    """Switch the guard of the selected Body."""
    body = selection.body()
    assert body is not None
    guard().switch(body, on=not is_guarded(body))
    text = translate("The guard is on for {}." if is_guarded(body) else "The guard is off for {}.")
    FreeCADGui.getMainWindow().statusBar().showMessage(text.format(body.Label), 8000)
