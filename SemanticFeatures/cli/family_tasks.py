"""What a worker does for a family. It keeps the file open from one request to the next."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ..document.families import Family, open_family
from ..geometry.kernel import FreeCAD
from ..operations.families.dials import FamilyError
from ..operations.families.tables.grids import Cell, place_of
from ..readers.sheets import SheetCell, cells_of, is_sheet
from ..validity.findings import InvalidOperation
from .designs import UnreadableFile, open_document

__all__ = ["run"]


def run(request: dict[str, Any], write: Callable[..., None]) -> None:
    """Write the result of a request, or what is wrong with it."""
    try:
        write(result=_result(request))
    except (UnreadableFile, InvalidOperation, ValueError, OSError) as error:
        write(error=str(error))
    except Exception as error:  # Whatever it is, the other variants go on and the user is told.
        write(error=f"The test failed unexpectedly ({type(error).__name__}: {error}).")


def _result(request: dict[str, Any]) -> object:
    if request["do"] == "sheets":
        sheets = filter(is_sheet, _document(request["path"]).Objects)
        return {sheet.Label: [_cell(cell) for cell in cells_of(sheet)] for sheet in sheets}
    family = _family(request["path"], request["part"])
    match request["do"]:
        case "describe":
            manner = "quick" if family.is_quick else "recomputed"
            return {"dials": [asdict(dial) for dial in family.dials], "manner": manner}
        case "verify":
            family.verify(request["names"])
            return True
        case "ranges":
            name, low, high = request["span"]
            return family.limits(name, low, high, request["values"]).as_json()
    return family.export(request["values"], *request["files"]).as_variant(hints=request["hints"])


@functools.cache
def _document(path: str) -> Any:
    return open_document(Path(path))


@functools.lru_cache(maxsize=1)
def _family(path: str, part: str | None) -> Family:
    document = _document(path)
    if part is None:
        return open_family(document)
    for obj in filter(None, [document.getObject(part), *document.getObjectsByLabel(part)]):
        return open_family(obj)
    raise FamilyError(f"{Path(path).name} has no object with the name or the label {part}.")


def _cell(cell: SheetCell) -> Cell:
    row, column = place_of(cell.address) or (0, 0)
    value = cell.value
    if cell.fails:
        return Cell(cell.content, row, column, fault="a formula without a value")
    if isinstance(value, FreeCAD.Units.Quantity):
        units = {"mm": FreeCAD.Units.Length, "deg": FreeCAD.Units.Angle, "": FreeCAD.Units.Unit()}
        unit = next((name for name, known in units.items() if value.Unit == known), "?")
        return Cell(f"{value.Value!r} {unit}", row, column, is_stored=True)
    return Cell(str(value), row, column, is_stored=not isinstance(value, str))
