"""Explaining every face of a solid that is not on its envelope."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from .blends import blends_among
from .classifying import Setting
from .floors import contours_among, floors_among, freeform_among
from .found import Found
from .grouping import Grouping
from .holes import holes_among
from .rings import rings_among
from .survey import Face

__all__ = ["recognise"]


def recognise(setting: Setting, faces: Iterable[Face]) -> list[Found]:
    """Return features that make some faces. Each face is in one, unless it is a shared floor.

    The finders go from the shapes that a few faces determine to those that are merely plausible.
    Each sees only what the earlier ones have left.
    """
    left, features = set(faces), []
    grouping = Grouping(setting, left)
    finders: list[Callable[[], Iterable[Found]]] = [
        partial(holes_among, setting, left),
        partial(rings_among, setting, left),
        partial(grouping.features, capped=False),
        grouping.loops,
        partial(grouping.features, capped=True),
        partial(floors_among, setting, left, walled=True),
        partial(grouping.features, capped=False, lone=True),
        partial(blends_among, setting, left),
        partial(contours_among, setting, left),
        partial(floors_among, setting, left, walled=False),
        partial(freeform_among, setting, left),
    ]
    for finder in finders:
        # What a finder cannot make sense of is left to the next, and in the end is Freeform.
        with contextlib.suppress(ArithmeticError, np.linalg.LinAlgError):
            for found in finder() if left else ():
                if found.entry in setting.strategy.order or found.type == "Freeform":
                    features.append(found)
                    left -= found.faces
    return features
