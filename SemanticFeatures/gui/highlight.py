"""Findings and previews in the 3D view."""

from __future__ import annotations

from collections.abc import Sequence

from ..geometry.kernel import Matrix, Shape
from ..validity.findings import Finding
from .drawing import Layer, drawn, view_of
from .palette import AFFECTED, CAUSE, VALID
from .qt import translate

__all__ = ["Highlight", "legend"]


class Highlight(Layer):
    """One finding, or one preview, at a time."""

    def show_finding(self, document: str, finding: Finding, placement: Matrix) -> None:
        """Show what is affected and what causes it."""
        causes = drawn(finding.cause_shapes, placement, CAUSE, 0.8)
        affected = drawn((*finding.faces, *finding.cells), placement, AFFECTED, 0.3)
        self.show(view_of(document), [causes, affected])

    def show_preview(self, document: str, extents: Sequence[Shape], placement: Matrix) -> None:
        """Show features where a valid change would put them."""
        self.show(view_of(document), [drawn(extents, placement, VALID, 0.6)])


def legend() -> str:
    """Return the key to the colours, as rich text."""
    keys = ((AFFECTED, translate("affected")), (CAUSE, translate("cause")))
    return " &nbsp; ".join(
        f'<span style="color: rgb{colour}">■</span> {key}' for colour, key in keys
    )
