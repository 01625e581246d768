"""Loading FreeCAD into a plain Python process."""

from __future__ import annotations

import functools
import importlib
import sys
from pathlib import Path

from .. import needs
from ..operations.workers.hosts import libraries

__all__ = ["HostError", "load_freecad"]


class HostError(Exception):
    """FreeCAD, or a package that is needed beside it, cannot be loaded. ``lack`` says which."""

    def __init__(self, lack: str) -> None:
        super().__init__(f"{sys.executable} {lack}.")
        self.lack = lack


@functools.cache
def load_freecad() -> None:
    """Import FreeCAD with the modules that designs are made of.

    Raises:
        HostError: something is missing. The message says what to do.
    """
    sys.path += [] if "FreeCAD" in sys.modules else libraries()
    try:
        freecad = importlib.import_module("FreeCAD")
        # Outside its own program FreeCAD may not find its Mod folder. It then opens a document
        # without a word, and without any of its PartDesign objects.
        for home in (freecad.getHomePath(), freecad.getResourceDir(), "/usr/share/freecad"):
            sys.path += [str(Path(home, name)) for name in ("Mod", "Ext")]
        importlib.import_module("Part")
        importlib.import_module("PartDesign")
    except ImportError as error:
        raise HostError(f"cannot load FreeCAD ({error})") from error
    if package := needs.lack():
        advice = "install it with pip for this command's Python, or for FreeCAD's own"
        raise HostError(f"lacks the Python package {package}: {advice}")
