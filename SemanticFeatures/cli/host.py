"""Loading FreeCAD into a plain Python process."""

from __future__ import annotations

import functools
import importlib
import importlib.util
import os
import sys
from pathlib import Path

__all__ = ["HostError", "load_freecad"]

_LIBRARIES = ("/usr/lib/freecad-python3/lib", "/usr/lib/freecad/lib", "/usr/lib64/freecad/lib64")


class HostError(Exception):
    """FreeCAD, or a package that is needed beside it, cannot be loaded."""


@functools.cache
def load_freecad() -> None:
    """Import FreeCAD with the modules that designs are made of.

    Raises:
        HostError: something is missing. The message says what to do.
    """
    folders = filter(None, [os.environ.get("FREECAD_LIB"), *_LIBRARIES])
    sys.path += [folder for folder in folders if Path(folder).is_dir()]
    try:
        freecad = importlib.import_module("FreeCAD")
        # Outside its own program FreeCAD may not find its Mod folder. It then opens a document
        # without a word, and without any of its PartDesign objects.
        for home in (freecad.getHomePath(), freecad.getResourceDir(), "/usr/share/freecad"):
            sys.path += [str(Path(home, name)) for name in ("Mod", "Ext")]
        importlib.import_module("Part")
        importlib.import_module("PartDesign")
    except ImportError as error:
        raise HostError(
            f"FreeCAD cannot be loaded into {sys.executable} ({error}). Use the Python that "
            "FreeCAD was built for, and set FREECAD_LIB to the folder with FreeCAD's library."
        ) from error
    for package in ("numpy", "networkx"):
        if importlib.util.find_spec(package) is None:
            raise HostError(f"{package} is missing: install it for {sys.executable}.")
