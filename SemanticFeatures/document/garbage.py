"""Freeing the faces of views that are out of date.

Faces refer to each other, so only Python's collector frees them. That goes by the number of
objects, and cannot see that from FreeCAD 1.0 on a face with its edges holds some 70 kB of the
kernel's memory. Left to itself, it lets a gigabyte pile up.
"""

from __future__ import annotations

import gc
from dataclasses import dataclass

__all__ = ["GARBAGE"]


@dataclass
class _Garbage:
    """The faces that were let go since the last collection, and how many may wait for the next."""

    limit: int = 4000
    faces: int = 0

    def add(self, faces: int) -> None:
        """Count some more, and collect them all once there are enough."""
        self.faces += faces
        if self.faces >= self.limit:
            self.faces = 0
            gc.collect()


GARBAGE = _Garbage()
