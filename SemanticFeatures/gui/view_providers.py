"""How a semantic part shows in the tree. This class path is a part of the file format."""

from __future__ import annotations

import functools
import importlib
from typing import Any

import FreeCADGui
from pivy import coin

from ..document.proxies import Proxy
from .icons import entry_icon, icon_path
from .qt import QtCore, QtGui

__all__ = ["ViewProvider", "activate", "active_view"]

_ICONS = {
    "Part": "workbench",
    "View": "view",
    "Constraint": "constraint",
    "CellularModel": "cells",
    "Parameter": "parameter",
    "Product": "product",
    "Stock": "Block",
    "SetUp": "setup",
}
_ENTRIES = ("Component", "Concept", "Entry")
_OF_PRODUCT = ("conceptual", "assembly")
_ACTIVE = "SemanticView"
_MODE = "Default"


def active_view() -> Any:
    """Return the view of a semantic part that is active in the 3D view, if one is."""
    window = FreeCADGui.activeView()
    return window.getActiveObject(_ACTIVE) if hasattr(window, "getActiveObject") else None


def activate(view: Any) -> None:
    """Make a view the one that commands work in."""
    if hasattr(window := FreeCADGui.activeView(), "setActiveObject"):
        window.setActiveObject(_ACTIVE, view)


class ViewProvider(Proxy):
    """An icon with the object's status, a part's views under it, and editing by a double click."""

    def attach(self, view: Any) -> None:
        """Take the object to show. Without a display mode, the tree would grey it out."""
        self._obj = view.Object
        if not self._obj.isDerivedFrom("Part::Feature"):
            view.addDisplayMode(coin.SoGroup(), _MODE)

    def getDisplayModes(self, view: Any) -> list[str]:
        """Return the modes beside FreeCAD's own."""
        return [] if view.Object.isDerivedFrom("Part::Feature") else [_MODE]

    def getIcon(self) -> Any:
        """Return the icon, with a badge for the gravest finding."""
        obj = self._obj
        name = _ICONS.get(obj.SemanticType) or str(getattr(obj, "Type", getattr(obj, "Class", "")))
        name = "machining" if getattr(obj, "View", "") == "machining" else name
        name = entry_icon(name) if obj.SemanticType in _ENTRIES else name
        severities = {finding.partition(":")[0] for finding in getattr(obj, "Findings", ())}
        gravest = next((s for s in ("error", "warning", "note") if s in severities), None)
        return _badged(name, gravest) if gravest else icon_path(name)

    def claimChildren(self) -> list[Any]:
        """Return what the tree shows under the object."""
        obj = self._obj
        if obj.SemanticType == "Part":
            return [*obj.Views, *filter(None, [obj.CellularModel])]
        return getattr(obj, "Views", getattr(obj, "Group", []))

    def updateData(self, obj: Any, name: str) -> None:
        """Show another icon when the findings or the class change."""
        if name in ("Findings", "Class", "Type", "View"):
            obj.ViewObject.signalChangeIcon()

    def doubleClicked(self, view: Any) -> bool:
        """Edit a feature or a constraint, switch to a view, or show the cells."""
        obj = view.Object
        if obj.SemanticType in ("Feature", "Constraint", "Parameter"):
            QtCore.QTimer.singleShot(0, lambda: _module("editing").edit(obj))
        elif obj.SemanticType in _ENTRIES:
            QtCore.QTimer.singleShot(0, lambda: _module("product_commands").edit(obj))
        elif obj.SemanticType == "Product" or getattr(obj, "View", "") in _OF_PRODUCT:
            QtCore.QTimer.singleShot(0, lambda: _module("product_commands").show(obj))
        elif obj.SemanticType == "ViewFeature":
            QtCore.QTimer.singleShot(0, lambda: _module("view_editing").edit(obj))
        elif obj.SemanticType in ("View", "Stock", "SetUp"):
            QtCore.QTimer.singleShot(0, lambda: _module("view_commands").switch_to(obj))
        elif obj.SemanticType == "CellularModel":
            dock = _module("display_dock").DisplayDock.shared()
            dock.display(obj.InList[0])
            dock.controls.tabs.setCurrentIndex(1)
        return obj.SemanticType != "Part"

    def onDelete(self, view: Any, _: object) -> bool:
        """A part or a view takes its objects along. Removing one of those is an operation."""
        obj = view.Object
        objects = _module("..document.objects")
        part = objects.product_of(obj) or objects.part_of(obj)
        is_whole = part is obj or (obj.SemanticType == "View" and hasattr(obj, "Strategy"))
        if is_whole:
            for own in _owned_by(obj):
                obj.Document.removeObject(own.Name)
        elif obj.SemanticType == "ViewFeature" and part is not None:
            QtCore.QTimer.singleShot(
                0, functools.partial(_remove_from_view, obj.Document.Name, obj.Name)
            )
        elif part is not None and hasattr(obj, "Key"):
            if not _DOOMED:  # All that is selected goes in one operation.
                QtCore.QTimer.singleShot(0, _remove_doomed)
            _DOOMED.append((obj.Document.Name, part.Name, obj.Name))
        return is_whole or part is None


_DOOMED: list[tuple[str, str, str]] = []


def _owned_by(obj: Any) -> list[Any]:
    children = (c for c in obj.ViewObject.Proxy.claimChildren() if hasattr(c, "SemanticType"))
    return [own for child in children for own in (*_owned_by(child), child)]


def _remove_from_view(document: str, name: str) -> None:
    if (obj := FreeCADGui.getDocument(document).Document.getObject(name)) is not None:
        _module("view_editing").remove(obj)


def _remove_doomed() -> None:
    doomed, _DOOMED[:] = _DOOMED[:], []
    for document, part in dict.fromkeys(entry[:2] for entry in doomed):
        found = FreeCADGui.getDocument(document).Document.getObject
        objects = [found(entry[2]) for entry in doomed if entry[:2] == (document, part)]
        if found(part) is not None:
            is_product = found(part).SemanticType == "Product"
            _module("product_commands" if is_product else "editing").remove(objects)


def _module(name: str) -> Any:
    """Showing a document loads no more than this module. The rest waits until it is used."""
    return importlib.import_module(name if name.startswith(".") else f".{name}", __package__)


@functools.cache
def _badged(name: str, badge: str) -> Any:
    picture = QtGui.QIcon(icon_path(name)).pixmap(64, 64)
    painter = QtGui.QPainter(picture)
    QtGui.QIcon(icon_path(badge)).paint(painter, 24, 24, 40, 40)
    painter.end()
    return QtGui.QIcon(picture)
