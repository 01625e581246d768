"""The two interactions that concern the part as a whole: disconnection and closure."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import networkx as nx

from ..cellular.connectivity import Cavity, cavities, cell_groups
from ..cellular.entities import Cell, CellFace, area_of, volume_of
from ..cellular.view import View
from ..geometry.extent import Extent
from ..geometry.measures import is_sliver

__all__ = ["Closure", "Disconnection", "closures", "disconnections"]

Piece = frozenset[Cell]


@dataclass(frozen=True)
class Disconnection:
    """A piece of material that is apart from the rest. If no cut parts it, it floats."""

    piece: Piece
    feature: Extent
    cuts: frozenset[Extent]


@dataclass(frozen=True)
class Closure:
    """Sealed space, the cuts that made it (largest first), and the additions that seal it."""

    cavity: Cavity
    walls: tuple[CellFace, ...]
    cuts: tuple[Extent, ...]
    lids: frozenset[Extent]


def disconnections(
    view: View, kept: Sequence[Piece], loose: Sequence[Piece]
) -> list[Disconnection]:
    """Explain why each of the ``loose`` pieces is not joined to the others."""
    piece_of = {cell: piece for piece in (*kept, *loose) for cell in piece}
    severing: dict[Piece, set[Extent]] = {piece: set() for piece in piece_of.values()}
    for cut in (extent for extent in view.extents if loose and not extent.additive):
        without = view.without([cut])
        restored = [c for c in view.model.cells_of(cut) if not view.agrees_on(c, without)]
        for bridge in cell_groups(restored):
            if len(joined := _touched(bridge, piece_of)) > 1:
                for piece in joined:
                    severing[piece].add(cut)
    return [
        Disconnection(
            piece,
            _main_owner(view, piece),
            frozenset(severing[piece] or _cuts_between(view, piece, piece_of)),
        )
        for piece in loose
        if not _is_sliver(piece)
    ]


def closures(view: View) -> list[Closure]:
    """Find the empty spaces that do not reach the outside, and what seals them."""
    found = []
    for cavity in cavities(view):
        walls = cavity.walls(view)
        if is_sliver(cavity.volume, area_of(walls)):
            continue
        cuts = _by_volume(view, cavity.cells)
        around = {owner for face in walls for owner in view.deciders(face.cell)}
        # What a cut was made in is its host. Any other addition around the cavity may seal it.
        suspects = [e for e in around if not (cuts and _is_host(view, e, cuts[0]))]
        lids = frozenset(e for e in suspects if _opens(view.without([e]), cavity))
        found.append(Closure(cavity, tuple(walls), tuple(cuts), lids or frozenset(suspects)))
    return found


def _is_host(view: View, addition: Extent, cut: Extent) -> bool:
    return addition.name == cut.name or view.rule.prevails(cut, addition)


def _touched(cells: Iterable[Cell], piece_of: dict[Cell, Piece]) -> set[Piece]:
    return {piece_of[f.beyond] for cell in cells for f in cell.faces if f.beyond in piece_of}


def _cuts_between(view: View, piece: Piece, piece_of: dict[Cell, Piece]) -> set[Extent]:
    """Return the cuts on the shortest way to another piece, where no single cut is to blame."""
    uncut = view.without(extent for extent in view.extents if not extent.additive)
    graph = nx.Graph(
        (piece_of.get(cell, cell), piece_of.get(face.beyond, face.beyond))
        for cell in filter(uncut.is_material, view.model.cells)
        for face in cell.faces
        if face.beyond and uncut.is_material(face.beyond)
    )
    ways = nx.single_source_shortest_path(graph, piece) if piece in graph else {}
    to_others = (way for end, way in ways.items() if isinstance(end, frozenset) and end != piece)
    shortest: list[Cell] = min(to_others, key=len, default=[])
    return {owner for cell in shortest[1:-1] for owner in view.owners(cell) if not owner.additive}


def _main_owner(view: View, piece: Piece) -> Extent:
    return _by_volume(view, piece)[0]


def _by_volume(view: View, cells: Iterable[Cell]) -> list[Extent]:
    """Return the features that decide some cells, the one that decides the most first."""
    volumes: dict[Extent, float] = {}
    for cell in cells:
        for owner in view.deciders(cell):
            volumes[owner] = volumes.get(owner, 0.0) + cell.volume
    return sorted(volumes, key=volumes.__getitem__, reverse=True)


def _opens(view: View, cavity: Cavity) -> bool:
    return not any(c.cells & cavity.cells or c.gaps & cavity.gaps for c in cavities(view))


def _is_sliver(cells: Collection[Cell]) -> bool:
    return is_sliver(volume_of(cells), area_of(face for cell in cells for face in cell.faces))
