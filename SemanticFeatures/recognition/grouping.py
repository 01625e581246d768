"""Which faces make one prismatic feature.

Where one cut meets another it leaves an outside edge, so faces that inside edges connect are a
*fragment* of one feature. A fragment is joined with those that other features have parted it from,
until the prism that they bound is empty.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import NDArray

from ..geometry.interruption import checkpoint
from ..geometry.measures import Array
from .carriers import is_along
from .classifying import Setting
from .found import Found
from .prisms import Fit, axes_of, corners_of, fitted
from .survey import Bend, Face, Faces, Joint, area_of, groups, points_of

__all__ = ["Grouping", "fragments_of"]

_MOST_TRIES = 8
_CUT_BY_CUT = ("rectangular", "obround", "round_end")


def fragments_of(faces: Iterable[Face], *, flush: bool = True) -> list[Faces]:
    """Return the fragments among some faces, those with the most faces first.

    Faces that are ``flush`` with each other are mostly one that was split, but not always.
    """

    def joins(face: Face, joint: Joint) -> bool:
        is_rounded = face.carrier.hollow or (flush and face.sheet is joint.other.sheet)
        return joint.bend is Bend.CONCAVE or (joint.bend is Bend.SMOOTH and is_rounded)

    found = groups(faces, joins)
    return sorted(found, key=lambda faces: (-len(_sheets(faces)), -float(f"{area_of(faces):.6g}")))


class Grouping:
    """Takes prismatic features out of a set of faces that nothing explains yet."""

    def __init__(self, setting: Setting, left: set[Face]) -> None:
        self._setting, self._left = setting, left

    def features(self, *, capped: bool, lone: bool = False) -> Iterator[Found]:
        """Yield the features that start from a fragment, or from a ``lone`` face."""
        fragments = fragments_of(self._left - self._setting.edge_blends)
        if lone:
            fragments += fragments_of(self._left & self._setting.edge_blends)
        pool = _Pool(fragments)
        for fragment in fragments:
            is_lone = len(_sheets(fragment)) == 1 and not next(iter(fragment)).carrier.hollow
            if is_lone == lone and fragment <= self._left:
                checkpoint()
                whole = self._feature(fragment, pool, capped=capped)
                if lone and not (whole and whole.match and _is_strip(whole)):
                    continue
                found = [whole] if whole and whole.match else self._parted(fragment, whole, pool)
                pool.remove(face for feature in found for face in feature.faces)
                yield from found

    def loops(self) -> Iterator[Found]:
        """Yield the passages whose walls close round, though some meet in outside edges."""
        seen: set[Face] = set()
        for fragment in fragments_of(self._left - self._setting.edge_blends):
            for axis in axes_of(self._setting, fragment) if seen.isdisjoint(fragment) else ():
                walls = _walls_beside(fragment, axis, self._left)
                is_more = walls > fragment and all(f.carrier.runs_along(axis) for f in walls)
                fit = fitted(self._setting, walls, axis, capped=True) if is_more else None
                seen |= walls if is_more else set()
                if fit and fit.is_empty and not fit.sweep.openings:
                    yield self._setting.instance(fit.sweep) or self._setting.general(fit.sweep)
                    break

    def _feature(self, fragment: Faces, pool: _Pool, *, capped: bool) -> Found | None:
        best = self._best(fragment, capped=capped) or self._completed(fragment, pool, capped=capped)
        tried: set[Faces] = set()
        while best and (more := self._with_relative(best, pool, tried, capped=capped)):
            best = more
        if best and (lips := self._lips(best[1])):
            best = self._best(best[0].faces | lips, capped=capped) or best
        return best and self._lowered(best[0], capped=capped)

    def _lips(self, fit: Fit) -> Faces:
        """Return the walls of a neck that opens a prism along its length, as in a T-slot."""
        axis, own = fit.sweep.frame.z, fit.sweep.faces
        joints = (j for face in own for j in face.joints if is_along(j.tangent, axis))
        beside = {j.other for j in joints if j.other in self._left and j.other not in own}
        lone = [f for f in beside if f.carrier.is_flat and not f.neighbours(Bend.CONCAVE)]
        gap = self._setting.survey.gap
        return frozenset(
            one
            for one, other in itertools.permutations(lone, 2)
            if one.carrier.axis @ other.carrier.axis < -0.99
            and _is_in_front(frozenset([one]), frozenset([other]), gap)
        )

    def _completed(self, faces: Faces, pool: _Pool, *, capped: bool) -> tuple[Found, Fit] | None:
        """Add the fragments that face some faces, until the prism between them is empty."""
        if not self._has_outline(faces, capped=capped):
            return None
        gap = self._setting.survey.gap
        for other in itertools.islice(pool.facing(faces, gap), _MOST_TRIES):
            if pool.face_each_other(faces, other, gap) and self._has_outline(
                faces | other, capped=capped
            ):
                faces |= other
                if best := self._best(faces, capped=capped):
                    return best
        return None

    def _with_relative(
        self, best: tuple[Found, Fit], pool: _Pool, tried: set[Faces], *, capped: bool
    ) -> tuple[Found, Fit] | None:
        found, fit = best
        for other in pool.within(fit, self._setting.survey.gap):
            if other not in tried:
                tried.add(other)
                both = self._best(found.faces | other, capped=capped)
                if both and (both[0].match or not found.match):
                    return both
        return None

    def _has_outline(self, faces: Faces, *, capped: bool) -> bool:
        axes = axes_of(self._setting, faces)
        return any(fitted(self._setting, faces, axis, capped=capped) for axis in axes)

    def _best(self, faces: Faces, *, capped: bool) -> tuple[Found, Fit] | None:
        """Return the first class that some faces are an instance of, or else the first prism."""
        setting, first = self._setting, None
        axes = axes_of(setting, faces)
        for is_capped in (False, True)[capped:]:
            for axis in axes:
                fit = fitted(setting, faces, axis, capped=is_capped)
                if fit is None or not fit.is_empty:
                    continue
                if found := setting.instance(fit.sweep):
                    return found, fit
                first = first or fit
            if first is None:
                return None
        assert first is not None
        axis = first.sweep.frame.z
        if corners := corners_of(setting, faces, axis):
            whole = fitted(setting, faces | corners, axis, capped=capped)
            first = whole if whole and whole.is_empty else first
        return setting.general(first.sweep), first

    def _lowered(self, found: Found, *, capped: bool) -> Found:
        """A feature starts where its own faces do: in a step's floor, say, and not in the air."""
        assert found.sweep is not None
        up, setting = found.frame.z, self._setting
        slack = (found.sweep.points @ up).max() - (points_of(found.faces) @ up).max()
        if capped or slack <= setting.survey.gap or found.is_blend or found.type == "Facing":
            return found
        fit = fitted(setting, found.faces, found.sweep.frame.z, lid=up)
        lower = fit and (setting.instance(fit.sweep) if found.match else setting.general(fit.sweep))
        return lower if lower and lower.entry == found.entry else found

    def _parted(self, fragment: Faces, whole: Found | None, pool: _Pool) -> list[Found]:
        """Return the plain features that share a floor, if the strategy prefers them."""
        rank = self._setting.strategy.rank
        faces = whole.faces if whole else fragment
        limit = rank(whole.entry if whole else "any Contour")
        floors = [face for face in faces if face.carrier.is_flat and len(_sheets(faces)) > 2]
        floors.sort(key=lambda face: (-len(face.neighbours(Bend.CONCAVE)), -face.area))
        for floor in floors[:2]:
            parts = self._on_floor(
                frozenset(f for f in faces if f.sheet is floor.sheet), faces, pool
            )
            if len(parts) > 1 and max(rank(part.entry) for part in parts) < limit:
                return parts
        if whole is None and len(halves := fragments_of(fragment, flush=False)) > 1:
            best = [
                self._best(half, capped=False) or self._best(half, capped=True) for half in halves
            ]
            if all(best):
                return [one[0] for one in best if one]
        return [whole] if whole else []

    def _on_floor(self, floor: Faces, faces: Faces, pool: _Pool) -> list[Found]:
        standing = {other for face in floor for other in face.neighbours(Bend.CONCAVE)}
        up = next(iter(floor)).carrier.axis
        if corners_of(self._setting, faces, up) or not standing >= faces - floor:
            return []
        chains = fragments_of(faces - floor)
        inner = _Pool([*chains, *pool.others(faces)], shared=floor)
        parts: list[Found] = []
        for chain in chains:
            if not any(chain <= part.faces for part in parts):
                part = self._feature(chain | floor, inner, capped=False)
                part = part or self._feature(chain | floor, inner, capped=True)
                if part is None or part.match is None or part.profile not in _CUT_BY_CUT:
                    return []
                inner.remove(part.faces)
                parts.append(part)
        return parts


class _Pool:
    """The fragments that are not yet part of a feature. Faces that are ``shared`` bind nobody."""

    def __init__(self, fragments: list[Faces], shared: Faces = frozenset()) -> None:
        self._fragments, self._shared = fragments, shared
        self._spots = np.reshape([min(f, key=hash).points.mean(axis=0) for f in fragments], (-1, 3))
        self._is_free = np.ones(len(fragments), dtype=bool)
        self._place = {face: place for place, faces in enumerate(fragments) for face in faces}

    def remove(self, faces: Iterable[Face]) -> None:
        self._is_free[[self._place[face] for face in faces if face in self._place]] = False

    def others(self, faces: Faces) -> list[Faces]:
        return self._chosen(self._is_free, faces)

    def facing(self, faces: Faces, gap: float) -> Iterator[Faces]:
        """Yield those that are in front of some faces, and they of them: the likeliest first."""
        is_ahead = self._is_free.copy()
        for plane in (s.carrier for s in _sheets(faces) if s.carrier.is_flat):
            is_ahead &= (self._spots - plane.origin) @ plane.axis >= -gap
        sheets = _sheets(faces - self._shared)
        apart = np.linalg.norm(self._spots - points_of(faces - self._shared).mean(axis=0), axis=1)

        def likelihood(other: Faces) -> tuple[bool, float]:
            return sheets.isdisjoint(_sheets(other)), apart[self._place[next(iter(other))]]

        others = sorted(self._chosen(is_ahead, faces), key=likelihood)
        return (other for other in others if self.face_each_other(faces, other, gap))

    def face_each_other(self, faces: Faces, others: Faces, gap: float) -> bool:
        return _is_in_front(faces - self._shared, others, gap) and _is_in_front(others, faces, gap)

    def within(self, fit: Fit, gap: float) -> list[Faces]:
        """Return those in a prism's run that share a surface with it, or end it."""
        sweep, run = fit.sweep, fit.run
        box, spots = sweep.frame.local(sweep.points), sweep.frame.local(self._spots)
        low, high = box.min(axis=0), box.max(axis=0)
        low[2], high[2] = (
            sweep.span[n] if sweep.floors[n] else (run.low, run.high)[n] for n in (0, 1)
        )
        margin = 2 * gap + 0.02 * np.ptp(box, axis=0) * [1, 1, 0]
        is_inside = ((spots >= low - margin) & (spots <= high + margin)).all(axis=1)
        stoppers = [self._place[f] for faces in run.stoppers for f in faces if f in self._place]
        is_inside[stoppers] = True
        sheets = _sheets(sweep.faces - self._shared)

        def belongs(other: Faces) -> bool:
            if not sheets.isdisjoint(_sheets(other)):
                return True
            points = sweep.frame.local(points_of(other))
            is_held = bool(((points >= low - margin) & (points <= high + margin)).all())
            return is_held and all(f.carrier.lies_across(sweep.frame.z) for f in other)

        return [f for f in self._chosen(is_inside & self._is_free, sweep.faces) if belongs(f)]

    def _chosen(self, flags: NDArray[np.bool_], apart_from: Faces) -> list[Faces]:
        fragments = (self._fragments[place] for place in np.flatnonzero(flags).tolist())
        return [fragment for fragment in fragments if fragment.isdisjoint(apart_from)]


def _is_strip(found: Found) -> bool:
    """A lone face that is round, like the top of a leaning boss, breaks no edge of the stock."""
    joints = (joint for face in found.faces for joint in face.joints)
    return not found.is_blend or any(joint.is_straight for joint in joints)


def _sheets(faces: Iterable[Face]) -> set[Face]:
    return {face.sheet for face in faces}


def _is_in_front(faces: Faces, others: Faces, gap: float) -> bool:
    points = points_of(faces)
    planes = (sheet.carrier for sheet in _sheets(others) if sheet.carrier.is_flat)
    return all(((points - plane.origin) @ plane.axis).min() >= -2 * gap for plane in planes)


def _walls_beside(start: Faces, axis: Array, among: set[Face]) -> Faces:
    reached, pending = set(start), list(start)
    while pending:
        for joint in pending.pop().joints:
            if (
                joint.other in among
                and joint.other not in reached
                and is_along(joint.tangent, axis)
            ):
                reached.add(joint.other)
                pending.append(joint.other)
    return frozenset(reached)
