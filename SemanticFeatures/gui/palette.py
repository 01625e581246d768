"""Colours, after Okabe and Ito. They stay apart for every kind of colour blindness."""

from __future__ import annotations

__all__ = ["AFFECTED", "CAUSE", "GHOST", "PALETTE", "VALID", "Colour"]

Colour = tuple[int, int, int]

AFFECTED: Colour = (230, 97, 0)
CAUSE: Colour = (40, 150, 230)
VALID: Colour = (0, 158, 115)
GHOST: Colour = (170, 170, 170)
PALETTE: tuple[Colour, ...] = (
    (86, 180, 233),
    (240, 228, 66),
    VALID,
    (204, 121, 167),
    (0, 114, 178),
)
