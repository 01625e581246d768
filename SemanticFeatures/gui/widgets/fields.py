"""An input for each type of parameter. Each has a ``value``, and says when the user edits it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...features.parameters import Parameter, Type
from ..qt import QtCore, QtWidgets, translate
from .basics import ExpressionEdit, Form, NumberBox, row
from .stretches import StretchSlider

__all__ = ["ChoiceField", "FieldForm", "NumberField", "PickField", "SwitchField", "field_for"]

_SINGLE = (Type.FACE, Type.SOLID, Type.SKETCH)


class _Field(QtWidgets.QWidget):
    edited = QtCore.Signal()


class NumberField(_Field):
    """A number, or with its = button down an expression that the number follows."""

    def __init__(self, parameter: Parameter, names: Sequence[str]) -> None:
        super().__init__()
        self.number = NumberBox(parameter.type)
        self.formula = ExpressionEdit(names)
        self.formula.hide()
        self.formula.setPlaceholderText("base.height / 2")
        self.follows = QtWidgets.QToolButton(text="=", checkable=True)
        self.follows.setToolTip(translate("Follow an expression"))
        self.slider = StretchSlider()
        self.slider.hide()
        self.slider.moved.connect(self.number.show_value)
        self.number.edited.connect(lambda: self.slider.show_value(self.number.value))
        layout = QtWidgets.QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(row(self.number, self.formula, self.follows))
        layout.addWidget(self.slider)
        self.follows.toggled.connect(self.formula.setVisible)
        self.follows.toggled.connect(self.number.setHidden)
        self.follows.clicked.connect(lambda: self.formula.setFocus())
        numbers = (self.number.edited, self.slider.moved)
        for signal in (*numbers, self.formula.textChanged, self.follows.clicked):
            signal.connect(lambda *_: self.edited.emit())

    @property
    def value(self) -> float:
        """The number."""
        return self.number.value

    @property
    def expression(self) -> str:
        """The expression, if it follows one."""
        return self.formula.text().strip() if self.follows.isChecked() else ""

    def show_value(self, value: float) -> None:
        """Set the number."""
        self.number.show_value(value)
        self.slider.show_value(value)

    def show_expression(self, text: str) -> None:
        """Let it follow an expression."""
        self.blockSignals(True)
        self.formula.setText(text)
        self.follows.setChecked(True)
        self.blockSignals(False)


class PickField(_Field):
    """Faces, edges or objects: typed, or picked while its button is down."""

    def __init__(self, parameter: Parameter) -> None:
        super().__init__()
        self.parameter = parameter
        self.line = QtWidgets.QLineEdit()
        self.button = QtWidgets.QToolButton(text=translate("Pick"), checkable=True)
        self.button.setToolTip(translate("Pick it in the 3D view or in the tree"))
        self.setLayout(row(self.line, self.button))
        self.line.textEdited.connect(lambda _: self.edited.emit())
        self.button.toggled.connect(self._start)
        self._picked: list[str] = []

    @property
    def value(self) -> str | tuple[str, ...] | None:
        """The name or the names, or None if there are none."""
        names = tuple(filter(None, map(str.strip, self.line.text().split(","))))
        return (", ".join(names) if self.parameter.type in _SINGLE else names) or None

    def show_value(self, value: Any) -> None:
        """Set the name or the names."""
        value = getattr(value, "name", value) or ""
        self.line.setText(value if isinstance(value, str) else ", ".join(value))
        self.line.setCursorPosition(0)

    def take(self, name: str) -> None:
        """Take a pick. Faces are picked anew, and a list gains the pick or loses it again."""
        kind = self.parameter.type
        if kind in _SINGLE or kind is Type.FACES:
            self._picked.append(name)
            self.show_value(self._picked)
            self.button.setChecked(len(self._picked) < max(self.parameter.sizes, default=1))
        else:
            names = list(self.value or ())
            self.show_value([n for n in names if n != name] if name in names else [*names, name])
        self.edited.emit()

    def _start(self) -> None:
        self._picked = []


class ChoiceField(_Field):
    """One of some words."""

    def __init__(self, parameter: Parameter) -> None:
        super().__init__()
        self.box = QtWidgets.QComboBox()
        for choice in parameter.choices:
            self.box.addItem(translate(choice or "none"), choice)
        self.setLayout(row(self.box))
        self.box.currentIndexChanged.connect(lambda _: self.edited.emit())

    @property
    def value(self) -> str:
        """The word."""
        return str(self.box.currentData() or "")

    def show_value(self, value: str) -> None:
        """Set the word."""
        self.blockSignals(True)
        self.box.setCurrentIndex(max(self.box.findData(value), 0))
        self.blockSignals(False)


class SwitchField(_Field):
    """Yes or no."""

    def __init__(self) -> None:
        super().__init__()
        self.box = QtWidgets.QCheckBox()
        self.setLayout(row(self.box))
        self.box.clicked.connect(lambda: self.edited.emit())

    @property
    def value(self) -> bool:
        """Whether it is ticked."""
        return bool(self.box.isChecked())

    def show_value(self, value: bool) -> None:
        """Tick it or not."""
        self.box.setChecked(value)


class FieldForm(Form):
    """A form with an input for each parameter, of which one at most waits for a pick."""

    fields: dict[str, Any]

    def _pickers(self) -> dict[str, PickField]:
        return {own: field for own, field in self.fields.items() if isinstance(field, PickField)}

    def _armed(self) -> dict[str, PickField]:
        return {own: field for own, field in self._pickers().items() if field.button.isChecked()}

    def _arm(self, field: PickField, is_down: bool) -> None:
        for other in self._pickers().values() if is_down else ():
            other.button.setChecked(other is field)


def field_for(parameter: Parameter, names: Sequence[str]) -> Any:
    """Return the input for a parameter. ``names`` are those that an expression can use."""
    if parameter.type.is_numeric:
        return NumberField(parameter, names)
    if parameter.type is Type.SWITCH:
        return SwitchField()
    return ChoiceField(parameter) if parameter.type is Type.CHOICE else PickField(parameter)
