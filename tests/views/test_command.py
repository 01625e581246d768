"""The machining command, run as a user runs it."""

import base64
import json
import re
import subprocess
import sys
from math import pi

import pytest

import SemanticFeatures as sf

from ..building import Part, Vector
from ..test_command_line import ROOT
from .solids import block, box, holding, rod


def run(*arguments):
    command = [sys.executable, "-B", "-m", "SemanticFeatures", "machining", *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


def files(*arguments):
    done = run(*arguments, "--json")
    return done.returncode, json.loads(done.stdout)["files"]


def saved(shape, path):
    shape.exportStep(str(path))
    return path


@pytest.fixture
def step(tmp_path):
    return saved(block(rod(30, 30, 0, 8, 20), box(60, 0, 15, 1.5, 60, 9)), tmp_path / "plate.step")


def test_json_has_the_stock_and_the_features_with_their_faces(step):
    status, ((file,)) = files(step)
    (part,) = file["parts"]
    slot, hole = part["features"]
    assert (status, part["status"], part["stock"]["volume"]) == (0, "valid", pytest.approx(120_000))
    assert (hole["type"], hole["profile"], hole["parameters"]["diameter"]) == (
        "ThroughHole",
        "circular",
        8,
    )
    assert (hole["volume"], slot["volume"]) == pytest.approx((320 * pi, 450))
    assert part["volume"] == pytest.approx(120_000 - 320 * pi - 450)
    assert [Part.read(str(step)).Faces[n - 1].Surface.Radius for n in hole["faces"]] == [4]
    assert [(f["kind"], f["value"], f["limit"]) for f in part["findings"]] == [
        ("manufacturability", 1.5, 2)
    ]


def test_text_and_options(step, tmp_path):
    text = run(step, "--allowance", "1").stdout
    assert "Stock: box, length 102, width 62, height 22 mm" in text
    assert re.search(r"Hole1 ThroughHole +diameter 8, depth 20; 8 mm drill; 1005.3 mm³", text)
    (tmp_path / "shop.toml").write_text("end_mills = [1, 6]")
    assert [
        run(step, "--fail-on", "warning", *more).returncode
        for more in ((), ("--shop", tmp_path / "shop.toml"))
    ] == [1, 0]
    for option, words in (
        ("--shop=none.toml", "cannot be read"),
        ("--allowance=-1", "at least 0 mm"),
    ):
        done = run(step, option)
        assert (done.returncode, words in done.stdout) == (2, True)


def test_the_page_has_a_picture_for_each_setup_and_keeps_text_text(step, tmp_path):
    path = step.rename(tmp_path / "<b>.step")
    run(path, "--html", tmp_path / "plan.html")
    page = (tmp_path / "plan.html").read_text()
    (picture,) = re.findall(r'src="data:image/png;base64,([^"]*)"', page)
    assert (base64.b64decode(picture)[:4], "<b>.step" in page, "8 mm drill" in page) == (
        b"\x89PNG",
        False,
        True,
    )


def test_a_file_in_inches_comes_out_in_millimetres(tmp_path):
    path = saved(box(0, 0, 0, 4, 2, 1).cut(rod(1, 1, 0, 0.25, 1)), tmp_path / "inch.stp")
    inch = (
        "( CONVERSION_BASED_UNIT('INCH',#90001) LENGTH_UNIT() NAMED_UNIT(#90002) );\n"
        "#90001 = LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#90003);\n"
        "#90002 = DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);\n#90003 = "
    )
    path.write_text(re.sub(r"(?=\( LENGTH_UNIT\(\))", inch, path.read_text()))
    (hole,) = files(path)[1][0]["parts"][0]["features"]
    assert (hole["parameters"]["diameter"], hole["parameters"]["depth"]) == pytest.approx(
        (6.35, 25.4)
    )


def test_each_solid_of_a_file_is_a_part_and_a_stray_face_is_none(tmp_path):
    drilled, slotted = block(rod(30, 30, 0, 8, 20)), block(box(40, 0, 14, 10, 60, 9))
    stray = Part.makePlane(10, 10, Vector(-50, 0, 0))
    turned = drilled.rotated(Vector(), Vector(1, 1, 0), 30).translated(Vector(0, 200, 0))
    whole = Part.Compound(
        [stray, drilled, Part.Compound([slotted.translated(Vector(0, 90, 0)), turned])]
    )
    several, one = (
        saved(whole, tmp_path / "a.step"),
        saved(Part.Compound([stray, drilled]), tmp_path / "b.step"),
    )
    status, found = files(several, one)
    assert (status, [len(file["parts"]) for file in found]) == (0, [3, 1])
    for file in found:
        faces = Part.read(file["path"]).Faces
        holes = [
            f for part in file["parts"] for f in part["features"] if f["type"] == "ThroughHole"
        ]
        assert {faces[n - 1].Surface.Radius for hole in holes for n in hole["faces"]} == {4}


def test_a_mesh_or_an_open_shell_is_told_what_it_is(document, tmp_path):
    shell = Part.Shell(block().Faces[1:])
    block().exportStl(str(tmp_path / "mesh.stl"))
    status, found = files(tmp_path / "mesh.stl", saved(shell, tmp_path / "shell.step"))
    assert status == 2
    assert "is a mesh" in found[0]["error"] and "Use the STEP" in found[0]["error"]
    assert "is an open shell" in found[1]["error"] and "Close its gaps" in found[1]["error"]
    for obj, words in (
        (document.addObject("Mesh::Feature", "Scan"), "Scan is a mesh"),
        (holding(shell), "is an open shell"),
    ):
        with pytest.raises(ValueError, match=words):
            sf.open_view(obj)


def test_a_document_is_planned_with_the_view_that_it_stores(ribbed, tmp_path):
    ribbed.view("machining", allowance=2).add(
        "ThroughHole", "dowel", on="base.top", to="base.bottom", x=10, y=10, diameter=5
    )
    ribbed.obj.Document.saveAs(str(tmp_path / "part.FCStd"))
    (part,) = files(tmp_path / "part.FCStd")[1][0]["parts"]
    behind = {f["name"]: f["design_features"] for f in part["features"]}
    assert (part["stock"]["height"], behind["dowel"], behind["Slot1"]) == (
        34,
        ["dowel"],
        ["base", "one", "other"],
    )
