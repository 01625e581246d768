"""The drilling and pocket operations of a set-up, as a CAM system wants them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...geometry.kernel import Shape
from ...geometry.measures import Array
from ...recognition.carriers import Sort
from ...recognition.found import Found
from ...recognition.survey import Bend, Face, points_of
from .plan import Plan, SetUp
from .tools import DRILL, END_MILL, Tool

__all__ = ["Machining", "operations_of"]


@dataclass(frozen=True, eq=False)
class Machining:
    """What one tool does to some faces, from the height of one point down to that of another.

    Attributes:
        breaks_through: whether a drill must go on until its point is clear.
        is_solid: whether the openings in a floor are milled over, since it has no islands.
        is_tight: whether the cutter is just as wide as the feature.
        open_edges: for a floor, the places among its edges of those that have no wall.
    """

    features: tuple[str, ...]
    tool: Tool
    faces: tuple[Face, ...]
    start: Array
    end: Array
    breaks_through: bool = False
    is_solid: bool = True
    is_tight: bool = False
    open_edges: Mapping[Face, Sequence[int]] = field(default_factory=dict)


def operations_of(plan: Plan, setup: SetUp) -> tuple[list[Machining], list[str]]:
    """Return the operations in order, and the features that neither kind can make."""
    operations, skipped, rounded = list[Machining](), [], plan.part.setting.rounded
    for name in setup.features:
        found, tools = plan.part.features[name], plan.approaches[name].tools
        making = _drilled if found.is_hole else _milled
        own = list(making(name, found, tools, setup.way)) if plan.approaches[name].is_clear else []
        skipped += [] if own else [name]
        for one in own:
            alike = (
                n
                for n, other in enumerate(operations)
                if _key(other, setup.way, rounded) == _key(one, setup.way, rounded)
            )
            if (place := next(alike, None)) is None or one.tool.kind != DRILL:
                operations.append(one)
            else:
                other = operations[place]
                names, faces = (*other.features, name), (*other.faces, *one.faces)
                operations[place] = replace(other, features=names, faces=faces)
    return operations, skipped


def _key(one: Machining, way: Array, rounded: Callable[[float], float]) -> tuple[object, ...]:
    return (
        one.tool,
        one.breaks_through,
        rounded(float(one.start @ way)),
        rounded(float(one.end @ way)),
    )


def _drilled(name: str, found: Found, tools: Sequence[Tool], way: Array) -> Iterator[Machining]:
    start, end = _ends(found, way)
    bores = [face for face in found.faces if face.carrier.sort is Sort.CYLINDER]
    if not bores:
        return
    bore = min(bores, key=lambda face: (round(face.carrier.radius, 6), -face.area))
    mills = [tool for tool in tools if tool.kind == END_MILL]
    floors = sorted(_floors(found, way), key=lambda face: float(face.points[0] @ way))
    if tools[0].kind == DRILL:
        is_through = found.type == "ThroughHole"
        yield Machining((name,), tools[0], (bore,), start, end, breaks_through=is_through)
    elif found.type == "ThroughHole":
        yield Machining(
            (name,), mills[0], (*(f for f in bores if f.sheet is bore.sheet),), start, end
        )
    for floor in floors if mills else ():
        tool = mills[0] if floor in found.floors else mills[-1]
        yield Machining((name,), tool, (floor,), start, floor.points[0])


def _milled(name: str, found: Found, tools: Sequence[Tool], way: Array) -> Iterator[Machining]:
    if not found.faces or tools[0].kind not in (END_MILL, "bull-nose mill"):
        return
    start, end = _ends(found, way)
    is_tight = any(
        abs(found.parameters.get(s, 0) - tools[0].size) < 0.02 for s in ("length", "width")
    )
    if floors := _floors(found, way):
        top = max(start, found.frame.origin, key=lambda point: float(point @ way))
        inner = (j for f in floors for j in f.joints if not _is_outer(f, j.edge))
        is_solid = all(joint.bend is Bend.CONVEX for joint in inner)
        open_edges = {face: list(_open_edges(face)) for face in floors}
        layer = Machining((name,), tools[0], (*floors,), top, floors[0].points[0])
        yield replace(layer, is_solid=is_solid, is_tight=is_tight, open_edges=open_edges)
    elif found.type == "Passage":
        walls = tuple(sorted(found.faces, key=hash))
        yield Machining((name,), tools[0], walls, start, end, is_tight=is_tight)


def _ends(found: Found, way: Array) -> tuple[Array, Array]:
    points = points_of(found.faces)
    return points[(points @ way).argmax()], points[(points @ way).argmin()]


def _floors(found: Found, way: Array) -> list[Face]:
    level = (face for face in found.faces if face.carrier.lies_across(way))
    return sorted((face for face in level if face.carrier.axis @ way > 0), key=hash)


def _is_outer(face: Face, edge: Shape) -> bool:
    return any(edge.isSame(other) for other in face.shape.OuterWire.Edges)


def _open_edges(floor: Face) -> Iterator[int]:
    outside = [j.edge for j in floor.joints if j.bend is Bend.CONVEX and _is_outer(floor, j.edge)]
    edges = enumerate(floor.shape.Edges)
    return (place for place, edge in edges if any(map(edge.isSame, outside)))
