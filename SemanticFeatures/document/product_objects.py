"""An entry of a product, to and from the properties of its document object."""

from __future__ import annotations

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ..features.parameters import BadValue, Type
from ..readers.objects import DocumentObject, is_semantic_part
from ..views.product.classes import CLASSES
from ..views.product.entries import Entry
from .features import NO_CHOICE, declare, property_name
from .objects import put
from .reading import FormatError

__all__ = ["read_entry", "write_entry"]


def read_entry(obj: DocumentObject, name: str) -> Entry:
    """Return an entry. A number that was not given counts as given once it is no longer zero.

    Raises:
        FormatError: its class is unknown.
    """
    if obj.Class not in CLASSES:
        raise FormatError(f"{obj.Label} needs a later version of Semantic Features.")
    entry = Entry(name, CLASSES[obj.Class], label=obj.Label, made=_made(obj.Made))
    for own, value in _values(obj, entry):
        with suppress(BadValue):  # It is then missing, and a finding says so if that matters.
            entry = entry.edited({own: value})
    return entry


def write_entry(obj: DocumentObject, entry: Entry) -> None:
    """Write an entry."""
    parameters = {name: p for name, p in entry.cls.parameters.items() if name != "part"}
    put(obj, "Key", entry.name)
    declare(obj, entry.cls.name, parameters)
    for name, parameter in parameters.items():
        empty = {Type.CHOICE: NO_CHOICE, Type.TEXT: "", Type.FACE: "", Type.SWITCH: False}
        value = entry[name] or empty.get(parameter.type, 0.0 if parameter.type.is_numeric else ())
        put(obj, property_name(name), list(value) if isinstance(value, tuple) else value)
    put(obj, "Open", [name for name in parameters if name not in entry.values])
    put(obj, "Made", json.dumps(entry.made, sort_keys=True) if entry.made else "")
    if "part" in entry.cls.parameters:
        put(obj, "Part", obj.Document.getObject(entry["part"] or ""))


def _values(obj: DocumentObject, entry: Entry) -> Iterator[tuple[str, Any]]:
    not_given = set(obj.Open)
    for name, parameter in entry.cls.parameters.items():
        value = getattr(obj, property_name(name), None)
        if name == "part":
            yield name, value.Name if value is not None and is_semantic_part(value) else None
            continue
        value = "" if value == NO_CHOICE else getattr(value, "Value", value)
        if name not in not_given or (value or None) != (parameter.default or None):
            yield name, value


def _made(text: str) -> dict[str, dict[str, Any]]:
    """If the record is damaged, a finding says that the features' names are taken."""
    try:
        return {
            feature: {key: tuple(v) if isinstance(v, list) else v for key, v in values.items()}
            for feature, values in json.loads(text).items()
        }
    except (ValueError, AttributeError, RecursionError):
        return {}
