"""What a change across the bench vice costs, with all four of its views open.

    /usr/bin/python3 -m benchmarks.vice

A time is the median of five, through the public interface, each with a value not used before.
"""

from __future__ import annotations

import importlib
import os

from .corpus import start_quietly
from .scaling import Figures


def main() -> None:
    """Print each time, and its share of building the vice."""
    out, log, built = os.fdopen(os.dup(1), "w"), Figures(), []
    start_quietly()
    freecad, example = map(importlib.import_module, ("FreeCAD", "examples.bench_vice"))
    log.measure("building it", lambda _: built.append(example.build(freecad.newDocument())), 2)
    vice = built[-1]
    bore = vice.part("moving").view("machining")
    log.measure("a wider dovetail", lambda n: vice.edit("way", width=24 + n))
    log.measure("a wider bore, in a machining view", lambda n: bore.edit("Hole1", diameter=16 + n))
    log.measure("a taller jaw", lambda n: vice.part("fixed").edit("jaw", height=26 + n))
    log.measure("a shorter travel", lambda n: vice.edit("guide", travel=15 - n))
    for name, (seconds, _) in log.items():
        print(f"{name:36}{seconds:6.2f} s{seconds / log['building it'][0]:6.0%}", file=out)
    out.close()


if __name__ == "__main__":
    main()
