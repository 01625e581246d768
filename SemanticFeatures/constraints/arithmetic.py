"""What an expression comes to. Angles are in degrees."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce

import numpy as np

from ..geometry.measures import Array
from ..geometry.surfaces import Surface
from .expressions import COMPARISONS, Call, ExpressionError, Name, Node, Number, walk
from .relations import MEASURES, RELATIONS

__all__ = [
    "Scope",
    "are_equal",
    "clauses",
    "faces_in",
    "is_equation",
    "parameters_in",
    "verify_number",
    "verify_statement",
]

_ANY = range(2, 100)
_FUNCTIONS: dict[str, tuple[Callable[..., float], range]] = {
    "+": (lambda *terms: sum(terms), range(1, 3)),
    "-": (lambda a, b=None: -a if b is None else a - b, range(1, 3)),
    "*": (operator.mul, range(2, 3)),
    "/": (operator.truediv, range(2, 3)),
    "^": (math.pow, range(2, 3)),
    "abs": (abs, range(1, 2)),
    "sqrt": (math.sqrt, range(1, 2)),
    "floor": (math.floor, range(1, 2)),
    "ceil": (math.ceil, range(1, 2)),
    "round": (round, range(1, 2)),
    "min": (min, _ANY),
    "max": (max, _ANY),
    "hypot": (math.hypot, _ANY),
    "sin": (lambda angle: math.sin(math.radians(angle)), range(1, 2)),
    "cos": (lambda angle: math.cos(math.radians(angle)), range(1, 2)),
    "tan": (lambda angle: math.tan(math.radians(angle)), range(1, 2)),
    "asin": (lambda x: math.degrees(math.asin(x)), range(1, 2)),
    "acos": (lambda x: math.degrees(math.acos(x)), range(1, 2)),
    "atan": (lambda x: math.degrees(math.atan(x)), range(1, 2)),
    "atan2": (lambda y, x: math.degrees(math.atan2(y, x)), range(2, 3)),
}
_CONSTANTS = {"pi": math.pi}
_LOGIC = ("and", "or", "not")
_ORDERS = {"<=": operator.lt, "<": operator.lt, ">=": operator.gt, ">": operator.gt}


def are_equal(left: Array | float, right: Array | float) -> bool:
    """Whether values differ by rounding only: well within what the kernel takes for one point."""
    return bool(np.all(np.abs(left - right) <= 1e-8 + 1e-11 * np.abs(right)))


def _no_faces(name: str) -> Surface:
    raise ExpressionError(f"it cannot refer to the face {name} here")


@dataclass(frozen=True)
class Scope:
    """What names stand for.

    ``side`` says of a call of ``distance`` whether it counts in front of its flat face (1),
    behind it (-1), or on whichever side (0).

    Its methods raise ExpressionError where there is no value, as on a division by zero.
    """

    number: Callable[[str], float]
    surface: Callable[[str], Surface] = _no_faces
    side: Callable[[Call], int] = lambda _: 0

    def value(self, node: Node) -> float:
        """Return the value of a node that passed `verify_number`."""
        if isinstance(node, Number):
            return node.value
        if isinstance(node, Name):
            return _CONSTANTS.get(node.text) or self.number(node.text)
        if node.function in MEASURES:
            measured = MEASURES[node.function](*self.surfaces(node))
            return measured * side if (side := self.side(node)) else abs(measured)
        arguments = [self.value(argument) for argument in node.arguments]
        try:
            value = float(_FUNCTIONS[node.function][0](*arguments))
        except ZeroDivisionError:
            raise ExpressionError("it divides by zero") from None
        except (ArithmeticError, ValueError):
            value = math.nan
        if not math.isfinite(value):
            given = " and ".join(f"{argument:g}" for argument in arguments)
            raise ExpressionError(f"{node.function} has no value for {given}")
        return value

    def surfaces(self, call: Call) -> list[Surface]:
        """Return the two faces that a measure or a relation is about."""
        return [self.surface(face) for face in faces_in(call)]

    def sides(self, call: Call) -> tuple[Array, Array]:
        """Return what a comparison compares, or what must be equal for a relation to hold."""
        if call.function in RELATIONS:
            residuals = RELATIONS[call.function](*self.surfaces(call))
            return residuals, np.zeros_like(residuals)
        left, right = (np.array([self.value(argument)]) for argument in call.arguments)
        return left, right

    def holds(self, call: Node) -> bool:
        """Whether a node that passed `verify_statement` is true."""
        assert isinstance(call, Call)
        if call.function in _LOGIC:
            truths = map(self.holds, call.arguments)
            return any(truths) if call.function == "or" else all(truths) == (call.function == "and")
        left, right = self.sides(call)
        if are_equal(left, right):
            return call.function not in ("<", ">")
        return call.function in _ORDERS and bool(_ORDERS[call.function](left[0], right[0]))


def verify_number(node: Node) -> None:
    """Raise ExpressionError unless the node is arithmetic."""
    if not isinstance(node, Call):
        return
    if node.function in MEASURES:
        _verify_faces(node)
    elif node.function in (*_LOGIC, *COMPARISONS, *RELATIONS):
        raise ExpressionError(f"{node.function} gives no number")
    elif node.function not in _FUNCTIONS:
        known = ", ".join(
            name for name in (*_FUNCTIONS, *MEASURES, *RELATIONS) if name[0].isalpha()
        )
        raise ExpressionError(f"there is no function {node.function}, only {known}")
    elif len(node.arguments) not in _FUNCTIONS[node.function][1]:
        raise ExpressionError(f"{node.function} has the wrong number of arguments")
    else:
        for argument in node.arguments:
            verify_number(argument)


def verify_statement(node: Node) -> None:
    """Raise ExpressionError unless the node is something that is true or false."""
    if not isinstance(node, Call) or node.function not in (*_LOGIC, *COMPARISONS, *RELATIONS):
        verify_number(node)
        raise ExpressionError(f"it compares nothing: use {', '.join((*COMPARISONS, *RELATIONS))}")
    if node.function in RELATIONS:
        return _verify_faces(node)
    for argument in node.arguments:
        (verify_statement if node.function in _LOGIC else verify_number)(argument)
    return None


def clauses(statement: Node) -> list[Call]:
    """Return the statements that ``and`` joins."""
    assert isinstance(statement, Call)
    if statement.function != "and":
        return [statement]
    return reduce(operator.add, map(clauses, statement.arguments))


def is_equation(clause: Call) -> bool:
    """Whether a clause takes freedom away, and does not merely limit it."""
    return clause.function == "==" or clause.function in RELATIONS


def faces_in(node: Node) -> list[str]:
    """Return the faces that a node refers to."""
    return [face.text for face in _face_nodes(node)]


def parameters_in(node: Node) -> list[str]:
    """Return the parameters that a node refers to, each once."""
    faces = {id(face) for face in _face_nodes(node)}
    names = (n.text for n in walk(node) if isinstance(n, Name) and id(n) not in faces)
    return [name for name in dict.fromkeys(names) if name not in _CONSTANTS]


def _face_nodes(node: Node) -> Iterator[Name]:
    for call in walk(node):
        if isinstance(call, Call) and call.function in (*MEASURES, *RELATIONS):
            yield from (argument for argument in call.arguments if isinstance(argument, Name))


def _verify_faces(call: Call) -> None:
    if len(call.arguments) != 2 or not all(isinstance(a, Name) for a in call.arguments):
        raise ExpressionError(f"{call.function} takes two faces, such as base.left and bore.side")
