"""The forms of constraints: between picked faces, as an expression, and as a range."""

from __future__ import annotations

from collections.abc import Sequence

from ...constraints.arithmetic import Scope
from ...constraints.expressions import Call, ExpressionError, Name
from ...constraints.relations import MEASURES, RELATIONS
from ...features.parameters import Parameter, Type
from ...features.references import Reference, feature_in
from ...model.semantic.evaluation import Evaluation
from ...operations.modelling import drafting
from ...operations.modelling.changes import Change, Constrain, Refusal
from ...operations.modelling.picking import Pick
from ...validity.findings import Kind
from ..qt import QtWidgets, translate
from .basics import ExpressionEdit, Form, NumberBox, caption, names_in, row
from .fields import PickField
from .plain import plain_label

__all__ = ["EquationForm", "GeometricForm", "RangeForm"]


class _ConstraintForm(Form):
    def __init__(self, now: Evaluation, summary: str, name: str | None = None) -> None:
        super().__init__()
        self._now = now
        self._name = name or drafting.unused(now.design, "constraint")
        self._rows = QtWidgets.QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.addRow(plain_label(summary))

    def _constrain(self, text: str, solve_for: Sequence[str] = ()) -> list[Change]:
        is_new = self._name not in self._now.design
        change = Constrain(self._name, text, tuple(solve_for), is_new=is_new)
        return [drafting.constraining(self._now, change)]

    def _report(self, *_: object) -> None:
        self.edited.emit()

    def _incomplete(self, message: str) -> Refusal:
        return Refusal(Kind.CONSTRAINT, self._name, message)


class GeometricForm(_ConstraintForm):
    """Two faces, and how they lie to each other."""

    def __init__(self, now: Evaluation, picks: Sequence[Pick]) -> None:
        super().__init__(now, translate("Pick two faces. A round face stands for its axis."))
        self.faces = [PickField(Parameter("face", Type.FACE)) for _ in range(2)]
        self.relation, self.moves = QtWidgets.QComboBox(), QtWidgets.QComboBox()
        for name in (*MEASURES, *RELATIONS):
            self.relation.addItem(caption(name), name)
        self.moves.addItems([translate(t) for t in ("The first", "The second", "Neither")])
        self.amounts = {"distance": NumberBox(Type.LENGTH), "angle": NumberBox(Type.ANGLE)}
        self._rows.addRow(translate("First"), self.faces[0])
        self._rows.addRow(translate("Second"), self.faces[1])
        self._rows.addRow(translate("Relation"), self.relation)
        self._rows.addRow(" ", row(*self.amounts.values()))
        self._rows.addRow(translate("Moves"), self.moves)
        for field in self.faces:
            field.edited.connect(self._measure)
        for signal in (self.moves.currentIndexChanged, *(a.edited for a in self.amounts.values())):
            signal.connect(self._report)
        self.relation.currentIndexChanged.connect(self._measure)
        self.faces[0].button.setChecked(True)
        self._measure()
        for pick in picks[:2]:
            self.take(pick)

    def changes(self) -> list[Change]:
        """Return the constraint."""
        faces, relation = [field.value for field in self.faces], self.relation.currentData()
        if not all(faces):
            raise self._incomplete(translate("Pick two faces."))
        amount = f" == {self.amounts[relation].value:.9g}" if relation in self.amounts else ""
        moving = faces[self.moves.currentIndex() :][:1]
        return self._constrain(
            f"{relation}({faces[0]}, {faces[1]}){amount}", [feature_in(str(f)) for f in moving]
        )

    def take(self, pick: Pick) -> None:
        """Take a face, and wait for the other if that is still missing."""
        armed = [field for field in self.faces if field.button.isChecked()]
        if armed and not pick.is_edge:
            armed[0].take(pick.name)
            for field in [field for field in self.faces if not field.value][:1]:
                field.button.setChecked(True)

    def _measure(self, *_: object) -> None:
        """Start from the distance and the angle that the faces have."""
        faces = tuple(Name(str(field.value)) for field in self.faces)
        is_known = all(feature_in(face.text) in self._now.design.features for face in faces)
        for name, box in self.amounts.items():
            box.setVisible(name == self.relation.currentData())
            try:
                scope = Scope(self._now.layout.number, self._now.layout.surface)
                box.show_value(round(scope.value(Call(name, faces)), 6) if is_known else 0.0)
            except ExpressionError:
                continue  # The verdict says what is wrong with the faces.
        self._report()


class EquationForm(_ConstraintForm):
    """Any constraint, as text."""

    def __init__(self, now: Evaluation, name: str | None = None) -> None:
        summary = translate("Type an equation or an inequality. Names are completed as you type.")
        super().__init__(now, summary, name)
        old = now.design.constraints.get(self._name)
        self.text = ExpressionEdit(names_in(now, faces=True), old.text if old else "")
        self.text.setPlaceholderText("lug.height == base.height / 2")
        self.solve_for = ExpressionEdit(names_in(now), ", ".join(old.solve_for) if old else "")
        self.solve_for.setPlaceholderText(translate("nothing: it only has to hold"))
        self.solve_for.setToolTip(translate("The parameters that give way, with commas between"))
        self._rows.addRow(self.text)
        self._rows.addRow(translate("Solve for"), self.solve_for)
        self._is_chosen = old is not None
        self.text.textChanged.connect(self._suggest)
        self.solve_for.textEdited.connect(lambda _: setattr(self, "_is_chosen", True))
        self.solve_for.textChanged.connect(self._report)

    def changes(self) -> list[Change]:
        """Return the constraint."""
        if not self.text.text().strip():
            raise self._incomplete(translate("Type what must hold."))
        solve_for = filter(None, map(str.strip, self.solve_for.text().split(",")))
        return self._constrain(self.text.text().strip(), list(solve_for))

    def take(self, pick: Pick) -> None:
        """Insert the name of a face."""
        if not pick.is_edge:
            self.text.insert(pick.name)

    def _suggest(self, text: str) -> None:
        """An equation with one parameter on its left is most likely meant to set that."""
        left, equals, _ = (side.strip() for side in text.partition("="))
        if not self._is_chosen:
            self.solve_for.setText(
                left if equals and "." in left and left in names_in(self._now) else ""
            )
        self._report()


class RangeForm(_ConstraintForm):
    """The least and the greatest value of a parameter."""

    def __init__(self, now: Evaluation, features: Sequence[str]) -> None:
        super().__init__(
            now, translate("An edit that takes the parameter out of its range is refused.")
        )
        self.parameter = QtWidgets.QComboBox()
        self.parameter.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)
        names = sorted(names_in(now), key=lambda name: (feature_in(name) not in features, name))
        self.parameter.addItems([n for n in names if "." in n and now.layout.placed(feature_in(n))])
        self.ticks = [
            QtWidgets.QCheckBox(translate(t), checked=True) for t in ("At least", "At most")
        ]
        self.bounds: list[NumberBox] = []
        self._places = [row(), row()]
        self._rows.addRow(translate("Parameter"), self.parameter)
        for tick, place in zip(self.ticks, self._places, strict=True):
            self._rows.addRow(tick, place)
            tick.toggled.connect(self._report)
        self.parameter.currentIndexChanged.connect(self._start)
        self._start()

    def changes(self) -> list[Change]:
        """Return the constraint."""
        low, high = (
            [f"{b.value:.9g}"] * t.isChecked() for b, t in zip(self.bounds, self.ticks, strict=True)
        )
        if not low and not high:
            raise self._incomplete(translate("Tick a bound."))
        return self._constrain(" <= ".join([*low, self.parameter.currentText(), *high]))

    def _start(self, *_: object) -> None:
        name, _copy, own = Reference.of(text := self.parameter.currentText())
        kind, value = (
            self._now.design.features[name].cls.parameters[own].type,
            self._now.layout.number(text),
        )
        for box in self.bounds:
            box.setParent(None)
        self.bounds = [NumberBox(kind, bound) for bound in sorted((value // 2, value * 2))]
        for box, place in zip(self.bounds, self._places, strict=True):
            place.addWidget(box)
            box.edited.connect(self._report)
        self._report()
