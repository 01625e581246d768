"""Keeping views in step with changes that are no operations: a Body's, or a property's."""

from __future__ import annotations

import importlib
from typing import Any

import FreeCAD
import FreeCADGui

from .. import needs
from .qt import QtCore

__all__ = ["ViewKeeper"]

_TYPING_MILLISECONDS = 400
_SETTINGS = ("Stock", "View", "ViewFeature", "Component", "Concept", "Entry")


class ViewKeeper:
    """A view follows as a user's step closes, and so is undone with it. It loads nothing before."""

    def __init__(self) -> None:
        self._changed: set[str] = set()
        self._is_working = False
        self._timer = QtCore.QTimer(singleShot=True, interval=_TYPING_MILLISECONDS)
        self._timer.timeout.connect(self._when_idle)

    def slotChangedObject(self, obj: Any, name: str) -> None:
        """Note a document in which a view may be out of date."""
        matters = name in ("Shape", "Placement") or getattr(obj, "SemanticType", "") in _SETTINGS
        if matters and not (self._is_working or obj.Document.Restoring):
            self._changed.add(obj.Document.Name)
            self._timer.start()

    def slotBeforeCloseTransaction(self, is_aborted: bool) -> None:
        """Follow within the step."""
        if not is_aborted:
            self._follow()

    def _when_idle(self) -> None:
        if FreeCADGui.Control.activeDialog():
            self._timer.start()
        else:
            self._follow()

    def _follow(self) -> None:
        documents = FreeCAD.listDocuments()
        changed, self._changed = [documents[n] for n in self._changed if n in documents], set()
        groups = (g for one in changed for g in one.findObjects("App::DocumentObjectGroup"))
        views = [g for g in groups if hasattr(g, "SemanticType") and hasattr(g, "Strategy")]
        holders = (obj for one in changed for obj in one.findObjects("App::FeaturePython"))
        products = [obj for obj in holders if getattr(obj, "SemanticType", "") == "Product"]
        if (views or products) and not self._is_working and not needs.lack():
            self._is_working = True
            try:
                importlib.import_module(".product_commands", __package__).follow(products)
                importlib.import_module(".view_commands", __package__).follow(views)
            finally:
                self._is_working = False
