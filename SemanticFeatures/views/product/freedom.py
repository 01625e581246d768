"""The freedom that an interface states, against that which its connections leave.

A motion is a *twist*: the velocity of the first component's origin, and the rate of turn.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...geometry.frames import Frame, unit
from ...geometry.measures import Array
from ...validity.findings import Kind
from .classes import REFERENCES
from .entries import Entry, Product, Unmet
from .joints import LEVER, Joint
from .poses import Poses

__all__ = ["Freedom", "Motion", "motions_of"]

_NOISE = 1e-6
_PREPOSITIONS = {"slide": "along", "turn": "about", "screw": "along"}
_AXES = dict(zip("xyz", np.eye(3), strict=True))


class Motion(NamedTuple):
    """A slide, a turn or a screw, the ``word`` for its direction, and a point on a given axis."""

    kind: str
    word: str
    direction: Array
    point: Array | None = None

    def __str__(self) -> str:
        return f"{self.kind} {_PREPOSITIONS[self.kind]} {self.word}"


def motions_of(interface: Entry, product: Product) -> list[Motion]:
    """Return the motions that an interface states.

    Raises:
        Unmet: one of them makes no sense.
    """
    first, motions = interface["between"][0], []
    references = {one.name: one for one in product.of(*REFERENCES) if one["of"] == first}
    texts = map(str.strip, ",".join(interface["freedom"] or ()).split(","))
    for text in (text for text in texts if text.lower() not in ("", "fixed")):
        words = [word for word in text.split() if word not in _PREPOSITIONS.values()]
        kind, word = words if len(words) == 2 else ("", "")
        if kind.lower() not in _PREPOSITIONS or not (word.lower() in _AXES or word in references):
            ways = f"x, y, z or a reference element of {product.label(first)}"
            why = f': "{text}" must be slide, turn or screw, and then {ways}'
            raise Unmet(interface.fault(Kind.CONSTRAINT, why))
        if reference := references.get(word):
            point = np.array([reference[axis] for axis in "xyz"])
            motions.append(Motion(kind.lower(), word, _AXES[reference["direction"]], point))
        else:
            motions.append(Motion(kind.lower(), word.lower(), _AXES[word.lower()]))
    return motions


class Freedom:
    """The twists that some joints leave together, in the coordinates of one component."""

    def __init__(self, joints: Sequence[Joint], poses: Poses, within: str) -> None:
        barred = np.vstack([_null(_twists(joint, poses, within)) for joint in joints])
        self._left = _null(barred)
        self._slides = _null(self._left[:, 3:].T) @ self._left

    def twist(self, motion: Motion) -> Array | None:
        """Return the twist of a motion, if that is left."""
        slide = np.hstack([motion.direction, np.zeros(3)])
        if motion.kind == "slide":
            return slide if _is_in(slide, self._left) else None
        shares = np.linalg.lstsq(self._left[:, 3:].T, motion.direction, rcond=_NOISE)[0]
        twist = shares @ self._left
        if not np.allclose(twist[3:], motion.direction, atol=_NOISE):
            return None
        lead = 0.0 if _is_in(slide, self._left) else float(twist @ slide)
        twist[:3] += (lead - twist @ slide) * motion.direction
        if motion.point is not None:
            twist[:3] = np.cross(motion.point / LEVER, motion.direction) + lead * motion.direction
        is_left = _is_in(twist, self._left) and (abs(lead) > _NOISE) == (motion.kind == "screw")
        return twist if is_left else None

    def beyond(self, stated: Sequence[Motion]) -> Iterator[Motion]:
        """Yield the motions that are left and are none of some, nor a mix of them."""
        known = [twist for motion in stated if (twist := self.twist(motion)) is not None]
        askew = [row for row in (*self._slides[:, :3], *self._left[:, 3:]) if row @ row > _NOISE]
        directions = {**_AXES, **{_in_words(unit(row)): unit(row) for row in askew}}
        for motion in (Motion(k, *entry) for k in _PREPOSITIONS for entry in directions.items()):
            twist = self.twist(motion)
            if twist is not None and not _is_in(twist, np.reshape(known, (-1, 6))):
                known.append(twist)
                yield motion

    def axis(self, motion: Motion) -> Array:
        """Return a point on the axis of a turn or a screw that is left."""
        twist = self.twist(motion)
        assert twist is not None
        return np.cross(twist[3:], twist[:3]) * LEVER


def _twists(joint: Joint, poses: Poses, within: str) -> Array:
    port = poses[within].inverse() * poses[joint.components[0]] * joint.ports[0]
    frame = Frame.of(port.toMatrix())
    slides, turns = (joint.motions[:, part] @ frame.axes for part in (slice(3), slice(3, 6)))
    return np.hstack([(slides + np.cross(frame.origin, turns)) / LEVER, turns])


def _null(rows: Array) -> Array:
    """Return a basis of all that is square to some rows."""
    if not rows.size:
        return np.eye(rows.shape[1])
    _, sizes, basis = np.linalg.svd(rows)
    return basis[int((sizes > _NOISE).sum()) :]


def _is_in(twist: Array, rows: Array) -> bool:
    return bool(np.abs(_null(rows) @ twist).max(initial=0) <= 10 * _NOISE)


def _in_words(direction: Array) -> str:
    return f"({', '.join(f'{round(part, 2) + 0.0:g}' for part in direction.tolist())})"
