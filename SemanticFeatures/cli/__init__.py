"""The command line. Only its worker processes load FreeCAD."""
