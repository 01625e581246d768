"""Making a semantic part of a plain solid or a Body."""

from __future__ import annotations

from ..geometry.extent import Nature
from ..geometry.kernel import FreeCAD, solids_of
from ..operations.propagation.adopting import adopted
from ..readers.objects import DocumentObject
from ..readers.parts import shown_placement
from ..recognition.strategy import Strategy
from .classes import installed
from .part import SemanticPart, new_part
from .transactions import undo_step
from .view_store import own_shape
from .views import part_for

__all__ = ["adopt"]


def adopt(obj: DocumentObject, name: str | None = None) -> SemanticPart:
    """Return a new part with an object's shape. See `SemanticFeatures.adopt`."""
    source = part_for(obj)
    solid, *others = solids_of(own_shape(source))
    if others:
        advice = "Take it apart with Part > Compound > Explode compound, and adopt each"
        raise ValueError(
            f"{source.Label} is {1 + len(others)} solids, and a part is one. {advice}."
        )
    adoption = adopted(solid, Strategy.usual(Nature.SUBTRACTIVE, installed().values()))
    with undo_step(obj.Document, f"Adopt {source.Label}"):
        part = new_part(obj.Document, name or f"{source.Label} (adopted)")
        part.obj.Placement = FreeCAD.Placement(shown_placement(source, obj) * adoption.frame.matrix)
        part.obj.Proxy.editor(part.obj).store.write(adoption.evaluation)
    return part
