"""A motor mount of 28 semantic features. In FreeCAD, run this file as a macro."""

from typing import Any

import FreeCAD

import SemanticFeatures as sf


def build(document: Any) -> Any:
    """Add the mount to a document, and return it."""
    part = sf.new_part(document, "Mount")
    with part.batch():
        frame(part)
        bearing(part)
        feet(part)
        electronics(part)
    return part


def frame(part: Any) -> None:
    """Add a plate with a braced wall, which stays flush with it."""
    part.add("Block", "plate", length=160, width=100, height=14)
    part.add("Rib", "wall", on="plate.top", ends=("plate.front", "plate.back"), width=12, height=80)
    part.constrain("coplanar(wall.left, plate.left)")
    part.add("Gusset", "brace", on="plate.top", against="wall.right", y=6, length=30, width=6)
    part.constrain("brace.height == wall.height * 0.6")
    part.add("Mirror", "braces", of="brace", about=("plate.front", "plate.back"))
    part.add(
        "Fillet", "corners", radius=8, edges=["plate.right/plate.front", "plate.right/plate.back"]
    )
    part.add("Chamfer", "shoulders", size=12, edges=["wall.top/wall.front", "wall.top/wall.back"])


def bearing(part: Any) -> None:
    """Add a bearing seat with a circlip and a grease way, and the motor's bolt circle."""
    part.add("Boss", "hub", on="wall.right", x=50, y=46, diameter=36, height=14)
    part.add(
        "CounterboredHole", "bore", on="hub.top", to="wall.left", x=0, y=0,
        diameter=16, counterbore_diameter=22, counterbore_depth=9,
    )  # fmt: skip
    part.constrain("hub.diameter >= bore.counterbore_diameter + 8")
    part.add("Groove", "circlip", on="bore.counterbore", y=24, width=1.1, depth=0.5)
    part.add("ThroughHole", "grease", on="hub.side", to="bore.side", around=90, y=2.5, diameter=2)
    part.add("ThroughHole", "bolt", on="wall.right", to="wall.left", x=73, y=69, size="M5")
    part.add("CircularPattern", "bolts", of="bolt", about="hub.side", count=4)


def feet(part: Any) -> None:
    """Add what holds the mount on a machine bed."""
    through = {"on": "plate.top", "to": "plate.bottom"}
    part.add("CounterboredHole", "screw", **through, y=12, size="M8", counterbore_depth=6)
    part.constrain("distance(screw.side, plate.right) == 18")
    part.add("Mirror", "screws", of="screw", about=("plate.front", "plate.back"))
    part.add("Passage", "slide", **through, x=62, y=12, length=24, width=9, corner_radius=4.5)
    part.add("Mirror", "slides", of="slide", about=("plate.front", "plate.back"))
    part.add("BlindHole", "dowel", on="plate.bottom", x=100, y=10, diameter=6, depth=8)
    part.add("LinearPattern", "dowels", of="dowel", count=2, pitch=80, direction=90)
    part.add(
        "Pocket",
        "relief",
        on="plate.bottom",
        x=50,
        y=50,
        length=24,
        width=50,
        depth=2,
        corner_radius=5,
    )
    part.add(
        "BlindSlot", "key", on="plate.bottom", end="plate.right", y=50, length=10, width=12, depth=4
    )


def electronics(part: Any) -> None:
    """Add a bay for a circuit board, and a pad for a sensor."""
    part.add(
        "Pocket", "bay", on="plate.top", x=108, y=50, length=60, width=50, depth=8, corner_radius=4
    )
    part.constrain("plate.height - bay.depth >= 4")
    part.add("Boss", "standoff", on="bay.bottom", x=9, y=9, diameter=8, height=4)
    part.add(
        "BlindHole",
        "thread",
        on="standoff.top",
        x=0,
        y=0,
        size="M3",
        fit="tap",
        depth=6,
        point_angle=118,
    )
    part.add(
        "GridPattern",
        "standoffs",
        of=["standoff", "thread"],
        count_x=2,
        count_y=2,
        pitch_x=42,
        pitch_y=32,
    )
    part.add("Passage", "cable", on="bay.bottom", to="plate.bottom", x=30, y=25, length=16, width=8)
    part.add("Protrusion", "pad", on="plate.top", x=150, y=35, length=12, width=14, height=5)
    part.add("CountersunkHole", "sensor", on="pad.top", to="plate.bottom", x=6, y=7, size="M3")
    part.add(
        "BlindHole",
        "earth",
        on="plate.front",
        x=120,
        y=7,
        size="M4",
        fit="tap",
        depth=10,
        point_angle=118,
    )


if __name__ == "__main__":
    print(build(FreeCAD.newDocument("MotorMount")).check())
