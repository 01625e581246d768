"""How many variants of a part with ten features are tested in a second, and in how much memory.

    /usr/bin/python3 -m benchmarks.families [--rows 10000]

The rows go through one worker, as those of ``family --table --jobs 1`` do. No two are alike.
"""

from __future__ import annotations

import argparse
import importlib
import os
import random
import tempfile
import time
from pathlib import Path

from SemanticFeatures.operations.families.errands import FamilyFile
from SemanticFeatures.operations.families.tables.reading import Row
from SemanticFeatures.operations.workers.pool import Pool

from . import plates
from .corpus import start_quietly

TABLES = {
    "sizes of three features": {
        "pocket0.depth": (2, 22),
        "seat1.x": (60, 76),
        "rib.height": (1, 9),
    },
    "the size of the base, which moves all": {"base.length": (72, 120), "base.height": (7, 30)},
}


def save_prototype(path: Path) -> None:
    """Save a plate with two tiles and a rib."""
    document = importlib.import_module("FreeCAD").newDocument()
    part = plates.built(document, plates.plate_features(8))
    part.add("Rib", "rib", on="base.top", ends=("base.front", "base.back"), x=40, width=3, height=5)
    document.saveAs(str(path))


def megabytes() -> float:
    """Return the memory that the workers hold now."""
    tasks = Path("/proc/self/task").glob("*/children")
    children = (child for task in tasks for child in task.read_text().split())
    pages = sum(int(Path(f"/proc/{child}/statm").read_text().split()[1]) for child in children)
    return pages * os.sysconf("SC_PAGE_SIZE") / 2**20


def measure(path: Path, spans: dict[str, tuple[float, float]], count: int) -> str:
    """Return the figures of one table."""
    chance, members, memory = random.Random(0), 0, []
    rows = [
        Row(n, "", {k: chance.uniform(*span) for k, span in spans.items()}) for n in range(count)
    ]
    with Pool(1) as pool:
        start = time.perf_counter()
        for place, variant in FamilyFile(pool, path).verdicts(rows):
            members += variant["member"]
            memory += [megabytes()] if place % 10 == 0 else []
        rate = count / (time.perf_counter() - start)
    fifth = max(len(memory) // 5, 1)
    peaks = ", ".join(f"{max(memory[n : n + fifth]):.0f}" for n in range(0, len(memory), fifth))
    return f"{rate:.1f} a second, {members / count:.0%} members; peak MB in each fifth: {peaks}"


def main() -> None:
    """Print the figures. The slower table gets a tenth of the rows."""
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--rows", type=int, default=10_000)
    count, out = parser.parse_args().rows, os.fdopen(os.dup(1), "w")
    start_quietly()
    with tempfile.TemporaryDirectory() as folder:
        save_prototype(path := Path(folder, "plate.FCStd"))
        for (title, spans), rows in zip(TABLES.items(), (count, count // 10), strict=True):
            print(f"{rows} rows with {title}: {measure(path, spans, rows)}", file=out, flush=True)


if __name__ == "__main__":
    main()
