"""Extents with named faces, as a semantic part has them."""

import numpy as np

from SemanticFeatures.cellular.model import CellularModel
from SemanticFeatures.cellular.natures import Precedence
from SemanticFeatures.cellular.view import View
from SemanticFeatures.geometry.extent import Extent, Nature
from SemanticFeatures.geometry.kernel import FreeCAD, Part
from SemanticFeatures.validity.footprint import Footprint

ADD, CUT = Nature.ADDITIVE, Nature.SUBTRACTIVE


def box(name, nature, low, high, view="design"):
    solid = Part.makeBox(*(np.subtract(high, low).tolist()), FreeCAD.Vector(*low))
    return Extent(name, nature, solid, ["left", "right", "front", "back", "bottom", "top"], view)


def cylinder(name, nature, foot, diameter, height):
    solid = Part.makeCylinder(diameter / 2, height, FreeCAD.Vector(*foot))
    return Extent(name, nature, solid, ["side", "top", "bottom"])


def view_of(*extents, prevailing=()):
    return View(CellularModel(extents), Precedence(prevailing))


def footprint(view, extent, *closures):
    return Footprint.declared(view.model, extent, closures, np.array([0.0, 0.0, 1.0]))


def names(extents):
    return sorted(extent.name for extent in extents)


def outline(model):
    """All that two equal models have in common: owners and sizes of cells, faces and edges."""
    return (
        sorted((names(cell.extents), round(cell.volume, 6)) for cell in model.cells),
        sorted((sorted(map(str, face.named_faces)), round(face.area, 6)) for face in model.faces),
        sorted(round(edge.shape.Length, 6) for edge in model.edges),
    )
