"""The classes that can be modelled with: the built-in ones and the user's own."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import networkx as nx

from ... import features
from ...constraints.arithmetic import faces_in, parameters_in, verify_number, verify_statement
from ...constraints.expressions import Call, ExpressionError, Name, parse, walk
from ...features.class_files import ClassError, read_tables, with_inherited
from ...features.classes import SHOP_VALUES, FeatureClass, Mount
from ...features.parameters import Formula
from ...features.schema import class_from
from ...features.shapes import formulas_of
from ...validity.conditions import condition_from

__all__ = ["Library", "built_in", "classes_in", "read_classes", "verified_class"]

Library = Mapping[str, FeatureClass]


@functools.cache
def built_in() -> Library:
    """Return the classes that come with the workbench."""
    files = sorted(Path(features.__file__).with_name("library").glob("*.toml"))
    return {name: cls for path in files for name, cls in classes_in(path, {}).items()}


def read_classes(path: Path, known: Library) -> Library:
    """Return the classes in a user's file, which may extend the ``known`` ones.

    Raises:
        ClassError: the file or one of its classes is faulty, or takes a built-in name.
    """
    classes = classes_in(path, known)
    if taken := classes.keys() & built_in().keys():
        raise ClassError(f"{path}: {min(taken)} is built in. Extend it under another name.")
    return classes


def verified_class(name: str, table: Mapping[str, Any]) -> FeatureClass:
    """Return the class that a table describes.

    Raises:
        ClassError: the table or one of its expressions is faulty.
    """
    cls = class_from(name, table)
    known = {parameter.name for parameter in cls.numbers} | cls.let.keys()
    known |= {"outward"} if cls.mount is Mount.RING else set()
    defined = {n: f for n, f in _definitions(cls) if isinstance(f, str)}
    formulas = [*defined.values(), *(f for f in formulas_of(cls) if isinstance(f, str))]
    text = ""
    try:
        for text in (*formulas, *cls.constraints.values()):
            (verify_number if text in formulas else verify_statement)(parse(text))
            _verify_names([*parameters_in(parse(text)), *faces_in(parse(text))], known)
        if (text := cls.condition).strip():
            condition_from(text, {n.text: n.text for n in walk(parse(text)) if isinstance(n, Name)})
    except ExpressionError as error:
        raise ClassError(f'{name}: "{text}" makes no sense, because {error}.') from error
    _verify_limits(cls, known)
    uses = nx.DiGraph([(n, used) for n, f in defined.items() for used in parameters_in(parse(f))])
    if not nx.is_directed_acyclic_graph(uses):
        names = ", ".join(edge[0] for edge in nx.find_cycle(uses))
        raise ClassError(f"{name}: these are defined by each other: {names}.")
    return cls


def classes_in(path: Path, known: Library) -> Library:
    """Return a file's classes, but for those that start with _ and are only there to extend."""
    tables = {name: cls.table for name, cls in known.items()}
    classes = {}
    for name, table in read_tables(path).items():
        parent = table.get("extends")
        if parent is not None and not (isinstance(parent, str) and parent in tables):
            raise ClassError(f"{path}: {name} extends {parent}, which is not defined before it.")
        tables[name] = table if parent is None else with_inherited(table, tables[parent])
        try:
            if not name.startswith("_"):
                classes[name] = verified_class(name, tables[name])
        except ClassError as error:
            raise ClassError(f"{path}: {error}") from error
    return classes


def _definitions(cls: FeatureClass) -> Iterator[tuple[str, Formula | object]]:
    yield from ((name, f) for name, f in cls.let.items() if name not in cls.parameters)
    yield from ((p.name, p.default if p.formula is None else p.formula) for p in cls.numbers)


def _verify_limits(cls: FeatureClass, known: set[str]) -> None:
    for text in cls.limits.values():
        try:
            verify_statement(statement := parse(text))
            if not (isinstance(statement, Call) and statement.function in ("<", "<=", ">", ">=")):
                raise ExpressionError("a limit is one comparison, such as depth <= 3 * width")
            _verify_names([*parameters_in(statement), *faces_in(statement)], known | {*SHOP_VALUES})
        except ExpressionError as error:
            raise ClassError(f'{cls.name}: "{text}" makes no sense, because {error}.') from error


def _verify_names(names: Iterable[str], known: set[str]) -> None:
    for name in names:
        if name not in known:
            raise ExpressionError(f"there is no {name}, only {', '.join(sorted(known))}")
