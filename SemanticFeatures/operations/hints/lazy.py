"""A list whose entries take long to find."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar, overload

__all__ = ["Lazy"]

T = TypeVar("T")


class Lazy(Sequence[T]):
    """What a search yields. It is drawn on only as far as it is asked for."""

    def __init__(self, search: Iterator[T]) -> None:
        self._search = search
        self._found: list[T] = []

    @overload
    def __getitem__(self, index: int) -> T: ...

    @overload
    def __getitem__(self, index: slice) -> list[T]: ...

    def __getitem__(self, index: Any) -> Any:
        ends = (index.start or 0, index.stop) if isinstance(index, slice) else (index, index + 1)
        self._find(None if ends[1] is None or min(ends) < 0 else ends[1])
        return self._found[index]

    def __len__(self) -> int:
        self._find(None)
        return len(self._found)

    def __bool__(self) -> bool:
        return bool(self[:1])

    def __repr__(self) -> str:
        return repr([str(entry) for entry in self])

    def _find(self, count: int | None) -> None:
        more = None if count is None else max(count - len(self._found), 0)
        self._found += itertools.islice(self._search, more)
