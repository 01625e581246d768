"""A feature's definition, to and from the properties of its document object."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from ..features.classes import RULES, FeatureClass
from ..features.definitions import Definition
from ..features.parameters import BadValue, Parameter, Type
from ..features.sources import Source
from ..model.semantic.placing import Placed
from ..readers.objects import DocumentObject
from . import proxies
from .objects import GROUP, add_property, put
from .sources import Sources, marks_as_text, marks_from

__all__ = [
    "NO_CHOICE",
    "bound_parameters",
    "declare",
    "property_name",
    "read_feature",
    "write_feature",
]

# A PropertyLength would turn a negative value into zero without a word.
_KINDS = {
    Type.LENGTH: "Distance",
    Type.ANGLE: "Angle",
    Type.COUNT: "Integer",
    Type.SWITCH: "Bool",
    Type.CHOICE: "Enumeration",
    Type.TEXT: "String",
    Type.FACE: "String",
    Type.SOLID: "LinkGlobal",
    Type.SKETCH: "LinkGlobal",
}
_GROUPS = ("Parameters", "Rules")
NO_CHOICE = "None"
_KEPT = "KeptSolid"
_SHORT = ("X", "Y", "On", "To", "Of")
_TAKEN = {
    *("Asked", "Class", "Findings", "Found", "Key", "Marks", "Open", "SemanticType", "Shown"),
    *("Content", "Document", "ExpressionEngine", "FullName", "InList", "Label", "Label2", "Module"),
    *("Name", "OutList", "Parents", "Proxy", "Removing", "State", "ViewObject", "Visibility"),
}


def property_name(parameter: str) -> str:
    """Return the property that holds a parameter: ``CornerRadius`` for ``corner_radius``."""
    name = "".join(word[:1].upper() + word[1:] for word in parameter.split("_"))
    # FreeCAD's expressions read many short names as units.
    return f"{name}_" if name in _TAKEN or (len(name) < 3 and name not in _SHORT) else name


def bound_parameters(obj: DocumentObject, cls: FeatureClass) -> set[str]:
    """Return the parameters that a FreeCAD expression sets."""
    paths = {path.lstrip(".") for path, _ in obj.ExpressionEngine}
    return {name for name in cls.interface if property_name(name) in paths} if paths else set()


def read_feature(obj: DocumentObject, name: str, cls: FeatureClass, sources: Sources) -> Definition:
    """Return a feature as it was written, with what was done to its properties since as an edit."""
    shown, not_given, bound = obj.Shown, set(obj.Open), bound_parameters(obj, cls)
    given, edits, found, unreadable = {}, {}, {}, {}
    for own, parameter in cls.interface.items():
        value = _value(obj, parameter, sources)
        try:
            value = None if value is None else parameter.read(value)
        except BadValue as error:
            unreadable[own] = str(error)
            continue
        if own in shown and (not _is_same(value, shown[own]) or own in bound & not_given):
            edits[own] = value
        elif own not in not_given:
            given[own] = value
        elif own in obj.Found:
            found[own] = float(shown[own])
    written = Definition(name, cls, label=obj.Label).edited(given)
    asked = written.asked & {*obj.Asked, *bound}
    written = replace(written, asked=asked, found=found, unreadable=unreadable)
    return written.edited(edits) if edits else written


def write_feature(
    obj: DocumentObject, feature: Definition, placed: Placed | None, solved_for: set[str]
) -> bool:
    """Write a feature, with the numbers that were worked out. Return whether a value changed."""
    cls = feature.cls
    declare(obj, cls.name, cls.interface)
    changed, shown = False, {}
    for own, value in _values(obj, feature, placed):
        changed |= put(obj, property_name(own), value)
        if cls.interface[own].type.is_numeric or cls.interface[own].type is Type.CHOICE:
            shown[own] = "" if value == NO_CHOICE else str(value)
    sources = {own: value for own, value in feature.values.items() if isinstance(value, Source)}
    for source in (one for one in sources.values() if not one.name):
        _keep(obj, source)
    put(obj, "Shown", shown)
    given = {*feature.values, *feature.unreadable}
    put(obj, "Open", [parameter.name for parameter in cls.numbers if parameter.name not in given])
    put(obj, "Found", sorted(feature.found))
    put(obj, "Asked", sorted(feature.asked))
    put(obj, "Marks", {own: marks_as_text(source.marks) for own, source in sources.items()})
    follows = (placed.derived if placed else cls.derived) - feature.asked
    for parameter in cls.numbers:
        is_set = parameter.name in follows or f"{feature.name}.{parameter.name}" in solved_for
        is_read_only = is_set and parameter.name not in feature.asked
        obj.setEditorMode(property_name(parameter.name), int(is_read_only))
    return changed


def _kept(obj: DocumentObject, parameter: Parameter) -> Source:
    """Return the very same source for as long as the feature keeps the same solid."""
    shape, known = getattr(obj, _KEPT), getattr(obj.Proxy, "kept", None)
    if known is None or shape.isNull() or not shape.isPartner(known[1]):
        marks = marks_from(obj.Marks.get(parameter.name, ""))
        known = Source.of("", shape, marks, is_sketch=False), shape
        if obj.Proxy is not None:
            obj.Proxy.kept = known
    source: Source = known[0]
    return source


def _keep(obj: DocumentObject, source: Source) -> None:
    """Store a solid that comes from no object in the feature itself."""
    if not hasattr(obj, _KEPT):
        obj.addProperty("Part::PropertyPartShape", _KEPT, GROUP, "The solid that it keeps itself")
    if getattr(obj.Proxy, "kept", None) is None or obj.Proxy.kept[0] is not source:
        setattr(obj, _KEPT, source.shape)
        proxies.reattach(obj)
        obj.Proxy.kept = source, getattr(obj, _KEPT)


def declare(obj: DocumentObject, cls: str, parameters: Mapping[str, Parameter]) -> None:
    """Give an object the properties of a class, and no others of an earlier class."""
    wanted = {property_name(name): parameter for name, parameter in parameters.items()}
    present = {name for name in obj.PropertiesList if obj.getGroupOfProperty(name) in _GROUPS}
    put(obj, "Class", cls)
    for name in present:
        if (
            name not in wanted
            or obj.getTypeIdOfProperty(name) != f"App::Property{_kind(wanted[name])}"
        ):
            obj.setExpression(name, None)
            obj.removeProperty(name)
    for name, parameter in wanted.items():
        if not hasattr(obj, name):
            group = _GROUPS[parameter.name in RULES]
            add_property(obj, name, _kind(parameter), parameter.summary, group=group)
            if parameter.type is Type.CHOICE:
                setattr(obj, name, [choice or NO_CHOICE for choice in parameter.choices])


def _kind(parameter: Parameter) -> str:
    return _KINDS.get(parameter.type, "StringList")


def _value(obj: DocumentObject, parameter: Parameter, sources: Sources) -> Any:
    value = getattr(obj, property_name(parameter.name), None)
    if parameter.type is Type.SOLID and value is None and hasattr(obj, _KEPT):
        return _kept(obj, parameter)
    if parameter.type in (Type.SOLID, Type.SKETCH) and value is not None:
        marks = marks_from(obj.Marks.get(parameter.name, ""))
        return sources.of(value, marks, is_sketch=parameter.type is Type.SKETCH)
    if parameter.type is Type.CHOICE and value == NO_CHOICE:
        return ""
    if isinstance(value, list):
        return [entry for entry in value if entry.strip()] or None
    return getattr(value, "Value", value)


def _values(
    obj: DocumentObject, feature: Definition, placed: Placed | None
) -> Iterator[tuple[str, Any]]:
    for own, parameter in feature.cls.interface.items():
        if own in feature.unreadable:
            continue
        value = feature.values.get(own)
        if parameter.type.is_numeric:
            held = _value(obj, parameter, Sources())
            number = feature.numbers.get(own, placed.numbers[own] if placed else held)
            yield own, round(number) if parameter.type is Type.COUNT else number
        elif _kind(parameter) == "LinkGlobal":
            yield own, obj.Document.getObject(value.name) if isinstance(value, Source) else None
        elif _kind(parameter) == "StringList":
            yield own, list(feature.get(own) or ())
        elif parameter.type is Type.SWITCH:
            yield own, feature.get(own)
        else:
            yield own, feature.get(own) or (NO_CHOICE if parameter.type is Type.CHOICE else "")


def _is_same(value: object, shown: str) -> bool:
    """A file keeps fewer digits than a number has."""
    return (
        math.isclose(value, float(shown), abs_tol=1e-12)
        if isinstance(value, float)
        else value == shown
    )
