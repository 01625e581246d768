#!/usr/bin/python3
"""Draw a picture of each kind of finding into docs/images, from a part that really has it."""

import importlib
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

import SemanticFeatures as sf  # noqa: E402
from SemanticFeatures.cli.host import load_freecad  # noqa: E402

HEAD = (
    '<svg xmlns="http://www.w3.org/2000/svg" width="150" height="150" viewBox="0 0 1000 1000">'
    "<style>path{fill:none;stroke:currentColor;stroke-width:6;stroke-linejoin:round}"
    ".fill{fill:currentColor;fill-opacity:.2;stroke:none}.affected .fill{fill-opacity:.6}"
    ".part{color:#888}.cause{color:#2896e6}.affected{color:#e66100}</style>"
)
MIDDLE = {"on": "base.top", "x": 20, "y": 15}
ALONG_Y = {"on": "base.top", "ends": ("base.front", "base.back"), "x": 20}
ALONG_X = {"on": "base.top", "ends": ("base.left", "base.right"), "y": 15}
BORE = ("ThroughHole", {**MIDDLE, "to": "base.bottom", "diameter": 10})
SEAT = ("BlindHole", {**MIDDLE, "diameter": 10, "depth": 8})
POCKET = ("Pocket", {**MIDDLE, "length": 24, "width": 16, "depth": 9})
LUG = ("Protrusion", {**MIDDLE, "length": 14, "width": 14, "height": 4})


def but(feature: tuple[str, dict[str, Any]], **values: Any) -> tuple[str, dict[str, Any]]:
    """Return a feature with other values."""
    return feature[0], feature[1] | values


CASES = {
    "transmutation": [BORE, LUG],
    "boundary_clearance": [BORE, but(LUG, x=27)],
    "volume_clearance": [
        SEAT,
        ("Boss", {"on": "f0.bottom", "x": 0, "y": 0, "diameter": 5, "height": 6}),
    ],
    "absorption": [SEAT, POCKET],
    "disconnection": [("ThroughSlot", {**ALONG_Y, "x": 28, "width": 4, "depth": 14})],
    "closure": [POCKET, but(LUG, length=30, width=22)],
    "splitting": [
        ("ThroughSlot", {**way, "width": 6, "depth": depth})
        for way, depth in ((ALONG_X, 3), (ALONG_Y, 6))
    ],
    "geometric": [SEAT, ("ThroughSlot", {**ALONG_Y, "width": 16, "depth": 4})],
    "topologic": [but(POCKET, require="complete(bottom)"), but(BORE, on="f0.bottom", x=12, y=8)],
    "dependency": [POCKET, but(SEAT, on="f0.roof")],
    "underconstrained": [but(SEAT, x=None)],
    "overconstrained": [SEAT, "distance(f0.side, base.right) == 10"],
    "dimension": [but(SEAT, depth=0)],
    "constraint": [SEAT, "f0.diameter <= 8"],
    "manufacturability": [("ThroughSlot", {**ALONG_Y, "width": 1, "depth": 6})],
    "requirement": [but(LUG, length=6)],
}


def part_with(document: Any, case: list[Any]) -> Any:
    """Return a block with some features and constraints, however invalid."""
    part = sf.new_part(document)
    with part.batch(keep_invalid=True):
        part.add("Block", "base", length=40, width=30, height=12)
        for number, entry in enumerate(case):
            if isinstance(entry, str):
                part.constrain(entry)
            else:
                part.add(entry[0], f"f{number}", **entry[1])
    return part


def covered(part: Any) -> Any:
    """Return a product in which a lid lies on a part."""
    product = sf.new_product(part.obj.Document)
    with product.batch(keep_invalid=True):
        product.add("Component", "box", part=part)
        product.add("Component", "lid")
        product.part("lid").add("Block", "base", length=20, width=30, height=6)
        product.add("PlaneContact", on="box.base.top", mate="lid.base.bottom")
    return product


def crossed() -> Any:
    """Return a solid whose outline crosses itself."""
    part, vector = importlib.import_module("Part"), importlib.import_module("FreeCAD").Vector
    corners = [(0, 0), (40, 0), (10, 30), (25, 30), (0, 0)]
    return part.Face(part.makePolygon([vector(*c) for c in corners])).extrude(vector(0, 0, 12))


def pictures() -> dict[str, str]:
    """Return the SVG of each kind."""
    load_freecad()
    document, drawn = importlib.import_module("FreeCAD").newDocument(), {}
    operations = "SemanticFeatures.operations"
    illustrated = importlib.import_module(f"{operations}.display.illustration").illustrated
    pictures_of = importlib.import_module(f"{operations}.reporting.pictures").pictures_of
    for kind, case in CASES.items():
        part = part_with(document, case)
        subject = {"manufacturability": part.view, "requirement": lambda part=part: covered(part)}
        findings = (subject[kind]() if kind in subject else part).check().findings
        finding = next(one for one in findings if one.kind == kind)
        now = part.obj.Proxy.editor(part.obj).evaluation()
        (drawn[kind],) = pictures_of(part.shape.Solids, [illustrated(finding, now)])
    finding = sf.check(solid := crossed()).findings[0]
    (drawn[finding.kind],) = pictures_of([solid], [finding])
    return {kind: f"{HEAD}{svg.partition('>')[2]}\n" for kind, svg in drawn.items()}


if __name__ == "__main__":
    for name, picture in pictures().items():
        (ROOT / "docs" / "images" / f"{name}.svg").write_text(picture)
