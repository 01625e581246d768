"""Writing a file whole, or not at all."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

__all__ = ["replacing"]


@contextmanager
def replacing(path: Path, suffix: str = "") -> Iterator[Path]:
    """Give a file to write to, which takes the place of another once all has gone well."""
    with tempfile.TemporaryDirectory(prefix=".", dir=path.absolute().parent) as folder:
        yield (scratch := Path(folder, f"part{suffix or path.suffix}"))
        scratch.replace(path)
