"""Undo steps."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from ..geometry.kernel import FreeCAD

__all__ = ["undo_step"]


@contextmanager
def undo_step(
    document: Any, title: str, revert: Callable[[], None] | None = None
) -> Iterator[None]:
    """Make what happens within one step to undo, and take it all back if it raises.

    Within a caller's transaction it is a part of that step. Aborting would then lose the caller's
    work too, so ``revert`` takes it back instead.
    """
    is_own = not (document.HasPendingTransaction or FreeCAD.getActiveTransaction())
    if not document.UndoMode:  # As it is in a document without a window.
        document.UndoMode = 1
    if is_own:
        document.openTransaction(title)
    try:
        yield
    except BaseException:
        if is_own:
            document.abortTransaction()
        elif revert is not None:
            revert()
        raise
    if is_own:
        document.commitTransaction()
