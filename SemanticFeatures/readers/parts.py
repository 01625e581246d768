"""Which objects of a document are parts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..geometry.kernel import Matrix
from .objects import (
    DocumentObject,
    body_of,
    has_solids,
    is_a,
    is_link,
    is_product,
    is_semantic_part,
    linked,
    placement_of,
)
from .operands import Operation, node_of

__all__ = ["checked_among", "checked_in", "parts_among", "parts_in", "shown_placement"]

_CONTAINERS = ("App::Part", "App::DocumentObjectGroup", "App::LinkGroup")


def parts_among(objects: Iterable[DocumentObject]) -> list[DocumentObject]:
    """Return every Body and semantic part, and the root of each Part tree or plain solid.

    A link stands for what it shows, so a part that is shown several times is there once.
    """
    shown = list(dict.fromkeys(part for obj in objects for part in _contents(obj, set())))
    nodes = [node_of(obj) for obj in shown if is_a(obj, "Part::Feature")]
    used = {
        _target(operand)
        for node in nodes
        for operand in node.operands
        if node.operation is not Operation.SHOW or body_of(node.obj) is not None
    }
    return [
        node.obj
        for node in nodes
        if is_a(node.obj, "PartDesign::Body")
        or is_semantic_part(node.obj)
        or (
            node.obj not in used
            and body_of(node.obj) is None
            and (has_solids(node.obj) or node.operation is not Operation.LEAF)
        )
    ]


def parts_in(obj: DocumentObject) -> list[DocumentObject]:
    """Return the parts that a user means who points at an object. There may be none."""
    target = _target(obj)
    if is_a(target, *_CONTAINERS):
        return parts_among([target])
    if not is_a(target, "Part::Feature"):
        return []
    if (body := body_of(target)) is not None:
        return [body]
    is_part = has_solids(target) or node_of(target).operation is not Operation.LEAF
    return (
        [target] if is_part or is_semantic_part(target) or is_a(target, "PartDesign::Body") else []
    )


def checked_among(objects: Sequence[DocumentObject]) -> list[DocumentObject]:
    """Return all that a check reports on: the parts among some objects, and then the products."""
    return [*parts_among(objects), *filter(is_product, objects)]


def checked_in(obj: DocumentObject) -> list[DocumentObject]:
    """Return the same for what a user points at. A product stands for its parts too."""
    if not is_product(obj):
        return parts_in(obj)
    return [*dict.fromkeys(filter(is_semantic_part, obj.OutListRecursive)), obj]


def shown_placement(part: DocumentObject, pointed_at: DocumentObject) -> Matrix:
    """Return the matrix from a part's own coordinates to where a user sees it."""
    is_its_link = is_link(pointed_at) and _target(pointed_at) is part
    obj = pointed_at if is_its_link else part
    matrix = placement_of(obj)
    if is_its_link and pointed_at.LinkTransform:
        matrix = matrix * placement_of(part)
    while (obj := obj.getParentGeoFeatureGroup()) is not None:
        matrix = placement_of(obj) * matrix
    return matrix


def _target(obj: DocumentObject) -> DocumentObject:
    """Return the object at the end of a chain of links."""
    seen = set()
    while is_link(obj) and obj not in seen and (target := linked(obj, "LinkedObject")):
        seen.add(obj)
        obj = target
    return obj


def _contents(obj: DocumentObject, seen: set[DocumentObject]) -> Iterable[DocumentObject]:
    target = _target(obj)
    if target in seen:
        return
    seen.add(target)
    yield target
    if is_a(target, *_CONTAINERS, "PartDesign::Body"):
        for child in [*getattr(target, "Group", ()), *getattr(target, "ElementList", ())]:
            yield from _contents(child, seen)
