"""Seeded random parts and runs of operations."""

import random

import pytest

import SemanticFeatures as sf
from benchmarks.plates import plate_features
from SemanticFeatures.model.semantic.evaluation import Evaluation

from ..building import FreeCAD
from .parts import ACROSS, THROUGH, assert_hints_end_valid, errors

BASE = ("Block", "base", {"length": 100, "width": 60, "height": 20})


def random_feature(generator, name, earlier):
    """Sizes are whole and even numbers are likely, so that faces often coincide or touch."""

    def size(low, high):
        return generator.randrange(low, high + 1, 2)

    flat = {"Protrusion": "top", "Pocket": "bottom"}
    hosts = [f"{other}.{flat[cls]}" for cls, other, _ in earlier if cls in flat]
    at = {"on": "base.top", "x": size(10, 90), "y": size(10, 50)}
    if hosts and generator.random() < 0.3:
        at = {"on": generator.choice(hosts), "x": size(2, 8), "y": size(2, 8)}
    elif generator.random() < 0.2:
        at["on"] = "base.bottom"
    box = {"length": size(6, 24), "width": size(6, 24)}
    choices = [
        ("Protrusion", {**at, **box, "height": size(2, 10)}),
        ("Pocket", {**at, **box, "depth": size(2, 12)}),
        ("Boss", {**at, "diameter": size(5, 15), "height": size(2, 10)}),
        ("BlindHole", {**at, "diameter": size(3, 9), "depth": size(4, 20)}),
        ("ThroughHole", {**at, **THROUGH, "diameter": size(3, 9)}),
        ("ThroughSlot", {**ACROSS, "x": at["x"], "width": size(2, 8), "depth": size(2, 14)}),
    ]
    if len(earlier) > 1:
        original = generator.choice(earlier[1:])[1]
        choices.append(("LinearPattern", {"of": original, "count": 2, "pitch": size(10, 30)}))
    cls, values = generator.choice(choices)
    return cls, name, values


def built(document, features):
    part = sf.new_part(document)
    with part.batch(keep_invalid=True):
        for cls, name, values in features:
            part.add(cls, name, **values)
    return part


def figure(shape):
    """What two equal shapes have in common: where each face is, and how large."""
    return sorted(tuple(round(v, 5) + 0 for v in (*f.CenterOfMass, f.Area)) for f in shape.Faces)


def renamed(features, names):
    def spelt(value):
        if isinstance(value, tuple):
            return tuple(map(spelt, value))
        feature, dot, face = str(value).partition(".")
        return names[feature] + dot + face if isinstance(value, str) else value

    return [(c, names[n], {k: spelt(v) for k, v in values.items()}) for c, n, values in features]


@pytest.mark.parametrize("seed", range(12))
def test_creation_order_and_names_never_change_the_shape(document, seed):
    generator, features = random.Random(seed), [BASE]
    for number in range(7):
        features.append(random_feature(generator, f"f{number}", features))
    old = [name for _, name, _ in features]
    names = dict(
        zip(old, generator.sample(["a", "b", "m", "in", "top", "Z", "é", "x1"], 8), strict=True)
    )
    one = built(document, features)
    other = built(document, generator.sample(renamed(features, names), 8))
    assert figure(other.shape) == figure(one.shape)
    assert sorted((f.kind, f.feature) for f in other.check().findings) == sorted(
        (f.kind, names[f.feature]) for f in one.check().findings
    )


def random_operation(generator, part, features, number):
    cls, name, values = generator.choice(features)
    numbers = [key for key, value in values.items() if isinstance(value, int) and key != "count"]
    roll = generator.random()
    if roll < 0.5 or len(features) == 1:
        new = random_feature(generator, f"f{number}", features)
        return lambda: part.add(new[0], new[1], **new[2]), [*features, new]
    if roll < 0.6 and name != "base":
        return lambda: part.remove(name), [feature for feature in features if feature[1] != name]
    key = generator.choice(numbers)
    edit = {key: values[key] + generator.choice([-16, -6, -2, 2, 6, 16])}
    after = [(cls, name, values | edit) if feature[1] == name else feature for feature in features]
    return lambda: part.edit(name, **edit), after


@pytest.mark.parametrize("seed", range(8))
def test_a_run_of_operations_gives_what_a_fresh_evaluation_gives(document, seed):
    generator, features = random.Random(seed), [BASE]
    part, accepted = built(document, features), 0
    for number in range(24):
        operation, after = random_operation(generator, part, features, number)
        try:
            operation()
        except sf.InvalidOperation as error:
            whole = Evaluation(built(document, after)._editor.design, islands=False)
            assert errors(error.report) == errors(sf.Report("", "", whole.faults, 0))
            continue
        features, accepted = after, accepted + 1
        whole = Evaluation(built(document, features)._editor.design, islands=False)
        assert figure(part.shape) == figure(whole.shape)
        assert (part.shape.isValid(), part.shape.Volume) == (True, pytest.approx(whole.volume))
        assert {(f.key, f.severity) for f in part.check().findings} == {
            (f.key, f.severity) for f in whole.faults
        }
        assert part.obj.CellularModel.Cells == len(part.cells())
    assert accepted >= 8


def cells_in(views):
    """The volume of each cell of the features on the base, by its owners and its nature."""
    cells = ((view, cell) for view in views for cell in view.model.cells)
    named = ((sorted(e.name for e in cell.extents), view, cell) for view, cell in cells)
    own = (entry for entry in named if set(entry[0]) - {"base"})
    return sorted((names, view.is_material(c), round(c.volume, 4)) for names, view, c in own)


def drastic_edit(generator, part):
    """An edit that is apt to part the solid, seal a void, reach an edge or open a face."""
    tile = generator.randrange(4)
    x, y = (part.feature(f"seat{tile}").parameters[axis] for axis in "xy")
    return generator.choice(
        [
            ("kerf", {"depth": generator.choice([2, 20]), "x": generator.choice([12, 40])}),
            (f"boss{tile}", {"x": x, "y": y}),
            (f"boss{tile}", {"x": generator.randrange(0, 82, 5), "y": generator.choice([30, 75])}),
            (f"pocket{tile}", {"x": generator.choice([0, 8, 12, 52, 72])}),
            (f"pocket{tile}", {"depth": generator.choice([3, 6, 20])}),
            (
                f"seat{tile}",
                {"depth": generator.choice([8, 20]), "y": generator.choice([3, 10, 50])},
            ),
            (f"bore{tile}", {"diameter": generator.choice([5, 12, 14])}),
        ]
    )


@pytest.mark.parametrize("seed", range(3))
def test_the_fast_path_gives_what_one_fuse_of_all_gives(document, seed):
    generator, kinds = random.Random(seed), set()
    kerf = ("ThroughSlot", "kerf", {**ACROSS, "x": 40, "width": 2, "depth": 2})
    part = built(document, [*plate_features(16), kerf])
    first = [("kerf", {"depth": 20}), ("boss0", {"x": 30, "y": 10}), ("pocket1", {"x": 75})]
    for turn in range(24):
        name, values = first[turn] if turn < len(first) else drastic_edit(generator, part)
        with part.batch(keep_invalid=True):
            part.edit(name, **values)
        fast = part._editor.evaluation()
        whole = Evaluation(fast.design, islands=False)
        assert cells_in(fast.views) == cells_in(whole.views)
        assert [(f.key, f.severity) for f in fast.faults] == [
            (f.key, f.severity) for f in whole.faults
        ]
        assert figure(part.shape) == figure(whole.shape)
        assert part.shape.isValid() or fast.errors
        assert part.obj.Findings == [str(finding) for finding in part.check().findings]
        kinds |= {fault.kind for fault in fast.errors}
        if fast.errors and (turn < len(first) or generator.random() < 0.7):
            document.undo()
    assert {"disconnection", "closure", "transmutation"} <= kinds


def test_reopening_a_part_evaluates_nothing(document, tmp_path):
    volume = built(document, plate_features(8)).shape.Volume
    document.saveCopy(str(tmp_path / "plate.FCStd"))
    reopened = FreeCAD.openDocument(str(tmp_path / "plate.FCStd"))
    assert (reopened.recompute(), reopened.Part.Proxy._editor) == (0, None)
    assert reopened.Part.Shape.Volume == pytest.approx(volume)


@pytest.mark.parametrize("seed", range(8))
def test_every_hint_that_is_offered_ends_valid(document, seed):
    generator, features = random.Random(100 + seed), [BASE]
    part, refusals = built(document, features), 0
    for number in range(60):
        operation, after = random_operation(generator, part, features, number)
        try:
            operation()
            features = after
        except sf.InvalidOperation as error:
            first = error.report.findings[:1]
            assert assert_hints_end_valid(part, sf.Report("", "", first, 0))
            if (refusals := refusals + 1) == 3:
                break
    assert refusals == 3
