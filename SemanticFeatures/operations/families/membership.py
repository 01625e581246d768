"""The report on a variant, with hints in the family's own terms."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ...validity.findings import Report, Severity, Status
from ...validity.wording import listed
from ..hints.lazy import Lazy
from .dials import Setting, Values
from .nearest import nearest_members
from .prototypes import Prototype, Verdict

__all__ = ["FamilyHint", "Membership", "membership"]


@dataclass(frozen=True)
class FamilyHint:
    """A member near a variant that is none. It has been tested, and ``values`` are all of its."""

    text: str
    values: dict[str, Setting]
    _adopt: Callable[[Values], None] = field(repr=False)

    def apply(self) -> None:
        """Give the prototype these values, as one step to undo."""
        self._adopt(self.values)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Membership(Report):
    """The report on a variant, which is valid if that is a member.

    ``phase`` is the one that it failed: "solving", "re-evaluation" or "validation".
    """

    values: dict[str, Setting] = field(default_factory=dict)
    phase: str | None = None
    hints: Sequence[FamilyHint] = field(default=(), compare=False, repr=False)

    @property
    def status(self) -> Status:
        """Valid, invalid, or unchecked."""
        return Status.INVALID if self.phase else super().status

    @property
    def nearest(self) -> dict[str, Setting] | None:
        """The values of the nearest member, if this is none and one was found."""
        return self.hints[0].values if self.hints else None

    def as_variant(self, *, hints: bool) -> dict[str, Any]:
        """Return it as the command line writes it. Finding ``hints`` takes many further tests."""
        findings = (f if hints else replace(f, hints=()) for f in self.findings)
        return {
            "member": self.valid,
            "findings": [finding.as_json() for finding in findings],
            "status": self.status.value,
            "phase": self.phase,
            "volume": self.volume,
            "nearest": self.nearest if hints else None,
        }


def membership(
    title: Report,
    prototype: Prototype,
    values: Values,
    verdict: Verdict,
    adopt: Callable[[Values], None],
) -> Membership:
    """Return the report on a variant. ``title`` has the prototype's name, label and placement."""
    dials = prototype.dials

    def search() -> Iterator[FamilyHint]:
        spelt = {dials[name].name: name for name in values}
        own = {dials[name].name: value for name, value in values.items()}
        for change in nearest_members(prototype, own):
            words = [f"{spelt.get(n, n)} to {dials[n].shown(v)}" for n, v in change.items()]
            whole = {**values, **{spelt.get(name, name): v for name, v in change.items()}}
            yield FamilyHint(f"Set {listed(words)}.", whole, adopt)

    hints = Lazy(search()) if verdict.phase else ()
    findings = [
        replace(finding, hints=hints if finding.severity is Severity.ERROR else ())
        for finding in verdict.findings
    ]
    head = (title.name, title.label, findings, verdict.volume, title.placement)
    return Membership(*head, values=dict(values), phase=verdict.phase, hints=hints)
