"""What the reaction loop shows: findings, the hints on one of them, and a queue of reactions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...operations.hints.search import Hint
from ...operations.hints.trials import Remedy
from ...operations.modelling.changes import Change
from ...validity.findings import Finding
from ..icons import icon_path
from ..qt import QtGui, QtWidgets, translate
from .basics import row
from .plain import SentenceList, plain_label

__all__ = ["Reactions"]


class Reactions(QtWidgets.QWidget):
    """The lists and the buttons. What they do is their dialog's business."""

    def __init__(self) -> None:
        super().__init__()
        self._findings: Sequence[Finding] = ()
        self._hints: list[Hint] = []
        self._queue: list[Remedy] = []
        self.summary, self.searching = plain_label(), plain_label()
        self.findings, self.hints, self.queue = (SentenceList() for _ in range(3))
        self.apply = _button("Apply", "Carry out the operation together with this hint")
        self.enqueue = _button(
            "Queue", "Queue this hint's own step, and choose the others yourself"
        )
        self.by_hand = _button("Edit by hand", "Queue your own edit of a feature that is involved")
        self.run = _button("Run the queue", "Check the operation together with all that is queued")
        self.drop = _button("Take out", "Take the chosen reaction out of the queue")
        self.back = _button("Go back", "Leave the part as it was before the operation")
        self.keep = _button(
            "Keep invalid", "Carry out the operation, and leave its findings flagged"
        )
        self._queue_box = QtWidgets.QGroupBox(translate("Queued"))
        inner = QtWidgets.QVBoxLayout(self._queue_box)
        inner.addWidget(self.queue)
        inner.addLayout(row(self.run, self.drop))
        self.queue.setMaximumHeight(70)
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.summary)
        layout.addWidget(self.findings, 2)
        layout.addWidget(self.searching)
        layout.addWidget(self.hints, 3)
        layout.addLayout(row(self.apply, self.enqueue, self.by_hand))
        layout.addWidget(self._queue_box)
        layout.addLayout(row(self.back, self.keep))
        self.enqueue.clicked.connect(
            lambda: self.add_to_queue(self._hints[self.hints.currentRow()].first_step)
        )
        self.drop.clicked.connect(self._take_out)
        self.hints.currentRowChanged.connect(lambda _: self._enable())
        self._enable()

    @property
    def finding(self) -> Finding | None:
        """The chosen finding."""
        return _chosen(self._findings, self.findings)

    @property
    def hint(self) -> Hint | None:
        """The chosen hint."""
        return _chosen(self._hints, self.hints)

    @property
    def queued(self) -> list[Change]:
        """The changes in the queue. One that two reactions share is there once."""
        changes: list[Change] = []
        for change in (change for remedy in self._queue for change in remedy.changes):
            changes += [] if change in changes else [change]
        return changes

    def show_findings(self, summary: str, findings: Sequence[Finding]) -> None:
        """Start anew with some findings, and choose the first."""
        self.summary.setText(summary)
        self._findings, self._queue = (), []
        self.findings.clear()
        self.queue.clear()
        self._findings = findings
        for finding in findings:
            icon = QtGui.QIcon(icon_path(finding.severity.value))
            self.findings.addItem(QtWidgets.QListWidgetItem(icon, finding.message))
        self.findings.setCurrentRow(0)
        self._enable()

    def start_hints(self) -> None:
        """Empty the hints, to be filled as they are found."""
        self._hints = []
        self.hints.clear()
        self.searching.setText(translate("Looking for ways to mend it…"))

    def add_hint(self, hint: Hint) -> None:
        """Show one more hint."""
        self._hints.append(hint)
        self.hints.addItem(hint.text)

    def end_hints(self) -> None:
        """Say that there are no more hints."""
        found = translate("Ways to mend it. Click one to preview it:")
        self.searching.setText(found if self._hints else translate("No way to mend it was found."))

    def add_to_queue(self, remedy: Remedy) -> None:
        """Queue a reaction, and go on to the next finding."""
        self._queue.append(remedy)
        self.queue.addItem(str(remedy))
        self.findings.setCurrentRow(min(self.findings.currentRow() + 1, self.findings.count() - 1))
        self._enable()

    def _take_out(self) -> None:
        place = self.queue.currentRow() % len(self._queue)
        self.queue.takeItem(place)
        del self._queue[place]
        self._enable()

    def _enable(self) -> None:
        for button in (self.apply, self.enqueue):
            button.setEnabled(self.hint is not None)
        self._queue_box.setVisible(bool(self._queue))


def _button(text: str, tip: str) -> Any:
    return QtWidgets.QPushButton(translate(text), toolTip=translate(tip), autoDefault=False)


def _chosen(entries: Sequence[Any], rows: Any) -> Any:
    return entries[rows.currentRow()] if 0 <= rows.currentRow() < len(entries) else None
