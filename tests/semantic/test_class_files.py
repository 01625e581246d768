"""Classes that users define in files."""

import codecs
from math import pi, sqrt

import pytest

import SemanticFeatures as sf
from SemanticFeatures.document import classes

from ..building import FreeCAD
from .parts import BLOCK, THROUGH, assert_sound, errors, refused, value

CLASSES = """
# Größen in mm.
[NutTrap]
summary = "A hexagonal seat on a through hole."
nature = "subtractive"
attach = { to = ["bottom"] }
condition = "complete(seat)"
forbid = ["geometric"]
let.r = "across / sqrt(3)"
constraints."the nut must be wider than the hole" = "across > diameter"
parameters.across = { at_least = 4, at_most = 30 }
parameters.sunk = { above = 0, default = "across / 2" }
parameters.diameter = { above = 0 }
parameters.depth = { above = 0 }

[[NutTrap.shape]]
kind = "prism"
along = "z"
span = ["-sunk", 0]
faces = { bottom = "seat" }
outline = [
  ["r", 0, "flats"], ["r / 2", "across / 2", "flats"], ["-r / 2", "across / 2", "flats"],
  ["-r", 0, "flats"], ["-r / 2", "-across / 2", "flats"], ["r / 2", "-across / 2", "flats"],
]

[[NutTrap.shape]]
kind = "cylinder"
diameter = "diameter"
z = ["-depth", 0]

[SquarePocket]
extends = "Pocket"
constraints."it must be square" = "length == width"
"""
TRAP = {**THROUGH, "x": 30, "y": 30, "across": 10, "diameter": 6}
TRAPPED = BLOCK - sqrt(3) / 2 * 100 * 5 - 9 * pi * 15


@pytest.fixture
def file(tmp_path):
    (tmp_path / "mine.toml").write_text(CLASSES, encoding="utf-8")
    return tmp_path / "mine.toml"


def test_a_compound_shape_with_its_ranges_and_its_condition(part, file):
    assert part.define(file) == ["NutTrap", "SquarePocket"]
    trap = part.add("NutTrap", "trap", **TRAP)
    assert trap.faces == ["bottom", "flats", "seat", "side", "top"]
    assert_sound(part, TRAPPED)
    assert "at least 4 mm and at most 30 mm" in part.preview("trap", across=31).findings[0].message
    assert "must be wider than the hole" in part.preview("trap", diameter=11).findings[0].message
    report = refused(part, "add", "ThroughHole", "pin", **THROUGH, x=34.5, y=30, diameter=1)
    assert errors(report) == [("topologic", "trap", "pin")]


def test_an_equation_in_a_class_settles_what_is_not_given(part, file):
    part.define(file)
    part.add("SquarePocket", "square", on="base.top", x=30, y=30, width=12, depth=3)
    part.edit("square", width=14)
    assert value(part, "square.length") == 14
    assert errors(refused(part, "edit", "square", length=9))[0][0] == "overconstrained"


def test_a_document_carries_the_classes_that_it_uses(document, part, file, tmp_path):
    part.define(file)
    part.add("NutTrap", "trap", **TRAP)
    document.saveAs(str(tmp_path / "sent.FCStd"))
    FreeCAD.closeDocument(document.Name)
    file.unlink()
    part = sf.open_part(FreeCAD.openDocument(str(tmp_path / "sent.FCStd")).Bracket)
    part.add("NutTrap", "second", **TRAP | {"x": 70})
    assert_sound(part, 2 * TRAPPED - BLOCK)
    assert "SquarePocket" not in part.classes


def test_defining_a_class_again_updates_its_features(part, file):
    part.define(file)
    part.add("NutTrap", "trap", **TRAP)
    file.write_text(CLASSES.replace('default = "across / 2"', "default = 2"), encoding="utf-8")
    part.define(file)
    assert value(part, "trap.sunk") == 2


def test_the_users_folder_is_read_and_a_faulty_file_costs_only_itself(part, file, monkeypatch):
    monkeypatch.setattr(classes, "user_folder", lambda: file.parent)
    file.with_name("broken.toml").write_text("[")
    part.add("NutTrap", "trap", **TRAP)
    assert_sound(part, TRAPPED)


@pytest.mark.parametrize(
    "data",
    [
        codecs.BOM_UTF8 + CLASSES.encode(),
        CLASSES.replace("\n", "\r\n").encode(),
        CLASSES.replace("\n", "\r\n").encode("utf-16"),
    ],
    ids=["mark", "crlf", "utf-16"],
)
def test_a_file_as_windows_saves_it(part, file, data):
    file.write_bytes(data)
    part.define(file)
    part.add("NutTrap", "trap", **TRAP)
    assert_sound(part, TRAPPED)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("[NutTrap]", "[NutTrap", "not valid TOML.*line 3"),
        ("summary", "sumary", "unknown key 'sumary'"),
        ('"subtractive"', '"cutting"', "nature must be one of additive, subtractive"),
        ('nature = "subtractive"', "", "needs nature"),
        ('"cylinder"', '"ball"', "one of box, cylinder"),
        ('z = ["-depth", 0]', 'z = ["-depth"]', "z must be a low and a high end"),
        ("at_least = 4", 'at_least = "4"', "parameter across: at_least must be a number"),
        ("across / sqrt(3)", "acros / sqrt(3)", "there is no acros"),
        ("across / sqrt(3)", "r + 1", "defined by each other: r"),
        ("across / sqrt(3)", "open('x')", "makes no sense"),
        ("complete(seat)", "whole(seat)", "a condition joins"),
        ("parameters.depth", "parameters.deep", "needs a numeric parameter depth"),
        ("parameters.sunk", "parameters.x", "has x already"),
        ('extends = "Pocket"', 'extends = "Pouch"', "Pouch, which is not defined"),
        ("[SquarePocket]", "[Boss]", "Boss is built in"),
        (CLASSES, "", "a table for each class"),
    ],
    ids=lambda text: text[:20],
)
def test_a_faulty_file_says_where_and_why(part, file, old, new, words):
    file.write_text(CLASSES.replace(old, new), encoding="utf-8")
    with pytest.raises(sf.ClassError, match=f"mine.toml.*{words}"):
        part.define(file)
    assert "NutTrap" not in part.classes
