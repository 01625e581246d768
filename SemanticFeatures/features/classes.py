"""What a feature class is."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import cached_property
from typing import Any

from ..geometry.extent import Nature
from .parameters import Formula, Parameter, Type

__all__ = [
    "INTERACTIONS",
    "PROFILES",
    "RULES",
    "SHOP_VALUES",
    "SIZE_BETWEEN",
    "FeatureClass",
    "Mount",
]

INTERACTIONS = (
    "disconnection",
    "closure",
    "transmutation",
    "absorption",
    "volume_clearance",
    "boundary_clearance",
    "topologic",
    "splitting",
    "geometric",
)
"""The kinds of finding that a class or an instance can allow or forbid."""

RULES = {
    parameter.name: parameter
    for parameter in (
        Parameter("allow", Type.WORDS, "Interactions that are meant", (), choices=INTERACTIONS),
        Parameter("forbid", Type.WORDS, "Interactions that are errors", (), choices=INTERACTIONS),
        Parameter("require", Type.TEXT, "A condition on its faces, such as complete(bottom)", ""),
        Parameter("prevails_over", Type.FEATURES, "Features that give way to it", ()),
        Parameter("invariant", Type.WORDS, "Numbers that no other view may change", ()),
    )
}
"""What every instance can say about its own meaning. It is set like a parameter."""

_SLOTS = ("rectangular", "triangular")
PROFILES = {
    **dict.fromkeys(("ThroughHole", "BlindHole", "Groove"), ("circular",)),
    **dict.fromkeys(("Passage", "Pocket"), (*_SLOTS, "hexagonal", "obround", "general")),
    "ThroughSlot": (*_SLOTS, "circular", "general"),
    "BlindSlot": ("rectangular", "round_end", "round_floor", "general"),
    "ThroughStep": ("rectangular", "slanted", "two_sided", "general"),
    "BlindStep": (*_SLOTS, "circular", "general"),
    **dict.fromkeys(("Chamfer", "Fillet", "Facing", "Contour", "Freeform"), ("general",)),
}
"""The machining types, and the profiles that each can have."""

SHOP_VALUES = (
    *("shop.smallest_cutter", "shop.largest_cutter", "shop.narrowest_groove"),
    *("shop.thinnest_wall", "shop.thinnest_floor", "shop.mill_reach", "shop.drill_reach"),
)
"""What a class's ``limits`` can use beside its own numbers."""

SIZE_BETWEEN = {("left", "right"): "length", ("front", "back"): "width"}
"""The size that follows if two opposite faces are both attached."""


class Mount(Enum):
    """How the instances of a class get their place."""

    ORIGIN = "origin"
    FACE = "face"
    RING = "ring"
    SKETCH = "sketch"
    EDGES = "edges"
    GRID = "grid"
    CIRCLE = "circle"
    MIRROR = "mirror"

    @property
    def is_pattern(self) -> bool:
        """Whether its instances are copies of other features."""
        return self in (Mount.GRID, Mount.CIRCLE, Mount.MIRROR)


@dataclass(frozen=True, eq=False)
class FeatureClass:
    """A kind of feature. The manual's page on class files explains each field.

    Attributes:
        nature: None for blends and patterns, whose edges or originals decide it.
        constraints: expressions, each under the words that say what it asks.
        attach: the faces of the shape that each parameter attaches to a user's faces.
        machined: its machining type and profile, if it says so.
        limits: what a shop must be able to do for it, each under the words that say so.
        table: the definition, with all that it inherits. A document carries this.
    """

    name: str
    noun: str
    summary: str
    nature: Nature | None
    mount: Mount
    parameters: Mapping[str, Parameter]
    let: Mapping[str, Formula]
    constraints: Mapping[str, str]
    shape: tuple[Mapping[str, Any], ...]
    attach: Mapping[str, tuple[str, ...]]
    closures: frozenset[str]
    loose: bool
    roomy: bool
    shows: str
    condition: str
    allow: frozenset[str]
    forbid: frozenset[str]
    standard: Mapping[str, str]
    machined: tuple[str, ...]
    limits: Mapping[str, str]
    table: Mapping[str, Any] = field(repr=False)

    @property
    def additive(self) -> bool:
        """Whether it adds material."""
        return self.nature is Nature.ADDITIVE

    @property
    def foot(self) -> str:
        """The face that lies on the host: the bottom of an addition, the top of a cut."""
        return "bottom" if self.additive else "top"

    @cached_property
    def numbers(self) -> list[Parameter]:
        """The numeric parameters."""
        return [parameter for parameter in self.parameters.values() if parameter.type.is_numeric]

    @cached_property
    def interface(self) -> Mapping[str, Parameter]:
        """All that an instance can be given: parameters, then rules."""
        numbers = tuple(parameter.name for parameter in self.numbers)
        rules = RULES | {"invariant": replace(RULES["invariant"], choices=numbers)}
        return {**self.parameters, **{n: r for n, r in rules.items() if n not in self.parameters}}

    @cached_property
    def derived(self) -> frozenset[str]:
        """The sizes that follow from a formula or from the attachments, wherever an instance is."""
        attached = {face for faces in self.attach.values() for face in faces}
        sizes = {size for faces, size in SIZE_BETWEEN.items() if attached.issuperset(faces)}
        sizes |= {"depth"} if "bottom" in attached else {"height"} if "top" in attached else set()
        sizes |= {"diameter"} if self.mount is Mount.RING else set()
        return frozenset(sizes | {p.name for p in self.numbers if p.formula is not None})
