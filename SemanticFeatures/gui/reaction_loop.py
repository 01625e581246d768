"""The reaction loop: it opens on an invalid operation, and leaves the 3D view usable."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import FreeCAD
import FreeCADGui

from ..model.semantic.faults import Fault
from ..operations.hints.search import Hint
from ..operations.hints.trials import Remedy
from ..operations.modelling.changes import Change, Refusal
from ..operations.modelling.operation import Operation
from ..validity.findings import InvalidOperation
from .background import Background
from .highlight import Highlight, legend
from .messages import tell
from .panel import Panel
from .product_target import ProductTarget
from .qt import QtCore, QtWidgets, translate
from .target import Target
from .widgets.feature_form import FeatureForm
from .widgets.reactions import Reactions

__all__ = ["ReactionLoop", "attempt"]


def attempt(target: Target, title: str, changes: Sequence[Any], script: str = "") -> None:
    """Carry out an operation, or open the reaction loop if it is invalid."""
    operation = target.operation(changes)
    if not (errors := operation.objections(operation.after)):
        try:
            return target.carry_out(title, changes, script=script)
        except InvalidOperation as error:  # FreeCAD's expressions carried it further.
            return tell(title, str(error))
    if errors[0].is_of_product:  # Its hints may change other parts, and the product's own views.
        target, operation = ProductTarget.above(target, changes)
    return ReactionLoop(target, title, operation).show()


class ReactionLoop(QtWidgets.QDialog):
    """The document keeps its last state until the loop ends valid, or the user keeps it invalid."""

    current: ReactionLoop | None = None

    def __init__(self, target: Target, title: str, operation: Operation) -> None:
        window = FreeCADGui.getMainWindow()
        super().__init__(window, QtCore.Qt.Tool)
        self.setWindowTitle(translate("Keep the meaning"))
        self._target, self._title, self._operation = target, title, operation
        self._document = target.document.Name
        self._search, self._trial, self._highlight = Background(), Background(), Highlight()
        self.body = body = Reactions()
        layout = QtWidgets.QVBoxLayout(self)
        layout.addWidget(body)
        layout.addWidget(QtWidgets.QLabel(legend()))
        body.findings.currentRowChanged.connect(lambda _: self._show_finding())
        body.hints.currentRowChanged.connect(lambda _: self._preview(body.hint))
        body.apply.clicked.connect(lambda: self._react(body.hint.changes) if body.hint else None)
        body.run.clicked.connect(lambda: self._react([*self._operation.changes, *body.queued]))
        body.by_hand.setMenu(QtWidgets.QMenu(body.by_hand))
        body.back.clicked.connect(self.reject)
        body.keep.clicked.connect(self._keep)
        self._observer = _Observer(self)
        FreeCAD.addDocumentObserver(self._observer)
        if ReactionLoop.current is not None:
            ReactionLoop.current.reject()
        ReactionLoop.current = self
        self.setGeometry(window.geometry().right() - 370, window.geometry().top() + 130, 360, 520)
        self._list()

    def done(self, result: int) -> None:
        """End the loop."""
        if ReactionLoop.current is self:
            ReactionLoop.current = None
            FreeCAD.removeDocumentObserver(self._observer)
        self._search.cancel()
        self._trial.cancel()
        self._highlight.clear()
        super().done(result)

    def outdate(self, document: Any) -> None:
        """End the loop if its part is changed in another way, or closed."""
        if document.Name == self._document:
            self.reject()

    def _list(self) -> None:
        operation = self._operation
        noun = translate("product" if isinstance(self._target, ProductTarget) else "part")
        summary = translate(
            "This would make the {} invalid." if operation.changes else "The {} is invalid."
        )
        self.body.show_findings(summary.format(noun), operation.objections(operation.after))

    def _show_finding(self) -> None:
        fault, operation = self.body.finding, self._operation
        if not isinstance(fault, Fault):
            return
        self.body.start_hints()
        shown = self._target.illustrated(fault, operation.after)
        self._highlight.show_finding(self._document, shown, self._target.placement)
        menu = self.body.by_hand.menu()
        menu.clear()
        for name in self._target.involved(operation, fault):
            action = menu.addAction(operation.design.label(name).replace("&", "&&"))
            action.triggered.connect(partial(self._edit_by_hand, name))
        self.body.by_hand.setEnabled(not menu.isEmpty())
        hints = self._target.hints(operation, fault, self._react)
        self._search.start(iter(hints), self.body.add_hint, self.body.end_hints)

    def _preview(self, hint: Hint | None) -> None:
        def show(trial: Operation) -> None:
            extents = self._target.changed(self._operation.after, trial.after)
            extents = extents or self._target.changed(trial.before, trial.after)
            self._highlight.show_preview(self._document, extents, self._target.placement)

        self._trial.cancel()
        if hint is not None:
            self._trial.start(_placed(self._target.operation(hint.changes)), show)

    def _edit_by_hand(self, name: str, *_: object) -> None:
        if FreeCADGui.Control.activeDialog():
            return
        now, label = self._operation.after, self._operation.design.label(name)

        def queue(changes: Sequence[Change]) -> None:
            if changes and ReactionLoop.current is self:
                self.body.add_to_queue(Remedy(translate("edit {} by hand").format(label), changes))

        self._highlight.clear()
        cls = now.design.features[name].cls
        form = FeatureForm(now, name, cls, {}, self._target.source, self._operation.locked)
        Panel(
            self._target,
            form,
            (label, cls.name),
            queue,
            [*self._operation.changes, *self.body.queued],
        ).show()

    def _react(self, changes: Sequence[Change]) -> None:
        """Check the operation with its reactions: that ends the loop, or goes round again."""
        try:
            operation = self._target.operation(changes)
            is_valid = not operation.objections(operation.after)
        except Refusal as refusal:
            self.body.summary.setText(translate("These do not go together. {}").format(refusal))
            return
        if is_valid:
            self.accept()
            attempt(self._target, self._title, changes)
        else:
            self._operation = operation
            self._list()

    def _keep(self) -> None:
        self.accept()
        self._target.carry_out(self._title, self._operation.changes, keep_invalid=True)


class _Observer:
    def __init__(self, loop: ReactionLoop) -> None:
        self.slotRecomputedDocument = self.slotDeletedDocument = loop.outdate
        self.slotUndoDocument = self.slotRedoDocument = loop.outdate


def _placed(operation: Operation) -> Iterator[Operation]:
    _ = operation.after
    yield operation
