"""A bench vice, from its first idea to its machining. This built bench_vice.FCStd."""

from typing import Any

import FreeCAD

import SemanticFeatures as sf


def conceive(vice: Any) -> None:
    """Say what the vice is to be, before any of it has a shape."""
    vice.add("Component", "fixed", material="cast iron", length=150, width=100, height=18)
    vice.add("Component", "moving", material="cast iron", length=115, width=50, height=42)
    vice.add("Component", "spindle")
    vice.add("Protrusion", "grip", of="fixed", x=28, y=50, z=73, width=90)
    vice.add("Protrusion", "press", of="moving", x=12, y=25, z=55, width=90)
    vice.add("Depression", "mounting", of="fixed", x=60, y=11, z=9)
    vice.add("Axis", "drive_axis", of="fixed", direction="x", y=50, z=42)
    vice.require("grip.volume <= 80 cm3", name="slim")
    vice.require("mass <= 6 kg", name="portable")
    stroke = {"travel": 15, "travel_back": 35}
    vice.add("Interface", "guide", between=("fixed", "moving"), freedom="slide x", **stroke)
    vice.add(
        "Interface", "drive", between=("fixed", "spindle"), freedom="screw drive_axis", **stroke
    )
    vice.add("Interface", "bearing", between=("moving", "spindle"), freedom="turn x", swing=360)


def detail(vice: Any) -> None:
    """Give each component the features that realise its concepts."""
    fixed = vice.part("fixed")
    fixed.add("Block", "base", length=150, width=100, height=18)
    fixed.add("Protrusion", "post", on="base.top", x=20, y=50, length=40, width=50, height=42)
    fixed.add("Protrusion", "jaw", on="post.top", x=28, y=25, length=24, width=90, height=26)
    fixed.add("ThroughHole", "foot", on="base.top", to="base.bottom", x=60, y=11, size="M10")
    fixed.add("GridPattern", "feet", of=["foot"], count_x=2, count_y=2, pitch_x=75, pitch_y=78)
    vice.edit("grip", features=["jaw"])
    vice.edit("mounting", features=["foot", "feet"])

    moving = vice.part("moving")
    moving.add("Block", "body", length=115, width=50, height=42)
    moving.add("Protrusion", "jaw", on="body.top", x=12, y=25, length=24, width=90, height=26)
    vice.edit("press", features=["jaw"])

    spindle = vice.part("spindle")
    spindle.add("Cylinder", "head", diameter=26, height=26)
    spindle.add("Boss", "handle", on="head.side", y=13, diameter=10, height=55)
    spindle.add("CircularPattern", "handles", of=["handle"], about="head.side", count=2)


def connect(vice: Any) -> None:
    """Realise each interface. The connections add their own features to both parts."""
    vice.add(
        "Dovetail",
        "way",
        on="fixed.base.top",
        ends=("post.right", "base.right"),
        mate="moving.body.bottom",
        mate_ends=("body.left", "body.right"),
        width=24,
        height=8,
    )
    vice.add(
        "PinHole",
        "journal",
        on="spindle.head.top",
        mate="moving.body.right",
        mate_to="body.left",
        mate_y=24,
        diameter=16,
        length=115,
        fit="H8/f7",
    )
    vice.add(
        "ScrewThread",
        "screw",
        on="spindle.journal_pin.top",
        mate="fixed.post.right",
        mate_to="post.left",
        mate_y=24,
        diameter=12,
        length=85,
        offset=35,
    )
    vice.edit("drive_axis", face="screw_hole.side")


def build(document: Any) -> Any:
    """Return the vice, with a machining view of each part."""
    vice = sf.new_product(document, "Vice")
    conceive(vice)
    with vice.batch():
        detail(vice)
        connect(vice)
    for name, label in {"fixed": "Fixed jaw", "moving": "Moving jaw", "spindle": "Spindle"}.items():
        vice.part(name).obj.Label = label
        vice.part(name).view("machining")
    document.recompute()
    return vice


if __name__ == "__main__":
    print(build(FreeCAD.newDocument("BenchVice")).check())
