"""Sensible values for a new feature, from where its user clicked."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ...constraints.expressions import ExpressionError
from ...features.classes import FeatureClass, Mount
from ...features.mounts import position_on
from ...features.parameters import Type
from ...features.references import feature_in
from ...geometry import tolerances
from ...geometry.frames import Frame
from ...geometry.measures import Array
from ...geometry.surfaces import Flat, Round, Surface
from ...model.semantic.evaluation import Evaluation
from .picking import Pick, exit_face

__all__ = ["placing", "suggested"]

_USUAL_FACE, _USUAL_THICKNESS = 60.0, 20.0
"""The sizes of the host that the classes' usual values are meant for."""
_DEPTHS = ("depth", "counterbore_depth", "radius", "size")


def suggested(
    now: Evaluation, cls: FeatureClass, picks: Sequence[Pick], features: Sequence[str]
) -> dict[str, object]:
    """Return values for a class, given the faces or edges that are picked and the features."""
    values: dict[str, object] = {}
    face = next((pick for pick in picks if not pick.is_edge), None)
    if cls.mount is Mount.EDGES:
        values["edges"] = tuple(dict.fromkeys(pick.name for pick in picks))
    elif cls.mount.is_pattern:
        values |= _copying(now, cls, face, features)
    elif face is not None and "on" in cls.parameters:
        values |= placing(now, cls, face)
    host = feature_in(face.name if face else picks[0].name) if picks else None
    return {**_sizes(now, cls, host), **values}


def placing(now: Evaluation, cls: FeatureClass, pick: Pick) -> dict[str, object]:
    """Return the attachments and the position that put a class where a face was picked."""
    try:
        on = now.layout.surface(pick.name)
    except ExpressionError:
        return {"on": pick.name}  # The verdict says why it does not do.
    step = _round(_extent(now, feature_in(pick.name)).max() / 100, down=True)
    numbers = position_on(on, Frame(pick.point, on.frame.axes))
    values: dict[str, object] = {
        name: round(round(value / step) * step, 9) if name != "around" else float(round(value))
        for name, value in numbers.items()
        if name in cls.parameters and name != "turn" and (value or name != "around")
    }
    normal = on.normal_at(pick.point)
    sides = sorted(_sides(now, cls, pick, on), key=lambda side: side[0])
    for key, faces in cls.attach.items():
        if faces in (("bottom",), ("top",)):
            values[key] = exit_face(now, pick.point, -normal) or ""
        elif chosen := _stops(faces, sides, taken=[k for k in "xy" if k not in values]):
            names = tuple(name for _, name, _ in chosen)
            values[key] = names if len(faces) > 1 else names[0]
            values = {k: v for k, v in values.items() if k not in {axis for _, _, axis in chosen}}
    return {"on": pick.name, **values}


def _sides(
    now: Evaluation, cls: FeatureClass, pick: Pick, on: Surface
) -> Iterator[tuple[float, str, str]]:
    """Yield the faces that a feature could end on: how far, the name, and the axis across it."""
    leans = cls.additive and bool(cls.closures - {"bottom"})
    names = now.design.features if leans else [feature_in(pick.name)]
    normal = on.normal_at(pick.point)
    for name, surface in now.layout.surfaces(names):
        if isinstance(surface, Round):
            if isinstance(on, Flat) and not leans and abs(surface.frame.z @ normal) > 0.5:
                yield from [(surface.radius, name, "x")] * 2
        elif abs(surface.frame.z @ normal) <= tolerances.DIRECTION:
            rises = (surface.centre - pick.point) @ normal > 0 and surface.height(pick.point) > 0
            along_x = isinstance(on, Flat) and abs(surface.frame.z @ on.frame.axes[0]) > 0.7
            if rises or not leans:
                yield abs(surface.height(pick.point)), name, "x" if along_x else "y"


def _stops(
    faces: Sequence[str], sides: Sequence[tuple[float, str, str]], taken: Sequence[str]
) -> list[tuple[float, str, str]]:
    """Return the nearest side, with the one opposite it or the nearest one across it."""
    free = [side for side in sides if side[2] not in taken]
    if len(faces) == 1 or not free:
        return free[:1]
    is_opposite = set(faces) in ({"left", "right"}, {"front", "back"})
    partners = [side for side in free[1:] if (side[2] == free[0][2]) == is_opposite]
    return [free[0], partners[0]] if partners else []


def _copying(
    now: Evaluation, cls: FeatureClass, face: Pick | None, features: Sequence[str]
) -> dict[str, object]:
    design = now.design
    originals = list(features) or ([feature_in(face.name)] if face else list(design.features)[-1:])
    values: dict[str, object] = {"of": tuple(originals)}
    hosts = [host for name in originals for host in design.features[name].hosts]
    if cls.mount is Mount.MIRROR and hosts:
        values["about"] = (f"{hosts[0]}.left", f"{hosts[0]}.right")
    elif cls.mount is Mount.CIRCLE:
        others = [*hosts, *(name for name in design.features if name not in originals)]
        rounds = (
            name for name, surface in now.layout.surfaces(others) if isinstance(surface, Round)
        )
        values["about"] = next(rounds, "")
    elif cls.mount is Mount.GRID and originals:
        pitch = _round(1.5 * _extent(now, originals[0])[:2].max())
        values |= {p.name: pitch for p in cls.numbers if p.type is Type.LENGTH}
    if face is not None and features and "about" in cls.parameters:
        values["about"] = face.name if cls.mount is Mount.CIRCLE else (face.name,)
    return values


def _sizes(now: Evaluation, cls: FeatureClass, host: str | None) -> Mapping[str, float]:
    """Return the usual sizes, scaled to the host."""
    thickness, width, _ = sorted(_extent(now, host)) if host else (_USUAL_THICKNESS, _USUAL_FACE, 0)
    across = width / _USUAL_FACE
    scales = {name: min(across, thickness / _USUAL_THICKNESS) for name in _DEPTHS}
    return {
        p.name: _round(p.usual * scales.get(p.name, across)) if p.type is Type.LENGTH else p.usual
        for p in cls.numbers
        if p.name in cls.table.get("parameters", ())
        and p.default is None
        and p.name not in cls.derived
    }


def _extent(now: Evaluation, name: str) -> Array:
    placed = now.layout.placed(name)
    return np.ptp(placed.instances[0].shape.points, axis=0) if placed else np.full(3, _USUAL_FACE)


def _round(size: float, *, down: bool = False) -> float:
    """Return a size to two digits with an even or a half second one, or the power of ten below."""
    power = 10.0 ** math.floor(math.log10(size) + 1e-9)
    return power if down else round(round(2 * size / power) * power / 2, 9)
