"""The lines and planes that features refer to, in their Body's coordinates."""

from __future__ import annotations

from typing import NamedTuple

from ..geometry.kernel import FreeCAD, Part, Vector, surface_of
from .objects import DocumentObject, is_a

__all__ = ["Axis", "UnknownReference", "line_of", "plane_of"]

_X, _Y, _Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)
_ORIGIN = {"X_Axis": _X, "Y_Axis": _Y, "Z_Axis": _Z, "XY_Plane": _Z, "YZ_Plane": _X}
_SKETCH = {"H_Axis": _X, "V_Axis": _Y, "N_Axis": _Z}

Reference = tuple[DocumentObject, list[str]]


class UnknownReference(Exception):
    """A reference is missing, or is neither a line nor a plane."""


class Axis(NamedTuple):
    """A point and a unit direction: along a line, or normal to a plane."""

    point: Vector
    direction: Vector


def line_of(reference: Reference | None) -> Axis:
    """Return a line, the axis of a circle, or the normal of a plane.

    Raises:
        UnknownReference: it is none of these.
    """
    obj, element = _split(reference)
    if is_a(obj, "App::Line", "App::Plane"):
        return _origin_feature(obj)
    if is_a(obj, "Part::Datum") or (is_a(obj, "Part::Part2DObject") and not element):
        return _placed(obj, _Z)
    if element in _SKETCH:
        return _placed(obj, _SKETCH[element])
    if element.startswith("Axis"):
        axis = obj.getAxis(int(element.removeprefix("Axis")))
        return _placed(obj, axis.Direction, axis.Base)
    return _of_element(obj, element)


def plane_of(reference: Reference | None) -> Axis:
    """Return a plane. A line of a sketch stands for the plane that rises from it.

    Raises:
        UnknownReference: it is no plane.
    """
    obj, element = _split(reference)
    line = line_of(reference)
    if is_a(obj, "Part::Part2DObject") and element.startswith(("H_", "V_", "Axis", "Edge")):
        return Axis(line.point, line.direction.cross(_placed(obj, _Z).direction))
    return line


def _split(reference: Reference | None) -> tuple[DocumentObject, str]:
    if not reference or reference[0] is None:
        raise UnknownReference
    obj, elements = reference
    return obj, elements[0] if elements else ""


def _placed(obj: DocumentObject, direction: Vector, point: Vector = (0, 0, 0)) -> Axis:
    turned = obj.Placement.Rotation.multVec(FreeCAD.Vector(*direction))
    return Axis(obj.Placement.multVec(FreeCAD.Vector(*point)), turned.normalize())


def _origin_feature(obj: DocumentObject) -> Axis:
    # Versions differ in which of its own axes an origin line runs along; its role does not.
    if obj.Role in _ORIGIN:
        # Since 1.1 it may belong to a coordinate system that is not the Body's origin.
        systems = (one for one in obj.InList if is_a(one, "App::LocalCoordinateSystem"))
        if system := next((one for one in systems if not is_a(one, "App::Origin")), None):
            return _placed(system, _ORIGIN[obj.Role])
        return Axis(FreeCAD.Vector(), FreeCAD.Vector(*_ORIGIN[obj.Role]))
    return _placed(obj, _Z if is_a(obj, "App::Plane") else _X)


def _of_element(obj: DocumentObject, element: str) -> Axis:
    try:
        shape = (
            obj.Shape.getElement(element) if element else (obj.Shape.Faces or obj.Shape.Edges)[0]
        )
        geometry = surface_of(shape) if shape.ShapeType == "Face" else shape.Curve
    except (AttributeError, IndexError, RuntimeError, TypeError, ValueError) as error:
        raise UnknownReference from error
    if isinstance(geometry, Part.Plane):
        return Axis(geometry.Position, geometry.Axis)
    if isinstance(geometry, Part.Line):
        return Axis(geometry.Location, geometry.Direction)
    if isinstance(geometry, Part.Circle):
        return Axis(geometry.Center, geometry.Axis)
    raise UnknownReference
