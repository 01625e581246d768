"""What to tell a user whose part is no solid."""

from __future__ import annotations

from ..geometry.kernel import Shape

__all__ = ["MESH_ADVICE", "no_solid"]

MESH_ADVICE = (
    "is a mesh, whose triangles say nothing of planes, cylinders and sizes. "
    "Use the STEP or FCStd file that it was made from, or model the part anew."
)


def no_solid(label: str, shape: Shape) -> str:
    """Say what a shape without a solid is, and what to do about it."""
    if shape.isNull() or not shape.Faces:
        return f"{label} holds no solid, nor any face. Choose a part that has a volume."
    if any(shell.isClosed() for shell in shape.Shells):
        return f"{label} is a closed shell, but holds no solid. Use Part > Convert to solid on it."
    what = "is an open shell" if len(shape.Shells) == 1 else "is loose faces"
    return (
        f"{label} {what}, and holds no solid. Close its gaps and sew it with Part > Shape builder, "
        "or have it exported again as a solid."
    )
