"""Arguments in, exit status out."""

from __future__ import annotations

import argparse
import json
import os
import signal
import sys
import threading
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..operations.families.dials import FamilyError
from ..operations.reporting.page import write_page
from ..operations.workers.hosts import SETTING
from ..operations.workers.pool import Pool
from .arguments import parser
from .batch import Result, run_batch
from .family import family_lines, run_family
from .jobs import SUFFIXES, Job, find_jobs
from .text import Progress, file_lines, plain, render

__all__ = ["main"]

JSON_FORMAT = 1
PASSED, FAILED, NOT_EVALUATED, INTERRUPTED = 0, 1, 2, 130

_MACHINING = ("stock", "allowance", "end_allowance", "shop", "strategy")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    options = parser().parse_args(arguments)
    if options.freecad:
        os.environ[SETTING] = options.freecad
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with Pool(options.jobs, options.timeout) as pool:
            return (_family if options.command == "family" else _files)(options, pool)
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:  # The reader has seen enough, and Python must not complain on leaving.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return INTERRUPTED


def _files(options: argparse.Namespace, pool: Pool) -> int:
    jobs = _jobs(options)
    with Progress(sys.stderr, len(jobs), "file") as progress:
        results = run_batch(jobs, pool, progress.advance)
    is_written = options.html is None or _write(options.html, results)
    parts = [part for result in results for part in result["parts"]]
    for part in parts:
        part.pop("pictures", None)
        for setup in part.get("setups", ()):
            setup.pop("picture", None)
    if options.json:
        print(json.dumps({"format": JSON_FORMAT, "files": results}, indent=1))
    else:
        print(render(lambda paint: file_lines(results, paint), sys.stdout))
    is_whole = is_written and not any(result["error"] for result in results)
    return _status(parts, options.fail_on) if is_whole else NOT_EVALUATED


def _family(options: argparse.Namespace, pool: Pool) -> int:
    inputs = [path.resolve() for path in (options.file, options.table) if path]
    if (page := options.output) and (page.resolve() in inputs or not _is_page(page)):
        parser().error(f"--output: {page} is an input, or is in no folder that exists")
    try:
        output = run_family(options, pool)
    except FamilyError as error:
        output = {"variants": [], "error": str(error)}
    if options.json:
        json.dump({"format": JSON_FORMAT, **output}, sys.stdout, indent=1)
        print()
    elif output["variants"]:
        print(render(lambda paint: family_lines(output, paint), sys.stdout))
    if "error" in output:
        print(plain(output["error"]), file=sys.stderr)
        return NOT_EVALUATED
    return _status(output["variants"], "error")


def _jobs(options: argparse.Namespace) -> list[Job]:
    try:
        jobs = find_jobs(options.paths, options.against)
    except ValueError as error:
        parser().error(str(error))
    if options.html is not None:
        if not _is_page(options.html):
            parser().error(f"--html: {options.html} is a design, or is in no folder that exists")
        jobs = [replace(job, pictures=True) for job in jobs]
    if options.command == "machining":
        settings = {name: getattr(options, name) for name in _MACHINING}
        if options.shop not in (None, "metric", "inch"):
            settings["shop"] = str(Path(options.shop).absolute())
        jobs = [replace(job, machining=settings) for job in jobs]
    return jobs


def _is_page(path: Path) -> bool:
    return path.suffix.lower() not in SUFFIXES and path.parent.is_dir()


def _write(page: Path, results: Sequence[Result]) -> bool:
    try:
        write_page(page, results)
    except OSError as error:
        print(f"{page} cannot be written: {error.strerror}.", file=sys.stderr)
        return False
    return True


def _status(entries: Sequence[Result], fail_on: str) -> int:
    """Return the exit status for some parts or variants."""
    if any(entry["status"] == "unchecked" for entry in entries):
        return NOT_EVALUATED
    severities = {finding["severity"] for entry in entries for finding in entry["findings"]}
    return FAILED if severities & {"error", fail_on} else PASSED
