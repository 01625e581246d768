"""The guard: it checks a Body after each recompute, and speaks up in the status bar."""

from __future__ import annotations

import functools
from dataclasses import replace
from typing import Any

import FreeCAD
import FreeCADGui

from ..document.checking import Reviewing
from ..document.guarding import Watch, intent_of, store_intent
from ..document.transactions import undo_step
from ..readers.objects import DocumentObject
from ..validity.findings import Severity
from .background import Background
from .findings_dock import FindingsDock
from .icons import icon_path
from .preferences import setting
from .qt import QtCore, QtGui, QtWidgets, translate
from .widgets.plain import plain_tip

__all__ = ["Guard", "guard", "is_guarded"]


def is_guarded(obj: DocumentObject) -> bool:
    """Whether the guard is on for a part."""
    try:
        return intent_of(obj).guarded
    except ValueError:
        return False  # A check says what is wrong with it.


class Guard:
    """Watches all open documents. It waits while a task panel or a transaction is open."""

    def __init__(self) -> None:
        self._waiting: set[str] = set()
        self._alarms: dict[tuple[str, str], tuple[str, list[str]]] = {}
        self._seen: dict[tuple[str, str], Watch] = {}
        self._work = Background()
        self._timer = QtCore.QTimer(singleShot=True)
        self._timer.timeout.connect(self._check)
        self.button = QtWidgets.QToolButton(icon=QtGui.QIcon(icon_path("warning")), autoRaise=True)
        self.button.setToolButtonStyle(QtCore.Qt.ToolButtonTextBesideIcon)
        self.button.clicked.connect(lambda: self._open())
        FreeCADGui.getMainWindow().statusBar().addPermanentWidget(self.button)
        self.button.hide()

    @property
    def is_idle(self) -> bool:
        """Whether every change has been checked."""
        return not self._waiting

    def switch(self, body: DocumentObject, *, on: bool) -> None:
        """Switch the guard for a Body. What its features are now becomes their intent."""
        with undo_step(body.Document, translate("Guard")):
            store_intent(body, replace(intent_of(body), guarded=on, features={}))
        self.notice(body.Document, soon=True)

    def notice(self, document: Any, *, soon: bool = False) -> None:
        """Check a document's guarded Bodies, once the changes to it pause."""
        self._work.cancel()
        self._waiting.add(document.Name)
        self._timer.start(0 if soon else setting("GuardDelay"))

    def forget(self, document: Any) -> None:
        """Drop what is known of a document that is being closed."""
        self._waiting.discard(document.Name)
        self._work.cancel()
        self._timer.start(0)

    def _check(self) -> None:
        documents = FreeCAD.listDocuments()
        self._seen = {key: seen for key, seen in self._seen.items() if key[0] in documents}
        waiting = [documents[name] for name in self._waiting if name in documents]
        if FreeCADGui.Control.activeDialog() or any(d.HasPendingTransaction for d in waiting):
            self._timer.start(setting("GuardDelay") + 100)
            return
        bodies = {(d.Name, o.Name): o for d in waiting for o in d.Objects if is_guarded(o)}
        stale = {
            k: o for k, o in bodies.items() if k not in self._seen or not self._seen[k].holds(o)
        }
        jobs = [Reviewing(body) for body in stale.values()]
        lasting = bodies.keys() - stale.keys()
        self._seen |= {key: self._seen[key].lapsed() for key in stale.keys() & self._seen.keys()}
        self._alarms = {
            key: alarm
            for key, alarm in self._alarms.items()
            if key in lasting or key[0] in documents.keys() - self._waiting
        }
        self._work.start(map(Reviewing.worked, jobs), self._take, self._announce)

    def _take(self, job: Reviewing) -> None:
        body, review = job.part, job.review()
        store_intent(body, intent_of(body).following(review))
        self._seen[body.Document.Name, body.Name] = Watch.of(body, review)
        grave = [f.message for f in review.report.findings if f.severity is not Severity.NOTE]
        if grave:
            self._alarms[body.Document.Name, body.Name] = body.Label, grave

    def _announce(self) -> None:
        self._waiting.clear()
        labels = [label for label, _ in self._alarms.values()]
        messages = [message for _, grave in self._alarms.values() for message in grave]
        text = translate("{}: {} to look at").format(", ".join(labels), len(messages))
        self.button.setText(text.replace("&", "&&"))
        self.button.setToolTip(plain_tip(messages[:5]))
        self.button.setVisible(bool(messages))

    def _open(self) -> None:
        name = next(iter(self._alarms))[0]
        document = FreeCAD.getDocument(name)
        bodies = (document.getObject(body) for doc, body in self._alarms if doc == name)
        FindingsDock.shared().check(document, list(filter(None, bodies)))


@functools.cache
def guard() -> Guard:
    """Return the one guard."""
    return Guard()
