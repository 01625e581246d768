"""The general fuse, with its history, verified and retried."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from . import tolerances
from .interruption import checkpoint
from .kernel import KERNEL_ERRORS, Shape, ShapeIndex, detached, unnamed

__all__ = ["FuseError", "Fusion", "Piece", "fusions", "general_fuse"]


class FuseError(Exception):
    """The kernel gave no result that can be trusted.

    ``suspects`` are the numbers of the solids that came out wrong, if that is known.
    """

    def __init__(self, message: str, suspects: Sequence[int] = ()) -> None:
        super().__init__(message)
        self.suspects = tuple(suspects)


@dataclass(frozen=True)
class Piece:
    """One of the solids that a fuse divides space into.

    ``inside`` has the numbers of the fused solids that hold it. ``faces`` has its faces, facing
    outward, each with a number that it shares with the piece on its other side.
    """

    solid: Shape
    volume: float
    inside: tuple[int, ...]
    faces: tuple[tuple[int, Shape], ...]


@dataclass(frozen=True)
class Fusion:
    """The pieces of a fuse, and for each face number the (solid, face) pairs that it lies on."""

    pieces: tuple[Piece, ...]
    origins: dict[int, list[tuple[int, int]]]


def general_fuse(
    solids: Sequence[Shape], tries: int | None = None, *, traced: bool = True
) -> Fusion:
    """Divide the solids into pieces that do not overlap, in at most some ``tries``.

    Unless the faces are ``traced``, none has an origin. On imported shapes that is twice as quick.

    Raises:
        FuseError: no attempt gave pieces that add up to the solids.
    """
    return next(fusions(solids, tries, traced=traced))


def fusions(
    solids: Sequence[Shape], tries: int | None = None, *, traced: bool = True
) -> Iterator[Fusion]:
    """Yield the result of each attempt at a fuse that passes verification, the plain one first.

    A caller who knows more about the right result can reject one and take the next.

    Raises:
        FuseError: there is no further attempt.
    """
    volumes = [solid.Volume for solid in solids]
    suspects: Sequence[int] = ()
    for prepare, fuzzy in itertools.islice(_attempts(), tries):
        checkpoint()
        try:
            fusion = _fuse([prepare(solid) for solid in solids], fuzzy, traced)
        except KERNEL_ERRORS:
            continue
        wrong = _wrong_solids(fusion, solids, volumes)
        if not wrong:
            yield fusion
        suspects = suspects or wrong
    raise FuseError("the geometry kernel could not intersect the shapes", suspects)


def _attempts() -> Iterator[tuple[Callable[[Shape], Shape], float]]:
    yield (lambda solid: solid), 0.0
    yield detached, tolerances.FUZZY_VALUES[0]
    yield _healed, 0.0
    for fuzzy in tolerances.FUZZY_VALUES[1:]:
        yield detached, fuzzy


def _healed(solid: Shape) -> Shape:
    """Return the solid with its tolerances and curves repaired, if that keeps its faces."""
    healed = detached(solid)
    healed.fix(tolerances.LENGTH, tolerances.LENGTH, tolerances.FUZZY_VALUES[-1])
    same = healed.ShapeType == "Solid" and len(healed.Faces) == len(solid.Faces)
    return healed if same else solid


def _fuse(solids: Sequence[Shape], fuzzy: float, traced: bool) -> Fusion:
    faces = {
        (number, place): face
        for number, solid in enumerate(solids)
        for place, face in enumerate(solid.Faces if traced else ())
    }
    # The faces go in as further arguments, which is the only way to learn what becomes of them.
    arguments = [*solids, *faces.values()]
    history = arguments[0].generalFuse(arguments[1:], fuzzy)[1] if len(solids) > 1 else []
    history = history or [[] for _ in arguments]
    images = [image or [argument] for argument, image in zip(arguments, history, strict=True)]

    solid_index, face_index = ShapeIndex(), ShapeIndex()
    inside: dict[int, list[int]] = {}
    for number, image in enumerate(images[: len(solids)]):
        for solid in image:
            inside.setdefault(solid_index.number(solid), []).append(number)
    origins: dict[int, list[tuple[int, int]]] = {}
    for origin, image in zip(faces, images[len(solids) :], strict=True):
        for face in image:
            origins.setdefault(face_index.number(face), []).append(origin)
    pieces = [
        Piece(solid, solid.Volume, tuple(inside[number]), _bounding_faces(solid, face_index))
        for number, solid in enumerate(map(unnamed, solid_index))
    ]
    return Fusion(tuple(pieces), origins if traced else {n: [] for n in range(len(face_index))})


def _bounding_faces(solid: Shape, index: ShapeIndex) -> tuple[tuple[int, Shape], ...]:
    bounding = (face for face in solid.Faces if face.Orientation in ("Forward", "Reversed"))
    return tuple((index.number(face), face) for face in bounding)


def _wrong_solids(fusion: Fusion, solids: Sequence[Shape], volumes: Sequence[float]) -> list[int]:
    """Return the solids whose pieces do not add up to them, or do not fit together."""
    totals = [0.0] * len(solids)
    uses = Counter(number for piece in fusion.pieces for number, _ in piece.faces)
    wrong: set[int] = set()
    for piece in fusion.pieces:
        for number in piece.inside:
            totals[number] += piece.volume
        if any(uses[number] > 2 or number not in fusion.origins for number, _ in piece.faces):
            wrong.update(piece.inside)
    for number, (total, volume) in enumerate(zip(totals, volumes, strict=True)):
        excess = abs(total - volume) - tolerances.EXTENT_VOLUME * volume
        if excess > 0 and excess > tolerances.LENGTH * solids[number].Area:
            wrong.add(number)
    return sorted(wrong)
