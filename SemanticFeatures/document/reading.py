"""Reading a part's design from its objects. Only those that have changed are read again."""

from __future__ import annotations

from functools import partial

from ..features.class_files import ClassError
from ..features.classes import FeatureClass
from ..features.definitions import Definition
from ..features.parameters import Type
from ..geometry.extent import DESIGN
from ..model.semantic.design import Constraint, Design, Entry
from ..model.semantic.library import built_in, verified_class
from ..readers.objects import DocumentObject, is_outdated
from . import proxies
from .classes import carried_class, installed
from .features import read_feature
from .objects import FORMAT, members
from .parameters import read_parameter
from .sources import Sources

__all__ = ["UNKNOWN", "FormatError", "Reading", "design_view", "verify_format"]

UNKNOWN = verified_class("Feature", {"mount": "mirror"})
"""The class of a feature whose own cannot be found."""

_ENTRIES = ("Feature", "Constraint", "Parameter")
_STRUCTURE = ("Group", "Views", "Classes", "FormatVersion", "Key", "Proxy")


class FormatError(ValueError):
    """A part was stored by a later version. It is left as it is."""


class Reading:
    """The design that a part's objects hold.

    Attributes:
        objects: the object of each feature, constraint and family parameter.
        linked: those that other objects bear on, through an expression or as a source. They can
            change without a word, and so are read every time.
        altered: those in which anything has changed since this set was last cleared.
    """

    def __init__(self, part: DocumentObject) -> None:
        self.sources = Sources()
        self.objects: dict[str, DocumentObject] = {}
        self.linked: set[str] = set()
        self.altered: set[str] = set()
        self._part, self._design = part, Design()
        self._unread: set[str] = set()
        self._touched: set[str] = set()
        self._is_whole = False

    def design(self, like: Design) -> Design:
        """Return the design. A feature that equals one of another design is that very one.

        Raises:
            FormatError: the part is in a later format.
        """
        if not self._is_whole:
            self._read_all(like)
        elif unread := self._unread | self.linked:
            entries = [self._entry(name, like) for name in unread]
            if differing := [e for e in entries if e is not self._design.entry(e.name)]:
                self._design = self._design.having(*differing)
        self._unread = set()
        return self._design

    def is_outdated(self) -> bool:
        """Whether the part, or something that it depends on, awaits a recompute."""
        if not self._is_whole:
            return is_outdated(self._part)
        suspects = (self.objects[name] for name in self._touched | self.linked)
        if "Touched" in self._part.State or any(map(is_outdated, suspects)):
            return True
        self._touched = set()
        return False

    def _read_all(self, like: Design) -> None:
        verify_format(self._part)
        view, earlier = design_view(self._part), self.objects
        self.objects, self.linked, self._is_whole = {}, set(), True
        owners = [self._part, *filter(None, [view])]
        for obj in (obj for kind in _ENTRIES for obj in members(view, kind)):
            self._listen(obj, self._claim(obj))
        for obj in owners:
            self._listen(obj, None)
        self._design = Design().having(*(self._entry(name, like) for name in self.objects))
        self.altered |= {name for name, obj in self.objects.items() if earlier.get(name) is not obj}
        self.altered |= set() if self._is_whole else {*self.objects}
        self._touched = self.altered & self.objects.keys()

    def _listen(self, obj: DocumentObject, name: str | None) -> None:
        """A check must not change a document, so an object that has lost its proxy gets none."""
        proxy = obj.Proxy
        if isinstance(proxy, proxies.Proxy) and isinstance(self._part.Proxy, proxies.Part):
            proxy.listener = partial(self._notice, name)
        else:
            self._is_whole = False

    def _notice(self, name: str | None, obj: DocumentObject, changed: str) -> None:
        if changed in _STRUCTURE:
            self._is_whole = False
        if name is not None and self.objects.get(name) is obj:
            self.altered.add(name)
            self._touched.add(name)
            self._unread |= set() if changed == "Findings" else {name}

    def _claim(self, obj: DocumentObject) -> str:
        """Return an object's name in the part. A pasted copy cannot have its original's."""
        name = obj.Key if obj.Key.isidentifier() and obj.Key not in self.objects else obj.Name
        while name in self.objects:
            name += "_"
        self.objects[name] = obj
        return name

    def _entry(self, name: str, like: Design) -> Entry:
        obj = self.objects[name]
        self.linked.discard(name)
        if obj.ExpressionEngine:
            self.linked.add(name)
        if obj.SemanticType == "Constraint":
            solve_for = tuple(own.strip() for own in obj.SolveFor if own.strip())
            return Constraint(name, obj.Statement, solve_for, tuple(obj.Sides), obj.Label)
        if obj.SemanticType == "Parameter":
            return read_parameter(obj, name)
        feature = self._feature(name, obj)
        return same if (same := like.features.get(name)) == feature and same else feature

    def _feature(self, name: str, obj: DocumentObject) -> Definition:
        try:
            cls = self._class(obj.Class)
        except ClassError as error:
            self.linked.add(name)  # The class may yet be installed.
            why = {"of": str(error).rstrip(".")}
            return Definition(name, UNKNOWN, label=obj.Label, unreadable=why)
        proxy = obj.Proxy if isinstance(obj.Proxy, proxies.Feature) else proxies.Feature()
        if has_sources := any(p.type in (Type.SOLID, Type.SKETCH) for p in cls.parameters.values()):
            self.linked.add(name)
        known: Definition | None = proxy.read
        if known is None or (known.name, known.cls) != (name, cls) or has_sources:
            known = proxy.read = read_feature(obj, name, cls, self.sources)
        return known

    def _class(self, name: str) -> FeatureClass:
        if text := self._part.Classes.get(name):
            return carried_class(name, text)
        if (cls := built_in().get(name) or installed().get(name)) is None:
            raise ClassError(f"its class {name} is neither in the document nor installed")
        return cls


def verify_format(obj: DocumentObject) -> None:
    """Raise FormatError if a part or a product is in a later format."""
    if obj.FormatVersion > FORMAT:
        raise FormatError(f"{obj.Label} needs a later version of Semantic Features.")


def design_view(part: DocumentObject) -> DocumentObject | None:
    """Return a part's design view, unless that was deleted."""
    return next((view for view in part.Views if getattr(view, "View", "") == DESIGN), None)
