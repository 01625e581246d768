"""What the commands of the views do."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Sequence

import FreeCAD
import FreeCADGui

from ..document.objects import part_of
from ..document.view_editor import ViewEditor
from ..document.view_objects import view_of
from ..document.view_store import VIEW_ERRORS, ViewStore
from ..document.views import part_for
from ..geometry.extent import DESIGN
from ..readers.objects import DocumentObject, is_a, is_outdated, is_semantic_part
from ..readers.parts import parts_among
from ..validity.findings import InvalidOperation
from .messages import tell
from .qt import QtCore, QtWidgets, translate
from .view_dock import ViewDock
from .view_providers import activate, active_view

__all__ = [
    "adjust",
    "adopt",
    "create_job",
    "enter",
    "follow",
    "is_shown",
    "leave",
    "reveal",
    "switch_to",
]


def enter(name: str, then: Callable[[], None] = lambda: None) -> None:
    """Switch the chosen part to a view, and open that if need be."""
    with _telling(translate("Open view")):
        ViewDock.shared().open(_chosen_part(), name, then)


def leave() -> None:
    """Switch back to the design."""
    dock = ViewDock.shared()
    part = dock.part
    dock.forget()
    dock.close()
    activate(next(iter(part.Views), None) if part and is_semantic_part(part) else None)


def is_shown() -> bool:
    """Whether a view other than the design is shown."""
    dock = FreeCADGui.getMainWindow().findChild(QtWidgets.QDockWidget, ViewDock.NAME)
    return dock is not None and dock.part is not None


def switch_to(obj: DocumentObject, then: Callable[[], None] = lambda: None) -> None:
    """Switch to the view that an object is, or is in."""
    view, part = view_of(obj), part_of(obj)
    if view is not None and view.View == DESIGN:
        leave()
    elif view is not None and part is not None:
        with _telling(translate("Open view")):
            ViewDock.shared().open(part, view.View, then)


def reveal(obj: DocumentObject) -> None:
    """Show the volume of a view's feature that was selected."""
    dock = ViewDock.shared()
    if dock.store is not None and dock.store.obj is view_of(obj):
        dock.choose(obj.Key)
    else:
        switch_to(obj, lambda: dock.choose(obj.Key))


def adjust() -> None:
    """Offer the adjustment for the chosen part."""
    enter("machining", ViewDock.shared().offer_adjustment)


def create_job() -> None:
    """Create the job for the set-up that is chosen, or else for the first."""
    enter("machining", ViewDock.shared().create_job)


def adopt() -> None:
    """Make a semantic part of the chosen solid, and show that in its place."""
    with _telling(translate("Adopt")):
        obj = _chosen_part()
        own = f"FreeCAD.getDocument({obj.Document.Name!r}).getObject({obj.Name!r})"
        QtWidgets.QApplication.setOverrideCursor(QtCore.Qt.WaitCursor)
        obj.Document.openTransaction(translate("Adopt"))
        try:
            FreeCADGui.addModule("SemanticFeatures")
            FreeCADGui.doCommand(f"part = SemanticFeatures.adopt({own})")
            obj.Visibility = False
        except BaseException:
            obj.Document.abortTransaction()
            raise
        finally:
            QtWidgets.QApplication.restoreOverrideCursor()
        obj.Document.commitTransaction()


def follow(views: Sequence[DocumentObject]) -> None:
    """Bring views up to date, and carry out what was typed into their properties."""
    for store in map(ViewStore.of, views):
        try:
            if not is_outdated(store.owner):
                ViewEditor(store).outlook()
                store.publish()
        except InvalidOperation as error:
            tell(store.obj.Label, str(error))
        except VIEW_ERRORS:
            store.publish()  # It says why.
    if is_shown():
        ViewDock.shared().outdated()


def _chosen_part() -> DocumentObject:
    """Return the part of the selection, or else that of the active view, or else one that shows.

    Raises:
        ValueError: what is chosen is no part.
    """
    document = FreeCAD.ActiveDocument
    shown = [part for part in parts_among(document.Objects) if part.Visibility]
    others = [obj for obj in document.Objects if is_a(obj, "Mesh::Feature", "Part::Feature")]
    chosen = (*FreeCADGui.Selection.getSelection(), active_view(), *shown[::-1], *others[::-1])
    if (obj := next(filter(None, chosen), None)) is None:
        raise ValueError(translate("This document has no solid."))
    return part_for(obj)


@contextlib.contextmanager
def _telling(title: str) -> Iterator[None]:
    try:
        yield
    except VIEW_ERRORS as error:
        tell(title, str(error))
