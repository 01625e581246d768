"""The workbench."""

from __future__ import annotations

import importlib.util
from pathlib import Path

import FreeCADGui

from .icons import icon_path
from .qt import QtWidgets, translate

__all__ = ["SemanticFeaturesWorkbench"]

_MENU = "Semantic &Features"


class SemanticFeaturesWorkbench(FreeCADGui.Workbench):
    """The entry in FreeCAD's workbench selector. It loads nothing heavy until it is used."""

    MenuText = "Semantic Features"
    ToolTip = "Features that keep their meaning"
    Icon = icon_path("workbench")

    def Initialize(self) -> None:
        """Register the commands when the workbench is first shown."""
        if importlib.util.find_spec("networkx") is None:
            return
        from . import commands, preferences  # noqa: PLC0415 (these need networkx)

        FreeCADGui.addIconPath(str(Path(self.Icon).parent))
        FreeCADGui.addLanguagePath(str(Path(__file__).with_name("translations")))
        FreeCADGui.updateLocale()
        FreeCADGui.addPreferencePage(preferences.PreferencesPage, "Semantic Features")
        for title, names in commands.register(self._offer_new_classes).items():
            self.appendToolbar(title, names)
            self.appendMenu(_MENU, [*names, "Separator"])
        if own := commands.register_own_classes():
            self.appendMenu([_MENU, translate("Own classes")], own)

    def Activated(self) -> None:
        """Say so if something is missing."""
        if importlib.util.find_spec("networkx") is None:
            advice = translate(
                "Semantic Features needs the Python package networkx. Reinstall the addon with "
                "the Addon Manager, which offers to install it, or install it for FreeCAD's Python."
            )
            QtWidgets.QMessageBox.warning(FreeCADGui.getMainWindow(), "Semantic Features", advice)

    def GetClassName(self) -> str:
        """Tell FreeCAD that the workbench is written in Python."""
        return "Gui::PythonWorkbench"

    def _offer_new_classes(self) -> None:
        from . import commands  # noqa: PLC0415

        self.appendMenu([_MENU, translate("Own classes")], commands.register_own_classes())
        self.reloadActive()
