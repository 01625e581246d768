"""Solids without a history come out as the features that they were cut with."""

from math import cos, pi, radians, sin, sqrt

import pytest

import SemanticFeatures as sf
from SemanticFeatures.document import classes

from ..building import FreeCAD, Part, Vector, notes
from .solids import (
    across,
    block,
    box,
    drill,
    holding,
    kinds,
    only,
    posed,
    prism,
    rod,
    rounded,
    sizes,
    turned,
    view_of,
)

HEXAGON = [(50 + 10 * cos(radians(a)), 30 + 10 * sin(radians(a))) for a in range(10, 370, 60)]
TRIANGLE = [(40, 20), (62, 24), (48, 41)]


def upright(outline, z):
    return prism([(x, y, z) for x, y in outline], (0, 0, 30))


def obround(z):
    return box(40, 25, z, 20, 10, 30).fuse([rod(40, 30, z, 10, 30), rod(60, 30, z, 10, 30)])


CUTS = {
    "ThroughHole circular": (lambda: rod(30, 30, 0, 8, 20), 16 * pi * 20),
    "BlindHole circular": (lambda: rod(30, 30, 8, 8, 20), 16 * pi * 12),
    "Groove circular": (lambda: rod(50, 30, 17, 30, 5).cut(rod(50, 30, 0, 24, 30)), 81 * pi * 3),
    "Pocket rectangular": (lambda: box(20, 20, 14, 30, 16, 9), 30 * 16 * 6),
    "Pocket triangular": (lambda: upright(TRIANGLE, 15), 215 * 5),
    "Pocket hexagonal": (lambda: upright(HEXAGON, 15), 150 * sqrt(3) * 5),
    "Pocket obround": (lambda: obround(16), (200 + 25 * pi) * 4),
    "Pocket general": (lambda: box(20, 20, 15, 30, 10, 9).fuse(box(20, 20, 15, 10, 25, 9)), 2250),
    "Passage rectangular": (lambda: rounded(20, 20, 0, 30, 16, 20, 3), (480 - 36 + 9 * pi) * 20),
    "Passage triangular": (lambda: upright(TRIANGLE, 0), 215 * 20),
    "Passage hexagonal": (lambda: upright(HEXAGON, 0), 150 * sqrt(3) * 20),
    "Passage obround": (lambda: obround(0), (200 + 25 * pi) * 20),
    "ThroughSlot rectangular": (lambda: box(40, 0, 14, 10, 60, 9), 3600),
    "ThroughSlot triangular": (lambda: across([(40, 20), (44, 13), (52, 20)]), 42 * 60),
    "ThroughSlot circular": (lambda: rod(50, 0, 20, 12, 60, (0, 1, 0)), 18 * pi * 60),
    "ThroughSlot general": (lambda: across([(44, 20), (40, 14), (56, 14), (52, 20)]), 72 * 60),
    "BlindSlot rectangular": (lambda: box(40, 0, 14, 10, 25, 9), 1500),
    "BlindSlot round_end": (
        lambda: box(40, 0, 14, 10, 25, 9).fuse(rod(45, 25, 14, 10, 9)),
        1500 + 75 * pi,
    ),
    "ThroughStep rectangular": (lambda: box(0, 0, 14, 15, 60, 9), 5400),
    "ThroughStep slanted": (lambda: upright([(0, 0), (10, 0), (20, 60), (0, 60)], 14), 5400),
    "ThroughStep two_sided": (
        lambda: upright([(0, 0), (20, 0), (10, 30), (20, 60), (0, 60)], 14),
        5400,
    ),
    "BlindStep rectangular": (lambda: box(0, 0, 14, 15, 25, 9), 2250),
    "BlindStep triangular": (lambda: upright([(0, 0), (20, 0), (0, 25)], 14), 1500),
    "BlindStep circular": (lambda: rod(0, 0, 14, 30, 9), 225 * pi / 4 * 6),
    "Chamfer general": (lambda: across([(0, 16), (4, 20), (0, 20)]), 480),
    "Fillet general": (
        lambda: box(0, 0, 16, 4, 60, 4).cut(rod(4, 0, 16, 8, 60, (0, 1, 0))),
        (16 - 4 * pi) * 60,
    ),
}


@pytest.mark.parametrize("kind", CUTS)
def test_each_type_and_profile_in_any_pose(kind, pose):
    tool, volume = CUTS[kind]
    view = view_of(posed(block(tool()), pose))
    (feature,) = view.features
    assert f"{feature.type} {feature.profile}" == kind
    assert feature.volume == pytest.approx(volume * pose.scale**3, rel=1e-6)
    stock = sorted(view.stock[size] / pose.scale for size in ("length", "width", "height"))
    assert stock == pytest.approx([20, 60, 100])


def test_sizes_do_not_depend_on_the_pose(pose):
    shape = block(
        box(40, 0, 14, 10, 60, 9), rounded(60, 10, 15, 30, 16, 9, 3), box(0, 0, 12, 15, 25, 9)
    )
    view = view_of(posed(shape, pose))
    wanted = {"ThroughSlot": [60, 10, 6], "Pocket": [30, 16, 5], "BlindStep": [15, 25, 8]}
    for kind, own in wanted.items():
        assert sizes(only(view, kind), "length", "width", "depth") == [n * pose.scale for n in own]


def test_faces_have_freecads_numbers():
    shape = block(rod(30, 30, 8, 8, 20))
    small = [n for n, face in enumerate(shape.Faces, 1) if face.BoundBox.DiagonalLength < 30]
    assert view_of(shape).features[0].faces == small


def test_two_crossing_slots_are_two_slots():
    view = view_of(block(box(40, 0, 14, 10, 60, 9), box(0, 20, 14, 100, 8, 9)))
    assert kinds(view) == {("ThroughSlot", "rectangular"): 2}
    assert sorted(f.parameters["length"] for f in view.features) == [60, 100]
    assert sum(f.volume for f in view.features) == pytest.approx(6 * (600 + 800 - 80))


def test_a_hole_that_a_slot_cuts_in_two_is_one_hole_and_the_check_says_so():
    shape = block(box(0, 25, 6, 100, 10, 20), rod(50, 0, 13, 6, 60, (0, 1, 0)))
    hole = only(view := view_of(shape), "ThroughHole")
    assert (len(view.features), len(hole.faces), sizes(hole, "depth")) == (2, 2, [60])
    report = sf.check(holding(shape))
    assert (report.valid, notes(report)) == (True, [("splitting", "Hole1", "Slot1")])


def test_features_that_leave_each_other_whole_give_no_note():
    shape = block(box(20, 20, 14, 30, 16, 9), rod(30, 28, 0, 5, 20), box(70, 0, 14, 10, 60, 9))
    assert sf.check(holding(shape)).findings == []


def test_a_coaxial_stack_is_one_hole(pose):
    sunk = Part.makeCone(3, 5, 2, Vector(30, 30, 14))
    shape = block(drill(30, 30, 20, 6, 15), rod(30, 30, 16, 12, 4), sunk)
    (hole,) = view_of(posed(shape, pose)).features
    lengths = (
        "diameter",
        "depth",
        "counterbore_diameter",
        "counterbore_depth",
        "countersink_diameter",
    )
    assert sizes(hole, *lengths) == [n * pose.scale for n in (6, 15, 12, 4, 10)]
    assert (hole.type, sizes(hole, "countersink_angle", "point_angle")) == ("BlindHole", [90, 118])


def test_half_cylinders_and_splines_count():
    halves = [Part.makeCylinder(4, 20, Vector(30, 30, 0), Vector(0, 0, 1), 180) for _ in "ab"]
    halves[1].rotate(Vector(30, 30, 0), Vector(0, 0, 1), 180)
    split = box(0, 0, 0, 100, 60, 20).cut(halves).Solids[0]
    for shape, faces in ((split, 2), (block(rod(30, 30, 0, 8, 20)).toNurbs(), 1)):
        (hole,) = sf.open_view(holding(shape)).features
        assert (hole.type, len(hole.faces) >= faces) == ("ThroughHole", True)
        assert hole.parameters["diameter"] == pytest.approx(8, abs=1e-4)


def test_a_broken_edge_leaves_a_feature_as_deep_as_it_is():
    shape = block(rod(30, 30, 8, 8, 20), rounded(60, 10, 14, 30, 20, 9, 4))
    rim = [e for e in shape.Edges if e.BoundBox.ZMin > 19.9 and 1 < e.BoundBox.YMin < 40]
    view = view_of(shape.makeFillet(1, rim).Solids[0])
    assert (sizes(only(view, "BlindHole"), "depth"), sizes(only(view, "Pocket"), "depth")) == (
        [12],
        [6],
    )
    assert kinds(view)["Fillet", "general"] == 2


@pytest.mark.parametrize(
    ("spots", "layout", "values"),
    [
        ([(20, 30), (35, 30), (50, 30)], "linear", {"count": 3, "pitch": 15}),
        (
            [(x, y) for x in (20, 50, 80) for y in (20, 40)],
            "grid",
            {"count": 6, "count_x": 3, "pitch_x": 30, "count_y": 2, "pitch_y": 20},
        ),
        (
            [(50 + 20 * cos(n * pi / 2.5), 30 + 20 * sin(n * pi / 2.5)) for n in range(5)],
            "circular",
            {"count": 5, "diameter": 40, "angle": 72},
        ),
        ([(20, 30), (35, 34), (70, 10), (80, 45)], "scattered", {"count": 4}),
    ],
)
def test_equal_holes_are_a_pattern(spots, layout, values):
    view = view_of(block(*(rod(x, y, 0, 5, 20) for x, y in spots), rod(92, 8, 0, 6, 20)))
    (pattern,) = view.patterns
    assert (pattern.layout, pattern.parameters) == (layout, pytest.approx(values))


def test_a_turned_part_has_faces_diameters_a_bore_and_grooves(pose):
    outside = [(15, 0), (15, 20), (10, 20), (10, 35), (8, 35), (8, 38), (10, 38), (10, 50)]
    inside = [(4, 50), (4, 12), (5.5, 12), (5.5, 10), (4, 10), (4, 0)]
    view = view_of(posed(turned(*outside, *inside), pose), stock="bar", allowance=pose.scale)
    assert [view.stock[n] / pose.scale for n in ("diameter", "length")] == pytest.approx([32, 52])
    assert {kind: count for (kind, _), count in kinds(view).items()} == {
        "Facing": 2,
        "Contour": 2,
        "Groove": 2,
        "ThroughHole": 1,
    }

    def all_of(kind, size):
        return sorted(f.parameters[size] / pose.scale for f in view.features if f.type == kind)

    assert all_of("Contour", "diameter") == pytest.approx([20, 30])
    assert all_of("Groove", "width") == pytest.approx([2, 3])


def test_what_nothing_explains_is_freeform():
    lump = Part.makeSphere(10).transformGeometry(
        FreeCAD.Matrix(2, 0, 0, 50, 0, 1.3, 0, 30, 0, 0, 0.7, 22)
    )
    view = sf.open_view(holding(shape := box(0, 0, 0, 100, 60, 20).cut(lump).Solids[0]))
    assert only(view, "Freeform").volume == pytest.approx(120_000 - shape.Volume, rel=1e-3)


def test_an_allowance_is_faced_off_and_own_stock_is_cut_down():
    shape = block(rod(30, 30, 0, 8, 20))
    view = view_of(shape, allowance="0.5 cm", end_allowance=1)
    assert (view.stock["volume"], kinds(view)["Facing", "general"]) == (
        pytest.approx(102 * 70 * 30),
        6,
    )
    view = view_of(shape, stock=holding(box(0, 0, 0, 100, 60, 24)))
    assert only(view, "Facing").volume == pytest.approx(100 * 60 * 4)


def test_the_strategy_decides_between_two_readings():
    shape = block(box(40, 0, 14, 10, 60, 9), box(0, 20, 14, 100, 8, 9))
    assert kinds(view_of(shape, strategy=["any Contour", "any ThroughSlot"])).total() == 1
    with pytest.raises(ValueError, match="cannot have 'Sausage': choose from ThroughHole"):
        view_of(shape, strategy=["Sausage"])


def test_a_users_own_class_is_found_and_judged_by_its_limits(tmp_path, monkeypatch):
    (tmp_path / "mine.toml").write_text("""
        [TeeSlot]
        extends = "ThroughSlot"
        machined = ["ThroughSlot", "general"]
        parameters.head = { above = 0, usual = 16 }
        parameters.neck = { above = 0, usual = 2 }
        limits."its neck must clear the shank" = "width >= 5 * shop.smallest_cutter"
        [[TeeSlot.shape]]
        kind = "prism"
        along = "x"
        span = ["-length / 2", "length / 2"]
        outline = [
          ["-head / 2", "-depth", "bottom"], ["head / 2", "-depth", "head"],
          ["head / 2", "-neck", "roof"], ["width / 2", "-neck", "back"], ["width / 2", 0, "top"],
          ["-width / 2", 0, "front"], ["-width / 2", "-neck", "roof"],
          ["-head / 2", "-neck", "head"],
        ]
    """)
    monkeypatch.setattr(classes, "user_folder", lambda: tmp_path)
    view = view_of(block(box(46, 0, 10, 8, 60, 20), box(41, 0, 10, 18, 60, 6)))
    assert sizes(only(view, "ThroughSlot"), "width", "head", "neck", "depth") == [8, 18, 4, 10]
    stated = [(f.value, f.limit) for f in view.check().findings if "clear the shank" in f.message]
    assert stated == [(8, 10)]


def test_an_additive_view_opens_the_same_way():
    shape = block(add=[box(40, 0, 20, 8, 60, 10), rod(75, 30, 20, 16, 5)])
    view = view_of(shape, "additive")
    assert [(f.type, f.volume) for f in view.features] == [
        ("Protrusion", pytest.approx(120_000)),
        ("Protrusion", pytest.approx(4800)),
        ("Boss", pytest.approx(64 * pi * 5)),
    ]
    view_of(block(drill(30, 30, 20, 6, 10), box(60, 20, 14, 20, 20, 9)), "additive")
