"""Semantic parts as FreeCAD document objects."""
