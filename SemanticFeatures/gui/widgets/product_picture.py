"""A picture of a product's components, and of the interfaces between them."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from ...validity.findings import Severity
from ...views.product.classes import CONCEPTS
from ...views.product.entries import ASSEMBLY, Entry, Product
from ...views.product.wellformed import components_of
from ..palette import AFFECTED, GHOST, VALID
from ..qt import QtCore, QtGui, QtWidgets, translate

__all__ = ["ProductPicture"]

_PENS = {
    None: (VALID, QtCore.Qt.SolidLine),
    Severity.NOTE: (GHOST, QtCore.Qt.DashLine),
    Severity.ERROR: (AFFECTED, QtCore.Qt.SolidLine),
}


class ProductPicture(QtWidgets.QGraphicsView):
    """Green is realised, dashed grey is open work, and orange is broken."""

    opened = QtCore.Signal(str)
    """The name of an entry that was double-clicked."""

    def __init__(self) -> None:
        super().__init__()
        self.setScene(QtWidgets.QGraphicsScene(self))
        self.setRenderHint(QtGui.QPainter.Antialiasing)
        self.setMinimumHeight(220)

    def show_product(self, product: Product, states: Mapping[str, Severity]) -> None:
        """Draw a product, given the gravest finding on each of its entries."""
        self.scene().clear()
        components, spots = list(product.of("Component")), {}
        radius = 45 * len(components)
        for number, component in enumerate(components):
            angle = 2 * math.pi * number / len(components)
            spots[component.name] = QtCore.QPointF(math.sin(angle), -math.cos(angle)) * radius
            concepts = [one for one in product.of(*CONCEPTS) if one["of"] == component.name]
            lines = [
                f"{'+' if one.cls.name == CONCEPTS[0] else '-'} {one.label}" for one in concepts
            ]
            self._box([component, *concepts], lines, spots[component.name], states, framed=True)
        links: dict[frozenset[str], list[Entry]] = {}
        for entry in (*product.of("Interface"), *product.of(ASSEMBLY)):
            links.setdefault(frozenset(components_of(entry)), []).append(entry)
        for pair, entries in links.items():
            if len(pair) == 2 and pair <= spots.keys():
                one, other = (spots[name] for name in pair)
                self.scene().addLine(QtCore.QLineF(one, other), _pen(entries, states))
                lines = [text for entry in entries for text in _words(entry, entry is entries[0])]
                self._box(entries, lines, (one + other) / 2, states, framed=False)
        self.scene().setSceneRect(self.scene().itemsBoundingRect().adjusted(-6, -6, 6, 6))
        self._fit()

    def resizeEvent(self, event: Any) -> None:
        """Keep all of it in sight."""
        super().resizeEvent(event)
        self._fit()

    def mouseDoubleClickEvent(self, event: Any) -> None:
        """Tell which entry it is."""
        if (item := self.itemAt(event.pos())) is not None and item.data(0):
            self.opened.emit(item.data(0))

    def _fit(self) -> None:
        self.fitInView(self.sceneRect(), QtCore.Qt.KeepAspectRatio)
        if self.transform().m11() > 1:
            self.resetTransform()

    def _box(
        self,
        entries: Sequence[Entry],
        lines: Sequence[str],
        centre: Any,
        states: Mapping[str, Severity],
        *,
        framed: bool,
    ) -> None:
        text = self.scene().addSimpleText("\n".join([entries[0].label, *lines]))
        text.setBrush(self.palette().text())
        text.setPos(centre - text.boundingRect().center())
        pen = _pen(entries, states) if framed else QtGui.QPen(QtCore.Qt.NoPen)
        room = text.sceneBoundingRect().adjusted(
            *(sign * (1 + 5 * framed) for sign in (-1, -1, 1, 1))
        )
        for depth, item in enumerate(
            (self.scene().addRect(room, pen, self.palette().base()), text), 1
        ):
            item.setZValue(depth)
            item.setData(0, entries[0].name)


def _words(entry: Entry, is_first: bool) -> Sequence[str]:
    if entry.cls.view == ASSEMBLY:
        return [translate(entry.cls.noun) if is_first else translate("by {}").format(entry.label)]
    return entry["freedom"] or [translate("fixed")]


def _pen(entries: Sequence[Entry], states: Mapping[str, Severity]) -> Any:
    own = {states.get(entry.name) for entry in entries}
    colour, style = _PENS[
        next((state for state in (Severity.ERROR, Severity.NOTE) if state in own), None)
    ]
    return QtGui.QPen(QtGui.QBrush(QtGui.QColor(*colour)), 2.5, style)
