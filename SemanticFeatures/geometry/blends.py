"""What a fillet or a chamfer takes from a solid and adds to it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from . import tolerances
from .difference import difference
from .extent import Nature
from .fuse import FuseError
from .kernel import KERNEL_ERRORS, Part, Shape, solids_of
from .measures import bounding_box, boxes_touch
from .named import NamedSolid, ShapeError

__all__ = ["blended", "edges_between"]


def edges_between(solid: Shape, *named_faces: Sequence[Shape]) -> list[Shape]:
    """Return the sharp edges of a solid that lie on each of some sets of faces."""
    edges = solid.Edges
    for faces in named_faces:
        near = boxes_touch([bounding_box(edge) for edge in edges], map(bounding_box, faces))
        target = Part.Compound(list(faces))
        edges = [e for e, is_near in zip(edges, near, strict=True) if is_near and _lies(e, target)]
    return [edge for edge in edges if _is_sharp(edge, solid)]


def blended(
    solid: Shape, edges: Sequence[Shape], size: float, *, rounded: bool
) -> Iterator[tuple[Nature, NamedSolid]]:
    """Yield each piece that a blend changes.

    Its new faces are its ``side``. The old ones are the ``top`` of a piece that is cut away, and
    the ``bottom`` of one that is added.

    Raises:
        ShapeError: the kernel cannot make the blend.
    """
    try:
        result = (solid.makeFillet if rounded else solid.makeChamfer)(size, list(edges))
        change = difference([solid], solids_of(result)) if result.isValid() else None
    except (FuseError, *KERNEL_ERRORS):
        change = None
    if change is None:
        raise ShapeError("it is too large for its edges")
    for nature, pieces in change.by_nature():
        old = [("bottom" if nature is Nature.ADDITIVE else "top", face) for face in solid.Faces]
        yield from ((nature, NamedSolid.after(piece, old, otherwise="side")) for piece in pieces)


def _lies(edge: Shape, faces: Shape) -> bool:
    points = (Part.Vertex(point) for point in edge.discretize(Number=5)[1:-1])
    return not edge.Degenerated and all(
        faces.distToShape(p)[0] <= tolerances.LENGTH for p in points
    )


def _is_sharp(edge: Shape, solid: Shape) -> bool:
    faces = solid.ancestorsOfType(edge, Part.Face)
    if len(faces) != 2:
        return False
    middle = edge.valueAt((edge.FirstParameter + edge.LastParameter) / 2)
    one, other = (face.normalAt(*face.Surface.parameter(middle)) for face in faces)
    return bool(one.cross(other).Length > tolerances.SLIVER)
