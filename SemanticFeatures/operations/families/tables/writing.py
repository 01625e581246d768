"""The verdicts as a table, which can be read as a design table again."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ...reporting.files import replacing
from .workbooks import write_workbook

__all__ = ["verdict_in_words", "write_verdicts"]

_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[-=+@\uff1d\uff0b\uff0d\uff20])")
"""Where a cell could start that a spreadsheet runs, whichever delimiter it assumes."""


def write_verdicts(path: Path, variants: Sequence[Mapping[str, Any]]) -> None:
    """Write entries of the JSON as xlsx, or else as CSV. No text becomes a formula.

    Raises:
        OSError: the file cannot be written.
    """
    with replacing(path) as scratch:
        if path.suffix.lower() == ".xlsx":
            write_workbook(scratch, _rows(variants))
            return
        with scratch.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
            csv.writer(file).writerows(map(_defused, row) for row in _rows(variants))


def verdict_in_words(variant: Mapping[str, Any]) -> str:
    """Return what an entry of the JSON comes to."""
    words = {"valid": "member", "invalid": "not a member", "unchecked": "not evaluated"}
    return words[variant["status"]]


def _rows(variants: Sequence[Mapping[str, Any]]) -> Iterator[list[object]]:
    names = list(dict.fromkeys(name for variant in variants for name in variant["values"]))
    yield ["name", *names, "# verdict", "# findings", "# hint", "# files"]
    for variant in variants:
        errors = [finding for finding in variant["findings"] if finding["severity"] == "error"]
        yield [
            variant["name"],
            *(variant["values"].get(name, "") for name in names),
            verdict_in_words(variant),
            " ".join(error["message"] for error in errors),
            next((hint for error in errors for hint in error["hints"]), ""),
            " ".join(Path(file).name for file in variant["files"]),
        ]


def _defused(value: object) -> str:
    return f"{value:.15g}" if isinstance(value, float) else _FORMULA.sub(r"\1'", str(value))
