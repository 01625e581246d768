"""The feature display: features in colour against the rest, their interactions, and the cells."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin

from ..document.checking import anatomist
from ..operations.display.anatomy import Anatomy
from ..readers.objects import DocumentObject
from ..readers.parts import shown_placement
from .background import Background
from .docks import Dock
from .drawing import Layer, view_of
from .qt import QtWidgets, translate
from .scenes import cell_number, exploded_scene, feature_scene
from .widgets.display_controls import DisplayControls

__all__ = ["DisplayDock"]


class DisplayDock(Dock):
    """While it is open, its drawing stands in for the part."""

    NAME, TITLE = "SemanticFeatures_Display", "Feature display"

    def __init__(self, window: QtWidgets.QMainWindow) -> None:
        super().__init__(window)
        self.controls = DisplayControls()
        self.setWidget(self.controls)
        self._part: DocumentObject | None = None
        self._anatomy: Anatomy | None = None
        self._work, self._layer = Background(), Layer(on_top=False)
        self._spread = 0.0
        self._veil: tuple[Any, Any] | None = None
        self.controls.changed.connect(self._draw)
        self.controls.cancel.clicked.connect(self.close)

    def display(self, part: DocumentObject) -> None:
        """Show a part, once its cells are known."""
        self._undraw()
        self._part, self._anatomy, self.document = part, None, part.Document.Name
        self.controls.wait(translate("Working out the cells of {}…").format(part.Label))
        work = anatomist(part)

        def results() -> Iterator[Anatomy | None]:
            yield work()

        self._work.start(results(), self._take)
        self.show()
        self.raise_()

    def outdated(self) -> None:
        """Follow a change of the part."""
        is_there = self._part in FreeCAD.getDocument(self.document).Objects
        if self.isVisible() and is_there:
            self.display(self._part)
        else:
            self.close()

    def forget(self) -> None:
        """Close with the document."""
        self.close()

    def closeEvent(self, event: Any) -> None:
        """Give the part its own look back."""
        self._work.cancel()
        self._undraw()
        self._part = self._anatomy = self.document = None
        super().closeEvent(event)

    def _take(self, anatomy: Anatomy | None) -> None:
        self._anatomy = anatomy
        self.controls.show_anatomy(anatomy)

    def _draw(self) -> None:
        anatomy, part, controls = self._anatomy, self._part, self.controls
        if anatomy is None or part is None:
            return
        placement = shown_placement(part, part)
        if controls.is_exploded:
            clicks = coin.SoEventCallback()
            clicks.addEventCallback(coin.SoMouseButtonEvent.getClassTypeId(), self._clicked)
            nodes = [*exploded_scene(anatomy, placement, controls.spread, controls.cell), clicks]
        else:
            nodes = feature_scene(anatomy, placement, controls.colours, controls.style)
        self._layer.show(view_of(part.Document.Name), nodes, pickable=controls.is_exploded)
        spread = controls.spread if controls.is_exploded else 0.0
        if spread != self._spread and (view := view_of(part.Document.Name)) is not None:
            self._spread = spread
            view.fitAll()
        if self._veil is None:  # Unlike hiding the part, this leaves nothing to be saved.
            root, style = part.ViewObject.RootNode, coin.SoDrawStyle()
            style.style = coin.SoDrawStyle.INVISIBLE
            style.setOverride(True)
            root.ref()
            root.insertChild(style, 0)
            self._veil = root, style
            FreeCADGui.Selection.clearSelection()

    def _undraw(self) -> None:
        self._layer.clear()
        if self._veil is not None:
            (root, style), self._veil = self._veil, None
            root.removeChild(style)
            root.unref()

    def _clicked(self, _: object, callback: Any) -> None:
        event = callback.getEvent()
        if coin.SoMouseButtonEvent.isButtonPressEvent(event, coin.SoMouseButtonEvent.BUTTON1):
            points = callback.getAction().getPickedPointList()
            numbers = (cell_number(points[n].getPath()) for n in range(points.getLength()))
            if (number := next((n for n in numbers if n is not None), None)) is not None:
                self.controls.choose_cell_soon(number)
