"""What the feature display draws."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..geometry.frames import Frame
from ..geometry.kernel import Matrix
from ..geometry.measures import Mass
from ..operations.display.anatomy import Anatomy
from .drawing import drawn
from .palette import AFFECTED, GHOST, PALETTE, Colour
from .preferences import setting
from .widgets.display_controls import Style

__all__ = ["cell_number", "exploded_scene", "feature_scene"]

_CELL = "SemanticCell"


def feature_scene(
    anatomy: Anatomy, placement: Matrix, colours: Mapping[str, Colour], style: Style
) -> list[Any]:
    """Return the chosen features shaded and opaque, so that they hide the lines behind them."""
    nodes, taken = [], set()
    shared = anatomy.interaction_cells(colours) if style.interactions else []
    inner = {side for cell in shared for face in cell.faces for side in (face, face.partner)}
    nodes.append(drawn([cell.solid for cell in shared], placement, AFFECTED, 0, shaded=True))
    for name, colour in colours.items():
        walls = [face for face in anatomy.walls(name) if face not in inner and face not in taken]
        taken |= {side for face in walls for side in (face, face.partner)}
        clear = 0.75 if shared else 0
        nodes.append(drawn([face.shape for face in walls], placement, colour, clear, shaded=True))
        closures = [f.shape for f in anatomy.closures(name) if style.volumes and f not in inner]
        nodes.append(drawn(closures, placement, colour, 0.65))
    rest = [
        face.shape for face in anatomy.view.boundary() if face not in taken and face not in inner
    ]
    return [*nodes, drawn(rest, placement, GHOST, 1 if style.wires else setting("Ghost") / 100)]


def exploded_scene(
    anatomy: Anatomy, placement: Matrix, spread: float, chosen: int | None
) -> list[Any]:
    """Return the cells moved apart: material ones grey, void ones blue, and one that is chosen."""
    centre = Mass.total(cell.mass for cell in anatomy.cells).centre
    largest = max(anatomy.cells, key=lambda cell: cell.volume)
    nodes = []
    for number, cell in enumerate(anatomy.cells):
        shift = np.zeros(3) if cell is largest else spread * (cell.mass.centre - centre)
        colour = GHOST if anatomy.view.is_material(cell) else PALETTE[0]
        colour = AFFECTED if number == chosen else colour
        nodes.append(drawn([cell.solid], placement * Frame(shift).matrix, colour, 0, shaded=True))
        nodes[-1].setName(f"{_CELL}{number}")
    return nodes


def cell_number(path: Any) -> int | None:
    """Return the number of the exploded cell that a picked path leads into."""
    names = (path.getNode(place).getName().getString() for place in range(path.getLength()))
    return next((int(name.removeprefix(_CELL)) for name in names if name.startswith(_CELL)), None)
