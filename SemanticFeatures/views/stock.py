"""What a part is cut from."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from ..geometry import tolerances
from ..geometry.frames import Frame
from ..geometry.kernel import Part, Shape, detached, solids_of
from ..geometry.measures import Array, outline_points
from ..recognition.carriers import Carrier, Sort, carrier_of, is_along
from ..recognition.classifying import Setting
from ..recognition.envelope import SIDES, Envelope
from ..recognition.found import Found
from ..recognition.survey import Face, Survey, area_of, points_of
from ..recognition.turning import coaxial

__all__ = ["BAR", "BOX", "KINDS", "OWN", "Stock", "StockChoice", "StockError"]

KINDS = BOX, BAR, OWN = "box", "bar", "own"


class StockError(ValueError):
    """The part cannot be cut from that stock."""


@dataclass(frozen=True)
class StockChoice:
    """What a user asks for.

    Attributes:
        allowance: what is left on each side of a box, or round a bar.
        end_allowance: what is left on the two ends of a bar, or of a box's longest side.
        solid: the user's own stock, in the part's coordinates.
    """

    kind: str = BOX
    allowance: float = 0.0
    end_allowance: float = 0.0
    solid: Shape | None = None

    def __post_init__(self) -> None:
        if self.kind not in KINDS or (self.kind == OWN) != (self.solid is not None):
            raise StockError(f'The stock must be "box", "bar" or a solid, but is {self.kind!r}.')
        if not all(0 <= a <= tolerances.LARGEST for a in (self.allowance, self.end_allowance)):
            raise StockError("An allowance must be from 0 to a kilometre.")


@dataclass(frozen=True, eq=False)
class Stock:
    """A solid, and the box around it. A bar lies along the box's z."""

    kind: str
    solid: Shape
    box: Envelope

    @classmethod
    def chosen(cls, choice: StockChoice, survey: Survey, envelope: Envelope) -> Stock:
        """Return the stock for a part.

        Raises:
            StockError: the user's own is not one solid, or does not hold the part.
        """
        if choice.kind == OWN:
            return _own(choice.solid, survey, envelope)
        if choice.kind == BAR:
            return _bar(choice, survey, envelope)
        margins = np.full(3, choice.allowance)
        margins[envelope.sizes.argmax()] = choice.end_allowance
        box = Envelope(envelope.frame.shifted(*-margins), envelope.sizes + 2 * margins)
        return cls(BOX, detached(Part.makeBox(*box.sizes.tolist()), box.frame.matrix), box)

    @cached_property
    def volume(self) -> float:
        """The volume."""
        return float(self.solid.Volume)

    @property
    def sizes(self) -> dict[str, float]:
        """The sizes to order it by."""
        x, y, z = (round(size, 9) for size in self.box.sizes.tolist())
        if self.kind == BAR:
            return {"diameter": x, "length": z}
        return {"length": x, "width": y, "height": z}

    def as_json(self) -> dict[str, Any]:
        """Return it as the command line writes it."""
        place = {"origin": self.box.frame.origin.tolist(), "axes": self.box.frame.axes.tolist()}
        return {"type": self.kind, "volume": self.volume, **self.sizes, **place}

    def side_towards(self, way: Array) -> str | None:
        """Return the name of the side that faces a direction, if one does."""
        shares = self.box.ways @ way
        return SIDES[shares.argmax()] if self.box.axis_along(way) is not None else None

    def plane_towards(self, way: Array) -> Frame:
        """Return the frame that positions count in, on the side that is nearest to a direction."""
        frame = self.box.frame
        across = np.delete(frame.axes, np.abs(frame.axes @ way).argmax(), axis=0)
        is_on_end = self.kind == BAR and is_along(way, frame.z)
        return Frame(self.box.centre if is_on_end else frame.origin, np.array([*across, way]))

    def position_of(self, found: Found) -> dict[str, float]:
        """Return where a feature is on its side, as a design feature's x, y and turn would say."""
        plane = self.plane_towards(found.frame.z)
        x, y, _ = plane.local(found.frame.origin)
        position = {"x": x, "y": y}
        if found.type in ("Pocket", "Passage", "Protrusion"):
            across, along, _ = plane.axes @ found.frame.axes[0]
            turn = math.degrees(math.atan2(round(along, 12) + 0.0, across))
            is_same_turned = (
                found.profile in ("rectangular", "obround") or found.type == "Protrusion"
            )
            position["turn"] = 90 - round(90 - turn, 8) % 180 if is_same_turned else turn
        return {name: round(float(value), 8) + 0.0 for name, value in position.items()}

    def shows(self, face: Face, setting: Setting) -> bool:
        """Whether a face of the part is on the stock's own surface, and so is not machined."""
        gap, way = setting.survey.gap, face.carrier.axis
        if self.kind == BOX:
            return face in setting.outermost and self.box.top(way) - face.points[0] @ way <= gap
        if face.carrier.is_flat or face.carrier.radius:
            return any(face.carrier.coincides(other, gap) for other in self._carriers)
        skin, spot = Part.Compound(self.solid.Shells), Part.Vertex(*face.points[0].tolist())
        inner = Part.Vertex(*face.points[len(face.points) // 2].tolist())
        return all(skin.distToShape(point)[0] <= gap for point in (spot, inner))

    def facings(self, setting: Setting) -> Iterator[Found]:
        """Yield the layers that lie between the stock and the sides of the part's envelope."""
        survey, envelope = setting.survey, setting.envelope
        for way in envelope.ways:
            level = envelope.top(way)
            depth = self.box.top(way) - level
            flats = (face for face in setting.outermost if face.carrier.axis @ way > 0.5)
            faces = frozenset(face for face in flats if not self.shows(face, setting))
            is_whole_side = self.kind == BOX or (
                self.kind == BAR and is_along(way, self.box.frame.z)
            )
            if depth > survey.gap and (faces or is_whole_side):
                across = sorted(envelope.frame.axes, key=lambda a: -self.box.thickness(a))
                x = next(axis for axis in across if not is_along(axis, way))
                centre = self.box.centre
                frame = Frame.about(way, centre + way * (level + depth - centre @ way), x)
                length, width = map(self.box.thickness, frame.axes[:2])
                sizes = {"length": length, "width": width, "depth": depth}
                layer = partial(_layer, frame, length, width, depth)
                yield Found("Facing", "general", faces, frame, sizes, faces, region=layer)

    @cached_property
    def _carriers(self) -> list[Carrier]:
        gap = tolerances.FIT * math.sqrt(self.solid.Area)
        return [carrier_of(face, gap) for face in self.solid.Faces]


def _layer(frame: Frame, length: float, width: float, depth: float) -> Shape:
    corner = frame.shifted(-length, -width, -depth)
    return detached(Part.makeBox(2 * length, 2 * width, 2 * depth), corner.matrix)


def _own(shape: Shape, survey: Survey, envelope: Envelope) -> Stock:
    solids = solids_of(shape)
    if len(solids) != 1:
        raise StockError(f"The stock must be one solid, but has {len(solids)}.")
    solid = detached(solids[0])
    outside = survey.solid.cut(solid).Volume
    if outside > tolerances.STORED_VOLUME * survey.solid.Volume:
        raise StockError(f"The stock does not hold the part: {outside:.4g} mm³ lie outside it.")
    box = detached(solid, envelope.frame.inverse().matrix).optimalBoundingBox(False)
    frame = envelope.frame.shifted(box.XMin, box.YMin, box.ZMin)
    return Stock(OWN, solid, Envelope(frame, np.array([box.XLength, box.YLength, box.ZLength])))


def _bar(choice: StockChoice, survey: Survey, envelope: Envelope) -> Stock:
    """The bar is on the axis that the most is turned about, or else is the thinnest that fits."""
    points = np.concatenate([points_of(survey.faces), outline_points(survey.solid)])
    outward = [f for f in survey.faces if f.carrier.has_axis and not f.carrier.hollow]
    turned = max(coaxial(outward, survey.gap), key=area_of, default=[])
    lines = [Carrier(Sort.CYLINDER, envelope.centre, axis) for axis in envelope.frame.axes]
    if area_of(turned) > survey.solid.Area / 10:
        lines = [turned[0].carrier]

    def radius_about(line: Carrier) -> float:
        return float(np.linalg.norm(line.off_axis(points), axis=1).max())

    line = min(lines, key=lambda one: radius_about(one) ** 2 * envelope.thickness(one.axis))
    radius = _without_noise(radius_about(line), line, survey) + choice.allowance
    axis = axis if (axis := envelope.axis_along(line.axis)) is not None else line.axis
    axis = axis * np.sign(axis[np.abs(axis).argmax()])
    start = -envelope.top(-axis) - choice.end_allowance
    length = envelope.thickness(axis) + 2 * choice.end_allowance
    x = next(way for way in envelope.frame.axes if not is_along(way, axis))
    foot = Frame.about(axis, line.origin + axis * (start - line.origin @ axis), x)
    box = Envelope(foot.shifted(-radius, -radius), np.array([2 * radius, 2 * radius, length]))
    return Stock(BAR, detached(Part.makeCylinder(radius, length), foot.matrix), box)


def _without_noise(radius: float, line: Carrier, survey: Survey) -> float:
    """Return a cylinder's very radius if that is the largest, or else clear the facets' error."""
    curved = [face.carrier for face in survey.faces if not face.carrier.is_flat]
    for carrier in (c for c in curved if c.sort is Sort.CYLINDER and c.is_about(line, survey.gap)):
        if abs(carrier.radius - radius) <= survey.gap:
            return carrier.radius
    return radius + (2 * survey.slack if curved else 0.0)
