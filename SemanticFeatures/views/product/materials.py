"""What components are made of."""

from __future__ import annotations

import re

__all__ = ["DENSITIES", "density_of"]

DENSITIES = {
    "steel": 7.85,
    "stainless steel": 8.0,
    "cast iron": 7.2,
    "aluminium": 2.7,
    "aluminum": 2.7,
    "brass": 8.5,
    "copper": 8.96,
    "titanium": 4.43,
    "pla": 1.24,
    "abs": 1.05,
    "nylon": 1.14,
}
"""Usual values, in g/cm³."""


def density_of(material: str) -> float | None:
    """Return the density of a material, which may be just that number."""
    text = material.lower().replace(",", ".")
    return float(text) or None if re.fullmatch(r"\d+\.?\d*", text) else DENSITIES.get(text)
