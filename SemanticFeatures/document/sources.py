"""The sketches and solids that a part's features link to."""

from __future__ import annotations

import json
from collections.abc import Sequence

from ..features.sources import Source
from ..geometry.kernel import Part, Shape
from ..geometry.marks import Mark
from ..readers.objects import DocumentObject, shape_of

__all__ = ["Sources", "marks_as_text", "marks_from"]


class Sources:
    """Copies of linked shapes. An object gives the very same copy until its shape changes."""

    def __init__(self) -> None:
        self._copies: dict[str, tuple[Shape, list[tuple[tuple[Mark, ...], Source]]]] = {}

    def of(self, obj: DocumentObject, earlier: Sequence[Mark], *, is_sketch: bool) -> Source:
        """Return an object's shape, with the names that its faces or edges had ``earlier``."""
        shape, marks = shape_of(obj), tuple(earlier)
        seen, copies = self._copies.get(obj.Name, (Part.Shape(), []))
        if shape.isNull() or seen.isNull() or not shape.isSame(seen):
            self._copies[obj.Name] = (shape, copies := [])
        for asked_with, source in copies:
            if marks in (asked_with, source.marks) and source.is_sketch == is_sketch:
                return source
        copies.append((marks, Source.of(obj.Name, shape, marks, is_sketch=is_sketch)))
        return copies[-1][1]


def marks_as_text(marks: Sequence[Mark]) -> str:
    """Return marks as a document stores them."""
    return json.dumps(marks, separators=(",", ":"))


def marks_from(text: str) -> tuple[Mark, ...]:
    """Return the marks that a document stores."""
    rows = json.loads(text or "[]")
    return tuple(
        Mark(name, kind, tuple(way), tuple(at), size) for name, kind, way, at, size in rows
    )
