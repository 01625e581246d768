"""The form of an entry of a product, made from its class."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from ...features.parameters import Parameter, Type
from ...features.references import feature_in
from ...operations.modelling.picking import Pick
from ...operations.products.operation import Put
from ...views.product.entries import Entry, Product
from ..qt import QtWidgets, translate
from .basics import caption
from .fields import FieldForm, NumberField, PickField, field_for
from .plain import plain_label, plain_tip

__all__ = ["EntryForm"]

_RARE = ("x", "y", "mate_x", "mate_y", "turn", "interface", "depth", "pitch", "offset")
_PICKED = (Type.FACE, Type.FACES, Type.FEATURES)


class EntryForm(FieldForm):
    """Adds an entry, or edits it if the product has it. A size of zero is one that is not given."""

    def __init__(self, product: Product, entry: Entry) -> None:
        super().__init__()
        self._entry, self._is_new = entry, entry.name not in product.entries
        self._components = tuple(one.name for one in product.of("Component"))
        self._values: dict[str, Any] = dict(entry.values) if self._is_new else {}
        self.name = QtWidgets.QLineEdit(entry.name, enabled=self._is_new)
        self.more = QtWidgets.QCheckBox(translate("More parameters"))
        self.fields = {}
        self._rows = QtWidgets.QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.addRow(plain_label(translate(entry.cls.summary)))
        self._rows.addRow(translate("Name"), self.name)
        for parameter in (p for p in entry.cls.parameters.values() if p.name != "part"):
            self._add_row(parameter)
        self._rows.addRow(self.more)
        self.name.textEdited.connect(lambda _: self.edited.emit())
        self.more.toggled.connect(lambda _: self._arrange())
        self._arrange()
        self._arm_next()

    def changes(self) -> list[Any]:
        """Return the entry."""
        if self._is_new:
            given = {name: value for name, value in self._values.items() if value is not None}
            return [Put(self.name.text().strip(), given, self._entry.cls.name)]
        return [Put(self._entry.name, dict(self._values))] if self._values else []

    def take(self, pick: Pick) -> None:
        """Give a face to the input that waits for one, and go on to the next."""
        component, _, face = pick.name.partition(".")
        for name, field in self._armed().items():
            names = {"on": pick.name, "mate": pick.name, "features": feature_in(face)}
            field.take(component if name == "between" else names.get(name, face))
            if not field.button.isChecked():
                self._arm_next()

    def take_object(self, name: str, feature: str | None) -> None:
        """Give a feature to the list that waits for one."""
        if feature and (field := self._armed().get("features")):
            field.take(feature)

    def _add_row(self, parameter: Parameter) -> None:
        name = parameter.name
        if name == "of":
            parameter = replace(parameter, type=Type.CHOICE, choices=self._components)
        field = self.fields[name] = field_for(parameter, ())
        if (value := self._entry[name]) is not None:
            field.show_value(value)
        if isinstance(field, NumberField):
            field.follows.hide()
        elif isinstance(field, PickField):
            field.button.setVisible(parameter.type in _PICKED)
            field.button.toggled.connect(partial(self._arm, field))
        field.setToolTip(plain_tip([translate(parameter.summary)]))
        field.edited.connect(partial(self._note, name))
        self._rows.addRow(caption(name), field)

    def _note(self, name: str) -> None:
        field, parameter = self.fields[name], self._entry.cls.parameters[name]
        value = field.line.text() if parameter.type is Type.TEXT and name != "of" else field.value
        self._values[name] = None if value == 0 and parameter.above == 0 else value
        self.edited.emit()

    def _arrange(self) -> None:
        is_connection = "mate" in self.fields
        rare = [
            n for n in _RARE if is_connection and n in self.fields and n not in self._entry.values
        ]
        for field in (self.fields[name] for name in rare):
            for widget in (field, self._rows.labelForField(field)):
                widget.setVisible(self.more.isChecked())
        self.more.setVisible(bool(rare))

    def _arm_next(self) -> None:
        wanted = (*self._entry.cls.required, "features")
        for name, field in self._pickers().items():
            if name in wanted and field.parameter.type in _PICKED and not field.value:
                field.button.setChecked(True)
                return
