"""The findings panel."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import FreeCAD

from ..document.checking import Reviewing, accept
from ..operations.checking.review import Review
from ..operations.reporting.page import write_page
from ..operations.reporting.pictures import pictures_of
from ..readers.objects import DocumentObject, is_product, is_semantic_part
from ..readers.parts import checked_among, checked_in, shown_placement
from ..validity.findings import Finding, Kind, Report, Severity
from . import editing, product_commands
from .background import Background
from .docks import Dock
from .findings_list import FindingsList
from .highlight import Highlight, legend
from .preferences import setting
from .qt import QtCore, QtWidgets, translate
from .widgets.basics import row
from .widgets.plain import plain_label

__all__ = ["FindingsDock"]


class FindingsDock(Dock):
    """The findings on some parts, with what can be done about the chosen one."""

    NAME, TITLE = "SemanticFeatures_Findings", "Findings"

    def __init__(self, window: QtWidgets.QMainWindow) -> None:
        super().__init__(window)
        self._reviews: list[Review] = []
        self._parts: dict[DocumentObject, DocumentObject] = {}
        self._targets: list[tuple[str, str]] = []
        self._chosen: tuple[int, Finding] | None = None
        self._highlight, self._work, self._search = Highlight(), Background(), Background()
        self.summary, self.hints, self.list = plain_label(), plain_label(), FindingsList()
        self.progress = QtWidgets.QProgressBar(textVisible=False)
        self.notes = QtWidgets.QCheckBox(translate("Show notes"), checked=setting("Notes"))
        texts = ("Cancel", "Check again", "Export report…", "Accept as intended…", "Mend…")
        self.cancel, self.again, self.export, self.accept, self.mend = (
            QtWidgets.QPushButton(translate(t)) for t in texts
        )
        self.setWidget(self._laid_out())
        self.list.chosen.connect(self._show_finding)
        self.notes.toggled.connect(lambda _: self._fill())
        self.cancel.clicked.connect(lambda: self._stop(translate("The check was cancelled.")))
        self.again.clicked.connect(lambda: self._check_again())
        self.export.clicked.connect(lambda: self._ask_for_file())
        self.accept.clicked.connect(lambda: self._ask_for_reason())
        self.mend.clicked.connect(lambda: self._mend())
        self.visibilityChanged.connect(lambda visible: visible or self.list.clearSelection())

    @property
    def reports(self) -> list[Report]:
        """The reports on the parts that have been checked."""
        return [review.report for review in self._reviews]

    def check(self, document: Any, selection: Sequence[DocumentObject], then: Any = None) -> None:
        """Check the parts in a selection, or in the whole document if it has none."""
        shown = {part: obj for obj in selection for part in checked_in(obj)}
        self.document, self._reviews = document.Name, []
        self._targets = [(obj.Document.Name, obj.Name) for obj in shown.values()]
        self._parts = shown or {part: part for part in checked_among(document.Objects)}
        self._fill()
        self._busy(translate("Checking…"), len(self._parts))
        jobs = [Reviewing(part) for part in self._parts]

        def done() -> None:
            self._stop(_summary(self.reports))
            if then is not None:
                then()

        self._work.start(map(Reviewing.worked, jobs), self._take, done)
        self.show()
        self.raise_()

    def export_to(self, path: Path) -> None:
        """Write the findings as a web page."""
        name = Path(FreeCAD.getDocument(self.document).FileName).name or str(self.document)

        def written(reviews: Sequence[Review]) -> Iterator[str]:
            parts = [
                r.report.as_json() | {"pictures": pictures_of(r.solids(), r.report.findings)}
                for r in reviews
            ]
            try:
                write_page(path, [{"path": name, "error": None, "parts": parts}])
                yield translate("The report is in {}.").format(path)
            except OSError as error:
                yield translate("{} cannot be written: {}.").format(path, error.strerror)

        self._search.cancel()
        self._busy(translate("Writing the report…"), 1)
        self._work.start(written(self._reviews[:]), self._stop)

    def outdated(self) -> None:
        """Say that the findings are no longer sure."""
        self._stop(translate("The design has changed since this check."))
        self._reviews = []
        self.list.clearSelection()
        self.list.setEnabled(False)
        self.export.setEnabled(False)

    def forget(self) -> None:
        """Empty the panel."""
        self.document, self._reviews, self._parts = None, [], {}
        self._fill()
        self._stop(translate("The document was closed."))

    def _laid_out(self) -> QtWidgets.QWidget:
        widget = QtWidgets.QWidget()
        layout = QtWidgets.QVBoxLayout(widget)
        layout.addWidget(self.summary)
        layout.addLayout(row(self.progress, self.cancel))
        layout.addWidget(self.list)
        layout.addWidget(self.hints)
        layout.addLayout(row(self.accept, self.mend))
        layout.addLayout(row(QtWidgets.QLabel(legend()), self.notes))
        layout.addLayout(row(self.export, self.again))
        return widget

    def _busy(self, text: str, count: int) -> None:
        self.summary.setText(text)
        self.progress.setRange(0, count if count > 1 else 0)
        self.progress.setValue(0)
        for widget in (self.progress, self.cancel):
            widget.show()
        self.export.setEnabled(False)

    def _stop(self, text: str) -> None:
        self._work.cancel()
        self.summary.setText(text)
        for widget in (self.progress, self.cancel):
            widget.hide()
        self.again.setEnabled(self.document is not None)
        self.export.setEnabled(bool(self._reviews) and len(self._reviews) == len(self._parts))

    def _take(self, job: Reviewing) -> None:
        self._reviews.append(job.review())
        self.progress.setValue(len(self._reviews))
        self._fill()

    def _fill(self) -> None:
        self._show_finding(0, None)
        self.list.setEnabled(True)
        self.list.show_reports(self.reports, with_notes=self.notes.isChecked())

    def _mend(self) -> None:
        for part in [list(self._parts)[self._chosen[0]]] if self._chosen else ():
            product_commands.mend(part) if is_product(part) else editing.mend(part)

    def _check_again(self) -> None:
        documents = FreeCAD.listDocuments()
        found = (documents[doc].getObject(name) for doc, name in self._targets if doc in documents)
        self.check(documents[self.document], [obj for obj in found if obj is not None])

    def _show_finding(self, number: int, finding: Finding | None) -> None:
        self._highlight.clear()
        self._search.cancel()
        self._chosen = (number, finding) if finding and self._reviews else None
        for widget in (self.hints, self.accept, self.mend):
            widget.hide()
        if finding is None or self._chosen is None or self.document is None:
            return
        part, shown = list(self._parts.items())[number]
        self._highlight.show_finding(self.document, finding, shown_placement(part, shown))
        if finding.severity is not Severity.NOTE:
            is_modelled = is_semantic_part(part) or is_product(part)
            self.mend.setVisible(is_modelled)
            self.accept.setVisible(not is_modelled and finding.kind is not Kind.EVALUATION)
        self._search.start((f.first_hints for f in [finding]), self._show_hints)

    def _show_hints(self, hints: Sequence[object]) -> None:
        self.hints.setText("\n".join([translate("To mend it:"), *(f"• {hint}" for hint in hints)]))
        self.hints.setVisible(bool(hints))

    def _ask_for_reason(self) -> None:
        def store(reason: str) -> None:
            if self._chosen is not None:
                number, finding = self._chosen
                accept(list(self._parts)[number], self._reviews[number], finding, reason)
                self._check_again()

        dialog = QtWidgets.QInputDialog(self)
        dialog.setAttribute(QtCore.Qt.WA_DeleteOnClose)
        dialog.setWindowTitle(translate("Accept as intended"))
        dialog.setLabelText(
            translate("This holds until the situation changes. Your reason, if any:")
        )
        dialog.textValueSelected.connect(store)
        dialog.open()

    def _ask_for_file(self) -> None:
        start = Path(FreeCAD.getDocument(self.document).FileName or str(self.document)).with_suffix(
            ".html"
        )
        title, kinds = translate("Export report"), translate("Web page (*.html)")
        if path := QtWidgets.QFileDialog.getSaveFileName(self, title, str(start), kinds)[0]:
            self.export_to(Path(path))


def _summary(reports: Sequence[Report]) -> str:
    if not reports:
        return translate("This document has no solid to check.")
    counts = Counter(finding.severity for report in reports for finding in report.findings)
    if not counts:
        return translate("Every feature does what it is meant to.")
    text = translate("Errors: {}, warnings: {}, notes: {}. Click a finding to see it.")
    return text.format(*(counts[severity] for severity in Severity))
