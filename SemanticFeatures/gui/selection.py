"""What is selected, and so which commands can be used."""

from __future__ import annotations

import FreeCAD
import FreeCADGui

from ..document.objects import part_of
from ..readers.objects import DocumentObject, is_a, is_product, is_semantic_part
from ..readers.parts import parts_in

__all__ = [
    "body",
    "can_edit",
    "has_feature",
    "has_invalid_part",
    "has_objects",
    "has_product",
    "parts",
]


def has_product() -> bool:
    """Whether the document has a product."""
    return any(map(is_product, FreeCAD.ActiveDocument.findObjects("App::FeaturePython")))


def parts() -> list[DocumentObject]:
    """Return the parts that the selection stands for."""
    chosen = (part_of(obj) or obj for obj in FreeCADGui.Selection.getSelection())
    return [part for obj in chosen for part in parts_in(obj)]


def body() -> DocumentObject | None:
    """Return the selected Body, or the only one."""
    bodies = [part for part in parts() if is_a(part, "PartDesign::Body")]
    everyone = FreeCAD.ActiveDocument.findObjects("PartDesign::Body")
    return next(iter(bodies or (everyone if len(everyone) == 1 else ())), None)


def _semantic_parts() -> list[DocumentObject]:
    return list(filter(is_semantic_part, FreeCAD.ActiveDocument.findObjects("Part::Feature")))


def has_objects() -> bool:
    """Whether the document has anything in it."""
    return bool(FreeCAD.ActiveDocument.Objects)


def can_edit() -> bool:
    """Whether there is a semantic part, and no panel is open."""
    return not FreeCADGui.Control.activeDialog() and bool(_semantic_parts())


def has_feature() -> bool:
    """Whether a feature, or a face of one, is selected for an edit."""
    chosen = FreeCADGui.Selection.getSelectionEx()
    kinds = ((getattr(one.Object, "SemanticType", ""), one.HasSubObjects) for one in chosen)
    return can_edit() and any(kind in (("Feature", False), ("Part", True)) for kind in kinds)


def has_invalid_part() -> bool:
    """Whether there is a part to mend."""
    return can_edit() and any(part.Verdict != "valid" for part in _semantic_parts())
