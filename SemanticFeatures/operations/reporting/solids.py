"""A solid as a file for other programs."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ...geometry.kernel import Shape, detached

__all__ = ["write_solid"]

_DEVIATION = 1e-4
"""Share of a solid's size by which the facets of an STL file may miss it."""
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])


def write_solid(shape: Shape, path: Path) -> None:
    """Write STEP or binary STL, by the file's suffix."""
    solid = detached(shape)
    if path.suffix == ".step":
        solid.exportStep(str(path))
        return
    points, triangles = solid.tessellate(_DEVIATION * solid.BoundBox.DiagonalLength)
    facets = np.zeros(len(triangles), _FACET)
    facets["corners"] = corners = np.array(points)[np.array(triangles)]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    facets["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True).clip(1e-30)
    path.write_bytes(bytes(80) + len(facets).to_bytes(4, "little") + facets.tobytes())
