"""What each FreeCAD stored in each format opens whole. The samples must never be made anew."""

import json
import os
import re
import subprocess
import zipfile
from math import pi, sqrt
from pathlib import Path

import pytest

import SemanticFeatures as sf

from . import everything
from .building import FreeCAD
from .test_command_line import files

FOLDER = Path(__file__).with_name("samples")
SAMPLES = sorted(FOLDER.glob("format1-*.FCStd"))


def volume(length, height):
    trap = sqrt(3) / 2 * 100 * 5 + 9 * pi * (height - 5)
    return length * 60 * height - trap + 80 * height / 4 - 2 * pi * 2.75**2 * height


def test_there_is_a_sample_from_each_freecad():
    assert [sample.stem[16:] for sample in SAMPLES] == ["0.20", "1.0"]


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.stem)
def test_format_1(document, sample):
    document = FreeCAD.openDocument(str(sample))
    assert document.Bracket.Shape.Volume == pytest.approx(volume(100, 20))
    part = sf.open_part(document.Bracket)
    assert [feature.name for feature in part.features] == ["base", "trap", "pad", "screw", "screws"]
    assert part.feature("pad").rules["require"] == "complete(top)"
    part.edit("base", length=80, height=24)
    assert part.feature("screw").parameters["x"] == 70
    assert (part.check().findings, part.shape.Volume) == ([], pytest.approx(volume(80, 24)))
    (accepted,) = sf.check(document.Body).findings
    assert (accepted.severity, "a well" in accepted.message) == ("note", True)


@pytest.mark.parametrize("version", ["0.20", "1.0"])
def test_format_1_with_every_type_of_object(document, version):
    path = FOLDER / f"everything-format1-freecad-{version}.FCStd"
    everything.assert_that_it_is_whole_and_can_be_edited(FreeCAD.openDocument(str(path)))


def test_saving_without_the_addon_loses_nothing(document, tmp_path):
    (tmp_path / "resave.FCMacro").write_text(
        f"document = App.openDocument({str(FOLDER / 'everything-format1-freecad-0.20.FCStd')!r})\n"
        "assert document.Leaf.Proxy is None\n"
        "for obj in document.Objects:\n    obj.touch()\n"
        "document.recompute()\n"
        "document.saveAs('bare.FCStd')\n"
    )
    environment = {"PATH": os.defpath, "FREECAD_USER_HOME": str(tmp_path)}
    subprocess.run(["freecadcmd", "resave.FCMacro"], cwd=tmp_path, env=environment, check=True)
    bare = FreeCAD.openDocument(str(tmp_path / "bare.FCStd"))
    assert (bare.Leaf.Proxy, sf.check(bare).valid) == (None, True)
    everything.assert_that_it_is_whole_and_can_be_edited(bare)


@pytest.mark.parametrize("name", ["Hinge", "Cap"])
def test_a_later_format_is_refused_and_not_damaged(document, name):
    def stored():
        objects = (obj for obj in later.Objects if hasattr(obj, "Key"))
        return [re.sub(r' status="\d+"', "", obj.Content) for obj in objects]

    later = FreeCAD.openDocument(str(FOLDER / "everything-format1-freecad-0.20.FCStd"))
    later.getObject(name).FormatVersion = 2
    later.pin.Class, later.pin_hole.Class = (
        ("Weld", "BlindHole") if name == "Hinge" else ("PinHole", "New")
    )
    before = stored()
    for call in (
        lambda: sf.open_product(later.Hinge),
        lambda: sf.open_part(later.Leaf).edit("body", width=50),
    ):
        with pytest.raises(ValueError, match="needs a later version"):
            call()
    later.recompute()
    assert sf.check(later).status == "unchecked"
    assert stored() == before
    everything.assert_that_the_shapes_are_there(later)


def test_no_text_in_a_document_is_run(document, tmp_path):
    everything.build(document)
    code = f"__import__('pathlib').Path({str(tmp_path / 'ran')!r}).touch()"
    (tmp_path / "neighbour.py").write_text(code)
    document.Leaf.Classes = {
        "Block": json.dumps({"mount": "origin", "let": {"a": code}}),
        "X": code,
    }
    for obj in (obj for obj in document.Objects if hasattr(obj, "SemanticType")):
        for name in obj.PropertiesList:
            kind = obj.getTypeIdOfProperty(name)
            if name not in ("SemanticType", "Class", "View") and kind.startswith(
                "App::PropertyString"
            ):
                setattr(obj, name, [code] if kind.endswith("List") else code)
    document.saveAs(str(tmp_path / "saved.FCStd"))
    with (
        zipfile.ZipFile(tmp_path / "saved.FCStd") as old,
        zipfile.ZipFile(tmp_path / "a.FCStd", "w") as new,
    ):
        for name in old.namelist():
            new.writestr(
                name, old.read(name).replace(b"SemanticFeatures.document.proxies", b"neighbour", 1)
            )
    status, (result,) = files(tmp_path / "a.FCStd")
    assert (status, (tmp_path / "ran").exists(), "unexpected" in str(result)) == (1, False, False)
