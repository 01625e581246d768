"""The form of a feature's boundary and interaction rules, with how each stands."""

from __future__ import annotations

import re

from ...constraints.expressions import ExpressionError, parse
from ...features.classes import INTERACTIONS, RULES
from ...features.references import feature_in
from ...model.semantic.evaluation import Evaluation
from ...operations.modelling.changes import Change, Edit
from ...operations.modelling.drafting import movable
from ...operations.modelling.picking import Pick
from ..qt import QtWidgets, translate
from .basics import ExpressionEdit, Form, Ticks, caption
from .fields import PickField
from .plain import plain_label

__all__ = ["RulesForm"]

_DEMANDS = ("complete", "present", "connected", "on_boundary", "not_on_boundary")
_SIMPLE = re.compile(rf"\s*({'|'.join(_DEMANDS)})\((\w+)\)\s*")


class RulesForm(Form):
    """A row for each face and for each kind of interaction."""

    def __init__(self, now: Evaluation, name: str) -> None:
        super().__init__()
        self._feature = feature = now.design.features[name]
        placed = now.layout.placed(name)
        faces = placed.faces if placed else []
        demands, rest = _taken_apart(feature.get("require"), faces)
        self._rest = rest if demands else ""
        self.demands, self.stances = (
            dict[str, QtWidgets.QComboBox](),
            dict[str, QtWidgets.QComboBox](),
        )
        self.states = dict[str, QtWidgets.QLabel]()
        self._grid = QtWidgets.QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(2)
        self._heading(translate("Face"), translate("Must be"), translate("Is"))
        for face in faces:
            self.demands[face] = self._row(
                f"face {face}", face, ("", *_DEMANDS), demands.get(face, "")
            )
        self._heading(translate("Interaction"), translate("Rule"), translate("Now"))
        for kind in INTERACTIONS:
            stance = next((rule for rule in ("forbid", "allow") if kind in feature.get(rule)), "")
            self.stances[kind] = self._row(kind, caption(kind), ("", "allow", "forbid"), stance)
        self.condition = ExpressionEdit([*faces, *_DEMANDS, "no_overlap"], rest)
        self.condition.setPlaceholderText("present(left) or present(right)")
        self.condition.textChanged.connect(lambda _: self.edited.emit())
        self.prevails = PickField(RULES["prevails_over"])
        self.prevails.show_value(feature.get("prevails_over"))
        self.prevails.edited.connect(self.edited.emit)
        numbers = movable(now.layout, feature) if "invariant" not in feature.cls.parameters else []
        self.invariant = Ticks(
            [own for own in numbers if own in feature.numbers], feature.invariant
        )
        self.invariant.edited.connect(self.edited.emit)
        rows = {"Also requires": self.condition, "Prevails over": self.prevails}
        for text, widget in (rows | {"Invariant": self.invariant}).items():
            self._grid.addWidget(plain_label(translate(text)), line := self._grid.rowCount(), 0)
            self._grid.addWidget(widget, line, 1, 1, 2)

    def changes(self) -> list[Change]:
        """Return the edit of those rules that differ."""
        terms = [
            f"{box.currentData()}({face})"
            for face, box in self.demands.items()
            if box.currentData()
        ]
        rest = self.condition.text().strip()
        terms += (
            [f"({rest})" if terms and " or " in rest and rest != self._rest else rest]
            if rest
            else []
        )
        values: dict[str, object] = {
            "require": " and ".join(terms),
            "prevails_over": self.prevails.value or (),
        }
        if set(self.invariant.value) != set(self._feature.invariant):
            values["invariant"] = self.invariant.value
        for rule in ("allow", "forbid"):
            values[rule] = tuple(
                kind for kind, box in self.stances.items() if box.currentData() == rule
            )
        differing = {
            rule: value for rule, value in values.items() if value != self._feature.get(rule)
        }
        return [Edit(self._feature.name, differing)] if differing else []

    def show_outcome(self, outcome: Evaluation) -> None:
        """Show how much there is of each face, and which interactions there are."""
        shares, kinds = outcome.standing(self._feature.name)
        for face in self.demands:
            share = shares.get(face)
            words = {None: "", 0.0: translate("gone"), 1.0: translate("complete")}
            self.states[f"face {face}"].setText(words.get(share, f"{share or 0:.0%}"))
        for kind in INTERACTIONS:
            self.states[kind].setText(
                translate("occurs") if kind in kinds else translate("no") if shares else ""
            )

    def take(self, pick: Pick) -> None:
        """Take the feature that a face belongs to."""
        self.take_object("", feature_in(pick.name))

    def take_object(self, name: str, feature: str | None) -> None:
        """Take a feature to prevail over."""
        if feature and self.prevails.button.isChecked():
            self.prevails.take(feature)

    def _heading(self, *texts: str) -> None:
        line = self._grid.rowCount()
        for column, text in enumerate(texts):
            label = plain_label(text)
            label.setStyleSheet("font-weight: bold")
            self._grid.addWidget(label, line, column)

    def _row(
        self, key: str, text: str, choices: tuple[str, ...], chosen: str
    ) -> QtWidgets.QComboBox:
        box = QtWidgets.QComboBox()
        box.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        for choice in choices:
            box.addItem(translate(choice.replace("_", " ") or "default"), choice)
        box.setCurrentIndex(choices.index(chosen))
        box.currentIndexChanged.connect(lambda _: self.edited.emit())
        self.states[key], label, line = plain_label(), plain_label(text), self._grid.rowCount()
        label.setWordWrap(False)
        for column, widget in enumerate((label, box, self.states[key])):
            self._grid.addWidget(widget, line, column)
        self._grid.setColumnStretch(1, 1)
        return box


def _taken_apart(condition: str, faces: list[str]) -> tuple[dict[str, str], str]:
    """Return the plain demands that a condition starts with, by face, and the rest of it."""
    try:
        is_conjunction = getattr(parse(condition), "function", "") != "or"
    except ExpressionError:
        is_conjunction = False
    demands, terms = dict[str, str](), condition.split(" and ")
    while is_conjunction and terms and (found := _SIMPLE.fullmatch(terms[0])):
        if found[2] not in faces or found[2] in demands:
            break
        demands[found[2]] = found[1]
        terms.pop(0)
    return demands, " and ".join(terms)
