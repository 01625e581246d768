"""Carrying out an edit in a view, as an operation on its part's design."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from ..features.classes import RULES
from ..features.parameters import BadValue, Parameter, Type
from ..geometry.fuse import FuseError
from ..model.semantic.faults import Fault
from ..operations.modelling.changes import Refusal
from ..operations.propagation.adjusting import Adjustment, adjustment
from ..operations.propagation.drafts import Draft, Drafting
from ..readers.objects import is_semantic_part
from ..validity.findings import InvalidOperation, Kind, Report, Severity
from ..validity.wording import listed
from ..views.machining import rules
from ..views.naming import family_of
from ..views.outlook import Outlook
from . import proxies
from .editor import Editor
from .objects import put
from .transactions import undo_step
from .view_objects import edited_values, features_in
from .view_store import ViewStore

__all__ = ["REMARKS", "ViewEditor"]

REMARKS = ("tool", "notes", "allow", "invariant")
"""What a user can say about a view's feature without changing the part."""


class ViewEditor:
    """Its methods that change the part raise InvalidOperation, and then change nothing."""

    def __init__(self, store: ViewStore) -> None:
        self._store = store

    @property
    def of_part(self) -> Editor | None:
        """The editor of the part, if that is a semantic one."""
        if not is_semantic_part(owner := self._store.owner):
            return None
        proxies.reattach(owner)
        editor: Editor = owner.Proxy.editor(owner)
        return editor

    def required(self) -> Editor:
        """Return the editor of the part, which must be a semantic one."""
        if (editor := self.of_part) is None:
            part = self._store.owner
            message = f"{part.Label} can only be viewed: adopt it to get a part that can be edited."
            fault = Fault.error(Kind.DEPENDENCY, part.Name, message)
            raise InvalidOperation(Report(part.Name, part.Label, [fault], None))
        return editor

    def outlook(self) -> Outlook:
        """Return the view as it is now, and bring its objects up to date."""
        editor, store = self.of_part, self._store
        try:
            if editor is not None and editor.in_batch:
                return editor.outlook(store)
            if editor is not None:
                editor.evaluation()
                self.take_property_edits()
            if not store.is_current:
                store.publish()
            return store.outlook()
        except FuseError as error:
            raise ValueError(store.failure(error).message) from error

    def design_report(self) -> Report | None:
        """Return the findings on the design, if the part is a semantic one."""
        return editor.preview() if (editor := self.of_part) else None

    def drafting(self) -> Drafting:
        """Return what turns edits into changes of the design, in any thread."""
        editor, outlook = self.required(), self.outlook()
        now = editor.evaluation()
        return Drafting(outlook.part, now, editor.library, editor.store.locked(editor.stored()))

    def add(self, cls: str, name: str | None, values: Mapping[str, object]) -> str:
        """Add a feature, and return its name."""
        drafting = self.drafting()
        if name is None:
            stem = family_of(
                next(iter(getattr(drafting.classes.get(cls), "machined", ())), str(cls))
            )
            fresh = (f"{stem}{number}" for number in itertools.count(1))
            name = next(one for one in fresh if one not in drafting.part.features)
        remarks = {key: values[key] for key in ("tool", "notes") if key in values}
        own = {key: value for key, value in values.items() if key not in remarks}
        self._perform(f"Add {name}", partial(drafting.adding, cls, name, own), name, remarks)
        return name

    def edit(self, name: str, values: Mapping[str, object]) -> None:
        """Set parameters of a feature, or say something about it."""
        remarks = {key: value for key, value in values.items() if key in REMARKS}
        own = {key: value for key, value in values.items() if key not in remarks}
        if own or name not in self.outlook().part.features:
            self._perform(
                f"Edit {name}", partial(self.drafting().editing, name, own), name, remarks
            )
        else:
            with undo_step(self._store.obj.Document, f"Edit {name}"):
                self._say(name, self._read(name, remarks))

    def remove(self, name: str) -> None:
        """Remove a feature."""
        self._perform(f"Remove {name}", partial(self.drafting().removing, name), name, {})

    def preview(self, name: str, values: Mapping[str, object]) -> Report:
        """Return the report that an edit would give."""
        editor, drafting, outlook = self.required(), self.drafting(), self.outlook()
        draft = functools.cache(lambda: drafting.editing(name, values))
        if not (report := editor.preview(lambda: draft().changes)).valid:
            return report
        after = outlook.following(draft().outcome(drafting.now), *draft().expected)
        return replace(report, findings=[*report.findings, *self._store.findings(after)])

    def adjustment(self) -> Adjustment:
        """Return what would make the part machinable."""
        return self.prepared_adjustment()()

    def prepared_adjustment(self) -> Callable[[], Adjustment]:
        """Read the document, and return what finds the adjustment in any thread."""
        editor, store, outlook = self.required(), self._store, self.outlook()
        start = replace(editor.operation(()), before=editor.evaluation())
        return partial(adjustment, start, outlook, store.invariant(), store.is_allowed())

    def adjust(self) -> Adjustment:
        """Make the part machinable."""
        editor, found = self.required(), self.adjustment()
        if found.in_the_way:
            fixed = listed(found.in_the_way)
            message = f"The part cannot be made machinable while {fixed.does('are')} invariant."
            first = found.remaining[0].feature
            fault = Fault(
                Kind.MANUFACTURABILITY, Severity.ERROR, first, (*found.in_the_way,), message
            )
            raise InvalidOperation(
                editor.store.report(editor.evaluation(), [fault, *found.remaining])
            )
        editor.perform(found.changes)
        return found

    def take_property_edits(self) -> None:
        """Carry out what was typed into the property editor. What is refused is taken back."""
        objects = features_in(self._store.obj).items()
        stale = ((name, obj) for name, obj in objects if getattr(obj.Proxy, "is_edited", False))
        edits: dict[str, dict[str, float]] = {}
        for name, obj in stale:
            obj.Proxy.is_edited = False
            edits |= {name: values} if (values := edited_values(obj)) else {}
        if edits:
            self._store.publish(anew=edits)
        for name, values in edits.items():
            self.edit(name, values)

    def _perform(
        self, title: str, draft: Callable[[], Draft], name: str, remarks: Mapping[str, object]
    ) -> None:
        editor = self.required()
        with editor.refusing():
            said, drafted = self._read(name, remarks), draft()
        self._store.expect(drafted.expected)
        with undo_step(self._store.obj.Document, title):
            editor.perform(drafted.changes)
            if editor.in_batch:
                editor.outlook(self._store)
            self._say(name, said)

    def _read(self, name: str, remarks: Mapping[str, object]) -> dict[str, object]:
        record = self._store.outlook().part.records.get(name)
        names = (Kind.MANUFACTURABILITY.value, *(rule.name for rule in rules.RULES))
        parameters = {
            **{key: Parameter(key, Type.TEXT) for key in ("tool", "notes")},
            "allow": replace(RULES["allow"], choices=names),
            "invariant": replace(
                RULES["invariant"], choices=(*record.parameters,) if record else ()
            ),
        }
        empty = {Type.TEXT: "", Type.WORDS: ()}
        try:
            given = ((parameters[key], value) for key, value in remarks.items())
            return {p.name: empty[p.type] if v is None else p.read(v) for p, v in given}
        except BadValue as error:
            fault = Refusal(Kind.DIMENSION, name, f"{name}: {error}.").fault
            part = self._store.owner
            raise InvalidOperation(Report(part.Name, part.Label, [fault], None)) from None

    def _say(self, name: str, remarks: Mapping[str, object]) -> None:
        if remarks and (obj := features_in(self._store.obj).get(name)) is not None:
            for key, value in remarks.items():
                put(obj, key.capitalize(), list(value) if isinstance(value, tuple) else value)
            self._store.publish()
