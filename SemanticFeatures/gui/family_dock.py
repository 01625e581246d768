"""The dock of a family: sliders, the map of two parameters, and design tables."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui

from ..document.copies import Snapshot
from ..document.families import Family, open_family
from ..operations.families.errands import Export, FamilyFile
from ..operations.families.exports import suffix_of
from ..operations.families.tables.reading import Row, Table
from ..operations.families.tables.writing import write_verdicts
from ..readers.sheets import is_sheet
from ..validity.findings import InvalidOperation
from .docks import Dock
from .family_errands import Errands, Subject
from .messages import ask_path, tell
from .qt import QtWidgets, translate
from .widgets.basics import row
from .widgets.family_map import FamilyMap
from .widgets.family_sliders import FamilySliders
from .widgets.family_table import FamilyTable
from .widgets.plain import plain_label

__all__ = ["FamilyDock"]

_DRAGGING_SECONDS = 0.15


class FamilyDock(Dock):
    """Workers test a copy of the document, so only Apply changes it."""

    NAME, TITLE = "SemanticFeatures_Family", "Family"

    def __init__(self, window: QtWidgets.QMainWindow) -> None:
        super().__init__(window)
        self.sliders, self.map, self.table = FamilySliders(), FamilyMap(), FamilyTable()
        self.tabs, self.message = QtWidgets.QTabWidget(), plain_label()
        for tab, title in ((self.sliders, "Sizes"), (self.map, "Map"), (self.table, "Table")):
            self.tabs.addTab(tab, translate(title))
        self.progress, self.cancel = (
            QtWidgets.QProgressBar(),
            QtWidgets.QPushButton(translate("Cancel")),
        )
        self.setWidget(QtWidgets.QWidget())
        layout = QtWidgets.QVBoxLayout(self.widget())
        layout.addWidget(self.message)
        layout.addWidget(self.tabs, 1)
        layout.addLayout(row(self.progress, self.cancel))
        self._part: str | None = None
        self._subject: Subject | None = None
        self._on_end: Callable[[], None] = lambda: None
        cores, fail = os.cpu_count() or 1, self.message.setText
        self._verdict, self._ranges, self._many = (Errands(n, fail) for n in (1, cores, cores))
        self.sliders.edited.connect(self._test)
        self.sliders.apply.clicked.connect(lambda: self._apply())
        self.map.draw.clicked.connect(lambda: self._draw())
        self.map.picture.chosen.connect(self._choose)
        self.table.source.activated[int].connect(self._open_source)
        self.table.list.itemDoubleClicked.connect(lambda *_: self._choose_row())
        self.table.export.clicked.connect(
            lambda: ask_path(translate("Export members"), self.export)
        )
        self.table.save.clicked.connect(lambda: self._ask_to_save())
        self.cancel.clicked.connect(lambda: self._end())
        self._end()

    def open(self, obj: Any) -> None:
        """Show the family of a part, or of a whole document."""
        self.document = getattr(obj, "Document", obj).Name
        self._part = None if isinstance(obj, FreeCAD.Document) else obj.Name
        self.show()
        self.raise_()
        self.outdated()

    def outdated(self) -> None:
        """Show the prototype as it is now."""
        if self.document is None:
            return
        self._end()
        try:
            family = self._family()
        except (TypeError, ValueError) as error:
            self.forget()
            self.message.setText(str(error))
            return
        document, dials = FreeCAD.getDocument(self.document), family.dials
        self._subject = Subject(Snapshot(document), self._part)
        self.tabs.setEnabled(True)
        self.message.setText(family.obj.Label)
        self.sliders.show_dials(dials)
        self.map.show_dials(dials)
        self.table.show_sources([obj.Label for obj in document.Objects if is_sheet(obj)])
        self.table.show_rows(self.table.rows)
        self._test("")

    def forget(self) -> None:
        """Show no family."""
        self.document = self._subject = None
        self._end()
        self._verdict.end()
        self._ranges.end()
        self.sliders.show_dials(())
        self.table.show_rows(())
        self.tabs.setEnabled(False)

    def closeEvent(self, event: Any) -> None:
        """Closing the dock ends its workers."""
        self.forget()
        super().closeEvent(event)

    def read(self, path: Path | None, sheet: str | None = None) -> None:
        """Test the rows of a file, or without one those of a spreadsheet of the document."""

        def show(table: Table) -> None:
            self.table.show_rows(table.rows, " ".join(table.notes))
            self._run(table.rows, self.table.show_variant, self.table.show_end)

        if self._subject is not None:
            self._many.start(self._subject, lambda f: [f.table(path or f.path, sheet)], show)

    def export(self, folder: Path) -> None:
        """Write the table's members into a folder."""
        document = FreeCAD.getDocument(self.document)
        suffixes = [suffix_of(self.table.format.currentText())]
        export = Export(folder, suffixes, Path(document.FileName or document.Name))
        self.table.show_rows(self.table.rows)
        self._run(self.table.rows, self.table.show_variant, self.table.show_end, export)

    def _family(self) -> Family:
        document = FreeCAD.getDocument(self.document)
        return open_family(document.getObject(self._part) if self._part else document)

    def _test(self, changed: str) -> None:
        """Test the sliders' values. A slider's stretches do not depend on its own value."""
        if self._subject is None:
            return
        values, rows = self.sliders.values, self.sliders.rows
        stale = [name for name, one in rows.items() if name != changed or not one.slider.intervals]
        spans = [(name, *rows[name].slider.span) for name in stale]
        variant = [Row(0, "", {**values})]

        def explained(family: FamilyFile) -> Iterator[Callable[[], None]]:
            for _, entry in family.verdicts(variant, hints=True):
                yield partial(self.sliders.show_verdict, entry)
            for place, ranges in family.ranges(spans, values):
                yield partial(rows[stale[place]].slider.show_ranges, ranges)

        def show(result: tuple[int, Mapping[str, Any]]) -> None:
            if self.sliders.is_waiting:
                self.sliders.show_verdict(result[1])

        for name, low, high in spans:
            rows[name].slider.show_span(low, high, is_whole=rows[name].dial.kind == "count")
        self.sliders.show_verdict(None)
        self._verdict.start(
            self._subject, lambda f: f.verdicts(variant), show, delay=_DRAGGING_SECONDS
        )
        self._ranges.start(
            self._subject, explained, lambda call: call(), delay=3 * _DRAGGING_SECONDS
        )

    def _apply(self) -> None:
        document = f"FreeCAD.getDocument({self.document!r})"
        target = f"{document}.getObject({self._part!r})" if self._part else document
        FreeCADGui.addModule("SemanticFeatures")
        try:
            FreeCADGui.doCommand(
                f"SemanticFeatures.open_family({target}).apply({self.sliders.values!r})"
            )
        except InvalidOperation as error:
            tell(translate("Family"), str(error))

    def _draw(self) -> None:
        rows = [Row(0, "", self.sliders.values | square) for square in self.map.start()]
        self._run(rows, self.map.show_variant, lambda: None)

    def _choose(self, values: Mapping[str, Any]) -> None:
        self.sliders.take(values)
        self.tabs.setCurrentWidget(self.sliders)

    def _choose_row(self) -> None:
        dials, chosen = self._family().dials, self.table.rows[self.table.list.currentIndex().row()]
        usual = {name: one.dial.value for name, one in self.sliders.rows.items()}
        self._choose(usual | {dials[n].name: v for n, v in chosen.values.items() if n in dials})

    def _open_source(self, index: int) -> None:
        sheet = self.table.source.itemText(index)
        self.table.source.setCurrentIndex(0)
        if index == 1:
            ask_path(
                translate("Design table"), self.read, translate("Tables (*.csv *.tsv *.txt *.xlsx)")
            )
        elif index:
            self.read(None, sheet)

    def _ask_to_save(self) -> None:
        def save(path: Path) -> None:
            try:
                write_verdicts(path, [entry for _, entry in sorted(self.table.variants.items())])
            except OSError as error:
                tell(translate("Save verdicts"), f"{path}: {error.strerror}.")

        ask_path(translate("Save verdicts"), save, translate("Tables (*.csv *.xlsx)"), suffix="csv")

    def _run(
        self,
        rows: Sequence[Row],
        show: Callable[[int, Mapping[str, Any]], None],
        on_end: Callable[[], None],
        export: Export | None = None,
    ) -> None:
        def verdicts(family: FamilyFile) -> Iterator[tuple[int, Mapping[str, Any]]]:
            family.verify(sorted({name for one in rows for name in one.values}))
            yield from family.verdicts(rows, export)

        def take(result: tuple[int, Mapping[str, Any]]) -> None:
            self.progress.setValue(self.progress.value() + 1)
            show(*result)

        if self._subject is not None and rows:
            self._on_end = on_end
            self.progress.setRange(0, len(rows))
            self.progress.setValue(0)
            self.progress.show()
            self.cancel.show()
            self._many.start(self._subject, verdicts, take, self._end)

    def _end(self) -> None:
        self._many.end()
        self.progress.hide()
        self.cancel.hide()
        on_end, self._on_end = self._on_end, lambda: None
        on_end()
