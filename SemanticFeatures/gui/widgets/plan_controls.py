"""The widgets of the view dock."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from ...features.parameters import Type
from ...operations.reporting.plans import COLOURS, UNCUT, sizes_in_words
from ...validity.findings import Finding
from ...views.naming import POSITION
from ...views.outlook import Outlook
from ..icons import icon_path
from ..qt import QtCore, QtGui, QtWidgets, translate
from .basics import NumberBox, row
from .plain import SentenceList, plain_label, plain_tip

__all__ = ["PlanControls"]

_NAME, _SETUP = QtCore.Qt.UserRole, QtCore.Qt.UserRole + 1


class PlanControls(QtWidgets.QWidget):
    """The stock and the shop, the features by set-up, and the findings."""

    configured = QtCore.Signal(object)
    """Settings that the user has changed."""

    def __init__(self) -> None:
        super().__init__()
        self.summary, self.changes = plain_label(), plain_label()
        self.progress = QtWidgets.QProgressBar(textVisible=False, maximum=0)
        self.stock, self.shop = QtWidgets.QComboBox(), QtWidgets.QComboBox()
        for text, kind in (("Box", "box"), ("Round bar", "bar"), ("The selected solid", "own")):
            self.stock.addItem(translate(text), kind)
        for text, kind in (
            ("This view's", ""),
            ("Metric", "metric"),
            ("Inch", "inch"),
            ("From a file…", "file"),
        ):
            self.shop.addItem(translate(text), kind)
        self.allowance = NumberBox(Type.LENGTH)
        self.features = QtWidgets.QTreeWidget(rootIsDecorated=False, indentation=8)
        self.features.setHeaderLabels([translate(t) for t in ("Feature", "Tool", "mm³")])
        self.findings = SentenceList()
        texts = ("Cancel", "Adjust…", "Create CAM job")
        self.cancel, self.adjust, self.job = (QtWidgets.QPushButton(translate(t)) for t in texts)
        self.machining = QtWidgets.QWidget()
        form = QtWidgets.QFormLayout(self.machining)
        form.setContentsMargins(0, 0, 0, 0)
        for text, widget in (
            ("Stock", self.stock),
            ("Allowance", self.allowance),
            ("Shop", self.shop),
        ):
            form.addRow(translate(text), widget)
        layout = QtWidgets.QVBoxLayout(self)
        layout.addWidget(self.summary)
        layout.addLayout(row(self.progress, self.cancel))
        for widget, stretch in (
            (self.machining, 0),
            (self.features, 3),
            (self.findings, 2),
            (self.changes, 0),
        ):
            layout.addWidget(widget, stretch)
        layout.addLayout(row(self.adjust, self.job))
        self._typing = QtCore.QTimer(self, singleShot=True, interval=600)
        self._typing.timeout.connect(
            lambda: self.configured.emit({"allowance": self.allowance.value})
        )
        self.allowance.edited.connect(self._typing.start)
        self.stock.activated.connect(
            lambda _: self.configured.emit({"stock": self.stock.currentData()})
        )
        self.shop.activated.connect(
            lambda _: self.configured.emit({"shop": self.shop.currentData()})
        )

    @property
    def chosen(self) -> tuple[str | None, int]:
        """The feature that is chosen, if one is, and the number of the chosen set-up."""
        items = self.features.selectedItems()
        return (items[0].data(0, _NAME), items[0].data(0, _SETUP)) if items else (None, 1)

    def show_busy(self, text: str | None) -> None:
        """Show that work is going on, or with no text that it has ended."""
        for widget in (self.progress, self.cancel):
            widget.setVisible(text is not None)
        for widget in (self.machining, self.features, self.findings, self.adjust, self.job):
            widget.setEnabled(text is None)
        if text is not None:
            self.summary.setText(text)

    def show_view(self, outlook: Outlook, findings: Sequence[Finding]) -> None:
        """Fill the widgets."""
        plan, choice, (chosen, _) = outlook.plan, outlook.part.settings.stock, self.chosen
        for widget in (self.machining, self.findings, self.adjust, self.job):
            widget.setVisible(plan is not None)
        self.stock.setCurrentIndex(self.stock.findData(choice.kind))
        self.shop.setCurrentIndex(0)
        if not self._typing.isActive():
            self.allowance.show_value(choice.allowance)
        self.features.clear()
        for setup in plan.setups if plan else ():
            group = self._row(self.features, [setup.title], None, setup.number)
            group.setFirstColumnSpanned(True)
            group.setExpanded(True)
            for name in (*setup.features, *setup.finishes):
                self._feature(group, outlook, name, setup.number)
        for name in () if plan else outlook.order:
            self._feature(self.features, outlook, name, 1)
        self.features.resizeColumnToContents(0)
        self.findings.clear()
        for finding in findings:
            item = QtWidgets.QListWidgetItem(
                QtGui.QIcon(icon_path(finding.severity.value)), finding.message
            )
            item.setToolTip(plain_tip(map(str, finding.hints)))
            self.findings.addItem(item)
        self.choose(chosen)

    def show_volumes(self, volumes: Mapping[str, float]) -> None:
        """Fill in what each feature takes."""
        for item in self._items():
            if (name := item.data(0, _NAME)) in volumes:
                item.setText(2, f"{volumes[name]:.0f}")

    def choose(self, name: str | None) -> None:
        """Select the row of a feature."""
        for item in [item for item in self._items() if name and item.data(0, _NAME) == name][:1]:
            self.features.setCurrentItem(item)

    def _items(self) -> list[Any]:
        flags = QtCore.Qt.MatchContains | QtCore.Qt.MatchRecursive
        return list(self.features.findItems("", flags))

    def _feature(self, parent: Any, outlook: Outlook, name: str, setup: int) -> None:
        record, plan = outlook.part.records[name], outlook.plan
        tool = plan.approaches[name].tools[0].described(plan.shop) if plan else ""
        item = self._row(parent, [name, tool], name, setup)
        swatch = QtGui.QPixmap(12, 12)
        swatch.fill(QtGui.QColor(*COLOURS.get(record.type, UNCUT)))
        item.setIcon(0, QtGui.QIcon(swatch))
        sizes = {own: value for own, value in record.parameters.items() if own not in POSITION}
        item.setToolTip(
            0, plain_tip([record.noun, sizes_in_words(sizes, plan.shop.units if plan else "mm")])
        )

    def _row(self, parent: Any, texts: list[str], name: str | None, setup: int) -> Any:
        item = QtWidgets.QTreeWidgetItem(parent, texts)
        item.setData(0, _NAME, name)
        item.setData(0, _SETUP, setup)
        return item
