"""Setting a view's stock, shop and strategy."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..features.parameters import Parameter
from ..geometry.fuse import FuseError
from ..geometry.kernel import FreeCAD
from ..readers.objects import DocumentObject
from ..views.machining.shop import Shop, ShopError
from ..views.stock import BAR, BOX, OWN, StockError
from .classes import user_folder
from .objects import put
from .transactions import undo_step
from .view_objects import stock_in, write_shop
from .view_store import ViewStore

__all__ = ["configure", "shop_file", "usual_shop"]

_SETTINGS = ("stock", "allowance", "end_allowance", "shop", "strategy")
_IMPERIAL = (2, 3, 5, 7)


def shop_file() -> Path:
    """Return where the user's own shop profile is."""
    return user_folder().with_name("shop.toml")


def usual_shop() -> Shop:
    """Return the user's own shop, or else the built-in one in the units that FreeCAD shows."""
    if shop_file().is_file():
        try:
            return Shop.of(shop_file())
        except ShopError as error:
            FreeCAD.Console.PrintWarning(f"{error}\n")
    return Shop.of("inch" if FreeCAD.Units.getSchema() in _IMPERIAL else "metric")


def configure(store: ViewStore, settings: Mapping[str, Any]) -> None:
    """Give a view settings, and work it out. See `View.configure`."""
    view, stock = store.obj, stock_in(store.obj)
    known = _SETTINGS if stock is not None else _SETTINGS[-1:]
    if unknown := [name for name in settings if name not in known]:
        raise ValueError(f"{view.Label} has no setting {unknown[0]}, only {', '.join(known)}.")
    values = _stock_values(stock, settings, store.owner)
    if "strategy" in settings:
        order = settings["strategy"] or ()
        order = (order,) if isinstance(order, str) else tuple(order)
        values[view, "Strategy"] = list(replace(store.strategy(), order=order).order)
    shop = Shop.of(settings["shop"]) if "shop" in settings else None
    was = {(obj, name): getattr(obj, name) for obj, name in values}
    old_shop = store.shop() if shop else None

    def write(values: Mapping[tuple[DocumentObject, str], Any], shop: Shop | None) -> None:
        for (obj, name), value in values.items():
            put(obj, name, value)
        if shop is not None:
            write_shop(view, shop)

    with undo_step(view.Document, f"Set up {view.Label}", lambda: write(was, old_shop)):
        write(values, shop)
        try:
            store.outlook()
        except FuseError as error:
            raise ValueError(store.failure(error).message) from error
        store.publish()


def _stock_values(
    stock: DocumentObject, settings: Mapping[str, Any], part: DocumentObject
) -> dict[tuple[DocumentObject, str], Any]:
    values: dict[tuple[DocumentObject, str], Any] = {}
    for key, name in (("allowance", "Allowance"), ("end_allowance", "EndAllowance")):
        if (given := settings.get(key, settings.get("allowance"))) is not None:
            values[stock, name] = Parameter(key, at_least=0).number(given)
    kind = settings.get("stock")
    if isinstance(kind, FreeCAD.DocumentObject):
        if kind.Document is not part.Document or kind is part or part in kind.OutListRecursive:
            raise StockError(
                f"{kind.Label} must be in the document of {part.Label}, and not depend on it."
            )
        values |= {(stock, "Kind"): OWN, (stock, "Solid"): kind}
    elif kind in (BOX, BAR):
        values |= {(stock, "Kind"): kind, (stock, "Solid"): None}
    elif kind is not None:
        raise StockError(f'The stock must be "box", "bar" or a document object, but is {kind!r}.')
    return values
