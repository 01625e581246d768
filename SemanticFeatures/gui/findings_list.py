"""The list of parts and their findings."""

from __future__ import annotations

from collections.abc import Sequence

from ..validity.findings import Finding, Report, Severity, Status
from .icons import icon_path
from .qt import QtCore, QtGui, QtWidgets, translate
from .widgets.plain import SentenceList

__all__ = ["FindingsList"]


class FindingsList(SentenceList):
    """A heading for each part, and under it a row for each finding. Labels stay plain text."""

    chosen = QtCore.Signal(int, object)
    """The number of a report and one of its findings, or None when nothing is selected."""

    def __init__(self) -> None:
        super().__init__(spacing=3)
        self._rows: list[tuple[int, Finding | None]] = []
        self.setVerticalScrollMode(QtWidgets.QAbstractItemView.ScrollPerPixel)
        self.itemSelectionChanged.connect(self._announce)

    def show_reports(self, reports: Sequence[Report], *, with_notes: bool) -> None:
        """Fill the list, with the parts that need attention first."""
        self.clear()
        self._rows = []
        for number, report in sorted(enumerate(reports), key=lambda pair: _urgency(pair[1])):
            self._add(number, None, _heading(report))
            for finding in report.findings:
                if with_notes or finding.severity is not Severity.NOTE:
                    icon = QtGui.QIcon(icon_path(finding.severity.value))
                    self._add(number, finding, QtWidgets.QListWidgetItem(icon, finding.message))

    def _add(self, number: int, finding: Finding | None, item: QtWidgets.QListWidgetItem) -> None:
        self._rows.append((number, finding))
        self.addItem(item)

    def _announce(self) -> None:
        rows = [self._rows[self.row(item)] for item in self.selectedItems()]
        self.chosen.emit(*(rows[0] if rows else (0, None)))


def _heading(report: Report) -> QtWidgets.QListWidgetItem:
    verdict = {
        Status.VALID: translate("valid"),
        Status.INVALID: translate("invalid"),
        Status.UNCHECKED: translate("could not be checked"),
    }[report.status]
    item = QtWidgets.QListWidgetItem(f"{report.label}: {verdict}")
    font = item.font()
    font.setBold(True)
    item.setFont(font)
    return item


def _urgency(report: Report) -> int:
    severities = list(Severity)
    return severities.index(report.findings[0].severity) if report.findings else len(severities)
