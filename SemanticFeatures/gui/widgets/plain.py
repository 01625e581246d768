"""Showing text as it is, though Qt would take some of it for markup or cut it short."""

from __future__ import annotations

import html
from collections.abc import Iterable
from typing import Any

from ..qt import QtCore, QtWidgets

__all__ = ["SentenceList", "plain_label", "plain_tip", "plain_title"]


class SentenceList(QtWidgets.QListWidget):
    """A list whose rows wrap."""

    def __init__(self, spacing: int = 2) -> None:
        super().__init__(wordWrap=True, spacing=spacing)
        self.setTextElideMode(QtCore.Qt.ElideNone)
        self.setResizeMode(QtWidgets.QListView.Adjust)
        self.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)


def plain_label(text: str = "") -> Any:
    """Return a label that wraps, and takes no text for markup."""
    label = QtWidgets.QLabel(text, wordWrap=True)
    label.setTextFormat(QtCore.Qt.PlainText)
    return label


def plain_title(text: str) -> str:
    """Return a text for a place in which Qt guesses at markup and cannot be told not to."""
    return text.replace("<", "\N{SINGLE LEFT-POINTING ANGLE QUOTATION MARK}")


def plain_tip(lines: Iterable[str]) -> str:
    """Return a tool tip that shows lines as they are. Qt would guess whether they are markup."""
    return "".join(f"<p>{html.escape(line)}</p>" for line in lines if line)
