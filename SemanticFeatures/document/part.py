"""The semantic part, as scripts use it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from functools import cached_property
from pathlib import Path
from typing import Any

from ..features.classes import RULES, FeatureClass
from ..features.definitions import Definition
from ..features.parameters import Type
from ..features.sources import Source
from ..geometry.extent import DESIGN
from ..geometry.kernel import FreeCAD, Part, Shape
from ..model.semantic.design import Constraint
from ..model.semantic.evaluation import Evaluation
from ..model.semantic.library import read_classes
from ..operations.modelling import drafting
from ..operations.modelling.changes import (
    Add,
    Constrain,
    Edit,
    Refusal,
    Remove,
    Replace,
    feature_called,
)
from ..readers.objects import DocumentObject, is_outdated, is_semantic_part
from ..validity.findings import Kind, Report
from .cells import Cell, cells_in
from .editor import Editor, editor_of
from .families import Family
from .objects import FORMAT, create
from .transactions import undo_step
from .views import open_view

__all__ = ["Cell", "Feature", "SemanticPart", "new_part", "open_part"]


class Feature:
    """A feature as it was when it was asked for."""

    def __init__(self, definition: Definition, evaluation: Callable[[], Evaluation]) -> None:
        self._definition = definition
        self._evaluation = evaluation
        self.name, self.label, self.type = definition.name, definition.label, definition.cls.name

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """Its values, derived ones included. A number that cannot be worked out is missing."""
        placed, values = self._evaluation().layout.placed(self.name), dict[str, Any]()
        for name, parameter in self._definition.cls.parameters.items():
            if not parameter.type.is_numeric:
                value = self._definition.get(name)
                values[name] = value.name if isinstance(value, Source) else value
            elif placed or name in self._definition.values:
                number: Any = placed.numbers[name] if placed else self._definition.values[name]
                values[name] = round(number) if parameter.type is Type.COUNT else float(number)
        return values

    @property
    def rules(self) -> dict[str, Any]:
        """What it allows, forbids, requires and prevails over."""
        return {name: self._definition.get(name) for name in RULES}

    @property
    def faces(self) -> list[str]:
        """The names of its faces."""
        placed = self._evaluation().layout.placed(self.name)
        return placed.faces if placed else []

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Feature) and self._state() == other._state()

    def __hash__(self) -> int:
        return hash((self.name, self.type))

    def __repr__(self) -> str:
        return f"<{self.type} {self.name}>"

    def _state(self) -> tuple[object, ...]:
        return self.name, self.type, self.parameters, self.rules


class SemanticPart:
    """A part whose every edit is checked.

    Each method that changes it is one step to undo. It raises `InvalidOperation`, and changes
    nothing, if the change makes no sense or would bring an error that the part does not have yet.
    """

    def __init__(self, editor: Editor) -> None:
        self._editor = editor

    @property
    def obj(self) -> DocumentObject:
        """The part's document object."""
        return self._editor.store.obj

    @property
    def shape(self) -> Shape:
        """The solid. If the part was kept invalid, this holds all of its material."""
        evaluation = self._editor.evaluation()
        if not self._editor.in_batch:
            return self.obj.Shape
        shape = Part.Shape() if evaluation.shape is None else evaluation.shape
        return shape if shape.isNull() else shape.transformed(self.obj.Placement.toMatrix())

    @property
    def features(self) -> list[Feature]:
        """The features, in the order of the tree."""
        return self._features(None)

    @property
    def constraints(self) -> list[Constraint]:
        """The constraints, each with its ``name``, ``text`` and ``solve_for``."""
        return list(self._editor.design.constraints.values())

    @property
    def classes(self) -> list[str]:
        """The names of the classes that can be added."""
        return sorted(self._editor.library)

    def feature(self, name: str) -> Feature:
        """Return a feature.

        Raises:
            KeyError: there is none of that name.
        """
        if not (found := self._features(name)):
            raise KeyError(f"{self.obj.Label} has no feature {name}.")
        return found[0]

    def check(self) -> Report:
        """Return the findings on the part as it is."""
        return self._editor.preview()

    def cells(self) -> list[Cell]:
        """Return the cells of the part's cellular model, which all of its open views divide."""
        return cells_in(DESIGN, self._editor.evaluation(), self._editor.explanations())

    def view(self, name: str = "machining", /, **settings: Any) -> Any:
        """Return a view of the part, and open it if it is not open. The design view is the part.

        ``settings`` are those of `View.configure`.

        Raises:
            ValueError: there is no such view, or it cannot be worked out with those settings.
        """
        return self if name == DESIGN else open_view(self.obj, name, **settings)

    def family(self) -> Family:
        """Return the family of which this part is the prototype."""
        return Family(self.obj, self._editor)

    @property
    def summary(self) -> dict[str, list[str]]:
        """For each view, a sentence on each feature that the last operation has changed."""
        return self._editor.summary

    def add(self, cls: str, name: str | None = None, /, **values: object) -> Feature:
        """Add a feature of a class. What is not given, a constraint in its batch must settle."""
        with self._editor.refusing():
            known = self._class(cls, name)
            name = (
                drafting.unused(self._editor.design, known.noun.replace(" ", "_"))
                if name is None
                else name
            )
            self._editor.perform([Add(name, known, self._read(known, None, values))])
        return self.feature(name)

    def edit(self, name: str, /, **values: object) -> None:
        """Set parameters, attachments or rules of a feature. None takes a value away."""
        with self._editor.refusing():
            self._editor.perform([self._edit(name, values)])

    def preview(self, name: str, /, **values: object) -> Report:
        """Return the report that an edit would give, and change nothing."""
        return self._editor.preview(lambda: [self._edit(name, values)])

    def reattach(self, name: str, /, **values: object) -> None:
        """Attach a feature to other faces. Unlike an edit, this keeps it over the same spot."""
        with self._editor.refusing():
            layout = self._editor.evaluation().layout
            self._editor.perform([drafting.reattachment(layout, layout, name, values)])

    def replace(self, name: str, cls: str, /, **values: object) -> None:
        """Give a feature another class. It keeps each value that the new class has a use for."""
        with self._editor.refusing():
            layout, known = self._editor.evaluation().layout, self._class(cls, name)
            values = self._read(known, feature_called(name, layout.design), values)
            self._editor.perform([drafting.replacement(layout, name, known, values)])

    def remove(self, name: str, /) -> None:
        """Remove a feature, constraint or family parameter. What depends on it must go too."""
        self._editor.perform([Remove(name)])

    def constrain(
        self, text: str, solve_for: str | Iterable[str] = (), *, name: str | None = None
    ) -> str:
        """Add a constraint, or with the ``name`` of one, restate it. Return its name.

        ``solve_for`` names the parameters that give way to it, or a feature that moves to suit it.
        """
        with self._editor.refusing():
            name = drafting.unused(self._editor.design, "constraint") if name is None else name
            names = (solve_for,) if isinstance(solve_for, str) else solve_for or ()
            wanted = tuple(names) if isinstance(names, Iterable) else (names,)
            if not all(isinstance(entry, str) for entry in (text, name, *wanted)):
                example = 'constrain("a.x == b.x", solve_for="a.x")'
                raise Refusal(Kind.CONSTRAINT, name, f"A constraint is text, as in {example}.")
            is_new = name not in self._editor.design.constraints
            change = Constrain(name, text.strip(), tuple(map(str.strip, wanted)), is_new=is_new)
            if any("." not in entry for entry in change.solve_for):
                change = drafting.constraining(self._editor.evaluation(), change)
            self._editor.perform([change])
        return name

    def batch(self, keep_invalid: bool = False) -> AbstractContextManager[None]:
        """Gather the changes within a ``with`` into one operation, which is checked at its end.

        With ``keep_invalid`` it is carried out even if it is invalid, and stays flagged.
        """
        return self._editor.batch(keep_invalid=keep_invalid)

    def define(self, path: str | os.PathLike[str]) -> list[str]:
        """Make the classes in a file available, and return their names.

        Features that have an earlier version of one of them get the new one.

        Raises:
            ClassError: the file is faulty. The message says where.
        """
        editor, evaluation = self._editor, self._editor.evaluation()
        classes = read_classes(Path(path), editor.library)
        updates: list[Replace] = [
            drafting.replacement(evaluation.layout, feature.name, new, {})
            for feature in evaluation.design.features.values()
            if (new := classes.get(feature.cls.name)) and new.table != feature.cls.table
        ]
        editor.perform(updates)
        editor.store.defined |= classes
        return list(classes)

    def __repr__(self) -> str:
        return f"<semantic part {self.obj.Label}>"

    def _features(self, only: str | None) -> list[Feature]:
        evaluation = self._editor.snapshot()
        features = self._editor.design.features
        chosen = features.values() if only is None else filter(None, [features.get(only)])
        return [Feature(definition, evaluation) for definition in chosen]

    def _edit(self, name: str, values: Mapping[str, object]) -> Edit:
        feature = feature_called(name, self._editor.design)
        return drafting.edit(feature, self._read(feature.cls, feature, values))

    def _class(self, name: str, feature: object) -> FeatureClass:
        library = self._editor.library
        if not isinstance(name, str) or name not in library:
            known = ", ".join(sorted(library))
            message = f"{feature or 'A feature'} cannot be a {name}: the classes are {known}."
            raise Refusal(Kind.DEPENDENCY, feature or name, message)
        return library[name]

    def _read(
        self, cls: FeatureClass, old: Definition | None, values: Mapping[str, object]
    ) -> dict[str, object]:
        """Put a copy of its shape in the place of a document object, and a name for a feature."""
        read = dict(values)
        for own, value in values.items():
            kind = getattr(cls.interface.get(own), "type", None)
            if kind in (Type.SOLID, Type.SKETCH) and not isinstance(value, Source):
                was = old.values.get(own) if old else None
                read[own] = self._source(value, was, is_sketch=kind is Type.SKETCH)
            elif kind is Type.FEATURES and isinstance(value, (list, tuple, Feature)):
                entries = [value] if isinstance(value, Feature) else value
                read[own] = [e.name if isinstance(e, Feature) else e for e in entries]
        return read

    def _source(self, value: Any, was: Any, *, is_sketch: bool) -> Any:
        part, document = self.obj, self.obj.Document
        obj = document.getObject(value) if isinstance(value, str) else value
        if not isinstance(obj, FreeCAD.DocumentObject):
            return value
        if obj.Document is not document or obj is part or part in obj.OutListRecursive:
            message = f"{obj.Label} must be in the document of {part.Label}, and not depend on it."
            raise Refusal(Kind.DEPENDENCY, obj.Name, message)
        if is_outdated(obj):
            document.recompute([obj])
        marks = was.marks if isinstance(was, Source) and was.name == obj.Name else ()
        return self._editor.store.sources.of(obj, marks, is_sketch=is_sketch)


def new_part(document: Any, name: str = "Part") -> SemanticPart:
    """Add an empty semantic part. See `SemanticFeatures.new_part`."""
    if not isinstance(document, FreeCAD.Document):
        raise TypeError(f"Expected a document, but got {type(document).__name__}.")
    with undo_step(document, f"Add {name}"):
        obj = create(document, "Part", name)
        obj.FormatVersion = FORMAT
        obj.Proxy.editor(obj).store.add_view()
        obj.CellularModel = create(document, "CellularModel", "CellularModel")
        obj.CellularModel.Label = "Cellular model"
        document.recompute([obj])
    return open_part(obj)


def open_part(obj: DocumentObject) -> SemanticPart:
    """Return the part of a document object. See `SemanticFeatures.open_part`."""
    if not is_semantic_part(obj):
        raise TypeError(f"{getattr(obj, 'Label', obj)} is not a semantic part.")
    return SemanticPart(editor_of(obj))
