"""Fillets and chamfers: faces that take the place of an outside edge."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from ..geometry import tolerances
from ..geometry.frames import Frame, unit
from ..geometry.measures import Array
from .carriers import Sort, is_along
from .classifying import Setting
from .found import Found
from .survey import Bend, Face, Faces, Joint, area_of, groups, points_of

__all__ = [
    "blends_among",
    "edge_blends_among",
    "is_chamfer",
    "is_fillet",
    "is_inside_blend",
    "nominal_volume",
    "rim_height",
]

_WIDEST_FILLET = math.radians(150)
_STEEPEST_CHAMFER = math.cos(math.radians(76))
_FLATTEST_CORNER = math.cos(math.radians(50))


def is_fillet(face: Face) -> bool:
    """Whether a face is round on the outside, and runs smoothly into those on its two sides."""
    carrier = face.carrier
    if carrier.is_flat or carrier.sort is Sort.CONE:
        return False
    if carrier.hollow and carrier.sort is not Sort.OTHER:
        return False
    smooth = [joint for joint in face.joints if joint.bend is Bend.SMOOTH]
    if carrier.sort in (Sort.OTHER, Sort.EXTRUDED):  # It may turn a corner between true fillets.
        beside = [j.other.carrier for j in smooth if j.other.carrier.radius]
        is_narrow = (c for c in beside if not c.hollow and face.area < 8 * c.radius * _length(face))
        return (
            len(smooth) > 2 and any(is_narrow) and _width(face) < 4 * max(c.radius for c in beside)
        )
    sides = [j for j in smooth if j.other.sheet is not face.sheet and _runs_along(face, j)]
    if carrier.sort is not Sort.CYLINDER:
        return bool(sides)
    # Beside a hollow wall that is as long, it is a wave in a contour.
    is_wave = any(
        j.other.carrier.hollow and j.other.carrier.runs_along(carrier.axis) for j in sides
    )
    same = [face, *(j.other for j in smooth if j.other.sheet is face.sheet)]
    return bool(sides) and not is_wave and sum(map(_arc, set(same))) < _WIDEST_FILLET


def is_chamfer(face: Face) -> bool:
    """Whether a face is a strip, flat or conical, across a corner between two wider faces."""
    if face.carrier.sort not in (Sort.PLANE, Sort.CONE):
        return False
    outside = [joint for joint in face.joints if joint.bend is Bend.CONVEX]
    if face.carrier.sort is Sort.CONE:
        outside = [j for j in outside if j.other.carrier.is_about(face.carrier, _width(face) / 20)]
        sorts = {joint.other.carrier.sort for joint in outside}
        return sorts >= {Sort.PLANE, Sort.CYLINDER} and _width(face) < _radius(face)
    return _cuts_across(outside, 2.0)


def is_inside_blend(face: Face) -> bool:
    """Whether a face is a fillet or a chamfer in an inside corner."""
    carrier = face.carrier
    if carrier.sort in (Sort.CYLINDER, Sort.TORUS, Sort.SPHERE):
        sides = [f for f in face.neighbours(Bend.SMOOTH) if f.sheet is not face.sheet]
        return carrier.hollow and sum(not is_fillet(side) for side in sides) > 1
    inside = [joint for joint in face.joints if joint.bend is Bend.CONCAVE]
    if carrier.sort is Sort.CONE:
        return len({j.other.sheet for j in inside}) > 1 and _width(face) < _radius(face) / 2
    return carrier.is_flat and _cuts_across(inside, 1.0)


def edge_blends_among(faces: Iterable[Face]) -> Faces:
    """Return the faces that are fillets or chamfers, unless an outline has a use for them."""
    return frozenset(
        face
        for face in faces
        if is_fillet(face) or _is_stopped_chamfer(face) or _turns_a_corner(face)
    )


def _turns_a_corner(face: Face) -> bool:
    """Whether it is in a chamfer that runs smoothly round a corner."""
    sorts = {face.carrier.sort} ^ {Sort.PLANE, Sort.CONE}
    beside = (other for other in face.neighbours(Bend.SMOOTH) if {other.carrier.sort} == sorts)
    return any(map(is_chamfer, beside)) and is_chamfer(face)


def _is_stopped_chamfer(face: Face) -> bool:
    """Whether it is a chamfer that runs into faces far larger than its own section."""
    stops = face.neighbours(Bend.CONCAVE)
    is_small = all(10 * (2 * _width(face)) ** 2 < stop.area or is_chamfer(stop) for stop in stops)
    along = (j.length for j in face.joints if j.bend is Bend.CONCAVE)
    return bool(stops) and is_small and max(along) < 3 * _width(face) and is_chamfer(face)


def blends_among(setting: Setting, faces: Iterable[Face]) -> Iterator[Found]:
    """Yield each chain of fillets or of chamfers of one size."""
    faces, gap = list(faces), setting.survey.gap

    def is_one_fillet(face: Face, joint: Joint) -> bool:
        radii = face.carrier.radius, joint.other.carrier.radius
        return abs(radii[0] - radii[1]) <= gap or not all(radii)

    for chain in groups(filter(is_fillet, faces), is_one_fillet):
        radius = max(chain, key=lambda face: (face.carrier.radius > 0, face.area)).carrier.radius
        yield _blend(setting, "Fillet", chain, {"radius": radius or _width(next(iter(chain)))})
    for chain in groups(filter(is_chamfer, faces), lambda face, joint: True):
        size = _chamfer_width(max(chain, key=lambda face: face.area)) / math.sqrt(2)
        yield _blend(setting, "Chamfer", chain, {"size": size})


def rim_height(faces: Faces, way: Array, blends: Faces, gap: float) -> float:
    """Return how far faces would reach in a direction, if their edge there were not broken."""
    top = float((points_of(faces) @ way).max())
    rim = (
        joint.other
        for face in faces
        for joint in face.joints
        if joint.bend is not Bend.CONCAVE and joint.other not in faces
        if joint.point @ way >= top - 2 * gap and joint.other_normal @ way < 0.99
    )
    broken = [face for face in set(rim) if face in blends or is_chamfer(face)]
    return max(top, float((points_of(broken) @ way).max())) if broken else top


def nominal_volume(blend: Found) -> float:
    """Return what a blend would take off a square edge."""
    sizes = blend.parameters
    if blend.type == "Fillet":
        return area_of(blend.faces) * sizes["radius"] * (2 / math.pi - 0.5)
    return area_of(blend.faces) * sizes.get("size", sizes.get("width", 0)) / math.sqrt(8)


def _cuts_across(joints: Sequence[Joint], widest: float) -> bool:
    """Whether two edges bound a strip across a corner, narrow beside the faces that it joins."""
    gentle = [j for j in joints if j.normal @ j.other_normal > _STEEPEST_CHAMFER]
    return any(
        is_along(one.tangent, other.tangent)
        and one.tangent @ other.tangent < 0
        and one.other_normal @ other.other_normal < _FLATTEST_CORNER
        and _across(one, other) < max(one.length, other.length)
        and _across(one, other) < widest * max(_width(one.other), _width(other.other))
        for one, other in itertools.combinations(gentle, 2)
    )


def _blend(setting: Setting, kind: str, chain: Faces, sizes: dict[str, float]) -> Found:
    spots, normals = (np.concatenate(both) for both in zip(*(f.spots for f in chain), strict=True))
    axes = setting.envelope.frame.axes
    seen = [way for way in (*axes, *-axes) if (normals @ way).min(initial=0) > -tolerances.KINK]
    approach = min(seen, key=setting.awkwardness) if seen else unit(normals[0])
    origin = spots[(spots @ approach).argmax()]
    return Found(kind, "general", chain, Frame.about(approach, origin), sizes)


def _chamfer_width(face: Face) -> float:
    if face.carrier.sort is Sort.CONE:
        radii = np.linalg.norm(face.carrier.off_axis(face.points), axis=1)
        return math.hypot(np.ptp(radii), np.ptp(face.points @ face.carrier.axis))
    longest = max(face.joints, key=lambda joint: joint.length)
    return float(np.ptp(face.points @ np.cross(longest.tangent, longest.normal)))


def _runs_along(face: Face, joint: Joint) -> bool:
    """Whether an edge is a side of a round face, and not one of its curved ends."""
    carrier = face.carrier
    if carrier.sort is Sort.TORUS:
        way = np.cross(carrier.axis, carrier.off_axis(joint.point))
        return bool(abs(way @ joint.tangent) >= 0.9 * np.linalg.norm(way))
    return carrier.sort is Sort.SPHERE or bool(abs(joint.tangent @ carrier.axis) > 0.9)


def _arc(face: Face) -> float:
    return face.area / face.carrier.radius / float(np.ptp(face.points @ face.carrier.axis) or 1)


def _radius(face: Face) -> float:
    return float(np.linalg.norm(face.carrier.off_axis(face.points), axis=1).max())


def _across(one: Joint, other: Joint) -> float:
    return float(np.linalg.norm(np.cross(one.point - other.point, one.tangent)))


def _length(face: Face) -> float:
    return sum(joint.length for joint in face.joints) / 2


def _width(face: Face) -> float:
    """About that of a strip, and half that of a square."""
    return face.area / (_length(face) or 1)
