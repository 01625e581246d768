"""The difference between two solids, from the few faces that they do not share."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import networkx as nx
import numpy as np

from . import tolerances
from .kernel import KERNEL_ERRORS, Part, Shape, ShapeIndex, detached
from .measures import is_sliver
from .solids import bounded_by

__all__ = ["lumps_between"]


def lumps_between(before: Shape, after: Shape) -> list[tuple[Shape, float]] | None:
    """Return each solid in which two differ, with its volume: negative if it was added.

    The faces that changed are intersected. Their pieces that only one of the two has enclose the
    lumps. Where that gives no closed shells, as when lumps touch, there is no result.
    """
    old, new = ({_print_of(face): face for face in solid.Faces} for solid in (before, after))
    gone, come = (
        [face for key, face in a.items() if key not in b] for a, b in ((old, new), (new, old))
    )
    if not gone or not come:
        return None
    try:
        shells = _closed_shells(_unshared(gone, come))
        lumps = [detached(bounded_by([shell])) for shell in shells or ()]
        signed = [(lump, float(lump.Volume)) for lump in lumps]
        solids = [(s if v > 0 else Part.Solid(s.Shells[0].reversed()), v) for s, v in signed]
        solids = [(solid, v) for solid, v in solids if not is_sliver(v, solid.Area)]
        return solids if shells and all(solid.isValid() for solid, _ in solids) else None
    except KERNEL_ERRORS:
        return None


def _unshared(gone: Sequence[Shape], come: Sequence[Shape]) -> list[Shape]:
    """Return the pieces that only one side has, facing out of what was removed."""
    # Faces in one compound are not intersected with each other.
    sides = Part.Compound(list(gone)).generalFuse([Part.Compound(list(come))])[0].childShapes()
    index = ShapeIndex()
    old, new = ({index.number(piece): piece for piece in side.Faces} for side in sides)
    own = [piece for number, piece in old.items() if number not in new]
    return own + [piece.reversed() for number, piece in new.items() if number not in old]


def _closed_shells(faces: Sequence[Shape]) -> list[list[Shape]] | None:
    index, users = ShapeIndex(), dict[int, list[int]]()
    for number, face in enumerate(faces):
        for edge in (e for e in face.Edges if not e.Degenerated and not e.isSeam(face)):
            users.setdefault(index.number(edge), []).append(number)
    if any(len(pair) != 2 for pair in users.values()):
        return None
    graph = nx.empty_graph(len(faces))
    graph.add_edges_from(users.values())
    return [[faces[n] for n in sorted(group)] for group in nx.connected_components(graph)]


def _print_of(face: Shape) -> Hashable:
    corners = sorted(
        tuple(np.round(np.array(v.Point) / tolerances.LENGTH + 0.37)) for v in face.Vertexes
    )
    edges = sorted(round(edge.Length / tolerances.LENGTH + 0.37) for edge in face.Edges)
    return tuple(corners), tuple(edges)
