"""The region of space that a feature occupies."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from .kernel import Shape
from .measures import Box, bounding_box
from .revolution import Revolution, revolution_of

__all__ = ["DESIGN", "Extent", "Nature"]

DESIGN = "design"
"""The view that an extent belongs to unless it says otherwise."""


class Nature(Enum):
    """Whether a feature adds material or removes it."""

    ADDITIVE = "additive"
    SUBTRACTIVE = "subtractive"


@dataclass(frozen=True, eq=False, repr=False)
class Extent:
    """A feature's solid, with a name for each face. Extents compare by identity.

    ``face_names`` follows the order of ``solid.Faces``. Faces with the same name count as one.
    """

    name: str
    nature: Nature
    solid: Shape
    face_names: Sequence[str]
    view: str = DESIGN

    def __post_init__(self) -> None:
        if self.solid.isNull() or self.solid.ShapeType != "Solid":
            raise ValueError(f"The extent of {self.name} must be one solid.")
        faces = self.solid.countElement("Face")
        if len(self.face_names) != faces:
            raise ValueError(f"{self.name} has {faces} faces but {len(self.face_names)} names.")

    @classmethod
    def numbered(cls, name: str, nature: Nature, solid: Shape, view: str = DESIGN) -> Extent:
        """Return the extent of a solid whose faces have no meaning of their own."""
        names = [f"face{number + 1}" for number in range(solid.countElement("Face"))]
        return cls(name, nature, solid, names, view)

    @property
    def additive(self) -> bool:
        """Whether the feature adds material."""
        return self.nature is Nature.ADDITIVE

    @cached_property
    def box(self) -> Box:
        """The bounding box."""
        return bounding_box(self.solid)

    @cached_property
    def revolution(self) -> Revolution | None:
        """How the extent is turned about an axis, if it is round."""
        return revolution_of(self.solid)

    def __repr__(self) -> str:
        return f"<{self.nature.value} extent {self.name}>"
