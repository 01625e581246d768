"""Run by FreeCAD when its window opens: adds the workbench, and the tree view of its objects."""

import FreeCADGui

from SemanticFeatures.gui.view_providers import provide_views
from SemanticFeatures.gui.workbench import SemanticFeaturesWorkbench

FreeCADGui.addWorkbench(SemanticFeaturesWorkbench())
provide_views()
