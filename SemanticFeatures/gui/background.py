"""Work beside the window, so that it does not freeze. The work must not touch a document."""

from __future__ import annotations

import queue
import threading
import traceback
from collections.abc import Callable, Generator, Iterable
from functools import partial
from typing import ClassVar, TypeVar

import FreeCAD

from ..geometry.interruption import Interrupted, checkpoint, interruptible
from .qt import QtCore

__all__ = ["Background"]

T = TypeVar("T")

_POLL_MILLISECONDS = 15


class Background:
    """Runs one piece of work at a time. Starting another gives up the one before."""

    running: ClassVar[set[Background]] = set()

    def __init__(self) -> None:
        self._stop = threading.Event()
        self._thread: threading.Thread | None = None
        self._calls: queue.SimpleQueue[Callable[[], None]] = queue.SimpleQueue()
        self._timer = QtCore.QTimer(interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._deliver)

    def start(
        self,
        results: Iterable[T],
        show: Callable[[T], None],
        done: Callable[[], None] = lambda: None,
        delay: float = 0.0,
    ) -> None:
        """Draw on lazy results in a thread, and hand each to ``show`` in the window's own."""
        self.cancel()
        stop, calls, earlier = self._stop, self._calls, self._thread

        def work() -> None:
            if earlier is not None:
                earlier.join()
            try:
                with interruptible(stop):
                    stop.wait(delay)
                    checkpoint()
                    for result in results:
                        calls.put(partial(show, result))
                        checkpoint()
            except Interrupted:
                return
            except Exception:  # A thread has no caller to tell, so the report view is told.
                calls.put(partial(FreeCAD.Console.PrintError, traceback.format_exc()))
            finally:
                if isinstance(results, Generator):
                    results.close()
            calls.put(partial(self._end, done))

        self._thread = threading.Thread(target=work, daemon=True)
        self._thread.start()
        self._timer.start()
        self.running.add(self)

    def cancel(self) -> None:
        """Give up the work. Nothing more of it is shown, and it ends after its kernel call."""
        self._stop.set()
        self._stop, self._calls = threading.Event(), queue.SimpleQueue()
        self._timer.stop()
        self.running.discard(self)

    def _deliver(self) -> None:
        while not self._calls.empty():
            self._calls.get()()

    def _end(self, done: Callable[[], None]) -> None:
        self.cancel()
        done()
