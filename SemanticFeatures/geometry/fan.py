"""Which of the faces that meet in an edge look at each other."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from .kernel import Part, Shape

__all__ = ["facing_pairs"]


def facing_pairs(edge: Shape, faces: Sequence[Shape]) -> Iterator[tuple[int, int]]:
    """Yield the pairs of faces whose normals point into the same wedge of space at the edge.

    Each face is sampled a short way from the edge and not on it, so that faces which are tangent
    there are still told apart.
    """
    middle = (edge.FirstParameter + edge.LastParameter) / 2
    point, tangent = edge.valueAt(middle), edge.tangentAt(middle)
    reach = 0.02 * min(edge.Length, *(face.Area / face.Length for face in faces))
    blades = []
    for number, face in enumerate(faces):
        normal = face.normalAt(*face.Surface.parameter(point))
        # Both ways, because a seam has its face on either side.
        for way in (reach, -reach):
            probe = Part.Vertex(point + normal.cross(tangent) * way)
            outward = face.distToShape(probe)[1][0][0] - point
            if outward.Length > reach / 2:
                blades.append((outward, tangent.cross(outward).dot(normal) > 0, number))
    if not blades:
        return
    zero = blades[0][0]
    blades.sort(key=lambda b: math.atan2(zero.cross(b[0]).dot(tangent), zero.dot(b[0])))
    for (_, looks_ahead, number), following in zip(blades, [*blades[1:], blades[0]], strict=True):
        if looks_ahead:
            yield number, following[2]
