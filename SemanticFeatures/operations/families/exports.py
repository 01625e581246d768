"""The names of exported files. Whatever a table says, they stay within their folder."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator

from .dials import FamilyError

__all__ = ["FORMATS", "stems", "suffix_of"]

FORMATS = {"step": ".step", "stp": ".step", "stl": ".stl", "fcstd": ".FCStd"}

_UNSAFE = re.compile(r"[^\w .,+()=-]|\.{2,}")
_DEVICES = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_LONGEST = 50
"""Letters, of up to four bytes each."""


def suffix_of(word: str) -> str:
    """Return the suffix of a format.

    Raises:
        FamilyError: members cannot be written in it.
    """
    if (suffix := FORMATS.get(word.strip().lstrip(".").lower())) is None:
        raise FamilyError(f"A member can be written as STEP, STL or FCStd, and not as {word!r}.")
    return suffix


def stems(names: Iterable[str], taken: Iterable[str] = ()) -> Iterator[str]:
    """Yield a file name for each of some names, that every system takes and no other one has."""
    used = {stem.casefold() for stem in taken}
    counts: dict[str, Iterator[int]] = {}
    for name in names:
        safe = _UNSAFE.sub("_", name)[:_LONGEST].lstrip(" .-").rstrip(" .") or "variant"
        stem = safe = f"_{safe}" if _DEVICES.fullmatch(safe) else safe
        while stem.casefold() in used:
            stem = f"{safe}-{next(counts.setdefault(safe.casefold(), itertools.count(2)))}"
        used.add(stem.casefold())
        yield stem
