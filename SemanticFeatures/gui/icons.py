"""Where the icons are."""

from __future__ import annotations

import functools
from pathlib import Path

__all__ = ["entry_icon", "icon_path"]

_ENTRIES = {
    "Component": "component",
    "Depression": "Pocket",
    "Axis": "relation",
    "Plane": "Facing",
    "Requirement": "range",
    "Interface": "interface",
    "PinHole": "Boss",
    "RibSlot": "Rib",
    "BoltedJoint": "CounterboredHole",
    "ScrewThread": "ThroughHole",
    "Key": "BlindSlot",
    "Dovetail": "DovetailRib",
    "PlaneContact": "Facing",
}


def entry_icon(cls: str) -> str:
    """Return the name of the icon of a class of a product's entries."""
    return _ENTRIES.get(cls, cls)


def icon_path(name: str) -> str:
    """Return the path of an icon. A class that has none of its own gets the one for any feature."""
    return _paths().get(name) or _paths()["feature"]


@functools.cache
def _paths() -> dict[str, str]:
    """A wheel has the icons within the package, and a clone beside it."""
    folders = (folder / "icons" for folder in Path(__file__).parents[1:3])
    folder = next(folder for folder in folders if folder.is_dir())
    return {path.stem: str(path) for path in folder.rglob("*.svg")}
