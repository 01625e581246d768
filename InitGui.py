"""Run by FreeCAD when its window opens: adds the workbench, and the tree view of its objects."""

import FreeCADGui

from SemanticFeatures.gui.observers import observe
from SemanticFeatures.gui.workbench import SemanticFeaturesWorkbench

FreeCADGui.addWorkbench(SemanticFeaturesWorkbench())
observe()
