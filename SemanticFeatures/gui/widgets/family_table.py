"""A design table, with the verdict on each row."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...operations.families.tables.reading import Row
from ...operations.families.tables.writing import verdict_in_words
from ..icons import icon_path
from ..qt import QtGui, QtWidgets, translate
from .basics import row
from .plain import plain_label, plain_tip

__all__ = ["FamilyTable"]

_ICONS = {"valid": "valid", "invalid": "error", "unchecked": "warning"}


class FamilyTable(QtWidgets.QWidget):
    """``variants`` has the entry of the JSON for each of the ``rows`` that has been tested."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: Sequence[Row] = ()
        self.variants: dict[int, Mapping[str, Any]] = {}
        self.source, self.format = QtWidgets.QComboBox(), QtWidgets.QComboBox()
        self.format.addItems(["STEP", "STL", "FCStd"])
        self.list = QtWidgets.QTreeWidget(rootIsDecorated=False, uniformRowHeights=True)
        self.list.setHeaderLabels([translate(t) for t in ("Variant", "Values", "Verdict")])
        self.summary = plain_label(
            translate("Its header names parameters, and each row is tested.")
        )
        self.export = QtWidgets.QPushButton(translate("Export…"), enabled=False)
        self.export.setToolTip(translate("Write each member into a folder"))
        self.save = QtWidgets.QPushButton(translate("Save…"), enabled=False)
        self.save.setToolTip(translate("Write the verdicts as a table"))
        layout = QtWidgets.QVBoxLayout(self)
        for widget in (self.source, self.list, self.summary):
            layout.addWidget(widget)
        layout.addLayout(row(self.format, self.export, self.save))
        self._icons = {status: QtGui.QIcon(icon_path(name)) for status, name in _ICONS.items()}

    def show_sources(self, sheets: Sequence[str]) -> None:
        """Offer a file, and the document's spreadsheets by their labels."""
        self.source.clear()
        self.source.addItems([translate("Test a table…"), translate("A CSV or xlsx file"), *sheets])

    def show_rows(self, rows: Sequence[Row], note: str = "") -> None:
        """List rows that have not been tested."""
        self.rows, self.variants = rows, {}
        self.list.clear()
        for one in rows:
            values = (
                f"{n}={v:g}" if isinstance(v, float) else f"{n}={v}" for n, v in one.values.items()
            )
            QtWidgets.QTreeWidgetItem(self.list, [one.name or str(one.number), ", ".join(values)])
        self.summary.setText(note)
        self.export.setEnabled(bool(rows))
        self.save.setEnabled(False)

    def show_variant(self, place: int, variant: Mapping[str, Any]) -> None:
        """Show the verdict on a row."""
        self.variants[place], item = variant, self.list.topLevelItem(place)
        errors = [f["message"] for f in variant["findings"] if f["severity"] == "error"]
        item.setIcon(0, self._icons[variant["status"]])
        item.setText(2, next(iter(errors), translate(verdict_in_words(variant))))
        for column in range(3):
            item.setToolTip(column, plain_tip([item.text(1), *errors]))

    def show_end(self) -> None:
        """Sum up."""
        members = sum(variant["member"] for variant in self.variants.values())
        files = sum(len(variant["files"]) for variant in self.variants.values())
        words = translate("Tested: {} of {}. Members: {}. Files written: {}.")
        note = self.summary.text()
        self.summary.setText(
            f"{words.format(len(self.variants), len(self.rows), members, files)} {note}"
        )
        self.save.setEnabled(bool(self.variants))
