"""A new feature in a view, attached to faces of the stock, of that view or of the design."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...features.definitions import Definition
from ...features.instances import Instance, Meaning
from ...geometry.extent import Nature
from ...geometry.frames import vector
from ...geometry.kernel import Shape, detached
from ...geometry.measures import is_planar, normals
from ...geometry.named import NamedSolid
from ...model.semantic.layout import Layout
from ...model.semantic.numbers import Misplaced, Numbers
from ...model.semantic.placing import Placed, place
from ...recognition.envelope import SIDES
from ...validity.findings import Kind
from ...validity.wording import listed
from ..explaining import Explanation
from ..naming import Record
from ..removal import STOCK
from ..stock import BAR
from .specimens import Specimen, specimen_of
from .wishes import Wish

__all__ = ["adding"]


def adding(part: Explanation, design: Layout, feature: Definition) -> Wish:
    """Return the wish for a feature.

    Raises:
        Misplaced: it has no place or no shape.
    """
    cls, none = feature.cls, frozenset[str]()
    needed = (
        name for name, p in cls.parameters.items() if not p.type.is_numeric and p.default is None
    )
    missing = [
        *(n for n in needed if not feature.get(n)),
        *(n for n in feature.unsettled(()) if n not in "xy"),
    ]
    if missing:
        raise Misplaced(Kind.UNDERCONSTRAINED, f" is still free: give {listed(missing)}", missing)
    meaning = Meaning(feature.name, cls, none, none, none, none, none, "")
    hosts = {name: _host(part, design, name, meaning) for name in feature.hosts}
    placed = place(feature, feature.standard | feature.numbers, meaning, hosts)
    (instance,) = placed.instances
    names = {new: old for old, new in instance.renamed.items()}
    sizes = {
        p.name: placed.numbers[p.name]
        for p in cls.numbers
        if p.name not in ("x", "y", "turn", "around")
    }
    specimen = Specimen(cls, sizes, instance.frame, {})
    # As it was fitted to its faces, and laid along x or y.
    vars(specimen)["shape"] = NamedSolid(
        instance.shape.solid, tuple(names.get(n, n) for n in instance.shape.names)
    )
    kind, profile = cls.machined or (cls.name, "general")
    is_along_y = instance.renamed.get("left", "left") not in ("left", "right")
    frame = instance.frame.turned(90 * is_along_y)
    record = Record(feature.name, kind, profile, cls.name, sizes, frame, (feature.name,))
    return Wish(part, feature.name, new=instance.extent.solid, specimen=specimen, record=record)


def _host(part: Explanation, design: Layout, name: str, meaning: Meaning) -> Placed:
    """Positions count from the left and the front of a host as the stock lies, like a design's."""
    is_of_design = name not in (STOCK, *part.features) and name in design.design.features
    if is_of_design and (placed := design.placed(name)):
        return placed
    frame, nature, closures = part.stock.box.frame, Nature.ADDITIVE, frozenset[str]()
    if name == STOCK:
        solid = detached(part.stock.solid, frame.inverse().matrix)
        shape = NamedSolid(solid, tuple(_side(face, part) for face in solid.Faces))
    elif specimen := name in part.features and specimen_of(name, part.features[name]):
        shape = specimen.shape.moved(frame.inverse() * specimen.frame)
        nature, closures = specimen.cls.nature or nature, specimen.cls.closures
    elif name in part.features and (floors := part.features[name].floors):
        floor = max(floors, key=lambda face: face.area)
        block = detached(floor.shape).extrude(vector(floor.carrier.axis))
        shape = NamedSolid.after(block, [("bottom", floor.shape)], "top").moved(frame.inverse())
        nature = part.settings.strategy.nature
    else:
        known = listed([STOCK, *part.features]).text
        raise Misplaced(Kind.DEPENDENCY, f" cannot be attached to {name}: there is {known}")
    instance = Instance(name, replace(meaning, origin=name), nature, shape, frame, closures)
    return Placed((instance,), Numbers(meaning.cls, {}))


def _side(face: Shape, part: Explanation) -> str:
    if not is_planar(face):
        return "side" if part.stock.kind == BAR else "other"
    x, y, z = normals(face)[0]
    shares = np.array([z, -z, y, -y, x, -x])
    return SIDES[shares.argmax()] if shares.max() > 0.999 else "other"
