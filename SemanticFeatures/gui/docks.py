"""What the workbench's docks have in common."""

from __future__ import annotations

from typing import Any, ClassVar, TypeVar

import FreeCAD
import FreeCADGui

from .qt import QtCore, QtWidgets, translate

__all__ = ["Dock"]

D = TypeVar("D", bound="Dock")


class Dock(QtWidgets.QDockWidget):
    """A dock about one ``document``. Unlike a task panel, it stays in sight during an edit."""

    NAME: ClassVar[str]
    TITLE: ClassVar[str]

    def __init__(self, window: QtWidgets.QMainWindow) -> None:
        super().__init__(translate(self.TITLE), window)
        self.setObjectName(self.NAME)
        self.document: str | None = None
        FreeCAD.addDocumentObserver(_Observer(self))

    @classmethod
    def shared(cls: type[D]) -> D:
        """Return the main window's dock, adding it on first use."""
        window = FreeCADGui.getMainWindow()
        dock: D | None = window.findChild(QtWidgets.QDockWidget, cls.NAME)
        if dock is None:
            dock = cls(window)
            window.addDockWidget(QtCore.Qt.RightDockWidgetArea, dock)
            others = [one for one in window.findChildren(QtWidgets.QDockWidget) if one.isVisible()]
            for other in [one for one in others if isinstance(one, Dock) and one is not dock][:1]:
                window.tabifyDockWidget(other, dock)
            window.resizeDocks([dock], [window.width() // 4], QtCore.Qt.Horizontal)
        return dock

    def outdated(self) -> None:
        """React to a change of the document."""

    def forget(self) -> None:
        """React to the document being closed."""


class _Observer:
    def __init__(self, dock: Dock) -> None:
        self._dock = dock
        self.slotUndoDocument = self.slotRedoDocument = self.slotRecomputedDocument

    def slotRecomputedDocument(self, document: Any) -> None:
        def tell(name: str = document.Name) -> None:
            if name == self._dock.document:
                self._dock.outdated()

        if document.Name == self._dock.document:
            QtCore.QTimer.singleShot(0, tell)  # By then FreeCAD has finished with the change.

    def slotDeletedDocument(self, document: Any) -> None:
        if document.Name == self._dock.document:
            self._dock.forget()
