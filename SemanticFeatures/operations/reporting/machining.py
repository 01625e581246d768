"""A machining plan as the command line writes it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...geometry.frames import Frame, unit
from ...views.machining.plan import Plan, SetUp
from ...views.naming import POSITION
from ...views.outlook import Outlook
from .plans import COLOURS, UNCUT
from .rendering import rendered

__all__ = ["picture_of", "plan_as_json"]


def plan_as_json(outlook: Outlook, numbers: Sequence[int] | None = None) -> dict[str, Any]:
    """Return what a plan adds to a part's entry. ``numbers`` are those of its faces in a file."""
    part, plan = outlook.part, outlook.plan
    assert plan is not None
    numbers = range(1, len(part.survey.faces) + 1) if numbers is None else numbers
    pattern_of = {name: pattern.name for pattern in plan.patterns for name in pattern.features}
    features = []
    for setup in plan.setups:
        for name in setup.features:
            record = part.records[name]
            features.append(
                {
                    "name": name,
                    "type": record.type,
                    "profile": record.profile,
                    "parameters": {n: v for n, v in record.parameters.items() if n not in POSITION},
                    "volume": outlook.volumes[name],
                    "faces": sorted(numbers[face.number] for face in part.features[name].faces),
                    "class": record.cls or None,
                    "origin": _rounded(record.frame.origin),
                    "direction": _rounded(record.frame.z),
                    "setup": setup.number,
                    "tools": [tool.described(plan.shop) for tool in plan.approaches[name].tools],
                    "pattern": pattern_of.get(name),
                    "design_features": list(record.makers),
                }
            )
    return {
        "units": plan.shop.units,
        "stock": part.stock.as_json(),
        "features": features,
        "setups": [_setup_as_json(setup) for setup in plan.setups],
        "patterns": [pattern.as_json() for pattern in plan.patterns],
    }


def picture_of(plan: Plan, setup: SetUp) -> str:
    """Return the part as it is clamped for a set-up, with that set-up's faces in colour."""
    part = plan.part
    colours = np.full((len(part.survey.faces), 3), UNCUT, dtype=float)
    for found in (part.features[name] for name in (*setup.features, *setup.finishes)):
        colours[[face.number for face in found.faces]] = COLOURS.get(found.type, UNCUT)
    box = part.stock.box
    across = max(box.frame.axes, key=lambda a: (abs(a @ setup.way) < 0.7, box.thickness(a)))
    x, y, z = Frame.about(setup.way, x=across).axes
    eye = Frame.about(unit(0.45 * x - 0.8 * y + 1.1 * z), x=0.8 * x + 0.45 * y)
    return rendered(part.survey.facets, colours, eye)


def _setup_as_json(setup: SetUp) -> dict[str, Any]:
    return {
        "title": setup.title,
        "side": setup.side,
        "direction": _rounded(setup.way),
        "features": list(setup.features),
        "finishes": list(setup.finishes),
    }


def _rounded(point: Any) -> list[float]:
    return [round(float(value), 9) + 0.0 for value in point]
