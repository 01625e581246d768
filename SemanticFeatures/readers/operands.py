"""What a Part object is built from."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto

from .objects import DocumentObject, has_solids, is_a, is_link, linked, shape_of
from .partdesign import predecessor

__all__ = ["Node", "Operation", "node_of"]


class Operation(Enum):
    """How an object is made of its operands."""

    LEAF = auto()
    CUT = auto()
    FUSE = auto()
    COMPOUND = auto()
    COMMON = auto()
    MODIFY = auto()
    """It changes its first operand in some other way."""
    FEATURE = auto()
    """It is a PartDesign feature."""
    BODY = auto()
    SHOW = auto()
    """It is its operand, placed elsewhere: a link, or a Body's base feature."""


@dataclass(frozen=True)
class Node:
    """An object, with the operands that make it. The first is the one that it builds on."""

    obj: DocumentObject
    operation: Operation
    operands: tuple[DocumentObject, ...] = ()


_BOOLEANS = {
    "Part::Cut": Operation.CUT,
    "Part::Fuse": Operation.FUSE,
    "Part::MultiFuse": Operation.FUSE,
    "Part::Common": Operation.COMMON,
    "Part::MultiCommon": Operation.COMMON,
    "Part::Compound": Operation.COMPOUND,
}
_MODIFIERS = ("Part::FilletBase", "Part::Thickness")
_BUILT = ("PartDesign::Body", *_BOOLEANS, *_MODIFIERS)


def node_of(obj: DocumentObject) -> Node:
    """Return how an object is made. What is not understood is a leaf."""
    if is_a(obj, "PartDesign::Body"):
        return _node(obj, Operation.BODY, obj.Tip or obj.BaseFeature)
    if is_a(obj, "PartDesign::FeatureBase"):
        return _node(obj, Operation.SHOW, obj.BaseFeature)
    if is_a(obj, "PartDesign::Feature"):
        base = predecessor(obj)
        return Node(obj, Operation.FEATURE, () if base is None else (base,))
    if is_link(obj) and not getattr(obj, "ElementCount", 0):
        return _node(obj, Operation.SHOW, linked(obj, "LinkedObject"))
    operands = _operands(obj)
    for name, operation in _BOOLEANS.items():
        if is_a(obj, name):
            if operation is Operation.COMMON:  # The others trim the one that has features.
                operands.sort(key=lambda operand: not is_a(operand, *_BUILT))
            return _node(obj, operation, *operands)
    if operands and (is_a(obj, *_MODIFIERS) or _builds_on(obj, operands[0])):
        return Node(obj, Operation.MODIFY, tuple(operands))
    return Node(obj, Operation.LEAF)


def _node(obj: DocumentObject, operation: Operation, *operands: DocumentObject | None) -> Node:
    present = tuple(operand for operand in operands if operand is not None)
    return Node(obj, operation if present else Operation.LEAF, present)


def _operands(obj: DocumentObject) -> list[DocumentObject]:
    """Return the objects in the properties by which Part and its scripted types name operands."""
    names = ["Faces"] if is_a(obj, "Part::Thickness") else ["Base", "Source", "Tool"]
    found = [linked(obj, name) for name in names]
    for name in ("Shapes", "Links", "Objects", "Tools"):
        if isinstance(value := getattr(obj, name, None), list):
            found += [item for item in value if hasattr(item, "Document")]
    return [item for item in found if item is not None and _is_solid_or_failed(item)]


def _is_solid_or_failed(obj: DocumentObject) -> bool:
    return has_solids(obj) or is_a(obj, *_BUILT)


def _builds_on(obj: DocumentObject, base: DocumentObject) -> bool:
    """Whether an object of an unknown type leaves its base where it is, unlike a copy of it."""
    if is_a(obj, "Part::Mirroring") or is_link(obj) or not (has_solids(obj) and has_solids(base)):
        return False
    old, new = _corners(base), _corners(obj)
    return 2 * len(old & new) >= len(old)


def _corners(obj: DocumentObject) -> set[tuple[float, ...]]:
    return {tuple(round(x, 4) for x in vertex.Point) for vertex in shape_of(obj).Vertexes}
