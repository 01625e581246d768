"""Telling the user something, without holding up the window."""

from __future__ import annotations

from typing import Any

import FreeCADGui

from .qt import QtCore, QtWidgets

__all__ = ["tell"]


def tell(title: str, text: str, buttons: Any = QtWidgets.QMessageBox.Ok) -> Any:
    """Open a message box, and return it."""
    is_question = buttons != QtWidgets.QMessageBox.Ok
    icon = QtWidgets.QMessageBox.Question if is_question else QtWidgets.QMessageBox.Warning
    box = QtWidgets.QMessageBox(icon, title, text, buttons, FreeCADGui.getMainWindow())
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.open()
    return box
