"""Run by FreeCAD when its window opens."""

from SemanticFeatures.gui.workbench import install

install()
