"""Pieces and cavities of an existing design, and who is to blame for them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...cellular.connectivity import pieces
from ...cellular.entities import Cell, volume_of
from ...cellular.view import View
from ...model.history import Role
from ...model.timeline import END
from ...validity.findings import Kind, Severity
from ...validity.wholeness import Closure, Disconnection, closures, disconnections
from ...validity.wording import Phrase, number
from .remarks import Remark
from .traces import Trace, Traces

__all__ = ["cavities_of", "dropped_pieces", "loose_pieces"]


def loose_pieces(traces: Traces, *, allowed: bool) -> Iterator[Remark]:
    """Yield the pieces that the finished part is in, other than its main one."""
    view = traces.replay.view
    found = pieces(view)
    if len(found) > 1:
        main = max(found, key=lambda piece: -_first_step(piece, view, traces))
        loose = disconnections(view, [main], [piece for piece in found if piece is not main])
        severity = Severity.WARNING if allowed else Severity.ERROR
        yield from _remarks(traces, loose, severity, dropped=False)


def dropped_pieces(traces: Traces) -> Iterator[Remark]:
    """Yield the pieces that FreeCAD threw away."""
    for drop in traces.replay.drops:
        lost = disconnections(traces.replay.at(drop.number, END), drop.kept, drop.lost)
        is_pattern = traces.replay.steps[drop.number].role is Role.PATTERN
        # A pattern's copy that misses the part takes nothing of the part with it.
        missed = [piece for piece in lost if is_pattern and not piece.cuts]
        parted = [piece for piece in lost if piece not in missed]
        yield from _remarks(traces, parted, Severity.ERROR, dropped=True)
        yield from _remarks(traces, missed, Severity.WARNING, dropped=True)


def cavities_of(traces: Traces) -> Iterator[Remark]:
    """Yield the sealed spaces of the finished part."""
    groups: dict[tuple[str, ...], list[Closure]] = {}
    for closure in closures(traces.replay.view):
        victim, causes = _blame(traces, closure)
        key = (victim.step.name, *(cause.step.name for cause in causes))
        groups.setdefault(key, []).append(closure)
    for group in groups.values():
        yield from (_sealed(traces, closure, group) for closure in group)


def _first_step(piece: frozenset[Cell], view: View, traces: Traces) -> int:
    return min(traces.of(owner).number for cell in piece for owner in view.deciders(cell))


def _remarks(
    traces: Traces, loose: Sequence[Disconnection], severity: Severity, *, dropped: bool
) -> Iterator[Remark]:
    groups: dict[tuple[str, ...], list[Disconnection]] = {}
    for piece in loose:
        names = tuple(dict.fromkeys(cut.step.name for cut in _severing(traces, piece)))
        groups.setdefault(names or ("", piece.feature.name), []).append(piece)
    for group in groups.values():
        largest = traces.of(group[0].feature)
        yield from (_parted(traces, piece, largest, group, severity, dropped) for piece in group)


def _severing(traces: Traces, piece: Disconnection) -> list[Trace]:
    """Return the cuts that part a piece, but not the window that they merely cut into."""
    cuts = traces.of_all(piece.cuts)
    total = sum(volume_of(cut.cells) for cut in cuts)

    def is_window(cut: Trace) -> bool:
        is_tunnel = bool(cut.cells) and cut.form is not None and cut.form.is_tunnel
        return is_tunnel and cut is not cuts[-1] and 2 * volume_of(cut.cells) > total

    return [cut for cut in cuts if not is_window(cut)]


def _parted(
    traces: Traces,
    piece: Disconnection,
    largest: Trace,
    group: Sequence[Disconnection],
    severity: Severity,
    dropped: bool,
) -> Remark:
    cuts = _severing(traces, piece)
    volume = f"{number(sum(volume_of(other.piece) for other in group))} mm³"
    count = "a piece" if len(group) == 1 else f"{len(group)} pieces"

    def sentence(victim: Phrase, cause: Phrase) -> str:
        fate = f", and FreeCAD has dropped {'it' if len(group) == 1 else 'them'}" if dropped else ""
        if cuts:
            return f"{cause.does('cut')} {count} of {volume} off {largest.step.label}{fate}."
        return f"{victim.does('are')} not joined to the rest of the part ({volume}){fate}."

    victim = largest if cuts else traces.of(piece.feature)
    causes = cuts or [victim]
    return Remark(victim, Kind.DISCONNECTION, severity, causes, sentence, (), piece.piece, dropped)


def _blame(traces: Traces, closure: Closure) -> tuple[Trace, list[Trace]]:
    lids = traces.of_all(closure.lids)
    if closure.cuts:
        victim = traces.of(closure.cuts[0])
        return victim, lids or [victim]
    return lids[0], lids[1:] or lids


def _sealed(traces: Traces, closure: Closure, group: Sequence[Closure]) -> Remark:
    victim, causes = _blame(traces, closure)
    volume = f"{number(sum(other.cavity.volume for other in group))} mm³"
    cavity = "a closed cavity" if len(group) == 1 else f"{len(group)} closed cavities"

    def sentence(feature: Phrase, cause: Phrase) -> str:
        if causes == [victim]:
            verb = "enclose" if victim.tool.additive else "leave"
            return f"{victim.step.label} {verb}s {cavity} of {volume}, with no way to the outside."
        if closure.cuts:
            return f"{feature.does('are')} sealed: {cause.does('shut')} in {cavity} of {volume}."
        return f"{cause.does('enclose')} {cavity} of {volume} on {victim.step.label}."

    return Remark(
        victim, Kind.CLOSURE, Severity.ERROR, causes, sentence, closure.walls, closure.cavity.cells
    )
