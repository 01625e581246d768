"""Tables as text: in any usual encoding, with commas, semicolons or tabs."""

from __future__ import annotations

import codecs
import collections
import csv
import io
import itertools
import locale
import re
from collections.abc import Callable, Iterator

from ..dials import FamilyError
from .grids import MOST_ROWS, Cell, Grid

__all__ = ["read_delimited"]

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "cp936", "latin-1")
_DELIMITERS = ",;\t|"
_DECLARED = re.compile(r'^"?sep=(.)"?[\r\n]', re.IGNORECASE)
_SAMPLE = 60
_END = "end"


def read_delimited(data: bytes, fit: Callable[[Grid], float], encoding: str | None) -> Grid:
    """Return the cells of a text. Of the ways to read it, the one with the best ``fit`` is taken.

    Raises:
        FamilyError: it is no text, or a quotation mark in it is not closed.
    """

    def sample_fit(reading: tuple[str, str, str]) -> float:
        lines = itertools.islice(io.StringIO(reading[0], newline=""), _SAMPLE)
        try:
            return fit(Grid.of(_cells("".join(lines), reading[1], strict=False)))
        except FamilyError:
            return -1

    readings = (
        (text, delimiter, note)
        for text, note in _decodings(data, encoding)
        for delimiter in _DECLARED.findall(text[:10]) or _DELIMITERS
    )
    text, delimiter, note = max(readings, key=sample_fit)
    if "\0" in text:
        raise FamilyError("The table is no text. Save it as CSV or as xlsx.")
    return Grid.of(_cells(text, delimiter, strict=True), delimiter, note)


def _decodings(data: bytes, given: str | None) -> Iterator[tuple[str, str]]:
    marked = (name for mark, name in _MARKS.items() if data.startswith(mark))
    even, odd = (data[start:400:2].count(0) for start in (0, 1))
    wide = (
        None if max(even, odd) * 8 < min(len(data), 400) else "utf-16-" + ("be", "le")[odd > even]
    )
    known = given or next(marked, None) or wide
    try:
        yield data.decode(known or "utf-8").rstrip("\x1a"), ""
        return
    except LookupError:
        raise FamilyError(f"There is no encoding called {given}.") from None
    except UnicodeError as error:
        if known:
            raise FamilyError(f"The table is damaged, or is not in {known}.") from error
    text = data.decode("utf-8", errors="replace")
    if 2 * text.count("\N{REPLACEMENT CHARACTER}") <= sum(not c.isascii() for c in text):
        yield text, "The table is in UTF-8, but for some bytes that were replaced."
    own = locale.getpreferredencoding(do_setlocale=False)
    for page in dict.fromkeys([*filter(lambda name: name.startswith("cp"), [own]), *_CODE_PAGES]):
        try:
            yield data.decode(page), f"The table is not in UTF-8, and was read as {page}."
        except UnicodeError:
            continue


def _cells(text: str, delimiter: str, *, strict: bool) -> Iterator[Cell]:
    stream = io.StringIO(text, newline="")
    rows = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    number = 0
    try:
        for number, row in enumerate(rows):
            if number >= MOST_ROWS:
                raise FamilyError(f"A table can have {MOST_ROWS} rows at most.")
            yield from (Cell(cell, number, column) for column, cell in enumerate(row))
        if strict and _is_left_open(text, delimiter):
            raise csv.Error
    except csv.Error as error:
        why = "a quotation mark is not closed, or a cell is far too long"
        raise FamilyError(f"The table cannot be read from row {number + 1} on: {why}.") from error


def _is_left_open(text: str, delimiter: str) -> bool:
    """Whether a quotation mark swallows the rest of the text, and so a further row too."""
    stream = io.StringIO(f"{text}\n{_END}", newline="")
    rows = csv.reader(stream, delimiter=delimiter, skipinitialspace=True)
    return collections.deque(rows, maxlen=1)[0] != [_END]
