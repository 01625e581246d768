"""Changes as the calls of the public interface that make them."""

from __future__ import annotations

import keyword
from collections.abc import Mapping, Sequence

from ...features.sources import Source
from ...model.semantic.library import Library
from .changes import Add, Change, Constrain, Define, Edit, Remove, Replace

__all__ = ["as_operation", "call_of", "calls_for", "can_script", "script_for"]


def can_script(changes: Sequence[Change], library: Library) -> bool:
    """Whether calls can make some changes: not those with a class or a solid that has no name."""
    new = [change for change in changes if isinstance(change, (Add, Replace))]
    sources = (value for one in new for value in one.values.values() if isinstance(value, Source))
    return all(one.cls.name in library for one in new) and all(one.name for one in sources)


def script_for(changes: Sequence[Change], *, keep_invalid: bool = False) -> str:
    """Return Python for one operation on ``part``. Every name and value in it is a literal."""
    return as_operation(calls_for(changes), "part", keep_invalid=keep_invalid)


def calls_for(changes: Sequence[Change]) -> list[str]:
    """Return a call on ``part`` for each change."""
    return [_call(change) for change in changes]


def as_operation(calls: Sequence[str], subject: str, *, keep_invalid: bool) -> str:
    """Return some calls as one operation."""
    if len(calls) == 1 and not keep_invalid:
        return calls[0]
    head = f"with {subject}.batch({'keep_invalid=True' if keep_invalid else ''}):"
    return "\n    ".join([head, *calls]) + "\n"


def _call(change: Change) -> str:
    match change:
        case Add(name, cls, values):
            return call_of("add", [cls.name, name], values)
        case Edit(name, values):
            return call_of("edit", [name], values)
        case Replace(name, cls, values, inherited):
            own = {key: value for key, value in values.items() if key not in inherited}
            return call_of("replace", [name, cls.name], own)
        case Remove(name):
            return call_of("remove", [name], {})
        case Constrain(name, text, solve_for):
            solved = {"solve_for": solve_for} if solve_for else {}
            return call_of("constrain", [text], {**solved, "name": name})
        case Define(own):
            told = {key: getattr(own, key) for key in ("value", "kind", "minimum", "maximum")}
            return call_of("family().define", [own.name], told)
    return call_of("edit", [change.name], {change.parameter: None})


def call_of(
    name: str, arguments: Sequence[str], values: Mapping[str, object], subject: str = "part"
) -> str:
    """Return the call of a method."""
    texts = [repr(str(argument)) for argument in arguments]
    for key, value in values.items():
        is_plain = key.isascii() and key.isidentifier() and not keyword.iskeyword(key)
        texts.append(
            f"{key}={_literal(value)}" if is_plain else f"**{{{key!r}: {_literal(value)}}}"
        )
    return f"{subject}.{name}({', '.join(texts)})"


def _literal(value: object) -> str:
    if isinstance(value, (list, tuple)):
        return f"[{', '.join(map(_literal, value))}]"
    if isinstance(value, float):
        return repr(int(value) if value.is_integer() else float(value))
    if value is None or isinstance(value, int):
        return repr(value)
    return repr(value.name if isinstance(value, Source) else str(value))
