"""A shaded picture of a solid with a colour for each face, drawn without a display."""

from __future__ import annotations

import base64
import struct
import zlib

import numpy as np
from numpy.typing import NDArray

from ...geometry.facets import Facets
from ...geometry.frames import Frame
from ...geometry.measures import Array

__all__ = ["rendered"]

Pixels = NDArray[np.uint8]

_WIDTH, _HEIGHT, _FINE = 720, 480, 2
_LIGHT = np.array([-0.25, 0.45, 0.86])


def rendered(facets: Facets, colours: Array, eye: Frame) -> str:
    """Return a PNG as a data address. It is seen from a frame's z, with that frame's y up."""
    corners = eye.local(facets.corners)
    low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    size = np.array([_WIDTH, _HEIGHT]) * _FINE
    scale = 0.94 * float((size / (high - low)[:2]).min())
    on_page = (corners - (low + high) / 2) * scale * [1, -1, 1] + [*(size / 2), 0]
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    nearest = np.full(size[::-1], -1)
    depths = np.full(size[::-1], -np.inf)
    for number in np.flatnonzero(normals[:, 2] * scale**2 > 0.01):
        _draw(on_page[number], int(number), nearest, depths)
    shade = 0.62 + 0.38 * normals @ _LIGHT / np.maximum(np.linalg.norm(normals, axis=1), 1e-300)
    tints = np.column_stack([colours[facets.faces] * shade[:, None], np.full(len(shade), 255)])
    image = np.vstack([tints, [128, 128, 128, 0]])[nearest]
    faces = np.append(facets.faces, -1)[nearest]
    image[(faces != np.roll(faces, 1, axis=0)) | (faces != np.roll(faces, 1, axis=1))] = (
        30,
        30,
        30,
        255,
    )
    smooth = image.reshape(_HEIGHT, _FINE, _WIDTH, _FINE, 4).mean(axis=(1, 3))
    return "data:image/png;base64," + base64.b64encode(_png(smooth.astype(np.uint8))).decode()


def _draw(triangle: Array, number: int, nearest: NDArray[np.int_], depths: Array) -> None:
    (left, top), (right, bottom) = triangle[:, :2].min(axis=0), triangle[:, :2].max(axis=0)
    window = np.s_[int(top) : int(bottom) + 2, int(left) : int(right) + 2]
    rows, columns = np.ogrid[window]
    weights = np.linalg.inv(np.column_stack([triangle[:, :2], np.ones(3)])).T
    shares = [x * columns + y * rows + rest for x, y, rest in weights]
    depth = sum(share * z for share, z in zip(shares, triangle[:, 2], strict=True))
    is_seen = (np.minimum(np.minimum(*shares[:2]), shares[2]) >= -1e-9) & (depth > depths[window])
    nearest[window][is_seen], depths[window][is_seen] = number, np.asarray(depth)[is_seen]


def _png(pixels: Pixels) -> bytes:
    height, width, _ = pixels.shape
    rows = np.insert(pixels.reshape(height, -1), 0, 0, axis=1)
    header = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 6, 0, 0, 0)
    chunks = (header, b"IDAT" + zlib.compress(rows.tobytes()), b"IEND")
    framed = (struct.pack(">I", len(c) - 4) + c + struct.pack(">I", zlib.crc32(c)) for c in chunks)
    return b"\x89PNG\r\n\x1a\n" + b"".join(framed)
