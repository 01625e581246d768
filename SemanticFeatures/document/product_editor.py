"""Carrying out operations on a product, whichever of its views they start from."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace

from ..model.semantic.evaluation import Evaluation
from ..model.semantic.faults import Fault
from ..operations.hints.lazy import Lazy
from ..operations.modelling.changes import Change, Refusal
from ..operations.products.hints import product_hints
from ..operations.products.operation import InPart, ProductChange, ProductOperation, Put
from ..readers.objects import DocumentObject, is_outdated
from ..validity.findings import InvalidOperation, Kind, Report, Severity
from ..views.product.entries import Product
from ..views.product.evaluation import ProductEvaluation
from ..views.product.wellformed import ill_formed
from .editor import Editor
from .objects import products_of
from .product_store import ProductStore
from .transactions import undo_step

__all__ = ["ProductEditor"]


class ProductEditor:
    """There is one for each product. In a batch, the edits of its parts are gathered too."""

    def __init__(self, obj: DocumentObject) -> None:
        self.store = ProductStore(obj)
        self.summary: dict[str, list[str]] = {}
        self._batch: list[ProductChange] | None = None
        self._gathering, self._gathered = ExitStack(), dict[str, Callable[[], list[Change]]]()
        self._trial: ProductOperation | None = None

    @property
    def product(self) -> Product:
        """The product, with the changes of an open batch."""
        return self.operation(self._pending()).design[0]

    def evaluation(self) -> ProductEvaluation:
        """Return the evaluation, with the changes of an open batch."""
        return self.operation(self._pending()).after

    def operation(self, changes: Sequence[ProductChange]) -> ProductOperation:
        """Return an operation on the product as it is stored."""
        stored = {name: editor.on_its_own(()) for name, editor in self.store.editors().items()}
        return ProductOperation(self.store.evaluation(), changes, stored)

    def preview(self, draft: Callable[[], Sequence[ProductChange]] = tuple) -> Report:
        """Return the report that the product would have after the changes that a function gives."""
        self.follow()
        try:
            return self.report_on(self.operation([*self._pending(), *draft()]))
        except Refusal as refusal:
            return self.store.report(self.store.evaluation(), [refusal.fault])

    def report_on(self, operation: ProductOperation) -> Report:
        """Return the findings after an operation, each with hints that carry the operation out."""
        after = operation.after
        faults = [*after.faults, *(f for f in operation.objections(after) if f not in after.faults)]
        return self.store.report(after, [self.hinted(operation, fault) for fault in faults])

    def perform(self, changes: Sequence[ProductChange], *, keep_invalid: bool = False) -> None:
        """Carry out changes as one operation, or add them to the open batch.

        Raises:
            InvalidOperation: they make no sense or, outside a batch, leave a new error.
        """
        with self._refusing():
            if self._batch is not None:
                _ = self.operation([*self._pending(), *changes]).design
                self._batch += changes
                return
            self.follow()
            operation = self.operation(changes)
            if errors := [] if keep_invalid else operation.objections(operation.after):
                hinted = [self.hinted(operation, error) for error in errors]
                raise InvalidOperation(self.store.report(operation.after, hinted))
        self._write(operation, f"Edit {changes[0].name}" if changes else "Edit")

    @contextmanager
    def batch(self, *, keep_invalid: bool) -> Iterator[None]:
        """Gather changes, and carry them out at the end. A batch in a batch is a part of it."""
        if self._batch is not None:
            yield
            return
        with undo_step(self.store.obj.Document, f"Edit {self.store.obj.Label}"):
            self.follow()
            try:
                with ExitStack() as self._gathering:
                    self._batch, self._gathered = [], {}
                    self._gather()
                    yield
                    changes = self._pending()
            finally:
                self._batch, self._gathered = None, {}
            if changes:
                self.perform(changes, keep_invalid=keep_invalid)

    def enrol(
        self, name: str, values: Mapping[str, object], part: Callable[[], DocumentObject]
    ) -> None:
        """Add a component at once, even in a batch, so that its part can be edited there.

        Raises:
            InvalidOperation: its name or its values make no sense.
        """
        with self._refusing():
            entry = Put(name, {**values, "part": "?"}, "Component").entry_in(self.product)
            if fault := next(ill_formed(Product().having(entry)), None):
                raise Refusal(fault.kind, name, fault.message)
            if products_of(obj := part()):
                message = f"{obj.Label} is a component already: show it again with an App::Link."
                raise Refusal(Kind.DEPENDENCY, name, message)
        self.store.add(entry.edited({"part": obj.Name}))
        self.follow()
        self._gather()

    def _gather(self) -> None:
        """Have an open batch take in the edits of each component's part."""
        for name, editor in self.store.editors().items() if self._batch is not None else ():
            if name not in self._gathered:
                self._gathered[name] = self._gathering.enter_context(editor.gathering())

    def guard(self, part: Editor, changes: Sequence[Change]) -> Callable[[Evaluation], list[Fault]]:
        """Return what gives the product's errors on another design of a part, in any thread."""
        start = self.operation(())
        name = next(name for name, editor in self.store.editors().items() if editor is part)
        before, tried = start.stored[name].before, dict[Evaluation, ProductOperation]()

        def objections(now: Evaluation) -> list[Fault]:
            if {fault.key for fault in now.errors} - {fault.key for fault in before.errors}:
                return []  # The part says so itself.
            if now not in tried:
                tried[now] = start.then(InPart(name, changes, (before, now)))
            self._trial = trial = tried[now]
            return [self.hinted(trial, fault) for fault in trial.objections(trial.after)]

        return objections

    def follow(self, outcome: Evaluation | None = None) -> None:
        """Take in the ``outcome`` of a part's operation, or changes that were no operations."""
        trial, self._trial, self.summary = self._trial, None, {} if outcome else self.summary
        if trial is not None and outcome in trial.design[1].values():
            self._write(trial, "Follow")
            return
        if self._batch is None:
            if is_outdated(obj := self.store.obj):
                obj.Document.recompute([obj])
            if not self.store.is_settled():
                self._write(self.operation(()), f"Follow {obj.Label}")

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        try:
            yield
        except Refusal as refusal:
            report = self.store.report(self.store.evaluation(), [refusal.fault])
            raise InvalidOperation(report) from None

    def _pending(self) -> list[ProductChange]:
        gathered = (InPart(name, own()) for name, own in self._gathered.items() if own())
        return [*gathered, *(self._batch or ())]

    def hinted(self, operation: ProductOperation, fault: Fault) -> Fault:
        """Return a finding with hints that carry an operation out."""
        done = len(self._pending())

        def commit(changes: Sequence[ProductChange]) -> None:
            self.perform(changes if self._batch is None else changes[done:])

        if fault.severity is not Severity.ERROR:
            return fault
        hints = Lazy(product_hints(operation, fault, commit))
        return replace(fault, hints=hints, is_of_product=True)

    def _write(self, operation: ProductOperation, title: str) -> None:
        def revert() -> None:
            self.store.write(operation.before)

        with undo_step(self.store.obj.Document, title, revert):
            self.summary = self.store.write(operation.after)
