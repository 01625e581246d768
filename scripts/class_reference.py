#!/usr/bin/python3
"""Prints the manual's page on the built-in classes, from their definitions."""

import importlib
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

HEAD = """\
# Feature classes

`scripts/class_reference.py` makes this page. [Modelling](modelling.md) explains the parameters that
place a feature, and the rules that every feature has. A parameter without a default must be given,
or be settled by a constraint.
"""


def page() -> str:
    """Return the page."""
    library = importlib.import_module("SemanticFeatures.model.semantic.library").built_in()
    return "\n".join(
        [HEAD, *(line for name in sorted(library) for line in _section(library[name]))]
    )


def _section(cls: Any) -> Iterator[str]:
    own = [*cls.table.get("parameters", ())]
    placing = [
        f"`{name}`" for name in cls.parameters if name not in own and name not in ("size", "fit")
    ]
    sized = " An ISO `size` (M2 to M20) and a `fit` (normal, close, loose, tap) can set its sizes."
    yield f"## {cls.name}\n"
    yield (
        cls.summary
        + (f" It is placed by {', '.join(placing)}." if placing else "")
        + sized * bool(cls.standard)
    )
    if own:
        yield "\n| Parameter | Range | Default | |\n|---|---|---|---|"
    for parameter in (cls.parameters[name] for name in own):
        default = "" if parameter.default is None else parameter.default
        default = "derived" if parameter.name in cls.derived else default
        cells = (f"`{parameter.name}`", parameter.range_in_words(), default, parameter.summary)
        yield f"| {' | '.join(map(str, cells))} |"
    yield ""


if __name__ == "__main__":
    sys.path.append(str(Path(__file__).resolve().parents[1]))
    importlib.import_module("SemanticFeatures.cli.host").load_freecad()
    print(page(), end="")
