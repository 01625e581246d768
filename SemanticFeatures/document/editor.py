"""Carrying out operations on a part in a document, one by one or as a batch."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

from ..geometry.extent import DESIGN
from ..model.semantic.design import Design
from ..model.semantic.evaluation import Evaluation
from ..model.semantic.faults import titled
from ..model.semantic.library import Library
from ..operations.hints.search import Hints
from ..operations.modelling.changes import Change, Define, Edit, Refusal, changed
from ..operations.modelling.operation import Operation
from ..operations.propagation.summaries import design_summary
from ..readers.objects import DocumentObject
from ..validity.findings import InvalidOperation, Kind, Report
from ..views.explaining import Explanation
from ..views.outlook import Outlook
from . import proxies
from .objects import products_of
from .reading import verify_format
from .store import Store
from .transactions import undo_step
from .view_store import VIEW_ERRORS, ViewStore, views_of

__all__ = ["Editor", "editor_of"]

_IS_BOUND = "is set by an expression: change or clear that instead"


class Editor:
    """There is one for each part, so all handles on a part share a batch."""

    def __init__(self, store: Store) -> None:
        self.store = store
        self._batch: list[Change] | None = None
        self._keeps_invalid = False
        self._pending = Design()
        self._latest: Evaluation | None = None
        self.summary: dict[str, list[str]] = {}

    @property
    def design(self) -> Design:
        """The design, with the changes of an open batch."""
        return self.stored().design if self._batch is None else self._pending

    @property
    def library(self) -> Library:
        """The classes to choose from."""
        return self.store.library(self._latest or self.stored())

    @property
    def in_batch(self) -> bool:
        """Whether changes are being gathered."""
        return self._batch is not None

    def evaluation(self) -> Evaluation:
        """Return the evaluation of `design`."""
        if self._batch is None:
            return self.stored()
        if self._latest is None or self._latest.layout.design is not self._pending:
            self._latest = Evaluation(self._pending, self._latest or self.stored())
        return self._latest

    def outlook(self, view: ViewStore) -> Outlook:
        """Return another view of `design`. It may raise `VIEW_ERRORS`."""
        now = self.evaluation()
        return view.trial(now) if self._batch else view.outlook()

    def explanations(self) -> list[Explanation]:
        """Return the features of each other view that can be worked out."""
        found = []
        for view in views_of(self.store.obj):
            with suppress(*VIEW_ERRORS):
                found.append(self.outlook(view).part)
        return found

    def snapshot(self) -> Callable[[], Evaluation]:
        """Return what gives the present evaluation later on, without solving a batch for it now."""
        if self._batch is None:
            evaluation = self.stored()
            return lambda: evaluation
        return functools.cache(functools.partial(Evaluation, self._pending, self._latest))

    def preview(self, draft: Callable[[], Sequence[Change]] = tuple) -> Report:
        """Return the report that the part would have after the changes that a function gives."""
        try:
            return self.report_on(self.operation([*(self._batch or ()), *draft()]))
        except Refusal as refusal:
            return self._report_of(refusal)

    def report_on(self, operation: Operation) -> Report:
        """Return the findings after an operation, each with hints that carry the operation out."""
        done = len(self._batch or ())

        def commit(changes: Sequence[Change]) -> None:
            self.perform(changes[done:] if self.in_batch else changes)

        faults = (replace(f, hints=Hints(operation, f, commit)) for f in operation.after.faults)
        return self.store.report(operation.after, [*faults, *operation.elsewhere(operation.after)])

    def perform(self, changes: Sequence[Change]) -> None:
        """Carry out changes as one operation, or add them to the open batch.

        Raises:
            InvalidOperation: they make no sense or, outside a batch, leave a new error.
        """
        with self.refusing():
            if self._batch is None:
                self._commit(changes, keep_invalid=False)
            else:
                self._pending = changed(self._pending, changes)
                self._batch += changes

    @contextmanager
    def batch(self, *, keep_invalid: bool) -> Iterator[None]:
        """Gather changes, and carry them out at the end. A batch in a batch is a part of it."""
        outer, pending = self._batch, self.design
        self._latest = self._latest or self.stored()
        self._keeps_invalid = keep_invalid or (outer is not None and self._keeps_invalid)
        self._batch, self._pending = [*(outer or ())], pending
        try:
            yield
        except BaseException:
            self._batch, self._pending = outer, pending
            self._latest = None if outer is None else self._latest
            self._forget_trials()
            raise
        if outer is None:
            changes, self._batch, self._latest = self._batch, None, None
            with self.refusing():
                self._commit(changes, keep_invalid=self._keeps_invalid)

    @contextmanager
    def gathering(self) -> Iterator[Callable[[], list[Change]]]:
        """Gather changes for a product to carry out, and give what tells them."""
        self._batch, self._pending = [], self.stored().design
        try:
            yield lambda: [*(self._batch or ())]
        finally:
            self._batch = self._latest = None

    @contextmanager
    def refusing(self) -> Iterator[None]:
        """Turn a change that makes no sense into the error that every refused operation raises."""
        try:
            yield
        except Refusal as refusal:
            raise InvalidOperation(self._report_of(refusal)) from None

    def stored(self) -> Evaluation:
        """Return the evaluation of the part as the document has it, recomputed if need be."""
        obj = self.store.obj
        if self.store.reading.is_outdated():
            obj.Document.recompute([obj])
        return self.store.evaluation()

    def operation(self, changes: Sequence[Change]) -> Operation:
        """Return an operation on the part as it is stored, which its product may object to too.

        Raises:
            Refusal: it sets what an expression sets.
        """
        own = self.on_its_own(changes)
        guards = [product.guard(self, changes) for product in self._products()]
        return replace(own, guards=[*own.guards, *guards]) if guards else own

    def on_its_own(self, changes: Sequence[Change]) -> Operation:
        """Return the same, as if the part were in no product.

        Raises:
            Refusal: it sets what an expression sets.
        """
        before = self.stored()
        guards = [guard for view in views_of(self.store.obj) if (guard := view.guard())]
        library, locked = self.store.library(before), self.store.locked(before)
        operation = Operation(before, changes, library, locked, guards)
        for edit in (change for change in changes if isinstance(change, Edit)):
            for own in (own for own in edit.values if f"{edit.name}.{own}" in operation.locked):
                message = f"{titled(before.design.features[edit.name])}: {own} {_IS_BOUND}."
                raise Refusal(Kind.OVERCONSTRAINED, edit.name, message)
        for new in (change.parameter for change in changes if isinstance(change, Define)):
            if new.name in locked and new.value != before.design.parameters[new.name].value:
                raise Refusal(Kind.OVERCONSTRAINED, new.name, f"{new.label} {_IS_BOUND}.")
        return operation

    def take_over(self, outcome: Evaluation) -> None:
        """Write a design that a product has checked, and have the part's other views follow."""
        before = self.store.evaluation()
        try:
            self.store.write(outcome)
            self._show(before, self.store.evaluation())
        finally:
            self._forget_trials()

    def _commit(self, changes: Sequence[Change], *, keep_invalid: bool) -> None:
        try:
            if changes:
                for product in self._products():
                    product.follow()
                self._write(changes, keep_invalid=keep_invalid)
        finally:
            self._forget_trials()

    def _forget_trials(self) -> None:
        for view in views_of(self.store.obj):
            view.forget_trials()

    def _write(self, changes: Sequence[Change], *, keep_invalid: bool) -> None:
        operation, store = self.operation(changes), self.store
        # Where FreeCAD's expressions carry a change to other features, only the document can tell.
        if not keep_invalid and not store.feeds_itself() and operation.objections(operation.after):
            raise InvalidOperation(self.report_on(operation))

        def revert() -> None:
            store.write(operation.before)
            for view in views_of(store.obj):
                view.follow(operation.before)

        with undo_step(store.obj.Document, _title(changes), revert):
            store.write(operation.after)
            outcome = store.evaluation()
            if not keep_invalid and operation.objections(outcome):
                foreseen = outcome.faults == operation.after.faults
                report = (
                    self.report_on(operation) if foreseen else store.report(outcome, outcome.faults)
                )
                raise InvalidOperation(report)
            self._show(operation.before, outcome)
            for product in self._products():
                product.follow(outcome)
                self.summary |= product.summary

    def _show(self, before: Evaluation, after: Evaluation) -> None:
        self.summary = {DESIGN: design_summary(before, after)}
        for view in views_of(self.store.obj):
            self.summary[view.obj.View] = view.follow(after)

    def _products(self) -> list[Any]:
        """Return the editors of the part's products. They build on this module."""
        for product in (products := products_of(self.store.obj)):
            proxies.reattach(product)
        return [product.Proxy.editor(product) for product in products]

    def _report_of(self, refusal: Refusal) -> Report:
        return self.store.report(self.store.evaluation(), [refusal.fault])


def editor_of(part: DocumentObject) -> Editor:
    """Return the editor of a semantic part, and give its objects the proxies that they have lost.

    Raises:
        FormatError: the part is in a later format.
    """
    is_known = isinstance(part.Proxy, proxies.Part) and part.Proxy.listener is not None
    for member in () if is_known else (part, *part.OutListRecursive):
        proxies.reattach(member)
    editor: Editor = part.Proxy.editor(part)
    verify_format(part)
    return editor


def _title(changes: Sequence[Change]) -> str:
    more = " and more" if len({change.name for change in changes}) > 1 else ""
    return f"{type(changes[0]).__name__} {changes[0].name}{more}"
