"""Real PartDesign Bodies and Part trees in few words, at any size and in any direction."""

from dataclasses import dataclass

import pytest

import SemanticFeatures as sf
from SemanticFeatures.geometry.kernel import FreeCAD, Part

Vector, Rotation, Placement = FreeCAD.Vector, FreeCAD.Rotation, FreeCAD.Placement

IS_1_0 = int(FreeCAD.Version()[0]) >= 1
needs_1_0 = pytest.mark.skipif(not IS_1_0, reason="FreeCAD has this since 1.0")


@dataclass(frozen=True)
class Pose:
    """A scale, a placement of the Body, and a placement of the sketches within it."""

    name: str
    scale: float = 1.0
    outer: object = None
    inner: object = None


_ASKEW = Placement(Vector(7, -3, 11), Rotation(Vector(1, 2, 3), 37))
_OTHER = Placement(Vector(-20, 5, 2), Rotation(Vector(3, -1, 1), 112))
UPRIGHT = Pose("upright")
POSES = [
    UPRIGHT,
    Pose("rotated", outer=_OTHER, inner=_ASKEW),
    Pose("tiny", 0.02, outer=_ASKEW),
    Pose("huge", 150, inner=_OTHER),
]


def polygon(*corners):
    return [("line", a, b) for a, b in zip(corners, [*corners[1:], corners[0]], strict=True)]


def rectangle(x, y, length, width):
    """The rectangle with its lowest corner at x, y."""
    return polygon((x, y), (x + length, y), (x + length, y + width), (x, y + width))


def circle(x, y, diameter):
    return [("circle", (x, y), diameter)]


def found(report, *severities):
    """The findings of some severities, errors and warnings by default, as comparable tuples."""
    return [
        (f.severity, f.kind, f.feature, *sorted(f.causes))
        for f in report.findings
        if f.severity in (severities or ("error", "warning"))
    ]


def notes(report):
    return [finding[1:] for finding in found(report, "note")]


class Body:
    """A sketch at ``z`` lies flat. A sketch at ``y`` stands, with x and z as its axes."""

    def __init__(self, document, pose=UPRIGHT, name="Body"):
        self.document = document
        self.scale = pose.scale
        self.inner = pose.inner or Placement()
        self.obj = document.addObject("PartDesign::Body", name)
        self.obj.Placement = pose.outer or Placement()

    def check(self):
        return sf.check(self.obj)

    def volume(self, unscaled):
        return pytest.approx(unscaled * self.scale**3, rel=1e-6)

    def placement(self, x=0, y=0, z=0, rotation=None):
        return self.inner * Placement(Vector(x, y, z) * self.scale, rotation or Rotation())

    def sketch(self, outline, z=0, y=None):
        sketch = self.obj.newObject("Sketcher::SketchObject", "Sketch")
        standing = Rotation(Vector(1, 0, 0), 90)
        sketch.Placement = self.placement(z=z) if y is None else self.placement(0, y, 0, standing)
        for kind, first, second in outline:
            start = Vector(*first, 0) * self.scale
            if kind == "line":
                sketch.addGeometry(Part.LineSegment(start, Vector(*second, 0) * self.scale))
            else:
                sketch.addGeometry(Part.Circle(start, Vector(0, 0, 1), second / 2 * self.scale))
        self.document.recompute()
        return sketch

    def add(self, kind, name, **properties):
        feature = self.obj.newObject(f"PartDesign::{kind}", name)
        for key, value in properties.items():
            setattr(feature, key, value)
        self.obj.Tip = feature
        self.document.recompute()
        return feature

    def pad(self, name, outline, length, z=0, y=None, **properties):
        profile = self.sketch(outline, z, y)
        return self.add("Pad", name, Profile=profile, Length=length * self.scale, **properties)

    def pocket(self, name, outline, depth=None, z=10, y=None, **properties):
        """A pocket down from z, or back from y. With no depth it goes through all."""
        length = {"Length": depth * self.scale} if depth else {"Type": "ThroughAll"}
        return self.add("Pocket", name, Profile=self.sketch(outline, z, y), **length | properties)

    def plate(self, thickness=10):
        return self.pad("Plate", rectangle(0, 0, 40, 30), thickness)

    def row(self, name, original, count, pitch):
        return self.add(
            "LinearPattern",
            name,
            Originals=[original],
            Direction=(original.Profile[0], ["H_Axis"]),
            Length=(count - 1) * pitch * self.scale,
            Occurrences=count,
        )

    def nearest(self, kind, *points):
        """The tip with its edges or faces nearest to some points, as a dress-up wants them."""
        tip, names = self.obj.Tip, []
        elements = getattr(tip.Shape, f"{kind}s")
        for point in points:
            vertex = Part.Vertex(self.placement(*point).Base)
            distances = [element.distToShape(vertex)[0] for element in elements]
            names.append(f"{kind}{distances.index(min(distances)) + 1}")
        return tip, names

    def fillet(self, name, radius, *points):
        edges = self.nearest("Edge", *points)
        return self.add("Fillet", name, Base=edges, Radius=radius * self.scale)

    def chamfer(self, name, size, *points):
        return self.add("Chamfer", name, Base=self.nearest("Edge", *points), Size=size * self.scale)

    def origin(self, role):
        return next(f for f in self.obj.Origin.OriginFeatures if f.Role == role), [""]


class Tree:
    def __init__(self, document):
        self.document = document

    def add(self, kind, name, at=None, **properties):
        obj = self.document.addObject(kind if "::" in kind else f"Part::{kind}", name)
        for key, value in properties.items():
            setattr(obj, key, value)
        if at is not None:
            obj.Placement = at if isinstance(at, Placement) else Placement(Vector(*at), Rotation())
        self.document.recompute()
        return obj

    def box(self, name, size, at=(0, 0, 0)):
        return self.add("Box", name, at, Length=size[0], Width=size[1], Height=size[2])

    def cylinder(self, name, diameter, height, at):
        return self.add("Cylinder", name, at, Radius=diameter / 2, Height=height)

    def cut(self, base, tool, name="Cut", at=None):
        return self.add("Cut", name, at, Base=base, Tool=tool)

    def fuse(self, *shapes, name="Fusion", at=None):
        return self.add("MultiFuse", name, at, Shapes=list(shapes))

    def drilled_plate(self, at=None):
        bore = self.cylinder("Bore", 6, 12, (20, 15, -1))
        return self.cut(self.box("Plate", (40, 30, 10)), bore, at=at)
