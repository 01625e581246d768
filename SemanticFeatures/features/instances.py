"""A feature's solids, in their place."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ..geometry.extent import Extent, Nature
from ..geometry.frames import Frame
from ..geometry.grafts import rim_of
from ..geometry.kernel import detached
from ..geometry.measures import Array
from ..geometry.named import NamedSolid
from ..geometry.solids import half_spaces
from ..geometry.surfaces import Surface
from .classes import FeatureClass

__all__ = ["Instance", "Meaning"]


@dataclass(frozen=True)
class Meaning:
    """All that an instance is judged by, apart from geometry. A copy has its original's.

    Attributes:
        origin: the feature whose standing it has.
        hosts: the features that it is attached to.
        above: the features that it prevails over, directly or not.
        inside: those of them that it is attached to, directly or not.
    """

    origin: str
    cls: FeatureClass
    hosts: frozenset[str]
    inside: frozenset[str]
    above: frozenset[str]
    allow: frozenset[str]
    forbid: frozenset[str]
    require: str


@dataclass(frozen=True, eq=False)
class Instance:
    """One solid of a feature: the only one, one region of its sketch, or one copy of a pattern.

    ``renamed`` has what the instance calls those faces that its class calls otherwise.
    """

    feature: str
    meaning: Meaning
    nature: Nature
    shape: NamedSolid
    frame: Frame
    closures: frozenset[str]
    renamed: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def extent(self) -> Extent:
        """The solid in the part's coordinates."""
        solid = detached(self.shape.solid, self.frame.matrix)
        return Extent(self.feature, self.nature, solid, self.shape.names)

    @cached_property
    def rim(self) -> Array | None:
        """Boxes around the edges and round faces, or None if the solid is not like a ball."""
        return rim_of(self.extent.solid)

    @cached_property
    def planes(self) -> Array | None:
        """The planes that bound it, each a normal and an offset, if it is convex and all flat."""
        return half_spaces(self.extent.solid)

    @property
    def additive(self) -> bool:
        """Whether it adds material."""
        return self.nature is Nature.ADDITIVE

    def surface(self, face: str) -> Surface | None:
        """Return the plane or cylinder of a face, facing away from the material."""
        surface = self.shape.surface(face)
        if surface is None:
            return None
        is_wall_of_cut = not self.additive and face not in self.closures
        return (surface.reversed() if is_wall_of_cut else surface).moved(self.frame)
