"""A recognised feature."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

from ..geometry.frames import Frame
from ..geometry.kernel import Shape
from .strategy import ANY
from .survey import Face, Faces
from .sweeps import Sweep
from .templates import Match

__all__ = ["Found"]


@dataclass(frozen=True, eq=False)
class Found:
    """A feature, with the faces of the part that it makes.

    Attributes:
        frame: its z points the way that a tool comes from, and its origin is in the opening.
        floors: those of its faces that the tool's end makes.
        match: the class that it is an instance of, if it is.
        region: builds a solid that holds it, where its sweep does not. It may have neither, and is
            then what the others leave at its faces.
    """

    type: str
    profile: str
    faces: Faces
    frame: Frame
    parameters: Mapping[str, float] = field(default_factory=dict)
    floors: Faces = frozenset()
    match: Match | None = None
    sweep: Sweep | None = None
    region: Callable[[], Shape] | None = None

    @property
    def entry(self) -> str:
        """What a strategy calls it."""
        return self.match.cls.name if self.match else ANY + self.type

    @property
    def is_exact(self) -> bool:
        """Whether its sweep is all of it, and holds nothing of the part."""
        return self.sweep is not None and not self.sweep.blends and self.region is None

    @property
    def is_hole(self) -> bool:
        """Whether it is a hole."""
        return self.type in ("ThroughHole", "BlindHole")

    @property
    def is_blend(self) -> bool:
        """Whether it is a fillet or a chamfer."""
        return self.type in ("Fillet", "Chamfer")

    def on(self, successors: Mapping[Face, Face]) -> Found:
        """Return the same feature in a later version of the part."""

        def later(faces: Faces) -> Faces:
            return frozenset(successors[face] for face in faces if face in successors)

        match, sweep = self.match, self.sweep
        if match is not None:
            match = replace(match, faces={name: later(own) for name, own in match.faces.items()})
        if sweep is not None:
            outline = (replace(stroke, faces=later(stroke.faces)) for stroke in sweep.outline)
            floors = later(sweep.floors[0]), later(sweep.floors[1])
            sweep = Sweep(sweep.frame, (*outline,), sweep.span, floors, later(sweep.blends))
        faces, floor = later(self.faces), later(self.floors)
        return replace(self, faces=faces, floors=floor, match=match, sweep=sweep)

    def solid(self) -> Shape | None:
        """Return its region or its sweep."""
        return self.region() if self.region else self.sweep.solid() if self.sweep else None
