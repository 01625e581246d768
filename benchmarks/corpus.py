"""Running a measurement on each design of a folder, each in a fresh process."""

from __future__ import annotations

import argparse
import importlib
import os
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, TypeVar

from SemanticFeatures.cli.host import load_freecad

T = TypeVar("T")


def for_each_design(measure: Callable[[Path], list[T]]) -> list[T]:
    """Return the samples from every FCStd file in the folder that the command line names."""
    parser = argparse.ArgumentParser(description=sys.modules["__main__"].__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="", help="a part of the names of the files to take")
    options = parser.parse_args()
    samples: list[T] = []
    for path in sorted(p for p in options.folder.rglob("*.FCStd") if options.only in p.name):
        with ProcessPoolExecutor(1, initializer=start_quietly) as pool:
            samples += pool.submit(measure, path).result()
    if not samples:
        parser.error(f"there is nothing to measure in {options.folder}")
    return samples


def open_bodies(path: Path) -> list[Any]:
    """Open a file, and return its Bodies that hold a solid."""
    document = importlib.import_module("FreeCAD").openDocument(str(path))
    return [body for body in document.findObjects("PartDesign::Body") if body.Shape.Solids]


def start_quietly() -> None:
    """Load FreeCAD and the checks into a worker, whose output goes nowhere."""
    for stream in (sys.stdout, sys.stderr):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    load_freecad()
    importlib.import_module("SemanticFeatures.operations.checking.check")
