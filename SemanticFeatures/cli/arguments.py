"""The commands and their options."""

from __future__ import annotations

import argparse
import os
from functools import partial
from pathlib import Path
from typing import Any

from .. import __version__

__all__ = ["parser"]


def parser() -> argparse.ArgumentParser:
    """Return the parser of the whole command line."""
    whole = argparse.ArgumentParser(
        prog="semantic-features", description="Find features that have lost their meaning."
    )
    whole.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = whole.add_subparsers(dest="command", required=True)
    add = _on_files(commands, "check", "tell which feature broke which").add_argument
    add("--against", type=Path, metavar="OLD", help="an earlier version of the file or folder")
    machining = _on_files(commands, "machining", "recognise machining features, and plan them")
    machining.set_defaults(against=None)
    add = machining.add_argument
    add("--stock", choices=["box", "bar"], help="what the part is cut from")
    add("--allowance", metavar="LENGTH", help="what is left round the part, as in 2 or '0.1 in'")
    add("--end-allowance", metavar="LENGTH", help="what is left on its ends, if not the same")
    add("--shop", metavar="PROFILE", help="metric, inch, or a file of your own")
    add("--strategy", type=_entries, metavar="CLASS,...", help="the classes, the preferred first")
    add = _command(
        commands, "family", "tell which values still give the intended part"
    ).add_argument
    add("file", type=Path, metavar="FILE", help="the prototype, an FCStd file")
    add("--part", metavar="NAME", help="the part, if the family is not that of the whole file")
    add("--set", action="append", default=[], metavar="NAME=VALUE", help="a value to test")
    add("--range", action="append", default=[], metavar="NAME=LOW:HIGH", help="find valid values")
    add("--table", type=Path, metavar="FILE", help="variants, in a CSV, xlsx or FCStd file")
    add("--sheet", metavar="NAME", help="the sheet that the table is on")
    add("--encoding", metavar="NAME", help="that of a CSV file, such as cp1251")
    add("--output", type=Path, metavar="FILE", help="also write the verdicts, as CSV or xlsx")
    add("--export", type=Path, metavar="FOLDER", help="write each member into it")
    add("--format", type=_entries, default=["step"], metavar="KIND,...", help="step, stl or fcstd")
    add(
        "--hints",
        type=partial(_whole, 0),
        default=10,
        metavar="N",
        help="how many variants get them",
    )
    return whole


def _command(commands: Any, name: str, purpose: str) -> argparse.ArgumentParser:
    command: argparse.ArgumentParser = commands.add_parser(
        name,
        help=purpose,
        description=f"{purpose.capitalize()}. The files are never changed.",
        epilog="Exit status: 0 passed; 1 findings; 2 not evaluated, or a wrong call.",
    )
    add, positive = command.add_argument, partial(_whole, 1)
    add("--json", action="store_true", help="write JSON instead of text")
    add("--jobs", type=positive, default=os.cpu_count() or 1, metavar="N", help="workers at a time")
    add("--timeout", type=positive, default=600, metavar="SECONDS", help="for a file or a variant")
    add("--freecad", metavar="PROGRAM", help="FreeCAD's program, folder or AppImage")
    return command


def _on_files(commands: Any, name: str, purpose: str) -> argparse.ArgumentParser:
    add = (command := _command(commands, name, purpose)).add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="FCStd, STEP or BREP files, or folders")
    add("--fail-on", choices=["error", "warning"], default="error", help="the severity that fails")
    add("--html", type=Path, metavar="OUT", help="also write a web page with pictures")
    return command


def _entries(text: str) -> list[str]:
    return [entry.strip() for entry in text.split(",") if entry.strip()]


def _whole(least: int, text: str) -> int:
    if not text.isdecimal() or int(text) < least:
        above = f" above {least - 1}" if least else ""
        raise argparse.ArgumentTypeError(f"expected a whole number{above}, but got {text!r}")
    return int(text)
