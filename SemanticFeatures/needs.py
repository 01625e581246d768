"""What must be installed beside this package, and what to do if it is not."""

from __future__ import annotations

import importlib.util
import sys

__all__ = ["lack", "require"]

_PACKAGES = ("numpy", "networkx", *(["tomli"] if sys.version_info < (3, 11) else []))


def lack() -> str | None:
    """Return the first package that is missing."""
    return next((name for name in _PACKAGES if importlib.util.find_spec(name) is None), None)


def require() -> None:
    """Raise ImportError, with advice, unless FreeCAD and the packages can be imported."""
    if "FreeCAD" not in sys.modules and importlib.util.find_spec("FreeCAD") is None:
        raise ImportError(
            "Semantic Features needs FreeCAD: run this in FreeCAD or with freecadcmd. "
            "The command semantic-features finds FreeCAD by itself."
        )
    if package := lack():
        raise ImportError(
            f"Semantic Features needs the Python package {package}. Reinstall the addon with the "
            "Addon Manager, which offers to install it, or install it for FreeCAD's Python."
        )
