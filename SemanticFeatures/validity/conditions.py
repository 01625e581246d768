"""Validity conditions from text: ``complete(bottom) and (present(left) or present(right))``."""

from __future__ import annotations

from collections.abc import Mapping

from ..constraints.expressions import Call, ExpressionError, Name, Node, Number, parse
from ..geometry.extent import Nature
from .predicates import (
    AllOf,
    AnyOf,
    Complete,
    Condition,
    Connected,
    NoOverlap,
    Not,
    NotOnBoundary,
    OnBoundary,
    Present,
)

__all__ = ["condition_from"]

_USAGE = (
    "a condition joins these with and, or and not: complete(face), present(face), "
    "present(face, share), connected(face), on_boundary(face), on_boundary(face, partly), "
    "not_on_boundary(face), not_on_boundary(face, partly), no_overlap(additive), "
    "no_overlap(subtractive)"
)


def condition_from(text: str, faces: Mapping[str, str]) -> Condition:
    """Return the condition that a text states. No text states nothing.

    ``faces`` has each name that the text may use, with what the feature calls that face.

    Raises:
        ExpressionError: the text is no condition, or names another face.
    """
    return _condition(parse(text), faces) if text.strip() else AllOf(())


def _condition(node: Node, faces: Mapping[str, str]) -> Condition:
    def face(name: str) -> str:
        if name not in faces:
            raise ExpressionError(f"it has no face {name}, only {', '.join(sorted(faces))}")
        return faces[name]

    match node:
        case Call("and" | "or" as word, parts):
            junction = AllOf if word == "and" else AnyOf
            return junction(tuple(_condition(part, faces) for part in parts))
        case Call("not", (part,)):
            return Not(_condition(part, faces))
        case Call("no_overlap", (Name("additive" | "subtractive" as nature),)):
            return NoOverlap(Nature(nature))
        case Call("complete" | "present" | "connected" as word, (Name(name),)):
            simple = {"complete": Complete, "present": Present, "connected": Connected}
            return simple[word](face(name))
        case Call("present", (Name(name), Number(share, None))):
            if not 0 <= share <= 1:
                raise ExpressionError(f"a share is from 0 to 1, and not {share:g}")
            return Present(face(name), share)
        case Call("on_boundary" | "not_on_boundary" as word, (Name(name), *rest)) if rest in (
            [],
            [Name("completely")],
            [Name("partly")],
        ):
            predicate = OnBoundary if word == "on_boundary" else NotOnBoundary
            return predicate(face(name), rest != [Name("partly")])
    raise ExpressionError(_USAGE)
