"""Each manufacturability rule, on both sides of its limit."""

from math import acos, degrees, radians, sqrt, tan

import pytest

import SemanticFeatures as sf
from SemanticFeatures.views.machining.shop import Shop, ShopError

from ..building import POSES, Body, circle, rectangle
from ..semantic.parts import ACROSS, THROUGH
from .solids import across, block, box, broken, drill, posed, prism, rod, rounded, turned, view_of


def slot(width, depth=5):
    return block(box(40, 0, 20 - depth, width, 60, 30))


def ramp(angle, z):
    """A wedge off the top or the bottom, over the right half."""
    fall = 50 * tan(radians(angle)) * (-1 if z else 1)
    return across([(50, z), (100, z + fall), (100, z)])


def bracket(reach):
    """A blind hole in the lower arm of a C, whose upper arm reaches so far."""
    gap = prism(
        [(20, 0, 15), (100, 0, 15), (100, 0, 50), (reach, 0, 50), (reach, 0, 40), (20, 0, 40)],
        (0, 60, 0),
    )
    return block(gap, drill(60, 30, 15, 6, 8), height=50)


def shaft(width):
    return turned(
        (0, 0), (10, 0), (10, 20), (8, 20), (8, 20 + width), (10, 20 + width), (10, 40), (0, 40)
    )


# For each: the rule, a part just within its limit, one just beyond, and that one's value and limit.
CASES = {
    "hole under an arm": ("access", lambda: bracket(56), lambda: bracket(70), (0, 1)),
    "dovetail": (
        "undercut",
        lambda: block(across([(40, 20), (40, 14), (56, 14), (56, 20)])),
        lambda: block(across([(41, 20), (40, 14), (56, 14), (56, 20)])),
        None,
    ),
    "slot": ("narrow", lambda: slot(2), lambda: slot(1.9), (1.9, 2)),
    "groove": ("narrow", lambda: shaft(1), lambda: shaft(0.9), (0.9, 1)),
    "two bosses": (
        "narrow",
        lambda: block(add=[rod(40, 30, 20, 10, 5), rod(52, 30, 20, 10, 5)]),
        lambda: block(add=[rod(40, 30, 20, 10, 5), rod(51.5, 30, 20, 10, 5)]),
        (1.5, 2),
    ),
    "tight corner": (
        "corner",
        lambda: block(rounded(20, 20, 15, 30, 20, 9, 1)),
        lambda: block(rounded(20, 20, 15, 30, 20, 9, 0.9)),
        (0.9, 1),
    ),
    "sharp corner": ("corner", lambda: slot(10), lambda: block(box(20, 20, 15, 30, 20, 9)), (0, 1)),
    "deep pocket": (
        "deep",
        lambda: block(rounded(20, 20, 5, 30, 20, 30, 1.5)),
        lambda: block(rounded(20, 20, 4.9, 30, 20, 30, 1.5)),
        (15.1, 15),
    ),
    "deep slot": ("deep", lambda: slot(2.5, 10), lambda: slot(2.5, 10.1), (10.1, 10)),
    "deep hole": (
        "deep",
        lambda: block(rod(30, 30, 0, 2, 20)),
        lambda: block(rod(30, 30, 0, 1.9, 20)),
        (20, 19),
    ),
    "odd drill": (
        "drill_size",
        lambda: block(rod(30, 30, 0, 6.8, 20)),
        lambda: block(rod(30, 30, 0, 6.83, 20)),
        (6.83, 6.8),
    ),
    "bore beyond all drills": (
        "drill_size",
        lambda: block(rod(30, 30, 0, 32.3, 20)),
        lambda: block(rod(30, 30, 0, 31.7, 20)),
        (31.7, 32),
    ),
    "flat bottom": (
        "flat_bottom",
        lambda: block(drill(30, 30, 20, 6, 10)),
        lambda: block(rod(30, 30, 10, 6, 10)),
        (180, 150),
    ),
    "slanted entry": (
        "slanted_entry",
        lambda: block(ramp(4.9, 20), drill(75, 30, 20, 6, 10)),
        lambda: block(ramp(5.1, 20), drill(75, 30, 20, 6, 10)),
        (5.1, 5),
    ),
    "slanted exit": (
        "slanted_exit",
        lambda: block(ramp(4.9, 0), rod(75, 30, 0, 6, 20), rod(75, 30, 16, 10, 4)),
        lambda: block(ramp(5.1, 0), rod(75, 30, 0, 6, 20), rod(75, 30, 16, 10, 4)),
        (5.1, 5),
    ),
    "partial hole": (
        "partial_hole",
        lambda: block(rod(30, 5, 0, 8, 20)),
        lambda: block(rod(30, 3, 0, 8, 20)),
        (360 - 2 * degrees(acos(0.75)), 360),
    ),
    "hole into a cross bore": (
        "cavity",
        lambda: block(rod(50, 0, 8, 10, 60, (0, 1, 0)), drill(50, 30, 20, 4, 4)),
        lambda: block(rod(50, 0, 8, 10, 60, (0, 1, 0)), rod(50, 30, 8, 4, 20)),
        None,
    ),
    "hole into a pocket's wall": (
        "cavity",
        lambda: block(rounded(20, 20, 5, 30, 20, 20, 5), rod(70, 0, 12, 6, 60, (0, 1, 0))),
        lambda: block(rounded(20, 20, 5, 30, 20, 20, 5), rod(35, 0, 12, 4, 30, (0, 1, 0))),
        (20, 0),
    ),
    "wall to the outside": (
        "thin_wall",
        lambda: block(rounded(1, 20, 15, 30, 20, 9, 3)),
        lambda: block(rounded(0.9, 20, 15, 30, 20, 9, 3)),
        (0.9, 1),
    ),
    "wall between holes": (
        "thin_wall",
        lambda: block(rod(30, 30, 0, 6, 20), rod(34.2, 35.6, 0, 6, 20)),
        lambda: block(rod(30, 30, 0, 6, 20), rod(34, 35.5, 0, 6, 20)),
        (sqrt(46.25) - 6, 1),
    ),
    "floor": ("thin_floor", lambda: slot(10, 19), lambda: slot(10, 19.1), (0.9, 1)),
    "floor between crossing slots": (
        "thin_floor",
        lambda: block(box(40, 0, 11, 10, 60, 9), box(0, 20, 0, 100, 10, 10)),
        lambda: block(box(40, 0, 10.5, 10, 60, 10), box(0, 20, 0, 100, 10, 10)),
        (0.5, 1),
    ),
    "floor under a drill point": (
        "thin_floor",
        lambda: block(drill(30, 30, 20, 6, 17.1)),
        lambda: block(drill(30, 30, 20, 6, 17.5)),
        (2.5 - 3 * tan(radians(31)), 1),
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_a_rule_is_broken_beyond_its_limit_only(case):
    rule, within, beyond, reading = CASES[case]
    assert broken(view_of(within())) == {}
    found = broken(view_of(beyond()))
    assert list(found) == [rule]
    assert reading is None or found[rule] == reading


@pytest.mark.parametrize("case", CASES)
def test_findings_do_not_depend_on_how_the_part_lies(case):
    rule, within, beyond, _ = CASES[case]
    assert [list(broken(view_of(posed(one(), POSES[1])))) for one in (within, beyond)] == [
        [],
        [rule],
    ]


def test_an_undercut_is_measured_by_its_hidden_area():
    value = broken(view_of(block(box(46, 0, 10, 8, 60, 20), box(41, 0, 10, 18, 60, 6))))[
        "undercut"
    ].expected[0]
    assert value == pytest.approx(60 * 2 * (5 + 6 + 5), rel=0.2)


def test_a_hole_that_is_sunk_at_both_ends_is_no_undercut_but_needs_two_setups():
    view = view_of(block(rod(30, 30, 0, 6, 20), rod(30, 30, 16, 11, 4), rod(30, 30, 0, 10, 3)))
    assert broken(view) == {}
    assert sorted((s.features, s.finishes) for s in view.setups) == [
        ((), ("Hole1",)),
        (("Hole1",), ()),
    ]


def test_a_cross_hole_in_a_shaft_enters_squarely_only_on_its_middle():
    def drilled(x):
        return rod(0, 0, 0, 30, 60).cut(rod(x, -20, 30, 4, 40, (0, 1, 0))).Solids[0]

    assert broken(view_of(drilled(0), stock="bar")) == {}
    assert "slanted_entry" in broken(view_of(drilled(6), stock="bar"))


def test_a_shop_without_angled_setups_cannot_reach_a_leaning_hole():
    shape = block(rod(40, 30, -5, 6, 40, (0.05, 0, 1)))
    assert broken(view_of(shape)) == {}
    assert list(broken(view_of(shape, shop={"angled_setups": False}))) == ["access"]


def test_a_finding_names_the_design_features_behind_it(ribbed):
    ribbed.edit("other", x=49.5)
    report = ribbed.view("machining").check()
    (finding,) = report.findings
    assert (report.valid, finding.feature, finding.causes) == (True, "Slot1", ("one", "other"))
    assert (
        finding.message
        == "Slot1 is 1.5 mm wide, and the smallest cutter is 2 mm (from one and other)."
    )
    assert ribbed.check().findings == []


def test_a_finding_names_the_feature_of_a_body(document):
    body = Body(document, POSES[1])
    body.plate()
    body.pocket("Well", rectangle(10, 10, 20, 10), 4)
    body.fillet("Round", 0.5, *((x, y, 8) for x in (10, 30) for y in (10, 20)))
    body.pocket("Bore", circle(5, 5, 3.33))
    found = [(f.rule, f.causes) for f in sf.open_view(body.obj).check().findings]
    assert sorted(found) == [("corner", ("Round",)), ("drill_size", ("Bore",))]


def test_a_pattern_gets_one_finding_and_a_feature_can_allow_a_rule(part):
    part.add("ThroughHole", "bore", **THROUGH, x=20, y=30, diameter=6.83)
    part.add("LinearPattern", "row", of="bore", count=3, pitch=20)
    part.add("ThroughSlot", "kerf", **ACROSS, x=90, width=1, depth=2)
    view = part.view("machining")
    assert sorted(len(f.features) for f in view.check().findings) == [1, 3]
    view.edit("Slot1", allow="narrow")
    assert [(f.rule, f.causes) for f in view.check().findings] == [("drill_size", ("bore", "row"))]


def test_an_inch_shop_has_other_tools_and_speaks_inches():
    shape = block(rod(30, 30, 0, 6.35, 20), box(60, 0, 15, 1.27, 60, 9))
    assert sorted(broken(view_of(shape))) == ["drill_size", "narrow"]
    (finding,) = view_of(shape, shop="inch").check().findings
    assert finding.message == "Slot1 is 0.05 in wide, and the smallest cutter is 0.0625 in."


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_shop_file_is_read_as_people_save_it(tmp_path, encoding):
    text = 'Units = "IN"\r\n[Tools]\r\nend_mills = [0.25, "3 mm", "1/8"]\r\n'
    text += "[limits]\r\nthinnest_wall = 0.1\r\n"
    (tmp_path / "shop.toml").write_bytes(text.encode(encoding))
    shop = Shop.of(tmp_path / "shop.toml")
    assert (shop.end_mills, shop.thinnest_wall, shop.drills) == (
        (3, 3.175, 6.35),
        2.54,
        Shop.of("inch").drills,
    )


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({"endmills": [3]}, "no setting endmills, only units, end_mills"),
        ({"units": "cm"}, 'units must be "mm" or "in"'),
        ({"drills": []}, "drills must be a list"),
        ({"drills": [3, -1]}, "drills must be from"),
        ({"thinnest_wall": "3 kg"}, "thinnest_wall must be a length"),
        ({"mill_reach": float("nan")}, "mill_reach must be"),
        ({"angled_setups": "no"}, "true or false"),
    ],
)
def test_a_faulty_shop_is_refused_with_the_reason(table, words):
    with pytest.raises(ShopError, match=words):
        Shop.of(table)
