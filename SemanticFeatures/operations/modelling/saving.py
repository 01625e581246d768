"""Making a class of a feature."""

from __future__ import annotations

import json
import re
from typing import Any

from ...features.class_files import ClassError
from ...model.semantic.layout import Layout
from ...model.semantic.library import built_in, verified_class

__all__ = ["class_file_of"]


def class_file_of(layout: Layout, feature_name: str, name: str) -> str:
    """Return the file of a class that has a feature's rules, and its sizes as the usual ones.

    Raises:
        ClassError: the name cannot be a new class's.
    """
    if name in built_in() or name.startswith("_"):
        raise ClassError(f"{name} is built in or starts with _: choose another name.")
    feature, placed = layout.design.features[feature_name], layout.placed(feature_name)
    cls, allow, forbid = feature.cls, set(feature.get("allow")), set(feature.get("forbid"))
    # The class knows its faces by the names that they have when it lies along x.
    in_class = {new: old for old, new in placed.instances[0].renamed.items()} if placed else {}
    required = re.sub(r"\w+", lambda word: in_class.get(word[0], word[0]), feature.get("require"))
    table = {key: value for key, value in cls.table.items() if key not in ("shows", "noun")}
    table["summary"] = f"A {cls.noun} like {feature.label}."
    table["allow"], table["forbid"] = (
        sorted(cls.allow - forbid | allow),
        sorted(cls.forbid - allow | forbid),
    )
    table["condition"] = " and ".join(f"({text})" for text in (cls.condition, required) if text)
    table["parameters"] = {key: dict(entry) for key, entry in table.get("parameters", {}).items()}
    for key, entry in table["parameters"].items():
        if placed and cls.parameters[key].type.is_numeric and key not in cls.derived:
            entry["default" if "default" in entry else "usual"] = placed.numbers[key]
    verified_class(name, table)
    lines = (f"{key} = {_toml(value)}" for key, value in table.items())
    return "\n".join([f"[{_toml(name)}]", *lines, ""])


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return (
            "{" + ", ".join(f"{_toml(key)} = {_toml(entry)}" for key, entry in value.items()) + "}"
        )
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
