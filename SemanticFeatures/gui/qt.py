"""The Qt binding that FreeCAD runs on. No other module names one."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

__all__ = ["QtCore", "QtGui", "QtWidgets", "translate"]

# Both bindings may be installed. Loading the one that FreeCAD does not use would crash it.
if not TYPE_CHECKING and "PySide6" not in sys.modules:
    import PySide.QtCore  # noqa: F401 (FreeCAD's own shim, which loads the right one)

if "PySide6" in sys.modules:
    from PySide6 import QtCore, QtGui, QtWidgets
else:
    from PySide2 import QtCore, QtGui, QtWidgets


def translate(text: str) -> str:
    """Return a text in the user's language."""
    return str(QtCore.QCoreApplication.translate("SemanticFeatures", text))
