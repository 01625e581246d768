"""A family in a file, tested by workers: on all cores, and with a crash costing one variant."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from ...validity.findings import Finding, Kind, Severity
from ..workers.pool import Answer, Pool
from ..workers.processes import Entry
from .dials import Dial, Dials, FamilyError, Values
from .exports import stems
from .tables.grids import Cell, Grid
from .tables.reading import Row, Table, sheets_in, table_of

__all__ = ["Export", "FamilyFile"]

_WEAR = {"quick": 1 / 2000, "recomputed": 1 / 100}


@dataclass(frozen=True)
class Export:
    """Where members go, their files' suffixes, and the file that none may take the place of."""

    folder: Path
    suffixes: Sequence[str]
    prototype: Path


class FamilyFile:
    """The family of one ``part`` in a document, or of the whole of it.

    Its methods raise FamilyError if the file, or what is asked of it, makes no sense.
    """

    def __init__(self, pool: Pool, path: Path, part: str | None = None) -> None:
        self._pool, self.path, self._part = pool, path, part

    @cached_property
    def dials(self) -> Dials:
        """All that can be set."""
        return Dials(Dial(**{**d, "aliases": (*d["aliases"],)}) for d in self._about["dials"])

    def table(self, path: Path, sheet: str | None = None, encoding: str | None = None) -> Table:
        """Return the variants in a CSV or xlsx file, or in a spreadsheet of a FreeCAD document."""
        if path.suffix.lower() != ".fcstd":
            return table_of(sheets_in(path, self.dials, encoding), self.dials, sheet)
        sheets = self._ask({"do": "sheets", "path": str(path.absolute())})
        grids = {name: Grid.of(Cell(*cell) for cell in cells) for name, cells in sheets.items()}
        return table_of(grids, self.dials, sheet)

    def verify(self, names: Sequence[str]) -> None:
        """Make sure that the prototype survives a recompute, if some parameters need one."""
        self._ask({"do": "verify", "names": names})

    def verdicts(
        self, rows: Sequence[Row], export: Export | None = None, *, hints: bool = False
    ) -> Iterator[tuple[int, Entry]]:
        """Yield each row's place and its entry of the JSON, as they come."""
        for place, row in enumerate(rows):
            if row.error:
                yield place, _entry(row, _unevaluated(Kind.DIMENSION, row.error))
        sound = [(place, row) for place, row in enumerate(rows) if not row.error]
        with ExitStack() as stack:
            shelf = stack.enter_context(_Shelf(export, rows)) if export else None
            requests = (
                self._request(do="test", values=row.values, hints=hints)
                | {"files": shelf.drafts(place) if shelf else []}
                for place, row in sound
            )
            for answer in stack.enter_context(closing(self._pool.answers(requests))):
                place, row = sound[answer.number]
                entry = _entry(row, answer.first("result") or _failed(answer))
                yield (
                    place,
                    entry | {"files": shelf.keep(place) if shelf and entry["member"] else []},
                )

    def ranges(
        self, spans: Sequence[tuple[str, float, float]], values: Values
    ) -> Iterator[tuple[int, Entry]]:
        """Yield each span's place and its valid intervals, as they come."""
        requests = (self._request(do="ranges", span=span, values=values) for span in spans)
        with closing(self._pool.answers(requests)) as answers:
            yield from ((answer.number, _result(answer)) for answer in answers)

    @cached_property
    def _about(self) -> Entry:
        about: Entry = self._ask({"do": "describe"})
        return about

    def _ask(self, request: Entry) -> Any:
        (answer,) = self._pool.answers([self._address | {"wear": _WEAR["quick"]} | request])
        return _result(answer)

    def _request(self, **request: Any) -> Entry:
        return self._address | request | {"wear": _WEAR[self._about["manner"]]}

    @property
    def _address(self) -> Entry:
        return {"task": "family", "path": str(self.path.absolute()), "part": self._part}


class _Shelf:
    """Workers write into a hidden folder, from which only whole files move into the user's."""

    def __init__(self, export: Export, rows: Sequence[Row]) -> None:
        self._export, prototype = export, export.prototype
        is_beside = export.folder.resolve() == prototype.resolve().parent
        names = (row.name or f"{prototype.stem[:40]}-{row.number}" for row in rows)
        self._stems = list(stems(names, [prototype.resolve().stem] if is_beside else []))
        try:
            export.folder.mkdir(parents=True, exist_ok=True)
            self._drafts = tempfile.TemporaryDirectory(prefix=".", dir=export.folder)
        except OSError as error:
            raise FamilyError(f"{export.folder} cannot be written to: {error.strerror}.") from error

    def __enter__(self) -> _Shelf:
        return self

    def __exit__(self, *_: object) -> None:
        self._drafts.cleanup()

    def drafts(self, place: int) -> list[str]:
        folder = Path(self._drafts.name).absolute()
        return [str(folder / f"{place}{suffix}") for suffix in self._export.suffixes]

    def keep(self, place: int) -> list[str]:
        drafts = map(Path, self.drafts(place))
        paths = {one: self._export.folder / f"{self._stems[place]}{one.suffix}" for one in drafts}
        try:
            return [str(draft.replace(path)) for draft, path in paths.items()]
        except OSError as error:
            raise FamilyError(f"{error.filename2} cannot be written: {error.strerror}.") from error


def _result(answer: Answer) -> Any:
    if (result := answer.first("result")) is None:
        raise FamilyError(_mishap(answer))
    return result


def _mishap(answer: Answer) -> str:
    return str(answer.first("error") or f"{answer.mishap}.")


def _failed(answer: Answer) -> Entry:
    return _unevaluated(Kind.EVALUATION, _mishap(answer))


def _unevaluated(kind: Kind, message: str) -> Entry:
    findings = [Finding(kind, Severity.ERROR, "", (), message).as_json()]
    unknown = dict.fromkeys(("phase", "volume", "nearest"))
    return {"member": False, "findings": findings, "status": "unchecked", **unknown}


def _entry(row: Row, verdict: Entry) -> Entry:
    return {"values": row.values, **verdict, "name": row.name, "row": row.number, "files": []}
