"""Making one clean solid."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence

import numpy as np

from . import tolerances
from .kernel import KERNEL_ERRORS, Part, Shape, detached, surface_of
from .measures import Array

__all__ = ["bounded_by", "half_spaces", "is_like_a_ball", "may_merge", "refined"]

_ELEMENTS = ("Vertex", "Edge", "Wire", "Face", "Shell")


def bounded_by(shells: Sequence[Sequence[Shape]]) -> Shape:
    """Return the solid within closed sets of faces that share their edges and face outward."""
    # Part.Shell and Part.Solid check, sew and orient what they are given. That takes long, and can
    # part shared edges. Replacing the contents of a seed does none of it.
    face, solid = _seeds()
    if len(shells) == 1:  # Each replacement walks through all that it puts in.
        return solid.replaceShape([(face, Part.Compound(list(shells[0])))])
    made = [Part.Shell([face]).replaceShape([(face, Part.Compound(list(s)))]) for s in shells]
    return solid.replaceShape([(solid.Shells[0], Part.Compound(made))])


@functools.cache
def _seeds() -> tuple[Shape, Shape]:
    """Return a solid of one face, and that face."""
    box = Part.makeBox(1, 1, 1)
    face = next(face for face in box.Faces if face.Orientation == "Forward")
    return face, box.removeShape([other for other in box.Faces if not other.isSame(face)])


def is_like_a_ball(solid: Shape) -> bool:
    """Whether a solid has no cavity and no way through it, by the Euler-Poincaré formula."""
    vertices, edges, wires, faces, shells = map(solid.countElement, _ELEMENTS)
    edges -= sum(edge.Degenerated for edge in solid.Edges)
    return (vertices - edges + 2 * faces - wires, shells) == (2, 1)


def half_spaces(solid: Shape) -> Array | None:
    """Return each face's outward normal and its offset, if the solid is a convex polyhedron."""
    rows = []
    for face in solid.Faces:
        if not isinstance(plane := surface_of(face), Part.Plane):
            return None
        normal = face.normalAt(0, 0)
        rows.append([*normal, normal.dot(plane.Position)])
    planes, corners = np.array(rows), np.array([[*v.Point, -1] for v in solid.Vertexes])
    return planes if (corners @ planes.T <= tolerances.LENGTH).all() else None


def may_merge(one: Shape, other: Shape) -> bool:
    """Whether two faces that share an edge may continue each other."""
    first, second = surface_of(one), surface_of(other)
    if type(first) is not type(second):
        return False
    if not isinstance(first, (Part.Plane, Part.Cylinder, Part.Cone)):
        return True
    return bool(first.Axis.cross(second.Axis).Length <= tolerances.DIRECTION)


def refined(shape: Shape) -> Shape:
    """Return the shape with its faces merged where they continue each other.

    That is a valid shape, or else the very one that was given.
    """
    try:
        merged = detached(shape).removeSplitter()  # It can damage what it is given.
    except KERNEL_ERRORS:
        return shape
    is_same = math.isclose(merged.Volume, shape.Volume, rel_tol=tolerances.STORED_VOLUME)
    return detached(merged) if is_same and merged.isValid() else shape
