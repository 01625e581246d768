"""What the user of an existing design has said that it means."""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...geometry import tolerances
from ...geometry.measures import Mass
from ...validity.findings import Finding, Kind, Report, Severity
from .review import Review
from .versions import Meaning, Meanings, compared, meanings

__all__ = ["Intent"]

FORMAT = 1


class Acceptance(NamedTuple):
    """A finding that is meant. It holds while the same features meet in as much area and volume."""

    kind: str
    feature: str
    causes: list[str]
    area: float
    volume: float
    reason: str

    @classmethod
    def of(cls, finding: Finding, reason: str = "") -> Acceptance:
        """Return the acceptance of a finding as it is now."""
        area, volume = sum(f.Area for f in finding.faces), sum(c.Volume for c in finding.cells)
        return cls(
            finding.kind.value, finding.feature, sorted(finding.causes), area, volume, reason
        )

    def covers(self, other: Acceptance) -> bool:
        """Whether the situation is the same."""
        sizes = zip(self[3:5], other[3:5], strict=True)
        return self[:3] == other[:3] and all(
            math.isclose(a, b, rel_tol=tolerances.SLIVER) for a, b in sizes
        )


@dataclass(frozen=True)
class Intent:
    """Each feature's recorded meaning, the accepted findings, and whether it is guarded."""

    features: Mapping[str, Meaning] = field(default_factory=dict)
    accepted: tuple[Acceptance, ...] = ()
    guarded: bool = False

    @classmethod
    def from_text(cls, text: str) -> Intent:
        """Return the intent that a document stores. No text is no intent.

        Raises:
            ValueError: it is damaged, or in a later format.
        """
        if not text:
            return cls()
        try:
            data = json.loads(text)
            if data["format"] > FORMAT:
                raise ValueError("a later version of Semantic Features stored it")
            features = {
                name: Meaning(
                    Counter(dict(forms)), Mass(float(volume), np.array(moment, float).reshape(3))
                )
                for name, (forms, volume, moment) in data["features"].items()
            }
            accepted = (
                Acceptance(e[0], e[1], e[2], float(e[3]), float(e[4]), str(e[5]))
                for e in data["accepted"]
            )
            return cls(features, tuple(accepted), bool(data["guarded"]))
        except (TypeError, LookupError, AttributeError, json.JSONDecodeError) as error:
            raise ValueError("it is damaged") from error

    def as_text(self) -> str:
        """Return the intent as a document stores it."""
        features = {
            name: (list(meaning.forms.items()), meaning.mass.volume, meaning.mass.moment.tolist())
            for name, meaning in self.features.items()
        }
        data = {"guarded": self.guarded, "features": features, "accepted": self.accepted}
        return json.dumps({"format": FORMAT, **data})

    def verdict(self, review: Review) -> Report:
        """Return the report held against the intent. What is accepted is a note."""
        earlier: Meanings = {(None, name): meaning for name, meaning in self.features.items()}
        return self.excusing(compared(review, earlier if self.guarded else {}))

    def excusing(self, report: Report) -> Report:
        """Return a report in which what is accepted is a note."""
        if not self.accepted:
            return report
        return replace(report, findings=[self._excused(finding) for finding in report.findings])

    def following(self, review: Review) -> Intent:
        """Return the intent with the present meaning of new features, and without lost ones."""
        if review.report.volume is None:
            return self
        present = _meanings(review)
        return replace(
            self, features={name: self.features.get(name, now) for name, now in present.items()}
        )

    def accepting(self, review: Review, finding: Finding, reason: str) -> Intent:
        """Return the intent in which a finding is meant, and its feature means what it now is."""
        features = dict(self.features)
        if finding.feature in features and finding.kind in (Kind.TRANSMUTATION, Kind.ABSORPTION):
            features[finding.feature] = _meanings(review).get(
                finding.feature, features[finding.feature]
            )
        # A change of meaning stands in for the finding that it has on the part as it is.
        hidden = (
            f
            for f in review.report.findings
            if (f.kind, f.feature) == (finding.kind, finding.feature)
        )
        same = [finding] if finding in review.report.findings else [finding, *hidden]
        new = [Acceptance.of(one, reason.strip()) for one in same]
        kept = (old for old in self.accepted if all(old[:3] != one[:3] for one in new))
        return replace(self, features=features, accepted=(*kept, *new))

    def _excused(self, finding: Finding) -> Finding:
        if finding.severity is Severity.NOTE:
            return finding
        situation = Acceptance.of(finding)
        for acceptance in (one for one in self.accepted if one.covers(situation)):
            reason = f": {acceptance.reason}" if acceptance.reason else ""
            message = f"{finding.message[:-1]} (accepted as intended{reason})."
            return replace(finding, severity=Severity.NOTE, message=message, hints=())
        return finding


def _meanings(review: Review) -> dict[str, Meaning]:
    return {name: meaning for (part, name), meaning in meanings([review]).items() if part is None}
