"""Who takes what: the cells in which a bare view differs from the part, given to its features."""

from __future__ import annotations

import contextlib
import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ..cellular.entities import Cell, CellFace, volume_of
from ..cellular.model import CellularModel
from ..cellular.natures import NatureRule, Precedence
from ..cellular.view import View
from ..geometry import tolerances
from ..geometry.extent import Extent, Nature
from ..geometry.fuse import FuseError, general_fuse
from ..geometry.kernel import KERNEL_ERRORS, Part, Shape, ShapeIndex, solids_of
from ..geometry.measures import Array, point_on
from ..recognition.blends import nominal_volume
from ..recognition.found import Found
from ..recognition.survey import Face, Survey, area_of

__all__ = ["STOCK", "Claim", "Removal", "extent_of", "removals_of"]

STOCK = "stock"
_PART = "part"
_MOST_FUSES = 3


@dataclass(frozen=True, eq=False)
class Removal:
    """A cellular model in which each cell that the view must account for has its features.

    Attributes:
        held: the features whose own solids hold a cell.
        shared: for a cell that none holds, each feature's share: they have the faces around it.
        strays: the cells that no feature holds, and at which none has a face.
        slivers: those of them that are so thin that they are rounding.
    """

    model: CellularModel
    view: str
    held: Mapping[Cell, Sequence[str]]
    shared: Mapping[Cell, Mapping[str, float]] = field(default_factory=dict)
    strays: Sequence[Cell] = ()
    slivers: Collection[Cell] = ()

    @property
    def taken(self) -> set[Cell]:
        """The cells that the view accounts for."""
        return {*self.held, *self.shared, *self.strays, *self.slivers}

    @property
    def left(self) -> set[Cell]:
        """The other cells of the stock."""
        within = (c for c in self.model.cells if STOCK in (e.name for e in c.owners(self.view)))
        return set(within) - self.taken

    def owners(self, cell: Cell) -> Sequence[str]:
        """Return the features that a cell belongs to."""
        return self.held.get(cell) or list(self.shared.get(cell, ()))

    def solids_of(self, name: str) -> list[Shape]:
        """Return the cells of a feature, but for those that it has only a small share of."""
        held = (cell for cell, names in self.held.items() if name in names)
        shared = (cell for cell, shares in self.shared.items() if shares.get(name, 0) >= 0.25)
        return [cell.solid for cell in (*held, *shared)]

    def volumes(self, order: Iterable[str]) -> dict[str, float]:
        """Return what each feature takes, of what those before it have left."""
        place = {name: number for number, name in enumerate(order)}
        volumes = dict.fromkeys(place, 0.0)
        for cell, names in self.held.items():
            volumes[min(names, key=place.__getitem__)] += cell.volume
        for cell, shares in self.shared.items():
            for name, share in shares.items():
                volumes[name] += share * cell.volume
        for cell in self.strays:
            beside = (
                name for face in cell.faces if face.beyond for name in self.owners(face.beyond)
            )
            volumes[min(beside, key=place.__getitem__, default=next(iter(place)))] += cell.volume
        return volumes

    def with_strays_as(self, names: Sequence[str]) -> Removal:
        """Return it with a feature for each stray cell."""
        added = {cell: [name] for cell, name in zip(self.strays, names, strict=True)}
        return replace(self, held={**self.held, **added}, strays=())


class Claim(NamedTuple):
    """A view's features. They are taken from a stock, or without one add up to the part."""

    view: str
    stock: Shape | None
    features: Mapping[str, Found]


def removals_of(
    survey: Survey,
    claims: Sequence[Claim],
    design: Sequence[Extent] = (),
    rule: NatureRule | None = None,
) -> list[Removal]:
    """Divide the cells of one model among the features of each of some views.

    The extents of a ``design``, with their rule, can stand for the part.

    Raises:
        FuseError: the kernel cannot even take the part from a stock.
    """
    stocks = [
        Extent.numbered(STOCK, Nature.ADDITIVE, claim.stock, claim.view) if claim.stock else None
        for claim in claims
    ]
    stock = stocks[0] if len(claims) == 1 and not design else None
    if stock and (removal := _without_the_part(survey, stock, claims[0])):
        return [removal]
    part = [Extent.numbered(_PART, Nature.ADDITIVE, one) for one in solids_of(survey.solid)]
    extents = [extent for claim in claims for extent in _extents_of(claim, blunt=not design)]
    for model in _attempts([*(design or part), *filter(None, stocks)], extents):
        material = set(View(model, rule or Precedence()).cells(Nature.ADDITIVE))
        if math.isclose(volume_of(material), survey.solid.Volume, rel_tol=tolerances.EXTENT_VOLUME):
            own = ({*model.cells_of(stock)} - material if stock else material for stock in stocks)
            return [_divided(survey, model, *pair) for pair in zip(own, claims, strict=True)]
    raise FuseError("the geometry kernel cannot take the part from its stock")


def extent_of(name: str, found: Found, nature: Nature, view: str) -> Extent | None:
    """Return a feature's own solid, if it has one. It may reach into the part or the air."""
    try:
        solids = solids_of(found.solid())
        is_sound = len(solids) == 1 and solids[0].Volume > 0
    except KERNEL_ERRORS:
        return None  # It gets what the others leave at its faces.
    return Extent.numbered(name, nature, solids[0], view) if is_sound else None


def _extents_of(claim: Claim, *, blunt: bool = False) -> Iterator[Extent]:
    nature = Nature.ADDITIVE if claim.stock is None else Nature.SUBTRACTIVE
    for name, found in claim.features.items():
        own = replace(found, sweep=found.sweep.blunted()) if blunt and found.sweep else found
        yield from filter(None, [extent_of(name, own, nature, claim.view)])


def _without_the_part(survey: Survey, stock: Extent, claim: Claim) -> Removal | None:
    """If exact features add up to what is missing, the part is what they leave."""
    if not all(found.is_exact for found in claim.features.values()):
        return None
    extents = list(_extents_of(claim))
    try:
        model = _model([stock, *extents], 1)
    except FuseError:
        return None
    held = {cell: _holders(cell, claim) for cell in model.cells_of(stock) if len(cell.extents) > 1}
    left = stock.solid.Volume - volume_of(held)
    is_whole = math.isclose(left, survey.solid.Volume, rel_tol=tolerances.VOLUME_NOISE)
    return Removal(model, claim.view, held) if is_whole else None


def _attempts(given: Sequence[Extent], extents: Sequence[Extent]) -> Iterator[CellularModel]:
    """Yield a model with all features' solids, then without those at fault, then without any."""
    for _ in range(_MOST_FUSES):
        fused = [*given, *extents]
        try:
            yield _model(fused, 1)
            break
        except FuseError as error:
            suspects = {fused[number] for number in error.suspects}.difference(given)
            extents = [extent for extent in extents if extent not in suspects]
            if len(suspects) > len(extents):  # With that many, the fault is none of theirs.
                extents = [extent for extent in fused[len(given) :] if not extent.revolution]
            elif not suspects:
                break
    with contextlib.suppress(FuseError):
        yield _model([*given, *extents], 2)
    yield _model(given, None)


def _model(extents: Sequence[Extent], tries: int | None) -> CellularModel:
    solids = [extent.solid for extent in extents]
    return CellularModel(extents, general_fuse(solids, tries, traced=False))


def _holders(cell: Cell, claim: Claim) -> list[str]:
    return [extent.name for extent in cell.owners(claim.view) if extent.name in claim.features]


def _divided(survey: Survey, model: CellularModel, own: set[Cell], claim: Claim) -> Removal:
    cells, features = sorted(own, key=hash), claim.features
    held = {cell: names for cell in cells if (names := _holders(cell, claim))}
    fused = {extent.name for extent in model.extents if extent.view == claim.view}
    unfinished = ((n, f) for n, f in features.items() if not (f.is_exact and n in fused))
    makers = {face: name for name, found in unfinished for face in found.faces}
    shared, rest, locator = {}, [], _Locator(survey)
    for cell in (cell for cell in cells if cell not in held):
        areas = defaultdict[str, float](float)
        for side in (side for side in cell.faces if side.beyond not in own):
            if (side.beyond or claim.stock is None) and (face := locator.face_of(side)) in makers:
                areas[makers[face]] += side.area
        if areas:
            shared[cell] = _shares(cell, areas, features)
        else:
            rest.append(cell)
    slivers = {cell for cell in rest if 2 * cell.volume <= survey.gap * cell.solid.Area}
    removal, strays = Removal(model, claim.view, held, shared), []
    for cell in (cell for cell in rest if cell not in slivers):
        # Room that no face of the part is near is cleared along with the widest cut beside it.
        beside = ((side.area, removal.owners(side.beyond)) for side in cell.faces if side.beyond)
        rough = [
            (area, name) for area, names in beside for name in names if not features[name].is_exact
        ]
        if rough := [pair for pair in rough if not features[pair[1]].is_blend]:
            shared[cell] = {max(rough)[1]: 1.0}
        else:
            strays.append(cell)
    return Removal(model, claim.view, held, shared, strays, slivers)


def _shares(
    cell: Cell, areas: Mapping[str, float], features: Mapping[str, Found]
) -> dict[str, float]:
    """A blend takes what it would off a square edge, and the others the rest, by their areas."""
    blends = {
        name: nominal_volume(found) * area / area_of(found.faces) / cell.volume
        for name, area in areas.items()
        if (found := features[name]).is_blend
    }
    others = {name: area for name, area in areas.items() if name not in blends}
    if not others or sum(blends.values()) >= 1:
        blends, others = {}, dict(areas)
    rest = (1 - sum(blends.values())) / sum(others.values())
    return blends | {name: area * rest for name, area in others.items()}


class _Locator:
    """Finds the face of the part that a cell face is a piece of."""

    def __init__(self, survey: Survey) -> None:
        self._survey, self._index = survey, ShapeIndex()
        for face in survey.faces:
            self._index.number(face.shape)

    def face_of(self, side: CellFace) -> Face | None:
        survey = self._survey
        if (number := self._index.number(side.shape)) < len(survey.faces):
            return survey.faces[number]
        spot = np.array(point := point_on(side.shape))
        apart = np.maximum(survey.boxes[:, 0] - spot, spot - survey.boxes[:, 1]).max(axis=1)
        near = [survey.faces[number] for number in np.flatnonzero(apart <= survey.slack)]
        near = [f for f in near if not f.carrier.is_flat or _height(f, spot) <= survey.gap]
        if len(near) == 1:
            return near[0]
        return next(
            (f for f in near if f.shape.distToShape(Part.Vertex(point))[0] <= survey.gap), None
        )


def _height(face: Face, point: Array) -> float:
    return abs(float((point - face.carrier.origin) @ face.carrier.axis))
