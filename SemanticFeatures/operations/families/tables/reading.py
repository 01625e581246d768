"""From the cells of a design table to variants."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..dials import Dial, Dials, FamilyError, Setting, Values
from .delimited import read_delimited
from .grids import MOST_BYTES, Cell, Grid
from .quantities import Unit, Unreadable, decimal_mark, setting_of, unit_called
from .workbooks import read_workbook

__all__ = ["Row", "Table", "sheets_in", "table_of"]

_NAMES = ("name", "variant", "configuration", "model", "part", "part number", "part no", "id")
_REMARKS = re.compile(
    r"#.*|(part |item |row )?(no\.?|nr\.?|number)|(row|index|item|sku|code|volume|price)|"
    r"(note|comment|remark|description)s?",
    re.DOTALL,
)
_WITH_UNIT = (
    re.compile(r"(.+?)[\s_]*[\[(]([^\[\]()]*)[\])]", re.DOTALL),
    re.compile(r"(.+?)(?:\s+in\s+|\s*[/,]\s*|[\s_]+)([^\s/,_]+)", re.DOTALL),
)
_COMMENT = re.compile(r"#(?!\S+[!?]$|n/a$|#+$)")
"""Not one of the errors that a spreadsheet writes, such as #DIV/0!."""
_SUMS = ("total", "totals", "grand total", "sum")
_HEAD = 50
_LONGEST_HEADING = 200


@dataclass(frozen=True)
class Row:
    """A variant, or with an ``error`` a row that gives none. ``number`` counts from 1."""

    number: int
    name: str
    values: Values = field(default_factory=dict)
    error: str | None = None


class Table(NamedTuple):
    """The rows of a table, and what had to be assumed to read them."""

    rows: list[Row]
    notes: list[str]


class _Column(NamedTuple):
    name: str
    dial: Dial
    unit: Unit | None


def sheets_in(path: Path, dials: Dials, encoding: str | None = None) -> dict[str, Grid]:
    """Return the sheets of a CSV or an xlsx file, whatever its suffix.

    Raises:
        FamilyError: it cannot be read.
    """
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise FamilyError(f"The table {path} cannot be read: {error.strerror}.") from error
    if len(data) > MOST_BYTES:
        raise FamilyError(f"The table is larger than {MOST_BYTES >> 20} MB.")
    if data.startswith(b"\xd0\xcf\x11\xe0") or b"opendocument.spreadsheet" in data[:100]:
        raise FamilyError("The table is an xls or ods file, or has a password. Save it as xlsx.")
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(path)
    return {path.stem: read_delimited(data, partial(_fit, dials), encoding)}


def table_of(sheets: Mapping[str, Grid], dials: Dials, sheet: str | None = None) -> Table:
    """Return the variants on the sheet of some name, or on the one that names most parameters.

    An empty cell leaves its parameter as it is in the prototype.

    Raises:
        FamilyError: there is no header, or a column of numbers is no parameter.
    """
    named = [grid for name, grid in sheets.items() if name.casefold() == (sheet or "").casefold()]
    if not sheets or (sheet is not None and not named):
        only = f", only {', '.join(sheets)}" if sheets else ""
        raise FamilyError(f"The table has no sheet {sheet or 'at all'}{only}.")
    grid = max(named or sheets.values(), key=partial(_fit, dials))
    if not grid.lines:
        raise FamilyError("The table is empty.")
    grid = max((grid, grid.turned()), key=lambda one: _header(dials, one)[0])
    rows = list(_Reader(dials, grid).rows())
    if not rows:
        raise FamilyError("The table has no row under its header.")
    return Table(rows, [grid.note] if grid.note else [])


def _column(dials: Dials, cell: Cell) -> tuple[str, str] | None:
    """Return the parameter and the unit that a heading names."""
    if len(text := cell.text) > _LONGEST_HEADING:
        return None
    if text in dials:
        return text, ""
    found = (match for pattern in _WITH_UNIT if (match := pattern.fullmatch(text)))
    named = (m for m in found if m[1] in dials and (m.re is _WITH_UNIT[0] or unit_called(m[2])))
    return next(((match[1], match[2].strip()) for match in named), None)


def _header(dials: Dials, grid: Grid) -> tuple[int, int]:
    """Return how many parameters the header names, and its line. A title may name one too."""
    head = itertools.islice(grid.lines.items(), _HEAD)
    counts = [
        (sum(bool(_column(dials, c)) for c in itertools.islice(line.values(), 500)), len(line), -n)
        for n, line in head
    ]
    most, _, number = max(counts, default=(0, 0, 0))
    return most, -number


def _fit(dials: Dials, grid: Grid) -> float:
    return max(_header(dials, grid)[0], _header(dials, grid.turned())[0] - 0.5)


class _Reader:
    def __init__(self, dials: Dials, grid: Grid) -> None:
        self._dials = dials
        count, number = _header(dials, grid)
        if not count:
            widest = max(itertools.islice(grid.lines.values(), _HEAD), key=len)
            heading = list(widest.values())[-1]
            raise FamilyError(f"No row names a parameter. {self._unknown(heading)}")
        self._header = grid.lines[number]
        lines = ((n, line) for n, line in grid.lines.items() if n > number)
        self._lines = {n: line for n, line in lines if self._is_variant(line)}
        self._columns = dict(self._found_columns())
        self._take_units()
        cells = (line[n] for line in self._lines.values() for n in self._columns if n in line)
        self._mark = decimal_mark((c.text for c in cells if not c.is_stored), grid.delimiter)
        self._naming = self._naming_column()

    def rows(self) -> Iterator[Row]:
        for number, line in self._lines.items():
            name = line[self._naming].text if self._naming in line else ""
            values, errors = {}, []
            for place, cell in line.items():
                try:
                    if (column := self._columns.get(place)) is not None:
                        values[column.name] = self._value(cell, column)
                    elif place > max(self._header) and _is_number(cell):
                        raise Unreadable("has no heading, as when a decimal comma is not in quotes")
                except Unreadable as error:
                    errors.append(f"{_quoted(cell)} {error}.")
            yield Row(number + 1, name, values, " ".join(errors) or None)

    def _value(self, cell: Cell, column: _Column) -> Setting:
        if cell.fault:
            raise Unreadable(f"is {cell.fault}")
        mark = "." if cell.is_stored else self._mark
        return setting_of(cell.text, column.dial, column.unit, mark)

    def _is_variant(self, line: Mapping[int, Cell]) -> bool:
        """It is not a remark, a rule, a sum or the header again."""
        texts = [cell.text.casefold() for cell in line.values()]
        is_remark = _COMMENT.match(texts[0]) and not any(map(_is_number, line.values()))
        is_rule = not any(cell.fault or re.search(r"[\w#]", cell.text) for cell in line.values())
        is_header = texts == [cell.text.casefold() for cell in self._header.values()]
        return not (is_remark or is_rule or is_header or texts[0].rstrip(":") in _SUMS)

    def _found_columns(self) -> Iterator[tuple[int, _Column]]:
        seen: dict[str, Cell] = {}
        for place, heading in self._header.items():
            if (found := _column(self._dials, heading)) is None:
                self._verify_unused(place, heading)
                continue
            try:
                name, dial = self._dials.find(found[0])
            except FamilyError as error:
                raise FamilyError(f"Cell {heading.address}: {error}") from error
            if (other := seen.setdefault(dial.name, heading)) is not heading:
                raise FamilyError(f"Cells {other.address} and {heading.address} both name {name}.")
            if found[1] and dial.is_numeric and not unit_called(found[1]):
                raise FamilyError(f"{_quoted(heading)} has a unit that is unknown.")
            yield place, _Column(name, dial, unit_called(found[1]))

    def _verify_unused(self, place: int, heading: Cell) -> None:
        """To pass over a misspelt parameter would give wrong verdicts without a word."""
        words = heading.text.casefold().replace("_", " ")
        cells = [line[place] for line in self._lines.values() if place in line]
        is_known = words.rstrip(".") in _NAMES or _REMARKS.fullmatch(words)
        if not is_known and ("." in words[:-1] or 2 * sum(map(_is_number, cells)) > len(cells)):
            raise FamilyError(f"{self._unknown(heading)} A heading that starts with # is ignored.")

    def _unknown(self, heading: Cell) -> str:
        bare = _WITH_UNIT[0].fullmatch(text := heading.text[:_LONGEST_HEADING])
        return f"Cell {heading.address}: {self._dials.lacking(bare[1] if bare else text)}"

    def _take_units(self) -> None:
        """Units may have a row of their own, right under the header."""
        number, line = next(iter(self._lines.items()), (0, {}))
        units = {n: unit_called(line[n].text) for n in self._columns if n in line}
        if units and all(units.values()):
            del self._lines[number]
            self._columns |= {n: self._columns[n]._replace(unit=u) for n, u in units.items()}

    def _naming_column(self) -> int:
        others = {
            n: cell.text.casefold() for n, cell in self._header.items() if n not in self._columns
        }
        named = (n for name in _NAMES for n, words in others.items() if words.rstrip(".") == name)
        first = min((min(line) for line in self._lines.values()), default=0)
        is_free = first not in self._columns and not _REMARKS.fullmatch(others.get(first, ""))
        return next(named, first if is_free else -1)


def _is_number(cell: Cell) -> bool:
    try:
        setting_of(cell.text, Dial("", "number", 0.0), mark=".")
    except Unreadable:
        return False
    return True


def _quoted(cell: Cell) -> str:
    text = cell.text if len(cell.text) < 40 else f"{cell.text[:36]}..."
    return f"Cell {cell.address} ({text})" if text else f"Cell {cell.address}"
