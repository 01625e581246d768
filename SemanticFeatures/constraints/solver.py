"""Solving equations by degrees of freedom, and saying what is too much or too little."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import networkx as nx
import numpy as np

from ..geometry.measures import Array
from .arithmetic import are_equal
from .expressions import ExpressionError

__all__ = ["Equation", "Limit", "Solution", "solve"]

Values = Mapping[str, float]

_ITERATIONS = 60
_DIFFERENCE = 1e-6
_RANK = 1e-6
_PROBE = 1e-2


@dataclass(frozen=True, eq=False)
class Equation:
    """Two arrays that must be equal. ``sides`` raises ExpressionError where they have no value."""

    name: str
    unknowns: frozenset[str]
    sides: Callable[[Values], tuple[Array, Array]]


@dataclass(frozen=True)
class Limit:
    """Something that takes no freedom away, but decides between several roots."""

    unknowns: frozenset[str]
    holds: Callable[[Values], bool]


@dataclass
class Solution:
    """A value for each unknown, which is its guess where there is no better one.

    Attributes:
        conflicts: sets of equations that cannot all hold, none of which can be left out of its set.
        free: the unknowns that can still vary.
    """

    values: dict[str, float]
    conflicts: list[list[Equation]] = field(default_factory=list)
    free: list[str] = field(default_factory=list)


def solve(equations: Sequence[Equation], guesses: Values, limits: Sequence[Limit] = ()) -> Solution:
    """Return the root that the guesses lead to, preferring one within the limits."""
    graph = nx.empty_graph([*equations, *guesses])
    graph.add_edges_from((equation, name) for equation in equations for name in equation.unknowns)
    solution = Solution(dict(guesses))
    for group in nx.connected_components(graph):
        names = sorted(node for node in group if isinstance(node, str))
        system = _System([equation for equation in equations if equation in group], names, guesses)
        own = [limit for limit in limits if limit.unknowns and limit.unknowns <= group]
        root = system.best_root(own)
        if root is None:
            solution.conflicts.append(system.conflict())
        else:
            solution.values |= zip(names, root.tolist(), strict=True)
            solution.free += system.freedom(root)
    return solution


class _System:
    """Equations that share unknowns. Gauss-Newton solves them, redundant ones and all."""

    def __init__(
        self, equations: Sequence[Equation], names: Sequence[str], guesses: Values
    ) -> None:
        self._equations = equations
        self._names = names
        self._guesses = guesses

    def best_root(self, limits: Sequence[Limit]) -> Array | None:
        first = None
        for root in self._roots():
            if all(limit.holds(self._values(root)) for limit in limits):
                return root
            first = root if first is None else first
        return first

    def conflict(self) -> list[Equation]:
        """Leave out each equation without which the rest still has no root."""
        needed = list(self._equations)
        for equation in self._equations:
            rest = [other for other in needed if other is not equation]
            if next(_System(rest, self._names, self._guesses)._roots(), None) is None:
                needed = rest
        return needed

    def freedom(self, root: Array) -> list[str]:
        """Return the unknowns that have other roots close by."""
        if not self._equations or not self._names:
            return list(self._names)
        _, strengths, directions = np.linalg.svd(self._linearised(root)[0])
        moving = np.zeros(len(root), dtype=bool)
        for direction in directions[np.count_nonzero(strengths > _RANK) :]:
            # A double root is flat too, but leads back to itself.
            step = _PROBE * (1 + np.abs(root) @ np.abs(direction))
            for other in (self._descend(root + way * direction) for way in (step, -step)):
                moving |= other is not None and np.abs(other - root) > step * _PROBE
        return list(itertools.compress(self._names, moving))

    def _roots(self) -> Iterator[Array]:
        guess = np.array([self._guesses[name] for name in self._names])
        # Uneven steps get off the ridges where a slope is zero, as an angle's is at 0 degrees.
        uneven = 1 + np.arange(len(guess)) * 0.618 % 1
        starts = [guess + size * u for size in (1, -1, 30, -30) for u in (uneven, uneven[::-1])]
        starts += [uneven, 10 * uneven[::-1], 300 * uneven, -10 * uneven]
        for start in dict.fromkeys(map(tuple, [guess, *starts])):
            if (root := self._descend(np.array(start))) is not None:
                yield root

    def _descend(self, point: Array) -> Array | None:
        try:
            for _ in range(_ITERATIONS):
                if self._is_root(point):
                    return self._polished(point)
                if (better := self._step(point)) is None:
                    break
                point = better
        except ExpressionError:
            return None
        return None

    def _polished(self, root: Array) -> Array:
        """Return round numbers where they are a root too, so that flush faces are exactly flush."""
        for digits in (5, 9):
            if self._is_root(rounded := np.round(root, digits) + 0.0):
                return rounded
        return root

    def _step(self, point: Array) -> Array | None:
        """Return a point with a smaller error, shortening the step until there is one."""
        if not len(point):
            return None
        slopes, weights = self._linearised(point)
        error = weights * self._residuals(point)
        step = np.linalg.lstsq(slopes, -error, rcond=_RANK)[0]
        if np.linalg.norm(error + slopes @ step) > (1 - _RANK) * np.linalg.norm(error):
            return None
        for share in 0.5 ** np.arange(16):
            try:
                left = weights * self._residuals(point + share * step)
            except ExpressionError:
                continue
            if left @ left < error @ error:
                return point + share * step
        return None

    def _linearised(self, point: Array) -> tuple[Array, Array]:
        """Return the slopes, with each equation scaled to one, and the weights that do that."""
        values, blocks, weights = self._values(point), [], []
        for equation in self._equations:
            here = np.subtract(*equation.sides(values))
            block = np.zeros((len(here), len(point)))
            for column, name in enumerate(self._names):
                if name in equation.unknowns:
                    block[:, column] = _slope(equation, values, name, here)
            size = float(np.linalg.norm(block))
            weight = 1 / size if size > _RANK else 1.0
            blocks.append(weight * block)
            weights += [weight] * len(here)
        return np.vstack(blocks), np.array(weights)

    def _residuals(self, point: Array) -> Array:
        values = self._values(point)
        return np.concatenate(
            [np.subtract(*equation.sides(values)) for equation in self._equations]
        )

    def _is_root(self, point: Array) -> bool:
        values = self._values(point)
        return all(are_equal(*equation.sides(values)) for equation in self._equations)

    def _values(self, point: Array) -> dict[str, float]:
        return {**self._guesses, **dict(zip(self._names, point.tolist(), strict=True))}


def _slope(equation: Equation, values: Values, name: str, here: Array) -> Array:
    step = _DIFFERENCE * (1 + abs(values[name]))
    for way in (step, -step):
        try:
            return (np.subtract(*equation.sides({**values, name: values[name] + way})) - here) / way
        except ExpressionError:
            continue
    return np.zeros_like(here)
