"""A part's features as cells and faces to draw, whether it was modelled or read."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import networkx as nx

from ...cellular.entities import Cell, CellFace
from ...cellular.graph import interaction_graph
from ...cellular.view import View
from ...model.history import Role
from ...model.semantic.evaluation import Evaluation
from ..checking.traces import Traces

__all__ = ["Anatomy", "Organ"]


class Organ(NamedTuple):
    """A feature, with what it is and the cells that it acts on, without a tool's overshoot."""

    label: str
    sort: str
    additive: bool
    cells: frozenset[Cell]


@dataclass(frozen=True, eq=False)
class Anatomy:
    """The cells of a part, and its features by name."""

    view: View
    features: Mapping[str, Organ]

    @classmethod
    def of_design(cls, evaluation: Evaluation) -> Anatomy:
        """Return that of a semantic part."""
        view, features = evaluation.view, {}
        for name, feature in evaluation.design.features.items():
            if placed := evaluation.layout.placed(name):
                cells = (c for one in placed.instances for c in view.model.cells_of(one.extent))
                first = placed.instances[0]
                features[name] = Organ(
                    feature.label, first.meaning.cls.noun, first.additive, frozenset(cells)
                )
        return cls(view, features)

    @classmethod
    def of_history(cls, traces: Traces) -> Anatomy:
        """Return that of an existing design, in which a cut's class is the form that it had."""
        features = {}
        for step, own in zip(traces.replay.steps, traces.by_step, strict=True):
            acting = [trace for trace in own if trace.cells]
            if acting and step.role is not Role.CARRIED:
                form = (
                    "dress-up" if step.is_dress_up else getattr(acting[0].form, "value", "addition")
                )
                cells = frozenset().union(*(trace.cells for trace in acting))
                features[step.name] = Organ(step.label, form, acting[0].tool.additive, cells)
        return cls(traces.replay.view, features)

    @cached_property
    def cells(self) -> list[Cell]:
        """The cells that some feature acts on."""
        return sorted(frozenset().union(*(f.cells for f in self.features.values())), key=hash)

    def owners(self, cell: Cell) -> list[str]:
        """Return the labels in a cell's owner list."""
        names = dict.fromkeys(extent.name for extent in cell.extents)
        return [self.features[name].label for name in names if name in self.features]

    def walls(self, name: str) -> list[CellFace]:
        """Return what a feature shows on the part's boundary."""
        feature = self.features[name]
        own = (face for face in _outline(feature.cells) if self.view.on_boundary(face))
        return [face for face in own if self.view.is_material(face.cell) == feature.additive]

    def closures(self, name: str) -> list[CellFace]:
        """Return the rest of the boundary of the volume that a cut removes."""
        feature = self.features[name]
        void = (
            [] if feature.additive else [c for c in feature.cells if not self.view.is_material(c)]
        )
        return [face for face in _outline(set(void)) if not self.view.on_boundary(face)]

    def interaction_cells(self, names: Iterable[str]) -> list[Cell]:
        """Return those cells of some features that two cuts share, or that are material in two."""

        def interacts(cell: Cell) -> bool:
            owners = {
                extent.name: extent.additive
                for extent in cell.extents
                if extent.name in self.features
            }
            cuts = sum(not additive for additive in owners.values())
            return cuts > 1 or (self.view.is_material(cell) and len(owners) > 1)

        cells = frozenset().union(*(self.features[name].cells for name in names))
        return sorted(filter(interacts, cells), key=hash)

    @cached_property
    def graph(self) -> nx.DiGraph:
        """The feature interaction graph."""
        return interaction_graph(self.view).subgraph(self.features).copy()


def _outline(cells: Collection[Cell]) -> list[CellFace]:
    return [
        face for cell in sorted(cells, key=hash) for face in cell.faces if face.beyond not in cells
    ]
