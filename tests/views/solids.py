"""Solids without a history, made by the kernel alone, and what a view makes of them."""

from collections import Counter
from math import radians, tan

import pytest

import SemanticFeatures as sf

from ..building import FreeCAD, Part, Placement, Vector

UP = (0, 0, 1)


def box(x, y, z, length, width, height):
    return Part.makeBox(length, width, height, Vector(x, y, z))


def rod(x, y, z, diameter, height, way=UP):
    return Part.makeCylinder(diameter / 2, height, Vector(x, y, z), Vector(*way))


def drill(x, y, top, diameter, depth):
    """A hole with a point of 118 degrees."""
    point = diameter / 2 * tan(radians(31))
    tip = Part.makeCone(0, diameter / 2, point, Vector(x, y, top - depth - point))
    return rod(x, y, top - depth, diameter, depth).fuse(tip)


def prism(corners, way):
    points = [Vector(*corner) for corner in (*corners, corners[0])]
    return Part.Face(Part.makePolygon(points)).extrude(Vector(*way))


def rounded(x, y, z, length, width, height, radius):
    plain = box(x, y, z, length, width, height)
    upright = [e for e in plain.Edges if e.BoundBox.ZLength > height / 2]
    return plain.makeFillet(radius, upright)


def turned(*corners):
    """The solid that an outline in radius and height makes about z."""
    points = [Vector(r, 0, z) for r, z in (*corners, corners[0])]
    return Part.Face(Part.makePolygon(points)).revolve(Vector(), Vector(*UP), 360)


def block(*cuts, add=(), height=20):
    """A block of 100 by 60, with some solids added and then others cut away."""
    shape = box(0, 0, 0, 100, 60, height)
    shape = shape.fuse(list(add)) if add else shape
    return (shape.cut(list(cuts)) if cuts else shape).removeSplitter().Solids[0]


def across(outline):
    return prism([(x, 0, z) for x, z in outline], (0, 60, 0))


def posed(shape, pose):
    scale = FreeCAD.Matrix()
    scale.scale(pose.scale, pose.scale, pose.scale)
    moved = shape.copy()
    moved.transformShape((pose.inner or Placement()).toMatrix() * scale, True)
    moved.Placement = pose.outer or Placement()
    return moved


def holding(shape):
    obj = FreeCAD.ActiveDocument.addObject("Part::Feature", "Solid")
    obj.Shape = shape
    obj.Document.recompute()
    return obj


def view_of(shape, name="machining", **settings):
    """A view, which must account for the whole solid."""
    view = sf.open_view(holding(shape), name, **settings)
    taken = sum(feature.volume for feature in view.features)
    left = taken if name == "additive" else view.stock["volume"] - taken
    assert (left, view.shape.Volume) == pytest.approx((shape.Volume,) * 2, rel=1e-5)
    return view


def kinds(view):
    return Counter((feature.type, feature.profile) for feature in view.features)


def only(view, kind):
    (feature,) = (feature for feature in view.features if feature.type == kind)
    return feature


def sizes(feature, *names):
    return pytest.approx([feature.parameters[name] for name in names], rel=1e-6, abs=1e-6)


def broken(view):
    """The manufacturability rules that are broken, each with its value and its limit."""
    findings = [f for f in view.check().findings if f.kind == "manufacturability"]
    assert all(finding.severity == "warning" for finding in findings)
    return {f.rule: pytest.approx((f.value, f.limit), rel=2e-3) for f in findings}
