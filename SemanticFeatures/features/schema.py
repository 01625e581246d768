"""From the table in a class file to a class, refusing whatever does not fit."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from ..geometry.extent import Nature
from .class_files import ClassError
from .classes import INTERACTIONS, PROFILES, RULES, FeatureClass, Mount
from .parameters import Parameter, Type
from .standards import COLUMNS, FITS, SIZES

__all__ = ["class_from"]

Check = tuple[str, Callable[[Any], bool]]
"""What a value must be, in words and as a test."""


def _is_name(value: Any) -> bool:
    return isinstance(value, str) and value.isidentifier()


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < math.inf


def _is_formula(value: Any) -> bool:
    return isinstance(value, str) or _is_number(value)


def _is_corner(value: Any) -> bool:
    if not isinstance(value, list) or len(value) not in (3, 4):
        return False
    return _is_name(value[2]) and all(map(_is_formula, value[:2] + value[3:]))


def _one_of(*words: str) -> Check:
    return f"one of {', '.join(words)}", lambda value: isinstance(value, str) and value in words


def _list_of(check: Check, what: str = "a list", sizes: range = range(1000)) -> Check:
    return (
        f"{what}, each {check[0]}",
        lambda value: isinstance(value, list) and len(value) in sizes and all(map(check[1], value)),
    )


def _table_of(check: Check) -> Check:
    return (
        f"a table of names, each set to {check[0]}",
        lambda v: isinstance(v, dict) and all(_is_name(k) and check[1](v[k]) for k in v),
    )


_TEXT: Check = ("a text", lambda value: isinstance(value, str))
_NAME: Check = ("a name", _is_name)
_NUMBER: Check = ("a number", _is_number)
_SWITCH: Check = ("true or false", lambda value: isinstance(value, bool))
_FORMULA: Check = ("a number or an expression", _is_formula)
_TABLE: Check = ("a table", lambda value: isinstance(value, dict))
_STATEMENTS: Check = (
    'a table of entries such as "it must be square" = "length == width"',
    lambda value: isinstance(value, dict) and all(map(_TEXT[1], value.values())),
)
_SPAN = _list_of(_FORMULA, "a low and a high end", range(2, 3))
_OUTLINE = _list_of(('[u, v, "face"] or [u, v, "face", bulge]', _is_corner), sizes=range(2, 1000))
_ENDS = _list_of(_NAME, "two faces", range(2, 3))
_BOX_FACES = _list_of(_one_of("left", "right", "front", "back", "bottom", "top"), sizes=range(1, 3))

_CLASS = {
    "summary": _TEXT,
    "noun": _TEXT,
    "nature": _one_of(*(nature.value for nature in Nature)),
    "mount": _one_of(*(mount.value for mount in Mount)),
    "parameters": _table_of(_TABLE),
    "let": _table_of(_FORMULA),
    "constraints": _STATEMENTS,
    "limits": _STATEMENTS,
    "one_off": _SWITCH,
    "machined": (
        f'a type and one of its profiles, such as ["Pocket", "general"]: {PROFILES}',
        lambda v: _list_of(_NAME, sizes=range(2, 3))[1](v) and v[1] in PROFILES.get(v[0], ()),
    ),
    "shape": _list_of(_TABLE),
    "attach": _table_of(_BOX_FACES),
    "closures": _list_of(_NAME),
    "loose": _SWITCH,
    "roomy": _SWITCH,
    "shows": _TEXT,
    "condition": _TEXT,
    "allow": _list_of(_one_of(*INTERACTIONS)),
    "forbid": _list_of(_one_of(*INTERACTIONS)),
    "standard": _table_of(_one_of(*COLUMNS)),
}
_PARAMETER = {
    "type": _one_of("length", "angle", "count", "sketch", "solid"),
    "summary": _TEXT,
    "default": _FORMULA,
    "formula": _FORMULA,
    **dict.fromkeys(("usual", "above", "at_least", "below", "at_most"), _NUMBER),
}
# For each kind of shape, the keys that it needs and those that it may have.
_SHAPES: dict[str, tuple[dict[str, Check], dict[str, Check]]] = {
    "box": ({"x": _SPAN, "y": _SPAN, "z": _SPAN}, {"corner_radius": _FORMULA}),
    "cylinder": ({"diameter": _FORMULA, "z": _SPAN}, {"x": _FORMULA, "y": _FORMULA}),
    "prism": ({"along": _one_of("x", "y", "z"), "span": _SPAN, "outline": _OUTLINE}, {}),
    "revolved": ({"outline": _OUTLINE}, {}),
    "solid": ({"source": _NAME}, {}),
    "extruded_sketch": ({"profile": _NAME, "z": _SPAN}, {}),
    "revolved_sketch": ({"profile": _NAME, "angle": _FORMULA}, {}),
    "swept_sketch": ({"profile": _NAME, "path": _NAME}, {}),
    "fillet": ({"size": _FORMULA}, {}),
    "chamfer": ({"size": _FORMULA}, {}),
}

_ON = Parameter("on", Type.FACE, "The face that it is attached to")
_X = Parameter("x", summary="Where its centre lies on that face")
_Y = replace(_X, name="y")
_TURN = Parameter("turn", Type.ANGLE, "How far it is turned on that face", 0.0)
_OF = Parameter("of", Type.FEATURES, "The features to copy")
_PLACING = {
    Mount.ORIGIN: [],
    Mount.FACE: [
        *(_ON, _X, _Y, _TURN),
        Parameter("around", Type.ANGLE, "How far round a cylinder it lies", 0.0),
    ],
    Mount.RING: [
        _ON,
        replace(_Y, summary="Where its middle lies along the cylinder"),
        Parameter("diameter", summary="That of the cylinder"),
    ],
    Mount.SKETCH: [
        replace(_ON, default="", summary="The face to lay the sketch on, if not where it is"),
        *(replace(p, default=0.0, summary="Where the sketch's origin lies") for p in (_X, _Y)),
        _TURN,
        Parameter("flip", Type.SWITCH, "Whether it goes to the other side of the sketch", False),
    ],
    Mount.EDGES: [
        Parameter("edges", Type.EDGES, "The edges, or faces whose edges are meant"),
        Parameter("among", Type.FEATURES, "Further features that shape or end those edges", ()),
    ],
    Mount.GRID: [_OF],
    Mount.CIRCLE: [_OF, Parameter("about", Type.FACE, "A cylindrical face, for its axis")],
    Mount.MIRROR: [
        _OF,
        Parameter("about", Type.FACES, "A flat face, or two to mirror between", sizes=(1, 2)),
    ],
}
_SIZE = Parameter("size", Type.CHOICE, "The ISO metric screw it is for", "", choices=("", *SIZES))
_FIT = Parameter("fit", Type.CHOICE, "A clearance, or the tap drill", FITS[0], choices=FITS)
_NEEDED = {
    Mount.GRID: ("count_x", "count_y", "pitch_x", "pitch_y", "direction"),
    Mount.CIRCLE: ("count", "sweep"),
}


def class_from(name: str, table: Mapping[str, Any]) -> FeatureClass:
    """Return the class that a table describes. Its expressions are not looked into.

    Raises:
        ClassError: a key is unknown or missing, or has a value of the wrong sort.
    """
    if not name.isidentifier():
        raise ClassError(f"{name!r} is no name for a class: use letters, digits and _.")
    _verify(name, table, {}, _CLASS)
    mount = Mount(table.get("mount", "face"))
    if not mount.is_pattern:
        needed = ["shape"] if mount is Mount.EDGES else ["nature", "shape"]
        _verify(name, table, {key: _CLASS[key] for key in needed}, _CLASS)
    attach = {key: tuple(faces) for key, faces in table.get("attach", {}).items()}
    nature = Nature(table["nature"]) if "nature" in table else None
    attached = [face for faces in attach.values() for face in faces]
    closures = ["bottom"] if nature is Nature.ADDITIVE else ["top", *attached]
    cls = FeatureClass(
        name=name,
        noun=table.get("noun") or re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower(),
        summary=table.get("summary", ""),
        nature=nature,
        mount=mount,
        parameters={p.name: p for p in _parameters(name, table, mount)},
        let=table.get("let", {}),
        constraints=table.get("constraints", {}),
        shape=tuple(table.get("shape", ())),
        attach=attach,
        closures=frozenset(table.get("closures", [] if mount is Mount.ORIGIN else closures)),
        loose=table.get("loose", False),
        roomy=table.get("roomy", False),
        shows=table.get("shows", ""),
        condition=table.get("condition", ""),
        allow=frozenset(table.get("allow", ())),
        forbid=frozenset(table.get("forbid", ())),
        standard=table.get("standard", {}),
        machined=tuple(table.get("machined", ())),
        limits=table.get("limits", {}),
        table=table,
    )
    if fault := next(_faults(cls), None):
        raise ClassError(f"{name}: {fault}.")
    return cls


def _verify(
    where: str, table: Mapping[str, Any], needed: Mapping[str, Check], optional: Mapping[str, Check]
) -> None:
    known = {**optional, **needed}
    for key, value in table.items():
        if key not in known:
            raise ClassError(f"{where} has an unknown key {key!r}: use {', '.join(known)}.")
        if not known[key][1](value):
            raise ClassError(f"{where}: {key} must be {known[key][0]}.")
    for key in needed:
        if key not in table:
            raise ClassError(f"{where} needs {key}: {known[key][0]}.")


def _parameters(name: str, table: Mapping[str, Any], mount: Mount) -> Iterator[Parameter]:
    placing = list(_PLACING[mount])
    for key, faces in table.get("attach", {}).items():
        kind, sizes = (Type.FACE, ()) if len(faces) == 1 else (Type.FACES, (2,))
        placing.insert(1, Parameter(key, kind, "Where it ends", sizes=sizes))
    placing += [_SIZE, _FIT] if table.get("standard") else []
    yield from placing
    for key, entry in table.get("parameters", {}).items():
        _verify(f"{name}, parameter {key}", entry, {}, _PARAMETER)
        if key in RULES.keys() - {"invariant"} or any(
            key == parameter.name for parameter in placing
        ):
            raise ClassError(f"{name} has {key} already: give the parameter another name.")
        yield Parameter(key, **{**entry, "type": Type[entry.get("type", "length").upper()]})


def _faults(cls: FeatureClass) -> Iterator[str]:
    numbers = {parameter.name for parameter in cls.numbers}
    for part in cls.shape:
        kind = part.get("kind")
        if not isinstance(kind, str) or kind not in _SHAPES:
            yield f"each shape needs a kind: one of {', '.join(_SHAPES)}"
            return
        needed, optional = _SHAPES[kind]
        common = {"kind": _NAME, "faces": _table_of(_NAME)}
        _verify(f"{cls.name}, {kind}", part, needed, {**common, **optional})
        if (kind in ("fillet", "chamfer")) != (cls.mount is Mount.EDGES):
            yield 'a fillet or a chamfer goes with mount = "edges", and no other shape does'
        for key in ("source", "profile", "path"):
            wanted = Type.SOLID if key == "source" else Type.SKETCH
            if key in part and getattr(cls.parameters.get(part[key]), "type", None) is not wanted:
                yield f"{part[key]} must be a parameter of type {wanted.name.lower()}"
        if len(cls.shape) > 1 and not kind.endswith(("box", "cylinder", "prism", "revolved")):
            yield f"a shape of kind {kind} cannot be part of a compound"
    if not cls.shape and not cls.mount.is_pattern:
        yield "shape must list at least one basic shape"
    if cls.mount is Mount.SKETCH and "profile" not in cls.shape[0]:
        yield 'mount = "sketch" needs a shape that is made from a sketch'
    attached = [face for faces in cls.attach.values() for face in faces]
    if attached and (cls.mount not in (Mount.FACE, Mount.SKETCH) or cls.foot in attached):
        yield f"attach needs a class that is mounted on a face, which takes its {cls.foot}"
    if len(set(attached)) < len(attached):
        yield "attach names a face twice"
    sizes = {"length" if face in ("left", "right") else "width" for face in attached}
    sizes = sizes if {*attached} - {"top", "bottom"} else set()
    for size in sorted({*cls.derived, *cls.standard, *sizes} - numbers):
        yield f"it needs a numeric parameter {size}"
    for needed_name in _NEEDED.get(cls.mount, ()):
        if needed_name not in numbers and needed_name not in cls.let:
            yield f"it needs a numeric parameter {needed_name}"
