"""Copies of a document, to try things on."""

from __future__ import annotations

import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ..geometry.kernel import FreeCAD

__all__ = ["Snapshot"]

_LOOKS = "GuiDocument.xml"


class Snapshot:
    """A document as it was at one time. Its file goes when this does."""

    def __init__(self, document: Any) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="semantic-features-")
        self._origin = Path(document.FileName)
        self.path = Path(self._folder.name, "prototype.FCStd")
        document.saveCopy(str(self.path))

    def __del__(self) -> None:
        self._folder.cleanup()

    @contextmanager
    def opened(self) -> Iterator[Any]:
        """Open a copy that no window shows, and close it again."""
        known, active = set(FreeCAD.listDocuments()), FreeCAD.ActiveDocument
        try:
            yield FreeCAD.openDocument(str(self.path), True)
        finally:
            for name in FreeCAD.listDocuments().keys() - known:
                FreeCAD.closeDocument(name)
            if active is not None:
                FreeCAD.setActiveDocument(active.Name)

    def save(self, copy: Any, path: Path) -> None:
        """Save a copy with the original's looks: without a window, FreeCAD would hide all in it."""
        copy.saveCopy(str(path))
        if FreeCAD.GuiUp or not zipfile.is_zipfile(self._origin):
            return
        with zipfile.ZipFile(self._origin) as old, zipfile.ZipFile(path, "a") as new:
            names = old.namelist()
            for name in names[names.index(_LOOKS) :] if _LOOKS in names else ():
                if name not in new.namelist():
                    new.writestr(name, old.read(name), zipfile.ZIP_DEFLATED)
