"""Shapes drawn over the 3D view. They are in no document, and change no colours."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pivy import coin

from ..geometry.kernel import Matrix, Part, Shape, detached
from ..validity.findings import Finding

__all__ = ["AFFECTED", "CAUSE", "Highlight"]

Colour = tuple[int, int, int]

# Vermilion and sky blue stay apart for every kind of colour blindness, on light and on dark.
AFFECTED: Colour = (230, 97, 0)
CAUSE: Colour = (40, 150, 230)

_DETAIL = 500
_NAME = "SemanticFeaturesHighlight"


class Highlight:
    """The finding that is shown in a 3D view, if any."""

    def __init__(self) -> None:
        self._shown: tuple[Any, Any] | None = None

    def show(self, view: Any, finding: Finding, placement: Matrix) -> None:
        """Show what is affected and what causes it, through whatever lies in front of them."""
        self.clear()
        node = coin.SoAnnotation()
        node.setName(_NAME)
        unpickable = coin.SoPickStyle()
        unpickable.style = coin.SoPickStyle.UNPICKABLE
        node.addChild(unpickable)
        affected = (*finding.faces, *finding.cells)
        for shapes, colour, clear in (
            (finding.cause_shapes, CAUSE, 0.8),
            (affected, AFFECTED, 0.3),
        ):
            if shapes:
                node.addChild(_drawing(detached(Part.Compound(shapes), placement), colour, clear))
        scene = view.getSceneGraph()
        scene.ref()  # The view may be closed before the highlight is cleared.
        scene.addChild(node)
        self._shown = scene, node

    def clear(self) -> None:
        """Take the highlight away."""
        if self._shown is not None:
            (scene, node), self._shown = self._shown, None
            scene.removeChild(node)
            scene.unref()


def _drawing(shape: Shape, colour: Colour, transparency: float) -> Any:
    deflection = shape.BoundBox.DiagonalLength / _DETAIL
    points, triangles = shape.tessellate(deflection)
    faces = coin.SoIndexedFaceSet()
    indices = [index for triangle in triangles for index in (*triangle, -1)]
    faces.coordIndex.setValues(0, len(indices), indices)

    curves = [
        edge.discretize(Deflection=deflection) for edge in shape.Edges if not edge.Degenerated
    ]
    lines = coin.SoLineSet()
    lines.numVertices.setValues(0, len(curves), [len(curve) for curve in curves])

    flat, thick = coin.SoLightModel(), coin.SoDrawStyle()
    flat.model, thick.lineWidth = coin.SoLightModel.BASE_COLOR, 2
    group = coin.SoSeparator()
    for child in (
        *(flat, thick),
        *(_material(colour, transparency), _coordinates(points), faces),
        *(_material(colour, 0), _coordinates([p for curve in curves for p in curve]), lines),
    ):
        group.addChild(child)
    return group


def _material(colour: Colour, transparency: float) -> Any:
    material = coin.SoMaterial()
    material.diffuseColor = tuple(channel / 255 for channel in colour)
    material.transparency = transparency
    return material


def _coordinates(points: Sequence[Any]) -> Any:
    coordinates = coin.SoCoordinate3()
    coordinates.point.setValues(0, len(points), [tuple(point) for point in points])
    return coordinates
