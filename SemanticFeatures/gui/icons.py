"""Where the icons are."""

from __future__ import annotations

from pathlib import Path

__all__ = ["icon_path"]


def icon_path(name: str) -> str:
    """Return the path of an icon."""
    return str(Path(__file__).parents[2] / "icons" / f"{name}.svg")
