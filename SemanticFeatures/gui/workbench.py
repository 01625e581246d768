"""The workbench."""

from __future__ import annotations

from pathlib import Path

import FreeCADGui

from .. import needs
from .icons import icon_path
from .messages import tell
from .observers import observe
from .qt import translate

__all__ = ["SemanticFeaturesWorkbench", "install"]

_MENU = "Semantic &Features"


class SemanticFeaturesWorkbench(FreeCADGui.Workbench):
    """The entry in FreeCAD's workbench selector. It loads nothing heavy until it is used."""

    MenuText = "Semantic Features"
    ToolTip = "Features that keep their meaning"
    Icon = icon_path("workbench")

    def Initialize(self) -> None:
        """Register the commands when the workbench is first shown."""
        if needs.lack():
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
        try:
            needs.require()
        except ImportError as error:
            tell("Semantic Features", str(error))

    def GetClassName(self) -> str:
        """Tell FreeCAD that the workbench is written in Python."""
        return "Gui::PythonWorkbench"

    def _offer_new_classes(self) -> None:
        from . import commands  # noqa: PLC0415

        self.appendMenu([_MENU, translate("Own classes")], commands.register_own_classes())
        self.reloadActive()


def install() -> None:
    """Add the workbench and the tree view of its objects, once however often it is installed."""
    if SemanticFeaturesWorkbench.__name__ not in FreeCADGui.listWorkbenches():
        FreeCADGui.addWorkbench(SemanticFeaturesWorkbench())
        observe()
