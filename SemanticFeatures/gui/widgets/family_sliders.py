"""A variant that is set by sliders, and the verdict on it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Any, NamedTuple

from ...model.semantic.family import KINDS
from ...operations.families.dials import Dial
from ..qt import QtCore, QtWidgets, translate
from .basics import NumberBox, row
from .plain import plain_label
from .stretches import StretchSlider

__all__ = ["FamilySliders"]

_MOST_AT_FIRST = 8


class _Row(NamedTuple):
    dial: Dial
    number: NumberBox
    slider: StretchSlider


class FamilySliders(QtWidgets.QWidget):
    """It starts with the family's own parameters, and any other can be added."""

    edited = QtCore.Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.rows: dict[str, _Row] = {}
        self._dials: dict[str, Dial] = {}
        self._nearest: Mapping[str, Any] = {}
        self.is_waiting = False
        self.verdict, self.more = plain_label(), QtWidgets.QComboBox()
        self.more.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.nearest = QtWidgets.QPushButton(translate("Nearest member"), enabled=False)
        self.apply = QtWidgets.QPushButton(translate("Apply"), enabled=False)
        self.apply.setToolTip(translate("Give the prototype these values"))
        self._area = QtWidgets.QScrollArea(widgetResizable=True)
        self._area.setFrameShape(QtWidgets.QFrame.NoFrame)
        layout = QtWidgets.QVBoxLayout(self)
        layout.addWidget(self._area, 1)
        for widget in (self.more, self.verdict):
            layout.addWidget(widget)
        layout.addLayout(row(self.nearest, self.apply))
        self.more.activated[int].connect(self._add_chosen)
        self.nearest.clicked.connect(lambda: self.take(self._nearest))

    @property
    def values(self) -> dict[str, float]:
        """The values that differ from the prototype's."""
        rows = self.rows.items()
        return {name: one.number.value for name, one in rows if one.number.value != one.dial.value}

    def show_dials(self, dials: Iterable[Dial]) -> None:
        """Show a prototype, with the sliders that were there."""
        self._dials = {dial.name: dial for dial in dials if dial.is_numeric}
        own = [name for name, dial in self._dials.items() if dial.is_own][:_MOST_AT_FIRST]
        names = dict.fromkeys([*own, *(name for name in self.rows if name in self._dials)])
        self.rows = {}
        self._area.setWidget(QtWidgets.QWidget())
        self._grid = QtWidgets.QFormLayout(self._area.widget())
        self._grid.setContentsMargins(0, 0, 0, 0)
        for name in names:
            self._add(name)
        self.more.clear()
        self.more.addItems([translate("Add a slider for…"), *self._dials])

    def take(self, values: Mapping[str, Any]) -> None:
        """Set some values."""
        for name in self._dials.keys() & values.keys():
            self._add(name)
            self.rows[name].number.show_value(values[name])
            self.rows[name].slider.show_value(values[name])
        self.edited.emit("")

    def show_verdict(self, variant: Mapping[str, Any] | None) -> None:
        """Show an entry of the JSON, or that it is awaited."""
        errors = [f for f in variant["findings"] if f["severity"] == "error"] if variant else []
        words = [f["message"] for f in errors[:2]] + (errors[0]["hints"] if errors else [])
        self.is_waiting = variant is None
        self._nearest = (variant and variant["nearest"]) or {}
        self.verdict.setText(" ".join(words) or translate("A member." if variant else "Testing…"))
        self.nearest.setEnabled(bool(self._nearest))
        self.apply.setEnabled(bool(variant and variant["member"] and self.values))

    def _add_chosen(self, index: int) -> None:
        name = self.more.itemText(index)
        self.more.setCurrentIndex(0)
        if name in self._dials:
            self._add(name)
            self.edited.emit("")

    def _add(self, name: str) -> None:
        if name in self.rows:
            return
        dial = self._dials[name]
        number, slider = NumberBox(KINDS[dial.kind], float(dial.value)), StretchSlider()
        self.rows[name] = _Row(dial, number, slider)
        slider.show_span(*dial.span, is_whole=dial.kind == "count")
        slider.show_value(number.value)
        slider.moved.connect(number.show_value)
        slider.moved.connect(lambda _: self.edited.emit(name))
        number.edited.connect(partial(self._typed, name))
        self._grid.addRow(plain_label(name), number)
        self._grid.addRow(slider)

    def _typed(self, name: str) -> None:
        self.rows[name].slider.show_value(self.rows[name].number.value)
        self.edited.emit(name)
