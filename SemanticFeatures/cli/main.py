"""Arguments in, exit status out."""

from __future__ import annotations

import argparse
import json
import os
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from .. import __version__
from ..operations.reporting.page import write_page
from .batch import Result, run_batch
from .jobs import SUFFIXES, find_jobs
from .text import Progress, render

__all__ = ["main"]

JSON_FORMAT = 1
PASSED, FAILED, NOT_EVALUATED, INTERRUPTED = 0, 1, 2, 130

_MACHINING = ("stock", "allowance", "end_allowance", "shop", "strategy")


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
    if options.command == "machining":
        settings = {name: getattr(options, name) for name in _MACHINING}
        if options.shop not in (None, "metric", "inch"):
            settings["shop"] = str(Path(options.shop).absolute())
        jobs = [replace(job, machining=settings) for job in jobs]
    try:
        with Progress(sys.stderr, len(jobs)) as progress:
            results = run_batch(jobs, options.jobs, options.timeout, progress.advance)
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return INTERRUPTED
    is_written = options.html is None or _write(options.html, results)
    for part in (part for result in results for part in result["parts"]):
        part.pop("pictures", None)
        for setup in part.get("setups", ()):
            setup.pop("picture", None)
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
    add = _command(commands, "check", "tell which feature broke which").add_argument
    add("--against", type=Path, metavar="OLD", help="an earlier version of the file or folder")
    machining = _command(commands, "machining", "recognise machining features, and plan them")
    machining.set_defaults(against=None)
    add = machining.add_argument
    add("--stock", choices=["box", "bar"], help="what the part is cut from")
    add("--allowance", metavar="LENGTH", help="what is left round the part, as in 2 or '0.1 in'")
    add("--end-allowance", metavar="LENGTH", help="what is left on its ends, if not the same")
    add("--shop", metavar="PROFILE", help="metric, inch, or a file of your own")
    add("--strategy", type=_entries, metavar="CLASS,...", help="the classes, the preferred first")
    return parser


def _command(commands: Any, name: str, purpose: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(
        name,
        help=purpose,
        description=f"{purpose.capitalize()}. The files are never changed.",
        epilog="Exit status: 0 passed; 1 findings; 2 not evaluated, or a wrong call.",
    )
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="FCStd, STEP or BREP files, or folders")
    add("--fail-on", choices=["error", "warning"], default="error", help="the severity that fails")
    add("--json", action="store_true", help="write JSON instead of text")
    add("--html", type=Path, metavar="OUT", help="also write a web page with pictures")
    add("--jobs", type=_positive, default=os.cpu_count() or 1, metavar="N", help="files at a time")
    add("--timeout", type=_positive, default=600, metavar="SECONDS", help="time limit for a file")
    return parser


def _entries(text: str) -> list[str]:
    return [entry.strip() for entry in text.split(",") if entry.strip()]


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
