"""The Python side of the document objects. These class paths are a part of the file format.

Each object also names its type in ``SemanticType``, because FreeCAD forgets the proxies of a
document that is saved without this addon.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from .. import needs

if TYPE_CHECKING:
    from .editor import Editor
    from .product_editor import ProductEditor

__all__ = [
    "INTENT",
    "CellularModel",
    "Component",
    "Concept",
    "Constraint",
    "Entry",
    "Feature",
    "Parameter",
    "Part",
    "Product",
    "Proxy",
    "SetUp",
    "Stock",
    "View",
    "ViewFeature",
    "reattach",
]

INTENT = "SemanticIntent"
"""The property in which an existing design stores what it is meant to be, as JSON."""


class Proxy:
    """A proxy that saves nothing: all data is in ordinary properties.

    It tells whoever has read its object of each change, so that nothing else is read again.
    """

    listener: Callable[[Any, str], None] | None = None

    def onChanged(self, obj: Any, name: str) -> None:
        """Tell the listener."""
        if self.listener is not None:
            self.listener(obj, name)

    def dumps(self) -> None:
        """Save no state."""

    def loads(self, state: object) -> None:
        """Restore no state."""

    __getstate__, __setstate__ = dumps, loads  # Before FreeCAD 1.0.


class Part(Proxy):
    """The part, whose ``Shape`` is a plain solid."""

    _editor: Editor | None = None

    def editor(self, obj: Any) -> Editor:
        """Return what reads and changes the part."""
        # Opening a document shows its stored solid, and needs nothing more than this module.
        if self._editor is None:
            needs.require()
            from .editor import Editor  # noqa: PLC0415
            from .store import Store  # noqa: PLC0415

            self._editor = Editor(Store(obj))
        return self._editor

    def execute(self, obj: Any) -> None:
        """Evaluate the part after a change that was no operation. What is invalid is flagged."""
        self.editor(obj).store.publish()


class Product(Proxy):
    """The product, above the parts of its components."""

    _editor: ProductEditor | None = None

    def editor(self, obj: Any) -> ProductEditor:
        """Return what reads and changes the product."""
        if self._editor is None:
            needs.require()
            from .product_editor import ProductEditor  # noqa: PLC0415

            self._editor = ProductEditor(obj)
        return self._editor

    def execute(self, obj: Any) -> None:
        """Flag what is invalid. Nothing is carried from one part to another here."""
        self.editor(obj).store.publish()


class Component(Proxy):
    """A component, which links to its part. Its shape is a placeholder while that is empty."""


class Concept(Proxy):
    """A concept or a reference element. Its shape is a placeholder until it is realised."""


class Entry(Proxy):
    """A requirement, an interface or a connection."""


class View(Proxy):
    """A group of features and constraints, of a stock and set-ups, or of a product's entries."""

    store: Any = None


class Stock(Proxy):
    """What a part is cut from."""


class SetUp(Proxy):
    """A group of the features that are cut from one direction."""


class ViewFeature(Proxy):
    """A feature of a view beside the design. It remembers what was written, until that changes."""

    record: Any = None
    is_edited = False

    def onChanged(self, obj: Any, name: str) -> None:
        """Forget it, or note that a parameter may have been typed in."""
        if name in ("Shown", "Frame", "Class", "DesignFeatures"):
            self.record = None
        elif hasattr(obj, name) and obj.getGroupOfProperty(name) == "Parameters":
            self.is_edited = True


class Feature(Proxy):
    """A feature, with a property for each parameter of its class.

    It remembers what was last read from it and written to it, until any property changes.
    """

    read: Any = None
    written: Any = None
    kept: Any = None

    def onChanged(self, obj: Any, name: str) -> None:
        """Forget both."""
        if name != "Findings":
            self.read = self.written = None
        super().onChanged(obj, name)


class Constraint(Proxy):
    """A constraint."""


class Parameter(Proxy):
    """A family parameter."""


class CellularModel(Proxy):
    """The cells, which all views of a part share. They are derived, and never stored."""


def reattach(obj: Any) -> None:
    """Give an object its proxy, unless it has one."""
    kinds = {cls.__name__: cls for cls in Proxy.__subclasses__()}
    kind = kinds.get(getattr(obj, "SemanticType", ""))
    if kind is not None and not isinstance(obj.Proxy, kind):
        obj.Proxy = kind()
