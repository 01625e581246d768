"""Keeping connections and their form features the same, whichever of them was edited."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import networkx as nx

from ...features.definitions import Definition
from ...features.references import feature_in
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.faults import Fault
from ...model.semantic.library import built_in
from ...validity.findings import Kind
from .connections import Form, forms_of
from .entries import ASSEMBLY, Entry, Product, Unmet
from .sides import Side, parameter_of
from .wellformed import components_of

__all__ = ["Forming", "feature_of", "without_features"]

_SAME = 1e-6


def feature_of(connection: Entry, form: Form) -> str:
    """Return the name that a connection's feature has in its part."""
    return f"{connection.name}_{form.role}"


def without_features(
    parts: Mapping[str, Evaluation], made: Collection[str]
) -> dict[str, Evaluation]:
    """Return some parts without some features, each named with its component."""
    parts = dict(parts)
    for component, _, name in (entry.partition(".") for entry in made):
        if component in parts and name in (now := parts[component]).design.features:
            parts[component] = Evaluation(now.design.without(name), now)
    return parts


class Forming:
    """A product and its parts, after each connection has followed its features and they it.

    Attributes:
        faults: why a connection could not. It and its features are then as they were.
    """

    def __init__(
        self, product: Product, parts: Mapping[str, Evaluation], unfit: Collection[str]
    ) -> None:
        self.product, self.parts, self.faults = product, dict(parts), list[Fault]()
        for connection in _in_order([c for c in product.of(ASSEMBLY) if c.name not in unfit]):
            try:
                self.product = self.product.having(self._formed(self._followed(connection)))
            except Unmet as unmet:
                self.faults.append(unmet.fault)

    def _followed(self, connection: Entry) -> Entry:
        """Return a connection with what was done to its features in their own parts."""
        for form in forms_of(connection):
            component = components_of(connection)[form.side]
            made = connection.made.get(f"{component}.{feature_of(connection, form)}")
            for name, value in self._edits(connection, component, form, made) if made else ():
                if name in form.sizes:
                    connection = _solved(connection, form, name, value)
                else:
                    value = f"{component}.{value}" if name == "on" else value
                    connection = connection.edited({parameter_of(form.side, name): value})
        return connection

    def _edits(
        self, connection: Entry, component: str, form: Form, made: Mapping[str, Any]
    ) -> Iterator[tuple[str, Any]]:
        now, name = self.parts[component], feature_of(connection, form)
        feature = now.design.features.get(name)
        if feature is None or feature.cls.name != made["class"]:
            why = f" needs {name} in {self.product.label(component)}: change the connection instead"
            raise Unmet(connection.fault(Kind.DEPENDENCY, why, f"{component}.{name}"))
        values = {**feature.standard, **feature.values}
        for key in (key for key in made if key in values and not _is_same(values[key], made[key])):
            yield key, values[key]

    def _formed(self, connection: Entry) -> Entry:
        """Give the parts a connection's features, and return it with a record of them."""
        made, features = {}, []
        for form in forms_of(connection):
            side, name = Side(connection, form.side, self.parts), feature_of(connection, form)
            sizes = {key: round(size.value, 9) for key, size in form.sizes.items()}
            values, key = {**side.attachments, **side.position, **sizes}, f"{side.component}.{name}"
            old = self.parts[side.component].design.entry(name)
            if old is not None and key not in connection.made:
                raise Unmet(
                    connection.fault(Kind.DEPENDENCY, f" needs the name {name}, which is taken")
                )
            made[key] = {"class": form.cls, **values}
            was = connection.made.get(key, {})
            features.append((side.component, _feature(name, made[key], was, old)))
        self.parts = without_features(self.parts, connection.made.keys() - made.keys())
        for component, feature in features:
            if (now := self.parts[component]).design.features.get(feature.name) is not feature:
                self.parts[component] = Evaluation(now.design.having(feature), now)
        return replace(connection, made=made)


def _feature(name: str, made: Mapping[str, Any], was: Mapping[str, Any], old: Any) -> Definition:
    """Return a feature with a connection's values. It keeps those that are its own."""
    if old is None or old.cls.name != made["class"]:
        old, was = Definition(name, built_in()[made["class"]], label=getattr(old, "label", "")), {}
    has = {**old.standard, **old.values}
    changes = dict.fromkeys(was.keys() - made.keys()) | {
        key: value
        for key, value in made.items()
        if key != "class" and not _is_same(has.get(key), value)
    }
    if "diameter" in changes and old.standard:
        changes["size"] = None
    feature: Definition = old.edited(changes) if changes else old
    return feature


def _solved(connection: Entry, form: Form, name: str, wanted: float) -> Entry:
    """Return the connection that gives one of its features a size. Each grows with its source."""
    source = form.sizes[name].source

    def size(value: float) -> float:
        forms = forms_of(replace(connection, values={**connection.values, source: value}))
        return forms[form.side].sizes[name].value

    low, high = 1e-9, 89.999 if source == "angle" else 1e6
    while high - low > 1e-9:
        middle = (low + high) / 2
        low, high = (middle, high) if size(middle) < wanted else (low, middle)
    if not _is_same(size(value := round(high, 7)), wanted):
        why = f" has no {source} with which its {form.role} has a {name} of {wanted:g}"
        raise Unmet(connection.fault(Kind.DIMENSION, why))
    return connection.edited({source: value})


def _in_order(connections: Sequence[Entry]) -> list[Entry]:
    """Return connections, each after those on whose features it lies."""
    makers = {feature_of(c, form): c.name for c in connections for form in forms_of(c)}
    graph = nx.empty_graph((c.name for c in connections), create_using=nx.DiGraph)
    for connection in connections:
        faces = [connection[name] for name in ("on", "mate")]
        hosts = (makers.get(feature_in(face.partition(".")[2])) for face in faces)
        graph.add_edges_from((host, connection.name) for host in hosts if host)
    return sorted(connections, key=lambda connection: len(nx.ancestors(graph, connection.name)))


def _is_same(one: Any, other: Any) -> bool:
    are_numbers = isinstance(one, float) and isinstance(other, float)
    return bool(abs(one - other) <= _SAME if are_numbers else one == other)
