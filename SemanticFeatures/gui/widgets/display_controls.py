"""The controls of the feature display."""

from __future__ import annotations

import itertools
from typing import Any, NamedTuple

from ...operations.display.anatomy import Anatomy
from ...validity.wording import number
from ..palette import PALETTE, Colour
from ..qt import QtCore, QtGui, QtWidgets, translate
from .basics import row
from .graph_picture import GraphPicture
from .plain import plain_label

__all__ = ["DisplayControls", "Style"]

_NAME = QtCore.Qt.UserRole


class Style(NamedTuple):
    """Whether the rest is a wire frame, and whether removed volumes and interactions are shown."""

    wires: bool
    volumes: bool
    interactions: bool


class DisplayControls(QtWidgets.QWidget):
    """A tab of features by class, one of cells, and one with the interaction graph."""

    changed = QtCore.Signal()

    def __init__(self) -> None:
        super().__init__()
        self._ticked: set[str] | None = None
        self.status, self.cancel = plain_label(), QtWidgets.QPushButton(translate("Cancel"))
        self.features = QtWidgets.QTreeWidget(headerHidden=True)
        texts = ("The rest as a wire frame", "Removed volumes", "Interactions")
        self.wires, self.volumes, self.interactions = (
            QtWidgets.QCheckBox(translate(t)) for t in texts
        )
        self.volumes.setChecked(True)
        self.cells, self.owners = QtWidgets.QListWidget(), plain_label()
        self.slider = QtWidgets.QSlider(
            QtCore.Qt.Horizontal, maximum=300, value=120, tracking=False
        )
        self.graph = GraphPicture()
        key = translate(
            "Arrows lead from the acting feature. Solid: a shared volume. Dashed: a touch."
        )
        self.tabs = QtWidgets.QTabWidget()
        self.tabs.addTab(
            _page(self.features, self.wires, self.volumes, self.interactions), translate("Features")
        )
        self.tabs.addTab(
            _page(self.cells, self.owners, plain_label(translate("Spread")), self.slider),
            translate("Cells"),
        )
        self.tabs.addTab(_page(self.graph, plain_label(key)), translate("Graph"))
        layout = QtWidgets.QVBoxLayout(self)
        layout.addLayout(row(self.status, self.cancel))
        layout.addWidget(self.tabs)
        self._soon = QtCore.QTimer(self, singleShot=True)  # A class ticks its features one by one.
        self._soon.timeout.connect(self._announce)
        boxes = (box.toggled for box in (self.wires, self.volumes, self.interactions))
        others = (self.features.itemChanged, self.tabs.currentChanged, self.slider.valueChanged)
        for signal in (*boxes, *others, self.cells.currentRowChanged):
            signal.connect(lambda *_: self._soon.start())

    @property
    def is_exploded(self) -> bool:
        """Whether the cells are to be shown."""
        return bool(self.tabs.currentIndex() == 1)

    @property
    def spread(self) -> float:
        """By what share of its distance from the centre a cell moves."""
        return float(self.slider.value() / 100)

    @property
    def cell(self) -> int | None:
        """The number of the chosen cell."""
        return self.cells.currentRow() if self.cells.currentRow() >= 0 else None

    @property
    def style(self) -> Style:
        """How the features are to be drawn."""
        return Style(
            self.wires.isChecked(), self.volumes.isChecked(), self.interactions.isChecked()
        )

    @property
    def colours(self) -> dict[str, Colour]:
        """The colour of each ticked feature."""
        ticked = (item for item in self._items() if item.checkState(0) == QtCore.Qt.Checked)
        return {
            item.data(0, _NAME): colour for item, colour in zip(ticked, itertools.cycle(PALETTE))
        }

    def wait(self, text: str) -> None:
        """Say that the cells are being worked out."""
        self._ticked = set(self.colours) if self._items() else self._ticked
        self.status.setText(text)
        self.cancel.show()
        self.tabs.setEnabled(False)

    def show_anatomy(self, anatomy: Anatomy | None) -> None:
        """Fill the tabs. What was ticked stays so, and at first the cuts are."""
        self.cancel.hide()
        self.features.clear()
        self.cells.clear()
        self.tabs.setEnabled(anatomy is not None)
        if anatomy is None:
            self.status.setText(translate("The part has no cells, or could not be evaluated."))
            return
        self.status.setText(
            translate("{} features, {} cells").format(len(anatomy.features), len(anatomy.cells))
        )
        ticked = (self._ticked or set()) & anatomy.features.keys()
        ticked = ticked or {
            name for name, feature in anatomy.features.items() if not feature.additive
        }
        classes: dict[str, Any] = {}
        for name, feature in anatomy.features.items():
            if feature.sort not in classes:
                group = classes[feature.sort] = QtWidgets.QTreeWidgetItem(
                    self.features, [translate(feature.sort).capitalize()]
                )
                group.setFlags(group.flags() | QtCore.Qt.ItemIsAutoTristate)
            item = QtWidgets.QTreeWidgetItem(classes[feature.sort], [feature.label])
            item.setData(0, _NAME, name)
            item.setCheckState(0, QtCore.Qt.Checked if name in ticked else QtCore.Qt.Unchecked)
        self.features.expandAll()
        for cell in anatomy.cells:
            nature = translate("Material" if anatomy.view.is_material(cell) else "Void")
            item = QtWidgets.QListWidgetItem(", ".join(anatomy.owners(cell)), self.cells)
            item.setData(
                _NAME,
                translate("{} cell of {} mm³. Its owners: {}.").format(
                    nature, number(cell.volume), item.text()
                ),
            )
        self.graph.show_graph(
            anatomy.graph, {name: f.label for name, f in anatomy.features.items()}
        )
        self._soon.start()

    def choose_cell_soon(self, cell: int) -> None:
        """Choose a cell. The drawing changes later, once the click that chose it is over."""
        self.cells.setCurrentRow(cell)

    def _items(self) -> list[Any]:
        classes = map(self.features.topLevelItem, range(self.features.topLevelItemCount()))
        return [group.child(place) for group in classes for place in range(group.childCount())]

    def _announce(self) -> None:
        colours, chosen = self.colours, self.cells.currentItem()
        self.features.blockSignals(True)
        for item in self._items():
            swatch = QtGui.QPixmap(12, 12)
            swatch.fill(QtGui.QColor(*colours.get(item.data(0, _NAME), (0, 0, 0, 0))))
            item.setIcon(0, QtGui.QIcon(swatch))
        self.features.blockSignals(False)
        self.owners.setText(
            chosen.data(_NAME) if chosen else translate("Click a cell to see its owners.")
        )
        self.changed.emit()


def _page(*widgets: Any) -> Any:
    page = QtWidgets.QWidget()
    layout = QtWidgets.QVBoxLayout(page)
    for widget in widgets:
        layout.addWidget(widget)
    return page
