"""Family parameters of a semantic part, and the membership test."""

from math import pi

import pytest

import SemanticFeatures as sf

from ..building import FreeCAD, Part
from .prototypes import bracket, errors, slotted


@pytest.fixture
def part(document):
    return slotted(document)


def volume(size=120, thickness=20, holes=3):
    return size * 60 * thickness - 2 * 8 * 6 * 60 - 60 * 30 * 10 - holes * 9 * pi * (thickness - 10)


@pytest.mark.parametrize(
    "values", [{"size": 200}, {"size": 96, "thickness": 11}, {"holes": 4, "thickness": 50}]
)
def test_a_member_has_the_volume_of_its_values(part, values):
    report = part.family().test(values)
    assert (report.valid, report.phase, report.nearest) == (True, None, None)
    assert report.volume == pytest.approx(volume(**values))


@pytest.mark.parametrize(
    ("values", "phase", "error"),
    [
        ({"size": 90}, "solving", ("constraint", "near", "walled")),
        ({"size": 500}, "solving", ("dimension", "size")),
        ({"bore.diameter": -1}, "solving", ("dimension", "bore")),
        ({"size": "wide"}, "solving", ("dimension", "size")),
        ({"holes": 2.5}, "solving", ("dimension", "holes")),
        ({"base.length": 150}, "solving", ("overconstrained", "base", "base_length1")),
        ({"holes": 5}, "validation", ("transmutation", "row", "base")),
        ({"near.depth": 25}, "validation", ("disconnection", "base", "near")),
    ],
)
def test_a_non_member_fails_the_expected_constraint(part, values, phase, error):
    report = part.family().test(values)
    assert (report.valid, report.status, report.phase) == (False, "invalid", phase)
    assert errors(report)[0][: len(error)] == error


def test_a_variant_that_does_not_solve_is_not_evaluated(part):
    report = part.family().test({"size": 90, "near.depth": 25})
    assert (errors(report), report.volume) == ([("constraint", "near", "walled")], None)
    assert "while wall is 4 mm" in report.findings[0].message


def test_testing_leaves_the_document_alone(part, document):
    before = (document.UndoCount, part.shape.hashCode(), part.features, len(document.Objects))
    assert part.family().test({"size": 90}).nearest
    assert (
        document.UndoCount,
        part.shape.hashCode(),
        part.features,
        len(document.Objects),
    ) == before


def test_hints_speak_of_the_familys_parameters_and_lead_to_members(part, document):
    family = part.family()
    report = family.test({"size": 90})
    hints = report.findings[0].hints
    assert [str(hint) for hint in hints][:2] == ["Set size to 96 mm.", "Set wall to 1 mm."]
    assert all(family.test(hint.values).valid for hint in hints)
    assert report.nearest == {"size": 96}
    hints[0].apply()
    assert part.shape.Volume == pytest.approx(volume(96))
    document.undo()
    assert family.parameters["size"] == 120


def test_two_faults_get_a_hint_that_mends_both(part):
    report = part.family().test({"size": 90, "holes": 9})
    assert report.nearest == {"size": 96, "holes": 4}


def test_names_may_be_in_any_case_and_values_in_any_unit(part):
    report = part.family().test({"SIZE": "5 in", "Bay.Depth": 10})
    assert (report.volume, report.values["SIZE"]) == (pytest.approx(volume(127)), 127)


def test_an_unknown_name_is_no_verdict(part):
    with pytest.raises(ValueError, match=r"no parameter 'base\.hieght'. Did you mean base\.height"):
        part.family().test({"base.hieght": 3})


def test_the_family_is_stored_with_the_document(part, document, tmp_path):
    document.saveAs(str(tmp_path / "slotted.FCStd"))
    FreeCAD.closeDocument(document.Name)
    again = FreeCAD.openDocument(str(tmp_path / "slotted.FCStd"))
    family = sf.open_part(again.Slotted).family()
    assert family.parameters == {"size": 120, "thickness": 20, "holes": 3, "wall": 4}
    assert errors(family.test({"size": 401})) == [("dimension", "size")]
    again.size.Value = 150
    again.recompute()
    assert again.Slotted.Shape.Volume == pytest.approx(volume(150))


def test_a_parameter_is_an_operation_like_any_other(part, document):
    family = part.family()
    for refused in (
        lambda: family.define("size", 90),
        lambda: family.define("base", 1),
        lambda: family.define("pi", 1),
        lambda: family.define("new", "3 kg"),
        lambda: family.define("new", 3, kind="colour"),
        lambda: family.apply({"holes": 9}),
        lambda: family.drive("bay.width", "unknown"),
        lambda: part.constrain("size == base.width", solve_for="size"),
        lambda: part.remove("size"),
    ):
        with pytest.raises(sf.InvalidOperation):
            refused()
    family.define("size", 500, maximum=None)
    family.define("tilt", "30 deg")
    assert (document.tilt.Value.Unit, part.shape.Volume) == (
        FreeCAD.Units.Angle,
        pytest.approx(volume(500)),
    )
    part.remove("tilt")
    assert (document.getObject("tilt"), len(family.parameters)) == (None, 4)


def test_a_refused_edit_can_be_mended_by_the_parameter_that_bounds_it(part):
    with pytest.raises(sf.InvalidOperation) as refusal:
        part.edit("bay", length=88)
    (hint,) = (h for h in refusal.value.report.findings[0].hints if "wall to" in str(h))
    hint.apply()
    assert part.family().parameters["wall"] == pytest.approx(2)


def test_a_semantic_part_can_be_driven_by_a_spreadsheet(document):
    part = bracket(document)
    sheet = document.addObject("Spreadsheet::Sheet", "Sizes")
    sheet.set("A1", "70")
    sheet.setAlias("A1", "place")
    document.lug.setExpression("X", "Sizes.place")
    document.recompute()
    family = part.family()
    assert family.parameters == {"place": 70}
    for name in ("place", "lug.x"):
        assert errors(family.test({name: 30})) == [("transmutation", "bore", "lug")]
    assert family.test({"place": 30, "bore.x": 70}).valid
    with pytest.raises(sf.InvalidOperation, match="set by an expression"):
        family.apply({"lug.x": 60})


def test_members_are_exported_and_others_are_not(part, tmp_path):
    family, paths = part.family(), [tmp_path / f"a.{kind}" for kind in ("STEP", "stl", "FCStd")]
    assert not family.export({"size": 90}, *paths).valid
    assert list(tmp_path.iterdir()) == []
    assert family.export({"size": 150}, *paths).valid
    import Mesh  # noqa: PLC0415

    mesh, copy = Mesh.Mesh(str(paths[1])), FreeCAD.openDocument(str(paths[2]))
    assert (mesh.isSolid(), mesh.Volume) == (True, pytest.approx(volume(150), rel=1e-4))
    for shape in (Part.read(str(paths[0])), copy.Slotted.Shape):
        assert shape.Volume == pytest.approx(volume(150))
    assert (sf.open_family(copy).parameters["size"], family.parameters["size"]) == (150, 120)
    assert sorted(tmp_path.iterdir()) == sorted(paths)
