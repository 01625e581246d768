"""The transforms of PartDesign's patterns, derived from their parameters: none are stored."""

from __future__ import annotations

import itertools

import numpy as np

from ..geometry.kernel import FreeCAD, Matrix, Vector
from .objects import DocumentObject, is_a
from .references import UnknownReference, line_of, plane_of

__all__ = ["transforms"]


def transforms(pattern: DocumentObject, centre: Vector) -> list[Matrix]:
    """Return a matrix for each instance, in the Body's coordinates, the original's first.

    ``centre`` is the original's centre of mass, about which it is scaled.

    Raises:
        UnknownReference: the pattern, or something it refers to, is of an unknown kind.
    """
    is_multiple = is_a(pattern, "PartDesign::MultiTransform")
    matrices = [FreeCAD.Matrix()]
    for part in pattern.Transformations if is_multiple else [pattern]:
        if is_a(part, "PartDesign::Scaled"):
            matrices = _scaled(part, matrices, centre)
        else:
            matrices = [new * old for new in _rigid(part) for old in matrices]
    return matrices


def _rigid(pattern: DocumentObject) -> list[Matrix]:
    if is_a(pattern, "PartDesign::LinearPattern"):
        shifts = itertools.product(_shifts(pattern, ""), _shifts(pattern, "2"))
        return [FreeCAD.Placement(a + b, FreeCAD.Rotation()).toMatrix() for a, b in shifts]
    if is_a(pattern, "PartDesign::PolarPattern"):
        point, direction = line_of(pattern.Axis)
        count, angle = pattern.Occurrences, pattern.Angle.Value
        gaps = count if np.isclose(angle, 360) else count - 1
        turns = (FreeCAD.Rotation(direction, turn) for turn in _offsets(pattern, "", angle, gaps))
        return [FreeCAD.Placement(FreeCAD.Vector(), turn, point).toMatrix() for turn in turns]
    if is_a(pattern, "PartDesign::Mirrored"):
        point, normal = plane_of(pattern.MirrorPlane)
        return [FreeCAD.Matrix(), _about(point, np.eye(3) - 2 * np.outer(normal, normal))]
    raise UnknownReference


def _shifts(pattern: DocumentObject, row: str) -> list[Vector]:
    """Return the shifts along the first direction, or along the second (FreeCAD 1.1)."""
    count = getattr(pattern, f"Occurrences{row}", 1)
    if count < 2:
        return [FreeCAD.Vector()]
    direction = line_of(getattr(pattern, f"Direction{row}")).direction
    length = getattr(pattern, f"Length{row}").Value
    return [direction * offset for offset in _offsets(pattern, row, length, count - 1)]


def _offsets(pattern: DocumentObject, row: str, whole: float, gaps: int) -> list[float]:
    """Return each instance's distance or angle from the original."""
    steps = [whole / max(gaps, 1)] * (getattr(pattern, f"Occurrences{row}") - 1)
    if str(getattr(pattern, f"Mode{row}", "")).lower() in ("offset", "spacing"):
        cycle = list(getattr(pattern, f"SpacingPattern{row}", ()))
        usual = itertools.cycle(
            cycle if len(cycle) > 1 else [getattr(pattern, f"Offset{row}").Value]
        )
        own = itertools.chain(getattr(pattern, f"Spacings{row}", ()), itertools.repeat(-1))
        steps = [a if a != -1 else b for a, b, _ in zip(own, usual, steps, strict=False)]
    sign = -1 if getattr(pattern, f"Reversed{row}") else 1
    return [sign * offset for offset in itertools.accumulate(steps, initial=0.0)]


def _scaled(scaled: DocumentObject, matrices: list[Matrix], centre: Vector) -> list[Matrix]:
    """Scale the instances so far in equal batches, each about its own centre."""
    factors = np.linspace(1, scaled.Factor, scaled.Occurrences)
    if len(matrices) == 1:
        matrices = matrices * len(factors)
    if len(matrices) % len(factors):
        raise UnknownReference
    each = np.repeat(factors, len(matrices) // len(factors))
    return [
        _about(matrix.multiply(centre), factor * np.eye(3)) * matrix
        for matrix, factor in zip(matrices, each, strict=True)
    ]


def _about(point: Vector, linear: np.ndarray) -> Matrix:
    """Return the matrix that applies a linear map and leaves a point where it is."""
    matrix = np.eye(4)
    matrix[:3, :3] = linear
    matrix[:3, 3] = (np.eye(3) - linear) @ np.array(point)
    return FreeCAD.Matrix(*matrix.flatten().tolist())
