"""What a step that stores no tool did to a shape."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from . import tolerances
from .extent import Nature
from .fuse import Fusion, fusions
from .kernel import FreeCAD, Part, Shape, detached, solids_of
from .local_difference import lumps_between
from .measures import is_sliver, samples

__all__ = ["Difference", "difference", "surroundings"]


@dataclass(frozen=True)
class Difference:
    """The solids that were removed from a shape, and those that were added to it."""

    removed: tuple[Shape, ...]
    added: tuple[Shape, ...]

    def by_nature(self) -> list[tuple[Nature, tuple[Shape, ...]]]:
        """Return the removed and the added solids, as far as there are any."""
        both = [(Nature.SUBTRACTIVE, self.removed), (Nature.ADDITIVE, self.added)]
        return [(nature, solids) for nature, solids in both if solids]


def difference(
    before: Sequence[Shape], after: Sequence[Shape], volumes: tuple[float, float] | None = None
) -> Difference:
    """Return what turns the solids ``before`` into the solids ``after``.

    If both of their ``volumes`` are given to verify it by, only the faces that differ are fused.

    Raises:
        FuseError: the kernel cannot tell.
    """
    if not before or not after:
        return Difference(tuple(before), tuple(after))
    if volumes and len(before) == len(after) == 1 and (lumps := lumps_between(*before, *after)):
        miss = sum(volume for _, volume in lumps) - volumes[0] + volumes[1]
        if abs(miss) <= tolerances.STORED_VOLUME * volumes[1] / 4:
            removed, added = ([s for s, volume in lumps if sign * volume > 0] for sign in (1, -1))
            return Difference(tuple(removed), tuple(added))
    attempts = fusions([*before, *after], traced=False)
    while not _is_plausible(fusion := next(attempts), len(before)):
        pass
    changed = [piece for piece in fusion.pieces if not is_sliver(piece.volume, piece.solid.Area)]
    return Difference(
        removed=tuple(detached(p.solid) for p in changed if max(p.inside) < len(before)),
        added=tuple(detached(p.solid) for p in changed if min(p.inside) >= len(before)),
    )


def surroundings(solids: Sequence[Shape], others: Sequence[Shape]) -> list[Shape]:
    """Return the space around some solids, within a box that holds them and some others."""
    if not solids:
        return []
    box = Part.Compound([*solids, *others]).BoundBox
    box.enlarge(box.DiagonalLength / 10)
    corner = FreeCAD.Vector(box.XMin, box.YMin, box.ZMin)
    space = Part.makeBox(box.XLength, box.YLength, box.ZLength, corner)
    return solids_of(space.cut(list(solids)))


def _is_plausible(fusion: Fusion, count: int) -> bool:
    """Catch a kernel that overlooks the overlap and hands back both shapes whole."""
    old = [piece for piece in fusion.pieces if max(piece.inside) < count]
    new = [piece for piece in fusion.pieces if min(piece.inside) >= count]
    if not old or not new:
        return True
    one, other = (max(side, key=lambda piece: piece.volume).solid for side in (old, new))
    return not (_holds(one, other) or _holds(other, one))


def _holds(solid: Shape, other: Shape) -> bool:
    """Whether a solid holds a point just beneath another's largest face."""
    face = max(other.Faces, key=lambda face: face.Area)
    depth = tolerances.SLIVER * other.Volume / other.Area
    points = [face.valueAt(*at) - face.normalAt(*at) * depth for at in samples(face)[:1]]
    return any(solid.isInside(point, depth / 2, False) for point in points)
