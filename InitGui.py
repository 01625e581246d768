"""Run by FreeCAD when its window opens: adds the workbench to the selector."""

import FreeCADGui

from SemanticFeatures.gui.workbench import SemanticFeaturesWorkbench

FreeCADGui.addWorkbench(SemanticFeaturesWorkbench())
