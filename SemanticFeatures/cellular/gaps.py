"""Space that no feature owns, found from the faces that have a cell on one side only."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from networkx.utils import UnionFind

from ..geometry.fan import facing_pairs
from ..geometry.kernel import Part
from .entities import CellFace

__all__ = ["Gap", "find_gaps"]


@dataclass(frozen=True, eq=False)
class Gap:
    """An unowned space that cells enclose, and the cell faces that look into it."""

    faces: tuple[CellFace, ...]
    volume: float


def find_gaps(free_faces: Sequence[CellFace]) -> list[Gap]:
    """Sort faces without a partner into closed shells, and return those that face inward."""
    shells = UnionFind(free_faces)
    for edge in dict.fromkeys(edge for face in free_faces for edge in face.edges):
        faces = [face for face in edge.faces if face.partner is None]
        if len(faces) == 2:
            shells.union(*faces)
        elif len(faces) > 2:  # Cells touch along this edge, and may part two spaces there.
            for one, other in facing_pairs(edge.shape, [face.shape for face in faces]):
                shells.union(faces[one], faces[other])
    groups = [tuple(sorted(shell, key=hash)) for shell in shells.to_sets()]
    if len(groups) < 2:
        return []
    volumes = [Part.Compound([face.shape for face in group]).Volume for group in groups]
    return [
        Gap(group, -volume) for group, volume in zip(groups, volumes, strict=True) if volume < 0
    ]
