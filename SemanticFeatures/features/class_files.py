"""Reading class files: TOML, with a table for each class."""

from __future__ import annotations

import codecs
import importlib
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

__all__ = ["ClassError", "read_tables", "read_toml", "with_inherited"]

Table = Mapping[str, Any]

MOST_BYTES = 2**20

_MERGED = ("parameters", "let", "constraints", "standard", "limits")


class ClassError(ValueError):
    """A class cannot be defined. The message says where the fault is, and what is allowed."""


def read_tables(path: Path) -> dict[str, Table]:
    """Return the table of each class in a file.

    Raises:
        ClassError: the file cannot be read, is no TOML, or has no class.
    """
    tables = read_toml(path, ClassError)
    if not tables or not all(isinstance(table, dict) for table in tables.values()):
        raise ClassError(f"{path} must hold a table for each class, headed like [KeySeat].")
    return tables


def read_toml(path: Path, fault: type[Exception]) -> dict[str, Any]:
    """Return what a file holds, however an editor saved it, or raise a ``fault``."""
    tomllib = importlib.import_module("tomllib" if sys.version_info >= (3, 11) else "tomli")
    try:
        with path.open("rb") as file:
            if len(data := file.read(MOST_BYTES + 1)) > MOST_BYTES:
                raise fault(f"{path} is larger than {MOST_BYTES >> 20} MB, which is the limit.")
        return tomllib.loads(_decoded(data).replace("\r\n", "\n").replace("\r", "\n"))
    except OSError as error:
        raise fault(f"{path} cannot be read: {error.strerror}.") from error
    except UnicodeError as error:
        raise fault(f"{path} is not UTF-8 or UTF-16 text: save it as UTF-8.") from error
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise fault(f"{path} is not valid TOML: {error}.") from error


def with_inherited(table: Table, parent: Table) -> Table:
    """Return a class's table on top of the one that it extends."""
    merged = {**parent, **table}
    merged.pop("extends", None)
    if "noun" not in table:
        merged.pop("noun", None)
    for key in _MERGED:
        if isinstance(table.get(key), dict):
            merged[key] = {**parent.get(key, {}), **table[key]}
    return merged


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32")
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if is_wide else "utf-8-sig")
