"""How a face is referred to: ``base.top``, or ``row[2].side`` on the second copy of a pattern."""

from __future__ import annotations

import re
from typing import NamedTuple

__all__ = ["Reference", "feature_in"]

_SPELLING = re.compile(r"([^.\[]*)(?:\[(\d{1,6})\])?\.?(.*)", re.DOTALL)


class Reference(NamedTuple):
    """A feature, the number of one of its solids or None for any, and a face or a parameter."""

    feature: str
    copy: int | None
    name: str

    @classmethod
    def of(cls, text: str) -> Reference:
        """Take a reference apart. Any text gives one, which may refer to nothing."""
        feature, copy, name = _SPELLING.findall(text)[0]
        return cls(feature, int(copy) if copy else None, name)


def feature_in(reference: str) -> str:
    """Return the name of the feature that a reference is to."""
    return Reference.of(reference).feature
