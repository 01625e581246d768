"""The family command, run as a user runs it."""

import json
import signal
import subprocess
import sys
import time
import zipfile
from math import pi
from pathlib import Path

import pytest

from ..building import FreeCAD, Part
from ..test_command_line import ROOT, worker_of
from .prototypes import bracket, driven_plate

COMMAND = [sys.executable, "-B", "-m", "SemanticFeatures", "family"]


def run(*arguments):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False)


def output(*arguments):
    done = run(*arguments, "--json")
    return done.returncode, json.loads(done.stdout)


@pytest.fixture
def file(document, tmp_path):
    bracket(document)
    document.saveAs(str(tmp_path / "bracket.FCStd"))
    return tmp_path / "bracket.FCStd"


def test_json_has_the_promised_form(file):
    status, told = output(file, "--set", "lug.x=30", "--set", "Base.Height = 1 in")
    (variant,) = told.pop("variants")
    assert (status, told, variant["member"]) == (1, {"format": 1}, False)
    assert variant["values"] == {"lug.x": 30, "base.height": 25.4}
    assert variant["findings"][0]["kind"] == "transmutation"
    assert (variant["findings"][0]["hints"], variant["nearest"]["lug.x"]) == (
        ["Set lug.x to 44 mm."],
        44,
    )


def test_text_with_a_range(file):
    done = run(file, "--range", "lug.x=0:100")
    assert (done.returncode, done.stdout.splitlines()[0]) == (0, "the prototype: member")
    assert "  valid from 44 to 100\n    below: " in done.stdout


def test_a_table_is_judged_row_by_row_and_its_members_are_exported(file, tmp_path):
    table, folder, before = tmp_path / "sizes.csv", tmp_path / "out" / "parts", file.read_bytes()
    table.write_text("name;lug.x;base.height\n../../a;60;10,5\nb;30;20\nc;wide;20\n=d;;30\n")
    options = ["--export", folder, "--format", "step,STL", "--output", tmp_path / "verdicts.csv"]
    status, told = output(file, "--table", table, "--set", "lug.height=5", *options)
    assert [(v["name"], v["row"], v["member"], v["status"]) for v in told["variants"]] == [
        ("../../a", 2, True, "valid"),
        ("b", 3, False, "invalid"),
        ("c", 4, False, "unchecked"),
        ("=d", 5, True, "valid"),
    ]
    assert told["variants"][2]["findings"][0]["message"] == "Cell B4 (wide) is no number."
    assert sorted(path.name for path in folder.iterdir()) == [
        "=d.step",
        "=d.stl",
        "____a.step",
        "____a.stl",
    ]
    volume = Part.read(told["variants"][0]["files"][0]).Volume
    assert volume == pytest.approx((6000 - 16 * pi) * 10.5 + 400 * 5)
    assert "'=d,5,,30,member" in (tmp_path / "verdicts.csv").read_text()
    assert (status, file.read_bytes()) == (2, before)


def test_a_member_never_takes_the_prototypes_place(file, tmp_path):
    (tmp_path / "sizes.csv").write_text("name,lug.x\nBracket,60\n")
    with zipfile.ZipFile(file, "a") as archive:
        archive.writestr("GuiDocument.xml", "<Document/>")
    before = file.read_bytes()
    run(file, "--table", tmp_path / "sizes.csv", "--export", tmp_path, "--format", "fcstd")
    member = tmp_path / "Bracket-2.FCStd"
    assert (file.read_bytes(), FreeCAD.openDocument(str(member)).lug.X.Value) == (before, 60)
    assert zipfile.ZipFile(member).namelist()[-1] == "GuiDocument.xml"


def test_an_existing_design_with_its_table_in_a_spreadsheet(document, tmp_path):
    driven_plate(document)
    sheet = document.addObject("Spreadsheet::Sheet", "Table")
    for address, content in {
        "A1": "Thickness",
        "A2": "=1 cm",
        "A3": "=2 * 7",
        "A4": "3.175",
    }.items():
        sheet.set(address, content)
    document.recompute()
    document.saveAs(str(file := tmp_path / "plate.FCStd"))
    status, told = output(file, "--table", file, "--sheet", "table", "--hints", 0)
    verdicts = [(v["values"]["thickness"], v["member"]) for v in told["variants"]]
    assert (status, verdicts) == (1, [(10, True), (14, False), (3.175, True)])


def test_a_prototype_that_does_not_survive_is_told(body, document, tmp_path):
    body.plate().Length = 20
    document.saveAs(str(tmp_path / "stale.FCStd"))
    status, told = output(tmp_path / "stale.FCStd")
    assert (status, told["variants"], "does not survive" in told["error"]) == (2, [], True)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["--set", "lug.q=1"], "no parameter 'lug.q'"),
        (["--set", "lug.x"], "NAME=VALUE"),
        (["--set", "lug.x=far"], "is no number"),
        (["--table", "nowhere.csv"], "cannot be read"),
        (["--part", "Other"], "no object with the name or the label Other"),
        (["--export", "x", "--format", "dxf"], "STEP, STL or FCStd"),
    ],
)
def test_a_wrong_call_says_what_is_wrong(file, arguments, complaint):
    done = run(file, *arguments)
    assert (done.returncode, done.stdout, complaint in done.stderr) == (2, "", True)


def long_run(file, folder, rows):
    table = file.with_name("long.csv")
    table.write_text("lug.x\n" + "".join(f"{50 + n / rows}\n" for n in range(rows)))
    process = subprocess.Popen(
        [*COMMAND, file, "--table", table, "--export", folder, "--json", "--jobs", "1"],
        cwd=ROOT,
        stdout=subprocess.PIPE,
    )
    while process.poll() is None and not any(folder.glob("*.step")):
        time.sleep(0.01)
    return process


def test_a_crash_costs_only_its_row(file, tmp_path):
    with long_run(file, tmp_path / "out", 60) as process:
        subprocess.run(["sh", "-c", f"kill -9 {worker_of(process)}"], check=True)
        variants = json.loads(process.communicate()[0])["variants"]
    assert (len(variants), sum(variant["member"] for variant in variants) >= 59) == (60, True)


def test_ending_it_leaves_no_worker_and_no_half_written_file(file, tmp_path):
    with long_run(file, tmp_path / "out", 5000) as process:
        worker = worker_of(process)
        process.send_signal(signal.SIGTERM)
    assert (process.returncode, Path(f"/proc/{worker}").exists()) == (130, False)
    assert all(Part.read(str(path)).isValid() for path in (tmp_path / "out").iterdir())
