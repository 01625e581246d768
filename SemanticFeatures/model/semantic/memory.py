"""What one evaluation leaves for the next."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Hashable, Mapping
from typing import Generic, TypeVar, cast

__all__ = ["Memory"]

T = TypeVar("T")


class Memory(Generic[T]):
    """Results by all that they depend on. What is not asked for again is forgotten."""

    def __init__(self, earlier: Memory[T] | None = None) -> None:
        self._earlier: Mapping[Hashable, T] = (earlier._used or earlier._earlier) if earlier else {}
        self._used: dict[Hashable, T] = {}

    def scratch(self) -> Memory[T]:
        """Return a memory that knows all that this one does, and adds nothing to it."""
        scratch: Memory[T] = Memory()
        scratch._earlier = ChainMap(self._used, cast(dict[Hashable, T], self._earlier))
        return scratch

    def recall(self, key: Hashable, compute: Callable[[], T]) -> T:
        """Return the result for a key, computing it only if it is not at hand."""
        if key not in self._used:
            self._used[key] = self._earlier[key] if key in self._earlier else compute()
        return self._used[key]
