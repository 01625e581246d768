"""Telling or asking the user something, without holding up the window."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import FreeCADGui

from .qt import QtCore, QtWidgets

__all__ = ["ask_path", "tell"]


def tell(title: str, text: str, buttons: Any = QtWidgets.QMessageBox.Ok) -> Any:
    """Open a message box, and return it."""
    is_question = buttons != QtWidgets.QMessageBox.Ok
    icon = QtWidgets.QMessageBox.Question if is_question else QtWidgets.QMessageBox.Warning
    box = QtWidgets.QMessageBox(icon, title, text, buttons, FreeCADGui.getMainWindow())
    box.setTextFormat(QtCore.Qt.PlainText)
    box.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    box.open()
    return box


def ask_path(title: str, take: Callable[[Path], None], kinds: str = "", suffix: str = "") -> None:
    """Ask for a folder, for a file of some ``kinds``, or with a usual ``suffix`` for a new one."""
    dialog = QtWidgets.QFileDialog(FreeCADGui.getMainWindow(), title, "", kinds)
    if suffix:
        dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptSave)
        dialog.setDefaultSuffix(suffix)
    else:
        modes = QtWidgets.QFileDialog
        dialog.setFileMode(modes.ExistingFile if kinds else modes.Directory)
    dialog.setAttribute(QtCore.Qt.WA_DeleteOnClose)
    dialog.fileSelected.connect(lambda name: take(Path(name)))
    dialog.open()
