"""How many Bodies of a folder of designs are evaluated, how well, how fast and in how much memory.

/usr/bin/python3 -m benchmarks.check_designs FOLDER
"""

from __future__ import annotations

import contextlib
import importlib
import resource
import statistics
import time
from pathlib import Path
from typing import Any, NamedTuple

import SemanticFeatures as sf

from .corpus import for_each_design, open_bodies


class Sample(NamedTuple):
    """The check of one Body."""

    name: str
    seconds: float
    opening_seconds: float
    fusing_seconds: float
    volume_error: float | None
    peak_megabytes: float


def fusing_time(body: Any) -> float:
    """Return how long one bare general fuse of the tools that a Body stores takes."""
    history = importlib.import_module("SemanticFeatures.readers.trees").read(body)
    tools = [extent.solid for step in history.steps for extent in step.extents]
    start = time.perf_counter()
    with contextlib.suppress(Exception):  # A fuse that fails has taken its time all the same.
        tools[0].generalFuse(tools[1:])
    return time.perf_counter() - start


def measure(path: Path) -> list[Sample]:
    """Check each Body of a file."""
    start = time.perf_counter()
    bodies = open_bodies(path)
    opening = (time.perf_counter() - start) / max(len(bodies), 1)
    samples = []
    for body in bodies:
        fusing = fusing_time(body)
        start = time.perf_counter()
        volume = sf.check(body).volume
        seconds = time.perf_counter() - start
        error = None if volume is None else abs(volume / body.Shape.Volume - 1)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        samples.append(Sample(f"{path.name}: {body.Name}", seconds, opening, fusing, error, peak))
    return samples


def main() -> None:
    """Print the figures."""
    samples = for_each_design(measure)
    errors = [sample.volume_error for sample in samples if sample.volume_error is not None]
    seconds = sorted(sample.seconds for sample in samples)
    print(f"Bodies                      {len(samples)}")
    print(f"evaluated, within 1e-4      {sum(error <= 1e-4 for error in errors)}")
    print(f"largest volume error        {max(errors):.1e}")
    print(f"median time a Body          {statistics.median(seconds):.2f} s")
    print(
        f"90th percentile, slowest    {seconds[len(seconds) * 9 // 10]:.1f} s, {seconds[-1]:.1f} s"
    )
    floor = sum(sample.opening_seconds + sample.fusing_seconds for sample in samples)
    print(f"checking / opening and fuse {sum(seconds) / floor:.1f}")
    print(f"peak memory of a worker     {max(s.peak_megabytes for s in samples):.0f} MB")
    for sample in samples:
        if sample.volume_error is None or sample.volume_error > 1e-4:
            print(f"not evaluated: {sample.name}")


if __name__ == "__main__":
    main()
