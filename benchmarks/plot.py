"""Times over the number of features, on logarithmic axes, as SVG."""

from __future__ import annotations

import math
from collections.abc import Mapping

COLOURS = ("#d55e00", "#cc79a7", "#666666", "#0072b2", "#009e73")
TIMES = {0.01: "10 ms", 0.1: "100 ms", 1: "1 s", 10: "10 s", 100: "100 s"}


def plotted(curves: Mapping[str, Mapping[int, float]]) -> str:
    """Return a picture with a line for each curve."""
    counts = sorted({count for curve in curves.values() for count in curve})

    def x(count: int) -> int:
        return round(
            70 + 440 * math.log(count / counts[0]) / (math.log(counts[-1] / counts[0]) or 1)
        )

    def y(seconds: float) -> int:
        return round(180 - 80 * math.log10(seconds))

    marks = ['<rect width="640" height="390" fill="#fff"/>']
    for seconds, text in TIMES.items():
        marks.append(f'<path d="M70 {y(seconds)}h440" stroke="#ddd"/>')
        marks.append(f'<text x="62" y="{y(seconds) + 4}" text-anchor="end">{text}</text>')
    marks += [f'<text x="{x(n)}" y="360" text-anchor="middle">{n}</text>' for n in counts]
    marks.append('<text x="290" y="380" text-anchor="middle">features</text>')
    for (name, curve), colour in zip(curves.items(), COLOURS, strict=False):
        points = [(x(count), y(seconds)) for count, seconds in sorted(curve.items())]
        line = " ".join(f"{across},{up}" for across, up in points)
        marks.append(
            f'<polyline points="{line}" fill="none" stroke="{colour}" stroke-width="2.5"/>'
        )
        marks += [
            f'<text x="{a + 8}" y="{u + 4}" fill="{colour}">{name}</text>' for a, u in points[-1:]
        ]
    font = 'font-family="sans-serif" font-size="13"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 390" {font}>'
    return "\n".join([head, *marks, "</svg>\n"])
