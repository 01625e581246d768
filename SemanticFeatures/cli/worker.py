"""The loop of a worker process. `operations.workers.processes` is the other end of its pipes."""

from __future__ import annotations

import importlib
import json
import os
from typing import Any

from ..operations.workers.processes import MARK
from .host import HostError, load_freecad

__all__ = ["serve"]

_MODULES = {"file": ".tasks", "family": ".family_tasks"}


def serve() -> None:
    """Answer requests until there are no more."""
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # FreeCAD prints there.

    def write(**entry: Any) -> None:
        answers.write(MARK + json.dumps(entry).encode() + b"\n")
        answers.flush()

    try:
        load_freecad()
    except HostError as error:
        write(unfit=error.lack)
    else:
        write(ready=True)
        for request in map(json.loads, requests):
            importlib.import_module(_MODULES[request["task"]], __package__).run(request, write)
            write(done=True)
    os._exit(0)  # FreeCAD would go on to save its settings.
