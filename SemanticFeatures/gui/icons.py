"""Where the icons are."""

from __future__ import annotations

import functools
from pathlib import Path

__all__ = ["icon_path"]


def icon_path(name: str) -> str:
    """Return the path of an icon. A class that has none of its own gets the one for any feature."""
    return _paths().get(name) or _paths()["feature"]


@functools.cache
def _paths() -> dict[str, str]:
    return {path.stem: str(path) for path in Path(__file__).parents[2].glob("icons/**/*.svg")}
