"""ISO metric hole sizes, in millimetres."""

from __future__ import annotations

__all__ = ["COLUMNS", "FITS", "SIZES", "standard_sizes"]

FITS = ("normal", "close", "loose", "tap")
COLUMNS = ("hole", "counterbore", "counterbore_depth", "countersink")

# Clearance holes to ISO 273; the tap drill for the coarse thread; a counterbore for an ISO 4762
# cap screw; a 90 degree countersink for an ISO 10642 screw (ISO 2009 below M3).
_TABLE = {
    "M2": (2.4, 2.2, 2.6, 1.6, 4.3, 2.1, 4.3),
    "M2.5": (2.9, 2.7, 3.1, 2.05, 5.0, 3.0, 5.3),
    "M3": (3.4, 3.2, 3.6, 2.5, 6.0, 3.4, 6.7),
    "M4": (4.5, 4.3, 4.8, 3.3, 8.0, 4.4, 9.0),
    "M5": (5.5, 5.3, 5.8, 4.2, 10.0, 5.4, 11.2),
    "M6": (6.6, 6.4, 7.0, 5.0, 11.0, 6.4, 13.4),
    "M8": (9.0, 8.4, 10.0, 6.8, 15.0, 8.6, 17.9),
    "M10": (11.0, 10.5, 12.0, 8.5, 18.0, 10.6, 22.4),
    "M12": (13.5, 13.0, 14.5, 10.2, 20.0, 12.6, 26.9),
    "M14": (15.5, 15.0, 16.5, 12.0, 24.0, 14.6, 30.8),
    "M16": (17.5, 17.0, 18.5, 14.0, 26.0, 16.6, 33.6),
    "M20": (22.0, 21.0, 24.0, 17.5, 33.0, 20.6, 40.3),
}
SIZES = tuple(_TABLE)


def standard_sizes(size: str, fit: str) -> dict[str, float]:
    """Return each of the `COLUMNS` for one of the `SIZES` and one of the `FITS`."""
    row = _TABLE[size]
    return dict(zip(COLUMNS, (row[FITS.index(fit)], *row[len(FITS) :]), strict=True))
