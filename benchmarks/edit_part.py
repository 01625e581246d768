"""How long an edit of the motor mount takes, and the first hint on one that is refused.

    /usr/bin/python3 -m benchmarks.edit_part

An edit goes through the public interface, and ends with the new solid in the document. Each
feature's first size is changed in turn, each time to a value that it has not had before.
"""

from __future__ import annotations

import importlib
import statistics
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import SemanticFeatures as sf
from SemanticFeatures.cli.host import load_freecad

ROUNDS = 7
SIZES = ("height", "depth", "diameter", "radius", "size", "length", "pitch", "pitch_x", "y")
REFUSED = {
    "a pad moves over a screw": ("pad", {"x": 146, "y": 14}),
    "a dowel hole comes through": ("dowel", {"depth": 16}),
    "a standoff leaves its bay": ("standoffs", {"pitch_x": 60}),
    "a pocket opens at the side": ("relief", {"width": 110}),
    "a bolt circle outgrows the wall": ("bolt", {"y": 95}),
    "a constraint is broken": ("bay", {"depth": 11}),
}


def seconds(work: Callable[[], object]) -> float:
    """Return how long something takes."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def edits(part: Any) -> Iterator[tuple[str, float]]:
    """Yield the median time of an edit, for each feature that has a size of its own."""
    for feature in part.features:
        for size in (name for name in SIZES if isinstance(feature.parameters.get(name), float)):
            values = [feature.parameters[size] + 0.01 * (n + 1) for n in range(ROUNDS)]
            if part.preview(feature.name, **{size: values[0] / 2 + values[1] / 2}).valid:
                times = [seconds(partial(part.edit, feature.name, **{size: v})) for v in values]
                yield f"{feature.name}.{size}", statistics.median(times)
                break


def first_hints(part: Any) -> Iterator[tuple[str, float, str]]:
    """Yield the time from each refusal to its first hint, and that hint."""
    for case, (name, values) in REFUSED.items():
        try:
            part.edit(name, **values)
        except sf.InvalidOperation as error:
            hints = error.report.findings[0].hints
            yield case, seconds(partial(hints.__getitem__, 0)), hints[0].text
        else:
            raise SystemExit(f"Not refused: {case}")


def main() -> None:
    """Print the figures."""
    load_freecad()
    document = importlib.import_module("FreeCAD").newDocument()
    build = importlib.import_module("examples.motor_mount").build
    build(document)  # The first build also loads the workbench.
    whole = seconds(partial(build, document))
    part = build(importlib.import_module("FreeCAD").newDocument())
    hints, times = list(first_hints(part)), dict(edits(part))
    lines = [
        f"{name:<34}{1000 * t:5.0f} ms" for name, t in sorted(times.items(), key=lambda e: e[1])
    ]
    lines += [f"{case:<34}{1000 * t:5.0f} ms  {text}" for case, t, text in hints]
    median, hint = statistics.median(times.values()), statistics.median(h[1] for h in hints)
    lines += [
        f"features, edited                  {len(part.features)}, {len(times)}",
        f"building it whole                 {1000 * whole:5.0f} ms",
        f"median edit                       {1000 * median:5.0f} ms",
        f"building / median edit            {whole / median:5.1f}",
        f"edits under 100 ms                {sum(t < 0.1 for t in times.values()):5}",
        f"median first hint                 {1000 * hint:5.0f} ms",
    ]
    print("", *lines, sep="\n")


if __name__ == "__main__":
    main()
