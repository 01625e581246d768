"""What can be wrong with an entry by itself: its values, and the names that it refers to."""

from __future__ import annotations

from collections.abc import Iterator

from ...model.semantic.faults import Fault
from ...validity.findings import Kind
from .classes import CONCEPTS, REFERENCES
from .entries import ASSEMBLY, Entry, Product
from .fits import LARGEST_FIT, PITCHES
from .materials import DENSITIES, density_of

__all__ = ["components_of", "ill_formed", "interface_of"]


def ill_formed(product: Product) -> Iterator[Fault]:
    """Yield the first thing that is wrong with each entry."""
    for entry in product.entries.values():
        yield from (*_values(entry), *_names(entry, product))[:1]


def components_of(entry: Entry) -> tuple[str, ...]:
    """Return the components that an entry is in or between."""
    if entry.cls.view == ASSEMBLY:
        return tuple((entry[side] or "").partition(".")[0] for side in ("on", "mate"))
    return (entry["of"],) if entry["of"] else entry["between"] or ()


def interface_of(connection: Entry, product: Product) -> Entry | None:
    """Return the interface that a connection realises."""
    pair = set(components_of(connection))
    return next((one for one in product.of("Interface") if set(components_of(one)) == pair), None)


def _values(entry: Entry) -> Iterator[Fault]:
    for name in (name for name in entry.cls.required if entry[name] is None):
        what = (parameter := entry.cls.parameters[name]).summary or parameter.type.value
        yield entry.fault(Kind.UNDERCONSTRAINED, f" needs {name} ({what[0].lower()}{what[1:]})")
    for name, value in entry.values.items():
        if isinstance(value, float) and not (parameter := entry.cls.parameters[name]).allows(value):
            allowed, unit = parameter.range_in_words(value), parameter.type.unit
            yield entry.fault(Kind.DIMENSION, f": {name} must be {allowed}, but is {value:g}{unit}")
    if entry["material"] and density_of(entry["material"]) is None:
        why = f": material must be a density in g/cm³, or one of {', '.join(DENSITIES)}"
        yield entry.fault(Kind.DIMENSION, why)
    diameter = entry["diameter"] or 0.0
    if entry["fit"] and diameter > LARGEST_FIT:
        yield entry.fault(Kind.DIMENSION, f": fits are known up to {LARGEST_FIT} mm only")
    is_threaded = entry.cls.name in ("BoltedJoint", "ScrewThread") and not entry["pitch"]
    if is_threaded and diameter not in PITCHES:
        known = ", ".join(f"M{size:g}" for size in PITCHES)
        yield entry.fault(Kind.DIMENSION, f": M{diameter:.3g} is none of the sizes {known}")


def _names(entry: Entry, product: Product) -> Iterator[Fault]:
    known, named = [one.name for one in product.of("Component")], components_of(entry)
    for name in (name for name in named if name not in known):
        why = f"the components are {', '.join(known)}" if known else "there is no component"
        yield entry.fault(Kind.DEPENDENCY, f" refers to {name}, but {why}", name)
    if len(set(named)) < len(named):
        yield entry.fault(Kind.DEPENDENCY, " must join two different components")
    if entry.cls.name in (*CONCEPTS, *REFERENCES, "Requirement"):
        return
    if entry.cls.name == "Component":
        twin = next(one for one in product.of("Component") if one["part"] == entry["part"])
        if twin is not entry:
            advice = "show a part twice with an App::Link"
            yield entry.fault(
                Kind.DEPENDENCY, f" has the part of {twin.label}: {advice}", twin.name
            )
        return
    interface = interface_of(entry, product)
    if entry.cls.name == "Interface" and interface is not entry and interface is not None:
        yield entry.fault(Kind.DEPENDENCY, f" joins what {interface.label} does", interface.name)
    elif entry["interface"] and entry["interface"] != getattr(interface, "name", None):
        why = f"that is no interface between {' and '.join(named)}"
        yield entry.fault(Kind.DEPENDENCY, f" refers to {entry['interface']}, but {why}")
