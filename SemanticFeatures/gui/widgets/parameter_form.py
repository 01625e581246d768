"""The form of a family parameter."""

from __future__ import annotations

from ...features.parameters import BadValue
from ...model.semantic.design import FamilyParameter
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.family import KINDS, number_of
from ...operations.families.prototypes import SemanticPrototype
from ...operations.modelling import drafting
from ...operations.modelling.changes import Change, Define, Refusal
from ...validity.findings import Kind
from ..qt import QtWidgets, translate
from .basics import Form, caption
from .plain import plain_label

__all__ = ["ParameterForm"]


class ParameterForm(Form):
    """Adds a parameter, or edits the one with a ``name``."""

    def __init__(self, now: Evaluation, name: str | None = None) -> None:
        super().__init__()
        self._now, self._dials = now, SemanticPrototype(now).dials
        self._old = now.design.parameters.get(name or "")
        shown = self._old or FamilyParameter(drafting.unused(now.design, "size"), 10.0)
        self.name = QtWidgets.QLineEdit(shown.name, enabled=self._old is None)
        self.kind, self.drives = QtWidgets.QComboBox(), QtWidgets.QComboBox()
        for kind in KINDS:
            self.kind.addItem(caption(kind), kind)
        self.kind.setCurrentIndex(self.kind.findData(shown.kind))
        self.drives.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        self.drives.addItem(translate("nothing more"), None)
        for feature in now.design.features.values():
            for own in drafting.movable(now.layout, feature):
                self.drives.addItem(f"{feature.name}.{own}", f"{feature.name}.{own}")
        numbers = {key: getattr(shown, key) for key in ("value", "minimum", "maximum")}
        self.numbers = {
            key: QtWidgets.QLineEdit("" if value is None else f"{value:.12g}")
            for key, value in numbers.items()
        }
        rows = QtWidgets.QFormLayout(self)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.addRow(
            plain_label(translate("Equations, and a feature's = button, can use its name."))
        )
        for key, field in {"name": self.name, "drives": self.drives, "kind": self.kind}.items():
            rows.addRow(caption(key), field)
        for key, line in self.numbers.items():
            rows.addRow(caption(key), line)
        for line in (self.name, *self.numbers.values()):
            line.textChanged.connect(lambda _: self.edited.emit())
        self.kind.currentIndexChanged.connect(lambda _: self.edited.emit())
        self.drives.currentIndexChanged.connect(lambda _: self._take_over())

    def changes(self) -> list[Change]:
        """Return the parameter, and the equation by which it drives another."""
        name, kind = self.name.text().strip(), self.kind.currentData()
        if self._old is None and name in self._now.design:
            raise Refusal(Kind.DEPENDENCY, name, translate("That name is taken: choose another."))
        try:
            texts = (line.text().strip() for line in self.numbers.values())
            value, *limits = (number_of(name, kind, text) if text else None for text in texts)
        except BadValue as error:
            raise Refusal(Kind.DIMENSION, name, f"{error}.") from error
        own = FamilyParameter(name, value or 0.0, kind, limits[0], limits[1])
        driven = filter(None, [self.drives.currentData()])
        return [Define(own), *(drafting.driving(self._now.design, one, name) for one in driven)]

    def _take_over(self) -> None:
        """A new parameter starts with the value of what it drives, so that nothing moves."""
        if (driven := self.drives.currentData()) and self._old is None:
            self.kind.setCurrentIndex(self.kind.findData(self._dials[driven].kind))
            self.numbers["value"].setText(f"{self._dials[driven].value:.12g}")
        self.edited.emit()
