"""A look into an FCStd file. FreeCAD would open what it can of a damaged one, in silence."""

from __future__ import annotations

import re
import zipfile
import zlib
from pathlib import Path
from xml.parsers import expat

__all__ = ["damage_of", "saved_by"]

MOST_UNPACKED = 2 * 2**30

_CONTENTS = "Document.xml"
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, ValueError)


def damage_of(path: Path) -> str | None:
    """Return why a file must not be given to FreeCAD, if there is a reason."""
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED:
                return (
                    f"The file unpacks to more than {MOST_UNPACKED >> 30} GB, which is the limit."
                )
            with archive.open(_CONTENTS) as contents:
                expat.ParserCreate().ParseFile(contents)
            damaged = archive.testzip()
    except (*_DAMAGE, expat.ExpatError):
        return "The file is damaged, or is no FreeCAD document."
    return damaged and f"The file is damaged: {damaged} in it cannot be unpacked."


def saved_by(path: Path) -> str | None:
    """Return the version of FreeCAD that saved a file, if it says."""
    if not path.is_file():
        return None
    try:
        with zipfile.ZipFile(path) as archive, archive.open(_CONTENTS) as contents:
            found = re.search(rb'ProgramVersion="(\d+\.\d+)', contents.read(1000))
    except _DAMAGE:
        return None
    return found[1].decode() if found else None
