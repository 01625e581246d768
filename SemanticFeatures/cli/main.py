"""Arguments in, exit status out."""

from __future__ import annotations

import argparse
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from .. import __version__
from ..operations.reporting.page import write_page
from .batch import Result, run_batch
from .jobs import SUFFIXES, find_jobs
from .text import Progress, render

__all__ = ["main"]

JSON_FORMAT = 1
PASSED, FAILED, NOT_EVALUATED, INTERRUPTED = 0, 1, 2, 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    parser = _parser()
    options = parser.parse_args(arguments)
    try:
        jobs = find_jobs(options.paths, options.against)
    except ValueError as error:
        parser.error(str(error))
    if options.html is not None:
        if options.html.suffix.lower() in SUFFIXES or not options.html.parent.is_dir():
            parser.error(f"--html: {options.html} is a design, or is in no folder that exists")
        jobs = [replace(job, pictures=True) for job in jobs]
    try:
        with Progress(sys.stderr, len(jobs)) as progress:
            results = run_batch(jobs, options.jobs, options.timeout, progress.advance)
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED
    is_written = options.html is None or _write(options.html, results)
    for part in (part for result in results for part in result["parts"]):
        part.pop("pictures", None)
    if options.json:
        print(json.dumps({"format": JSON_FORMAT, "files": results}, indent=1))
    else:
        print(render(results, sys.stdout))
    return _status(results, options.fail_on) if is_written else NOT_EVALUATED


def _write(page: Path, results: Sequence[Result]) -> bool:
    try:
        write_page(page, results)
    except OSError as error:
        print(f"{page} cannot be written: {error.strerror}.", file=sys.stderr)
        return False
    return True


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="semantic-features", description="Find features that have lost their meaning."
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    check = commands.add_parser(
        "check",
        help="tell which feature broke which",
        description="Tell which feature broke which. The files are never changed.",
        epilog="Exit status: 0 passed; 1 findings; 2 not evaluated, or a wrong call.",
    )
    add = check.add_argument
    add(
        "paths",
        nargs="+",
        type=Path,
        metavar="PATH",
        help="an FCStd, STEP or BREP file, or a folder",
    )
    add("--against", type=Path, metavar="OLD", help="an earlier version of the file or folder")
    add("--fail-on", choices=["error", "warning"], default="error", help="the severity that fails")
    add("--json", action="store_true", help="write JSON instead of text")
    add("--html", type=Path, metavar="OUT", help="also write a web page with pictures")
    add("--jobs", type=_positive, default=os.cpu_count() or 1, metavar="N", help="files at a time")
    add("--timeout", type=_positive, default=600, metavar="SECONDS", help="time limit for a file")
    return parser


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number above 0, but got {text!r}")
    return int(text)


def _status(results: Sequence[Result], fail_on: str) -> int:
    parts = [part for result in results for part in result["parts"]]
    if any(r["error"] for r in results) or any(part["status"] == "unchecked" for part in parts):
        return NOT_EVALUATED
    severities = {finding["severity"] for part in parts for finding in part["findings"]}
    return FAILED if severities & {"error", fail_on} else PASSED
