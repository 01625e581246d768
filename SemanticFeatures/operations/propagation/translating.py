"""From a wish in a view to the changes of the design that a person would make for it.

Other values for its features come first. Then the features go that the wish leaves nothing of.
Only what still differs after that is added to the design.
"""

from __future__ import annotations

import contextlib
import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ...constraints.expressions import ExpressionError
from ...features.classes import RULES, Mount
from ...features.definitions import Definition
from ...features.references import Reference, feature_in
from ...geometry.frames import Frame
from ...geometry.fuse import FuseError
from ...geometry.kernel import KERNEL_ERRORS, Shape
from ...geometry.surfaces import Surface
from ...model.semantic.evaluation import Evaluation
from ...validity.findings import Kind
from ...validity.wording import listed
from ...views.editing.patches import kept, lumps_of, volume_class
from ...views.editing.reshaping import Goal, lying_on, reference_to, reshaped, staying, variables_of
from ...views.editing.seating import Seating
from ...views.editing.specimens import MERELY_A_VOLUME, Specimen, specimen_of
from ...views.editing.wishes import Comparison, Wish
from ...views.explaining import Settings, explained
from ..modelling import drafting
from ..modelling.changes import Add, Change, Edit, Refusal, Remove, changed

__all__ = ["Invariance", "edits_for", "fixed_in", "translated"]


class Invariance(Refusal):
    """Only ``parameters`` that may not change would give what is asked for."""

    def __init__(self, name: str, parameters: Sequence[str]) -> None:
        fixed = listed(parameters)
        message = f"{name} cannot change like that, because {fixed.does('are')} invariant."
        super().__init__(Kind.CONSTRAINT, feature_in(parameters[0]), message)
        self.parameters = tuple(parameters)


def translated(
    wish: Wish, now: Evaluation, locked: frozenset[str], rules: Mapping[str, object] | None = None
) -> list[Change]:
    """Return the changes. They may leave the design invalid. A new feature gets some ``rules``.

    Raises:
        Refusal: no changes give the shape.
    """
    try:
        changes = _by_values(wish, now, fixed_in(now, locked))
        return _by_features(wish, now, rules or {}) if changes is None else changes
    except (FuseError, *KERNEL_ERRORS) as error:
        message = f"The geometry kernel cannot work out what that change of {wish.name} comes to."
        raise Refusal(Kind.EVALUATION, wish.name, message) from error


def fixed_in(now: Evaluation, locked: frozenset[str]) -> frozenset[str]:
    """Return the parameters that are invariant, or that something outside the part sets."""
    features = now.design.features.values()
    return locked.union(f"{f.name}.{own}" for f in features for own in f.invariant)


def edits_for(values: Mapping[str, float], now: Evaluation, fixed: frozenset[str]) -> list[Change]:
    """Return the edits for some values, with those that keep dependants over their spots."""
    by_feature: dict[str, dict[str, object]] = {}
    for name, _, own in map(Reference.of, values):
        by_feature.setdefault(name, {})[own] = values[f"{name}.{own}"]
    changes: list[Change] = [
        drafting.edit(now.design.features[n], v) for n, v in by_feature.items()
    ]
    dependants = set().union(*map(now.dependencies.dependants, by_feature)) - by_feature.keys()
    after = Evaluation(changed(now.design, changes), now)
    for name in (name for name in now.dependencies.order if name in dependants):
        feature = now.design.features[name]
        if "on" in feature.values and after.layout.placed(name) is not now.layout.placed(name):
            spot = drafting.reattachment(now.layout, after.layout, name, {"on": feature.get("on")})
            moves = {
                own: value
                for own in ("x", "y")
                if isinstance(value := spot.values.get(own), float) and f"{name}.{own}" not in fixed
                if abs(value - feature.numbers.get(own, value)) > 1e-7
            }
            if moves:
                changes.append(Edit(name, moves))
                after = Evaluation(changed(after.layout.design, changes[-1:]), after)
    return changes


def _by_values(wish: Wish, now: Evaluation, fixed: frozenset[str]) -> list[Change] | None:
    if wish.record is None or not (wish.targets or wish.sizes):
        return None
    part, layout, found = wish.part, now.layout, wish.part.features[wish.name]
    behind = {face: part.makers.of(face) for face in found.faces}
    goals: dict[str, Goal | None] = {}
    for face, target in wish.targets.items():
        for reference in (reference_to(own, layout) for own in behind[face]):
            goals[reference] = _goal(reference, target, now) if target else None
    if any(not behind[face] for face in wish.targets):
        return None
    makers = {own.extent.name for face in wish.targets for own in behind[face]}
    makers |= set() if part.is_additive else set(_standing_on(goals, now))
    features = _with_originals(makers, now)
    wanted = [*filter(None, goals.values()), *staying(sorted(makers), layout, but=goals)]
    variables = variables_of(features, now, turning="turn" in wish.sizes)
    refusal = None
    for start in _starts(wish, now):
        free = [name for name in variables if name not in fixed]
        values = None if fixed & start.keys() else reshaped(now, wanted, free, start)
        if values and (changes := _meeting(wish, values, now, fixed)) is not None:
            return changes
        values = reshaped(now, wanted, variables, start) if fixed & {*variables, *start} else None
        if (
            values
            and fixed & values.keys()
            and _meeting(wish, values, now, frozenset()) is not None
        ):
            refusal = refusal or Invariance(wish.name, sorted(fixed & values.keys()))
    if refusal is not None:
        raise refusal
    return None


def _standing_on(goals: Mapping[str, Goal | None], now: Evaluation) -> Iterator[str]:
    """Yield the additions on faces that are to move. Their tops stay, while cuts follow."""
    for name, feature in now.design.features.items():
        on = feature.values.get("on") if feature.cls.additive else None
        goal = goals.get(str(on))
        if goal is not None and max(map(abs, goal.miss(now.layout.surface(str(on))))) > 1e-7:
            yield name


def _goal(reference: str, target: Surface, now: Evaluation) -> Goal | None:
    with contextlib.suppress(ExpressionError):  # Several cylinders have that name.
        now.layout.surface(reference)
        return lying_on(reference, target)
    return None


def _starts(wish: Wish, now: Evaluation) -> Iterator[dict[str, float]]:
    """Yield the same change of each design feature that has such sizes, and then no change."""
    part, found = wish.part, wish.part.features[wish.name]
    was = part.records[wish.name].parameters
    for name in _with_originals(set(part.makers.features_of(found.faces)), now):
        feature = now.design.features[name]
        is_alike = feature.cls.nature in (None, part.settings.strategy.nature)
        if (
            wish.sizes
            and is_alike
            and wish.sizes.keys() <= {*drafting.movable(now.layout, feature)}
        ):
            number = now.layout.number
            yield {
                f"{name}.{own}": number(f"{name}.{own}") + size - was[own]
                for own, size in wish.sizes.items()
            }
    yield from [{}] if wish.targets else ()


def _with_originals(features: set[str], now: Evaluation) -> list[str]:
    names = sorted(features)
    for name in names:  # This grows as it goes, through patterns of patterns.
        names += [other for other in now.design.features[name].originals if other not in names]
    return names


def _meeting(
    wish: Wish, values: Mapping[str, float], now: Evaluation, fixed: frozenset[str]
) -> list[Change] | None:
    """Return the edits for some values, if they meet the wish or run into a constraint."""
    changes = edits_for(values, now, fixed)
    after = Evaluation(changed(now.design, changes), now)
    if after.solved.faults:
        return changes if any(f.kind is not Kind.DIMENSION for f in after.solved.faults) else None
    edited = set(map(feature_in, values))
    makers = set(wish.part.records[wish.name].makers)
    originals = set(_with_originals(makers, now)) - makers
    followers = now.design.features.keys() - (edited - originals)
    if (wish.old or wish.new) and not Comparison(wish, now.instances, after.instances).is_met(
        followers
    ):
        return None
    idle = (f.feature for f in after.errors if f.kind is Kind.ABSORPTION and f.feature in edited)
    return [*changes, *(Remove(name) for name in idle if not after.dependencies.dependants(name))]


def _by_features(wish: Wish, now: Evaluation, rules: Mapping[str, object]) -> list[Change]:
    changes: list[Change] = []
    after = now
    if blends := _blends_behind(wish, now):
        return [Remove(name) for name in blends]
    if wish.old is None and wish.new is None:
        message = f"{wish.name} is a part of a solid that has no parameter for it."
        raise Refusal(Kind.DEPENDENCY, wish.name, message)

    def apply(*more: Change) -> Comparison:
        nonlocal after
        changes.extend(more)
        after = Evaluation(changed(now.design, changes), after)
        return Comparison(wish, now.instances, after.instances)

    comparison = Comparison(wish, now.instances, now.instances)
    bases = {name for name, feature in now.design.features.items() if _is_base(feature)}
    if idle := [name for name in comparison.idle() if name not in bases]:
        comparison = apply(*map(Remove, idle))
        if after.solved.faults:  # Something depends on them, and the reaction loop will ask.
            return changes
    adds = wish.part.is_additive
    for material in (not adds, adds):
        if not (cells := comparison.wrong_cells(material=material)):
            continue
        above = {"prevails_over": comparison.prevailing(cells)} if material else {}
        is_wished = material == adds and wish.specimen is not None
        for lump in [wish.new] if is_wished else lumps_of(cells):
            specimen = wish.specimen if is_wished else _as_specimen(lump, material)
            is_new = is_wished and wish.old is None
            own = {**above, **(rules if is_new else {})}
            comparison = apply(_addition(wish, after, specimen, lump, material, own, is_new))
            if not is_new and (allowed := _allowances(after, changes[-1].name)):
                apply(allowed)
    if not changes:
        verb = "add" if adds else "cut"
        why = f"would {verb} nothing" if wish.old is None else "would change nothing of the part"
        raise Refusal(Kind.ABSORPTION, wish.name, f"{wish.name} {why}.")
    return changes


def _is_base(feature: Definition) -> bool:
    return feature.cls.additive and not feature.hosts and feature.cls.name != "Patch"


def _blends_behind(wish: Wish, now: Evaluation) -> list[str]:
    """Return the design's blends that are all there is to a feature which is to go."""
    names = wish.part.records[wish.name].makers if wish.record is None else ()
    mounts = {now.design.features[name].cls.mount for name in names}
    return list(names) if mounts == {Mount.EDGES} else []


def _as_specimen(lump: Shape, material: bool) -> Specimen | None:
    """Return a lump of material as a box or a cylinder, if it is one."""
    if not material or len(lump.Faces) not in (3, 6):
        return None
    (name, found), *others = explained(lump, Settings.usual("additive")).features.items()
    return specimen_of(name, found) if found.match and not others else None


def _addition(
    wish: Wish,
    now: Evaluation,
    specimen: Specimen | None,
    solid: Shape,
    material: bool,
    rules: Mapping[str, object],
    is_new: bool,
) -> Add:
    """Return a feature of a class if one sits on the design's faces, or else the bare volume."""
    stem = specimen.cls.noun.replace(" ", "_") if specimen else "patch" if material else "clipping"
    name = (
        wish.name if is_new and wish.name not in now.design else drafting.unused(now.design, stem)
    )
    for own in _turned(specimen) if specimen else ():
        for feature in Seating(now.layout, own, loosely=is_new).definitions(name):
            add = Add(name, feature.cls, {**feature.values, **rules})
            after = Evaluation(changed(now.design, [add]), now)
            was = Comparison(replace(wish, old=None, new=solid), now.instances, after.instances)
            if not after.solved.faults and (
                was.is_met() if material == wish.part.is_additive else True
            ):
                return add
    known = {key: value for key, value in rules.items() if key in RULES and key != "invariant"}
    return Add(name, volume_class(additive=material), {"source": kept(solid), **known})


def _turned(specimen: Specimen) -> Iterator[Specimen]:
    """Yield a specimen, and if it is a box or a cylinder that is added, that on its other faces."""
    yield specimen
    if specimen.cls.name in ("Protrusion", "Boss") and specimen.faces:
        sizes, frame = specimen.sizes, specimen.frame
        yield replace(specimen, frame=frame.shifted(z=sizes["height"]).scaled(y=-1, z=-1))
        for axis, sign in itertools.product((0, 1), (1, -1)) if "length" in sizes else ():
            own = [sizes["length"], sizes["width"], sizes["height"]]
            up, x = sign * frame.axes[axis], frame.axes[1 - axis]
            foot = frame.point([0, 0, own[2] / 2]) - up * own[axis] / 2
            named = {"length": own[1 - axis], "width": own[2], "height": own[axis]}
            yield replace(specimen, sizes={**sizes, **named}, frame=Frame.about(up, foot, x))


def _allowances(now: Evaluation, name: str) -> Edit | None:
    """A feature that only stands for a volume need not look like its class."""
    kinds = {fault.kind.value for fault in now.errors if fault.feature == name}
    return Edit(name, {"allow": sorted(own)}) if (own := kinds & {*MERELY_A_VOLUME}) else None
