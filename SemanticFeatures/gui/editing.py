"""What the modelling commands, a double click and the Delete key do."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import FreeCAD
import FreeCADGui

from ..document.classes import user_folder
from ..document.objects import part_of
from ..features.class_files import ClassError
from ..features.classes import FeatureClass, Mount
from ..features.parameters import Type
from ..features.references import feature_in
from ..operations.modelling import drafting
from ..operations.modelling.changes import Remove
from ..operations.modelling.saving import class_file_of
from ..operations.modelling.suggestions import suggested
from ..readers.objects import DocumentObject, has_solids, is_a
from .panel import Panel
from .qt import QtCore, QtWidgets, translate
from .reaction_loop import ReactionLoop, attempt
from .target import Target
from .widgets.basics import Form
from .widgets.constraint_forms import EquationForm, GeometricForm, RangeForm
from .widgets.feature_form import FeatureForm
from .widgets.parameter_form import ParameterForm
from .widgets.rules_form import RulesForm

__all__ = [
    "add",
    "add_equation",
    "add_parameter",
    "add_range",
    "add_relation",
    "edit",
    "edit_rules",
    "mend",
    "remove",
    "save_class",
]


def add(cls: FeatureClass) -> None:
    """Open the panel of a new feature, where the selection says. A base starts a new part."""
    target = Target.current()
    if cls.mount is Mount.ORIGIN and target.operation().design.features:
        target = Target(target.document)
    now = target.operation().before
    values = suggested(now, cls, *target.selected()) | _linked(cls)
    name = drafting.unused(now.design, cls.noun.replace(" ", "_"))
    form = FeatureForm(now, name, cls, values, target.source)
    _open(target, form, translate("Add {}").format(translate(cls.noun)), cls.name)


def edit(obj: DocumentObject) -> None:
    """Open the panel of a feature or a constraint."""
    if (part := part_of(obj)) is None or FreeCADGui.Control.activeDialog():
        return
    target = Target(obj.Document, part)
    operation = target.operation()
    title = translate("Edit {}").format(obj.Label)
    if feature := operation.design.features.get(obj.Key):
        form = FeatureForm(
            operation.before, feature.name, feature.cls, {}, target.source, operation.locked
        )
        _open(target, form, title, feature.cls.name)
    elif obj.Key in operation.design.parameters:
        _open(target, ParameterForm(operation.before, obj.Key), title, "parameter")
    else:
        _open(target, EquationForm(operation.before, obj.Key), title, "constraint")


def remove(objects: Sequence[DocumentObject]) -> None:
    """Remove features and constraints of one part. The reaction loop asks about dependants."""
    target = Target(objects[0].Document, part_of(objects[0]))
    title = translate("Remove {}").format(objects[0].Label)
    attempt(target, title, [Remove(obj.Key) for obj in objects])


def add_relation() -> None:
    """Open the panel of a geometric constraint."""
    target = Target.current()
    form = GeometricForm(target.operation().before, target.selected()[0])
    _open(target, form, translate("Add geometric constraint"), "relation")


def add_equation() -> None:
    """Open the panel of an algebraic constraint."""
    target = Target.current()
    _open(target, EquationForm(target.operation().before), translate("Add equation"), "constraint")


def add_range() -> None:
    """Open the panel of a range."""
    target = Target.current()
    if (now := target.operation().before).instances:
        _open(target, RangeForm(now, _chosen(target)), translate("Add range"), "range")


def add_parameter() -> None:
    """Open the panel of a family parameter."""
    target = Target.current()
    form = ParameterForm(target.operation().before)
    _open(target, form, translate("Add family parameter"), "parameter")


def edit_rules() -> None:
    """Open the rules of the selected feature."""
    target = Target.current()
    now = target.operation().before
    for name in _chosen(target)[:1]:
        title = translate("Rules of {}").format(now.design.label(name))
        _open(target, RulesForm(now, name), title, "rules")


def mend(part: DocumentObject | None = None) -> None:
    """Open the reaction loop on a part that was kept invalid."""
    target = Target(part.Document, part) if part else Target.current()
    if (operation := target.operation()).after.errors:
        ReactionLoop(target, translate("Mend"), operation).show()


def save_class(saved: Callable[[], None]) -> None:
    """Ask for a name, and save the selected feature as a class in the user's folder."""
    target = Target.current()
    dialog = QtWidgets.QInputDialog(FreeCADGui.getMainWindow())
    dialog.setWindowTitle(translate("Save as class"))
    dialog.setLabelText(translate("The name of the new class, such as SealGroove:"))

    def save(feature: str, name: str) -> None:
        try:
            text = class_file_of(target.operation().before.layout, feature, name.strip())
            user_folder().mkdir(parents=True, exist_ok=True)
            with (user_folder() / f"{name.strip()}.toml").open("x", encoding="utf-8") as file:
                file.write(text)
        except (ClassError, OSError) as error:
            dialog.findChild(QtWidgets.QLabel).setTextFormat(QtCore.Qt.PlainText)
            dialog.setLabelText(translate("{} Another name:").format(error))
            QtCore.QTimer.singleShot(0, dialog.open)
        else:
            saved()

    for name in _chosen(target)[:1]:
        dialog.textValueSelected.connect(partial(save, name))
        dialog.open()


def _open(target: Target, form: Form, title: str, icon: str) -> None:
    Panel(target, form, (title, icon), partial(attempt, target, title)).show()


def _chosen(target: Target) -> list[str]:
    picks, features = target.selected()
    return features or [feature_in(pick.name) for pick in picks]


def _linked(cls: FeatureClass) -> dict[str, object]:
    """Give the selected sketches and solids to the parameters that take one, in order."""
    chosen = [
        o for o in FreeCADGui.Selection.getSelection(FreeCAD.ActiveDocument.Name) if not part_of(o)
    ]
    objects = {
        Type.SKETCH: (obj for obj in chosen if is_a(obj, "Part::Part2DObject")),
        Type.SOLID: (obj for obj in chosen if has_solids(obj)),
    }
    found = {
        own: next(objects[p.type], None) for own, p in cls.parameters.items() if p.type in objects
    }
    return {own: obj.Name for own, obj in found.items() if obj is not None}
