"""Where the copies of a pattern go. Each move is a frame that leads from original to copy."""

from __future__ import annotations

from collections.abc import Sequence

from ..geometry.frames import Frame, are_parallel
from ..geometry.surfaces import Flat, Round, Surface
from .mounts import SeatError
from .shapes import Measure

__all__ = ["circle", "grid", "mirror"]


def grid(original: Frame, measure: Measure) -> list[Frame]:
    """Return the moves of a grid in the plane of the original's x and y, row by row."""
    x, y, _ = original.turned(measure("direction")).axes
    across, along = measure("pitch_y") * y, measure("pitch_x") * x
    rows, columns = (range(round(measure(count))) for count in ("count_y", "count_x"))
    return [Frame(row * across + column * along) for row in rows for column in columns][1:]


def circle(about: Surface, measure: Measure) -> list[Frame]:
    """Return the moves round a cylinder's axis. Less than a full turn has a copy at its end.

    Raises:
        SeatError: the face has no axis.
    """
    if not isinstance(about, Round):
        raise SeatError("it turns about a cylindrical face, and that one is flat")
    count, sweep = round(measure("count")), measure("sweep")
    step = sweep / (count if sweep == 360 else max(count - 1, 1))
    return [about.frame.turned(step * number) * about.frame.inverse() for number in range(1, count)]


def mirror(about: Sequence[Surface]) -> list[Frame]:
    """Return the move across a plane, or across the middle between two.

    Raises:
        SeatError: the faces are not flat, or not parallel.
    """
    first, last = about[0], about[-1]
    if not all(isinstance(s, Flat) and are_parallel(s.frame.z, first.frame.z) for s in about):
        raise SeatError("it mirrors about a flat face, or between two that are parallel")
    plane = Frame((first.centre + last.centre) / 2, first.frame.axes)
    return [plane.scaled(z=-1) * plane.inverse()]
