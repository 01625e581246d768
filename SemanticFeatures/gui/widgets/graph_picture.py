"""A picture of the feature interaction graph."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

import networkx as nx

from ...cellular.graph import VOLUME
from ..qt import QtCore, QtGui, QtWidgets

__all__ = ["GraphPicture"]

_ROW, _GAP, _HEAD = 26, 64, 7


class GraphPicture(QtWidgets.QGraphicsView):
    """Features in columns, by their distance from the one that most act on.

    An arrow leads from the acting feature. It is solid for a shared volume, and dashed for a face.
    """

    def __init__(self) -> None:
        super().__init__()
        self.setScene(QtWidgets.QGraphicsScene(self))
        self.setRenderHint(QtGui.QPainter.Antialiasing)
        self.setDragMode(QtWidgets.QGraphicsView.ScrollHandDrag)

    def show_graph(self, graph: nx.DiGraph, labels: Mapping[str, str]) -> None:
        """Draw a graph."""
        scene, ink = self.scene(), self.palette().text().color()
        scene.clear()
        boxes, left = {}, 0.0
        for column in _columns(graph):
            items = [scene.addSimpleText(labels[name]) for name in column]
            width = max(item.boundingRect().width() for item in items)
            for place, (name, item) in enumerate(zip(column, items, strict=True)):
                item.setBrush(ink)
                item.setPos(left, (place - len(column) / 2) * _ROW)
                item.setZValue(2)
                boxes[name] = item.sceneBoundingRect()
                boxes[name].setWidth(width)
                boxes[name].adjust(-4, -2, 4, 2)
                scene.addRect(boxes[name], QtGui.QPen(ink), self.palette().base()).setZValue(1)
            left += width + _GAP
        faint = QtGui.QBrush(QtGui.QColor(ink.red(), ink.green(), ink.blue(), 130))
        for actor, other, mode in graph.edges(data="mode"):
            style = QtCore.Qt.SolidLine if mode == VOLUME else QtCore.Qt.DashLine
            self._arrow(boxes[actor], boxes[other], QtGui.QPen(faint, 1, style))
        scene.setSceneRect(scene.itemsBoundingRect().adjusted(-8, -8, 8, 8))

    def _arrow(self, start: Any, end: Any, pen: Any) -> None:
        is_level = abs(start.left() - end.left()) < 1
        leftward = start.left() > end.left()
        a = QtCore.QPointF(
            start.left() if leftward and not is_level else start.right(), start.center().y()
        )
        b = QtCore.QPointF(end.right() if leftward or is_level else end.left(), end.center().y())
        bend = (
            QtCore.QPointF(max(a.x(), b.x()) + _GAP * 0.8, (a.y() + b.y()) / 2) if is_level else a
        )
        path = QtGui.QPainterPath(a)
        path.quadTo(bend, b)
        self.scene().addPath(path, pen)
        back = math.atan2(bend.y() - b.y(), bend.x() - b.x())
        barbs = (
            b + QtCore.QPointF(math.cos(back + s), math.sin(back + s)) * _HEAD
            for s in (-0.35, 0.35)
        )
        self.scene().addPolygon(QtGui.QPolygonF([b, *barbs]), QtGui.QPen(pen.color()), pen.brush())


def _columns(graph: nx.DiGraph) -> list[list[str]]:
    plain, columns = graph.to_undirected(), dict[int, list[str]]()
    for group in nx.connected_components(plain):
        root = max(sorted(group), key=graph.in_degree)
        for name, distance in nx.single_source_shortest_path_length(plain, root).items():
            columns.setdefault(distance, []).append(name)
    return [columns[distance] for distance in sorted(columns)]
