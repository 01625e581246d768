"""All that one view makes of a part. It touches no document, so it also serves as a trial."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from ..geometry.kernel import Part, Shape, solids_of
from ..model.semantic.evaluation import Evaluation
from .editing.patches import lumps_of
from .explaining import Explanation, Settings, completed, explained
from .machining.plan import Plan
from .machining.shop import Shop
from .machining.warnings import Limitation
from .makers import Makers
from .naming import Record
from .stock import StockError

__all__ = ["Outlook"]


@dataclass(frozen=True, eq=False)
class Outlook:
    """A part's features in one view, and their plan if the view has a shop."""

    part: Explanation
    plan: Plan | None

    @classmethod
    def of(
        cls,
        solid: Shape,
        settings: Settings,
        shop: Shop | None,
        makers: Makers | None = None,
        known: Sequence[Record] = (),
        earlier: Outlook | None = None,
    ) -> Outlook:
        """Return the view of a solid. See `explained`, which also says what is raised."""
        if not (solids := solids_of(solid)):
            raise StockError("The part has no solid yet.")
        solid = solids[0] if len(solids) == 1 else Part.Compound(solids)
        part = explained(solid, settings, makers, known, earlier.part if earlier else None)
        if part.continuity is None:
            part = completed(part, known)
        return cls(part, Plan(part, shop, earlier.plan if earlier else None) if shop else None)

    def following(self, now: Evaluation, *expected: Record) -> Outlook:
        """Return the view after a change of the design, in which some features are ``expected``."""
        known = self.part.records | {record.name: record for record in expected}
        makers = Makers.of_design(now)
        return self.of(now.shape, self.part.settings, self.shop, makers, [*known.values()], self)

    def planned(self) -> Outlook:
        """Work the plan out now, instead of when it is first asked for."""
        _ = self.part.records, self.order, self.plan and self.plan.findings
        return self

    def findings(self, is_allowed: Callable[[str, str], bool]) -> list[Limitation]:
        """Return the plan's findings, but for those whose rule each of their features may break."""
        found = self.plan.findings if self.plan else []
        return [f for f in found if not all(is_allowed(name, f.rule) for name in f.features)]

    def is_for(self, settings: Settings, shop: Shop | None) -> bool:
        """Whether it was worked out with some settings."""
        return (self.part.settings, self.shop) == (settings, shop)

    @property
    def shop(self) -> Shop | None:
        """The shop, if the view has one."""
        return self.plan.shop if self.plan else None

    @property
    def order(self) -> list[str]:
        """The features, in the order in which they are made."""
        setups = self.plan.setups if self.plan else []
        return [name for setup in setups for name in setup.features] or list(self.part.features)

    @cached_property
    def volumes(self) -> dict[str, float]:
        """What each feature takes or adds at its step, in the order of the steps."""
        part = self.part
        volumes, whole = part.removal.volumes(self.order), part.survey.solid.Volume
        # The kernel integrates over splines roughly, and differently for the part and its cells.
        rough = {name: v for name, v in volumes.items() if not part.features[name].is_exact}
        missing = (whole if part.is_additive else part.stock.volume - whole) - sum(volumes.values())
        share = missing / (sum(rough.values()) or 1)
        return volumes | {name: v * (1 + share) for name, v in rough.items() if abs(share) < 0.1}

    @cached_property
    def shape(self) -> Shape:
        """The stock without the features' cells, or else those cells together."""
        removal = self.part.removal
        solids = list(lumps_of(removal.taken if self.part.is_additive else removal.left))
        return solids[0] if len(solids) == 1 else Part.Compound(solids)
