"""The command line, run as a user runs it."""

import json
import os
import pty
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from SemanticFeatures.operations.workers import pool

from .building import Body, FreeCAD, Part, Vector, circle, rectangle

ROOT = Path(__file__).parents[1]
EXAMPLE = ROOT / "examples" / "bracket.FCStd"
COMMAND = [sys.executable, "-B", "-m", "SemanticFeatures", "check"]


def run(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=False, **options)


def files(*arguments):
    done = run(*arguments, "--json")
    return done.returncode, json.loads(done.stdout)["files"]


def save_plate(path, thickness=10, cap=False, label="Body"):
    body = Body(FreeCAD.newDocument())
    body.obj.Label = label
    body.plate(thickness)
    body.pocket("Bore", circle(20, 15, 6), 10, z=thickness)
    if cap:
        body.pad("Cap", rectangle(15, 10, 10, 10), 3, z=thickness)
    path.parent.mkdir(parents=True, exist_ok=True)
    body.document.saveAs(str(path))
    FreeCAD.closeDocument(body.document.Name)
    return path


def worker_of(process):
    """Wait for the command's worker process, and return its id."""
    for _ in range(600):
        for task in Path(f"/proc/{process.pid}/task").iterdir():
            for child in (task / "children").read_text().split():
                if b"worker" in Path(f"/proc/{child}/cmdline").read_bytes():
                    return int(child)
        time.sleep(0.05)
    raise AssertionError("No worker was started.")


@pytest.fixture
def sound(tmp_path):
    return save_plate(tmp_path / "sound.FCStd")


@pytest.fixture
def hanging(tmp_path):
    """A file that never answers."""
    os.mkfifo(tmp_path / "hanging.FCStd")
    return tmp_path / "hanging.FCStd"


def test_json_has_the_promised_form_and_the_file_is_unchanged():
    before = EXAMPLE.read_bytes()
    done = run(EXAMPLE, "--json")
    output = json.loads(done.stdout)
    (part,) = output["files"][0].pop("parts")
    assert output == {"format": 1, "files": [{"path": str(EXAMPLE), "error": None}]}
    assert list(part) == ["name", "label", "status", "volume", "findings"]
    assert (part["name"], part["label"], part["status"]) == ("Body", "Bracket", "invalid")
    first = part["findings"][0]
    assert isinstance(first.pop("hints"), list)
    assert first == {
        "kind": "transmutation",
        "severity": "error",
        "feature": "Pocket001",
        "causes": ["Pad003"],
        "message": "Through hole Bore is now blind: Rib covers an opening.",
    }
    assert (done.returncode, done.stderr, EXAMPLE.read_bytes()) == (1, "", before)


def test_text_is_plain_in_a_pipe():
    done = run(EXAMPLE)
    assert "    error    Recess cuts nothing: it misses the part. [absorption]\n" in done.stdout
    assert done.stdout.endswith("1 part in 1 file: 2 errors, 1 warning, 0 notes.\n")
    assert "\x1b" not in done.stdout + done.stderr


def test_a_terminal_gets_colour_and_progress():
    ours, theirs = pty.openpty()
    environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    command = [*COMMAND, EXAMPLE]
    subprocess.run(command, cwd=ROOT, stdout=theirs, stderr=theirs, env=environment, check=False)
    shown = os.read(ours, 10_000).decode()
    assert "Checked 1 of 1: bracket.FCStd" in shown
    assert "\x1b[1;31minvalid\x1b[0m" in shown


def test_a_label_cannot_command_the_terminal_or_break_its_encoding(tmp_path):
    path = save_plate(tmp_path / "ü ñ.FCStd", label="Größe\x9b2J")
    done = run(path, env={**os.environ, "PYTHONIOENCODING": "ascii"})
    assert (done.returncode, r"Gr\xf6\xdfe\x9b2J (Body): valid" in done.stdout) == (0, True)


def test_warnings_fail_only_when_asked_to(tmp_path, sound):
    covered = save_plate(tmp_path / "covered.FCStd", cap=True)
    assert run(covered).returncode == 0
    assert run(covered, "--fail-on", "warning").returncode == 1
    assert run(sound, "--fail-on", "warning").returncode == 0


def test_a_folder_is_searched_for_every_kind_of_design(tmp_path, sound):
    (tmp_path / "sub").mkdir()
    hollow = Part.makeBox(9, 9, 9).cut(Part.makeBox(1, 1, 1, Vector(4, 4, 4)))
    hollow.exportStep(str(tmp_path / "sub" / "hollow.STEP"))
    pair = Part.Compound([Part.makeBox(1, 1, 1), Part.makeBox(1, 1, 1, Vector(2, 0, 0))])
    pair.exportBrep(str(tmp_path / "pair.brep"))
    (tmp_path / "notes.txt").write_text("no design")
    save_plate(tmp_path / ".git" / "hidden.FCStd")
    status, results = files(tmp_path, "--jobs", 2)
    kinds = {
        Path(result["path"]).name: [f["kind"] for f in part["findings"] if f["severity"] == "error"]
        for result in results
        for part in result["parts"]
    }
    assert kinds == {"pair.brep": ["disconnection"], sound.name: [], "hollow.STEP": ["closure"]}
    assert status == 1


def test_against_an_older_file_or_folder(tmp_path):
    old = save_plate(tmp_path / "old" / "sub" / "plate.FCStd", 10)
    new = save_plate(tmp_path / "new" / "sub" / "plate.FCStd", 12)
    save_plate(tmp_path / "new" / "sub" / "unrelated.FCStd", 12)
    assert run(new).returncode == 0
    for arguments in ([new, "--against", old], [tmp_path / "new", "--against", tmp_path / "old"]):
        status, results = files(*arguments)
        findings = [f for result in results for f in result["parts"][0]["findings"]]
        assert status == 1
        assert [(f["kind"], f["feature"], f["causes"]) for f in findings] == [
            ("transmutation", "Bore", ["Plate"])
        ]


def test_each_broken_file_gets_its_reason_and_the_batch_goes_on(tmp_path, sound):
    data = EXAMPLE.read_bytes()
    broken = {
        "empty.FCStd": (b"", "is empty"),
        "half.FCStd": (data[: len(data) // 2], "damaged"),
        "scratched.FCStd": (data[:30_000] + bytes(200) + data[30_200:], "damaged"),
        "letter.FCStd": (b"Dear reader", "no FreeCAD document"),
        "letter.step": (b"Dear reader", "damaged"),
        "letter.brep": (b"Dear reader", "damaged"),
        "letter.txt": (b"Dear reader", "Only FCStd, STEP and BREP"),
    }
    for name, (content, _) in broken.items():
        (tmp_path / name).write_bytes(content)
    Part.makePlane(1, 1).exportBrep(str(tmp_path / "sheet.brep"))
    reasons = {name: reason for name, (_, reason) in broken.items()}
    reasons |= {"sheet.brep": "no solid", "missing.FCStd": "no such file"}
    status, (*results, last) = files(*(tmp_path / name for name in reasons), sound)
    for result, reason in zip(results, reasons.values(), strict=True):
        assert reason in result["error"], result
    assert (status, last["error"], last["parts"][0]["status"]) == (2, None, "valid")


def test_a_broken_older_file_is_named_as_such(tmp_path, sound):
    (tmp_path / "old.FCStd").write_text("Dear reader")
    status, (result,) = files(sound, "--against", tmp_path / "old.FCStd")
    assert (status, result["error"].startswith("The earlier version cannot be read")) == (2, True)


def test_a_hang_costs_only_its_own_file(hanging, sound):
    status, (hung, other) = files(hanging, sound, "--timeout", 10, "--jobs", 2)
    assert hung["error"] == "The time limit of 10 s (--timeout) ran out while opening the file."
    assert (status, other["parts"][0]["status"]) == (2, "valid")


def test_a_crash_costs_only_its_own_file(hanging, sound):
    command = [*COMMAND, hanging, sound, "--json", "--jobs", "1"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE) as process:
        os.kill(worker_of(process), signal.SIGKILL)
        crashed, other = json.loads(process.communicate()[0])["files"]
    assert crashed["error"] == "FreeCAD crashed (Killed) while opening the file."
    assert (process.returncode, other["parts"][0]["status"]) == (2, "valid")


def test_an_interrupt_leaves_no_worker(hanging):
    def heed_interrupts():  # A shell starts its background jobs deaf to them.
        signal.signal(signal.SIGINT, signal.default_int_handler)

    options = {"cwd": ROOT, "stderr": subprocess.PIPE, "preexec_fn": heed_interrupts}
    with subprocess.Popen([*COMMAND, hanging], **options) as process:
        worker = worker_of(process)
        process.send_signal(signal.SIGINT)
        assert process.communicate()[1] == b"Interrupted.\n"
    assert (process.returncode, Path(f"/proc/{worker}").exists()) == (130, False)


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ([], "required: PATH"),
        ([EXAMPLE, "--jobs", "0"], "whole number above 0"),
        ([EXAMPLE, "--against", "nowhere"], "no file or folder nowhere"),
        ([ROOT / "icons"], "no FCStd, STEP or BREP file"),
    ],
)
def test_a_wrong_call_says_what_is_wrong(arguments, complaint):
    done = run(*arguments)
    assert (done.returncode, done.stdout, complaint in done.stderr) == (2, "", True)


def test_the_run_script_works_from_any_folder_and_without_a_display(tmp_path):
    shutil.copy(EXAMPLE, tmp_path / "mine.FCStd")
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    for arguments, status in ([], 0), (["check", "mine.FCStd"], 1):
        command = [ROOT / "scripts" / "run", *arguments]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, check=False
        )
        assert (done.returncode, b"Bore is now blind" in done.stdout) == (status, True)


def test_importing_the_package_needs_no_freecad():
    code = "import sys, SemanticFeatures; sys.exit('FreeCAD' in sys.modules)"
    assert subprocess.run([sys.executable, "-B", "-c", code], cwd=ROOT, check=False).returncode == 0


def test_an_interrupt_while_a_worker_starts_leaves_none(monkeypatch):
    started, start = [], subprocess.Popen

    def interrupted(*arguments, **options):
        started.append(start(*arguments, **options))
        signal.raise_signal(signal.SIGINT)
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", interrupted)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt), pool.Pool(1) as workers:
            list(workers.answers([{}]))
    finally:
        signal.signal(signal.SIGINT, before)
    assert [process.returncode for process in started] == [-signal.SIGKILL]
