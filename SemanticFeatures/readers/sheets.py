"""The cells of a FreeCAD spreadsheet."""

from __future__ import annotations

from typing import Any, NamedTuple
from xml.etree import ElementTree

from .objects import DocumentObject

__all__ = ["SheetCell", "cells_of", "is_sheet"]


class SheetCell(NamedTuple):
    """What was typed into a cell, and what that comes to."""

    address: str
    alias: str
    content: str
    value: Any

    @property
    def fails(self) -> bool:
        """Whether it has no value, or FreeCAD's error in the place of one."""
        return self.value is None or str(self.value).startswith("ERR:")


def is_sheet(obj: DocumentObject) -> bool:
    """Whether an object is a spreadsheet. That type is unknown until its module is loaded."""
    return str(obj.TypeId).startswith("Spreadsheet::Sheet")


def cells_of(sheet: DocumentObject) -> list[SheetCell]:
    """Return the cells that are not empty."""
    stored = ElementTree.fromstring(f"<sheet>{sheet.cells.Content}</sheet>").iter("Cell")
    return [
        SheetCell(address, cell.get("alias", ""), content, getattr(sheet, address, None))
        for cell in stored
        if (content := cell.get("content", "")) and (address := cell.get("address", ""))
    ]
