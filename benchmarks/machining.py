"""How fast, in how much memory and how wholly the STEP files of a folder are planned and adopted.

    /usr/bin/python3 -m benchmarks.machining FOLDER

A part's time runs from its file to its entry in the JSON of the command line, in one process.
"""

from __future__ import annotations

import argparse
import importlib
import random
import resource
import statistics
import time
from pathlib import Path
from typing import Any

import SemanticFeatures as sf
from SemanticFeatures.cli.host import load_freecad
from SemanticFeatures.cli.jobs import Job

SIZES = ("diameter", "width", "depth", "radius")


def planned(path: Path) -> tuple[float, list[dict[str, Any]]]:
    """Return the time that a file takes, and its parts."""
    log: list[dict[str, Any]] = []
    start = time.perf_counter()
    run = importlib.import_module("SemanticFeatures.cli.tasks").run
    run(Job(path, machining={}).as_request(), lambda **entry: log.append(entry))
    return time.perf_counter() - start, [entry["report"] for entry in log if "report" in entry]


def is_whole(part: dict[str, Any]) -> bool:
    """Whether stock minus features has the volume of the part."""
    if part["stock"] is None:
        return False
    left = part["stock"]["volume"] - sum(feature["volume"] for feature in part["features"])
    return abs(left / part["volume"] - 1) < 1e-4


def typed_share(part: dict[str, Any]) -> float:
    """Return the share of the machined faces that are in no Freeform feature."""
    faces = {face: f["type"] for f in part["features"] for face in f["faces"]}
    return sum(kind != "Freeform" for kind in faces.values()) / len(faces) if faces else 1.0


def adopted(path: Path) -> tuple[bool, bool]:
    """Return whether adopting gives the solid, and shrinking a feature changes it only there."""
    freecad, kernel = map(importlib.import_module, ("FreeCAD", "Part"))
    document = freecad.newDocument()
    original = document.addObject("Part::Feature", "Original")
    original.Shape = solid = max(kernel.read(str(path)).Solids, key=lambda one: one.Volume)
    part = sf.adopt(original)
    is_same = part.shape.isValid() and abs(part.shape.Volume / solid.Volume - 1) < 1e-5
    is_same = is_same and (part.shape.CenterOfMass - solid.CenterOfMass).Length < 1e-3
    features = part.features[1:]
    is_local = bool(features) and _shrinks_locally(part, random.Random(path.name).choice(features))
    freecad.closeDocument(document.Name)
    return is_same, is_local


def _shrinks_locally(part: Any, feature: Any) -> bool:
    """The volume must change by just what the material in the feature's own cells does."""

    def within() -> tuple[float, float]:
        own = [cell for cell in part.cells() if feature.name in cell.owners]
        alone = sum(cell.volume for cell in own if set(cell.owners) == {"base", feature.name})
        return part.shape.Volume, alone

    volume, taken = within()
    for size in (size for size in SIZES if size in feature.parameters):
        if part.preview(feature.name, **{size: 0.9 * feature.parameters[size]}).valid:
            part.edit(feature.name, **{size: 0.9 * feature.parameters[size]})
            after, now_taken = within()
            return part.shape.isValid() and abs(after - volume + now_taken - taken) < 1e-6 * volume
    return False


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--adopt", action="store_true", help="also adopt and resize each part")
    options = parser.parse_args()
    paths = sorted(p for p in options.folder.iterdir() if p.suffix.lower() in (".step", ".stp"))
    load_freecad()
    planned(min(paths, key=lambda path: path.stat().st_size))  # The first also loads the classes.
    times, files = zip(*map(planned, paths), strict=True)
    parts = [part for file in files for part in file]
    lines = {
        "parts, explained whole": f"{len(parts)}, {sum(map(is_whole, parts))}",
        "least share of faces with a type": f"{min(map(typed_share, parts)):.1%}",
        "median time, slowest": f"{statistics.median(times):.3f} s, {max(times):.2f} s",
        "peak memory": f"{resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB",
    }
    if options.adopt:
        same, local = map(sum, zip(*map(adopted, paths), strict=True))
        lines["adopted as it is, resized locally"] = f"{same}, {local}"
    print("", *(f"{name:<36}{value}" for name, value in lines.items()), sep="\n")


if __name__ == "__main__":
    main()
