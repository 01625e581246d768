"""The workbench: the only package that imports Qt or FreeCADGui. It decides nothing."""
