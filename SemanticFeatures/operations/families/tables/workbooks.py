"""Reading and writing the cells of an xlsx workbook."""

from __future__ import annotations

import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape

from ..dials import FamilyError
from .grids import MOST_BYTES, MOST_ROWS, Cell, Grid, address, place_of

__all__ = ["read_workbook", "write_workbook"]

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, ElementTree.ParseError, NotImplementedError)
_DATE_FORMATS = {*range(14, 23), *range(45, 48)}
_NO_PATTERN = re.compile(r'"[^"]*"|\[[^]]*]|\\.|General', re.IGNORECASE)
_NO_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN, _LINKS = (
    f"{_SCHEMAS}/spreadsheetml/2006/main",
    f"{_SCHEMAS}/officeDocument/2006/relationships",
)
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def read_workbook(path: Path) -> dict[str, Grid]:
    """Return each sheet, the hidden ones last. A formula counts with the value that was saved.

    Raises:
        FamilyError: the file is damaged, of another kind, or far too large.
    """
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MOST_BYTES:
                raise FamilyError(f"The table unpacks to more than {MOST_BYTES >> 20} MB.")
            return dict(_Book(archive).sheets())
    except FamilyError:
        raise
    except (*_DAMAGE, LookupError, OSError, ValueError, RuntimeError) as error:
        raise FamilyError("The table is damaged, or is no xlsx workbook.") from error


def write_workbook(path: Path, rows: Iterable[Sequence[object]]) -> None:
    """Write one sheet, in which text is text whatever it starts with."""
    lines = (
        f'<row r="{r + 1}">{"".join(_written(v, address(r, c)) for c, v in enumerate(row))}</row>'
        for r, row in enumerate(rows)
    )
    entries = {
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
            'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>'
            f'<Override PartName="/xl/worksheets/sheet1.xml" ContentType="{_TYPE}.worksheet+xml"/>'
            "</Types>"
        ),
        "_rels/.rels": _link("officeDocument", "xl/workbook.xml"),
        "xl/workbook.xml": (
            f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}"><sheets>'
            '<sheet name="Variants" sheetId="1" r:id="rId1"/></sheets></workbook>'
        ),
        "xl/_rels/workbook.xml.rels": _link("worksheet", "worksheets/sheet1.xml"),
        "xl/worksheets/sheet1.xml": (
            f'<worksheet xmlns="{_MAIN}"><sheetData>{"".join(lines)}</sheetData></worksheet>'
        ),
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in entries.items():
            archive.writestr(name, f'<?xml version="1.0" encoding="UTF-8"?>\n{text}')


class _Book:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._strings = list(map(_text, self._optional("xl/sharedStrings.xml").iterfind("{*}si")))
        styles = self._optional("xl/styles.xml")
        codes = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind("*/{*}numFmt")}
        numbers = (style.get("numFmtId", "0") for style in styles.iterfind("{*}cellXfs/{*}xf"))
        self._formats = [codes.get(n, "d" if int(n) in _DATE_FORMATS else "") for n in numbers]

    def sheets(self) -> Iterator[tuple[str, Grid]]:
        links = self._parsed("xl/_rels/workbook.xml.rels")
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        sheets = self._parsed("xl/workbook.xml").iterfind("{*}sheets/{*}sheet")
        for sheet in sorted(sheets, key=lambda sheet: sheet.get("state", "visible") != "visible"):
            link = next((v for key, v in sheet.items() if key.endswith("}id")), None)
            name = posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")
            yield sheet.get("name", ""), Grid.of(self._cells(self._parsed(name)))

    def _cells(self, sheet: Element) -> Iterator[Cell]:
        row = -1
        for count, line in enumerate(sheet.iterfind("{*}sheetData/{*}row")):
            if count >= MOST_ROWS and line.find("*/*") is not None:
                raise FamilyError(f"A table can have {MOST_ROWS} rows at most.")
            row, column = int(line.get("r", row + 2)) - 1, -1
            for cell in line.iterfind("{*}c"):
                _, column = place_of(cell.get("r", "")) or (row, column + 1)
                yield self._cell(cell, Cell(cell.findtext("{*}v", ""), row, column))

    def _cell(self, stored: Element, cell: Cell) -> Cell:
        kind, style = stored.get("t", "n"), int(stored.get("s", 0))
        if stored.find("{*}f") is not None and not cell.text and kind != "str":
            return cell._replace(fault="a formula whose value was not saved")
        if kind in ("s", "inlineStr", "str"):
            text = self._strings[int(cell.text)] if kind == "s" else cell.text or _text(stored)
            return cell._replace(text=text)
        code = self._formats[style] if style < len(self._formats) else ""
        if cell.text and (kind == "d" or re.search("[dyh]", _NO_PATTERN.sub("", code))):
            return cell._replace(fault="a date")
        if kind in ("b", "e") or not cell.text:
            return cell._replace(fault=f"the error {cell.text}" if kind == "e" else "")
        # A unit that the format shows is one that the author saw.
        shown = "".join(re.findall(r'"([^"]*)"', code.partition(";")[0]))
        return cell._replace(text=f"{float(cell.text):.15g} {shown}", is_stored=True)

    def _optional(self, name: str) -> Element:
        return self._parsed(name) if name in self._archive.namelist() else Element("none")

    def _parsed(self, name: str) -> Element:
        if b"<!DOCTYPE" in (data := self._archive.read(name))[:4096]:
            raise ValueError("Entities can make a small file huge.")
        return ElementTree.fromstring(data)


def _text(holder: Element) -> str:
    """Return the text of a string or a cell, without the phonetic guides that it may have."""
    runs = ("{*}t", "{*}r/{*}t", "{*}is/{*}t", "{*}is/{*}r/{*}t")
    return "".join(text.text or "" for run in runs for text in holder.iterfind(run))


def _written(value: object, place: str) -> str:
    if isinstance(value, float):
        return f'<c r="{place}"><v>{value!r}</v></c>'
    text = escape(_NO_XML.sub("\N{REPLACEMENT CHARACTER}", str(value)))
    return f'<c r="{place}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _link(kind: str, target: str) -> str:
    return (
        f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{_LINKS}/{kind}" Target="{target}"/></Relationships>'
    )
