"""What a view is made of: a library of classes, and the order in which they are preferred."""

from __future__ import annotations

import functools
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..features.classes import FeatureClass
from ..geometry.extent import Nature
from ..model.semantic.library import Library, built_in, classes_in
from .templates import is_recognisable

__all__ = ["ANY", "Strategy", "recognisable_classes"]

ANY = "any "
"""What goes before a machining type, for an entry that stands for its features of no class."""

_MACHINING = (
    *("ThroughHole", "BlindHole", "any ThroughHole", "any BlindHole"),
    *("Groove", "FaceGroove", "any Groove"),
    *("Pocket", "ObroundPocket", "TriangularPocket", "HexagonalPocket"),
    *("Passage", "ObroundPassage", "TriangularPassage", "HexagonalPassage"),
    *("ThroughSlot", "RadiusedSlot", "VeeSlot", "ArcSlot", "BallSlot", "DovetailSlot"),
    *("BlindSlot", "RoundEndSlot", "RoundFloorSlot", "RadiusedBlindSlot"),
    *("ThroughStep", "RadiusedStep", "SlantedStep", "TwoSidedStep"),
    *("BlindStep", "RadiusedBlindStep", "TriangularStep", "CircularStep"),
    *("Bevel", "Rounding", "Slab"),
    *("any Pocket", "any Passage", "any ThroughSlot", "any BlindSlot"),
    *("any ThroughStep", "any BlindStep", "any Contour", "any Facing", "any Chamfer", "any Fillet"),
)
_ADDITIVE = ("Boss", "Protrusion", "Gusset", "any Extrusion")


@functools.cache
def recognisable_classes() -> Library:
    """Return the built-in classes, and those that only recognition has."""
    return {**built_in(), **classes_in(Path(__file__).with_name("classes.toml"), built_in())}


@dataclass(frozen=True)
class Strategy:
    """Classes of one nature, in order. What is not in ``order`` is not recognised.

    Raises:
        ValueError: an entry is no class that can be recognised.
    """

    nature: Nature
    library: Library
    order: tuple[str, ...]

    def __post_init__(self) -> None:
        usual = (*_MACHINING, *_ADDITIVE)
        for entry in (
            entry for entry in self.order if entry not in usual and not self.allows(entry)
        ):
            choices = ", ".join(Strategy.usual(self.nature, self.library.values()).order)
            raise ValueError(f"A strategy cannot have {entry!r}: choose from {choices}.")

    @classmethod
    def usual(cls, nature: Nature, classes: Iterable[FeatureClass] = ()) -> Strategy:
        """Return the default. Those of some classes that are the user's own go first."""
        known = recognisable_classes()
        own = {
            one.name: one
            for one in classes
            if one.table != getattr(known.get(one.name), "table", None)
            and one.nature is nature
            and is_recognisable(one)
        }
        order = _MACHINING if nature is Nature.SUBTRACTIVE else _ADDITIVE
        return cls(nature, {**known, **own}, tuple(dict.fromkeys([*sorted(own), *order])))

    @cached_property
    def classes(self) -> list[FeatureClass]:
        """The classes, in order."""
        return [self.library[entry] for entry in self.order if entry in self.library]

    def allows(self, entry: str) -> bool:
        """Whether an entry can be in it."""
        if (cls := self.library.get(entry)) is not None:
            return cls.nature is self.nature and is_recognisable(cls)
        return entry in (_MACHINING if self.nature is Nature.SUBTRACTIVE else _ADDITIVE)

    def rank(self, entry: str) -> int:
        """Return the place of an entry. One that is not there comes after all."""
        return self.order.index(entry) if entry in self.order else len(self.order)
