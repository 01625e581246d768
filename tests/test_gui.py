"""Runs the tests in ``gui/`` inside FreeCAD's real window, on a virtual screen, and those in
``forms/`` under PySide6.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def test_the_workbench_in_freecads_window(tmp_path):
    (tmp_path / "Mod").mkdir()
    (tmp_path / "Mod" / "SemanticFeatures").symlink_to(ROOT)
    shutil.copy(ROOT / "scripts" / "settings.cfg", tmp_path / "user.cfg")
    screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1280x800x24"]
    done = subprocess.run(
        [*screen, "freecad", "-u", tmp_path / "user.cfg", ROOT / "tests" / "gui" / "run.FCMacro"],
        env={
            **os.environ,
            "FREECAD_USER_HOME": str(tmp_path),
            "GUI_TEST_LOG": str(tmp_path / "log"),
        },
        capture_output=True,
        text=True,
        timeout=600,
        check=False,
    )
    log = (tmp_path / "log").read_text() if (tmp_path / "log").exists() else done.stderr
    assert (done.returncode, " passed" in log) == (0, True), log


@pytest.mark.skipif(
    not Path(os.environ.get("PYSIDE6", "?")).is_dir(), reason="scripts/test installs it"
)
def test_the_forms_under_pyside6():
    done = subprocess.run(
        [sys.executable, "-B", "-m", "pytest", "-q", ROOT / "tests" / "forms" / "under_pyside6.py"],
        env={**os.environ, "PYTHONPATH": os.environ["PYSIDE6"], "QT_QPA_PLATFORM": "offscreen"},
        capture_output=True,
        text=True,
        timeout=600,
        check=False,
    )
    assert (done.returncode, " passed" in done.stdout) == (0, True), done.stdout + done.stderr
