"""The form of a feature of a view beside the design."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Any

from ...features.parameters import Type
from ...model.semantic.evaluation import Evaluation
from ...operations.modelling.changes import Change
from ...operations.propagation.drafts import Draft, Drafting
from ...operations.propagation.summaries import design_summary
from ...views.editing.edits import editable
from ...views.naming import is_angle
from ..qt import QtCore, QtWidgets, translate
from .basics import Form, NumberBox, caption, row
from .plain import plain_label, plain_tip

__all__ = ["ViewFeatureForm"]


class ViewFeatureForm(Form):
    """A row for each parameter, with a tick to make it invariant, and what the design will do."""

    drafted = QtCore.Signal(object)
    """The features that the view expects of the changes."""

    def __init__(
        self, drafting: Drafting, name: str, remarks: Mapping[str, Any], suggested: str
    ) -> None:
        super().__init__()
        self._drafting, self._name, self._remarks = drafting, name, remarks
        self._was = drafting.part.records[name].parameters
        self._draft = functools.lru_cache(maxsize=1)(self._drafted)
        self.fields, self.ticks = dict[str, NumberBox](), dict[str, QtWidgets.QCheckBox]()
        rows, free = QtWidgets.QFormLayout(self), editable(drafting.part, name)
        rows.setContentsMargins(0, 0, 0, 0)
        rows.addRow(QtWidgets.QLabel(translate("Invariant"), alignment=QtCore.Qt.AlignRight))
        for own, value in self._was.items():
            self.fields[own] = box = NumberBox(Type.ANGLE if is_angle(own) else Type.LENGTH, value)
            tick = QtWidgets.QCheckBox(checked=own in remarks["invariant"])
            tick.setToolTip(plain_tip([translate("No other view and no adjustment may change it")]))
            box.setEnabled(own in free)
            box.edited.connect(self.edited.emit)
            self.ticks[own] = tick
            line = row(box, tick)
            line.setStretch(0, 1)
            rows.addRow(caption(own), line)
        self.texts = {key: QtWidgets.QLineEdit(remarks[key]) for key in ("tool", "notes")}
        self.texts["tool"].setPlaceholderText(suggested)
        for key, text in self.texts.items():
            rows.addRow(caption(key), text)
        self.consequences = plain_label()
        rows.addRow(self.consequences)

    def values(self) -> dict[str, object]:
        """Return all that differs from the feature as it is."""
        invariant = tuple(own for own, tick in self.ticks.items() if tick.isChecked())
        said = {key: text.text() for key, text in self.texts.items()} | {"invariant": invariant}
        return {**dict(self._numbers()), **{k: v for k, v in said.items() if v != self._remarks[k]}}

    def changes(self) -> list[Change]:
        """Return what the numbers come to in the design."""
        draft = self._draft(self._numbers())
        self.drafted.emit(draft.expected)
        return list(draft.changes)

    def show_outcome(self, outcome: Evaluation) -> None:
        """Say what will change in the design."""
        said = design_summary(self._drafting.now, outcome)
        self.consequences.setText("\n".join([translate("In the design:"), *said] if said else []))

    def _numbers(self) -> tuple[tuple[str, float], ...]:
        return tuple((n, box.value) for n, box in self.fields.items() if box.value != self._was[n])

    def _drafted(self, numbers: tuple[tuple[str, float], ...]) -> Draft:
        return self._drafting.editing(self._name, dict(numbers))
