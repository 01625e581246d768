"""A slider whose groove shows the values that are valid."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..palette import AFFECTED, GHOST, VALID
from ..qt import QtCore, QtGui, QtWidgets, translate
from .plain import plain_tip

__all__ = ["StretchSlider"]

_NOTCHES = 1000
_MARGIN, _BAND = 7, 6


class StretchSlider(QtWidgets.QSlider):
    """Valid stretches are thick and green, and the others thin and orange."""

    moved = QtCore.Signal(float)

    def __init__(self) -> None:
        super().__init__(QtCore.Qt.Horizontal)
        self.setRange(0, _NOTCHES)
        self.setSingleStep(_NOTCHES // 100)
        self.setPageStep(_NOTCHES // 10)
        self.setMinimumHeight(18)
        self.span, self._is_whole, self._shown = (0.0, 1.0), False, 0.0
        self.intervals: list[tuple[float, float]] | None = None
        self.valueChanged.connect(self._tell)

    def show_span(self, low: float, high: float, *, is_whole: bool) -> None:
        """Set the ends, and forget the stretches."""
        self.span, self._is_whole, self.intervals = (low, max(high, low + 1e-6)), is_whole, None
        self.setToolTip(translate("Looking for the valid values…"))
        self.show_value(self._shown)

    def show_value(self, value: float) -> None:
        """Move the handle without calling that an edit."""
        self._shown = value
        self.blockSignals(True)
        self.setValue(round(self._share(value) * _NOTCHES))
        self.blockSignals(False)
        self.update()

    def show_ranges(self, ranges: Mapping[str, Any]) -> None:
        """Show the valid stretches, given as the JSON has them."""
        self.intervals, lines = [(one["low"], one["high"]) for one in ranges["intervals"]], []
        for one in ranges["intervals"]:
            lines.append(translate("Valid from {:.2f} to {:.2f}.").format(one["low"], one["high"]))
            ends = ((translate("Below: {}"), one["below"]), (translate("Above: {}"), one["above"]))
            lines += [words.format(finding["message"]) for words, finding in ends if finding]
        missed = translate("A stretch narrower than {:.3g} can be missed.")
        lines = lines or [translate("No value is valid.")]
        self.setToolTip(plain_tip([*lines, missed.format(ranges["resolution"])]))
        self.update()

    def paintEvent(self, event: Any) -> None:
        """Draw the stretches and the handle."""
        painter, middle = QtGui.QPainter(self), self.height() / 2
        painter.setRenderHint(QtGui.QPainter.Antialiasing)
        room = 0.4 * self._is_whole
        bands = [(*self.span, 1.5, GHOST if self.intervals is None else AFFECTED)]
        bands += [(low - room, high + room, _BAND, VALID) for low, high in self.intervals or ()]
        for low, high, half, colour in bands:
            left, right = self._place(low), self._place(high)
            band = QtCore.QRectF(left, middle - half, max(right - left, 1), 2 * half)
            painter.fillRect(band, QtGui.QColor(*colour))
        painter.setBrush(self.palette().button())
        handle = QtCore.QRectF(self._place(self._shown) - 3, 1, 6, self.height() - 2)
        painter.drawRoundedRect(handle, 2, 2)
        painter.end()

    def mousePressEvent(self, event: Any) -> None:
        """Go where the pointer is."""
        self.setValue(round((event.pos().x() - _MARGIN) / (self.width() - 2 * _MARGIN) * _NOTCHES))

    mouseMoveEvent = mousePressEvent

    def _share(self, value: float) -> float:
        low, high = self.span
        return min(max((value - low) / (high - low), 0.0), 1.0)

    def _place(self, value: float) -> float:
        return float(_MARGIN + self._share(value) * (self.width() - 2 * _MARGIN))

    def _tell(self, notch: int) -> None:
        low, high = self.span
        digits = 0 if self._is_whole or high - low > 100 else 1 if high - low > 10 else 2
        self._shown = float(round(low + (high - low) * notch / _NOTCHES, digits))
        self.moved.emit(self._shown)
