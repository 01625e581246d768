#!/usr/bin/python3
"""Prints the texts of the window as a file for Qt Linguist.

Many of them stand in tables and in the classes' files, where Qt's own tool does not look.
"""

import ast
import importlib
import sys
from collections.abc import Iterator
from pathlib import Path
from xml.sax.saxutils import escape

ROOT = Path(__file__).resolve().parents[1]


def texts() -> set[str]:
    """Return the texts. A few more than are shown do no harm."""
    sources = (ROOT / "SemanticFeatures" / "gui").rglob("*.py")
    return {*(text for path in sources for text in _literals(path)), *_from_the_model()} - {""}


def _literals(path: Path) -> Iterator[str]:
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
    calls = (
        n for n in nodes if isinstance(n, ast.Call) and getattr(n.func, "id", "") == "translate"
    )
    translated = {inner for call in calls for inner in ast.walk(call)}
    for node in nodes:
        is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
        if is_text and node not in docstrings:
            is_worded = node.value[:1].isupper() and not any(
                map(str.isupper, node.value.split()[0][1:])
            )
            yield from [node.value] if is_worded or node in translated else ()


def _from_the_model() -> Iterator[str]:
    def module(name: str) -> object:
        return importlib.import_module(f"SemanticFeatures.{name}")

    relations = module("constraints.relations")
    names = [*relations.MEASURES, *relations.RELATIONS, *module("features.classes").INTERACTIONS]
    for cls in module("model.semantic.library").built_in().values():
        yield from (cls.noun, cls.noun.capitalize(), cls.summary)
        for parameter in cls.interface.values():
            names.append(parameter.name)
            yield from (parameter.summary, *parameter.choices)
    yield from (name.replace("_", " ").capitalize() for name in names)
    yield from (form.value for form in module("validity.forms").Form)
    yield from ("addition", "dress-up", "allow", "forbid", "complete", "present", "connected")
    yield from ("on boundary", "not on boundary")


if __name__ == "__main__":
    sys.path.append(str(ROOT))
    importlib.import_module("SemanticFeatures.cli.host").load_freecad()
    print('<?xml version="1.0" encoding="utf-8"?>\n<TS version="2.1"><context>')
    print("<name>SemanticFeatures</name>")
    for text in sorted(texts()):
        print(f'<message><source>{escape(text)}</source><translation type="unfinished"/></message>')
    print("</context></TS>")
