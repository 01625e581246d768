"""Validity conditions: predicates on a feature's named faces, joined with ``&``, ``|``, ``~``."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass

from ..cellular.connectivity import face_groups
from ..cellular.entities import area_of
from ..cellular.view import View
from ..geometry.extent import Extent, Nature
from .footprint import Faces, Footprint

__all__ = [
    "AllOf",
    "AnyOf",
    "Complete",
    "Condition",
    "Connected",
    "Joined",
    "NoOverlap",
    "Not",
    "NotOnBoundary",
    "OnBoundary",
    "Present",
]


class Condition(ABC):
    """Something that must hold of a feature. Its ``str`` says what, in words."""

    @abstractmethod
    def holds(self, feature: Footprint, view: View) -> bool:
        """Whether the feature meets the condition."""

    def failures(self, feature: Footprint, view: View) -> Iterator[Condition]:
        """Yield the smallest parts of the condition that are to blame if it is false."""
        if not self.holds(feature, view):
            yield self

    def faces(self, feature: Footprint) -> Faces:
        """Return the cell faces that the condition is about."""
        return frozenset()

    def causes(self, feature: Footprint, view: View) -> frozenset[Extent]:
        """Return the features that act on what the condition is about."""
        return feature.spoilers(self.faces(feature), view)

    def __and__(self, other: Condition) -> Condition:
        return AllOf((self, other))

    def __or__(self, other: Condition) -> Condition:
        return AnyOf((self, other))

    def __invert__(self) -> Condition:
        return Not(self)


@dataclass(frozen=True)
class _OfFace(Condition):
    face: str

    def faces(self, feature: Footprint) -> Faces:
        return feature.faces(self.face)


@dataclass(frozen=True)
class OnBoundary(_OfFace):
    """The face is on the part's boundary, completely or at least partly."""

    completely: bool = True

    def holds(self, feature: Footprint, view: View) -> bool:
        return (all if self.completely else any)(map(view.on_boundary, self.faces(feature)))

    def __str__(self) -> str:
        return f"its {self.face} is {_how_far(self.completely)} on the boundary"


@dataclass(frozen=True)
class NotOnBoundary(_OfFace):
    """The face is off the part's boundary, completely or at least partly."""

    completely: bool = True

    def holds(self, feature: Footprint, view: View) -> bool:
        return not OnBoundary(self.face, not self.completely).holds(feature, view)

    def __str__(self) -> str:
        return f"its {self.face} is {_how_far(self.completely)} off the boundary"


@dataclass(frozen=True)
class Complete(_OfFace):
    """All of the face is as its class means it: a wall all there, an opening all open."""

    def holds(self, feature: Footprint, view: View) -> bool:
        return all(feature.is_intact(face, view) for face in self.faces(feature))

    def __str__(self) -> str:
        return f"its {self.face} is complete"


@dataclass(frozen=True)
class Present(_OfFace):
    """Some of the face, and at least ``share`` of its area, is as its class means it."""

    share: float = 0.0

    def holds(self, feature: Footprint, view: View) -> bool:
        faces = self.faces(feature)
        intact = feature.intact(faces, view)
        # A share that is met exactly must not fail by rounding.
        return bool(intact) and round(area_of(intact) / area_of(faces), 9) >= self.share

    def __str__(self) -> str:
        amount = f"at least {self.share:.0%} of " if self.share else ""
        return f"{amount}its {self.face} is present"


@dataclass(frozen=True)
class Connected(_OfFace):
    """What is left of the face is in one piece."""

    def holds(self, feature: Footprint, view: View) -> bool:
        return len(face_groups(feature.intact(self.faces(feature), view))) <= 1

    def __str__(self) -> str:
        return f"its {self.face} is in one piece"


@dataclass(frozen=True)
class Joined(_OfFace):
    """Some of an addition's face is joined to the material, on a face of one of its hosts."""

    hosts: frozenset[Extent] = frozenset()

    def holds(self, feature: Footprint, view: View) -> bool:
        joined = feature.intact(self.faces(feature), view)
        sides = (side for face in joined for side in (face, face.partner) if side)
        return any(own.extent in self.hosts for side in sides for own in side.named_faces)

    def __str__(self) -> str:
        return f"its {self.face} is joined to its host"


@dataclass(frozen=True)
class NoOverlap(Condition):
    """No feature of this nature reaches into the feature, except those that it prevails over."""

    nature: Nature

    def holds(self, feature: Footprint, view: View) -> bool:
        return not self.causes(feature, view)

    def causes(self, feature: Footprint, view: View) -> frozenset[Extent]:
        others = {owner for cell in feature.cells for owner in view.owners(cell)} - feature.extents
        return frozenset(
            other
            for other in others
            if other.nature is self.nature
            and not any(view.rule.prevails(own, other) for own in feature.extents)
        )

    def __str__(self) -> str:
        return f"no {self.nature.value} feature overlaps it"


@dataclass(frozen=True)
class _Junction(Condition):
    parts: tuple[Condition, ...]

    def faces(self, feature: Footprint) -> Faces:
        return frozenset().union(*(part.faces(feature) for part in self.parts))

    def causes(self, feature: Footprint, view: View) -> frozenset[Extent]:
        return frozenset().union(*(part.causes(feature, view) for part in self.parts))

    def _joined(self, word: str) -> str:
        return word.join(f"({p})" if isinstance(p, _Junction) else str(p) for p in self.parts)


class AllOf(_Junction):
    """Every part holds."""

    def holds(self, feature: Footprint, view: View) -> bool:
        return all(part.holds(feature, view) for part in self.parts)

    def failures(self, feature: Footprint, view: View) -> Iterator[Condition]:
        for part in self.parts:
            yield from part.failures(feature, view)

    def __str__(self) -> str:
        return self._joined(" and ")


class AnyOf(_Junction):
    """At least one part holds."""

    def holds(self, feature: Footprint, view: View) -> bool:
        return any(part.holds(feature, view) for part in self.parts)

    def __str__(self) -> str:
        return self._joined(" or ")


@dataclass(frozen=True)
class Not(Condition):
    """The part does not hold."""

    part: Condition

    def holds(self, feature: Footprint, view: View) -> bool:
        return not self.part.holds(feature, view)

    def faces(self, feature: Footprint) -> Faces:
        return self.part.faces(feature)

    def __str__(self) -> str:
        return f"not ({self.part})"


def _how_far(completely: bool) -> str:
    return "completely" if completely else "partly"
