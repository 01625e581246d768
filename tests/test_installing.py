"""Each way to install it, outside the checkout, up to a check of the example."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import SemanticFeatures as sf
from SemanticFeatures.operations.workers import hosts

from .building import FreeCAD
from .test_command_line import EXAMPLE, ROOT

VICE = ROOT / "examples" / "bench_vice.FCStd"
CLEAN = {name: os.environ[name] for name in ("HOME", "LANG") if name in os.environ}
IN_WINDOW = """
import json, os, traceback
from PySide2 import QtCore, QtWidgets

def job():
    try:
        FreeCADGui.activateWorkbench("PartWorkbench")
        {before}
        FreeCADGui.activateWorkbench("SemanticFeaturesWorkbench")
        boxes = FreeCADGui.getMainWindow().findChildren(QtWidgets.QMessageBox)
        said = {{"boxes": [box.text() for box in boxes]}}
        if not said["boxes"]:
            import SemanticFeatures
            from SemanticFeatures.gui.icons import icon_path
            report = SemanticFeatures.check(FreeCAD.openDocument({example!r}))
            said["finding"] = report.findings[0].message
            vice = FreeCAD.openDocument({vice!r})
            vice.jaw.Height = 20
            vice.recompute()
            said["top"], said["icon"] = vice.Fixed.Shape.BoundBox.ZMax, icon_path("Pocket")
    except Exception:
        said = traceback.format_exc()
    with open({out!r}, "w") as file:
        json.dump(said, file)
    os._exit(0)

QtCore.QTimer.singleShot(500, job)
"""


def call(*command, cwd="/", check=True, **environment):
    environment = CLEAN | {"PATH": os.defpath} | {name: str(v) for name, v in environment.items()}
    done = subprocess.run(
        [*map(str, command)], cwd=cwd, env=environment, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0 or not check, done.stdout + done.stderr
    return done


def in_window(home, *options, before="pass"):
    places = {"example": str(EXAMPLE), "vice": str(VICE), "out": str(home / "said.json")}
    (home / "job.FCMacro").write_text(IN_WINDOW.format(before=before, **places))
    shutil.copy(ROOT / "scripts" / "settings.cfg", home / "user.cfg")
    command = ["xvfb-run", "-a", "freecad", "-u", home / "user.cfg", *options, home / "job.FCMacro"]
    call(*command, FREECAD_USER_HOME=home)
    return json.loads((home / "said.json").read_text())


def assert_that_it_works(said, folder):
    assert isinstance(said, dict), said
    assert (said["finding"][:30], said["top"]) == ("Through hole Bore is now blind", 80)
    assert (Path(said["icon"]).is_relative_to(folder), said["icon"][-10:]) == (True, "Pocket.svg")


def assert_that_it_checks(*command, **environment):
    done = call(*command, "check", EXAMPLE, check=False, **environment)
    assert (done.returncode, "Bore is now blind" in done.stdout) == (1, True), done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A repository with what the checkout holds now, committed or not."""
    folder = tmp_path_factory.mktemp("installing") / "repository"
    ignored = shutil.ignore_patterns(".*", "__pycache__", "build", "*.egg-info", "tests", "docs")
    shutil.copytree(ROOT, folder, ignore=ignored)
    author = ["-c", "user.name=test", "-c", "user.email="]
    for arguments in (["init"], ["add", "."], [*author, "commit", "-m", "All"]):
        call("git", *arguments, cwd=folder)
    return folder


def pip(*arguments):
    call(sys.executable, "-m", "pip", *arguments, "--no-deps", "--no-index", "--no-build-isolation")


@pytest.fixture(scope="module")
def wheel(repository):
    source = shutil.copytree(repository, repository.with_name("source"))
    pip("wheel", source, "--wheel-dir", repository.parent)
    return next(repository.parent.glob("*.whl"))


@pytest.fixture(scope="module")
def environment(wheel):
    """A virtual environment with the wheel and nothing else."""
    folder = wheel.with_name("environment")
    call(sys.executable, "-m", "venv", "--without-pip", folder)
    pip("--python", folder / "bin" / "python", "install", wheel)
    return folder


def test_freecads_own_parser_accepts_package_xml():
    metadata = FreeCAD.Metadata(str(ROOT / "package.xml"))
    (workbench,) = metadata.Content["workbench"]
    assert (metadata.Version, (ROOT / metadata.Icon).is_file()) == (sf.__version__, True)
    assert (workbench.Classname, workbench.Subdirectory) == ("SemanticFeaturesWorkbench", "./")
    assert [depend["package"] for depend in workbench.Depend] == ["networkx"]


def test_a_clone_in_the_mod_folder(repository, tmp_path):
    call("git", "clone", repository, folder := tmp_path / "Mod" / "Semantic Features")
    assert_that_it_works(in_window(tmp_path), folder)


def test_without_networkx_the_workbench_says_what_to_do(repository, tmp_path):
    call("git", "clone", repository, tmp_path / "Mod" / "SemanticFeatures")
    said = in_window(tmp_path, before="import sys; sys.modules['networkx'] = None")
    assert ["Addon Manager" in text for text in said["boxes"]] == [True]


def test_the_wheel_holds_every_file(wheel):
    own = {str(p.relative_to(ROOT)) for p in (ROOT / "SemanticFeatures").rglob("*.*")}
    icons = {f"SemanticFeatures/{p.relative_to(ROOT)}" for p in (ROOT / "icons").rglob("*.svg")}
    missing = (own | icons) - set(zipfile.ZipFile(wheel).namelist())
    assert [name for name in missing if "__pycache__" not in name] == []


def test_a_git_url_registers_the_workbench_and_gives_the_command(repository, tmp_path):
    pip("install", f"git+{repository.as_uri()}", "--target", folder := tmp_path / "packages")
    assert_that_it_works(in_window(tmp_path, "-P", folder), folder)
    assert_that_it_checks(folder / "bin" / "semantic-features", PYTHONPATH=folder)


def test_the_command_works_from_a_python_that_cannot_load_freecad(environment):
    """Without numpy this Python is as unfit as one of another version."""
    path = f"{environment / 'bin'}{os.pathsep}{os.defpath}"
    assert_that_it_checks("semantic-features", PATH=path, VIRTUAL_ENV=environment)
    done = call("semantic-features", "family", VICE, "--part", "Fixed", "--json", PATH=path)
    assert json.loads(done.stdout)["variants"][0]["member"]


def test_freecad_can_be_named_as_an_appimage_a_program_or_a_folder(environment, tmp_path):
    image = tmp_path / "FreeCAD 1.AppImage"
    image.write_text('#!/bin/sh\nprogram=$1; shift; "/usr/bin/$program" "$@"\n')
    image.chmod(0o755)
    command = environment / "bin" / "semantic-features"
    for place in (image, shutil.which("freecad"), "/usr"):
        assert_that_it_checks(command, SEMANTIC_FEATURES_FREECAD=place)


def test_a_missing_freecad_gets_a_message_that_says_what_to_do(environment, tmp_path):
    lingering = tmp_path / "lingering"
    lingering.write_text("#!/bin/sh\nexec >&-\nsleep 0.3\nexit 1\n")
    lingering.chmod(0o755)
    for program in ("/nowhere", "/bin/false", lingering):
        command = [
            environment / "bin" / "semantic-features",
            "check",
            EXAMPLE,
            "--freecad",
            program,
        ]
        done = call(*command, check=False)
        assert (done.returncode, done.stderr, hosts.ADVICE in done.stdout) == (2, "", True)
    script = "import SemanticFeatures; SemanticFeatures.check(None)"
    assert "needs FreeCAD" in call(environment / "bin" / "python", "-c", script, check=False).stderr


def test_a_missing_package_gets_a_message_that_says_what_to_do(environment):
    command = [environment / "bin" / "semantic-features", "check", EXAMPLE]
    done = call(*command, "--freecad", environment / "bin" / "python", check=False)
    assert (done.returncode, "install it with pip" in done.stdout) == (2, True)


@pytest.mark.parametrize(
    ("system", "program"),
    [
        ("win32", "Programs/FreeCAD 1.0/bin/FreeCADCmd.exe"),
        ("darwin", "Applications/FreeCAD.app/Contents/Resources/bin/freecadcmd"),
        ("linux", "Applications/FreeCAD_1.0.0-conda-Linux-x86_64.AppImage"),
    ],
)
def test_the_usual_places_are_searched(tmp_path, monkeypatch, system, program):
    (path := tmp_path / program).parent.mkdir(parents=True)
    path.touch(0o755)
    monkeypatch.setattr(sys, "platform", system)
    for name in ("HOME", "LOCALAPPDATA"):
        monkeypatch.setenv(name, str(tmp_path))
    assert str(path) in [command[0] for command in hosts.hosts()]
