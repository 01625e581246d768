"""The process that works on files, one for each line that it reads.

It appends a line of JSON to a job's log for each thing that it learns, so a crash loses only the
rest. Then it answers with an empty line.
"""

from __future__ import annotations

import importlib
import json
import os
import sys
from pathlib import Path
from typing import Any

from .host import HostError, load_freecad
from .jobs import Job

__all__ = ["work"]


def work(job: Job, log: Path) -> None:
    """Do a job, and write the outcome to a log."""

    def write(**entry: Any) -> None:
        with log.open("a", encoding="utf-8") as file:
            file.write(json.dumps(entry) + "\n")

    try:
        load_freecad()
    except HostError as error:
        write(error=str(error))
    else:
        importlib.import_module(".tasks", __package__).run(job, write)


def _serve() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb", buffering=0)
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # FreeCAD prints there.
    for line in sys.stdin:
        work(*Job.from_line(line))
        answers.write(b"\n")


if __name__ == "__main__":
    _serve()
