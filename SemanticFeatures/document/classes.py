"""The classes that a part can use, and those that it carries along."""

from __future__ import annotations

import functools
import json
from collections.abc import Iterable
from pathlib import Path

from ..features.class_files import ClassError
from ..features.classes import FeatureClass
from ..geometry.kernel import FreeCAD
from ..model.semantic.library import Library, built_in, read_classes, verified_class

__all__ = ["carried_class", "classes_to_carry", "installed", "user_folder"]


def user_folder() -> Path:
    """Return the folder whose class files every part can use."""
    return Path(FreeCAD.getUserAppDataDir(), "SemanticFeatures", "classes")


def installed() -> Library:
    """Return the built-in classes and those in the user's folder. A faulty file is reported."""
    files = sorted(path for path in user_folder().glob("*") if path.suffix.lower() == ".toml")
    return _installed(tuple((path, path.stat().st_mtime_ns) for path in files if path.is_file()))


@functools.lru_cache(maxsize=1)
def _installed(files: tuple[tuple[Path, int], ...]) -> Library:
    library = dict(built_in())
    for path, _ in files:
        try:
            library |= read_classes(path, library)
        except ClassError as error:
            FreeCAD.Console.PrintWarning(f"{error}\n")
    return library


def classes_to_carry(used: Iterable[FeatureClass]) -> dict[str, str]:
    """Return those of some classes that are not built in, as the text that a document stores."""
    return {cls.name: json.dumps(cls.table) for cls in used if built_in().get(cls.name) is not cls}


@functools.lru_cache(maxsize=256)
def carried_class(name: str, text: str) -> FeatureClass:
    """Return a class that a document carries.

    Raises:
        ClassError: it is damaged.
    """
    try:
        table = json.loads(text)
    except (ValueError, RecursionError):
        table = None
    if not isinstance(table, dict):
        raise ClassError(f"The class {name} that the document carries is damaged.")
    return verified_class(name, table)
