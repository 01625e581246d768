"""Editing and removing a feature of a view beside the design."""

from __future__ import annotations

from collections.abc import Sequence

import FreeCADGui

from ..document.objects import part_of
from ..document.view_editor import ViewEditor
from ..document.view_objects import view_of
from ..document.view_store import VIEW_ERRORS, ViewStore
from ..operations.modelling.changes import Change, Refusal
from ..operations.modelling.scripts import call_of
from ..readers.objects import DocumentObject
from ..validity.findings import InvalidOperation
from .messages import tell
from .panel import Panel
from .qt import translate
from .reaction_loop import attempt
from .target import Target
from .widgets.view_feature_form import ViewFeatureForm

__all__ = ["edit", "remove"]


def edit(obj: DocumentObject) -> None:
    """Open the panel of a feature."""
    if (view := view_of(obj)) is None or FreeCADGui.Control.activeDialog():
        return
    title, name, store = translate("Edit {}").format(obj.Label), obj.Key, ViewStore.of(view)
    try:
        drafting = ViewEditor(store).drafting()
    except (InvalidOperation, *VIEW_ERRORS) as error:
        tell(title, str(error))
        return
    remarks = {"tool": obj.Tool, "notes": obj.Notes, "invariant": tuple(obj.Invariant)}
    form = ViewFeatureForm(drafting, name, remarks, ", ".join(obj.SuggestedTools))
    form.drafted.connect(lambda records: store.expect(records))
    target = Target(obj.Document, part_of(obj))

    def finish(changes: Sequence[Change]) -> None:
        values = form.values()
        attempt(target, title, changes, _script(view, "edit", name, values) if values else "")

    form.destroyed.connect(lambda: store.forget_trials())
    Panel(target, form, (title, obj.Type), finish).show()


def remove(obj: DocumentObject) -> None:
    """Remove a feature."""
    if (view := view_of(obj)) is None:
        return
    title = translate("Remove {}").format(obj.Label)
    try:
        changes = ViewEditor(ViewStore.of(view)).drafting().removing(obj.Key).changes
    except (InvalidOperation, Refusal, *VIEW_ERRORS) as error:
        tell(title, str(error))
    else:
        script = _script(view, "remove", obj.Key, {})
        attempt(Target(obj.Document, part_of(obj)), title, changes, script)


def _script(view: DocumentObject, method: str, name: str, values: dict[str, object]) -> str:
    return call_of(f"view({view.View!r}).{method}", [name], values)
