"""The dock of a product: its picture, its findings and its open work."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import FreeCAD

from ..model.semantic.faults import Fault
from ..readers.objects import DocumentObject
from ..validity.findings import Severity
from .docks import Dock
from .highlight import Highlight
from .icons import icon_path
from .product_target import ProductTarget
from .qt import QtGui, QtWidgets, translate
from .widgets.plain import SentenceList, plain_label
from .widgets.product_picture import ProductPicture

__all__ = ["ProductDock"]


class ProductDock(Dock):
    """One product at a time. ``edit`` is given the object of an entry that is double-clicked."""

    NAME, TITLE = "SemanticFeatures_Product", "Product"

    def __init__(self, window: QtWidgets.QMainWindow) -> None:
        super().__init__(window)
        self.summary, self.changes = plain_label(), plain_label()
        self.picture, self.findings = ProductPicture(), SentenceList()
        self.edit: Callable[[DocumentObject], None] = lambda _: None
        self._name, self._highlight = "", Highlight()
        self._faults: Sequence[Fault] = ()
        self.setWidget(QtWidgets.QWidget())
        layout = QtWidgets.QVBoxLayout(self.widget())
        layout.addWidget(self.summary)
        layout.addWidget(self.picture, 3)
        layout.addWidget(self.findings, 1)
        layout.addWidget(self.changes)
        self.picture.opened.connect(self._open_entry)
        self.findings.currentRowChanged.connect(self._show_finding)
        self.findings.itemDoubleClicked.connect(
            lambda _: self._open_entry(self._faults[self.findings.currentRow()].feature)
        )
        self.visibilityChanged.connect(lambda _: self._highlight.clear())

    def open(self, product: DocumentObject) -> None:
        """Show a product."""
        self.document, self._name = product.Document.Name, product.Name
        self.show()
        self.raise_()
        self.outdated()

    def outdated(self) -> None:
        """Show the product as it is now."""
        if (target := self._target()) is None:
            return self.forget()
        now, order = target.operation().after, list(Severity)
        faults = sorted([*now.own_faults, *now.errors], key=lambda f: order.index(f.severity))
        self.findings.clear()
        self._faults = list(dict.fromkeys(faults))
        for fault in self._faults:
            icon = QtGui.QIcon(icon_path(fault.severity.value))
            self.findings.addItem(QtWidgets.QListWidgetItem(icon, fault.message))
        states = {fault.feature.partition(".")[0]: fault.severity for fault in reversed(faults)}
        self.picture.show_product(now.product, states)
        words = translate("{}. Errors: {}, open work: {}.")
        count = len(now.errors)
        self.summary.setText(words.format(target.obj.Label, count, len(self._faults) - count))
        said = [(view, own) for view, own in target.editor.summary.items() if own]
        return self.changes.setText(
            "\n".join(f"{v.capitalize()}: {' '.join(s[:2])}" for v, s in said[:6])
        )

    def forget(self) -> None:
        """Show no product."""
        self.document, self._faults = None, ()
        self.findings.clear()
        self.picture.scene().clear()
        self.changes.clear()
        self.summary.setText(translate("No product is open."))

    def _target(self) -> ProductTarget | None:
        document = FreeCAD.listDocuments().get(self.document)
        obj = document.getObject(self._name) if document else None
        return ProductTarget(obj) if obj else None

    def _show_finding(self, row: int) -> None:
        self._highlight.clear()
        if 0 <= row < len(self._faults) and (target := self._target()):
            shown = target.illustrated(self._faults[row], target.operation().after)
            self._highlight.show_finding(target.document.Name, shown, target.placement)

    def _open_entry(self, name: str) -> None:
        if (target := self._target()) and (obj := target.editor.store.objects.get(name)):
            self.edit(obj)
