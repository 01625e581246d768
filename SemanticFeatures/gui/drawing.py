"""Shapes drawn into a 3D view. They are in no document, and change no stored colours."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

import FreeCADGui
from pivy import coin

from ..geometry.kernel import Matrix, Part, Shape, detached
from .palette import GHOST, Colour

__all__ = ["Layer", "drawn", "view_of"]

_DETAIL = 500


def view_of(document_name: str) -> Any:
    """Return a document's 3D view, or None if it has none."""
    views = FreeCADGui.getDocument(document_name).mdiViewsOfType("Gui::View3DInventor")
    active = FreeCADGui.activeView()
    return active if active in views else next(iter(views), None)


class Layer:
    """What one panel draws. With ``on_top`` it shows through whatever lies in front of it."""

    def __init__(self, *, on_top: bool = True) -> None:
        self._on_top = on_top
        self._shown: tuple[Any, Any] | None = None

    def show(self, view: Any, nodes: Iterable[Any], *, pickable: bool = False) -> None:
        """Draw some nodes in the place of the earlier ones."""
        self.clear()
        if view is None:
            return
        root, picking = (
            coin.SoAnnotation() if self._on_top else coin.SoSeparator(),
            coin.SoPickStyle(),
        )
        picking.style = coin.SoPickStyle.SHAPE if pickable else coin.SoPickStyle.UNPICKABLE
        for node in (picking, *nodes):
            root.addChild(node)
        scene = view.getSceneGraph()
        scene.ref()  # The view may be closed before the layer is cleared.
        scene.addChild(root)
        self._shown = scene, root

    def clear(self) -> None:
        """Take the drawing away."""
        if self._shown is not None:
            (scene, root), self._shown = self._shown, None
            scene.removeChild(root)
            scene.unref()


def drawn(
    shapes: Sequence[Shape],
    placement: Matrix,
    colour: Colour,
    transparency: float,
    *,
    shaded: bool = False,
    raised: bool = False,
) -> Any:
    """Return a node with the faces and the edges of some shapes. Clear faces are left out.

    ``raised`` faces win over those of an object that lie in the same place.
    """
    group = coin.SoSeparator()
    if not shapes:
        return group
    shape = detached(Part.Compound(list(shapes)), placement)
    deflection = shape.BoundBox.DiagonalLength / _DETAIL
    flat, style = coin.SoLightModel(), coin.SoDrawStyle()
    flat.model, style.lineWidth = coin.SoLightModel.BASE_COLOR, 1 if colour == GHOST else 2
    faces = (
        [_material(colour, transparency), *_faces(shape, deflection)] if transparency < 1 else []
    )
    ink = tuple(channel // 3 for channel in colour) if shaded else colour
    edges = [style, _material(ink, 0), *_edges(shape, deflection)]
    for node in (*_shading(raised), *faces, flat, *edges) if shaded else (flat, *faces, *edges):
        group.addChild(node)
    return group


def _shading(raised: bool) -> list[Any]:
    hints, behind_edges = coin.SoShapeHints(), coin.SoPolygonOffset()
    hints.vertexOrdering, hints.creaseAngle = coin.SoShapeHints.COUNTERCLOCKWISE, 0.5  # Both sides.
    if raised:
        behind_edges.factor, behind_edges.units = 0.5, -2
    return [hints, behind_edges]


def _faces(shape: Shape, deflection: float) -> list[Any]:
    points, triangles = shape.tessellate(deflection)
    faces = coin.SoIndexedFaceSet()
    indices = [index for triangle in triangles for index in (*triangle, -1)]
    faces.coordIndex.setValues(0, len(indices), indices)
    return [_coordinates(points), faces]


def _edges(shape: Shape, deflection: float) -> list[Any]:
    curves = [e.discretize(Deflection=deflection) for e in shape.Edges if not e.Degenerated]
    lines = coin.SoLineSet()
    lines.numVertices.setValues(0, len(curves), [len(curve) for curve in curves])
    return [_coordinates([point for curve in curves for point in curve]), lines]


def _material(colour: Sequence[int], transparency: float) -> Any:
    material = coin.SoMaterial()
    material.diffuseColor = tuple(channel / 255 for channel in colour)
    material.transparency = transparency
    return material


def _coordinates(points: Sequence[Any]) -> Any:
    coordinates = coin.SoCoordinate3()
    coordinates.point.setValues(0, len(points), [tuple(point) for point in points])
    return coordinates
