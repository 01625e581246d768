"""What runs in every workbench: view providers, tool tips, the active view and the guard."""

from __future__ import annotations

import importlib
from typing import Any

import FreeCAD
import FreeCADGui

from .. import needs
from ..document.proxies import INTENT, reattach
from .qt import QtCore, QtWidgets
from .view_keeping import ViewKeeper
from .view_providers import ViewProvider, activate
from .widgets.plain import plain_tip

__all__ = ["observe"]


def observe() -> None:
    """Start observing."""
    FreeCAD.addDocumentObserver(_Documents())
    FreeCAD.addDocumentObserver(ViewKeeper())
    FreeCADGui.Selection.addObserver(_Selection())


class _Documents:
    """Objects are made without a thought of the window, by scripts and by headless FreeCAD too."""

    def __init__(self) -> None:
        self._guard: Any = None
        self._tips = _ToolTips()
        self.slotUndoDocument = self.slotRedoDocument = self.slotRecomputedDocument

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name == "SemanticType" and not obj.Document.Restoring:
            self._provide(obj)
        elif name == INTENT and self._guard and self._guard.is_idle and not obj.Document.Restoring:
            self._guard.notice(obj.Document, soon=True)

    def slotActivateDocument(self, document: Any) -> None:
        if not document.Restoring:
            for obj in document.Objects:
                self._provide(obj)
            self.slotRecomputedDocument(document)

    def slotRecomputedDocument(self, document: Any) -> None:
        bodies = document.findObjects("PartDesign::Body") if self._knows_bodies() else ()
        if any(hasattr(body, INTENT) for body in bodies) and not needs.lack():
            self._guard = importlib.import_module(".guard", __package__).guard()
        if self._guard:
            self._guard.notice(document)

    def slotDeletedDocument(self, document: Any) -> None:
        if self._guard:
            self._guard.forget(document)

    def _knows_bodies(self) -> bool:
        return not FreeCAD.Base.TypeId.fromName("PartDesign::Body").isBad()

    def _provide(self, obj: Any) -> None:
        if not getattr(obj, "SemanticType", "") or (view := obj.ViewObject) is None:
            return
        reattach(obj)  # A document that was saved without the addon has lost its proxies.
        if not isinstance(view.Proxy, ViewProvider):
            provider, was_attached = ViewProvider(), view.Proxy is not None
            if was_attached:  # FreeCAD attaches only an object's first provider.
                provider.attach(view)
            view.Proxy = provider
            view.Visibility = True
            if obj.SemanticType in ("Component", "Concept"):
                view.Transparency = 70
        if obj.SemanticType == "Part":
            for tree in FreeCADGui.getMainWindow().findChildren(QtWidgets.QTreeWidget):
                tree.viewport().installEventFilter(self._tips)


class _Selection:
    def addSelection(self, document: str, name: str, *_: object) -> None:
        obj = FreeCAD.getDocument(document).getObject(name)
        if getattr(obj, "SemanticType", "") == "View":
            activate(obj)
        elif getattr(obj, "SemanticType", "") == "ViewFeature":
            importlib.import_module(".view_commands", __package__).reveal(obj)


class _ToolTips(QtCore.QObject):
    """FreeCAD's tree asks no view provider for a tool tip, so this answers in its place."""

    def eventFilter(self, viewport: Any, event: Any) -> bool:
        if event.type() != QtCore.QEvent.ToolTip or FreeCAD.ActiveDocument is None:
            return False
        label = viewport.parent().indexAt(event.pos()).data()
        for obj in FreeCAD.ActiveDocument.getObjectsByLabel(str(label)):
            texts = ("Type", "Class", "Statement", "Verdict", "Notes")
            lines: list[str] = [getattr(obj, name) for name in texts if hasattr(obj, name)]
            lines += getattr(obj, "Findings", [])[:5]
            if lines and hasattr(obj, "SemanticType"):
                QtWidgets.QToolTip.showText(event.globalPos(), plain_tip(lines), viewport)
                return True
        return False
