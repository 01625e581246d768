"""The form of a feature, made from its class."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

from ...features.classes import FeatureClass
from ...features.definitions import Definition
from ...features.parameters import Type
from ...features.references import feature_in
from ...model.semantic.design import Constraint
from ...model.semantic.evaluation import Evaluation
from ...operations.families.prototypes import SemanticPrototype
from ...operations.families.ranges import Ranges, ranges_of
from ...operations.modelling import drafting
from ...operations.modelling.changes import Add, Change, Remove
from ...operations.modelling.picking import Pick
from ...operations.modelling.suggestions import placing
from ..qt import QtWidgets, translate
from .basics import caption, names_in
from .fields import FieldForm, NumberField, PickField, field_for
from .plain import plain_label, plain_tip

__all__ = ["FeatureForm"]

_MOST_TO_SWEEP = 200
"""Solids. With more, looking for valid values would hold up the window."""

Link = Callable[[str, Type], object]
"""Gives the source that an object of the document is, by its name."""


class FeatureForm(FieldForm):
    """Adds a feature with some ``values``, or edits the one of that name if the part has it."""

    def __init__(
        self,
        now: Evaluation,
        name: str,
        cls: FeatureClass,
        values: Mapping[str, object],
        link: Link,
        locked: frozenset[str] = frozenset(),
    ) -> None:
        super().__init__()
        self._now, self._link, self._locked = now, link, locked
        self._is_new = name not in now.design.features
        self._feature = now.design.features.get(name) or Definition(name, cls)
        self._values = dict(values)
        self._attended: str | None = None
        self._swept: set[str] = set()
        names = names_in(now)
        self.fields = {
            own: field_for(parameter, names) for own, parameter in cls.parameters.items()
        }
        self.more = QtWidgets.QCheckBox(translate("More parameters"))
        self._rows = QtWidgets.QFormLayout(self)
        self._rows.setContentsMargins(0, 0, 0, 0)
        self._rows.addRow(plain_label(translate(cls.summary)))
        for own, field in self.fields.items():
            self._add_row(own, field)
        self._rows.addRow(self.more)
        self.more.toggled.connect(lambda _: self._arrange())
        self._derived = cls.derived
        self.show_outcome(now)
        empty = (
            f
            for own, f in self._pickers().items()
            if not f.value and self._feature.get(own) is None
        )
        if (first := next(empty, self._pickers().get("edges"))) is not None:
            first.button.setChecked(True)

    def changes(self) -> list[Change]:
        """Return the feature, and a constraint for each number that follows an expression."""
        feature, name = self._feature, self._feature.name
        values = {own: self._linked(own, value) for own, value in self._values.items()}
        constraints: list[Change] = []
        for own, field in self.fields.items():
            old, text = self._formula(own), getattr(field, "expression", "")
            if text:
                values.pop(own, None)
                driving = drafting.driving(self._now.design, f"{name}.{own}", text)
                constraints += [driving] if old is None or old.text != driving.text else []
            elif old is not None:
                constraints.append(Remove(old.name))
                values[own] = field.value
        if self._is_new:
            given = {own: value for own, value in values.items() if value is not None}
            return [Add(name, feature.cls, given), *constraints]
        return [*([drafting.edit(feature, values)] if values else []), *constraints]

    def show_outcome(self, outcome: Evaluation) -> None:
        """Show the numbers that were worked out, and grey out those that cannot be set."""
        name = self._feature.name
        placed = outcome.layout.placed(name) if name in outcome.design.features else None
        self._derived = placed.derived if placed else self._derived
        for own, field in self.fields.items():
            if isinstance(field, NumberField):
                qualified = f"{name}.{own}"
                is_solved = (
                    qualified in outcome.solved.open
                    and bool(outcome.solved.clauses)
                    and not outcome.solved.faults
                )
                is_set = own in self._derived or qualified in self._locked
                field.setEnabled(
                    not is_set and (not is_solved or bool(field.expression) or own in self._values)
                )
                if placed and (own not in self._values or field.expression):
                    field.show_value(placed.numbers[own])
        self._arrange()

    def attend(self, focus: QtWidgets.QWidget | None) -> bool:
        """Show the slider of the number that has the focus. Return whether that is another."""
        numbers = {own: f for own, f in self.fields.items() if isinstance(f, NumberField)}
        chosen = next((own for own, field in numbers.items() if field.isAncestorOf(focus)), None)
        if chosen in (None, self._attended) or len(self._now.instances) > _MOST_TO_SWEEP:
            return False
        self._attended = chosen
        for own, field in numbers.items():
            field.slider.setVisible(own == chosen and not field.expression)
        return True

    def sweep(self, outcome: Evaluation) -> Callable[[], Callable[[], None]] | None:
        """Return what finds the valid values of the slider that shows, unless it has them."""
        if self._attended is None or self._attended in self._swept:
            return None
        own, prototype = self._attended, SemanticPrototype(outcome)
        dial, slider = prototype.dials[f"{self._feature.name}.{own}"], self.fields[own].slider
        slider.show_span(*dial.span, is_whole=dial.kind == "count")

        def show(ranges: Ranges) -> None:
            self._swept.add(own)
            slider.show_ranges(ranges.as_json())

        return lambda: partial(show, ranges_of(prototype, {}, dial, *dial.span))

    def take(self, pick: Pick) -> None:
        """Give a pick to the input that waits for one. A new host face also moves the feature."""
        for own, field in self._armed().items():
            kind = field.parameter.type
            if kind is Type.FEATURES:
                field.take(feature_in(pick.name))
            elif kind is Type.EDGES or (kind in (Type.FACE, Type.FACES) and not pick.is_edge):
                if own == "on":
                    self._place(placing(self._now, self._feature.cls, pick))
                field.take(pick.name)

    def take_object(self, name: str, feature: str | None) -> None:
        """Give an object to the input that waits for one."""
        for field in self._armed().values():
            if field.parameter.type is Type.FEATURES and feature:
                field.take(feature)
            elif field.parameter.type in (Type.SOLID, Type.SKETCH) and not feature:
                field.take(name)

    def _add_row(self, own: str, field: QtWidgets.QWidget) -> None:
        parameter = self._feature.cls.parameters[own]
        value = self._values.get(own, self._feature.values.get(own, parameter.default))
        if not parameter.type.is_numeric or isinstance(value, (int, float)):
            field.show_value(value)
        if (old := self._formula(own)) is not None:
            field.show_expression(old.text.partition("==")[2].strip())
        allowed = parameter.range_in_words() if parameter.type.is_numeric else ""
        field.setToolTip(plain_tip([translate(parameter.summary), allowed.capitalize()]))
        field.edited.connect(partial(self._note, own))
        if isinstance(field, PickField):
            field.button.toggled.connect(partial(self._arm, field))
        label = plain_label(caption(own))
        label.setWordWrap(False)
        self._rows.addRow(label, field)

    def _note(self, own: str) -> None:
        self._values[own] = self.fields[own].value
        self._swept &= {own}
        standard = self._feature.cls.standard
        if own in ("size", "fit") and standard and self.fields["size"].value:
            self._values = {k: v for k, v in self._values.items() if k not in standard}
        elif own == "diameter" and standard and self.fields["size"].value:
            self._values |= {key: self.fields[key].value for key in standard} | {"size": ""}
            self.fields["size"].show_value("")
        elif own == "size" and standard:
            self._values |= {key: self.fields[key].value for key in standard}
        self.edited.emit()

    def _place(self, values: Mapping[str, object]) -> None:
        for own in {"x", "y", "around"} & self.fields.keys():
            self._values[own] = None
        for own, value in values.items():
            self._values[own] = value
            self.fields[own].show_value(value)
        if self._is_new:
            self._values = {own: v for own, v in self._values.items() if v is not None}

    def _arrange(self) -> None:
        """Keep what is rarely wanted out of the way."""
        rare = []
        for own, field in self.fields.items():
            parameter = self._feature.cls.parameters[own]
            is_given = own in self._values or own in self._feature.values or self._formula(own)
            is_usual = (
                parameter.default is None
                or parameter.type is Type.CHOICE
                or own in ("on", "corner_radius", "point_angle")
            )
            rare += [] if is_given or is_usual else [own]
            for widget in (field, self._rows.labelForField(field)):
                widget.setVisible(own not in rare or self.more.isChecked())
        self.more.setVisible(bool(rare))

    def _formula(self, own: str) -> Constraint | None:
        return drafting.formula_of(self._now.design, f"{self._feature.name}.{own}")

    def _linked(self, own: str, value: object) -> object:
        kind = self._feature.cls.parameters[own].type
        is_link = kind in (Type.SOLID, Type.SKETCH) and isinstance(value, str)
        return self._link(str(value), kind) if is_link else value
