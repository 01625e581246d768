"""A plain solid or a Body becomes a semantic part."""

from math import pi

import pytest

import SemanticFeatures as sf

from ..building import FreeCAD, Part, Vector, circle, rectangle
from ..semantic.parts import assert_sound
from . import solids
from .solids import block, box, drill, holding, rod, rounded, sizes, turned
from .test_recognition import CUTS


def assert_same(part, shape):
    assert_sound(part, shape.Volume)
    apart = part.shape.CenterOfMass - shape.Solids[0].CenterOfMass
    assert (apart.Length < 1e-6 * shape.BoundBox.DiagonalLength, len(part.shape.Faces)) == (
        True,
        len(shape.Faces),
    )


@pytest.mark.parametrize("kind", CUTS)
@pytest.mark.parametrize("side", ["top", "bottom"])
def test_each_type_is_adopted_as_a_feature_on_a_block(kind, side):
    shape = block(CUTS[kind][0]())
    shape = shape if side == "top" else shape.mirror(Vector(0, 0, 10), Vector(0, 0, 1))
    part = sf.adopt(holding(shape))
    assert_same(part, shape)
    assert (len(part.features), part.features[0].type) == (2, "Block")


def test_a_suppliers_hole_is_resized_moved_and_removed(pose):
    shape = solids.posed(block(drill(30, 30, 20, 6, 10), box(60, 0, 14, 10, 60, 9)), pose)
    original, unit = holding(shape), pose.scale
    part = sf.adopt(original)
    assert_same(part, shape)
    plain = (120_000 - 3600) * unit**3
    part.edit("Hole1", diameter=8 * unit, point_angle=180)
    assert_sound(part, plain - 160 * pi * unit**3)
    part.edit("Hole1", x=part.feature("Hole1").parameters["x"] + 2 * unit)
    assert_sound(part, plain - 160 * pi * unit**3)
    part.remove("Hole1")
    assert_sound(part, plain)
    assert original.Shape.Volume == pytest.approx(shape.Volume)


def test_a_hole_follows_its_pockets_floor():
    part = sf.adopt(holding(block(rounded(20, 20, 14, 30, 20, 9, 3), rod(30, 30, 10, 6, 9))))
    assert part.feature("Hole1").parameters["on"] == "Pocket1.bottom"
    part.edit("Pocket1", depth=9)
    floors = sorted(face.BoundBox.ZMax for face in part.shape.Faces if face.BoundBox.ZLength < 1e-6)
    assert floors == pytest.approx([0, 7, 11, 20])


def test_what_has_no_class_stays_in_the_base_which_outlasts_the_original(document, tmp_path):
    dent = Part.makeSphere(12, Vector(70, 30, 27)).common(Part.makeSphere(12, Vector(74, 30, 27)))
    shape = block(dent, rod(20, 30, 0, 8, 20))
    original = holding(shape)
    part = sf.adopt(original, "Mine")
    document.removeObject(original.Name)
    assert [feature.type for feature in part.features] == ["Solid", "ThroughHole"]
    document.saveAs(str(tmp_path / "mine.FCStd"))
    FreeCAD.closeDocument(document.Name)
    part = sf.open_part(FreeCAD.openDocument(str(tmp_path / "mine.FCStd")).Mine)
    part.view("machining").edit("Hole1", diameter=6)
    assert_sound(part, shape.Volume + 7 * pi * 20)


def test_a_shaft_keeps_its_groove_and_its_bore():
    shape = turned(
        (3, 0), (15, 0), (15, 20), (10, 20), (10, 35), (8, 35), (8, 38), (10, 38), (10, 50), (3, 50)
    )
    part = sf.adopt(holding(shape))
    assert_same(part, shape)
    part.edit("Groove1", width=4)
    part.edit("Hole1", diameter=8)
    assert_sound(part, shape.Volume - 36 * pi - 7 * pi * 50)


def test_a_body_is_adopted_in_one_step_and_left_alone(posed, document):
    posed.plate()
    posed.pocket("Bore", circle(10, 15, 6))
    posed.pad("Lug", rectangle(25, 10, 10, 10), 5, z=10)
    objects, document.UndoMode = document.Objects, 1
    part = sf.adopt(posed.obj)
    assert_same(part, posed.obj.Shape)
    assert sizes(part.feature("Hole1"), "diameter") == [6 * posed.scale]
    document.undo()
    assert document.Objects == objects


def test_what_is_not_one_solid_is_refused():
    with pytest.raises(ValueError, match="is 2 solids"):
        sf.adopt(holding(Part.Compound([block(), block().translated(Vector(0, 90, 0))])))
    with pytest.raises(TypeError):
        sf.adopt(block())
