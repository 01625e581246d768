"""Files in worker processes, because the kernel can crash and can hang."""

from __future__ import annotations

import contextlib
import json
import os
import queue
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any

from ..validity.findings import Report
from .jobs import DOCUMENT, NO_PLAN, Job

__all__ = ["Result", "run_batch"]

Result = dict[str, Any]
"""One entry of ``files`` in the JSON."""

_POLL_SECONDS = 0.1
_MOST_FILES = 100


def run_batch(
    jobs: Sequence[Job], workers: int, timeout: float, on_done: Callable[[Job], None]
) -> list[Result]:
    """Return a result for each job, in their order. An interrupt leaves no worker behind."""
    stop, idle = threading.Event(), queue.SimpleQueue[_Worker]()

    def run(job: Job) -> Result:
        try:
            worker = idle.get_nowait()
        except queue.Empty:
            worker = _Worker()
        try:
            return worker.run(job, timeout, stop)
        finally:
            # A document may leave something behind in FreeCAD, and a shape does not.
            is_fit = worker.is_fit and job.path.suffix.lower() != DOCUMENT and not job.against
            idle.put(worker) if is_fit else worker.end()

    with ThreadPoolExecutor(workers) as pool:
        try:
            futures = {pool.submit(run, job): job for job in jobs}
            for future in as_completed(futures):
                on_done(futures[future])
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
            while not idle.empty():
                idle.get().end()
    return [future.result() for future in futures]


class _Worker:
    """A process that is told a job in a line, and answers with one when it is done."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="semantic-features-")
        self._answers, self._count = queue.SimpleQueue[bool](), 0
        search = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH", "")]
        self._process = subprocess.Popen(
            [sys.executable, "-m", f"{__package__}.worker"],
            cwd=self._folder.name,
            env={
                "OPENBLAS_NUM_THREADS": "1",
                **os.environ,
                "PYTHONPATH": os.pathsep.join(filter(None, search)),
                "FREECAD_USER_TEMP": self._folder.name,
            },
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def is_fit(self) -> bool:
        return self._process.poll() is None and self._count < _MOST_FILES

    def run(self, job: Job, timeout: float, stop: threading.Event) -> Result:
        self._count += 1
        log = Path(self._folder.name, "log.jsonl")
        log.write_bytes(b"")
        assert self._process.stdin is not None
        with contextlib.suppress(OSError):  # It has died, which waiting finds out.
            self._process.stdin.write(job.as_line(log).encode())
            self._process.stdin.flush()
        mishap = self._wait(timeout, stop)
        # The line that a worker was writing when it died has no end.
        *lines, _ = log.read_text(encoding="utf-8").split("\n")
        return _result(job, [json.loads(line) for line in lines], mishap)

    def end(self) -> None:
        self._process.kill()
        with contextlib.suppress(OSError), self._process:
            self._process.wait()
        self._folder.cleanup()

    def _listen(self) -> None:
        with contextlib.suppress(OSError, ValueError):
            for _ in self._process.stdout or ():
                self._answers.put(True)
        self._answers.put(False)

    def _wait(self, timeout: float, stop: threading.Event) -> str | None:
        """Wait for the answer, and return what went wrong, if anything."""
        deadline = time.monotonic() + timeout
        while not stop.is_set() and time.monotonic() < deadline:
            with contextlib.suppress(queue.Empty):
                if self._answers.get(timeout=_POLL_SECONDS):
                    return None
                status = self._process.wait()
                reason = signal.strsignal(-status) if status < 0 else f"exit status {status}"
                return f"FreeCAD crashed ({reason})"
        self._process.kill()
        self._process.wait()
        return f"The time limit of {timeout:g} s (--timeout) ran out"


def _result(job: Job, log: list[dict[str, Any]], mishap: str | None) -> Result:
    """Put together what a worker wrote, with the parts that it did not get to as unchecked."""
    error = next((entry["error"] for entry in log if "error" in entry), None)
    announced = next((entry["parts"] for entry in log if "parts" in entry), None)
    parts = [entry["report"] for entry in log if "report" in entry]
    left = (announced or [])[len(parts) :]
    if mishap and not error and (left or announced is None):
        error = f"{mishap} while {f'checking {left[0][1]}' if left else 'opening the file'}."
    for name, label in left:
        report = Report.unchecked(name, label, "the check of its file broke off")
        parts.append(report.as_json() | ({} if job.machining is None else NO_PLAN))
    return {"path": str(job.path), "error": error, "parts": parts}
