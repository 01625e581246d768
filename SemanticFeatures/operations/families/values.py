"""A user's values for the dials of a family, in millimetres and degrees."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress

from ...features.parameters import BadValue, Parameter, Type
from ...model.semantic.family import number_of
from .dials import Dial, Dials, FamilyError, Setting

__all__ = ["bounds", "by_dial", "verify"]


def by_dial(dials: Dials, values: Mapping[str, object]) -> dict[str, Setting]:
    """Return values by their dials' own names. One that makes no sense is left for `verify`.

    Raises:
        FamilyError: a name is unknown, or two mean the same.
    """
    read: dict[str, Setting] = {}
    for name, value in values.items():
        if (dial := dials[name]).name in read:
            raise FamilyError(f"{dial.name} is given twice, once as {name!r}.")
        read[dial.name] = value if isinstance(value, bool) else str(value)
        for kind in ("number", "angle") if dial.kind == "number" else (dial.kind,):
            with suppress(BadValue):
                read[dial.name] = number_of(name, kind, value)
    return read


def verify(dial: Dial, value: Setting) -> None:
    """Raise BadValue if a value is not of a dial's kind."""
    if dial.is_numeric:
        number_of(dial.name, dial.kind, value)
    else:
        Parameter(dial.name, Type.SWITCH if dial.kind == "switch" else Type.TEXT).read(value)


def bounds(dial: Dial, low: object, high: object) -> tuple[float, float]:
    """Return the two ends of a stretch of a dial.

    Raises:
        FamilyError: one is no number.
    """
    kind = "angle" if dial.kind == "angle" else "number"
    try:
        return number_of(dial.name, kind, low), number_of(dial.name, kind, high)
    except BadValue as error:
        raise FamilyError(f"A bound of {error}.") from error
