"""Remarks on single instances, gathered into one finding for each feature and cause."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

from ...validity.wording import Phrase, listed
from .faults import Fault, titled
from .judging import Remark
from .layout import Layout

__all__ = ["gathered"]


def gathered(remarks: Iterable[Remark], layout: Layout) -> list[Fault]:
    """Return the findings, in an order that does not depend on how the part was split up."""
    groups: dict[Hashable, list[Remark]] = {}
    for remark in remarks:
        key = (remark.victim.feature, remark.kind, remark.severity, remark.blamed, remark.form)
        groups.setdefault(key, []).append(remark)
    faults = (_fault(group, layout) for group in groups.values())
    return sorted(faults, key=lambda fault: (fault.feature, fault.causes, fault.message))


def _fault(group: Sequence[Remark], layout: Layout) -> Fault:
    first, design = group[0], layout.design
    assert first.severity is not None
    causes = list(dict.fromkeys(cause for remark in group for cause in remark.causes))
    names = sorted(first.blamed)
    words = (_victim(group, layout), listed([design.label(n) for n in names] or ["the part"]))
    return Fault(
        first.kind,
        first.severity,
        first.victim.feature,
        tuple(names),
        min(remark.sentence(*words) for remark in group),
        faces=tuple(face.shape for remark in group for face in remark.faces),
        cells=tuple(cell.solid for remark in group for cell in remark.cells),
        cause_shapes=tuple(cause.extent.solid for cause in causes),
        form=first.form,
    )


def _victim(group: Sequence[Remark], layout: Layout) -> Phrase:
    feature = layout.design.features[group[0].victim.feature]
    placed = layout.placed(feature.name)
    count, total = len({remark.victim for remark in group}), len(placed.instances) if placed else 1
    if count == total:
        return Phrase(titled(feature))
    noun = "copies" if feature.cls.mount.is_pattern else "pieces"
    return Phrase(f"{count} of the {total} {noun} in {feature.label}", plural=count > 1)
