"""What a check tells its user."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

__all__ = ["Finding", "InvalidOperation", "Kind", "ProductReport", "Report", "Severity", "Status"]


class _Word(str, Enum):
    """An enumeration whose members are, and print as, plain strings."""

    def __str__(self) -> str:
        return str(self.value)

    def __repr__(self) -> str:
        return repr(self.value)


class Kind(_Word):
    """The kinds of finding, with those that explain the most first."""

    EVALUATION = "evaluation"
    DEPENDENCY = "dependency"
    OVERCONSTRAINED = "overconstrained"
    UNDERCONSTRAINED = "underconstrained"
    DIMENSION = "dimension"
    CONSTRAINT = "constraint"
    DISCONNECTION = "disconnection"
    CLOSURE = "closure"
    TRANSMUTATION = "transmutation"
    ABSORPTION = "absorption"
    VOLUME_CLEARANCE = "volume_clearance"
    BOUNDARY_CLEARANCE = "boundary_clearance"
    SPLITTING = "splitting"
    GEOMETRIC = "geometric"
    TOPOLOGIC = "topologic"
    REQUIREMENT = "requirement"
    MANUFACTURABILITY = "manufacturability"


class Severity(_Word):
    """How much a finding matters, the gravest first."""

    ERROR = "error"
    WARNING = "warning"
    NOTE = "note"


class Status(_Word):
    """The verdict on a part."""

    VALID = "valid"
    INVALID = "invalid"
    UNCHECKED = "unchecked"


@dataclass(frozen=True)
class Finding:
    """One thing that is wrong with a feature, or worth knowing about it.

    ``hints`` are ways to mend it, the least invasive first: advice in words for an existing
    design, and for a semantic part changes that have been tried, each with an ``apply()``.

    ``faces`` and ``cells`` are the shapes to highlight, and ``cause_shapes`` is where the causes
    lie. All are in the coordinates that the report's ``placement`` starts from.
    """

    kind: Kind
    severity: Severity
    feature: str
    causes: tuple[str, ...]
    message: str
    hints: Sequence[Any] = field(default=(), compare=False)
    faces: tuple[Any, ...] = field(default=(), compare=False, repr=False)
    cells: tuple[Any, ...] = field(default=(), compare=False, repr=False)
    cause_shapes: tuple[Any, ...] = field(default=(), compare=False, repr=False)

    @property
    def first_hints(self) -> Sequence[Any]:
        """The hints for a listing. Those that must be tried first are not worth it for a note."""
        is_at_hand = isinstance(self.hints, tuple)
        return self.hints[:3] if is_at_hand or self.severity is not Severity.NOTE else ()

    def as_json(self) -> dict[str, Any]:
        """Return the finding as the command line writes it."""
        return {
            "kind": self.kind.value,
            "severity": self.severity.value,
            "feature": self.feature,
            "causes": list(self.causes),
            "message": self.message,
            "hints": [str(hint) for hint in self.first_hints],
        }

    def __str__(self) -> str:
        return f"{self.severity}: {self.message}"


@dataclass(frozen=True)
class Report:
    """The findings on a part, the gravest first.

    ``volume`` is that of the material cells, and None if the part could not be evaluated.
    ``placement`` is the matrix that takes the findings' shapes to where the part lies in its
    container. The report on a container or a document has a report on each of its ``parts``.
    """

    name: str
    label: str
    findings: list[Finding]
    volume: float | None
    placement: Any = field(default=None, compare=False, repr=False)
    parts: tuple[Report, ...] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "findings", sorted(self.findings, key=_rank))

    @classmethod
    def unchecked(cls, name: str, label: str, reason: str) -> Report:
        """Return the report on a part that could not be evaluated at all."""
        message = f"{label} could not be evaluated: {reason.strip().rstrip('.')}."
        return cls(name, label, [Finding(Kind.EVALUATION, Severity.ERROR, name, (), message)], None)

    @classmethod
    def of_parts(cls, name: str, label: str, parts: Iterable[Report]) -> Report:
        """Gather the reports on several parts."""
        parts = tuple(parts)
        volumes = [part.volume for part in parts if not isinstance(part, ProductReport)]
        findings = [finding for part in parts for finding in part.findings]
        volume = (
            None if any(part.volume is None for part in parts) else sum(filter(None, volumes), 0.0)
        )
        return cls(name, label, findings, volume, parts=parts)

    @property
    def status(self) -> Status:
        """Valid, invalid, or unchecked."""
        if self.volume is None:
            return Status.UNCHECKED
        has_error = any(finding.severity is Severity.ERROR for finding in self.findings)
        return Status.INVALID if has_error else Status.VALID

    @property
    def valid(self) -> bool:
        """Whether the part was evaluated and has no error."""
        return self.status is Status.VALID

    def as_json(self) -> dict[str, Any]:
        """Return the report as the command line writes it."""
        return {
            "name": self.name,
            "label": self.label,
            "status": self.status.value,
            "volume": self.volume,
            "findings": [finding.as_json() for finding in self.findings],
        }

    def __str__(self) -> str:
        return "\n  ".join([f"{self.label}: {self.status}", *map(str, self.findings)])


class ProductReport(Report):
    """The report on a product. Its volume is that of its parts, and so adds nothing to theirs."""


class InvalidOperation(Exception):
    """An operation was refused, and the part is as it was. ``report`` has the reasons and hints."""

    def __init__(self, report: Report) -> None:
        super().__init__(report)
        self.report = report

    def __str__(self) -> str:
        return " ".join(f.message for f in self.report.findings if f.severity is Severity.ERROR)


def _rank(finding: Finding) -> tuple[int, int]:
    return list(Severity).index(finding.severity), list(Kind).index(finding.kind)
