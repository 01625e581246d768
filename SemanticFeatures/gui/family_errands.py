"""Work on a family that workers do, while the window goes on."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from ..document.copies import Snapshot
from ..operations.families.dials import FamilyError
from ..operations.families.errands import FamilyFile
from ..operations.workers.pool import Pool
from .background import Background

__all__ = ["Errands", "Subject"]


class Subject(NamedTuple):
    """A document as it was at one time, and the name of the part in it, if one is meant."""

    snapshot: Snapshot
    part: str | None


class Errands:
    """One errand at a time, with workers of its own. ``fail`` is told what went wrong."""

    def __init__(self, workers: int, fail: Callable[[str], None]) -> None:
        self._pool, self._work, self._fail = Pool(workers), Background(), fail
        self._open: tuple[Subject, FamilyFile] | None = None

    def start(
        self,
        subject: Subject,
        errand: Callable[[FamilyFile], Iterable[Any]],
        show: Callable[[Any], None],
        done: Callable[[], None] = lambda: None,
        delay: float = 0.0,
    ) -> None:
        """Give up what is under way, and show each result of an errand as it comes."""

        def results() -> Iterator[Any]:
            if self._open is None or self._open[0] is not subject:
                self._pool.close()
                self._open = subject, FamilyFile(self._pool, subject.snapshot.path, subject.part)
            try:
                yield from errand(self._open[1])
            except FamilyError as error:
                yield error

        def take(result: Any) -> None:
            self._fail(str(result)) if isinstance(result, FamilyError) else show(result)

        self._work.start(results(), take, done, delay)

    def end(self) -> None:
        """Give up what is under way, and end the workers."""
        self._work.start(map(Pool.close, [self._pool]), lambda _: None)
