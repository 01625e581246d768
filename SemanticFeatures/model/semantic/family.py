"""The dimension checks on family parameters."""

from __future__ import annotations

from ...features.parameters import BadValue, Parameter, Type
from ...validity.findings import Kind
from .design import FamilyParameter
from .faults import Fault

__all__ = ["KINDS", "kind_of", "number_of", "out_of_range", "unit_of"]

KINDS = {"length": Type.LENGTH, "angle": Type.ANGLE, "count": Type.COUNT, "number": Type.LENGTH}
"""What a family parameter can measure, and the type that its value is read as."""


def kind_of(value: object) -> str:
    """Return what a user's value most likely measures."""
    return "angle" if str(value).rstrip().endswith(("deg", "rad", "°")) else "length"


def number_of(name: str, kind: str, value: object) -> float:
    """Return a user's value in millimetres or degrees.

    Raises:
        BadValue: it is not of that kind.
    """
    if kind not in KINDS:
        raise BadValue(f"the kind of {name} must be one of {', '.join(KINDS)}, but is {kind!r}")
    number = Parameter(name, KINDS[kind]).read(value)
    assert isinstance(number, float)
    return number


def unit_of(kind: str) -> str:
    """Return what follows a value of some kind in a sentence."""
    return KINDS[kind].unit if kind in ("length", "angle") else ""


def out_of_range(own: FamilyParameter) -> Fault | None:
    """Return the error on a value that is not within its parameter's limits."""
    unit = unit_of(own.kind)
    if own.minimum is not None and own.value < own.minimum:
        allowed = f"at least {own.minimum:.12g}{unit}"
    elif own.maximum is not None and own.value > own.maximum:
        allowed = f"at most {own.maximum:.12g}{unit}"
    else:
        return None
    message = f"The family parameter {own.label} must be {allowed}, but is {own.value:.12g}{unit}."
    return Fault.error(Kind.DIMENSION, own.name, message)
