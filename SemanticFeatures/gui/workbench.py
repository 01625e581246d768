"""The workbench and its commands."""

from __future__ import annotations

import FreeCADGui

from .check_command import CheckCommand
from .icons import icon_path

__all__ = ["SemanticFeaturesWorkbench"]


class SemanticFeaturesWorkbench(FreeCADGui.Workbench):
    """The entry in FreeCAD's workbench selector. It loads nothing heavy until it is used."""

    MenuText = "Semantic Features"
    ToolTip = "Features that keep their meaning"
    Icon = icon_path("workbench")

    def Initialize(self) -> None:
        """Register the commands when the workbench is first shown."""
        commands = {"SemanticFeatures_Check": CheckCommand()}
        for name, command in commands.items():
            FreeCADGui.addCommand(name, command)
        self.appendToolbar("Semantic Features", list(commands))
        self.appendMenu("Semantic &Features", list(commands))

    def GetClassName(self) -> str:
        """Tell FreeCAD that the workbench is written in Python."""
        return "Gui::PythonWorkbench"
