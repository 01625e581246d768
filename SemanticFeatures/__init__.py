"""Semantic Features for FreeCAD: features that keep their meaning.

Importing this package needs neither FreeCAD nor a display. Calling into it needs FreeCAD.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import needs
from .features.class_files import ClassError
from .validity.findings import Finding, InvalidOperation, Report

if TYPE_CHECKING:
    from .document.families import Family
    from .document.part import SemanticPart
    from .document.product import SemanticProduct
    from .document.views import View

__all__ = [
    "ClassError",
    "Finding",
    "InvalidOperation",
    "Report",
    "adopt",
    "check",
    "new_part",
    "new_product",
    "open_family",
    "open_part",
    "open_product",
    "open_view",
]
__version__ = "0.1.0"


def check(obj: Any, against: Any = None) -> Report:
    """Tell which features of a design have lost their meaning, and which features did that.

    The design is read from its stored shapes: it is neither recomputed nor changed.

    Args:
        obj: a Body or one of its features, a Part tree, a plain solid, a semantic part, or a link
            to one of these. For a product, a document, a group or an App::Part, the report
            holds the findings of them all, and has a report on each in its ``parts``.
        against: an earlier version of ``obj``. A feature whose class differs is then an error.

    Raises:
        TypeError: ``obj`` is no document, document object or shape.
        ValueError: it holds no solid.
    """
    needs.require()
    from .document.checking import review_part
    from .operations.checking import check

    return check.check(obj, against, review_part)


def new_part(document: Any, name: str = "Part") -> SemanticPart:
    """Add an empty semantic part to a document, and switch the document's undo on."""
    needs.require()
    from .document import part

    return part.new_part(document, name)


def open_part(obj: Any) -> SemanticPart:
    """Return the semantic part that a document object is.

    Raises:
        TypeError: the object is no semantic part.
        ValueError: it was stored by a later version.
    """
    needs.require()
    from .document import part

    return part.open_part(obj)


def new_product(document: Any, name: str = "Product") -> SemanticProduct:
    """Add a product without components to a document, and switch the document's undo on."""
    needs.require()
    from .document import product

    return product.new_product(document, name)


def open_product(obj: Any) -> SemanticProduct:
    """Return the product that a document object is. Its connections follow what was changed.

    Raises:
        TypeError: the object is no product.
        ValueError: it was stored by a later version.
    """
    needs.require()
    from .document import product

    return product.open_product(obj)


def open_view(obj: Any, name: str = "machining", /, **settings: Any) -> View:
    """Return a view of a semantic part, a Body or any other solid, and open it if it is not open.

    ``settings`` are those of `View.configure`. Only a semantic part can be edited in a view.

    Raises:
        TypeError: ``obj`` is no document object.
        ValueError: it is no solid, there is no such view, or the settings do not suit the part.
    """
    needs.require()
    from .document import views

    return views.open_view(obj, name, **settings)


def open_family(obj: Any) -> Family:
    """Return the family of a semantic part, a Body, a Part tree, or all parts of a document.

    Raises:
        TypeError: ``obj`` is no document or document object.
        ValueError: it holds no solid.
    """
    needs.require()
    from .document import families

    return families.open_family(obj)


def adopt(obj: Any, name: str | None = None) -> SemanticPart:
    """Add a semantic part with the shape and the features of a solid or a Body, and leave that be.

    Raises:
        TypeError: ``obj`` is no document object.
        ValueError: it is not one solid.
    """
    needs.require()
    from .document import adoption

    return adoption.adopt(obj, name)
