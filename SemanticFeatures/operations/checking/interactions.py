"""What the rest of a design does to each tool, and how much that matters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ...geometry.extent import Extent
from ...model.history import Role
from ...validity import detectors
from ...validity.detectors import Interaction
from ...validity.findings import Kind, Severity
from ...validity.footprint import Footprint
from ...validity.forms import Form
from ...validity.predicates import AllOf, AnyOf, Condition, Present
from ...validity.wording import Phrase, describe
from .remarks import Remark
from .traces import Trace

__all__ = ["interactions"]


def interactions(trace: Trace, blamed: Iterable[Extent]) -> Iterator[Remark]:
    """Yield what happened to a tool after its step. The ``blamed`` have their finding already."""
    if trace.cells and (not trace.tool.additive or trace.neighbours):
        for interaction in detectors.unexplained(_detected(trace), blamed):
            if _is_worth_telling(trace, interaction):
                yield _remark(trace, interaction)


def _is_worth_telling(trace: Trace, interaction: Interaction) -> bool:
    if trace.step.is_sketched_holes:  # What is cut from them is cut from their pad, and told there.
        is_added_to = any(cause.additive for cause in interaction.causes)
        return is_added_to and _severity(trace, interaction) is not Severity.NOTE
    return bool(interaction.causes)


def _detected(trace: Trace) -> Iterator[Interaction | None]:
    """Yield the interactions, with those that explain the most first."""
    if trace.absorption or (trace.is_dress_up and trace.step.role is not Role.SHELL):
        yield trace.absorption
        return
    feature, now = trace.footprint, trace.now
    yield _transmutation(trace)
    cover = detectors.boundary_clearance(feature, now)
    filling = detectors.volume_clearance(feature, now)
    yield from (filling, cover) if trace.is_hole else (cover, filling)
    split = detectors.splitting(feature, now)
    # Walls that stand on a plate part its faces too, and that is what they are for.
    is_built_on = split and feature.additive and all(cause.additive for cause in split.causes)
    yield None if is_built_on else split
    yield detectors.geometric(feature, now) if trace.tool.sized else None
    yield detectors.topologic(feature, now, _condition(feature))


def _transmutation(trace: Trace) -> Interaction | None:
    changed = detectors.transmutation(trace.footprint, trace.now)
    if changed and changed.form is Form.CAVITY:
        return changed
    return _broken_promise(trace) or changed


def _broken_promise(trace: Trace) -> Interaction | None:
    """Return how a Through-all cut has become blind, if it has."""
    return detectors.blocked_passage(trace.footprint, trace.now) if trace.tool.through else None


def _condition(feature: Footprint) -> Condition:
    """A cut keeps something of each wall. An addition stays joined to its host."""
    if not feature.additive:
        return AllOf(tuple(Present(name) for name in feature.walls))
    joined = tuple(Present(name) for name in feature.closures)
    return AnyOf(joined) if joined else AllOf(())


def _severity(trace: Trace, interaction: Interaction) -> Severity:
    match interaction.kind:
        case Kind.TRANSMUTATION if _broken_promise(trace):
            return Severity.ERROR
        case Kind.TRANSMUTATION | Kind.ABSORPTION | Kind.BOUNDARY_CLEARANCE:
            return Severity.WARNING
        case Kind.VOLUME_CLEARANCE if trace.is_hole:
            return Severity.WARNING
    return Severity.NOTE


def _remark(trace: Trace, interaction: Interaction) -> Remark:
    def sentence(victim: Phrase, cause: Phrase) -> str:
        if interaction.kind is not Kind.TOPOLOGIC:
            return describe(interaction, victim, cause, trace.form)
        # The faces of a tool that was read have no names that a designer would know.
        if trace.tool.additive:
            return f"{victim.does('are')} undercut: {cause.does('remove')} {victim.its} footing."
        return f"{victim.does('have')} lost a whole wall or floor to {cause}."

    return Remark(
        trace,
        interaction.kind,
        _severity(trace, interaction),
        trace.traces.of_all(interaction.causes),
        sentence,
        interaction.faces,
        interaction.cells,
        variant=interaction.form,
    )
