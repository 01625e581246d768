"""What each operation costs as a part grows, beside PartDesign and one bare Boolean.

    /usr/bin/python3 -m benchmarks.scaling [--sizes 20 100 ...] [--plot docs/images/scaling.svg]

Each part is measured in a process of its own, through the public interface, with the document's
recompute. A time is the median of a few, each with a value that has not been used before. Memory is
the process's peak once that operation is done.
"""

from __future__ import annotations

import argparse
import importlib
import resource
import statistics
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import SemanticFeatures as sf

from . import plates
from .corpus import start_quietly
from .plot import plotted

ROUNDS = 5
LARGEST_BODY, LARGEST_VIEW, LATTICE = 100, 400, 24


class Subject(NamedTuple):
    """A part, the cut that is edited, an edit that is refused, and a free spot on its base."""

    build: Callable[[Any], Any]
    cut: str
    refused: tuple[str, dict[str, float]]
    base: str = "base"
    spot: tuple[float, float] = (8, 30)


class Figures(dict[str, tuple[float, float]]):
    """The seconds and the megabytes of each operation."""

    def measure(self, name: str, work: Callable[[int], object], rounds: int = ROUNDS) -> None:
        """Time some rounds of an operation, each of which is told its number."""
        times = []
        for number in range(1, rounds + 1):
            start = time.perf_counter()
            work(number)
            times.append(time.perf_counter() - start)
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        self[name] = statistics.median(times), peak


def subject_of(kind: str, count: int) -> Subject:
    """Return one of the parts."""
    if kind == "mount":
        build = importlib.import_module("examples.motor_mount").build
        return Subject(build, "bay", ("dowel", {"depth": 16}), "plate", (60, 50))
    features = plates.plate_features if kind == "plate" else plates.lattice_features
    cut = f"pocket{count // 8}" if kind == "plate" else f"slot{count // 2}"
    refused = (cut.replace("pocket", "seat"), {"depth": 25})
    spot = (8, 30) if kind == "plate" else (4, 4)
    return Subject(
        lambda document: plates.built(document, features(count)), cut, refused, spot=spot
    )


def measured(kind: str, count: int, edits: int) -> tuple[Figures, int]:
    """Return the figures of one part, and how many of its edits had to fuse all of it."""
    freecad, subject, log = importlib.import_module("FreeCAD"), subject_of(kind, count), Figures()
    plates.built(freecad.newDocument(), plates.plate_features(4)).view("machining")  # To load.
    document, parts, fallbacks = freecad.newDocument(), [], []
    log.measure("build", lambda _: parts.append(subject.build(document)), 1)
    (part,) = parts
    depth = part.feature(subject.cut).parameters["depth"]
    evaluation = part.obj.Proxy.editor(part.obj).evaluation

    def edit(step: float) -> None:
        part.edit(subject.cut, depth=depth - step)
        fallbacks.append(not evaluation().is_patched)

    def add(number: int) -> None:
        x, y = subject.spot
        hole = {"x": x, "y": y + number / 2, "diameter": 0.4, "depth": 3}
        part.add("BlindHole", f"new{number}", on=f"{subject.base}.top", **hole)

    log.measure("bare", partial(bare, [one.extent for one in evaluation().instances]), 1)
    log.measure("preview", lambda n: part.preview(subject.cut, depth=depth + n / 10))
    log.measure("edit", lambda n: edit(n / 10))
    log.measure("add", add)
    log.measure("remove", lambda n: part.remove(f"new{n}"))
    log.measure("undo", lambda _: (document.undo(), part.shape))
    log.measure("hint", partial(first_hint, part, *subject.refused), 1)
    height = part.feature(subject.base).parameters["height"]
    log.measure("edit of the base", lambda _: part.edit(subject.base, height=height + 1), 1)
    if edits:
        log.measure(f"edit, of {edits} more", lambda n: edit(1 + n / edits), edits)
    with tempfile.TemporaryDirectory() as folder:
        document.saveCopy(path := str(Path(folder, "part.FCStd")))
        log.measure(
            "reopen", lambda _: freecad.openDocument(path).getObject(part.obj.Name).Shape, 1
        )
    if count <= LARGEST_VIEW:
        log.measure("opening the view", lambda _: part.view("machining"), 1)
        # Propagation is this time less an edit's, and needs more rounds to be as steady.
        log.measure("edit and propagation", lambda n: edit(0.55 + n / 40), 3 * ROUNDS)
    return log, sum(fallbacks)


def bare(extents: list[Any], _: int) -> None:
    """Fuse all additions at once, and cut all others away at once."""
    base, *others = sorted((e.solid for e in extents if e.additive), key=lambda s: -s.Volume)
    (base.fuse(others) if others else base).cut([e.solid for e in extents if not e.additive])


def first_hint(part: Any, name: str, values: dict[str, float], _: int) -> object:
    """Make an edit that is refused, and return its first hint."""
    try:
        part.edit(name, **values)
    except sf.InvalidOperation as error:
        return error.report.findings[0].hints[0]
    raise SystemExit(f"The edit of {name} was not refused.")


def in_partdesign(count: int) -> Figures:
    """Return the figures of the plate as a Body, and of the guard's check after an edit."""
    document, log, bodies = importlib.import_module("FreeCAD").newDocument(), Figures(), []
    review = importlib.import_module("SemanticFeatures.document.checking").review_part
    log.measure("PartDesign: build", lambda _: bodies.append(plates.body_of(document, count)), 1)
    kept = [review(bodies[0])]
    for place, number in (("middle", count // 8), ("last tile", count // 4 - 1)):
        document.getObject(f"pocket{number}").Width = 13
        log.measure(f"PartDesign: edit, {place}", lambda _: document.recompute(), 1)
        log.measure(f"the guard's check, {place}", lambda _: kept.append(review(bodies[0])), 1)
    return log


def apart(work: Callable[..., Any], *arguments: object) -> Any:
    """Return the result of a function in a fresh process."""
    with ProcessPoolExecutor(1, initializer=start_quietly) as pool:
        return pool.submit(work, *arguments).result()


def ratios(logs: dict[str, Figures], large: str) -> dict[str, float]:
    """Return the figures that the machine's speed has no part in."""

    def seconds(part: str, name: str) -> float:
        return logs.get(part, {}).get(name, (float("nan"),))[0]

    small, dense = partial(seconds, "plate 100"), partial(seconds, f"lattice {LATTICE}")
    big, propagation = partial(seconds, large), small("edit and propagation") - small("edit")
    return {
        "PartDesign's edit / edit, at 100": small("PartDesign: edit, middle") / small("edit"),
        f"bare / edit, {large}": big("bare") / big("edit"),
        f"preview, {large} / at 100": big("preview") / small("preview"),
        f"build / bare, {large}": big("build") / big("bare"),
        f"edit of the base / bare, {large}": big("edit of the base") / big("bare"),
        "build / bare, at 100": small("build") / small("bare"),
        "edit / build, lattice": dense("edit") / dense("build"),
        "opening the view / propagation, at 100": small("opening the view") / propagation,
        **{
            f"guard / recompute, {place}": small(f"the guard's check, {place}")
            / small(f"PartDesign: edit, {place}")
            for place in ("middle", "last tile")
        },
    }


def main() -> None:
    """Print the figures."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[20, 100, 400, 1000])
    parser.add_argument("--edits", type=int, default=500, help="further edits of the largest")
    parser.add_argument("--plot", type=Path, help="where to write the plot")
    options = parser.parse_args()
    largest, logs, fallbacks = max(options.sizes), {}, 0
    parts = [*(("plate", n) for n in options.sizes), ("lattice", LATTICE), ("mount", 28)]
    for kind, count in parts:
        log, failed = apart(measured, kind, count, options.edits * (count == largest))
        log |= apart(in_partdesign, count) if kind == "plate" and count <= LARGEST_BODY else {}
        logs[f"{kind} {count}"], fallbacks = log, fallbacks + failed
    print(f"{'ms (MB)':<30}", *(f"{part:>14}" for part in logs))
    for name in dict.fromkeys(name for log in logs.values() for name in log):
        cells = (
            f"{1000 * log[name][0]:.0f} ({log[name][1]:.0f})" if name in log else ""
            for log in logs.values()
        )
        print(f"{name:<30}", *(f"{cell:>14}" for cell in cells))
    figures = ratios(logs, f"plate {largest}").items()
    print("", *(f"{name:<44}{value:8.2f}" for name, value in figures), sep="\n")
    print(f"{'edits that fell back to one fuse of all':<44}{fallbacks:8}")
    if options.plot:
        names = ("PartDesign: edit, middle", "build", "bare", "edit", "preview")
        own = {n: logs[f"plate {n}"] for n in options.sizes}
        curves = {
            name: {n: log[name][0] for n, log in own.items() if name in log} for name in names
        }
        options.plot.write_text(plotted(curves), encoding="utf-8")


if __name__ == "__main__":
    main()
