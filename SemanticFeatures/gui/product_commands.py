"""What the commands of the conceptual and the assembly view do."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from functools import partial
from typing import Any

import FreeCAD
import FreeCADGui

from ..document.objects import part_of, product_of, products_of
from ..document.product import new_product
from ..document.reading import FormatError
from ..operations.modelling import drafting
from ..operations.products.operation import Drop
from ..readers.objects import DocumentObject, is_semantic_part
from ..views.product.classes import CLASSES
from ..views.product.entries import Entry, EntryClass, Product
from .icons import entry_icon
from .panel import Panel
from .product_dock import ProductDock
from .product_target import ProductTarget
from .qt import translate
from .reaction_loop import ReactionLoop, attempt
from .widgets.entry_form import EntryForm

__all__ = ["add", "edit", "follow", "mend", "remove", "show"]

_GAP = 60


def add(cls: EntryClass) -> None:
    """Open the panel of a new entry. The selection is its first faces, or its components."""
    if cls.name == "Component":
        return _add_components()
    if (target := ProductTarget.chosen()) is None:
        return None
    product, picks = target.editor.product, target.selected()[0]
    parts = (
        part_of(obj) or getattr(obj, "Part", None) for obj in FreeCADGui.Selection.getSelection()
    )
    chosen = filter(None, map(target.component_of, parts))
    names = list(dict.fromkeys([*chosen, *(one.name for one in product.of("Component"))]))
    usual = {"of": next(iter(names), None), "between": names[:2] if names[1:] else None}
    usual |= {side: pick.name for side, pick in zip(("on", "mate"), picks, strict=False)}
    sizes = {p.name: p.usual for p in cls.parameters.values() if p.type.is_numeric}
    values = {n: v for n, v in {**sizes, **usual}.items() if n in cls.required}
    entry = Entry(_unused(product, cls.noun), cls).edited(values)
    return _open(target, entry, translate("Add {}").format(translate(cls.noun)))


def edit(obj: DocumentObject) -> None:
    """Open the panel of an entry."""
    if (product := product_of(obj)) is not None and not FreeCADGui.Control.activeDialog():
        target = ProductTarget(product)
        _open(
            target, target.editor.product.entries[obj.Key], translate("Edit {}").format(obj.Label)
        )


def remove(objects: Sequence[DocumentObject]) -> None:
    """Remove entries of one product."""
    title = translate("Remove {}").format(objects[0].Label)
    attempt(ProductTarget(product_of(objects[0])), title, [Drop(obj.Key) for obj in objects])


def mend(product: DocumentObject) -> None:
    """Open the reaction loop on a product that was kept invalid."""
    if (operation := (target := ProductTarget(product)).operation()).after.errors:
        ReactionLoop(target, translate("Mend"), operation).show()


def show(obj: DocumentObject | None = None) -> None:
    """Show the picture and the open work of an object's product, or of the chosen one."""
    if target := ProductTarget(product_of(obj)) if obj else ProductTarget.chosen():
        ProductDock.shared().edit = edit
        ProductDock.shared().open(target.obj)


def follow(products: Sequence[DocumentObject]) -> None:
    """Carry what was changed by other means than an operation to the other parts."""
    for product in products:
        try:
            ProductTarget(product)
        except FormatError:
            continue  # It says so when it is used.


def _add_components() -> None:
    """Make components of the selected parts, or else add one with a new part."""
    document, chosen = FreeCAD.ActiveDocument, map(part_of, FreeCADGui.Selection.getSelection())
    parts = [p for p in dict.fromkeys(chosen) if is_semantic_part(p) and not products_of(p)]
    target = ProductTarget.chosen() or ProductTarget(new_product(document).obj)
    product, calls = target.editor.product, []
    objects = (target.editor.store.objects[one.name] for one in product.of("Component"))
    shapes = (holder.Shape for obj in objects for holder in (obj, obj.Part) if holder)
    boxes = [shape.BoundBox for shape in shapes if not shape.isNull()]
    for part in parts or [None]:
        name = _unused(product, part.Name if part else "component")
        product = product.having(Entry(name, CLASSES["Component"]))
        calls.append(f"product.add('Component', {name!r}{f', part={part.Name!r}' if part else ''})")
        if shift := _room_for(part, boxes):
            calls.append(f"product.part({name!r}).obj.Placement.Base.x = {shift}")
    target.carry_out(translate("Add component"), [], script="\n".join(calls))
    show(target.obj)
    FreeCADGui.SendMsgToActiveView("ViewFit")


def _room_for(part: DocumentObject | None, boxes: list[Any]) -> int:
    """Return how far to move a part that lies within others, so that its faces can be picked."""
    is_empty = part is None or part.Shape.isNull()
    box = FreeCAD.BoundBox(0, 0, 0, 1, 1, 1) if part is None or is_empty else part.Shape.BoundBox
    shift = 0
    if (part is None or part.Placement.isIdentity()) and any(map(box.intersect, boxes)):
        shift = math.ceil(max(other.XMax for other in boxes) + _GAP - box.XMin)
        box.move(FreeCAD.Vector(shift, 0, 0))
    boxes.append(box)
    return shift


def _open(target: ProductTarget, entry: Entry, title: str) -> None:
    form = EntryForm(target.editor.product, entry)
    Panel(target, form, (title, entry_icon(entry.cls.name)), partial(attempt, target, title)).show()


def _unused(product: Product, words: str) -> str:
    return drafting.unused(product.entries, re.sub(r"\W", "_", words.lower()))
