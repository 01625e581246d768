"""One worker: the command line's ``worker`` module, in a process that has FreeCAD.

It is told a request in a line of JSON. It answers with a marked line for each thing that it learns,
so a crash loses only the rest, and what FreeCAD prints is no matter.
"""

from __future__ import annotations

import contextlib
import importlib.util
import json
import os
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path
from typing import Any

from .hosts import Command

__all__ = ["MARK", "Entry", "Worker"]

Entry = dict[str, Any]

MARK = b"\x1e"

_ROOT = Path(__file__).parents[3]
# The folders of another Python come last, so that FreeCAD's own numpy is the one that is found.
_START = """
import sys
for name in [name for name in sys.modules if name.partition(".")[0] == "SemanticFeatures"]:
    del sys.modules[name]
sys.path.insert(0, {root})
import SemanticFeatures
sys.path[:] = [*sys.path[1:], *{borrowed}]
import SemanticFeatures.cli.worker
SemanticFeatures.cli.worker.serve()
"""


class Worker:
    """It puts what it hears into a queue, each with itself, and None when its process has ended.

    Raises:
        OSError: the program cannot be started.
    """

    def __init__(
        self, host: Command, heard: queue.SimpleQueue[tuple[Worker, Entry | None]]
    ) -> None:
        self.host, self.is_ready, self.wear = host, False, 0.0
        self._folder = tempfile.TemporaryDirectory(
            prefix="semantic-features-", ignore_cleanup_errors=True
        )
        script = Path(self._folder.name, "worker.FCMacro")
        script.write_text(_START.format(root=ascii(str(_ROOT)), borrowed=ascii(_borrowed())))
        try:
            self._process = subprocess.Popen(
                [*host, str(script)],
                cwd=self._folder.name,
                env=_environment(host, self._folder.name),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError:
            self._folder.cleanup()
            raise
        self._listener = threading.Thread(target=self._listen, args=[heard], daemon=True)
        self._listener.start()

    def tell(self, request: Entry) -> None:
        """Give it a request."""
        assert self._process.stdin is not None
        with contextlib.suppress(OSError):  # It has died, which the queue tells.
            self._process.stdin.write(json.dumps(request).encode() + b"\n")
            self._process.stdin.flush()

    def end(self, grace: float = 0.0) -> int:
        """End it, with all that it has started, and return its exit status.

        It gets some seconds of ``grace`` to end by itself, so that the status is its own.
        """
        if self._process.returncode is None:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(grace)
            with contextlib.suppress(OSError):
                if sys.platform != "win32":
                    os.killpg(self._process.pid, signal.SIGKILL)
            self._process.kill()
        self._listener.join(timeout=5)
        with contextlib.suppress(OSError), self._process:
            self._process.wait()
        self._folder.cleanup()
        return self._process.wait()

    def _listen(self, heard: queue.SimpleQueue[tuple[Worker, Entry | None]]) -> None:
        with contextlib.suppress(OSError, ValueError):
            for line in self._process.stdout or ():
                if MARK in line and line.endswith(b"\n"):
                    heard.put((self, json.loads(line.partition(MARK)[2])))
        heard.put((self, None))


def _borrowed() -> list[str]:
    """Return where this Python has the packages that FreeCAD's may lack and any Python can run."""
    specs = filter(None, map(importlib.util.find_spec, ("networkx", "tomli")))
    return [str(Path(spec.origin).parents[1]) for spec in specs if spec.origin]


def _environment(host: Command, folder: str) -> dict[str, str]:
    own = dict.fromkeys(("FREECAD_USER_TEMP", "TMPDIR", "TEMP"), folder)
    environment = {"OPENBLAS_NUM_THREADS": "1", "PYTHONUTF8": "1", **os.environ, **own}
    if host[0] != sys.executable:
        # An embedded Python takes its library from the first python3 on the path.
        first = [str(Path(host[0]).parent), *os.defpath.split(os.pathsep)]
        environment["PATH"] = os.pathsep.join([*first, *os.get_exec_path()])
        for name in ("VIRTUAL_ENV", "PYTHONPATH") if "FreeCAD" not in sys.modules else ():
            environment.pop(name, None)
    return environment
