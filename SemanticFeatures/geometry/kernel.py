"""FreeCAD's geometry kernel, imported in a safe order, with its version differences hidden."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, TypeAlias

import FreeCAD

# Importing Part before FreeCAD crashes plain Python, so other modules take both from here.
import Part

__all__ = [
    "KERNEL_ERRORS",
    "FreeCAD",
    "Matrix",
    "Part",
    "Shape",
    "ShapeIndex",
    "Vector",
    "detached",
    "solids_of",
    "surface_of",
    "unnamed",
]

Shape: TypeAlias = Any
Vector: TypeAlias = Any
Matrix: TypeAlias = Any

KERNEL_ERRORS = (Part.OCCError, RuntimeError, ValueError)
"""What a failed kernel call raises; which one depends on the call and on the FreeCAD version."""


def detached(shape: Shape, matrix: Matrix | None = None) -> Shape:
    """Return a copy that shares nothing with a document, moved by a similarity ``matrix``."""
    copy = shape.copy()
    if hasattr(copy, "ElementMap"):
        # Since 1.0 a shape names its elements. That slows down a fuse, and can crash on its faces.
        copy.ElementMap, copy.Tag, copy.Hasher = {}, 0, None
    if matrix is not None and matrix != FreeCAD.Matrix():
        # A location cannot hold a mirror or a scale: those must go into the geometry.
        copy.transformShape(matrix, abs(matrix.determinant() - 1) > 1e-9)
    return copy


def unnamed(shape: Shape) -> Shape:
    """Return the same shape without the names that FreeCAD gives its elements since 1.0."""
    return shape.reversed().reversed() if getattr(shape, "ElementMapSize", 0) else shape


def solids_of(shape: Shape | None) -> list[Shape]:
    """Return the solids of a shape, which may be missing or null."""
    solids = [] if shape is None or shape.isNull() else shape.Solids
    # A fuse turns the pieces of a reversed solid inside out.
    return [
        s if s.Orientation == "Forward" else Part.Solid(Part.Compound(s.Shells)) for s in solids
    ]


def surface_of(face: Shape) -> Any:
    """Return a face's surface, or None if it is of a type that FreeCAD does not wrap."""
    try:
        return face.Surface
    except TypeError:
        return None


class ShapeIndex:
    """Numbers shapes in order of appearance. The two orientations of a shape get one number."""

    def __init__(self) -> None:
        self._shapes: list[Shape] = []
        self._by_hash: dict[int, list[int]] = {}

    def number(self, shape: Shape) -> int:
        """Return the shape's number, giving it the next one if it is new."""
        candidates = self._by_hash.setdefault(shape.hashCode(), [])
        for number in candidates:
            if self._shapes[number].isSame(shape):
                return number
        candidates.append(len(self._shapes))
        self._shapes.append(shape)
        return candidates[-1]

    def __getitem__(self, number: int) -> Shape:
        return self._shapes[number]

    def __iter__(self) -> Iterator[Shape]:
        return iter(self._shapes)

    def __len__(self) -> int:
        return len(self._shapes)
