"""A shop profile: the tools that are at hand, and what they can do."""

from __future__ import annotations

import functools
import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from pathlib import Path
from typing import Any

from ...features.class_files import read_toml
from ...features.classes import SHOP_VALUES
from ...features.parameters import BadValue, Parameter, Type
from ...geometry import tolerances
from ...validity.wording import number

__all__ = ["PROFILES", "Shop", "ShopError"]

PROFILES = ("metric", "inch")

_MILLIMETRES = {"mm": 1.0, "in": 25.4}
_TOOLS = ("end_mills", "drills")
_LENGTHS = ("narrowest_groove", "thinnest_wall", "thinnest_floor")
_SAME_DRILL = 0.006


class ShopError(ValueError):
    """A shop profile makes no sense. The message says where, and what is allowed."""


@dataclass(frozen=True)
class Shop:
    """Lengths are in millimetres, and ``units`` is what messages are written in.

    Attributes:
        mill_reach: how many times its diameter an end mill can cut deep.
        drill_reach: the same for a drill.
        steepest_entry: the degrees by which the surface at a hole's end may slant.
        angled_setups: whether a part may be clamped askew.
    """

    units: str
    end_mills: tuple[float, ...]
    drills: tuple[float, ...]
    narrowest_groove: float
    thinnest_wall: float
    thinnest_floor: float
    mill_reach: float
    drill_reach: float
    steepest_entry: float
    angled_setups: bool

    @classmethod
    def of(cls, source: str | os.PathLike[str] | Mapping[str, Any]) -> Shop:
        """Return a built-in profile, that in a file, or that in a table like a file's.

        What is left out is as in the built-in profile with the same units.

        Raises:
            ShopError: it is faulty.
        """
        if isinstance(source, str) and source in PROFILES:
            return _built_in(source)
        if isinstance(source, Mapping):
            return _based(source)
        if not isinstance(source, (str, os.PathLike)):
            raise ShopError(f'A shop is "metric", "inch", a file or a dict, but is {source!r}.')
        table = read_toml(Path(source), ShopError)
        try:
            return _based(table)
        except ShopError as error:
            raise ShopError(f"{source}: {error}") from None

    @property
    def smallest_cutter(self) -> float:
        """The diameter of the thinnest end mill."""
        return self.end_mills[0]

    @property
    def largest_cutter(self) -> float:
        """The diameter of the thickest end mill."""
        return self.end_mills[-1]

    @property
    def values(self) -> dict[str, float]:
        """What the limits of a class can refer to."""
        return {name: getattr(self, name.removeprefix("shop.")) for name in SHOP_VALUES}

    def cutter_within(self, width: float) -> float | None:
        """Return the thickest end mill that fits a width, if one does."""
        return max((d for d in self.end_mills if d <= width + tolerances.LENGTH), default=None)

    def nearest_drill(self, diameter: float) -> float:
        """Return the drill that is nearest to a diameter."""
        return min(self.drills, key=lambda drill: (round(abs(drill - diameter), 9), -drill))

    def has_drill(self, diameter: float) -> bool:
        """Whether there is a drill of a diameter, as far as a drawing would give it."""
        return abs(self.nearest_drill(diameter) - diameter) <= _SAME_DRILL

    def length(self, millimetres: float) -> str:
        """Write a length in the shop's units."""
        value = millimetres / _MILLIMETRES[self.units]
        return f"{number(value, digits=4)} {self.units}"

    def as_table(self) -> dict[str, Any]:
        """Return it as `of` takes it."""
        own, scale = asdict(self), _MILLIMETRES[self.units]
        own |= {name: [round(size / scale, 9) for size in own[name]] for name in _TOOLS}
        return own | {name: round(own[name] / scale, 9) for name in _LENGTHS}


@functools.cache
def _built_in(name: str) -> Shop:
    return Shop(**_values(read_toml(Path(__file__).with_name("shops") / f"{name}.toml", ShopError)))


def _based(table: Mapping[str, Any]) -> Shop:
    values = _values(table)
    return replace(_built_in("inch" if values["units"] == "in" else "metric"), **values)


def _values(table: Mapping[str, Any]) -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in table.items():
        is_section = str(key).lower() in ("tools", "limits") and isinstance(value, Mapping)
        flat |= {str(k).lower(): v for k, v in (value.items() if is_section else [(key, value)])}
    known = [field.name for field in fields(Shop)]
    if unknown := [key for key in flat if key not in known]:
        raise ShopError(f"There is no setting {unknown[0]}, only {', '.join(known)}.")
    units = str(flat.pop("units", "mm")).strip().lower()
    units = {"inch": "in", "inches": "in"}.get(units, units)
    if units not in _MILLIMETRES:
        raise ShopError(f'units must be "mm" or "in", but is {units!r}.')
    return {"units": units} | {key: _value(key, v, _MILLIMETRES[units]) for key, v in flat.items()}


def _value(key: str, value: Any, scale: float) -> object:
    if key == "angled_setups":
        if not isinstance(value, bool):
            raise ShopError(f"{key} must be true or false, but is {value!r}.")
        return value
    if key in _TOOLS:
        if not isinstance(value, (list, tuple)) or not value:
            raise ShopError(f"{key} must be a list of diameters, such as [3, 6, 10].")
        return tuple(sorted({_number(key, size, scale, tolerances.SMALLEST) for size in value}))
    if key in _LENGTHS:
        return _number(key, value, scale, 0)
    if isinstance(value, str):
        raise ShopError(f"{key} must be a number, but is {value!r}.")
    return _number(key, value, 1, 0 if key == "steepest_entry" else tolerances.SMALLEST)


def _number(key: str, value: object, scale: float, least: float) -> float:
    """A text such as "1/4 in" has its own unit."""
    parameter = Parameter(key, Type.LENGTH, at_least=least)
    try:
        read = parameter.read(value)
    except BadValue as error:
        raise ShopError(f"{error}.") from None
    assert isinstance(read, float)
    has_unit = isinstance(value, str) and any(c.isalpha() or c in "\"'" for c in value)
    if not parameter.allows(read := read if has_unit else read * scale):
        raise ShopError(f"{key} must be from {least:g} to a million, but is {value!r}.")
    return round(read, 9)
