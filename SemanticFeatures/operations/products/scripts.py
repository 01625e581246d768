"""Changes of a product as the calls of the public interface that make them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ..modelling.operation import Operation
from ..modelling.scripts import as_operation, call_of, calls_for, can_script
from .operation import Drop, InPart, ProductChange, Put

__all__ = ["script_for"]


def script_for(
    changes: Sequence[ProductChange], parts: Mapping[str, Operation], *, keep_invalid: bool
) -> str:
    """Return Python for one operation on ``product``, or nothing if calls cannot make it."""
    inner = (change for change in changes if isinstance(change, InPart))
    if not changes or not all(can_script(one.changes, parts[one.name].library) for one in inner):
        return ""
    calls = [call for change in changes for call in _calls(change)]
    return as_operation(calls, "product", keep_invalid=keep_invalid)


def _calls(change: ProductChange) -> Iterator[str]:
    match change:
        case Put(name, values, cls):
            yield call_of("add" if cls else "edit", [*filter(None, [cls]), name], values, "product")
        case Drop(name):
            yield call_of("remove", [name], {}, "product")
        case InPart(name, own):
            yield from (
                f"product.part({name!r}){call.removeprefix('part')}" for call in calls_for(own)
            )
