"""Interaction detection: the detectors, held against what each instance means."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ...cellular.connectivity import pieces
from ...cellular.entities import Cell, CellFace, area_of, volume_of
from ...cellular.view import View
from ...features.classes import Mount
from ...features.instances import Instance
from ...geometry import tolerances
from ...geometry.extent import Extent
from ...geometry.solids import is_like_a_ball
from ...validity import detectors
from ...validity.detectors import Interaction
from ...validity.findings import Kind, Severity
from ...validity.footprint import Footprint
from ...validity.forms import Form, intended_form
from ...validity.predicates import AllOf, Condition, Joined, Present
from ...validity.wholeness import closures, disconnections
from ...validity.wording import Phrase, describe, number
from .rules import conditions_of, is_insisted_on, severity_of

__all__ = ["Judge", "Remark"]

_WITHOUT_DEPTH = (Mount.ORIGIN, Mount.RING, Mount.EDGES)


@dataclass(frozen=True)
class Remark:
    """What happens to one instance. It holds no labels, so it outlasts a change of them.

    ``sentence`` is given the words for the victim and for the causes. There is no ``severity``
    if the interaction is allowed.
    """

    victim: Instance
    kind: Kind
    severity: Severity | None
    causes: tuple[Instance, ...]
    sentence: Callable[[Phrase, Phrase], str]
    faces: Collection[CellFace] = ()
    cells: Collection[Cell] = ()
    form: Form | None = None

    @property
    def is_of_whole(self) -> bool:
        """Whether it concerns the part as a whole, and not just what touches the victim."""
        return self.kind in (Kind.DISCONNECTION, Kind.CLOSURE)

    @property
    def blamed(self) -> frozenset[str]:
        """The features that cause it. Where nothing acts on the victim, its hosts fail it."""
        return frozenset(cause.feature for cause in self.causes) or self.victim.meaning.hosts


class Judge:
    """Judges the instances in one cellular model."""

    def __init__(self, view: View, instances: Sequence[Instance]) -> None:
        self._view = view
        self._instances = instances
        self._of = {instance.extent: instance for instance in instances}
        self._blends = [one for one in instances if one.meaning.cls.mount is Mount.EDGES]
        self._footprints: dict[Instance, Footprint] = {}
        self.whole = [*self._disconnections(), *self._closures()]

    def remarks(self, instance: Instance) -> Iterator[Remark]:
        """Yield what happens to an instance and is not explained by something else."""
        meaning, cells = instance.meaning, self._view.model.cells_of(instance.extent)
        explaining = [
            remark
            for remark in self.whole
            if instance in (remark.victim, *remark.causes)
            or (remark.kind is Kind.CLOSURE and any(cell in remark.cells for cell in cells))
        ]
        blamed = {cause.feature for remark in explaining for cause in remark.causes}
        is_changed = bool(explaining)
        for interaction, is_required in self._interactions(instance):
            causes = {cause.name for cause in interaction.causes}
            is_explained = causes <= blamed if causes else is_changed
            if is_explained and not is_required and not is_insisted_on(interaction.kind, meaning):
                continue
            severity = Severity.ERROR if is_required else severity_of(interaction.kind, meaning)
            is_transmuted = interaction.kind is Kind.TRANSMUTATION
            is_changed = is_changed or is_transmuted
            blamed |= causes if severity or is_transmuted else set()
            yield self._remark(instance, interaction, severity)

    def shares(self, instance: Instance) -> dict[str, float]:
        """Return the share of each of an instance's faces that is as it is meant to be."""
        feature = self._footprint(instance)
        return {
            name: round(area_of(feature.intact(faces, self._view)) / area_of(faces), 9)
            for name, faces in {**feature.walls, **feature.closures}.items()
        }

    def is_split(self, instance: Instance) -> bool:
        """Whether an instance's faces are parted."""
        return self._splitting(instance, self._view) is not None

    def _interactions(self, instance: Instance) -> Iterator[tuple[Interaction, bool]]:
        """Yield them, the most telling first, each with whether it breaks a user's requirement."""
        origin = instance.meaning.origin
        # What a blend does to the faces that it is applied to is what it is for.
        view = self._view.without(b.extent for b in self._blends if origin in b.meaning.hosts)
        feature = self._footprint(instance)
        by_class, required = conditions_of(instance)
        if absorbed := detectors.absorption(feature, view):
            yield absorbed, False
        else:
            detected = self._detected(instance, view, self._plain_condition(instance) & by_class)
            yield from ((interaction, False) for interaction in detected if interaction)
        if failed := detectors.topologic(feature, view, required):
            yield failed, True

    def _detected(
        self, instance: Instance, view: View, condition: Condition
    ) -> Iterator[Interaction | None]:
        feature = self._footprint(instance)
        if all(
            feature.is_intact(face, view) for face in feature.wall_faces | feature.closure_faces
        ):
            yield self._volume_clearance(instance, view)
            yield detectors.topologic(feature, view, condition)
            return
        if instance.meaning.cls.mount is not Mount.EDGES:
            yield detectors.transmutation(feature, view)
        yield self._volume_clearance(instance, view)
        yield detectors.boundary_clearance(feature, view, tolerances.VOLUME_NOISE)
        yield detectors.topologic(feature, view, condition)
        yield self._splitting(instance, view)
        shorter = detectors.geometric(feature, view)
        # A round face that falls away from a cut takes nothing of its depth.
        yield shorter if shorter and shorter.causes else None

    def _volume_clearance(self, instance: Instance, view: View) -> Interaction | None:
        meaning = instance.meaning
        is_roomy = meaning.cls.roomy or meaning.cls.mount is Mount.EDGES
        if is_roomy and not is_insisted_on(Kind.VOLUME_CLEARANCE, meaning):
            owners = {owner for cell in self._footprint(instance).cells for owner in cell.extents}
            view = view.without(o for o in owners if meaning.origin in self._of[o].meaning.inside)
        return detectors.volume_clearance(self._footprint(instance), view)

    def _splitting(self, instance: Instance, view: View) -> Interaction | None:
        split = detectors.splitting(self._footprint(instance), view)
        if split is None or not split.causes:
            return None
        if is_insisted_on(Kind.SPLITTING, instance.meaning) or not instance.additive:
            return split
        # Walls that stand on a plate part its faces too, as a groove does. It is what they are for.
        is_meant = all(cause.additive or not is_like_a_ball(cause.solid) for cause in split.causes)
        return None if is_meant else split

    def _plain_condition(self, instance: Instance) -> Condition:
        """A cut keeps something of each wall. An addition stays joined to its host."""
        feature = self._footprint(instance)
        if not instance.additive:
            return AllOf(tuple(Present(name) for name in sorted(feature.walls)))
        hosts = frozenset(
            e for e, one in self._of.items() if one.meaning.origin in instance.meaning.hosts
        )
        joints = (
            sorted(instance.closures & {*instance.shape.names}) if instance.meaning.hosts else []
        )
        return AllOf(tuple(Joined(name, hosts) for name in joints))

    def _footprint(self, instance: Instance) -> Footprint:
        if instance not in self._footprints:
            model, extent, cls = self._view.model, instance.extent, instance.meaning.cls
            closures = instance.closures & {*extent.face_names}
            if cls.loose and not instance.additive:
                closures |= self._faces_in_the_open(instance)
            is_deep = cls.mount not in _WITHOUT_DEPTH and bool(instance.closures)
            axis = instance.frame.z if is_deep else None
            self._footprints[instance] = Footprint.declared(model, extent, closures, axis)
        return self._footprints[instance]

    def _faces_in_the_open(self, cut: Instance) -> set[str]:
        """A profile may be drawn beyond the part. What meets no material there is no wall."""
        others = (
            one.extent
            for one in self._instances
            if not (one.additive or one is cut or one.meaning.origin in cut.meaning.inside)
        )
        alone = self._view.without(others)
        walls = alone.faces_of(cut.extent, on_boundary=True)
        shown = {own.name for face in walls for own in face.named_faces if own.extent is cut.extent}
        return set(cut.shape.names) - shown

    def _remark(self, victim: Instance, found: Interaction, severity: Severity | None) -> Remark:
        feature = self._footprint(victim)
        covered = [name for name, faces in feature.closures.items() if faces & found.faces]
        found = replace(found, opening=covered[0] if len(covered) == 1 else "")
        was = None if victim.additive else intended_form(feature)
        causes = self._sorted(found.causes)
        sentence = partial(describe, found, was=was)
        return Remark(
            victim, found.kind, severity, causes, sentence, found.faces, found.cells, found.form
        )

    def _sorted(self, extents: Iterable[Extent]) -> tuple[Instance, ...]:
        return tuple(sorted((self._of[extent] for extent in extents), key=lambda one: one.feature))

    def _disconnections(self) -> Iterator[Remark]:
        def has_base(piece: frozenset[Cell]) -> bool:
            owners = (self._of[owner] for cell in piece for owner in self._view.deciders(cell))
            return any(not owner.meaning.hosts for owner in owners)

        found = sorted(pieces(self._view), key=has_base, reverse=True)
        for loose in disconnections(self._view, found[:1], found[1:]):
            victim, cuts = self._of[loose.feature], self._sorted(loose.cuts)
            sentence = partial(_parted, f"{number(volume_of(loose.piece))} mm³", bool(cuts))
            yield _of_whole(Kind.DISCONNECTION, victim, cuts, sentence, (), loose.piece)

    def _closures(self) -> Iterator[Remark]:
        for closure in closures(self._view):
            lids = self._sorted(closure.lids)
            victim = self._of[closure.cuts[0]] if closure.cuts else lids[0]
            causes = tuple(lid for lid in lids if lid is not victim)
            sentence = partial(
                _sealed, f"{number(closure.cavity.volume)} mm³", victim, bool(causes)
            )
            yield _of_whole(
                Kind.CLOSURE, victim, causes, sentence, closure.walls, closure.cavity.cells
            )


def _of_whole(
    kind: Kind,
    victim: Instance,
    causes: tuple[Instance, ...],
    sentence: Callable[[Phrase, Phrase], str],
    faces: Collection[CellFace],
    cells: Collection[Cell],
) -> Remark:
    """It is allowed if any of the features in it allows it."""
    is_allowed = any(severity_of(kind, one.meaning) is None for one in (victim, *causes))
    severity = None if is_allowed else Severity.ERROR
    return Remark(victim, kind, severity, causes or (victim,), sentence, faces, cells)


def _parted(volume: str, is_cut: bool, victim: Phrase, cause: Phrase) -> str:
    if is_cut:
        return f"{victim.does('fall')} apart: {cause.does('cut')} off a piece of {volume}."
    return f"{victim.does('are')} not joined to the rest of the part."


def _sealed(volume: str, instance: Instance, has_lid: bool, victim: Phrase, cause: Phrase) -> str:
    cavity = f"a closed cavity of {volume}"
    if not has_lid:
        return f"{victim.does('leave')} {cavity}, with no way to the outside."
    if instance.additive:
        return f"{victim.does('enclose')} {cavity}, together with {cause}."
    return f"{victim.does('are')} sealed: {cause.does('shut')} in {cavity}."
