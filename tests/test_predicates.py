"""Validity conditions and detectors on features with named faces."""

import pytest

from SemanticFeatures.validity import detectors
from SemanticFeatures.validity.forms import Form
from SemanticFeatures.validity.predicates import (
    Complete,
    Connected,
    NoOverlap,
    NotOnBoundary,
    OnBoundary,
    Present,
)
from SemanticFeatures.validity.wording import Phrase, describe

from .extents import ADD, CUT, box, cylinder, footprint, view_of

BASE = box("base", ADD, (0, 0, 0), (40, 30, 10))
SLOT = box("slot", CUT, (15, 0, 6), (25, 30, 10))
OTHERS = {
    "alone": [],
    "crossed": [box("cross", CUT, (0, 12, 4), (40, 18, 10))],
    "bridged": [box("bridge", ADD, (10, 10, 10), (30, 15, 12))],
    "ribbed": [box("rib", ADD, (18, 10, 6), (22, 15, 8))],
    "stepped": [box("step", CUT, (25, 0, 6), (40, 30, 10))],
}


def slot_with(others):
    extents = OTHERS[others]
    attached = [(SLOT, BASE), *((extent, SLOT) for extent in extents if extent.name == "rib")]
    view = view_of(BASE, SLOT, *extents, prevailing=attached)
    return footprint(view, SLOT, "top", "front", "back"), view


@pytest.mark.parametrize(
    ("condition", "fails_when"),
    [
        (OnBoundary("bottom"), {"crossed", "ribbed"}),
        (OnBoundary("right", completely=False), {"stepped"}),
        (NotOnBoundary("top"), {"bridged"}),
        (NotOnBoundary("right", completely=False), {"alone", "bridged", "ribbed"}),
        (Complete("bottom"), {"crossed", "ribbed"}),
        (Complete("top"), {"bridged"}),
        (Present("right"), {"stepped"}),
        (Present("bottom", share=0.8), set()),
        (Present("bottom", share=0.81), {"crossed"}),
        (Connected("bottom"), {"crossed"}),
        (NoOverlap(ADD), {"ribbed"}),
        (NoOverlap(CUT), {"crossed"}),
        (Present("left") | Present("right"), set()),
        (Complete("bottom") & Complete("top"), {"crossed", "ribbed", "bridged"}),
        (~Present("right"), {"alone", "crossed", "bridged", "ribbed"}),
    ],
    ids=str,
)
def test_a_condition_fails_only_when_it_should(condition, fails_when):
    assert {name for name in OTHERS if not condition.holds(*slot_with(name))} == fails_when


def test_a_false_condition_names_the_part_that_fails_and_the_cause():
    condition = Complete("bottom") & (Present("left") | Present("right")) & Complete("top")
    broken = detectors.topologic(*slot_with("crossed"), condition)
    assert describe(broken, Phrase("Slot"), Phrase("Cross"), Form.THROUGH_SLOT) == (
        "Slot requires that its bottom is complete, which Cross prevents."
    )
    assert broken.causes == set(OTHERS["crossed"])
    assert detectors.topologic(*slot_with("stepped"), condition) is None


@pytest.mark.parametrize(
    ("detector", "found_when"),
    [
        (detectors.splitting, {"crossed"}),
        (detectors.boundary_clearance, {"bridged"}),
        (detectors.volume_clearance, {"ribbed"}),
        (detectors.transmutation, {"stepped"}),
        (detectors.absorption, set()),
        (detectors.geometric, set()),
    ],
)
def test_each_detector_sees_its_own_kind_on_a_slot(detector, found_when):
    seen = {name: detector(*slot_with(name)) for name in OTHERS}
    assert {name for name in OTHERS if seen[name]} == found_when
    assert all(seen[name].causes == set(OTHERS[name]) for name in found_when)


def test_a_stiffener_makes_a_through_hole_blind():
    hole = cylinder("hole", CUT, (20, 15, 0), 6, 10)
    stiffener = box("stiffener", ADD, (15, 0, 10), (25, 30, 14))
    view = view_of(BASE, hole, stiffener)
    changed = detectors.transmutation(footprint(view, hole, "top", "bottom"), view)
    assert (changed.form, changed.causes) == (Form.BLIND_HOLE, {stiffener})


def test_a_hole_ten_deep_has_six_of_wall_under_a_step():
    hole = cylinder("hole", CUT, (20, 15, 10), 6, 10)
    step = box("step", CUT, (10, 0, 16), (40, 30, 20))
    view = view_of(box("base", ADD, (0, 0, 0), (40, 30, 20)), hole, step)
    short = detectors.geometric(footprint(view, hole, "top"), view)
    assert (short.whole, short.amount, short.causes) == (
        pytest.approx(10),
        pytest.approx(6),
        {step},
    )
