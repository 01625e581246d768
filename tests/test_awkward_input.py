"""Files, names and settings as users have them, and input that is far too large."""

import codecs
import contextlib
import json
import os
import random
import resource
import shutil
import subprocess
import sys
import textwrap
import zipfile

import pytest

import SemanticFeatures as sf
from SemanticFeatures.document import product_store, store, view_store

from . import everything
from .building import FreeCAD, Part
from .test_command_line import EXAMPLE, ROOT, files
from .test_manual import blocks

NAMES = [
    "BRACKET.FCSTD",
    "mit Lücke & 'Zeichen' #1.fcstd",
    "支架 скоба مثال 🔩.FCStd",
    "-a.b.FCStd",
]


def verdicts(result):
    assert result["error"] is None
    return [(p["status"], pytest.approx(p["volume"]), p["findings"]) for p in result["parts"]]


def plain(result):
    return [(part["status"], part["volume"], part["findings"]) for part in result["parts"]]


def test_any_name_in_a_folder_that_cannot_be_written_to(tmp_path):
    (folder := tmp_path / "Entwürfe 图纸").mkdir()
    for name in [*NAMES, os.fsdecode(b"latin \xe9.FCStd")]:
        shutil.copy(EXAMPLE, folder / name)
    before = sorted(folder.iterdir())
    folder.chmod(0o555)
    _, (clean, *results) = files(EXAMPLE, folder)
    assert [plain(result) for result in results] == [verdicts(clean)] * 5
    assert sorted(folder.iterdir()) == before


@pytest.mark.parametrize("suffix", [".step", ".brep"])
def test_a_mark_line_ends_and_upper_case_in_a_shapes_file(tmp_path, suffix):
    shape = Part.makeBox(9, 9, 9).cut(Part.makeCylinder(2, 9))
    (shape.exportStep if suffix == ".step" else shape.exportBrep)(str(tmp_path / f"0{suffix}"))
    data = (tmp_path / f"0{suffix}").read_bytes()
    variants = [
        codecs.BOM_UTF8 + data,
        data.replace(b"\n", b"\r\n"),
        data.decode().encode("utf-16"),
    ]
    for number, variant in enumerate(variants, 1):
        (tmp_path / f"{number} 件{suffix.upper()}").write_bytes(variant)
    _, results = files(tmp_path)
    assert [result["parts"][0]["volume"] for result in results] == [pytest.approx(shape.Volume)] * 4


SCRIPT = """
from SemanticFeatures.cli.host import load_freecad
load_freecad()
import FreeCAD, SemanticFeatures as sf
document = FreeCAD.newDocument()
part = sf.new_part(document)
part.add("Block", "base", length=100, width=60, height=20)
"""


def in_process(code, **options):
    script = SCRIPT + textwrap.dedent(code)
    command = [sys.executable, "-B", "-c", script]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_a_decimal_comma_and_inches_change_nothing(tmp_path):
    subprocess.run(
        ["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"], check=True
    )
    german = os.environ | {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8"}
    code = """
        {}
        sizes = dict(x=30.5, y="1.25 in", diameter="6,5 mm", depth=4.5)
        part.add("BlindHole", "seat", on="base.top", **sizes)
        part.constrain("seat.depth <= 0.25 in")
        found = [part.shape.Volume, str(part.preview("seat", depth=7.5)), part.view().stock]
        print("found", found, part.family().ranges("seat.depth", 0.5, 9), str(part.view().features))
    """
    setting = (
        "import locale; locale.setlocale(locale.LC_ALL, 'de_DE.UTF-8'); "
        "FreeCAD.Units.setSchema(3); assert locale.localeconv()['decimal_point'] == ','"
    )
    usual, foreign = in_process(code.format("")), in_process(code.format(setting), env=german)
    assert foreign.partition("found")[2] == usual.partition("found")[2] != ""
    done = subprocess.run(
        [ROOT / "scripts/run", "check", EXAMPLE, "--json"], env=german, capture_output=True
    )
    assert plain(json.loads(done.stdout)["files"][0]) == verdicts(files(EXAMPLE)[1][0])


def test_labels_in_any_script_stay_text(document):
    everything.build(document)
    for number, obj in enumerate(document.Objects):
        obj.Label = f"<{number}> {{0}} %s '部品' \"ש\""
    product = sf.open_product(document.Hinge)
    with pytest.raises(sf.InvalidOperation, match=r"In <\d+> \{0} %s '部品'"):
        product.edit("pin", length=30)
    product.edit("pin", length=8)
    assert sf.check(document).valid


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (3 * 2**30, 3 * 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (90, 90))


def test_past_each_limit_there_is_a_refusal_within_a_cap_on_memory_and_time(tmp_path):
    with zipfile.ZipFile(
        tmp_path / "huge.FCStd", "w", zipfile.ZIP_DEFLATED, compresslevel=1
    ) as archive:
        archive.writestr("Document.xml", "<Document/>")
        archive.writestr("filling", bytes(1000))
        archive.getinfo("filling").file_size = 3 * 2**30
    said = in_process(
        f"""
        from pathlib import Path
        from SemanticFeatures.cli.designs import open_document
        from SemanticFeatures.operations.families.tables.reading import sheets_in

        def many(count, cls, **values):
            with part.batch():
                for number in range(count):
                    part.add(cls, f"more{{number}}", **values)

        spot = dict(on="base.top", x=5, y=5, diameter=0.01, depth=1)
        part.add("BlindHole", "dot", **spot)
        dials, grid = part.family().dials, dict(of="dot", pitch_x=1, pitch_y=1)
        for call in (
            lambda: many(10**6, "BlindHole", **spot),
            lambda: many(1, "GridPattern", count_x=10**6, count_y=10**6, **grid),
            lambda: many(9, "GridPattern", count_x=50, count_y=50, **grid),
            lambda: part.constrain("(" * 10**7 + "base.height" + ")" * 10**7 + " > 1"),
            lambda: part.define("/dev/zero"),
            lambda: open_document(Path({str(tmp_path / "huge.FCStd")!r})),
            lambda: sheets_in(Path({str(tmp_path / "huge.FCStd")!r}), dials),
            lambda: sheets_in(Path("/dev/zero"), dials),
        ):
            try:
                call()
            except Exception as error:
                print("refused:", str(error)[-200:])
        """,
        preexec_fn=capped,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
    )
    limits = ["5000 features", "2 to 2500", "can have 20000", "more than 400", "1 MB", "2 GB"]
    refusals = said.split("refused:")[1:]
    assert len(refusals) == 8
    for limit, refusal in zip([*limits, "100 MB", "100 MB"], refusals, strict=True):
        assert limit in refusal


@pytest.mark.parametrize("seed", range(3))
def test_any_damage_to_a_class_file_gives_a_part_or_a_reason(document, tmp_path, seed):
    (clean,) = blocks(ROOT / "docs" / "class-files.md", "toml")
    values = [
        '""',
        "0",
        "-1",
        "1e400",
        "nan",
        "true",
        "[]",
        "[[]]",
        "{}",
        '"x"',
        '"1/0"',
        '["a", 1]',
    ]
    chance, outcomes = random.Random(seed), set()
    for _ in range(60):
        lines = clean.splitlines()
        for _ in range(chance.randint(1, 2)):
            key, _, value = lines[place := chance.randrange(len(lines))].rpartition("=")
            other = chance.choice([*values, chance.choice(lines).rpartition("=")[2]])
            lines[place] = chance.choice(
                [f"{key}= {other}{' }' * value.count('}')}", "", lines[place - 1]]
            )
        (tmp_path / "mine.toml").write_text("\n".join(lines))
        part = sf.new_part(document)
        part.add("Block", "base", length=100, width=60, height=20)
        try:
            part.define(tmp_path / "mine.toml")
            part.add("KeySeat", on="base.top", x=30, y=30, length=20, width=6, depth=3)
            part.add("Stud", on="base.top", x=70, y=30, diameter=6, height=9)
            outcomes.add(part.check().valid)
        except (sf.ClassError, sf.InvalidOperation) as error:
            outcomes.add(type(error))
    assert {True, sf.ClassError} <= outcomes <= {True, sf.ClassError, sf.InvalidOperation}


@pytest.mark.parametrize("failure", [MemoryError, KeyboardInterrupt])
@pytest.mark.parametrize(
    ("module", "function"),
    [(store, "write_feature"), (view_store, "write_record"), (product_store, "write_entry")],
)
def test_an_exception_within_an_operation_leaves_the_document_as_it_was(
    document, monkeypatch, module, function, failure
):
    def state():
        objects = [(obj.Name, getattr(obj, "Diameter", None)) for obj in document.Objects]
        return objects, document.UndoCount, document.Leaf.Shape.Volume, document.Cap.Shape.Volume

    def failing(*arguments):
        real(*arguments)
        raise failure

    sample = ROOT / "tests" / "samples" / "everything-format1-freecad-0.20.FCStd"
    document, real = FreeCAD.openDocument(str(sample)), getattr(module, function)
    product = sf.open_product(document.Hinge)
    before = product.check() and state()
    with monkeypatch.context() as patch, contextlib.suppress(failure):
        patch.setattr(module, function, failing)
        product.part("leaf").edit("pin_pin", diameter=14)
    assert state() == before
    everything.assert_that_it_is_whole_and_can_be_edited(document)
