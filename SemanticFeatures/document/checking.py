"""Reviewing any part of a document, semantic or not."""

from __future__ import annotations

import functools
from collections.abc import Callable
from dataclasses import replace

from ..geometry.fuse import FuseError
from ..geometry.kernel import KERNEL_ERRORS, solids_of
from ..model.semantic.evaluation import Evaluation
from ..operations.checking import check
from ..operations.checking.intent import Intent
from ..operations.checking.review import Review
from ..operations.display.anatomy import Anatomy
from ..operations.modelling.operation import Operation
from ..operations.products.operation import ProductOperation
from ..readers.objects import DocumentObject, is_product, is_semantic_part
from ..validity.findings import Finding, Kind, ProductReport, Report, Severity
from . import proxies
from .editor import Editor
from .guarding import intent_of, store_intent
from .product_editor import ProductEditor
from .reading import FormatError
from .store import Store
from .transactions import undo_step

__all__ = ["Reviewing", "accept", "anatomist", "review_part"]


class Reviewing:
    """The review of a part in three steps, of which only the long one, `worked`, needs no document.

    It changes nothing, and its findings name document objects.
    """

    def __init__(self, part: DocumentObject) -> None:
        self.part = part
        self.now: Evaluation | None = None
        if is_product(part):
            self.existing: Callable[[], Review] = _product_review(part)
        elif is_semantic_part(part):
            has_proxy = isinstance(part.Proxy, proxies.Part)
            self._editor = part.Proxy.editor(part) if has_proxy else Editor(Store(part))
            try:
                self.now = self._editor.store.evaluation()
            except FormatError:
                self.existing = _too_new(part)
        else:
            self.existing = functools.cache(_held_to_intent(part, check.read_part(part)))

    def worked(self) -> Reviewing:
        """Do the long step, in any thread."""
        _ = self.now.faults if self.now else self.existing()
        return self

    def review(self) -> Review:
        """Return the review."""
        if (now := self.now) is None:
            return self.existing()
        store = self._editor.store

        def name_of(name: str) -> str:
            return obj.Name if (obj := store.object_of(name)) else name

        def renamed(finding: Finding) -> Finding:
            causes = tuple(map(name_of, finding.causes))
            return replace(finding, feature=name_of(finding.feature), causes=causes)

        report = self._editor.report_on(Operation(now, (), store.library(now), store.locked(now)))
        report = replace(report, findings=[*map(renamed, report.findings)])
        return Review(report, [], lambda: now.shape.Solids if now.shape is not None else [])


def review_part(part: DocumentObject) -> Review:
    """Review a part."""
    return Reviewing(part).review()


def anatomist(part: DocumentObject) -> Callable[[], Anatomy | None]:
    """Read a part, and return what works out its anatomy in any thread, if it has one."""
    job = Reviewing(part)

    def work() -> Anatomy | None:
        try:
            if job.now is not None:
                anatomy = Anatomy.of_design(job.now) if job.now.instances else None
            else:
                anatomy = next(map(Anatomy.of_history, job.existing().stages[-1:]), None)
            return anatomy if anatomy and anatomy.cells and anatomy.graph else None
        except (FuseError, *KERNEL_ERRORS):
            return None

    return work


def accept(part: DocumentObject, review: Review, finding: Finding, reason: str) -> None:
    """Store that a finding on an existing design is intended, as one step to undo."""
    with undo_step(part.Document, "Accept as intended"):
        store_intent(part, intent_of(part).accepting(review.plain or review, finding, reason))


def _too_new(obj: DocumentObject) -> Callable[[], Review]:
    reason = "it needs a later version of Semantic Features"
    return functools.partial(Review, Report.unchecked(obj.Name, obj.Label, reason), [])


def _product_review(product: DocumentObject) -> Callable[[], Review]:
    """Read a product, and return what reviews its two own views in any thread."""
    has_proxy = isinstance(product.Proxy, proxies.Product)
    editor = product.Proxy.editor(product) if has_proxy else ProductEditor(product)
    store, name, label = editor.store, product.Name, product.Label
    try:
        operation, drift = ProductOperation(store.evaluation(), (), {}), store.drift()
    except FormatError:
        return _too_new(product)
    names = {key: obj.Name for key, obj in store.objects.items()} | {
        f"{component}.{key}": obj.Name
        for component, part in store.editors().items()
        for key, obj in part.store.reading.objects.items()
    }

    @functools.cache
    def review() -> Review:
        now = operation.after
        findings = [
            replace(
                f,
                feature=names.get(f.feature, f.feature),
                causes=(*map(names.get, f.causes, f.causes),),
            )
            for f in (*drift, *(editor.hinted(operation, fault) for fault in now.own_faults))
        ]
        shapes = ((component, part.shape) for component, part in now.parts.items())
        solids = [now.placed(c, solid) for c, shape in shapes for solid in solids_of(shape)]
        return Review(ProductReport(name, label, [*findings], now.volume), [], lambda: solids)

    return review


def _held_to_intent(part: DocumentObject, review: Callable[[], Review]) -> Callable[[], Review]:
    extra = []
    try:
        intent = intent_of(part)
    except ValueError as error:
        intent = Intent()
        message = f"The intent that {part.Label} stores was not held against it: {error}."
        extra.append(Finding(Kind.EVALUATION, Severity.WARNING, part.Name, (), message))

    def held() -> Review:
        report = intent.verdict(plain := review())
        return replace(
            plain, report=replace(report, findings=[*report.findings, *extra]), plain=plain
        )

    return held
