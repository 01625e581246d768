"""From where a tool can reach a feature."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...geometry import tolerances
from ...geometry.frames import Frame
from ...geometry.measures import Array
from ...recognition.classifying import Setting
from ...recognition.found import Found
from ...recognition.survey import Face, Faces, Survey, points_of
from ...recognition.sweeps import free_run, ring

__all__ = ["Sight", "is_turned", "sights"]

_MOST_FACETS = 10
_CORNERS = np.array([[1, 1, 1], [13, 1, 1], [1, 13, 1], [1, 1, 13]]) / [[3], [15], [15], [15]]
_SLOTS = ("ThroughSlot", "BlindSlot")


@dataclass(frozen=True, eq=False)
class Sight:
    """What is hidden from a tool that comes from one direction.

    Attributes:
        hidden: the area that it cannot get at, on the ``faces``.
        blockers: the faces of other features that are in the way.
        also: the further directions that it is finished from.
    """

    way: Array
    hidden: float = 0.0
    faces: Faces = frozenset()
    blockers: Faces = frozenset()
    also: tuple[Array, ...] = ()


def sights(found: Found, setting: Setting, *, angled: bool) -> list[Sight]:
    """Return the directions that reach all of a feature, or else the one that comes nearest.

    The first is the natural one. Directions askew to the part count if set-ups may be ``angled``.
    """
    survey, envelope, own = setting.survey, setting.envelope, found.frame.z
    if not found.faces or found.type == "Facing":
        return [Sight(own)]
    ways: list[Array] = []
    for way in _ways(found, setting):
        square = envelope.axis_along(way)
        if (angled or square is not None) and all(way @ other < 0.999 for other in ways):
            ways.append(way if square is None else square)
    if not ways:
        return [Sight(own, sum(face.area for face in found.faces), found.faces, found.faces)]
    probes = _Probes(found.faces, survey)
    if found.is_hole or is_turned(found):
        seen = [_sight_along_axis(found, probes, survey, way) for way in ways]
        if found.type == "ThroughHole" and not any(map(probes.face, ways)):  # Sunk at both ends.
            return [probes.sight(ways[0], *ways[1:])]
        return [sight for sight in seen if not sight.hidden] or seen[:1]
    seen = [probes.sight(way) for way in ways if way is ways[0] or probes.face(way)]
    if clear := [sight for sight in seen if not sight.hidden]:
        return [one for one in clear if envelope.axis_along(one.way) is not None] or clear
    if found.sweep is None or found.is_blend:  # It is worked from several sides.
        best = min(seen, key=lambda sight: sight.hidden)
        others = sorted(envelope.ways, key=lambda way: probes.sight(best.way, way).hidden)
        return [probes.sight(best.way, *others, *ways)]
    along = (probes.sight(sign * found.sweep.frame.z) for sign in (1, -1) if seen[0].blockers)
    return [sight for sight in along if not sight.hidden] or seen[:1]


def is_turned(found: Found) -> bool:
    """Whether it goes round an axis, and is no hole."""
    return found.sweep is not None and found.sweep.is_turned and not found.is_hole


def _ways(found: Found, setting: Setting) -> Iterator[Array]:
    own, sweep = found.frame.z, found.sweep
    yield own
    if found.is_hole or is_turned(found):
        yield -own
    elif sweep is None or found.is_blend:
        yield from setting.envelope.ways if found.is_blend or not found.floors else ()
    else:
        flats = (
            face.carrier.axis for face in sorted(found.faces, key=hash) if face.carrier.is_flat
        )
        if found.type != "Passage" and found.type != "Pocket":
            yield from (way for way in flats if setting.envelope.axis_along(way) is not None)
        if found.type not in _SLOTS or found.profile == "general":
            is_profile = found.type not in _SLOTS or abs(own @ sweep.frame.z) > 0.99
            yield from (sweep.frame.z, -sweep.frame.z) if is_profile else ()


def _sight_along_axis(found: Found, probes: _Probes, survey: Survey, way: Array) -> Sight:
    """A hole needs its whole mouth free. A ring's tool comes from the side, or from an end."""
    frame = Frame.about(way, found.frame.origin)
    if not found.is_hole:
        outward = probes.spots - frame.point(frame.local(probes.spots) * [0, 0, 1])
        outward /= np.linalg.norm(outward, axis=1, keepdims=True)
        from_end, from_side = probes.sight(way), probes.sight(outward)
        is_behind = found.type == "Contour" and not probes.face(way)
        return from_end if from_side.hidden or is_behind else Sight(way)
    if not probes.face(way):
        return probes.sight(way)
    local = frame.local(points_of(found.faces))
    radius, top = float(np.hypot(local[:, 0], local[:, 1]).max()), float(local[:, 2].max())
    run = free_run(survey, frame, [ring(0.98 * radius)], (top, top), found.faces)
    area = sum(face.area for face in found.faces)
    return Sight(way, area, found.faces, run.stoppers[1]) if run.stoppers[1] else Sight(way)


class _Probes:
    """Points just off some faces, each standing for a share of their area."""

    def __init__(self, faces: Faces, survey: Survey) -> None:
        self._survey, self._faces = survey, faces
        rows = [_probes_of(face, survey) for face in sorted(faces, key=hash) if len(face.triangles)]
        self.spots, self._normals, self._areas, self._numbers, self._leeway = (
            np.concatenate(column) for column in zip(*rows, strict=True)
        )

    def face(self, way: Array) -> bool:
        """Whether none of them looks away from a direction."""
        return bool((self._normals @ way >= -self._leeway).all())

    def sight(self, *ways: Array) -> Sight:
        """Return what is hidden from all of some directions."""
        hidden, hit = np.ones(len(self.spots), dtype=bool), np.full(len(self.spots), -1)
        faces, needed = self._faces, []
        for way in ways:
            each = np.broadcast_to(way, self.spots.shape)
            facing = hidden & ((self._normals * each).sum(axis=1) >= -self._leeway)
            hit[facing] = self._survey.facets.first_hits(self.spots[facing], each[facing])[1]
            hidden[facing] = hit[facing] >= 0
            areas = np.bincount(self._numbers, self._areas * hidden, len(self._survey.faces))
            left = frozenset(f for f in faces if areas[f.number] > _noise(f) * f.area)
            needed += [way] if left != faces and way is not ways[0] else []
            if not (faces := left):
                break
        counts = hidden & np.isin(self._numbers, [face.number for face in faces])
        blockers = frozenset(self._survey.faces[n] for n in set(hit[counts].tolist()) - {-1})
        area = float(self._areas[counts].sum())
        return Sight(ways[0], area, faces, blockers - self._faces, tuple(needed))


def _noise(face: Face) -> float:
    """The share of a face that may seem hidden because its facets are coarse."""
    return 0.0 if face.carrier.is_flat else 0.11


def _probes_of(face: Face, survey: Survey) -> tuple[Array, Array, Array, Array, Array]:
    sides = face.triangles[:, 1:] - face.triangles[:, :1]
    normals = np.cross(sides[:, 0], sides[:, 1])
    areas = np.linalg.norm(normals, axis=1)
    # Facets at even steps of the area, so that slivers with wild normals are passed over.
    steps = (np.arange(_MOST_FACETS) + 0.5) / _MOST_FACETS * areas.sum()
    chosen, counts = np.unique(np.searchsorted(areas.cumsum(), steps), return_counts=True)
    shares = _CORNERS if face.carrier.is_flat else _CORNERS[:1]
    normals = np.repeat(normals[chosen] / areas[chosen, None], len(shares), axis=0)
    sag = min(survey.slack, 0.04 * (face.carrier.radius or np.inf)) * (not face.carrier.is_flat)
    spots = (shares @ face.triangles[chosen]).reshape(-1, 3) + normals * (2 * survey.gap + sag)
    weights = np.repeat(counts, len(shares)) * face.area / _MOST_FACETS / len(shares)
    leeway = 10 * tolerances.ASKEW if face.carrier.is_flat else 4 * tolerances.KINK
    return spots, normals, weights, np.full(len(spots), face.number), np.full(len(spots), leeway)
