"""The interactions that concern one feature. They measure; what matters is decided elsewhere.

Each looks only at the feature's cells and at what touches them, so it gives the same answer on a
neighbourhood as on the whole model. Disconnection and closure are in `wholeness`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ..cellular.connectivity import face_groups
from ..cellular.entities import Cell, area_of, volume_of
from ..cellular.view import View
from ..geometry import tolerances
from ..geometry.extent import Extent
from ..geometry.measures import span
from .findings import Kind
from .footprint import Faces, Footprint
from .forms import Form, form_in, intended_form, keeps_form, shut_openings
from .openings import breached_walls, covered_faces, passages
from .predicates import Condition

__all__ = [
    "Interaction",
    "absorption",
    "blocked_passage",
    "boundary_clearance",
    "geometric",
    "splitting",
    "topologic",
    "transmutation",
    "unexplained",
    "volume_clearance",
]


@dataclass(frozen=True)
class Interaction:
    """Something that other features do to a feature.

    ``amount`` is how much is affected or left, out of ``whole``: a count, a length, an area or
    a volume, according to the kind. ``opening`` names the covered one, if it has a name.
    """

    kind: Kind
    causes: frozenset[Extent]
    faces: Faces = frozenset()
    cells: frozenset[Cell] = frozenset()
    amount: float = 0.0
    whole: float = 0.0
    form: Form | None = None
    rule: str = ""
    opening: str = ""


def absorption(feature: Footprint, view: View) -> Interaction | None:
    """Leaving the feature out would change no cell's nature."""
    without = view.without(feature.extents)
    cells = (cell for extent in feature.extents for cell in view.model.cells_of(extent))
    if not all(view.agrees_on(cell, without) for cell in cells):
        return None
    causes = frozenset(
        owner
        for cell in feature.cells
        for owner in (without if view.is_material(cell) == feature.additive else view).deciders(
            cell
        )
    )
    return Interaction(Kind.ABSORPTION, causes, cells=feature.cells)


def transmutation(cut: Footprint, view: View) -> Interaction | None:
    """A wall is wholly lost or an opening wholly covered, so that another class's pattern shows."""
    if cut.additive or keeps_form(cut, view) or (form := form_in(cut, view)) is intended_form(cut):
        return None
    breached = (cut.walls[name] for name in breached_walls(cut, view))
    faces = frozenset().union(*breached, *shut_openings(cut, view))
    if not faces:
        blocked = blocked_passage(cut, view)
        return blocked and replace(blocked, form=form)
    return Interaction(Kind.TRANSMUTATION, cut.spoilers(faces, view), faces, cut.cells, form=form)


def blocked_passage(cut: Footprint, view: View) -> Interaction | None:
    """The transmutation of a cut that is meant to go through, whatever its form: it is blind."""
    blocked = {way: blockers for way in passages(cut) if (blockers := way.blockers(view))}
    if not blocked:
        return None
    ends = frozenset().union(*(end for way in blocked for end in way.ends))
    causes = frozenset().union(*blocked.values())
    return Interaction(Kind.TRANSMUTATION, causes, ends - cut.intact(ends, view), cut.cells)


def volume_clearance(cut: Footprint, view: View) -> Interaction | None:
    """A cell of a subtractive feature is material."""
    filled = frozenset() if cut.additive else frozenset(filter(view.is_material, cut.cells))
    amount, whole = volume_of(filled), volume_of(cut.cells)
    if not filled or amount <= tolerances.VOLUME_NOISE * whole:
        return None
    causes = frozenset(owner for cell in filled for owner in view.deciders(cell))
    return Interaction(Kind.VOLUME_CLEARANCE, causes, cells=filled, amount=amount, whole=whole)


def boundary_clearance(
    cut: Footprint, view: View, least: float = tolerances.SLIVER
) -> Interaction | None:
    """An opening of a subtractive feature is on the boundary, by more than the ``least`` share."""
    covered = frozenset() if cut.additive else covered_faces(cut, view)
    amount = area_of(covered)
    whole = sum(area_of(faces) for faces in cut.closures.values() if faces & covered)
    if amount <= least * whole:
        return None
    causes = cut.spoilers(covered, view)
    return Interaction(Kind.BOUNDARY_CLEARANCE, causes, covered, amount=amount, whole=whole)


def splitting(feature: Footprint, view: View) -> Interaction | None:
    """The feature's faces on the boundary fall into more edge-connected groups than they should."""
    left = feature.intact(feature.wall_faces, view)
    if left == feature.wall_faces:
        return None
    # Where an addition was cut away and another fills the place, the face is the other's.
    own = [f for f in left if not feature.additive or feature.extents & {*view.deciders(f.cell)}]
    groups, meant = face_groups(own), len(face_groups(feature.wall_faces))
    if len(groups) <= meant:
        return None
    group_at = {edge: group for group in groups for face in group for edge in face.edges}
    between = [
        face
        for lost in face_groups(feature.wall_faces - left)
        if len({group_at[e] for face in lost for e in face.edges if e in group_at}) > 1
        for face in lost
    ]
    causes = feature.spoilers(between, view)
    return Interaction(Kind.SPLITTING, causes, left, amount=len(groups), whole=meant)


def geometric(feature: Footprint, view: View) -> Interaction | None:
    """The feature's depth or height differs from the one left on the part."""
    left = feature.intact(feature.wall_faces, view)
    if feature.axis is None or not left or left == feature.wall_faces:
        return None
    amount = span((face.shape for face in left), feature.axis)
    whole = span((face.shape for face in feature.wall_faces), feature.axis)
    if amount >= (1 - tolerances.SLIVER) * whole:
        return None
    lost = feature.wall_faces - left
    causes = feature.spoilers(lost, view)
    return Interaction(Kind.GEOMETRIC, causes, left, amount=amount, whole=whole)


def topologic(feature: Footprint, view: View, condition: Condition) -> Interaction | None:
    """The class's validity condition is false."""
    failures = list(condition.failures(feature, view))
    if not failures:
        return None
    return Interaction(
        Kind.TOPOLOGIC,
        frozenset().union(*(failure.causes(feature, view) for failure in failures)),
        frozenset().union(*(failure.faces(feature) for failure in failures)),
        rule=" and ".join(map(str, failures)),
    )


def unexplained(
    interactions: Iterable[Interaction | None], blamed: Iterable[Extent] = ()
) -> Iterator[Interaction]:
    """Yield the interactions with a cause that is not ``blamed``, nor named by an earlier one."""
    known = {extent.name for extent in blamed}
    for interaction in filter(None, interactions):
        names = {extent.name for extent in interaction.causes}
        if not (names <= known and known):
            yield interaction
            known |= names
