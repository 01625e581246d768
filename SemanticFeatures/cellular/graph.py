"""The feature interaction graph."""

from __future__ import annotations

import networkx as nx

from ..geometry.extent import Extent
from .view import View

__all__ = ["BOUNDARY", "VOLUME", "interaction_graph"]

BOUNDARY = "boundary"
VOLUME = "volume"


def interaction_graph(view: View) -> nx.DiGraph:
    """Return a graph with a node for each feature's name, and edges from actor to affected.

    An edge's ``mode`` is `VOLUME` if the two share a cell, and `BOUNDARY` if they only touch.
    The feature that prevails acts; failing that, a cut acts on an addition. Two features of
    equal standing act on each other.
    """
    extents = view.extents
    graph = nx.empty_graph([extent.name for extent in extents], create_using=nx.DiGraph)
    for actor in extents:
        sharing = {owner for cell in view.model.cells_of(actor) for owner in view.owners(cell)}
        for other in view.model.overlapping(actor) - view.left_out:
            is_open = graph.edges.get((actor.name, other.name), {}).get("mode") != VOLUME
            if other.name != actor.name and is_open and _acts_on(view, actor, other):
                mode = VOLUME if other in sharing else BOUNDARY
                graph.add_edge(actor.name, other.name, mode=mode)
    return graph


def _acts_on(view: View, actor: Extent, other: Extent) -> bool:
    if view.rule.prevails(other, actor):
        return False
    return view.rule.prevails(actor, other) or other.additive or not actor.additive
