"""Stopping long work from another thread. It ends between two kernel calls."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event

__all__ = ["Interrupted", "checkpoint", "interruptible"]

_stop: ContextVar[Event | None] = ContextVar("stop", default=None)


class Interrupted(BaseException):
    """The work is no longer wanted. Like KeyboardInterrupt, it is no error to recover from."""


@contextmanager
def interruptible(stop: Event) -> Iterator[None]:
    """Let an event end the work within, at its next checkpoint."""
    token = _stop.set(stop)
    try:
        yield
    finally:
        _stop.reset(token)


def checkpoint() -> None:
    """Raise Interrupted if the present work has been stopped."""
    if (stop := _stop.get()) is not None and stop.is_set():
        raise Interrupted
