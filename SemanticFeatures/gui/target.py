"""The part that a command works on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import FreeCAD
import FreeCADGui
import numpy as np

from ..document.classes import installed
from ..document.editor import Editor
from ..document.objects import part_of
from ..document.part import open_part
from ..document.sources import Sources
from ..features.parameters import Type
from ..geometry.kernel import Matrix, Shape, Vector, detached
from ..model.semantic.design import Design
from ..model.semantic.evaluation import Evaluation
from ..model.semantic.faults import Fault
from ..operations.display.illustration import changed_extents, illustrated
from ..operations.hints.search import Commit, Hint, Hints
from ..operations.hints.trials import Case
from ..operations.modelling.operation import Operation
from ..operations.modelling.picking import Pick, picked
from ..operations.modelling.scripts import can_script, script_for
from ..readers.objects import DocumentObject, is_semantic_part
from ..readers.parts import shown_placement
from .view_providers import active_view

__all__ = ["Target"]


class Target:
    """A semantic part, or with no ``obj`` one that the first operation will add to the document."""

    def __init__(self, document: Any, obj: DocumentObject | None = None) -> None:
        self.document = document
        self.obj: DocumentObject = obj
        self._editor: Editor | None = obj and open_part(obj).obj.Proxy.editor(obj)

    @classmethod
    def current(cls) -> Target:
        """Return the part of the selection, or else that of the active view, or else the latest."""
        document = FreeCAD.ActiveDocument
        parts = (
            part_of(obj) or getattr(obj, "Part", None)
            for obj in (*FreeCADGui.Selection.getSelection(), active_view())
            if obj
        )
        others = filter(is_semantic_part, reversed(document.Objects))
        return cls(document, next(filter(is_semantic_part, parts), None) or next(others, None))

    @property
    def placement(self) -> Matrix:
        """The matrix from the part's coordinates to where it is seen."""
        return shown_placement(self.obj, self.obj) if self.obj else FreeCAD.Matrix()

    def operation(self, changes: Sequence[Any] = ()) -> Operation:
        """Return an operation on the part as it is now. Evaluating it touches no document."""
        if self._editor is None:
            return Operation(Evaluation(Design()), changes, installed())
        return self._editor.operation(changes)

    def source(self, name: str, kind: Type) -> object:
        """Return the shape of a document object for a feature to link to, or the name of none."""
        if (obj := self.document.getObject(name)) is None:
            return name
        sources = self._editor.store.sources if self._editor else Sources()
        return sources.of(obj, (), is_sketch=kind is Type.SKETCH)

    def key_of(self, obj: DocumentObject) -> str | None:
        """Return an object's name in the part, if it is one of its features."""
        is_feature = getattr(obj, "SemanticType", "") == "Feature"
        return obj.Key if is_feature and part_of(obj) is self.obj else None

    def pick(self, obj: DocumentObject, element: str, point: Vector | None) -> Pick | None:
        """Return what a face or an edge of the part's solid is."""
        if self.obj is None or obj is not self.obj or not element.startswith(("Face", "Edge")):
            return None
        solid = detached(self.obj.Shape, self.obj.Placement.inverse().toMatrix())
        near = (
            np.array(self.placement.inverse().multiply(point)) if point and point.Length else None
        )
        return picked(self.operation().before, solid, solid.getElement(element), near)

    def selected(self) -> tuple[list[Pick], list[str]]:
        """Return the faces and edges of the part that are selected, and its selected features."""
        picks, features = [], []
        for chosen in FreeCADGui.Selection.getSelectionEx():
            points = [*chosen.PickedPoints, *[None] * len(chosen.SubElementNames)]
            picks += [
                self.pick(chosen.Object, e, p)
                for e, p in zip(chosen.SubElementNames, points, strict=False)
            ]
            features.append(self.key_of(chosen.Object))
        return list(filter(None, picks)), list(filter(None, features))

    def illustrated(self, fault: Fault, outcome: Evaluation) -> Fault:
        """Return a finding with shapes to highlight, in the part's coordinates."""
        if not fault.is_of_product:
            return illustrated(fault, outcome)
        into = self.obj.Placement.inverse().toMatrix()
        cells = tuple(shape.transformed(into) for shape in (*fault.cells, *fault.faces))
        return replace(fault, cells=cells, faces=(), cause_shapes=())

    def changed(self, before: Evaluation, after: Evaluation) -> list[Shape]:
        """Return the solids of the features that differ between two states."""
        return changed_extents(before, after)

    def hints(self, operation: Operation, fault: Fault, commit: Commit) -> Iterable[Hint]:
        """Return the hints on a finding."""
        return Hints(operation, fault, commit)

    def involved(self, operation: Operation, fault: Fault) -> list[str]:
        """Return the features that a user may want to edit by hand."""
        return Case(operation, operation.after, fault).involved

    @contextmanager
    def step(self, title: str) -> Iterator[None]:
        """Make the commands within one step to undo."""
        self.document.openTransaction(title)
        try:
            FreeCADGui.addModule("SemanticFeatures")
            yield
            self.document.recompute()
        except BaseException:
            self.document.abortTransaction()
            raise
        self.document.commitTransaction()

    def announce(self, summary: Mapping[str, Sequence[str]]) -> None:
        """Say in the status bar what has changed in each view."""
        said = [sentence for own in summary.values() for sentence in own]
        FreeCADGui.getMainWindow().statusBar().showMessage(" ".join(said), 15_000)

    def carry_out(
        self, title: str, changes: Sequence[Any], *, keep_invalid: bool = False, script: str = ""
    ) -> None:
        """Carry out an operation as one undo step, by calls that show in the Python console.

        A ``script`` says the same as the changes, in the words of another view.

        Raises:
            InvalidOperation: it is refused.
        """
        if not changes and not script:
            return
        document = f"FreeCAD.getDocument({self.document.Name!r})"
        part = (
            f"open_part({document}.getObject({self.obj.Name!r}))"
            if self.obj
            else f"new_part({document})"
        )
        with self.step(title):
            FreeCADGui.doCommand(f"part = SemanticFeatures.{part}")
            if script or self._editor is None or can_script(changes, self._editor.library):
                FreeCADGui.doCommand(script or script_for(changes, keep_invalid=keep_invalid))
            else:
                with self._editor.batch(keep_invalid=keep_invalid):
                    self._editor.perform(changes)
        if self.obj is None:
            FreeCADGui.SendMsgToActiveView("ViewFit")
        elif self._editor is not None and len(self._editor.summary) > 1 and changes:
            self.announce(self._editor.summary)
