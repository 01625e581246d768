"""The findings panel: it runs a check, lists the result and highlights what is clicked."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

import FreeCAD
import FreeCADGui

from ..document.checking import review_part
from ..geometry.kernel import Matrix
from ..readers.objects import DocumentObject
from ..readers.parts import parts_among, parts_in, shown_placement
from ..validity.findings import Finding, Report, Severity
from .findings_list import FindingsList
from .highlight import AFFECTED, CAUSE, Highlight
from .qt import QtCore, QtWidgets, translate

__all__ = ["FindingsDock"]

_NAME = "SemanticFeatures_Findings"


class FindingsDock(QtWidgets.QDockWidget):
    """A dock and not a task panel, so that it stays in sight while a feature is repaired."""

    def __init__(self, window: QtWidgets.QMainWindow) -> None:
        super().__init__(translate("Findings"), window)
        self.setObjectName(_NAME)
        self.reports: list[Report] = []
        self._placements: list[Matrix] = []
        self._document: str | None = None
        self._targets: list[tuple[str, str]] = []
        self._highlight = Highlight()

        self.summary = QtWidgets.QLabel(wordWrap=True)
        self.summary.setTextFormat(QtCore.Qt.PlainText)
        self.list = FindingsList()
        self.hints = QtWidgets.QLabel(wordWrap=True, visible=False)
        self.hints.setTextFormat(QtCore.Qt.PlainText)
        self.notes = QtWidgets.QCheckBox(translate("Show notes"), checked=True)
        self.again = QtWidgets.QPushButton(translate("Check again"))
        self.setWidget(self._laid_out())

        self.list.chosen.connect(self._show_finding)
        self.notes.toggled.connect(self._fill)
        self.again.clicked.connect(self._check_again)
        self.visibilityChanged.connect(lambda visible: visible or self.list.clearSelection())
        FreeCAD.addDocumentObserver(_Observer(self))

    @classmethod
    def shared(cls) -> FindingsDock:
        """Return the main window's panel, adding it on first use."""
        window = FreeCADGui.getMainWindow()
        dock: FindingsDock | None = window.findChild(QtWidgets.QDockWidget, _NAME)
        if dock is None:
            dock = cls(window)
            window.addDockWidget(QtCore.Qt.RightDockWidgetArea, dock)
            window.resizeDocks([dock], [window.width() // 4], QtCore.Qt.Horizontal)
        return dock

    def check(self, document: Any, selection: Sequence[DocumentObject]) -> None:
        """Check the parts in a selection, or in the whole document if it has none."""
        shown = {part: obj for obj in selection for part in parts_in(obj)}
        self._document = document.Name
        self._targets = [(obj.Document.Name, obj.Name) for obj in shown.values()]
        shown = shown or {part: part for part in parts_among(document.Objects)}
        QtWidgets.QApplication.setOverrideCursor(QtCore.Qt.WaitCursor)
        try:
            self.reports = [review_part(part).report for part in shown]
        finally:
            QtWidgets.QApplication.restoreOverrideCursor()
        self._placements = [shown_placement(part, obj) for part, obj in shown.items()]
        self.summary.setText(_summary(self.reports))
        self.again.setEnabled(True)
        self._fill()
        self.show()
        self.raise_()

    def mark_outdated(self, document: Any) -> None:
        """Say so if the findings are about a document that has just changed."""
        if document.Name == self._document:
            self.list.clearSelection()
            self.summary.setText(translate("The design has changed since this check."))

    def forget(self, document: Any) -> None:
        """Empty the panel if its findings are about a document that is being closed."""
        if document.Name == self._document:
            self._document, self.reports = None, []
            self._fill()
            self.summary.setText(translate("The document was closed."))
            self.again.setEnabled(False)

    def _laid_out(self) -> QtWidgets.QWidget:
        keys = ((AFFECTED, translate("affected")), (CAUSE, translate("cause")))
        legend = " &nbsp; ".join(f'<span style="color: rgb{c}">■</span> {key}' for c, key in keys)
        controls = QtWidgets.QHBoxLayout()
        controls.addWidget(self.notes)
        controls.addStretch()
        controls.addWidget(self.again)
        widget = QtWidgets.QWidget()
        layout = QtWidgets.QVBoxLayout(widget)
        for part in (self.summary, self.list, self.hints, QtWidgets.QLabel(legend)):
            layout.addWidget(part)
        layout.addLayout(controls)
        return widget

    def _fill(self) -> None:
        self._highlight.clear()
        self.hints.hide()
        self.list.show_reports(self.reports, with_notes=self.notes.isChecked())

    def _check_again(self) -> None:
        documents = FreeCAD.listDocuments()
        found = (documents[doc].getObject(name) for doc, name in self._targets if doc in documents)
        self.check(documents[self._document], [obj for obj in found if obj is not None])

    def _show_finding(self, number: int, finding: Finding | None) -> None:
        self._highlight.clear()
        hints = [f"• {hint}" for hint in finding.first_hints] if finding else []
        self.hints.setText("\n".join([translate("To mend it:"), *hints]))
        self.hints.setVisible(bool(hints))
        if finding is not None:
            views = FreeCADGui.getDocument(self._document).mdiViewsOfType("Gui::View3DInventor")
            active = FreeCADGui.activeView()
            if views:
                view = active if active in views else views[0]
                self._highlight.show(view, finding, self._placements[number])


class _Observer:
    def __init__(self, dock: FindingsDock) -> None:
        self.slotRecomputedDocument = dock.mark_outdated
        self.slotUndoDocument = dock.mark_outdated
        self.slotRedoDocument = dock.mark_outdated
        self.slotDeletedDocument = dock.forget


def _summary(reports: Sequence[Report]) -> str:
    if not reports:
        return translate("This document has no solid to check.")
    counts = Counter(finding.severity for report in reports for finding in report.findings)
    if not counts:
        return translate("Every feature does what it is meant to.")
    text = translate("Errors: {}, warnings: {}, notes: {}. Click a finding to see it.")
    return text.format(*(counts[severity] for severity in Severity))
