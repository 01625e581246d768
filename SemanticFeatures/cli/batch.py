"""Each file in a process of its own, because the kernel can crash and can hang."""

from __future__ import annotations

import json
import os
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
from .jobs import Job

__all__ = ["Result", "run_batch"]

Result = dict[str, Any]
"""One entry of ``files`` in the JSON."""

_POLL_SECONDS = 0.1


def run_batch(
    jobs: Sequence[Job], workers: int, timeout: float, on_done: Callable[[Job], None]
) -> list[Result]:
    """Return a result for each job, in their order. An interrupt leaves no worker behind."""
    stop = threading.Event()
    with ThreadPoolExecutor(workers) as pool:
        try:
            futures = {pool.submit(_run, job, timeout, stop): job for job in jobs}
            for future in as_completed(futures):
                on_done(futures[future])
        finally:
            stop.set()
            pool.shutdown(cancel_futures=True)
    return [future.result() for future in futures]


def _run(job: Job, timeout: float, stop: threading.Event) -> Result:
    with tempfile.TemporaryDirectory(prefix="semantic-features-") as folder:
        log = Path(folder, "log.jsonl")
        log.touch()
        with _start(job, log) as worker:
            mishap = _wait(worker, timeout, stop)
        # The line that a worker was writing when it died has no end.
        *lines, _ = log.read_text(encoding="utf-8").split("\n")
    return _result(job, [json.loads(line) for line in lines], mishap)


def _start(job: Job, log: Path) -> subprocess.Popen[bytes]:
    paths = [path.absolute() for path in (log, job.path, job.against) if path]
    search = [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH", "")]
    return subprocess.Popen(
        [sys.executable, "-m", f"{__package__}.worker", "1" * job.pictures, *map(str, paths)],
        cwd=log.parent,
        env={
            **os.environ,
            "PYTHONPATH": os.pathsep.join(filter(None, search)),
            "FREECAD_USER_TEMP": str(log.parent),
        },
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def _wait(worker: subprocess.Popen[bytes], timeout: float, stop: threading.Event) -> str | None:
    """Wait for a worker, and return what went wrong with it, if anything."""
    deadline = time.monotonic() + timeout
    while not stop.is_set() and time.monotonic() < deadline:
        try:
            status = worker.wait(_POLL_SECONDS)
        except subprocess.TimeoutExpired:
            continue
        reason = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        return f"FreeCAD crashed ({reason})" if status else None
    worker.kill()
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
        parts.append(Report.unchecked(name, label, "the check of its file broke off").as_json())
    return {"path": str(job.path), "error": error, "parts": parts}
