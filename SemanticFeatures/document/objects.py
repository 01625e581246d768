"""Creating the document objects, and the properties that all of one type have."""

from __future__ import annotations

from typing import Any

from ..readers.objects import DocumentObject, is_product, is_semantic_part
from .proxies import reattach

__all__ = [
    "FORMAT",
    "GROUP",
    "add_property",
    "create",
    "members",
    "part_of",
    "product_of",
    "products_of",
    "put",
]

FORMAT = 1
GROUP = "Semantics"

_READ_ONLY, _HIDDEN, _OUTPUT = 1, 4, 8
_SHOWN, _KEPT = _READ_ONLY | _OUTPUT, _READ_ONLY | _HIDDEN | _OUTPUT
_KEY = ("Key", "String", "The name that references and constraints know it by", _READ_ONLY)
_FINDINGS = ("Findings", "StringList", "What is wrong with it, or worth knowing", _SHOWN)
_FORMAT = ("FormatVersion", "Integer", "The version of the format that it is stored in", _KEPT)
_VERDICT = ("Verdict", "String", "Valid, invalid or unchecked", _SHOWN)
_ENTRY = (
    _KEY,
    ("Class", "String", "What sort of entry it is", _READ_ONLY),
    ("Open", "StringList", "The parameters that are not given", _KEPT),
    ("Made", "String", "The values that it last gave its form features, as JSON", _KEPT),
    _FINDINGS,
)
_TYPES: dict[str, tuple[Any, ...]] = {
    "Product": (
        "App::FeaturePython",
        _FORMAT,
        ("Views", "LinkList", "Its conceptual and its assembly view", _HIDDEN),
        _VERDICT,
        _FINDINGS,
    ),
    "Component": ("Part::FeaturePython", *_ENTRY, ("Part", "LinkGlobal", "Its part", _READ_ONLY)),
    "Concept": ("Part::FeaturePython", *_ENTRY),
    "Entry": ("App::FeaturePython", *_ENTRY),
    "Part": (
        "Part::FeaturePython",
        _FORMAT,
        ("Views", "LinkList", "Its views, the design view first", _HIDDEN),
        ("CellularModel", "Link", "Its cells", _HIDDEN),
        ("Classes", "Map", "The user classes that its features have", _KEPT),
        _VERDICT,
        _FINDINGS,
    ),
    "View": ("App::DocumentObjectGroupPython", ("View", "String", "Which view it is", _KEPT)),
    "CellularModel": ("App::FeaturePython", ("Cells", "Integer", "How many there are", _SHOWN)),
    "Feature": (
        "App::FeaturePython",
        _KEY,
        ("Class", "String", "Its feature class", _READ_ONLY),
        ("Open", "StringList", "The numbers that are not given, but worked out", _KEPT),
        ("Found", "StringList", "Those among them that the solver worked out", _KEPT),
        ("Asked", "StringList", "The numbers that were set since the part was solved", _KEPT),
        ("Shown", "Map", "The values as they were written, to tell a user's edit by", _KEPT),
        ("Marks", "Map", "The names of the faces and edges that it takes from elsewhere", _KEPT),
        _FINDINGS,
    ),
    "Stock": (
        "App::FeaturePython",
        ("Kind", "Enumeration", "The tight box, a round bar, or a solid of your own", _OUTPUT),
        ("Allowance", "Length", "What is left on each side of a box, or round a bar", _OUTPUT),
        ("EndAllowance", "Length", "What is left on each of its two ends", _OUTPUT),
        ("Solid", "LinkGlobal", "The solid, if the stock is your own", _OUTPUT),
        ("Sizes", "StringList", "The sizes to order it by", _SHOWN),
    ),
    "SetUp": ("App::DocumentObjectGroupPython", ("Title", "String", "What it is called", _KEPT)),
    "ViewFeature": (
        "App::FeaturePython",
        _KEY,
        ("Type", "String", "Its machining type", _SHOWN),
        ("Profile", "String", "The shape of its outline", _SHOWN),
        ("Class", "String", "Its feature class, if it has one", _SHOWN),
        ("DesignFeatures", "StringList", "The design features whose faces it makes", _SHOWN),
        ("SuggestedTools", "StringList", "The tools that the plan has for it", _SHOWN),
        ("Tool", "String", "The tool that you want instead", _OUTPUT),
        ("Notes", "String", "Anything that you want to keep with it", _OUTPUT),
        ("Allow", "StringList", "The manufacturability rules that it may break", _OUTPUT),
        ("Invariant", "StringList", "The parameters that no other view may change", _OUTPUT),
        ("Frame", "FloatList", "Its origin and its axes", _KEPT),
        ("Shown", "Map", "The values as they were written, to tell a user's edit by", _KEPT),
        _FINDINGS,
    ),
    "Parameter": ("App::FeaturePython", _KEY, _FINDINGS),
    "Constraint": (
        "App::FeaturePython",
        _KEY,
        ("Statement", "String", "What must hold, such as lug.height == base.height / 2", 0),
        ("SolveFor", "StringList", "The parameters that give way to it", 0),
        ("Sides", "IntegerList", "The side of its face that each distance is on", _KEPT),
        _FINDINGS,
    ),
}


def create(document: Any, kind: str, name: str) -> DocumentObject:
    """Add an object of one of the types in `proxies`."""
    type_id, *properties = _TYPES[kind]
    obj = document.addObject(type_id, name)
    obj.Label = name
    for spec in properties:
        add_property(obj, *spec)
    add_property(obj, "SemanticType", "String", "What it is to Semantic Features", _KEPT)
    obj.SemanticType = kind
    reattach(obj)
    return obj


def add_property(
    obj: DocumentObject, name: str, kind: str, tip: str, flags: int = 0, group: str = GROUP
) -> None:
    """Add a property. ``kind`` is its type without ``App::Property``."""
    obj.addProperty(f"App::Property{kind}", name, group, tip, flags & _OUTPUT)
    obj.setEditorMode(name, (1 if flags & _READ_ONLY else 0) | (2 if flags & _HIDDEN else 0))


def members(view: DocumentObject | None, kind: str) -> list[DocumentObject]:
    """Return the objects of one type in a view."""
    return [obj for obj in getattr(view, "Group", ()) if getattr(obj, "SemanticType", "") == kind]


def part_of(obj: DocumentObject) -> DocumentObject | None:
    """Return the semantic part that an object is or belongs to, or the part that its view is of."""
    if is_semantic_part(obj):
        return obj
    parents = obj.InList if getattr(obj, "SemanticType", "") else ()
    if getattr(obj, "SemanticType", "") == "View" and (source := getattr(obj, "Source", None)):
        return source
    holders = (p for p in parents if getattr(p, "SemanticType", "") in ("Part", "View", "SetUp"))
    return next(filter(None, map(part_of, holders)), None)


def product_of(obj: DocumentObject) -> DocumentObject | None:
    """Return the product that an object is, or is a view or an entry of."""
    if is_product(obj):
        return obj
    is_member = getattr(obj, "SemanticType", "") in ("View", "Component", "Concept", "Entry")
    parents = (
        p for p in obj.InList if is_member and obj in getattr(p, "Views", getattr(p, "Group", ()))
    )
    return next(filter(None, map(product_of, parents)), None)


def products_of(part: DocumentObject) -> list[DocumentObject]:
    """Return the products that a part is a component of."""
    components = (obj for obj in part.InList if getattr(obj, "SemanticType", "") == "Component")
    return list(dict.fromkeys(filter(None, map(product_of, components))))


def put(obj: DocumentObject, name: str, value: object) -> bool:
    """Set a property unless it has that value, and return whether it changed."""
    old = getattr(obj, name)
    if differs := getattr(old, "Value", old) != value:
        setattr(obj, name, value)
    return bool(differs)
