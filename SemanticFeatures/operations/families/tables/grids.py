"""The cells of a table, whichever file they came from."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

__all__ = ["MOST_BYTES", "MOST_ROWS", "Cell", "Grid", "address", "place_of"]

MOST_ROWS = 200_000
MOST_BYTES = 100 * 2**20

_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,9})")


class Cell(NamedTuple):
    """A cell that is not empty. If it is ``stored`` as a number, its point is a decimal one.

    One that has a ``fault``, such as an error or a date, is no value for a parameter.
    """

    text: str
    row: int
    column: int
    is_stored: bool = False
    fault: str = ""

    @property
    def address(self) -> str:
        """Where it is, as a spreadsheet says that."""
        return address(self.row, self.column)


@dataclass(frozen=True)
class Grid:
    """Lines of cells by their places, which count from 0. ``note`` says what had to be assumed."""

    lines: dict[int, dict[int, Cell]]
    delimiter: str = ""
    note: str = ""

    @classmethod
    def of(cls, cells: Iterable[Cell], delimiter: str = "", note: str = "") -> Grid:
        """Return the grid with the rows of some cells as its lines."""
        lines: dict[int, dict[int, Cell]] = {}
        for cell in cells:
            if (text := cell.text.replace("\ufeff", "").strip()) or cell.fault:
                lines.setdefault(cell.row, {})[cell.column] = cell._replace(text=text)
        return cls(dict(sorted(lines.items())), delimiter, note)

    def turned(self) -> Grid:
        """Return it with its columns as lines."""
        lines: dict[int, dict[int, Cell]] = {}
        for row, line in self.lines.items():
            for column, cell in line.items():
                lines.setdefault(column, {})[row] = cell
        return Grid(dict(sorted(lines.items())), self.delimiter, self.note)


def address(row: int, column: int) -> str:
    """Return "B3" for row 2 and column 1."""
    letters, rest = "", column + 1
    while rest:
        rest, last = divmod(rest - 1, 26)
        letters = chr(ord("A") + last) + letters
    return f"{letters}{row + 1}"


def place_of(text: str) -> tuple[int, int] | None:
    """Return the row and the column of an address."""
    if not (match := _ADDRESS.fullmatch(text)):
        return None
    column = sum((ord(c) - ord("A") + 1) * 26**n for n, c in enumerate(reversed(match[1])))
    return int(match[2]) - 1, column - 1
