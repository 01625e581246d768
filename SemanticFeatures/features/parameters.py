"""Parameters: what they measure, what they allow, and how a user's value is read."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum
from typing import TypeAlias

from ..geometry import tolerances
from ..geometry.kernel import FreeCAD
from .sources import Source

__all__ = ["BadValue", "Formula", "Parameter", "Type", "Value"]

Formula: TypeAlias = str | float
"""A number, or an expression of a class's own parameters."""

Value: TypeAlias = float | bool | str | tuple[str, ...] | Source


_PLAIN = re.compile(r"""([-+]?\d*[.,]\d+)\s*([^\W\d]*|[°"'])""", re.ASCII)


class BadValue(ValueError):
    """A value is not of the parameter's type. The message says what is allowed."""


class Type(Enum):
    """What a parameter holds. The value says so to a user."""

    LENGTH = 'a length, such as 12 or "0.5 in"'
    ANGLE = 'an angle, such as 30 or "0.5 rad"'
    COUNT = "a whole number"
    SWITCH = "True or False"
    CHOICE = "a word"
    TEXT = "a text"
    WORDS = "a list of words"
    FACE = 'a face, such as "base.top"'
    FACES = 'faces, such as ("base.left", "base.right")'
    EDGES = 'edges, each named by its two faces, such as "base.top/base.front"'
    FEATURES = "names of features"
    SOLID = "a Body or another object that is one solid"
    SKETCH = "a sketch"

    @classmethod
    def measured_in(cls, unit: object) -> Type | None:
        """Return the type that one of FreeCAD's units measures, if it is a length or an angle."""
        units = {cls.LENGTH: FreeCAD.Units.Length, cls.ANGLE: FreeCAD.Units.Angle}
        return next((kind for kind, known in units.items() if unit == known), None)

    @property
    def is_numeric(self) -> bool:
        """Whether expressions and constraints can use it."""
        return self in (Type.LENGTH, Type.ANGLE, Type.COUNT)

    @property
    def unit(self) -> str:
        """What follows a value in a sentence."""
        return {Type.LENGTH: " mm", Type.ANGLE: "°"}.get(self, "")


@dataclass(frozen=True)
class Parameter:
    """One entry in a class's interface.

    Attributes:
        default: the value if none is given. Without one, a constraint must settle the parameter.
        usual: a plausible value, for a solver to start from and for a hint to suggest.
        formula: what the parameter always equals, if it is no input.
        sizes: how many entries a list may have, if that is limited.
    """

    name: str
    type: Type = Type.LENGTH
    summary: str = ""
    default: Formula | bool | tuple[str, ...] | None = None
    usual: float = 10.0
    formula: Formula | None = None
    above: float | None = None
    at_least: float | None = None
    below: float | None = None
    at_most: float | None = None
    choices: tuple[str, ...] = ()
    sizes: tuple[int, ...] = ()

    def read(self, value: object) -> Value:
        """Return a user's value in millimetres, degrees, or the one spelling that is kept.

        Raises:
            BadValue: it is not of the parameter's type. Its range is not checked here.
        """
        read = self._number(value) if self.type.is_numeric else self._other(value)
        if read is None:
            raise BadValue(f"{self.name} must be {self._expected()}, but is {_shown(value)}")
        return read

    def number(self, value: object) -> float:
        """Return a user's value for a numeric parameter.

        Raises:
            BadValue: it is no number, or is out of the range.
        """
        number = self.read(value)
        assert isinstance(number, float)
        if not self.allows(number):
            allowed = self.range_in_words(number)
            raise BadValue(f"{self.name} must be {allowed}, but is {number:g}{self.type.unit}")
        return number

    def allows(self, value: float) -> bool:
        """Whether a number is within the range."""
        low, high = self.bounds
        return low <= value <= high and (self.type is not Type.COUNT or value == round(value))

    @property
    def bounds(self) -> tuple[float, float]:
        """The least and the greatest value. A strict bound is kept clear of by a hair."""
        hair, most = tolerances.SMALLEST, 360.0 if self.type is Type.ANGLE else tolerances.LARGEST
        low = self.above + hair if self.above is not None else self.at_least
        high = self.below - hair if self.below is not None else self.at_most
        return -most if low is None else low, most if high is None else high

    def range_in_words(self, value: float | None = None) -> str:
        """Say what is allowed. The limits of all parameters count only if a value breaks them."""
        limits = {
            "above": self.above,
            "at least": self.at_least,
            "below": self.below,
            "at most": self.at_most,
        }
        low, high = self.bounds
        if (
            value is not None
            and abs(value) > max(-low, high)
            and self.at_most is self.below is None
        ):
            limits = {"at least": low, "at most": high}
        elif value is not None and self.above is not None and self.above < value < low:
            limits |= {"above": None, "at least": low}
        words = (f"{how} {n:.12g}{self.type.unit}" for how, n in limits.items() if n is not None)
        return ("a whole number, " if self.type is Type.COUNT else "") + " and ".join(words)

    def _expected(self) -> str:
        if self.choices:
            some = "one" if self.type is Type.CHOICE else "some"
            return f"{some} of {', '.join(filter(None, self.choices))}"
        if self.type.is_numeric and self.type is not Type.COUNT and self.range_in_words():
            return f"{self.type.value}, {self.range_in_words()}"
        count = " or ".join(map(str, self.sizes))
        return f"{count} {self.type.value}".strip()

    def _number(self, value: object) -> float | None:
        if isinstance(value, str):
            try:
                value = _quantity(value) if value.strip() else None
            except (ValueError, RuntimeError, ArithmeticError):
                return None
        if isinstance(value, FreeCAD.Units.Quantity):
            fits = value.Unit == FreeCAD.Units.Unit() or Type.measured_in(value.Unit) is self.type
            value = value.Value if fits else None
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            return None
        number = float(value) if value < 1e300 and not value < -1e300 else math.nan
        is_whole = self.type is not Type.COUNT or (number.is_integer() and abs(number) < 2**31)
        return number if is_whole and not math.isnan(number) else None

    def _other(self, value: object) -> Value | None:
        match self.type:
            case Type.SWITCH:
                return value if isinstance(value, bool) else None
            case Type.SOLID | Type.SKETCH:
                is_sketch = self.type is Type.SKETCH
                return value if isinstance(value, Source) and value.is_sketch == is_sketch else None
            case Type.FACE | Type.TEXT:
                return value.strip() if isinstance(value, str) else None
            case Type.CHOICE:
                return self._choice(value)
        return self._list(value)

    def _choice(self, value: object) -> str | None:
        spelt = value.strip().lower() if isinstance(value, str) else None
        return next((choice for choice in self.choices if choice.lower() == spelt), None)

    def _list(self, value: object) -> tuple[str, ...] | None:
        if not isinstance(value, Iterable):
            return None
        words = []
        for entry in [value] if isinstance(value, str) else value:
            is_pair = self.type is Type.EDGES and isinstance(entry, (tuple, list))
            word = "/".join(map(str, entry)) if is_pair else entry
            if not isinstance(word, str) or not (known := self._known(word)):
                return None
            words.append(known)
        return tuple(words) if len(words) in (self.sizes or [len(words)]) else None

    def _known(self, word: str) -> str | None:
        return self._choice(word) if self.choices else word.strip()


def _quantity(text: str) -> object:
    """FreeCAD drops the decimals if a script has set a locale, so it gets just the unit."""
    if plain := _PLAIN.fullmatch(text.strip()):
        return FreeCAD.Units.Quantity(f"1 {plain[2]}") * float(plain[1].replace(",", "."))
    return FreeCAD.Units.Quantity(text)


def _shown(value: object) -> str:
    if isinstance(value, FreeCAD.Units.Quantity):
        return str(value)
    text = repr(value.name if isinstance(value, Source) else value)
    return text if len(text) < 60 else f"{text[:56]}..."
