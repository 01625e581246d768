"""What the built-in classes forbid and accept, and what an instance can say otherwise."""

import pytest

from .parts import (
    ACROSS,
    ALONG,
    BLOCK,
    THROUGH,
    assert_hints_end_valid,
    assert_sound,
    errors,
    refused,
)

TOP = {"on": "base.top"}
POCKET = ("Pocket", "pocket", {**TOP, "x": 30, "y": 30, "length": 20, "width": 20, "depth": 8})
SLOT = ("ThroughSlot", "slot", {**ACROSS, "x": 30, "width": 12, "depth": 8})
BLIND = ("BlindHole", "hole", {**TOP, "x": 30, "y": 30, "diameter": 10, "depth": 8})
BORE = ("ThroughHole", "hole", {**THROUGH, "x": 30, "y": 30, "diameter": 10})
BOSS = ("Boss", "boss", {**TOP, "x": 30, "y": 30, "diameter": 16, "height": 8})


def like(feature, name=None, **values):
    return feature[0], name or feature[1], {**feature[2], **values}


def lug(name="lug", **values):
    return (
        "Protrusion",
        name,
        {**TOP, "x": 30, "y": 30, "length": 6, "width": 6, "height": 4, **values},
    )


def build(part, *features):
    for cls, name, values in features:
        part.add(cls, name, **values)


ORDINARY = {
    "crossing slots": [SLOT, ("ThroughSlot", "other", {**ALONG, "y": 30, "width": 8, "depth": 12})],
    "a bored boss": [BOSS, like(BORE, on="boss.top", x=0, y=0)],
    "a hole in a pocket's floor": [POCKET, like(BORE, on="pocket.bottom", x=10, y=10)],
    "a hole from the top through a pocket": [POCKET, BORE],
    "a rib on a slot's floor": [
        SLOT,
        (
            "Rib",
            "rib",
            {"on": "slot.bottom", "ends": ACROSS["ends"], "x": 6, "width": 2, "height": 8},
        ),
    ],
    "a tall boss in a pocket": [POCKET, like(BOSS, on="pocket.bottom", x=10, y=10, height=20)],
    "a lug that overhangs": [lug(x=1)],
    "a lug flush with a hole": [BORE, lug(x=38)],
    "a pocket in a pocket": [
        POCKET,
        like(POCKET, "inner", on="pocket.bottom", x=10, y=10, width=8),
    ],
    "lugs that share only an edge": [lug(), lug("other", x=36, y=36)],
    "a hole across a slot": [SLOT, like(BORE, on="base.left", to="base.right", y=16, diameter=4)],
}
FORBIDDEN = {
    "a slot parts the block": ([like(SLOT, depth=20)], ("disconnection", "base", "slot")),
    "two slots part it together": (
        [like(SLOT, depth=12), like(SLOT, "under", on="base.bottom", width=6, depth=8)],
        ("disconnection", "base", "slot", "under"),
    ),
    "a lug beside the block": ([lug(x=120)], ("disconnection", "lug", "lug")),
    "a lug on the block's very edge": ([lug(x=103)], ("disconnection", "lug", "lug")),
    "a lid on a blind hole": ([BLIND, lug(length=12, width=12)], ("closure", "hole", "lug")),
    "a hole beside the block": ([like(BORE, x=120)], ("absorption", "hole", "base")),
    "a hole within a pocket": ([POCKET, like(BLIND, depth=5)], ("absorption", "hole", "pocket")),
    "a lug within a boss": ([BOSS, lug()], ("absorption", "lug", "boss")),
    "a blind hole goes through": ([like(BLIND, depth=20)], ("transmutation", "hole", "base")),
    "a pocket loses a wall": ([like(POCKET, x=10)], ("transmutation", "pocket", "base")),
    "a pocket loses its floor": (
        [POCKET, like(SLOT, on="base.bottom", width=30, depth=12)],
        ("transmutation", "pocket", "slot"),
    ),
    "a slot is shut at one end": (
        [SLOT, lug(on="base.front", y=15, length=20, width=10)],
        ("transmutation", "slot", "lug"),
    ),
    "a lug over a hole's rim": ([BORE, lug(x=36)], ("boundary_clearance", "hole", "lug")),
    "a pin in a hole": (
        [BLIND, like(BOSS, on="hole.bottom", x=0, y=0, diameter=2, height=3)],
        ("volume_clearance", "hole", "boss"),
    ),
    "a floor is cut deeper": (
        [BLIND, like(BLIND, "deeper", on="hole.bottom", x=0, y=0, diameter=10)],
        ("topologic", "hole", "deeper"),
    ),
    "a pin slides onto another lug": (
        [lug(), lug("other", x=50), like(BOSS, on="lug.top", x=23, y=3, diameter=2)],
        ("topologic", "boss", "lug"),
    ),
    "copies run off the block": (
        [BORE, ("LinearPattern", "row", {"of": "hole", "count": 6, "pitch": 20})],
        ("absorption", "row", "base"),
    ),
    "a chamfer runs under a lug": (
        [lug(y=3), ("Chamfer", "bevel", {"edges": "base.top/base.front", "size": 2})],
        ("boundary_clearance", "bevel", "lug"),
    ),
}


@pytest.mark.parametrize("case", ORDINARY)
def test_an_ordinary_part_is_valid(part, case):
    build(part, *ORDINARY[case])
    assert_sound(part)


@pytest.mark.parametrize("case", FORBIDDEN)
def test_one_fault_is_one_error_whose_hints_all_end_valid(part, case):
    (*first, (cls, name, values)), error = FORBIDDEN[case]
    build(part, *first)
    report = refused(part, "add", cls, name, **values)
    assert errors(report) == [error]
    assert report.findings[0].faces or report.findings[0].cells
    assert assert_hints_end_valid(part, report)


def test_crossing_slots_and_a_shortened_hole_are_notes(part):
    build(part, *ORDINARY["crossing slots"], like(BORE, x=70, y=30, diameter=4))
    report = part.check()
    assert {(f.severity, f.kind, f.feature, *f.causes) for f in report.findings} == {
        ("note", "splitting", "slot", "other"),
        ("note", "geometric", "hole", "other"),
    }
    assert "Through hole hole is 20 mm deep, but other leaves 8 mm." in str(report)
    assert assert_hints_end_valid(part, report)


def test_an_instance_can_forbid_a_note_and_allow_an_error(part):
    build(part, like(SLOT, forbid=["splitting"]), like(BORE, x=70, allow="boundary_clearance"))
    cls, name, values = ORDINARY["crossing slots"][1]
    assert errors(refused(part, "add", cls, name, **values)) == [("splitting", "slot", "other")]
    build(part, lug(x=76))
    assert part.check().findings == []
    assert errors(part.preview("lug", x=70, length=12, width=12)) == [
        ("transmutation", "hole", "lug")
    ]


@pytest.mark.parametrize(
    ("require", "holds"),
    [
        ("complete(bottom)", False),
        ("present(bottom, 0.8)", True),
        ("present(bottom, 0.81)", False),
        ("on_boundary(bottom)", False),
        ("on_boundary(bottom, partly) and not_on_boundary(top) and connected(bottom)", True),
        ("not no_overlap(additive) or complete(left)", True),
    ],
)
def test_an_instance_can_require_more_of_its_faces(part, require, holds):
    build(part, *ORDINARY["a hole in a pocket's floor"])
    assert errors(part.preview("pocket", require=require)) == [("topologic", "pocket", "hole")] * (
        not holds
    )


def test_a_cut_prevails_over_an_addition_unless_told_otherwise(part):
    build(part, lug(length=30, height=10), like(SLOT, on="lug.top", x=15, width=4, depth=14))
    build(part, like(BOSS, y=10, diameter=6))
    cut = part.shape.Volume
    part.edit("slot", allow=["volume_clearance", "boundary_clearance"])
    part.edit("boss", prevails_over="slot")
    assert part.shape.Volume > cut
    assert errors(refused(part, "edit", "slot", prevails_over=["boss"])) == [
        ("dependency", "boss", "boss", "slot")
    ]


def test_a_part_kept_in_pieces_has_them_all(part):
    with part.batch(keep_invalid=True):
        build(part, like(SLOT, depth=20))
    assert (len(part.shape.Solids), part.shape.Volume) == (2, pytest.approx(BLOCK - 12 * 20 * 60))
    assert (part.obj.Verdict, errors(part.check())) == (
        "invalid",
        [("disconnection", "base", "slot")],
    )


def test_an_allowed_cavity_is_a_part_of_the_solid(part):
    build(part, like(POCKET, allow=["closure"]), lug(length=30, width=30), like(BORE, x=80))
    assert (len(part.shape.Shells), part.check().findings) == (2, [])
    assert_sound(part)
