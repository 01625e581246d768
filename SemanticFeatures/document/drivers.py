"""What drives an existing design: spreadsheet cells, properties and the sketches' named sizes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from ..geometry.kernel import FreeCAD
from ..operations.families.dials import Dial, Setting
from ..readers.objects import DocumentObject, is_a
from ..readers.sheets import cells_of, is_sheet

__all__ = ["Driver", "drivers_of"]

_MEASURES = (
    *("Length", "Distance", "Angle", "Quantity", "QuantityConstraint"),
    *("Integer", "IntegerConstraint", "Float", "FloatConstraint"),
)
_WORDS = ("Bool", "Enumeration", "String")
_NUMBERS = (int, float, FreeCAD.Units.Quantity)
_SIZES = ("Distance", "DistanceX", "DistanceY", "Radius", "Diameter", "Angle")
_UNITS = {"length": "mm", "angle": "deg"}
_PLACES = ("Placement", "AttachmentOffset")
_DYNAMIC = 21
_LITERAL = re.compile(r"=?\s*[-+]?[\d.,]+(e[-+]?\d+)?\s*[^\W\d]*\W?\s*", re.IGNORECASE)


@dataclass(frozen=True)
class Driver:
    """A dial, and the ``path`` in an object that it stands for, as expressions write that."""

    dial: Dial
    obj: str
    path: str
    is_bound: bool

    def set(self, document: Any, value: Setting) -> None:
        """Give it a value in a document, in the place of any expression.

        Raises:
            ValueError: FreeCAD does not take that value.
        """
        obj, kind = document.getObject(self.obj), self.dial.kind
        text = f"{value!r} {_UNITS.get(kind, '')}"
        if is_sheet(obj):
            words = {"text": f"'{value}", "switch": f"={int(bool(value))}"}
            obj.set(self.path, words.get(kind, f"={text}"))
            return
        if self.is_bound:
            obj.setExpression(self.path, None)
        first, *rest = self.path.split(".")
        if first == "Constraints":
            obj.setDatum(rest[0], FreeCAD.Units.Quantity(text))
        elif rest:
            placement = getattr(obj, first)
            placement.Base = FreeCAD.Vector(
                *(value if axis == rest[1] else getattr(placement.Base, axis) for axis in "xyz")
            )
            setattr(obj, first, placement)
        else:
            setattr(obj, first, round(float(value)) if kind == "count" else value)
            if (taken := _plain(getattr(obj, first))) != value:
                raise ValueError(f"FreeCAD makes {self.dial.shown(taken)} of it")


def drivers_of(parts: Iterable[DocumentObject]) -> list[Driver]:
    """Return all that some parts depend on and a user can set."""
    members = (obj for part in parts for obj in (part, *part.OutListRecursive))
    drivers = [driver for obj in dict.fromkeys(members) for driver in _drivers(obj)]
    counts = Counter(driver.dial.name for driver in drivers)
    return [
        replace(one, dial=replace(one.dial, name=f"{one.obj}.{one.dial.name.split('.', 1)[-1]}"))
        if counts[one.dial.name] > 1
        else one
        for one in drivers
    ]


def _drivers(obj: DocumentObject) -> Iterator[Driver]:
    if is_sheet(obj):
        yield from _cells(obj)
    elif not is_a(obj, "App::Origin") and not getattr(obj, "Role", ""):
        yield from _properties(obj)
    for size in obj.Constraints if is_a(obj, "Sketcher::SketchObject") else ():
        if size.Name and size.Driving and size.Type in _SIZES:
            path = f"Constraints.{size.Name}"
            yield _driver(obj, path, obj.getDatum(size.Name), [size.Name, path])


def _cells(sheet: DocumentObject) -> Iterator[Driver]:
    for address, alias, content, value in cells_of(sheet):
        if isinstance(value, _NUMBERS) or (alias and isinstance(value, str)):
            is_bound = content.startswith("=") and not _LITERAL.fullmatch(content)
            driver = _driver(sheet, address, value, [*filter(None, [alias]), address], alias)
            dial = replace(driver.dial, is_own=bool(alias) and not is_bound)
            yield replace(driver, dial=dial, is_bound=is_bound)


def _properties(obj: DocumentObject) -> Iterator[Driver]:
    for name in (name for name in obj.PropertiesList if not obj.getEditorMode(name)):
        kind = obj.getTypeIdOfProperty(name).removeprefix("App::Property")
        is_added = _DYNAMIC in obj.getPropertyStatus(name)
        if name in _PLACES:
            for axis, value in zip("xyz", getattr(obj, name).Base, strict=True):
                length = FreeCAD.Units.Quantity(value, FreeCAD.Units.Length)
                yield _driver(obj, path := f"{name}.Base.{axis}", length, [path])
        elif kind in _MEASURES or (is_added and kind in _WORDS):
            own = name if is_added and _holds_parameters(obj) else ""
            is_value = (getattr(obj, "SemanticType", ""), name) == ("Parameter", "Value")
            driver = _driver(obj, name, getattr(obj, name), [name], obj.Key if is_value else own)
            is_count = kind.startswith("Integer")
            yield replace(driver, dial=replace(driver.dial, kind="count")) if is_count else driver


def _holds_parameters(obj: DocumentObject) -> bool:
    """Whether it is a VarSet or the like, and not a feature that is written in Python."""
    is_container = is_a(obj, "PartDesign::Body") or not is_a(obj, "Part::Feature")
    return is_container and not hasattr(obj, "SemanticType")


def _driver(obj: DocumentObject, path: str, value: Any, names: list[str], bare: str = "") -> Driver:
    holders = dict.fromkeys([getattr(obj, "Key", obj.Name), obj.Name, obj.Label])
    if hasattr(obj, "SemanticType"):  # The feature's own word for it comes first.
        names = [re.sub(r"(?<=.)(?=[A-Z])", "_", names[0]).lower().rstrip("_"), *names]
    spellings = (*filter(None, [bare]), *(f"{one}.{name}" for name in names for one in holders))
    is_bound = any(bound.lstrip(".") == path for bound, _ in obj.ExpressionEngine)
    dial = Dial(
        spellings[0], _kind_of(value), _plain(value), spellings, bool(bare) and not is_bound
    )
    return Driver(dial, obj.Name, path, is_bound)


def _kind_of(value: Any) -> str:
    if isinstance(value, (bool, str)):
        return "switch" if isinstance(value, bool) else "text"
    units = {"length": FreeCAD.Units.Length, "angle": FreeCAD.Units.Angle}
    return next((k for k, unit in units.items() if getattr(value, "Unit", None) == unit), "number")


def _plain(value: Any) -> Setting:
    return value if isinstance(value, (bool, str)) else float(getattr(value, "Value", value))
