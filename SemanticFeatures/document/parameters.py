"""A family parameter, to and from the properties of its document object."""

from __future__ import annotations

from ..model.semantic.design import FamilyParameter
from ..readers.objects import DocumentObject
from .objects import add_property, put

__all__ = ["read_parameter", "write_parameter"]

_TYPES = {"length": "Distance", "angle": "Angle", "count": "Integer", "number": "Float"}
_KINDS = {f"App::Property{name}": kind for kind, name in _TYPES.items()}
_TIPS = {"Value": "That of the prototype", "Minimum": "The least", "Maximum": "The greatest"}


def read_parameter(obj: DocumentObject, name: str) -> FamilyParameter:
    """Return the parameter that an object holds. A limit that it does not have is no property."""
    held = (getattr(obj, own, None) for own in _TIPS)
    value, minimum, maximum = (v if v is None else float(getattr(v, "Value", v)) for v in held)
    kind = _KINDS[obj.getTypeIdOfProperty("Value")]
    return FamilyParameter(name, value or 0.0, kind, minimum, maximum, obj.Label)


def write_parameter(obj: DocumentObject, parameter: FamilyParameter) -> bool:
    """Write a parameter, and return whether a value changed."""
    changed, kind = False, parameter.kind
    for own, tip in _TIPS.items():
        value = getattr(parameter, own.lower())
        if hasattr(obj, own) and (value is None or _KINDS[obj.getTypeIdOfProperty(own)] != kind):
            obj.setExpression(own, None)
            obj.removeProperty(own)
        if value is not None:
            if not hasattr(obj, own):
                add_property(obj, own, _TYPES[kind], tip, group="Parameters")
            changed |= put(obj, own, round(value) if kind == "count" else value)
    return changed
