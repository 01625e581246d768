"""An existing design as a list of steps. It holds shapes and names, and no document objects."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property

import numpy as np

from ..geometry.difference import Difference, difference
from ..geometry.extent import Extent, Nature
from ..geometry.kernel import FreeCAD, Matrix, Shape, detached, solids_of
from ..geometry.measures import Array, Mass, bounding_box

__all__ = ["History", "Role", "Step", "Stored", "Tool"]


@dataclass(frozen=True, eq=False)
class Stored:
    """A shape as a document stores it, and the matrix that takes it to the history's frame."""

    shape: Shape
    matrix: Matrix | None = None
    _changes: dict[Stored, Difference] = field(default_factory=dict, init=False, repr=False)

    def since(self, before: Stored | None) -> Difference:
        """Return what turns an earlier shape into this one.

        Raises:
            FuseError: the kernel cannot tell.
        """
        if before is None:
            return difference([], self.solids())
        if before not in self._changes:
            volumes = before.mass.volume, self.mass.volume
            self._changes[before] = difference(before.solids(), self.solids(), volumes)
        return self._changes[before]

    def solids(self) -> list[Shape]:
        """Return copies of the solids, in the history's frame."""
        return [] if self.shape.isNull() else solids_of(detached(self.shape, self.matrix))

    @cached_property
    def masses(self) -> list[Mass]:
        """The mass of each solid."""
        masses = [Mass.of([solid]) for solid in solids_of(self.shape)]
        return masses if self.matrix is None else [mass.moved(self.matrix) for mass in masses]

    @property
    def mass(self) -> Mass:
        """The mass of all solids."""
        return Mass.total(self.masses)

    @cached_property
    def size(self) -> Array:
        """The sides of a box that holds the shape."""
        return np.ptp(bounding_box(self.shape), axis=0) if self.masses else np.zeros(3)

    @cached_property
    def is_valid(self) -> bool:
        """Whether the kernel accepts every solid."""
        valid = all(solid.isValid() for solid in self.solids())
        return valid and all(mass.volume > 0 for mass in self.masses)


@dataclass(frozen=True, eq=False)
class Tool:
    """What is judged on its own: one loop of a sketch, or one copy in a pattern.

    A step applies its tools by rising ``stage``. ``through`` and ``sized`` are what the feature
    declares: that it goes through all, or that it has a given length along ``axis``. A pattern's
    copy names its ``original``, and says whether that is a ``dress_up``.
    """

    extents: tuple[Extent, ...]
    axis: Array | None = None
    through: bool = False
    sized: bool = False
    original: str | None = None
    dress_up: bool = False
    stage: int = 0

    @classmethod
    def of(cls, name: str, nature: Nature, *solids: Shape) -> Tool:
        """Return a tool that declares nothing."""
        return cls(tuple(Extent.numbered(name, nature, solid) for solid in solids))

    @property
    def additive(self) -> bool:
        """Whether it adds material."""
        return self.extents[0].additive

    def copied(self, name: str, matrix: Matrix, stage: int) -> Tool:
        """Return the copy that a pattern makes of the tool."""
        extents = [replace(e, name=name, solid=detached(e.solid, matrix)) for e in self.extents]
        axis = self.axis
        if axis is not None:
            origin, tip = (matrix.multiply(FreeCAD.Vector(*point)) for point in (0 * axis, axis))
            axis = np.array((tip - origin).normalize())
        original = self.extents[0].name
        return replace(self, extents=tuple(extents), axis=axis, original=original, stage=stage)


class Role(Enum):
    """What kind of step it is, as far as that changes how it is judged."""

    FEATURE = auto()
    """It adds or removes material on purpose."""
    PATTERN = auto()
    """It copies the tools of other steps."""
    BLEND = auto()
    """A fillet, chamfer or draft: it reshapes faces that are there."""
    SHELL = auto()
    """A thickness: it reshapes faces that are there, and its hollow is a cut."""
    OTHER = auto()
    """Of an unknown type, which may be meant to change nothing."""
    JOIN = auto()
    """It has no tools, and marks where the branches before it are united."""
    CARRIED = auto()
    """A cut that the shape before it already holds, kept to see what later steps do to it.

    It is one from an earlier stage, or a hole in the sketch of the pad whose name it has.
    """


@dataclass(frozen=True, eq=False)
class Step:
    """One feature of a design.

    Attributes:
        tools: None if the feature stores none: then it is known by what differs between the
            shapes ``before`` and ``after`` it.
        after: what the step's branch must be after it, if that is known.
        branch: the path to the operand of a union that the step builds. A cut acts only on its
            own branch and the branches within it. The part itself is the branch ``()``.
        part: the Body that the step belongs to, if that is another part than the one read.
        failure: FreeCAD's reason, if it could not compute the feature.
        stale: whether ``before`` and ``after`` are out of date, because an earlier step failed.
    """

    name: str
    label: str
    role: Role
    tools: tuple[Tool, ...] | None
    before: Stored | None = None
    after: Stored | None = None
    branch: tuple[int, ...] = ()
    part: str | None = None
    failure: str | None = None
    stale: bool = False

    @classmethod
    def base(cls, name: str, label: str, shape: Stored, role: Role = Role.FEATURE) -> Step:
        """Return the step that adds a stored shape as it is."""
        tools = tuple(Tool.of(name, Nature.ADDITIVE, solid) for solid in shape.solids())
        return cls(name, label, role, tools)

    @property
    def extents(self) -> list[Extent]:
        """The extents of all tools."""
        return [extent for tool in self.tools or () for extent in tool.extents]

    @property
    def is_sketched_holes(self) -> bool:
        """Whether it stands for the holes in a pad's sketch."""
        return self.role is Role.CARRIED and self.after is not None

    @property
    def is_dress_up(self) -> bool:
        """Whether it is a fillet, chamfer, draft or thickness."""
        return self.role in (Role.BLEND, Role.SHELL)


@dataclass(frozen=True)
class History:
    """A part as it was read.

    Attributes:
        result: the part's own stored shape.
        placement: takes the history's frame to where the part lies in its container.
        several_solids: whether the part is allowed to be in pieces.
        asides: the histories of tools that are themselves built by cutting.
    """

    name: str
    label: str
    steps: tuple[Step, ...]
    result: Stored
    placement: Matrix
    several_solids: bool = False
    asides: tuple[History, ...] = ()
