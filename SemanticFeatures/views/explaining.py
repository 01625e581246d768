"""Opening a view: a solid, explained as the features of a library of classes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from ..features.classes import FeatureClass
from ..geometry.extent import Nature
from ..geometry.kernel import Shape, detached
from ..recognition.additions import additions
from ..recognition.blends import edge_blends_among
from ..recognition.classifying import Setting
from ..recognition.envelope import Envelope
from ..recognition.found import Found
from ..recognition.recognising import recognise
from ..recognition.strategy import Strategy
from ..recognition.survey import Face, Faces, Survey
from .makers import Makers
from .naming import Record, named
from .removal import Claim, Removal, removals_of
from .stock import Stock, StockChoice
from .survivors import Continuity

__all__ = ["NATURES", "Explanation", "Settings", "completed", "explained"]

NATURES = {"machining": Nature.SUBTRACTIVE, "additive": Nature.ADDITIVE}
"""The views that can be opened, and the nature of their features."""


@dataclass(frozen=True)
class Settings:
    """What a user chooses for a view."""

    name: str = "machining"
    strategy: Strategy = field(default_factory=partial(Strategy.usual, Nature.SUBTRACTIVE))
    stock: StockChoice = field(default_factory=StockChoice)

    @classmethod
    def usual(cls, name: str, classes: Iterable[FeatureClass] = ()) -> Settings:
        """Return the defaults of a view, in which a user's own classes go first."""
        return cls(name, Strategy.usual(NATURES[name], classes))


@dataclass(frozen=True, eq=False)
class Explanation:
    """A part as the features of one view.

    Attributes:
        kept: the records of the features that a change of the part has left as they were.
    """

    settings: Settings
    setting: Setting
    stock: Stock
    makers: Makers
    features: Mapping[str, Found]
    kept: Mapping[str, Record] = field(default_factory=dict)
    continuity: Continuity | None = None

    @property
    def survey(self) -> Survey:
        """The part's faces."""
        return self.setting.survey

    @property
    def is_additive(self) -> bool:
        """Whether its features add up to the part, rather than being taken from the stock."""
        return self.settings.strategy.nature is Nature.ADDITIVE

    @cached_property
    def records(self) -> dict[str, Record]:
        """What a document keeps of each feature."""
        return {
            name: self.kept.get(name) or self._record(name, found)
            for name, found in self.features.items()
        }

    @cached_property
    def removal(self) -> Removal:
        """The cells of each feature.

        Raises:
            FuseError: the kernel cannot intersect the part with its stock.
        """
        return removals_of(self.survey, [self.claim])[0]

    @property
    def claim(self) -> Claim:
        """What its features must account for."""
        return Claim(
            self.settings.name, None if self.is_additive else self.stock.solid, self.features
        )

    @cached_property
    def feature_of(self) -> dict[Face, str]:
        """The feature that makes each face. Of several, it is the first."""
        return {face: name for name, f in reversed([*self.features.items()]) for face in f.faces}

    def _record(self, name: str, found: Found) -> Record:
        cls = found.match.cls.name if found.match else ""
        sizes = {own: round(value, 8) + 0.0 for own, value in found.parameters.items()}
        parameters = sizes | self.stock.position_of(found)
        makers = self.makers.features_of(found.faces)
        return Record(name, found.type, found.profile, cls, parameters, found.frame, makers)


def explained(
    solid: Shape,
    settings: Settings,
    makers: Makers | None = None,
    known: Sequence[Record] = (),
    earlier: Explanation | None = None,
) -> Explanation:
    """Explain a solid. Features that are ``known`` keep their names and the way that they lie.

    With the explanation of an ``earlier`` version, only the faces that differ are looked at.

    Raises:
        StockError: the part cannot be cut from the chosen stock.
    """
    makers = makers or Makers()
    earlier = earlier if earlier and earlier.settings == settings else None
    survey = Survey(solid, earlier.survey if earlier else None)
    axes = earlier.setting.envelope.frame.axes if earlier else makers.axes
    envelope = Envelope.around(survey) if axes is None else Envelope.along(axes, survey)
    stock = Stock.chosen(settings.stock, survey, envelope)
    up = None if makers.axes is None else makers.axes[2]
    setting = Setting(survey, envelope, settings.strategy, frozenset(), stock.box.corners, up)
    kept: dict[str, Found] = {}
    continuity = None
    if settings.strategy.nature is Nature.ADDITIVE:
        found = additions(setting)
    else:
        if earlier is not None:
            continuity = Continuity(earlier.setting, setting)
            same = {one.name for one in known if one.is_like(earlier.records.get(one.name))}
            kept = continuity.survivors(earlier.features, earlier.features.keys() - same)
        setting, found = _cuts(setting, stock, kept.values())
    others = [record for record in known if record.name not in kept]
    features = kept | named(setting, found, makers, others, taken=kept)
    is_in_place = earlier is not None and np.allclose(earlier.stock.box.corners, stock.box.corners)
    records = {n: earlier.records[n] for n in kept} if earlier and is_in_place else {}
    return Explanation(settings, setting, stock, makers, features, records, continuity)


def _cuts(setting: Setting, stock: Stock, kept: Iterable[Found]) -> tuple[Setting, list[Found]]:
    survey, kept = setting.survey, list(kept)
    taken = {face for found in kept for face in found.faces}
    inner = (face for face in survey.faces if face not in taken and face not in setting.outermost)
    left = [face for face in inner if not stock.shows(face, setting)]
    facings = list(stock.facings(setting))
    blends: Faces = edge_blends_among(left).union(*(f.faces for f in kept if f.is_blend))
    setting = replace(setting, edge_blends=blends)
    return setting, [*facings, *recognise(setting, left)]


def completed(explanation: Explanation, known: Sequence[Record] = ()) -> Explanation:
    """Add a feature for each volume that leaves no face on the part, and that no other holds.

    Raises:
        FuseError: the kernel cannot intersect the part with its stock.
    """
    if not (strays := explanation.removal.strays):
        return explanation
    setting, axes = explanation.setting, explanation.stock.box.frame.axes
    rest = []
    for cell in strays:
        corners = np.array([vertex.Point for vertex in cell.solid.Vertexes])
        frame, sizes = setting.sizes_in(corners, axes[2], frozenset())
        region = partial(detached, cell.solid)
        rest.append(Found("Freeform", "general", frozenset(), frame, sizes, region=region))
    unused = [record for record in known if record.name not in explanation.features]
    added = named(setting, rest, explanation.makers, unused, taken=explanation.features)
    whole = replace(explanation, features={**explanation.features, **added})
    vars(whole)["removal"] = explanation.removal.with_strays_as(list(added))
    return whole
