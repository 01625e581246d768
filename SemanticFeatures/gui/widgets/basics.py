"""Small pieces that all forms use."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any

import FreeCAD

from ...features.parameters import Type
from ...model.semantic.evaluation import Evaluation
from ...operations.modelling.changes import Change
from ...operations.modelling.picking import Pick
from ..qt import QtCore, QtWidgets, translate

__all__ = [
    "ExpressionEdit",
    "Form",
    "NumberBox",
    "Ticks",
    "caption",
    "names_in",
    "row",
]

_WORD = re.compile(r"[\w.\[\]]*$")


class Form(QtWidgets.QWidget):
    """What a panel shows: it drafts changes, and is told what they come to."""

    edited = QtCore.Signal()

    def changes(self) -> list[Change]:
        """Return the changes that the form now stands for. It may raise Refusal."""
        raise NotImplementedError

    def show_outcome(self, outcome: Evaluation) -> None:
        """Show what follows from the changes."""

    def attend(self, focus: QtWidgets.QWidget | None) -> bool:
        """Take note of the widget that has the focus, and return whether there is more to sweep."""
        return False

    def sweep(self, outcome: Evaluation) -> Callable[[], Callable[[], None]] | None:
        """Return what finds the valid values of the input in focus, and gives what shows them."""
        return None

    def take(self, pick: Pick) -> None:
        """Take a face or an edge that was picked in the 3D view."""

    def take_object(self, name: str, feature: str | None) -> None:
        """Take an object that was picked in the tree, with its name in the part if it has one."""


class NumberBox(QtWidgets.QWidget):
    """A spin box in the user's units, which gives millimetres or degrees."""

    edited = QtCore.Signal()

    def __init__(self, kind: Type, value: float = 0.0) -> None:
        super().__init__()
        self._is_quantity = bool(FreeCAD.GuiUp) and kind is not Type.COUNT
        if self._is_quantity:
            self.box = FreeCAD.Gui.UiLoader().createWidget("Gui::QuantitySpinBox")
            self.box.setProperty("unit", "mm" if kind is Type.LENGTH else "deg")
            signal = QtCore.SIGNAL("valueChanged(double)")
            QtCore.QObject.connect(self.box, signal, self._changed)
        else:
            decimals = 0 if kind is Type.COUNT else 3
            self.box = QtWidgets.QDoubleSpinBox(decimals=decimals, minimum=-1e6, maximum=1e6)
            self.box.setSuffix(kind.unit)
            self.box.valueChanged.connect(self._changed)
        self.box.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.setLayout(row(self.box))
        self.value = value
        self.show_value(value)

    def show_value(self, value: float) -> None:
        """Set the value without calling that an edit."""
        self.value = value
        self.box.blockSignals(True)
        self.box.setProperty("rawValue" if self._is_quantity else "value", value)
        self.box.blockSignals(False)

    def _changed(self, value: float) -> None:
        self.value = float(value)
        self.edited.emit()


class ExpressionEdit(QtWidgets.QLineEdit):
    """A line that completes the name before the cursor."""

    def __init__(self, names: Sequence[str], text: str = "") -> None:
        super().__init__(text)
        self.names = QtWidgets.QCompleter(sorted(names), self)
        self.names.setWidget(self)
        self.names.setCaseSensitivity(QtCore.Qt.CaseInsensitive)
        self.names.activated[str].connect(self._complete)
        self.textEdited.connect(self._offer)

    def _word(self) -> str:
        return _WORD.findall(self.text()[: self.cursorPosition()])[0]

    def _offer(self) -> None:
        self.names.setCompletionPrefix(word := self._word())
        if word and self.names.completionCount() and self.names.currentCompletion() != word:
            self.names.complete()
        else:
            self.names.popup().hide()

    def _complete(self, name: str) -> None:
        self.cursorBackward(True, len(self._word()))
        self.insert(name)


class Ticks(QtWidgets.QWidget):
    """A tick for each of some names, two to a row. Those that it does not show stay as they are."""

    edited = QtCore.Signal()

    def __init__(self, names: Sequence[str], ticked: Sequence[str]) -> None:
        super().__init__()
        self._others = [name for name in ticked if name not in names]
        self.boxes = {n: QtWidgets.QCheckBox(caption(n), checked=n in ticked) for n in names}
        grid = QtWidgets.QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for number, box in enumerate(self.boxes.values()):
            box.toggled.connect(lambda _: self.edited.emit())
            grid.addWidget(box, *divmod(number, 2))

    @property
    def value(self) -> tuple[str, ...]:
        """The names that are ticked."""
        return (*(name for name, box in self.boxes.items() if box.isChecked()), *self._others)


def names_in(now: Evaluation, *, faces: bool = False) -> list[str]:
    """Return the parameters of a part as expressions name them, and perhaps its faces."""
    names = [f"{f.name}.{p.name}" for f in now.design.features.values() for p in f.cls.numbers]
    placed = now.layout.all_placed().items() if faces else ()
    return list(
        {
            *names,
            *now.design.parameters,
            *(f"{name}.{face}" for name, one in placed for face in one.faces),
        }
    )


def row(*widgets: Any) -> Any:
    """Return a layout with widgets side by side."""
    layout = QtWidgets.QHBoxLayout()
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def caption(name: str) -> str:
    """Return a parameter's name as a form shows it."""
    return translate(name.replace("_", " ").capitalize())
