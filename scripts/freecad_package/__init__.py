"""What FreeCAD finds of Semantic Features when that was installed with pip."""
