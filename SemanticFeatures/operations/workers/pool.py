"""Requests, shared out among workers."""

from __future__ import annotations

import contextlib
import queue
import signal
import threading
import time
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ...geometry.interruption import checkpoint
from .hosts import ADVICE, hosts
from .processes import Entry, Worker

__all__ = ["Answer", "Pool"]

_POLL_SECONDS = 0.05
_GRACE_SECONDS = 5


@dataclass
class Answer:
    """What a worker wrote on a request, and the ``mishap`` that ended that early, if one did."""

    number: int
    request: Entry
    entries: list[Entry] = field(default_factory=list)
    mishap: str | None = None
    deadline: float = 0.0

    def first(self, key: str) -> Any:
        """Return what was first written under a key, or None."""
        return next((entry[key] for entry in self.entries if key in entry), None)


class Pool:
    """Up to ``size`` workers, which wait for further requests until it is closed.

    A request may say how much ``wear`` it means. At a sum of 1 the worker gives way to a fresh one,
    so that whatever FreeCAD leaks stays bounded.
    """

    def __init__(self, size: int, timeout: float = 600) -> None:
        self._size, self._timeout = size, timeout
        self._hosts, self._complaints = hosts(), list[str]()
        self._heard = queue.SimpleQueue[tuple[Worker, Entry | None]]()
        self._idle: list[Worker] = []
        self._busy: dict[Worker, Answer] = {}

    def __enter__(self) -> Pool:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def answers(self, requests: Iterable[Entry]) -> Generator[Answer, None, None]:
        """Yield the answer to each request as it comes. Whatever ends this ends the work too."""
        pending = (Answer(number, request) for number, request in enumerate(requests))
        try:
            while True:
                while len(self._busy) < self._size and (answer := next(pending, None)):
                    yield from self._start(answer)
                if not self._busy:
                    return
                checkpoint()
                with contextlib.suppress(queue.Empty):
                    yield from self._hear(*self._heard.get(timeout=_POLL_SECONDS))
                yield from self._overdue()
        finally:
            while self._busy:
                self._busy.popitem()[0].end()

    def close(self) -> None:
        """End all workers."""
        for worker in (*self._idle, *self._busy):
            worker.end()
        self._idle, self._busy = [], {}

    def _start(self, answer: Answer) -> Iterator[Answer]:
        while not self._idle and self._hosts:
            try:
                with _uninterrupted():  # Or a process is left that nothing knows of.
                    self._idle.append(Worker(self._hosts[0], self._heard))
            except OSError as error:
                self._complaints.append(
                    f"{self._hosts.pop(0)[0]} does not start ({error.strerror})"
                )
        if not self._idle:
            answer.entries.append({"error": self._lack()})
            yield answer
            return
        self._busy[worker := self._idle.pop()] = answer
        answer.deadline = time.monotonic() + self._timeout
        worker.wear += answer.request.get("wear", 1.0)
        worker.tell(answer.request)

    def _hear(self, worker: Worker, entry: Entry | None) -> Iterator[Answer]:
        if (answer := self._busy.get(worker)) is None:
            if worker in self._idle:
                self._idle.remove(worker)
                worker.end()
        elif entry is None or "unfit" in entry:
            del self._busy[worker]
            status = worker.end(_GRACE_SECONDS if entry is None else 0)
            reason = signal.strsignal(-status) if status < 0 else f"exit status {status}"
            if entry is None and (worker.is_ready or status == -getattr(signal, "SIGKILL", 0)):
                answer.mishap = f"FreeCAD crashed ({reason})"
                yield answer
            else:
                self._hosts = [host for host in self._hosts if host != worker.host]
                self._complaints.append(f"{worker.host[0]} {(entry or {}).get('unfit', 'fails')}")
                yield from self._start(answer)
        elif "ready" in entry:
            worker.is_ready = True
        elif "done" in entry:
            del self._busy[worker]
            self._idle.append(worker) if worker.wear < 1 else worker.end()
            yield answer
        else:
            answer.entries.append(entry)

    def _overdue(self) -> Iterator[Answer]:
        if not self._heard.empty():
            return
        for worker in [w for w, answer in self._busy.items() if answer.deadline < time.monotonic()]:
            answer = self._busy.pop(worker)
            worker.end()
            answer.mishap = f"The time limit of {self._timeout:g} s (--timeout) ran out"
            yield answer

    def _lack(self) -> str:
        complaints = list(dict.fromkeys(self._complaints))
        if lacking := [complaint for complaint in complaints if " lacks " in complaint]:
            return f"{lacking[0]}."
        tried = f": {'; '.join(complaints)}" if complaints else ""
        return f"FreeCAD was not found{tried}. {ADVICE}"


@contextlib.contextmanager
def _uninterrupted() -> Iterator[None]:
    """Put off a KeyboardInterrupt until the end. Only the main thread gets one."""
    is_main, usual = (
        threading.current_thread() is threading.main_thread(),
        signal.default_int_handler,
    )
    held = [n for n in (signal.SIGINT, signal.SIGTERM) if is_main and signal.getsignal(n) is usual]
    caught: list[int] = []
    for number in held:
        signal.signal(number, lambda own, _: caught.append(own))
    try:
        yield
    finally:
        for number in held:
            signal.signal(number, usual)
        if caught:
            raise KeyboardInterrupt
