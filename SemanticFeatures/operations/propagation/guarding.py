"""What a view holds against a change of the design."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...features.references import Reference
from ...geometry.fuse import FuseError
from ...geometry.kernel import KERNEL_ERRORS
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.faults import Fault
from ...validity.findings import Kind
from ...views.naming import Record
from ...views.outlook import Outlook
from ...views.removal import STOCK
from ...views.stock import StockError

__all__ = ["Guard"]


@dataclass(frozen=True, eq=False)
class Guard:
    """A view's intent: its own stock, and its invariant parameters.

    What is ``expected`` was asked for in the view itself, and so is no breach of it.
    """

    outlook: Outlook
    invariant: frozenset[str]
    expected: Sequence[Record] = ()

    def objections(self, now: Evaluation) -> list[Fault]:
        """Return the view's errors on a design."""
        try:
            return list(self._changed(self.outlook.following(now, *self.expected)))
        except StockError as error:
            return [self._fault(Kind.DIMENSION, STOCK, str(error), "Choose a larger stock first.")]
        except (FuseError, *KERNEL_ERRORS):
            return []  # The view says so itself, once it follows.

    def _changed(self, after: Outlook) -> Iterator[Fault]:
        records = self.outlook.part.records | {record.name: record for record in self.expected}
        view = self.outlook.part.settings.name
        for name, _, own in map(Reference.of, sorted(self.invariant)):
            if (was := records.get(name)) is None or own not in was.parameters:
                continue
            now = after.part.records.get(name)
            value = now.parameters.get(own) if now else None
            if value is None or abs(value - was.parameters[own]) > 1e-6:
                fate = "be gone" if value is None else f"become {round(value, 6):g}"
                held = f"{name}.{own} is invariant at {round(was.parameters[own], 6):g}"
                message = f"In the {view} view {held}, and would {fate}."
                advice = f"Make {own} variant, or change it in that view."
                yield replace(
                    self._fault(Kind.CONSTRAINT, name, message, advice), causes=was.makers
                )

    def _fault(self, kind: Kind, feature: str, message: str, advice: str) -> Fault:
        view = self.outlook.part.settings.name
        return replace(Fault.error(kind, feature, message), hints=(advice,), view=view)
