"""Features that are just a volume."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator
from pathlib import Path

from ...cellular.connectivity import solids_of_cells
from ...cellular.entities import Cell
from ...features.classes import FeatureClass
from ...features.sources import Source
from ...geometry.kernel import Shape, detached
from ...geometry.solids import refined
from ...model.semantic.library import Library, classes_in

__all__ = ["kept", "lumps_of", "volume_class"]


def volume_class(*, additive: bool) -> FeatureClass:
    """Return the class of a volume that is added, or taken away."""
    return _classes()["Patch" if additive else "Clipping"]


def kept(solid: Shape) -> Source:
    """Return a solid as one that a feature keeps itself, and takes from no object."""
    return Source.of("", solid, (), is_sketch=False)


def lumps_of(cells: Iterable[Cell]) -> Iterator[Shape]:
    """Yield a solid for each group of cells that hang together."""
    return (refined(detached(solid)).Solids[0] for solid in solids_of_cells(cells))


@functools.cache
def _classes() -> Library:
    return classes_in(Path(__file__).with_name("classes.toml"), {})
