"""The one language of formulas, constraints and validity conditions. It is parsed, never run."""

from __future__ import annotations

import functools
import itertools
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from ..features.parameters import Type
from ..geometry.kernel import FreeCAD

__all__ = ["COMPARISONS", "Call", "ExpressionError", "Name", "Node", "Number", "parse", "walk"]

COMPARISONS = ("==", "<=", ">=", "<", ">")
LONGEST = 400
"""The most numbers, names and signs in an expression, which keeps it within Python's stack."""

_TOKEN = re.compile(
    r"""(?P<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)
        (?:\s*(?P<unit>(?!and\b|or\b)[^\W\d]+\b(?![.(\[])|[°"]))?
    |(?P<name>[^\W\d]\w*(?:\[\d+\])?(?:\.\w+)?)
    |(?P<sign>\*\*|[<>=]=|\S)""",
    re.VERBOSE,
)
_SPELLINGS = {"**": "^", "=": "==", "≤": "<=", "≥": ">=", "\N{MINUS SIGN}": "-"}
_NOT, _COMPARE, _NEGATE = 3, 4, 7
_BINDING = {"or": 1, "and": 2, "+": 5, "-": 5, "*": 6, "/": 6, "^": 8}
_BINDING |= dict.fromkeys(COMPARISONS, _COMPARE)


class ExpressionError(ValueError):
    """An expression makes no sense. The message says why, as the end of a sentence."""


@dataclass(frozen=True)
class Number:
    """A number in millimetres or degrees, what its unit measures, and where it is in the text."""

    value: float
    unit: Type | None = None
    place: tuple[int, int] = (0, 0)


@dataclass(frozen=True)
class Name:
    """A parameter, a face or a word."""

    text: str


@dataclass(frozen=True)
class Call:
    """A function or an operator, with its arguments."""

    function: str
    arguments: tuple[Node, ...]


Node: TypeAlias = Number | Name | Call


@functools.lru_cache(maxsize=4096)
def parse(text: str) -> Node:
    """Return the tree of an expression.

    Raises:
        ExpressionError: it is not well formed.
    """
    parser = _Parser(text)
    node = parser.expression()
    parser.expect("")
    return node


def walk(node: Node) -> Iterator[Node]:
    """Yield a node and all nodes under it, from left to right."""
    pending = [node]
    while pending:
        yield (current := pending.pop())
        if isinstance(current, Call):
            pending += reversed(current.arguments)


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = list(itertools.islice(_TOKEN.finditer(text), LONGEST + 1))[::-1]
        if len(self._tokens) > LONGEST:
            raise ExpressionError(f"it has more than {LONGEST} numbers, names and signs")

    def expression(self, least: int = 0) -> Node:
        node, compared = self._operand(), None
        while (binding := _BINDING.get(sign := self._next(), 0)) > least:
            self._tokens.pop()
            right = self.expression(_NEGATE - 1 if sign == "^" else binding)
            if binding == _COMPARE and compared is not None:  # As in 5 <= x <= 10.
                node = Call("and", (node, Call(sign, (compared, right))))
            else:
                node = Call(sign, (node, right))
            compared = right if binding == _COMPARE else None
        return node

    def expect(self, sign: str) -> None:
        if not self._accept(sign):
            raise self._unexpected(repr(sign) if sign else "the end")

    def _operand(self) -> Node:
        if self._accept("("):
            node = self.expression()
            self.expect(")")
            return node
        for sign, binding in (("not", _NOT), ("-", _NEGATE), ("+", _NEGATE)):
            if self._accept(sign):
                return Call(sign, (self.expression(binding),))
        if not self._tokens or self._tokens[-1]["sign"] or self._next() in _BINDING:
            raise self._unexpected("a number or a name")
        token = self._tokens.pop()
        if token["number"]:
            return _number(token)
        if not self._accept("("):
            return Name(token["name"])
        arguments = [self.expression()]
        while self._accept(","):
            arguments.append(self.expression())
        self.expect(")")
        return Call(token["name"], tuple(arguments))

    def _next(self) -> str:
        text = self._tokens[-1][0] if self._tokens else ""
        return _SPELLINGS.get(text, text)

    def _accept(self, sign: str) -> bool:
        if is_next := self._next() == sign:
            del self._tokens[-1:]
        return is_next

    def _unexpected(self, wanted: str) -> ExpressionError:
        found = repr(self._tokens[-1][0]) if self._tokens else "the end"
        return ExpressionError(f"{wanted} should come where there is {found}")


def _number(token: re.Match[str]) -> Number:
    value, unit = float(token["number"]), None
    if token["unit"]:
        try:
            one = FreeCAD.Units.Quantity(f"1 {token['unit']}")
        except (ValueError, RuntimeError):
            one = FreeCAD.Units.Quantity()
        if (unit := Type.measured_in(one.Unit)) is None:
            raise ExpressionError(f"{token['unit']} is no unit of length or angle")
        value *= one.Value
    if not math.isfinite(value):
        raise ExpressionError(f"{token[0]} is too large")
    return Number(value, unit, token.span())
