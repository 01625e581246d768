"""Each built-in class in its plain form on each side of a block, against a formula."""

import json
from math import pi, radians, sqrt, tan
from pathlib import Path

import pytest

from SemanticFeatures.model.semantic.library import built_in

from ..building import FreeCAD, Placement, Rotation, Vector, circle, polygon, rectangle
from .parts import BLOCK, THROUGH, assert_sound, sketch, value

SIZES = {"left": 100, "right": 100, "front": 80, "back": 80, "bottom": 60, "top": 60}
PAIRS = [("left", "right"), ("front", "back"), ("bottom", "top")]
CUBOID = 100 * 80 * 60


class Side:
    """A side of the block, with the sides at the low and high ends of its x and y."""

    def __init__(self, name):
        (own,) = (pair for pair in PAIRS if name in pair)
        xs, ys = (pair for pair in PAIRS if pair is not own)
        self.name, self.thickness = name, SIZES[name]
        self.on, self.opposite = f"base.{name}", f"base.{own[own[0] == name]}"
        self.xs, self.ys = (tuple(f"base.{face}" for face in pair) for pair in (xs, ys))
        self.length, self.width = SIZES[xs[0]], SIZES[ys[0]]
        self.at = {"on": self.on, "x": 25, "y": 30}
        self.through = {**self.at, "to": self.opposite}
        self.along_x = {"on": self.on, "ends": self.xs, "y": 30}
        self.along_y = {"on": self.on, "ends": self.ys[::-1], "x": 25}


def disc(diameter):
    return pi * diameter**2 / 4


def frustum(large, small, height):
    return pi * height * (large**2 + large * small + small**2) / 12


ROUNDED = 20 * 12 - (4 - pi) * 3**2
CASES = {
    "Protrusion": lambda s: ({**s.at, "length": 20, "width": 12, "height": 7}, 20 * 12 * 7),
    "Boss": lambda s: ({**s.at, "diameter": 12, "height": 7}, disc(12) * 7),
    "Rib": lambda s: ({**s.along_x, "width": 4, "height": 7}, s.length * 4 * 7),
    "DovetailRib": lambda s: (
        {**s.along_x, "width": 4, "height": 3, "angle": 45},
        s.length * 7 * 3,
    ),
    "Rib along y": lambda s: ({**s.along_y, "width": 4, "height": 7}, s.width * 4 * 7),
    "ThroughHole": lambda s: ({**s.through, "diameter": 8}, -disc(8) * s.thickness),
    "BlindHole": lambda s: ({**s.at, "diameter": 8, "depth": 9}, -disc(8) * 9),
    "BlindHole drilled": lambda s: (
        {**s.at, "diameter": 8, "depth": 9, "point_angle": 118},
        -disc(8) * 9 - frustum(8, 0, 4 / tan(radians(59))),
    ),
    "CounterboredHole": lambda s: (
        {**s.through, "diameter": 8, "counterbore_diameter": 14, "counterbore_depth": 5},
        -disc(14) * 5 - disc(8) * (s.thickness - 5),
    ),
    "CountersunkHole": lambda s: (
        {**s.through, "diameter": 8, "countersink_diameter": 14},
        -frustum(14, 8, 3) - disc(8) * (s.thickness - 3),
    ),
    "SteppedHole": lambda s: (
        {**s.at, "diameter": 8, "depth": 12, "counterbore_diameter": 14, "counterbore_depth": 5},
        -disc(14) * 5 - disc(8) * 7,
    ),
    "Pocket": lambda s: ({**s.at, "length": 20, "width": 12, "depth": 7}, -20 * 12 * 7),
    "Pocket rounded": lambda s: (
        {**s.at, "length": 20, "width": 12, "depth": 7, "corner_radius": 3},
        -ROUNDED * 7,
    ),
    "Passage": lambda s: (
        {**s.through, "length": 20, "width": 12, "corner_radius": 6},
        -(8 * 12 + disc(12)) * s.thickness,
    ),
    "ThroughSlot": lambda s: ({**s.along_x, "width": 8, "depth": 5}, -s.length * 8 * 5),
    "ThroughSlot along y": lambda s: ({**s.along_y, "width": 8, "depth": 5}, -s.width * 8 * 5),
    "RoundSlot": lambda s: ({**s.along_y, "width": 8}, -s.width * disc(8) / 2),
    "DovetailSlot": lambda s: (
        {**s.along_y, "width": 8, "depth": 6},
        -s.width * 6 * (8 + 6 / sqrt(3)),
    ),
    "BlindSlot": lambda s: (
        {"on": s.on, "end": s.ys[1], "x": 25, "length": 20, "width": 8, "depth": 5},
        -20 * 8 * 5,
    ),
    "ThroughStep": lambda s: (
        {"on": s.on, "side": s.xs[1], "ends": s.ys, "width": 8, "depth": 5},
        -s.width * 8 * 5,
    ),
    "BlindStep": lambda s: (
        {"on": s.on, "sides": (s.ys[0], s.xs[1]), "length": 20, "width": 8, "depth": 5},
        -20 * 8 * 5,
    ),
    "FaceGroove": lambda s: ({**s.at, "diameter": 20, "width": 3, "depth": 2}, -pi * 20 * 3 * 2),
    "Chamfer": lambda s: ({"edges": [(s.on, s.ys[0])], "size": 3}, -s.length * 3**2 / 2),
    "Fillet": lambda s: ({"edges": f"{s.on}/{s.xs[1]}", "radius": 3}, -s.width * (9 - disc(6) / 4)),
}
TRIANGLE = polygon((0, 0), (12, 0), (0, 9))
SKETCHED = {
    "Extrusion": lambda s: (TRIANGLE + circle(3, 3, 2), {"height": 7}, (54 - pi) * 7),
    "ExtrudedCut": lambda s: (TRIANGLE + circle(3, 3, 2), {"depth": 7}, -(54 - pi) * 7),
    "ExtrudedPassage": lambda s: (TRIANGLE, {"to": s.opposite}, -54 * s.thickness),
    # Half of what is turned about an axis in the face, or drawn along it, lies in the block.
    "Revolution": lambda s: (TRIANGLE, {}, frustum(24, 0, 9) / 2),
    "RevolvedCut": lambda s: (TRIANGLE, {}, -frustum(24, 0, 9) / 2),
}
OTHERS = {"Gusset", "Groove", "Sweep", "SweptCut", "Block", "Cylinder", "Solid"}
PATTERNS = {
    "LinearPattern": ({"count": 3, "pitch": 15}, 3),
    "GridPattern": ({"count_x": 3, "count_y": 2, "pitch_x": 15, "pitch_y": 12}, 6),
    "CircularPattern": ({"count": 5, "about": "hub.side"}, 5),
    "Mirror": ({}, 2),
}


@pytest.fixture(params=SIZES)
def side(request, empty):
    empty.add("Block", "base", length=100, width=80, height=60)
    return Side(request.param)


def test_every_class_has_its_case():
    tested = {case.split()[0] for case in [*CASES, *SKETCHED, *PATTERNS]} | OTHERS
    assert tested == set(built_in())


@pytest.mark.parametrize("case", CASES)
def test_a_class_on_a_side_of_a_block(empty, side, case):
    values, change = CASES[case](side)
    empty.add(case.split()[0], "feature", **values)
    assert_sound(empty, CUBOID + change)
    assert empty.check().findings == []


@pytest.mark.parametrize("cls", SKETCHED)
def test_a_sketch_on_a_side_of_a_block(document, empty, side, cls):
    outline, values, change = SKETCHED[cls](side)
    empty.add(cls, "feature", profile=sketch(document, outline), **side.at, **values)
    assert_sound(empty, CUBOID + change)


@pytest.mark.parametrize(("cls", "sign"), [("Sweep", 1), ("SweptCut", -1)])
def test_a_sweep_round_a_corner_on_a_side_of_a_block(document, empty, side, cls, sign):
    bend = [("line", (0, 0), (0, 10 * sign)), ("line", (0, 10 * sign), (20, 10 * sign))]
    path = sketch(document, bend, Placement(Vector(), Rotation(Vector(1, 0, 0), 90)))
    profile = sketch(document, rectangle(-2, -3, 4, 6))
    empty.add(cls, "feature", profile=profile, path=path, **side.at)
    assert_sound(empty, CUBOID + sign * 4 * 6 * 30)
    assert empty.feature("feature").faces == ["end", "side", "start"]


@pytest.mark.parametrize("wall", ["left", "right"])
def test_a_gusset_on_a_side_of_a_block(empty, side, wall):
    empty.add("Rib", "wall", **side.along_y, width=4, height=20)
    against = {"on": side.on, "against": f"wall.{wall}", "y": 10}
    empty.add("Gusset", "gusset", **against, length=12, width=3, height=15)
    assert_sound(empty, CUBOID + side.width * 4 * 20 + 12 * 15 / 2 * 3)
    assert value(empty, "gusset.x") == {"left": 17, "right": 33}[wall]


@pytest.mark.parametrize("cls", PATTERNS)
def test_a_pattern_on_a_side_of_a_block(empty, side, cls):
    values, count = PATTERNS[cls]
    empty.add("Boss", "hub", on=side.on, x=45, y=30, diameter=4, height=1)
    empty.add("BlindHole", "hole", **side.at | {"y": 22}, diameter=5, depth=4)
    empty.add(cls, "copies", of="hole", **values or {"about": side.xs})
    assert_sound(empty, CUBOID + disc(4) - count * disc(5) * 4)


def test_a_groove_round_a_shaft_and_one_in_its_bore(empty):
    empty.add("Cylinder", "base", diameter=40, height=60)
    assert_sound(empty, disc(40) * 60)
    empty.add("ThroughHole", "bore", **THROUGH, x=0, y=0, diameter=20)
    empty.add("Groove", "outer", on="base.side", y=10, width=3, depth=2)
    empty.add("Groove", "inner", on="bore.side", y=30, width=4, depth=1)
    rings = (disc(40) - disc(36)) * 3 + (disc(22) - disc(20)) * 4
    assert_sound(empty, (disc(40) - disc(20)) * 60 - rings)
    assert (value(empty, "outer.diameter"), value(empty, "inner.diameter")) == (40, 20)


def test_an_inside_fillet_adds_material_and_is_no_fault_of_the_pocket(part):
    part.add("Pocket", "pocket", on="base.top", x=30, y=30, length=20, width=12, depth=7)
    part.add("Fillet", "fillet", edges="pocket.left/pocket.bottom", radius=2)
    part.add("Boss", "boss", on="base.top", x=70, y=30, diameter=12, height=7)
    part.add("Chamfer", "foot", edges="boss.side/base.top", size=3)
    part.add("BlindHole", "hole", on="base.top", x=10, y=10, diameter=6, depth=7)
    part.add("Chamfer", "mouth", edges="hole.top", size=1)
    pocket, foot = 20 * 12 * 7 - 12 * (4 - pi), frustum(18, 12, 3) + disc(12) * 4
    assert_sound(part, BLOCK - pocket + foot - frustum(8, 6, 1) - disc(6) * 6)
    assert part.check().findings == []


def test_rounded_edges_meet_in_a_ball(part):
    faces = [f"base.{face}" for face in SIZES]
    part.add("Fillet", "all", edges=faces, radius=4)
    a, b, c = 92, 52, 12
    assert_sound(
        part, a * b * c + 8 * (a * b + b * c + a * c) + disc(8) * (a + b + c) + pi * 256 / 3
    )


@pytest.mark.parametrize(
    ("size", "fit", "diameter"),
    [("M6", "normal", 6.6), ("m3", "close", 3.2), ("M10", "loose", 12), ("M8", "tap", 6.8)],
)
def test_an_iso_size_gives_the_diameter(part, size, fit, diameter):
    part.add("ThroughHole", "hole", **THROUGH, x=30, y=30, size=size, fit=fit)
    assert_sound(part, BLOCK - disc(diameter) * 20)


def test_counterbores_agree_with_freecads_own_table(part):
    folders = (FreeCAD.getResourceDir(), "/usr/share/freecad")
    files = (Path(folder, "Mod/PartDesign/Resources/Hole/iso4762.json") for folder in folders)
    rows = {
        row["thread"]: row
        for row in json.loads(next(filter(Path.exists, files)).read_text())["data"]
    }
    part.edit("base", height=40)
    part.add("CounterboredHole", "hole", **THROUGH, x=30, y=30, size="M3")
    for size in filter(None, built_in()["ThroughHole"].parameters["size"].choices):
        part.edit("hole", size=size)
        found = [value(part, f"hole.counterbore_{name}") for name in ("diameter", "depth")]
        assert found == [rows[size]["diameter"], rows[size]["depth"]]


def test_a_diameter_and_an_iso_size_replace_each_other(part):
    part.add("CounterboredHole", "hole", **THROUGH, x=30, y=30, size="M6")
    part.edit("hole", diameter=7)
    names = ("size", "diameter", "counterbore_diameter")
    assert [value(part, f"hole.{name}") for name in names] == ["", 7, 11]
    part.edit("hole", size="M8")
    assert [value(part, f"hole.{name}") for name in names] == ["M8", 9, 15]
