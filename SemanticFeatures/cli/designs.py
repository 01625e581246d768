"""Opening a design file, with a clear word for each way in which that fails."""

from __future__ import annotations

import codecs
import io
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from ..document.checking import review_part
from ..geometry.kernel import KERNEL_ERRORS, FreeCAD, Part, Shape, solids_of
from ..operations.checking.check import review_shape
from ..operations.checking.review import Review
from ..readers.objects import DocumentObject, is_a
from ..readers.parts import checked_among, parts_among
from ..readers.solids import MESH_ADVICE, no_solid
from .archives import damage_of
from .jobs import DOCUMENT, MESHES, SUFFIXES

__all__ = ["OpenPart", "UnreadableFile", "open_document", "opened"]


class UnreadableFile(Exception):
    """The file holds no design that can be read. The message says why."""


@dataclass(frozen=True)
class OpenPart:
    """A part of an open file: an object of a document, or the shape that the file is."""

    name: str
    label: str
    review: Callable[[], Review]
    source: DocumentObject | Shape


@contextmanager
def opened(path: Path, *, needs_solid: bool = False) -> Iterator[list[OpenPart]]:
    """Open a file for as long as its parts are needed.

    Raises:
        UnreadableFile: it is missing, damaged or of another kind.
    """
    if path.suffix.lower() != DOCUMENT:
        _probe(path)
        yield [_solid_in(path)]
        return
    document = open_document(path)
    try:
        parts = (parts_among if needs_solid else checked_among)(document.Objects)
        if not parts and needs_solid:
            raise UnreadableFile(_without_parts(document.Objects))
        yield [OpenPart(p.Name, p.Label, partial(review_part, p), p) for p in parts]
    finally:
        for name in list(FreeCAD.listDocuments()):  # Its links may have opened others.
            FreeCAD.closeDocument(name)


def open_document(path: Path) -> Any:
    """Open a FreeCAD document.

    Raises:
        UnreadableFile: it is missing, damaged or of another kind.
    """
    _probe(path)
    if path.suffix.lower() != DOCUMENT:
        raise UnreadableFile("The file has no parameters: only an FCStd file does.")
    if damage := damage_of(path):
        raise UnreadableFile(damage)
    try:
        if str(path).isprintable():
            return FreeCAD.openDocument(str(path))
        with tempfile.TemporaryDirectory() as folder:  # FreeCAD takes names in Unicode only.
            return FreeCAD.openDocument(shutil.copy(path, str(Path(folder, "part.FCStd"))))
    except (OSError, *KERNEL_ERRORS) as error:
        raise UnreadableFile(f"FreeCAD cannot open the file: {error}.") from error


def _probe(path: Path) -> None:
    try:
        with path.open("rb") as file:
            is_empty = not file.read(1)
    except FileNotFoundError:
        raise UnreadableFile("There is no such file.") from None
    except OSError as error:
        raise UnreadableFile(f"The file cannot be read: {error.strerror}.") from error
    if path.suffix.lower() in MESHES:
        raise UnreadableFile(f"The file {MESH_ADVICE}")
    if path.suffix.lower() not in SUFFIXES:
        raise UnreadableFile("Only FCStd, STEP and BREP files can be checked.")
    if is_empty:
        raise UnreadableFile("The file is empty.")


def _solid_in(path: Path) -> OpenPart:
    try:
        with _plainly(path) as plain:
            shape = Part.read(str(plain))
    except (OSError, *KERNEL_ERRORS) as error:
        raise UnreadableFile("The file is damaged, or is not what its name says.") from error
    if not solids_of(shape):
        is_empty = shape.isNull() or not shape.Faces
        raise UnreadableFile(
            "The file is damaged, or holds no solid." if is_empty else no_solid("The file", shape)
        )
    return OpenPart(path.stem, path.stem, partial(review_shape, shape, path.stem, path.stem), shape)


@contextmanager
def _plainly(path: Path) -> Iterator[Path]:
    """Give the kernel a file as it wants one: no byte-order mark, plain line ends, a plain name."""
    with tempfile.TemporaryDirectory() as folder, path.open("rb") as file:
        mark = file.peek(2)[:2]
        encoding = "utf-16" if mark in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
        plain = Path(folder, f"part{path.suffix.lower()}")
        with plain.open("w", encoding="utf-8", errors="surrogateescape", newline="\n") as copy:
            shutil.copyfileobj(io.TextIOWrapper(file, encoding, "surrogateescape"), copy)
        yield plain


def _without_parts(objects: list[DocumentObject]) -> str:
    for obj in objects:
        if is_a(obj, "Mesh::Feature"):
            return f"{obj.Label} {MESH_ADVICE}"
        if is_a(obj, "Part::Feature") and not obj.Shape.isNull() and obj.Shape.Faces:
            return no_solid(obj.Label, obj.Shape)
    return "The file holds no solid."
