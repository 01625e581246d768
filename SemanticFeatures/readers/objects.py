"""Questions to document objects whose answers differ between FreeCAD's versions."""

from __future__ import annotations

import functools
import zipfile
from pathlib import Path
from typing import Any, TypeAlias
from weakref import WeakValueDictionary
from xml.etree import ElementTree

from ..geometry.kernel import FreeCAD, Matrix, Part, Shape
from ..model.history import Stored

__all__ = [
    "DocumentObject",
    "body_of",
    "failure_of",
    "flag",
    "has_solids",
    "is_a",
    "is_link",
    "is_outdated",
    "is_product",
    "is_semantic_part",
    "linked",
    "placement_of",
    "shape_of",
    "stored",
]

DocumentObject: TypeAlias = Any

_STORED: WeakValueDictionary[object, Stored] = WeakValueDictionary()
"""While a review is kept, the next one need not measure the shapes that have stayed."""


def is_a(obj: DocumentObject, *types: str) -> bool:
    """Whether an object is of one of the types, or of a type derived from one."""
    return any(obj.isDerivedFrom(name) for name in types)


def is_link(obj: DocumentObject) -> bool:
    """Whether an object shows another object, once or as an array."""
    return hasattr(obj, "LinkedObject") or is_a(obj, "App::LinkGroup")


def is_semantic_part(obj: DocumentObject) -> bool:
    """Whether an object is a part that is modelled with semantic features."""
    return getattr(obj, "SemanticType", None) == "Part" and not is_link(obj)


def is_product(obj: DocumentObject) -> bool:
    """Whether an object holds the conceptual and the assembly view of some semantic parts."""
    return getattr(obj, "SemanticType", None) == "Product" and not is_link(obj)


def is_outdated(obj: DocumentObject) -> bool:
    """Whether an object, or something that it depends on, awaits a recompute."""
    return any("Touched" in other.State for other in (obj, *obj.OutListRecursive))


def linked(obj: DocumentObject, name: str) -> DocumentObject | None:
    """Return the first object that a link property of any kind points to."""
    value = getattr(obj, name, None)
    while isinstance(value, (tuple, list)):
        value = value[0] if value else None
    return value if hasattr(value, "TypeId") and hasattr(value, "Document") else None


def shape_of(obj: DocumentObject) -> Shape:
    """Return an object's stored shape, in its container's coordinates. It may be null."""
    return obj.Shape if is_a(obj, "Part::Feature") else Part.getShape(obj)


def stored(obj: DocumentObject, frame: Matrix) -> Stored:
    """Return an object's stored shape, with the matrix that leads out of its container."""
    shape = shape_of(obj)
    if shape.isNull():
        return Stored(shape, frame)
    key = (shape.hashCode(), frame.A)
    if (known := _STORED.get(key)) is None or not known.shape.isEqual(shape):
        known = _STORED[key] = Stored(shape, frame)
    return known


def has_solids(obj: DocumentObject) -> bool:
    """Whether an object's stored shape holds a solid."""
    shape = shape_of(obj)
    return not shape.isNull() and shape.countElement("Solid") > 0


def placement_of(obj: DocumentObject) -> Matrix:
    """Return an object's placement as a matrix."""
    return obj.Placement.toMatrix() if hasattr(obj, "Placement") else FreeCAD.Matrix()


def body_of(obj: DocumentObject) -> DocumentObject | None:
    """Return the Body that holds an object."""
    bodies = (parent for parent in obj.InList if is_a(parent, "PartDesign::Body"))
    return next((body for body in bodies if obj in body.Group), None)


def failure_of(obj: DocumentObject) -> str | None:
    """Return why FreeCAD could not compute an object, or None if it could."""
    if "Invalid" in obj.State:
        return str(obj.getStatusString()).strip().rstrip(".")
    return "it has no shape" if shape_of(obj).isNull() else None


def flag(obj: DocumentObject, name: str) -> bool:
    """Return a Boolean property, from the saved file if this FreeCAD is too old to know it."""
    if hasattr(obj, name):
        return bool(getattr(obj, name))
    path = Path(obj.Document.FileName)
    return path.is_file() and (obj.Name, name) in _saved_flags(path, path.stat().st_mtime_ns)


@functools.lru_cache(maxsize=4)
def _saved_flags(path: Path, _modified: int) -> frozenset[tuple[str, str]]:
    try:
        with zipfile.ZipFile(path) as archive, archive.open("Document.xml") as file:
            root = ElementTree.parse(file).getroot()
    except (OSError, KeyError, zipfile.BadZipFile, ElementTree.ParseError):
        return frozenset()  # The file has changed since it was opened, and says nothing now.
    return frozenset(
        (saved.get("name", ""), prop.get("name", ""))
        for saved in root.iterfind("ObjectData/Object")
        for prop in saved.iterfind("Properties/Property")
        if prop.find("Bool[@value='true']") is not None
    )
