"""How a semantic part shows in the tree. These class paths are a part of the file format."""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui

from ..document.proxies import Proxy
from .icons import icon_path

__all__ = ["ViewProvider", "provide_views"]

_ICONS = {
    "Part": "workbench",
    "View": "view",
    "Feature": "feature",
    "Constraint": "constraint",
    "CellularModel": "cells",
}


class ViewProvider(Proxy):
    """An icon for each type of object, and a part's views under the part."""

    def attach(self, view: Any) -> None:
        """Take the object to show."""
        self._obj = view.Object

    def getIcon(self) -> str:
        """Return the icon, which for a feature or a constraint shows its gravest finding."""
        findings = getattr(self._obj, "Findings", ())
        if any(finding.startswith("error") for finding in findings):
            return icon_path("error")
        return icon_path(_ICONS.get(self._obj.SemanticType, "feature"))

    def claimChildren(self) -> list[Any]:
        """Return what the tree shows under the object."""
        obj = self._obj
        if obj.SemanticType == "Part":
            return [*obj.Views, *filter(None, [obj.CellularModel])]
        return getattr(obj, "Group", [])

    def updateData(self, obj: Any, name: str) -> None:
        """Show another icon when the findings change."""
        if name == "Findings":
            obj.ViewObject.signalChangeIcon()


class _Observer:
    """Objects are made without a thought of the window, by scripts and by headless FreeCAD too."""

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name == "SemanticType" and not obj.Document.Restoring:
            _provide(obj)

    def slotActivateDocument(self, document: Any) -> None:
        for obj in () if document.Restoring else document.Objects:
            _provide(obj)


def provide_views() -> None:
    """From now on, give each semantic object its view provider."""
    FreeCAD.addDocumentObserver(_Observer())


def _provide(obj: Any) -> None:
    view = (
        getattr(obj, "SemanticType", "")
        and FreeCADGui.getDocument(obj.Document.Name)
        and obj.ViewObject
    )
    if view and not isinstance(view.Proxy, ViewProvider):
        provider = ViewProvider()
        provider.attach(view)  # FreeCAD does that only for an object's first provider.
        view.Proxy = provider
        view.Visibility = obj.Visibility
