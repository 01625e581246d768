"""Design tables as people save them. Nothing here needs FreeCAD."""
