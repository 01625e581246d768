"""Findings on a semantic part, with what is needed to look for hints."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

from ...features.definitions import Definition
from ...validity.findings import Finding, Kind, Severity
from ...validity.forms import Form
from ...validity.wording import capitalised

__all__ = ["Fault", "titled"]


@dataclass(frozen=True)
class Fault(Finding):
    """A finding, the ``parameters`` that it is about, and the ``form`` that its feature shows.

    One that another ``view`` has against the design comes with its own hints. The shapes of
    one that ``is_of_product`` lie in the product's coordinates.
    """

    parameters: tuple[str, ...] = field(default=(), compare=False, repr=False)
    form: Form | None = field(default=None, compare=False, repr=False)
    view: str = field(default="", compare=False, repr=False)
    is_of_product: bool = field(default=False, compare=False, repr=False)

    @classmethod
    def error(
        cls,
        kind: Kind,
        feature: str,
        message: str,
        causes: Iterable[str] = (),
        parameters: Iterable[str] = (),
    ) -> Fault:
        """Return an error that has no shapes to show."""
        causes = tuple(dict.fromkeys(causes))
        return cls(kind, Severity.ERROR, feature, causes, message, parameters=tuple(parameters))

    @property
    def key(self) -> tuple[Kind, str, frozenset[str]]:
        """What makes it the same fault before and after an edit."""
        return self.kind, self.feature, frozenset(self.causes)


def titled(feature: Definition) -> str:
    """Return a feature's class and label, to start a sentence with: "Through hole Bore"."""
    noun, label = feature.cls.noun, feature.label
    repeats = label.lower().replace("_", "").replace(" ", "").startswith(noun.replace(" ", ""))
    return label if repeats else f"{capitalised(noun)} {label}"
