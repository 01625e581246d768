"""The solids of a file, each with its plan."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..document.classes import installed
from ..document.view_settings import usual_shop
from ..document.view_store import VIEW_ERRORS, ViewStore, makers_of, views_of
from ..features.parameters import Parameter
from ..geometry.kernel import Part, Shape, ShapeIndex, solids_of
from ..operations.checking.check import review_shape
from ..operations.checking.plain_solids import with_interactions
from ..operations.checking.review import Review
from ..operations.reporting.machining import picture_of, plan_as_json
from ..operations.reporting.pictures import pictures_of
from ..readers.objects import placement_of, shape_of
from ..readers.solids import no_solid
from ..validity.findings import Report
from ..views.explaining import Settings
from ..views.machining.shop import Shop
from ..views.makers import Makers
from ..views.outlook import Outlook
from ..views.stock import StockChoice
from .designs import OpenPart
from .jobs import NO_PLAN

__all__ = ["Workpiece", "WrongOption", "workpieces"]


class WrongOption(Exception):
    """An option makes no sense. The message says why."""


@dataclass(frozen=True)
class Workpiece:
    """One solid of a part.

    Attributes:
        numbers: those that its faces have in the whole part.
        makers: gives what tells the design features behind its faces.
        review: gives the findings on its design, unless it is just a solid.
        stored: the machining view that a document has of it.
    """

    name: str
    label: str
    solid: Shape | None
    numbers: Sequence[int]
    settings: Settings
    shop: Shop
    makers: Callable[[], Makers] = Makers
    review: Callable[[], Review] | None = None
    stored: ViewStore | None = None

    def entry(self, *, pictures: bool) -> dict[str, Any]:
        """Return its entry in the JSON."""
        try:
            if self.solid is None:
                raise ValueError(no_solid("it", Part.Shape()))
            known = self.stored.records() if self.stored else ()
            outlook = Outlook.of(self.solid, self.settings, self.shop, self.makers(), known)
            plan = plan_as_json(outlook, self.numbers)
        except VIEW_ERRORS as error:
            return Report.unchecked(self.name, self.label, str(error)).as_json() | NO_PLAN
        if self.review is None:
            plain = review_shape(self.solid, self.name, self.label, recognising=False)
            design = (
                with_interactions(plain, outlook.part) if plain.report.valid else plain
            ).report
        else:
            design = self.review().report
        own = outlook.findings(self.stored.is_allowed() if self.stored else lambda *_: False)
        report = replace(design, findings=[*design.findings, *own])
        if pictures and outlook.plan:
            plan["pictures"] = pictures_of([self.solid], report.findings)
            for entry, setup in zip(plan["setups"], outlook.plan.setups, strict=True):
                entry["picture"] = picture_of(outlook.plan, setup)
        return report.as_json() | plan


def workpieces(part: OpenPart, options: Mapping[str, Any]) -> list[Workpiece]:
    """Return the solids of a part. Options win over the settings of a view that it has.

    Raises:
        WrongOption: one of them makes no sense.
    """
    obj = None if isinstance(part.source, Part.Shape) else part.source
    shape = shape_of(obj) if obj else part.source
    if obj and not shape.isNull():
        shape = shape.transformed(placement_of(obj).inverse())
    stored = (
        next((view for view in views_of(obj) if view.obj.View == "machining"), None)
        if obj
        else None
    )
    try:
        settings, shop = _settings(stored, options)
    except ValueError as error:
        raise WrongOption(str(error)) from error
    makers = functools.cache(lambda: makers_of(obj) if obj else Makers())
    piece = functools.partial(Workpiece, settings=settings, shop=shop, makers=makers)
    solids, index = solids_of(shape), ShapeIndex()
    for face in shape.Faces if solids else ():
        index.number(face)
    numbers = [[index.number(face) + 1 for face in solid.Faces] for solid in solids]
    if len(solids) < 2:
        review = part.review if obj else None
        own = (solids[0], numbers[0]) if solids else (None, [])
        return [piece(part.name, part.label, *own, review=review, stored=stored)]
    counted = enumerate(zip(solids, numbers, strict=True), 1)
    return [piece(f"{part.name}.Solid{n}", f"{part.label}, solid {n}", *own) for n, own in counted]


def _settings(stored: ViewStore | None, options: Mapping[str, Any]) -> tuple[Settings, Shop]:
    settings = stored.settings() if stored else Settings.usual("machining", installed().values())
    stock = StockChoice(options["stock"]) if options.get("stock") else settings.stock
    if (given := options.get("allowance")) is not None:
        stock = replace(stock, allowance=Parameter("allowance", at_least=0).number(given))
    if (given := options.get("end_allowance") or given) is not None:
        stock = replace(stock, end_allowance=Parameter("end allowance", at_least=0).number(given))
    strategy = settings.strategy
    if options.get("strategy"):
        strategy = replace(strategy, order=tuple(options["strategy"]))
    shop = (
        Shop.of(options["shop"])
        if options.get("shop")
        else (stored and stored.shop()) or usual_shop()
    )
    return Settings(settings.name, strategy, stock), shop
