"""Semantic Features for FreeCAD: features that keep their meaning.

Importing this package needs neither FreeCAD nor a display. Calling into it needs FreeCAD.
"""

from __future__ import annotations

from typing import Any

from .validity.findings import Finding, Report

__all__ = ["Finding", "Report", "check"]
__version__ = "0.1.0"


def check(obj: Any, against: Any = None) -> Report:
    """Tell which features of a design have lost their meaning, and which features did that.

    The design is read from its stored shapes: it is neither recomputed nor changed.

    Args:
        obj: a Body or one of its features, a Part tree, a plain solid, or a link to one of
            these. For a document, a group or an App::Part with several parts, the report holds
            the findings of them all, and has a report on each in its ``parts``.
        against: an earlier version of ``obj``. A feature whose class differs is then an error.

    Raises:
        TypeError: ``obj`` is no document, document object or shape.
        ValueError: it holds no solid.
    """
    from .operations.checking import check  # noqa: PLC0415 (this needs FreeCAD)

    return check.check(obj, against)
