"""A picture of each finding, drawn without a display."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from ...geometry.kernel import KERNEL_ERRORS, Part, Shape, Vector, detached
from ...geometry.measures import Array, outline_points
from ...validity.findings import Finding

__all__ = ["pictures_of"]

_SIZE = 1000
_DETAIL = 200
# Seen from above, the front and the right, with y running down the page.
_EYE = np.array([[1, 1, 0] / np.sqrt(2), [1, -1, -2] / np.sqrt(6)]).T


def pictures_of(solids: Sequence[Shape], findings: Sequence[Finding]) -> list[str]:
    """Return an SVG for each finding, or no text where there is nothing to draw."""
    pictures = []
    for finding in findings:
        layers = {
            "part": solids,
            "cause": finding.cause_shapes,
            "affected": (*finding.faces, *finding.cells),
        }
        try:
            pictures.append(
                _picture({name: Part.Compound(list(s)) for name, s in layers.items() if s})
            )
        except KERNEL_ERRORS:
            pictures.append("")
    return pictures


def _picture(layers: dict[str, Shape]) -> str:
    if not layers:
        return ""
    # A tool that goes through all is far longer than the part, so only its near half counts.
    points = outline_points(layers.get("part") or Part.Compound(list(layers.values()))) @ _EYE
    if not len(points):
        return ""
    if "affected" in layers and len(affected := outline_points(layers["affected"]) @ _EYE):
        nearest = np.linalg.norm(affected - points.mean(axis=0), axis=1).argsort()
        points = np.vstack([points, affected[nearest[: len(affected) // 2]]])
    middle, size = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max()

    def on_page(spots: Iterable[Vector]) -> Array:
        flat = np.reshape([tuple(spot) for spot in spots], (-1, 3)) @ _EYE
        return np.round((flat - middle) * 0.85 * _SIZE / size + _SIZE / 2)

    groups = []
    for name, shape in layers.items():
        copy = detached(shape)
        corners, triangles = copy.tessellate(size / _DETAIL)
        fill = _filling(on_page(corners)[np.array(triangles, dtype=int).reshape(-1, 3)])
        edges = (edge for edge in copy.Edges if not edge.Degenerated)
        lines = "".join(_path(on_page(edge.discretize(Deflection=size / _SIZE))) for edge in edges)
        groups.append(f'<g class="{name}"><path class="fill" d="{fill}"/><path d="{lines}"/></g>')
    return f'<svg viewBox="0 0 {_SIZE} {_SIZE}" role="img">{"".join(groups)}</svg>'


def _filling(triangles: Array) -> str:
    """Return one path of all triangles. Wound the same way, they fill their outline evenly."""
    turns = np.linalg.det(triangles[:, 1:] - triangles[:, :1])
    wound = np.where((turns > 0)[:, None, None], triangles, triangles[:, ::-1])
    return "".join(_path(triangle) for triangle in wound[np.abs(turns) > 0.5])


def _path(points: Array) -> str:
    return "M" + " ".join(f"{x:.0f} {y:.0f}" for x, y in points)
