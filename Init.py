"""Run by FreeCAD at start-up. FreeCAD puts this folder on the path, and nothing more is needed."""
