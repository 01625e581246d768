"""ISO fits and metric threads, in millimetres."""

from __future__ import annotations

import bisect

import numpy as np

from ...features.standards import SIZES, standard_sizes

__all__ = ["FITS", "LARGEST_FIT", "PITCHES", "bolt_hole", "is_tight", "limits"]

FITS = ("", "H9/d9", "H8/e8", "H8/f7", "H7/g6", "H7/h6", "H7/k6", "H7/n6", "H7/p6")
LARGEST_FIT = 500

# ISO 286, in micrometres, for sizes up to each of these.
_STEPS = (3, 6, 10, 18, 30, 50, 80, 120, 180, 250, 315, 400, LARGEST_FIT)
_GRADES = {
    "6": (6, 8, 9, 11, 13, 16, 19, 22, 25, 29, 32, 36, 40),
    "7": (10, 12, 15, 18, 21, 25, 30, 35, 40, 46, 52, 57, 63),
    "8": (14, 18, 22, 27, 33, 39, 46, 54, 63, 72, 81, 89, 97),
    "9": (25, 30, 36, 43, 52, 62, 74, 87, 100, 115, 130, 140, 155),
}
_UNDER = {
    "d": (20, 30, 40, 50, 65, 80, 100, 120, 145, 170, 190, 210, 230),
    "e": (14, 20, 25, 32, 40, 50, 60, 72, 85, 100, 110, 125, 135),
    "f": (6, 10, 13, 16, 20, 25, 30, 36, 43, 50, 56, 62, 68),
    "g": (2, 4, 5, 6, 7, 9, 10, 12, 14, 15, 17, 18, 20),
    "h": (0,) * len(_STEPS),
}
_OVER = {
    "k": (0, 1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5),
    "n": (4, 8, 10, 12, 15, 17, 20, 23, 27, 31, 34, 37, 40),
    "p": (6, 12, 15, 18, 22, 26, 32, 37, 43, 50, 56, 62, 68),
}

PITCHES = dict(
    zip(
        (float(size[1:]) for size in SIZES),
        (0.4, 0.45, 0.5, 0.7, 0.8, 1.0, 1.25, 1.5, 1.75, 2.0, 2.0, 2.5),
        strict=True,
    )
)
"""The coarse pitch of each nominal diameter."""


def limits(fit: str, nominal: float) -> tuple[tuple[float, float], tuple[float, float]]:
    """Return the least and the greatest diameter of the hole, and those of the shaft."""
    step = min(bisect.bisect_left(_STEPS, nominal), len(_STEPS) - 1)
    letter, hole, shaft = fit[3], _GRADES[fit[1]][step], _GRADES[fit[4]][step]
    most = _OVER[letter][step] + shaft if letter in _OVER else -_UNDER[letter][step]
    a, b, c, d = (round(nominal + microns / 1000, 9) for microns in (0, hole, most - shaft, most))
    return (a, b), (c, d)


def is_tight(fit: str) -> bool:
    """Whether a pin with this fit holds fast in its hole."""
    return fit[3:4] in _OVER


def bolt_hole(nominal: float, fit: str) -> float:
    """Return the hole for a bolt. It grows steadily between the sizes, so it can be inverted."""
    holes = [standard_sizes(size, fit)["hole"] for size in SIZES]
    return float(np.interp(nominal, [0, *PITCHES, 1e6], [0, *holes, 1e6]))
