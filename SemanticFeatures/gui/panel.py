"""The task panel around a form: it previews the form's changes, and gives the verdict on them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import FreeCAD
import FreeCADGui

from ..operations.modelling.changes import Change, Refusal
from ..operations.modelling.operation import Operation
from ..validity.findings import Severity
from .background import Background
from .highlight import Highlight
from .icons import icon_path
from .preferences import setting
from .qt import QtCore, QtGui, QtWidgets, translate
from .target import Target
from .widgets.basics import Form, row
from .widgets.plain import plain_label, plain_title

__all__ = ["Panel"]

_TYPING_SECONDS = 0.1


class Panel:
    """Nothing is written to the document before OK, so Cancel has nothing to take back.

    ``earlier`` are changes that the form's own build on, and ``finish`` is given the form's.
    """

    current: Panel | None = None

    def __init__(
        self,
        target: Target,
        body: Form,
        heading: tuple[str, str],
        finish: Callable[[Sequence[Change]], None],
        earlier: Sequence[Change] = (),
    ) -> None:
        self.body, self._target, self._finish, self._earlier = body, target, finish, earlier
        self._work, self._sweep, self._highlight = Background(), Background(), Highlight()
        self._document = target.document.Name
        self.verdict, self._sign = plain_label(), QtWidgets.QLabel()
        # Room for a usual verdict, so that the form does not jump when that changes.
        self.verdict.setMinimumHeight(3 * self.verdict.fontMetrics().lineSpacing())
        self._sign.setFixedWidth(24)
        self.form = QtWidgets.QWidget(windowTitle=plain_title(heading[0]))
        self.form.setWindowIcon(QtGui.QIcon(icon_path(heading[1])))
        layout = QtWidgets.QVBoxLayout(self.form)
        layout.addLayout(row(self._sign, self.verdict))
        layout.addWidget(body)
        body.edited.connect(self._preview)

    def show(self) -> None:
        """Open the panel, and start listening to picks."""
        FreeCADGui.Selection.clearSelection()
        FreeCADGui.Selection.addObserver(self)
        FreeCAD.addDocumentObserver(self)
        FreeCADGui.Control.showDialog(self)
        QtWidgets.QApplication.instance().focusChanged.connect(self.attend)
        Panel.current = self
        self._preview()

    def accept(self) -> bool:
        """Hand the changes on, unless they make no sense."""
        if (operation := self._operation()) is None:
            return False
        self.reject()
        self._finish(operation.changes[len(self._earlier) :])
        return True

    def reject(self) -> bool:
        """Close the panel."""
        self._work.cancel()
        self._sweep.cancel()
        self._highlight.clear()
        if Panel.current is self:
            QtWidgets.QApplication.instance().focusChanged.disconnect(self.attend)
        FreeCADGui.Selection.removeObserver(self)
        FreeCAD.removeDocumentObserver(self)
        FreeCADGui.Control.closeDialog()
        Panel.current = None
        return True

    def attend(self, _: object, focus: QtWidgets.QWidget | None) -> None:
        """Show the valid values of the input that has the focus."""
        if self.body.attend(focus):
            self._preview()

    def addSelection(self, document: str, name: str, element: str, point: Sequence[float]) -> None:
        """Pass on what the user picks."""
        if document != self._document or (obj := self._target.document.getObject(name)) is None:
            return
        if pick := self._target.pick(obj, element, FreeCAD.Vector(*point)):
            self.body.take(pick)
            # The selection's colour would hide the preview.
            QtCore.QTimer.singleShot(300, FreeCADGui.Selection.clearSelection)
        elif obj is not self._target.obj:
            self.body.take_object(name, self._target.key_of(obj))

    def slotDeletedDocument(self, document: Any) -> None:
        """Close with the document."""
        if document.Name == self._document:
            self.reject()

    def _operation(self) -> Operation | None:
        try:
            operation = self._target.operation([*self._earlier, *self.body.changes()])
            _ = operation.design
        except Refusal as refusal:
            self._work.cancel()
            self._highlight.clear()
            self._say("note", str(refusal))
            return None
        return operation

    def _preview(self) -> None:
        self._sweep.cancel()
        if (operation := self._operation()) is not None:
            self._say("", translate("Checking…"))
            self._work.start(_evaluated(operation), self._show, delay=_TYPING_SECONDS)

    def _show(self, operation: Operation) -> None:
        after, placement = operation.after, self._target.placement
        self.body.show_outcome(after)
        if sweep := self.body.sweep(after):
            self._sweep.start((work() for work in [sweep]), lambda show: show())
        known = {fault.key for fault in operation.before.faults}
        errors = operation.objections(after)
        if errors:
            more = translate(" Further errors: {}.").format(len(errors) - 1) * (len(errors) > 1)
            self._say(Severity.ERROR, errors[0].message + more)
        else:
            notes = [fault.message for fault in after.faults if fault.key not in known]
            self._say("valid", " ".join([translate("Valid."), *notes[:1]]))
        if not setting("Preview"):
            return
        if errors:
            self._highlight.show_finding(
                self._document, self._target.illustrated(errors[0], after), placement
            )
        else:
            extents = self._target.changed(operation.before, after)
            self._highlight.show_preview(self._document, extents, placement)

    def _say(self, icon: str, text: str) -> None:
        self._sign.setPixmap(
            QtGui.QIcon(icon_path(str(icon))).pixmap(20, 20) if icon else QtGui.QPixmap()
        )
        self.verdict.setText(text)


def _evaluated(operation: Operation) -> Iterator[Operation]:
    operation.objections(operation.after)
    yield operation
