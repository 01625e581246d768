"""The classes of the conceptual view, and the parameters of the connections."""

from __future__ import annotations

from functools import partial

from ...features.parameters import Parameter, Type
from .entries import ASSEMBLY, CONCEPTUAL, EntryClass
from .fits import FITS

__all__ = ["CLASSES", "CONCEPTS", "REFERENCES"]

CONCEPTS, REFERENCES = ("Protrusion", "Depression"), ("Axis", "Plane")


def _conceptual(name: str, noun: str, summary: str, required: str, *own: Parameter) -> EntryClass:
    parameters = {parameter.name: parameter for parameter in own}
    return EntryClass(name, noun, CONCEPTUAL, summary, parameters, (*required.split(),))


def _connection(name: str, noun: str, summary: str, required: str, *own: Parameter) -> EntryClass:
    parameters = {parameter.name: parameter for parameter in (*_SIDES, *own, *_POSITIONS)}
    return EntryClass(name, noun, ASSEMBLY, summary, parameters, ("on", "mate", *required.split()))


_size = partial(Parameter, type=Type.LENGTH, above=0)
_room = partial(Parameter, type=Type.LENGTH, at_least=0)
_angle = partial(Parameter, type=Type.ANGLE)

_OF = Parameter("of", Type.TEXT, "Its component")
_PLACE = [Parameter(axis, summary="In its component", default=0.0) for axis in "xyz"]
_BOX = [_size(name, summary="Of its placeholder") for name in ("length", "width", "height")]
_CONCEPT = (_OF, Parameter("features", Type.FEATURES, "Those that realise it"), *_PLACE, *_BOX)
_REFERENCE = (
    _OF,
    Parameter("direction", Type.CHOICE, "Of the axis, or the normal", "z", choices=("x", "y", "z")),
    Parameter("face", Type.FACE, "The face that realises it, and must lie on it"),
    *_PLACE,
)
_CONCEPTUAL = (
    _conceptual(
        "Component",
        "component",
        "A part of the product, however little of it is known.",
        "part",
        Parameter("part", Type.TEXT, "Its semantic part"),
        Parameter("material", Type.TEXT, "Its name, or its density in g/cm³", "steel"),
        *_BOX,
    ),
    _conceptual(
        "Protrusion", "protrusion", "Material that a component is to have.", "of", *_CONCEPT
    ),
    _conceptual("Depression", "depression", "Room that a component is to have.", "of", *_CONCEPT),
    _conceptual("Axis", "axis", "A line to refer to.", "of", *_REFERENCE),
    _conceptual("Plane", "plane", "A plane to refer to.", "of", *_REFERENCE),
    _conceptual(
        "Requirement",
        "requirement",
        "A limit on a volume, a mass or a size.",
        "statement",
        Parameter("statement", Type.TEXT, "Such as grip.volume <= 80 cm3, or mass < 5 kg"),
    ),
    _conceptual(
        "Interface",
        "interface",
        "How one component can move against another.",
        "between",
        Parameter("between", Type.FEATURES, "Directions count in the first of them", sizes=(2,)),
        Parameter("freedom", Type.WORDS, "Such as slide x, turn z, or screw and an axis's name"),
        _room("travel", summary="How far it slides or screws from where it is"),
        _room("travel_back"),
        _angle("swing", summary="How far it turns from where it is", at_least=0),
        _angle("swing_back", at_least=0),
    ),
)

_SIDES = (
    Parameter("on", Type.FACE, "The face of the first part, such as base.block.top"),
    Parameter("mate", Type.FACE, "The face of the second part"),
)
_POSITIONS = (
    *(Parameter(n, summary="The middle, if not given") for n in ("x", "y", "mate_x", "mate_y")),
    _angle("turn", summary="Of the second part, about the faces' normal", default=0.0),
    Parameter("interface", Type.TEXT, "The one between its components, if not given"),
)
_ENDS = [Parameter(n, Type.FACES, "Where it ends", sizes=(2,)) for n in ("ends", "mate_ends")]
_THROUGH = Parameter("mate_to", Type.FACE, "The face that the hole runs to, unless it is blind")
_DEPTH = _size("depth", summary="Of a blind hole")
_OFFSET = Parameter("offset", summary="Where it stands along its free motion")
_CLEARANCE = _room("clearance", summary="All round", default=0.1)
_THREAD = (
    _size("diameter", summary="The nominal one: 8 for M8", usual=8),
    _size("pitch", summary="The coarse one, if not given"),
)
_RAIL = (_size("width", usual=20), _size("height", usual=6), *_ENDS, _CLEARANCE, _OFFSET)
_ASSEMBLY = (
    _connection(
        "PinHole",
        "pin joint",
        "A pin in a hole.",
        "diameter length",
        _size("diameter", summary="The nominal one"),
        _size("length", summary="Of the pin"),
        Parameter("fit", Type.CHOICE, "An ISO fit, or else the clearance counts", "", choices=FITS),
        _room("clearance", summary="By which the pin is thinner", default=0.1),
        Parameter("seated", Type.SWITCH, "Whether the faces stay together", True),
        _THROUGH,
        _DEPTH,
        _OFFSET,
    ),
    _connection(
        "BoltedJoint",
        "bolted joint",
        "A bolt through one part, into the other.",
        "to diameter",
        Parameter("to", Type.FACE, "The face under the bolt's head"),
        _THREAD[0],
        _THROUGH,
        _DEPTH,
        Parameter("nut", Type.SWITCH, "Whether the second hole is clear of the bolt too", False),
    ),
    _connection(
        "ScrewThread",
        "screw thread",
        "A threaded rod in a tapped hole.",
        "diameter length",
        *_THREAD,
        _size("length", summary="Of the rod", usual=30),
        _THROUGH,
        _DEPTH,
        _OFFSET,
    ),
    _connection(
        "Dovetail",
        "dovetail",
        "A dovetail in its slot.",
        "width height ends mate_ends",
        *_RAIL,
        _angle("angle", summary="Of its flanks", above=0, below=90, default=60.0),
    ),
    _connection(
        "RibSlot", "rib and slot", "A rib in a slot.", "width height ends mate_ends", *_RAIL
    ),
    _connection(
        "Key",
        "key",
        "A key between a shaft and a hub's bore.",
        "width height length mate_ends",
        _size("width", usual=6),
        _size("height", usual=6),
        _size("length", usual=20),
        _ENDS[1],
        _CLEARANCE,
        _OFFSET,
    ),
    _connection("PlaneContact", "plane contact", "Two flat faces that stay together.", ""),
)

CLASSES = {cls.name: cls for cls in (*_CONCEPTUAL, *_ASSEMBLY)}
