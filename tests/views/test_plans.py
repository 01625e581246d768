"""Set-ups, their order, their tools, and the CAM job."""

from math import pi

import pytest

import SemanticFeatures as sf

from ..building import Placement, Rotation, Vector
from ..semantic.parts import ACROSS, THROUGH
from .solids import block, box, drill, holding, rod, rounded, view_of


def plan(view):
    return [(setup.side, *setup.features) for setup in view.setups]


def test_a_through_hole_and_a_step_join_the_setup_that_is_needed_anyway():
    view = view_of(block(rounded(20, 20, 0, 20, 20, 6, 3), rod(70, 30, 0, 6, 20)))
    assert plan(view) == [("bottom", "Pocket1", "Hole1")]
    view = view_of(block(rod(50, 0, 8, 6, 10, (0, 1, 0)), box(0, 0, 15, 100, 5, 5)))
    assert plan(view) == [("front", "Step1", "Hole1")]


def test_what_lays_a_feature_open_comes_before_it():
    pockets = rounded(20, 10, 14, 60, 40, 9, 5), rounded(30, 20, 8, 20, 20, 9, 4)
    view = view_of(block(*pockets, drill(40, 30, 8, 5, 4)))
    assert [(f.name, f.tool) for f in view.features] == [
        ("Pocket1", "10 mm end mill"),
        ("Pocket2", "8 mm end mill"),
        ("Hole1", "5 mm drill"),
    ]
    assert view.feature("Pocket2").volume == pytest.approx(6 * (400 - 64 + 16 * pi))


def test_of_two_overlapping_features_the_first_takes_what_they_share():
    view = view_of(block(box(40, 0, 14, 10, 60, 9), rod(50, 30, 0, 6, 20)))
    assert [f.volume for f in view.features] == pytest.approx([3600, 9 * pi * (20 - 3)])


def moves(operation, *names):
    position, found = {}, []
    for command in operation.Path.Commands:
        position = position | command.Parameters
        if command.Name in names:
            found.append([round(position.get(axis, 0), 3) for axis in "XYZ"])
    return found


def test_a_job_drills_at_the_holes_and_mills_the_floors(part):
    part.add("ThroughHole", "bore", **THROUGH, x=10, y=10, diameter=6)
    part.add("LinearPattern", "row", of="bore", count=2, pitch=20)
    part.add("BlindHole", "well", on="base.top", x=10, y=50, diameter=8, depth=9, point_angle=118)
    part.add(
        "Pocket", "tray", on="base.top", x=55, y=30, length=30, width=20, depth=5, corner_radius=4
    )
    part.add("ThroughSlot", "way", **ACROSS, x=88, width=12, depth=3)
    document, steps = part.obj.Document, part.obj.Document.UndoCount + 1
    view = part.view("machining")
    before = len(document.Objects)
    job = view.create_job()
    by_tool = {
        op.ToolController.Tool.Diameter.Value: op
        for op in job.Operations.Group
        if "Drill" in op.Label
    }
    assert [spot[:2] for spot in sorted(moves(by_tool[6], "G81"))] == [[10, 10], [30, 10]]
    assert moves(by_tool[6], "G81")[0][2] < 0
    assert moves(by_tool[8], "G81") == [[10, 50, pytest.approx(11 - 4 * 0.6009, abs=0.01)]]
    tray, way = (
        moves(document.getObjectsByLabel(f"Mill {n}")[0], "G1", "G2", "G3")
        for n in ("Pocket1", "Slot1")
    )
    assert (min(z for *_, z in tray), min(z for *_, z in way)) == (15, 17)
    assert all(44 - 0.02 <= x <= 66 + 0.02 and 24 - 0.02 <= y <= 36 + 0.02 for x, y, _ in tray)
    assert min(y for _, y, _ in way) <= 0.02 and max(y for _, y, _ in way) >= 59.98
    assert job.Stock.Shape.Volume == pytest.approx(120_000)
    assert document.UndoCount == steps + 1
    document.undo()
    assert len(document.Objects) == before


def test_a_job_turns_the_part_so_that_its_setup_is_up():
    obj = holding(block(drill(30, 30, 20, 6, 10), rod(0, 20, 8, 4, 12, (1, 0, 0))))
    obj.Placement = Placement(Vector(5, 6, 7), Rotation(Vector(1, 2, 3), 40))
    view = sf.open_view(obj)
    side = next(number for number, setup in enumerate(view.setups, 1) if setup.side == "left")
    job = view.create_job(side)
    ((x, y, z),) = moves(job.Operations.Group[0], "G81")
    tip = job.Model.Group[0].Placement.inverse().multVec(Vector(x, y, z))
    assert list(tip) == pytest.approx([12, 20, 8], abs=0.01)
    assert job.Stock.Shape.common(job.Model.Group[0].Shape).Volume == pytest.approx(
        obj.Shape.Volume
    )
    with pytest.raises(ValueError, match="no set-up 3: Solid has 2"):
        view.create_job(3)
