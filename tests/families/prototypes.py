"""Prototypes: a semantic one like the paper's, and PartDesign plates."""

import SemanticFeatures as sf

from ..building import Body, circle, rectangle

ACROSS = {"on": "base.top", "ends": ("base.front", "base.back")}


def slotted(document):
    """A block with a slot near each end, a pocket between them, and holes in the pocket's floor."""
    part = sf.new_part(document, "Slotted")
    family = part.family()
    with part.batch():
        family.define("size", 120, minimum=40, maximum=400)
        family.define("thickness", 20)
        family.define("holes", 3, kind="count")
        family.define("wall", 4)
        part.add("Block", "base", width=60)
        part.add("ThroughSlot", "near", **ACROSS, x=10, width=8, depth=6)
        part.add("ThroughSlot", "far", **ACROSS, width=8, depth=6)
        part.add("Pocket", "bay", on="base.top", y=30, length=60, width=30, depth=10)
        part.add("ThroughHole", "bore", on="bay.bottom", to="base.bottom", x=10, y=15, diameter=6)
        part.add("LinearPattern", "row", of=["bore"], pitch=15)
        family.drive("base.length", "size")
        family.drive("base.height", "thickness")
        family.drive("far.x", "size - 10")
        family.drive("bay.x", "size / 2")
        family.drive("row.count", "holes")
        part.constrain("distance(near.right, bay.left) >= wall", name="walled")
    return part


def bracket(document):
    """A block of 100 by 60 by 20 with a through hole at 30, and a lug of 20 by 20 beside it."""
    part = sf.new_part(document, "Bracket")
    with part.batch():
        part.add("Block", "base", length=100, width=60, height=20)
        part.add("ThroughHole", "bore", on="base.top", to="base.bottom", x=30, y=30, diameter=8)
        part.add("Protrusion", "lug", on="base.top", x=70, y=30, length=20, width=20, height=10)
    return part


def driven_plate(document):
    """A plate of 40 by 30 whose thickness of 8 is in a spreadsheet. Its two holes are 12 deep."""
    sheet = document.addObject("Spreadsheet::Sheet", "Sizes")
    cells = {"thickness": "8 mm", "reach": "12", "half": "=thickness / 2", "title": "Plate"}
    for row, (alias, content) in enumerate(cells.items(), 1):
        sheet.set(f"B{row}", content)
        sheet.setAlias(f"B{row}", alias)
    body = Body(document)
    plate = body.pad("Plate", rectangle(0, 0, 40, 30), 8)
    holes = body.pocket("Holes", circle(10, 15, 6) + circle(30, 15, 6), 12, z=0, Reversed=True)
    plate.setExpression("Length", "Sizes.thickness")
    holes.setExpression("Length", "Sizes.reach")
    document.recompute()
    return body


def errors(report):
    return [(f.kind, f.feature, *f.causes) for f in report.findings if f.severity == "error"]
