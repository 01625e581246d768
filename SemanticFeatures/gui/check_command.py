"""The Check command."""

from __future__ import annotations

import importlib.util

import FreeCAD
import FreeCADGui

from .icons import icon_path
from .qt import QtWidgets, translate

__all__ = ["CheckCommand"]


class CheckCommand:
    """Checks the selected parts, or every part of the document."""

    def GetResources(self) -> dict[str, str]:
        """Return the command's icon and texts."""
        return {
            "Pixmap": icon_path("check"),
            "MenuText": translate("Check"),
            "ToolTip": translate(
                "Tells which feature broke which, in the selected parts or in the whole document"
            ),
        }

    def IsActive(self) -> bool:
        """Whether there is a document to check."""
        return FreeCAD.ActiveDocument is not None

    def Activated(self) -> None:
        """Run the check and show its findings."""
        if importlib.util.find_spec("networkx") is None:
            advice = translate(
                "Semantic Features needs the Python package networkx. Reinstall the addon with "
                "the Addon Manager, which offers to install it, or install it for FreeCAD's Python."
            )
            QtWidgets.QMessageBox.warning(FreeCADGui.getMainWindow(), "Semantic Features", advice)
            return
        from .findings_dock import FindingsDock  # noqa: PLC0415 (this needs networkx)

        FindingsDock.shared().check(FreeCAD.ActiveDocument, FreeCADGui.Selection.getSelection())
