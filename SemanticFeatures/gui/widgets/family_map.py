"""The map of two parameters, coloured by the kind of finding."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from ...operations.families.dials import Dial
from ..palette import AFFECTED, CAUSE, GHOST, PALETTE, VALID, Colour
from ..qt import QtCore, QtGui, QtWidgets, translate
from .basics import caption, row
from .plain import plain_label

__all__ = ["FamilyMap"]

_STEPS = 16
_MEMBER = "member"
_COLOURS = (AFFECTED, *(colour for colour in PALETTE if colour != VALID), CAUSE, (60, 60, 60))


class FamilyMap(QtWidgets.QWidget):
    """A click on the picture chooses that variant."""

    def __init__(self) -> None:
        super().__init__()
        self.axes = [QtWidgets.QComboBox(), QtWidgets.QComboBox()]
        self.draw = QtWidgets.QPushButton(translate("Draw"))
        self.picture, self.scale, self.legend = _Picture(), plain_label(), QtWidgets.QLabel()
        self.legend.setWordWrap(True)
        self._dials: dict[str, Dial] = {}
        for box in self.axes:
            box.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        layout, choices = QtWidgets.QVBoxLayout(self), row(*self.axes, self.draw)
        for place in (0, 1):
            choices.setStretch(place, 1)
        layout.addLayout(choices)
        layout.addWidget(self.picture, 1)
        layout.addWidget(self.scale)
        layout.addWidget(self.legend)

    def show_dials(self, dials: Iterable[Dial]) -> None:
        """Offer the parameters of a prototype, and forget the picture."""
        self._dials = {dial.name: dial for dial in dials if dial.is_numeric}
        names = sorted(self._dials, key=lambda name: not self._dials[name].is_own)
        for place, box in enumerate(self.axes):
            was = box.currentText()
            box.clear()
            box.addItems(names)
            box.setCurrentIndex(names.index(was) if was in names else place)
        self.picture.start([], 1)
        self.scale.setText(translate("Choose the parameter across, and the one up."))
        self.legend.clear()

    def start(self) -> list[dict[str, float]]:
        """Clear the picture, and return the values of its squares, row by row from the bottom."""
        across, up = (self._dials.get(box.currentText()) for box in self.axes)
        if across is None or up is None or across is up:
            return []
        xs, ys = (dial.spread(*dial.span, _STEPS) for dial in (across, up))
        squares = [{across.name: x, up.name: y} for y in ys for x in xs]
        self.picture.start(squares, len(xs))
        words = translate("Across: {} from {:g} to {:g}. Up: {} from {:g} to {:g}.")
        self.scale.setText(words.format(across.name, xs[0], xs[-1], up.name, ys[0], ys[-1]))
        return squares

    def show_variant(self, place: int, variant: Mapping[str, Any]) -> None:
        """Colour a square by an entry of the JSON."""
        errors = (f["kind"] for f in variant["findings"] if f["severity"] == "error")
        self.picture.paint(place, next(errors, _MEMBER))
        keys = (
            f'<span style="color: rgb{colour}">■</span>&nbsp;{caption(kind)}'
            for kind, colour in self.picture.colours.items()
        )
        self.legend.setText(" &nbsp; ".join(keys))


class _Picture(QtWidgets.QWidget):
    chosen = QtCore.Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumHeight(120)
        self.start([], 1)

    def start(self, squares: Sequence[Mapping[str, float]], columns: int) -> None:
        self.squares, self._columns = squares, columns
        self.kinds: dict[int, str] = {}
        self.colours: dict[str, Colour] = {_MEMBER: VALID}
        self.update()

    def paint(self, place: int, kind: str) -> None:
        self.kinds[place] = kind
        self.colours.setdefault(kind, _COLOURS[(len(self.colours) - 1) % len(_COLOURS)])
        self.update()

    def paintEvent(self, event: Any) -> None:
        painter = QtGui.QPainter(self)
        for place in range(len(self.squares)):
            colour = self.colours.get(self.kinds.get(place, ""), GHOST)
            painter.fillRect(self._square(place).adjusted(0, 0, -1, -1), QtGui.QColor(*colour))
        painter.end()

    def mousePressEvent(self, event: Any) -> None:
        for place, values in enumerate(self.squares):
            if self._square(place).contains(QtCore.QPointF(event.pos())):
                return self.chosen.emit(values)
        return None

    def _square(self, place: int) -> Any:
        up, across = divmod(place, self._columns)
        width, height = (
            self.width() / self._columns,
            self.height() * self._columns / len(self.squares),
        )
        return QtCore.QRectF(across * width, self.height() - (up + 1) * height, width, height)
