"""The process that checks one file: ``worker PICTURES LOG FILE [OLD]``.

It appends a line of JSON to the log for each thing that it learns, so a crash loses only the rest.
"""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any

from ..validity.findings import Report
from .host import HostError, load_freecad

__all__ = ["work"]


def work(log: Path, path: Path, against: Path | None = None, *, pictures: bool = False) -> None:
    """Check a file, and write the outcome to the log."""

    def write(**entry: Any) -> None:
        with log.open("a", encoding="utf-8") as file:
            file.write(json.dumps(entry) + "\n")

    try:
        load_freecad()
    except HostError as error:
        write(error=str(error))
        return

    from ..operations.checking.versions import compared, meanings  # noqa: PLC0415
    from ..operations.reporting.pictures import pictures_of  # noqa: PLC0415
    from .designs import UnreadableFile, opened  # noqa: PLC0415

    prefix = ""
    try:
        earlier = meanings([])
        if against is not None:
            prefix = "The earlier version cannot be read. "
            with opened(against) as parts:
                earlier = meanings(part.review() for part in parts)
            prefix = ""
        with opened(path) as parts:
            write(parts=[(part.name, part.label) for part in parts])
            for part in parts:
                try:
                    report = compared(review := part.review(), earlier)
                    drawn = pictures_of(review.solids(), report.findings) if pictures else None
                except Exception as error:  # The file's other parts still get their verdict.
                    report, drawn = (
                        Report.unchecked(part.name, part.label, _unexpected(error)),
                        None,
                    )
                write(report=report.as_json() | ({"pictures": drawn} if drawn else {}))
    except UnreadableFile as error:
        write(error=f"{prefix}{error}")
    except Exception as error:  # Whatever it is, the batch goes on and the user is told.
        write(error=f"The file could not be evaluated: {_unexpected(error)}.")


def _unexpected(error: Exception) -> str:
    return f"the check failed unexpectedly ({type(error).__name__}: {error})"


if __name__ == "__main__":
    work(*map(Path, sys.argv[2:]), pictures=bool(sys.argv[1]))
