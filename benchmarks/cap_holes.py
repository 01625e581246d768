"""Puts a cap over each round cut in a folder of designs, and counts the caps that are blamed.

    /usr/bin/python3 -m benchmarks.cap_holes FOLDER

The holes are found without the cellular model: they are the hollow cylinders of a Body's shape that
lie on the stored tool of a cut. Of each cut's first hole, each open end is capped in turn.
"""

from __future__ import annotations

import importlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import SemanticFeatures as sf

from .corpus import for_each_design, open_bodies

CUTS = ("Pocket", "Hole", "Groove", "Subtractive")


def cylinders(shape: Any) -> list[Any]:
    """Return the cylindrical faces of a shape that go at least half way round."""
    round_faces = (face for face in shape.Faces if face.Surface.TypeId == "Part::GeomCylinder")
    return [face for face in round_faces if face.ParameterRange[1] - face.ParameterRange[0] > 3.1]


def mouths(shape: Any, cut: Any) -> Iterator[tuple[Any, Any, float]]:
    """Yield the centre, the outward direction and the radius of the open ends of a cut's hole."""
    tool = cut.AddSubShape.copy()
    tool.Placement = cut.Placement * tool.Placement
    drills = [f.Surface for solid in tool.Solids if len(solid.Faces) < 7 for f in cylinders(solid)]
    for face in cylinders(shape):
        wall, (u, _, low, high) = face.Surface, face.ParameterRange
        is_hollow = face.normalAt(u, low).dot(face.valueAt(u, low) - wall.Center) < 0
        if is_hollow and any(_same_cylinder(wall, drill) for drill in drills):
            for height, outward in ((low, -wall.Axis), (high, wall.Axis)):
                centre = wall.Center + wall.Axis * height
                rim = face.valueAt(u, height) - centre
                just_beyond = (centre + outward * wall.Radius / 10 + rim * k for k in (0, 0.9))
                if not any(shape.isInside(point, 1e-6, True) for point in just_beyond):
                    yield centre, outward, wall.Radius
            return


def _same_cylinder(one: Any, other: Any) -> bool:
    apart = (one.Center - other.Center).cross(one.Axis).Length + one.Axis.cross(other.Axis).Length
    return bool(apart + abs(one.Radius - other.Radius) < 1e-5)


def capped(body: Any, centre: Any, outward: Any, radius: float) -> list[str] | None:
    """Return the grave findings that blame a cap, or None if FreeCAD cannot make that cap."""
    freecad = importlib.import_module("FreeCAD")
    tip, cap = body.Tip, body.newObject("PartDesign::AdditiveCylinder", "Cap")
    cap.Radius, cap.Height = 1.25 * radius, radius / 2
    cap.Placement = freecad.Placement(centre, freecad.Rotation(freecad.Vector(0, 0, 1), outward))
    try:
        cap.recompute()  # This feature alone: a recompute of the rest would change many designs.
        if not (cap.isValid() and cap.Shape.isValid() and cap.Shape.Volume > tip.Shape.Volume):
            return None
        grave = (finding for finding in sf.check(body).findings if finding.severity != "note")
        return [f.message for f in grave if cap.Name in f.causes and f.feature != cap.Name]
    finally:
        body.Tip = tip
        body.Document.removeObject(cap.Name)


def measure(path: Path) -> list[tuple[str, list[str] | None]]:
    """Cap each round cut of a file."""
    return [
        (f"{path.name}: {body.Name}.{cut.Name}", capped(body, *mouth))
        for body in open_bodies(path)
        for cut in body.Group
        if cut.TypeId.removeprefix("PartDesign::").startswith(CUTS)
        for mouth in list(mouths(body.Tip.Shape, cut))
    ]


def main() -> None:
    """Print the counts, and each cap that was missed."""
    made = [(name, blame) for name, blame in for_each_design(measure) if blame is not None]
    print(f"caps made {len(made)}, caught and blamed {sum(bool(blame) for _, blame in made)}")
    for name, blame in made:
        if not blame:
            print(f"missed: {name}")


if __name__ == "__main__":
    main()
