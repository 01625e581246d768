"""Long runs of random edits, in the design and the machining view by turns."""

import random

import pytest

import SemanticFeatures as sf

from ..semantic.parts import ACROSS, THROUGH, assert_sound
from .solids import holding

SIZES = ("width", "length", "depth", "height", "diameter", "x", "y")


def resizing(chance, one):
    feature = chance.choice(one.features)
    own = chance.choice([name for name in SIZES if name in feature.parameters])
    return feature.name, own, feature.parameters[own], chance.choice([-3, -2, -1, 1, 2, 3]) / 2


def addition(chance, is_design):
    top, spot = (
        "base.top" if is_design else "stock.top",
        {"x": chance.randrange(8, 92), "y": chance.randrange(8, 52)},
    )
    host, depth = top.removesuffix(".top"), chance.randrange(3, 7) + 10 * (not is_design)
    return chance.choice(
        [
            ("ThroughHole", {"on": top, "to": f"{host}.bottom", **spot, "diameter": 4}),
            ("BlindHole", {"on": top, **spot, "diameter": 5, "depth": depth}),
            ("Pocket", {"on": top, **spot, "length": 10, "width": 8, "depth": depth}),
            (
                "ThroughSlot",
                {
                    "on": top,
                    "ends": (f"{host}.front", f"{host}.back"),
                    "x": spot["x"],
                    "width": 4,
                    "depth": depth,
                },
            ),
            *[("Protrusion", {"on": top, **spot, "length": 8, "width": 8, "height": 5})]
            * is_design,
        ]
    )


@pytest.mark.parametrize("seed", range(4))
def test_all_views_stay_the_same_solid_and_an_inverse_restores_the_features(ribbed, seed):
    chance, part = random.Random(seed), ribbed
    part.add("ThroughHole", "bore", **THROUGH, x=15, y=15, diameter=6)
    part.add("ThroughSlot", "way", **ACROSS, x=80, width=6, depth=4)
    view, done = part.view("machining"), 0
    for turn in range(30):
        one, before = (part, view)[turn % 2], (part.features, view.features)
        try:
            if (dice := chance.random()) < 0.2:
                cls, values = addition(chance, one is part)
                one.add(cls, **values)
            elif dice < 0.3:
                one.remove(chance.choice(one.features).name)
            else:
                name, own, value, change = resizing(chance, one)
                one.edit(name, **{own: value + change})
                assert one.feature(name).parameters[own] == pytest.approx(value + change)
                if dice < 0.65:
                    one.edit(name, **{own: value})
                    assert (part.features, view.features) == before, (turn, name, own, change)
        except sf.InvalidOperation:
            continue
        done += 1
        assert_sound(part, view.shape.Volume)
        assert len(view.shape.Faces) == len(part.shape.Faces)
        assert min(2 * cell.volume / cell.shape.Area for cell in part.cells()) > 1e-3
    assert done >= 15
    made = {face for feature in view.features for face in feature.faces}
    assert made == {
        face for feature in sf.open_view(holding(part.shape)).features for face in feature.faces
    }
