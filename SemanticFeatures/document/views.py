"""A view of a part beside its design, as scripts use it."""

from __future__ import annotations

import importlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..geometry.kernel import FreeCAD, Shape
from ..operations.propagation.adjusting import Adjustment
from ..readers.objects import DocumentObject, is_a, is_semantic_part, placement_of, shape_of
from ..readers.parts import parts_in
from ..readers.solids import MESH_ADVICE, no_solid
from ..validity.findings import Report
from ..views.explaining import NATURES, Settings
from ..views.machining.plan import SetUp
from ..views.machining.shop import Shop
from ..views.outlook import Outlook
from ..views.patterns import Pattern
from .cells import Cell, cells_in
from .checking import review_part
from .objects import add_property, part_of
from .transactions import undo_step
from .view_editor import ViewEditor
from .view_objects import add_view, features_in
from .view_settings import configure, usual_shop
from .view_store import VIEW_ERRORS, ViewStore, classes_of, prepared, views_of

__all__ = ["Opening", "View", "ViewFeature", "open_view", "part_for"]


@dataclass(frozen=True)
class ViewFeature:
    """A feature of a view, as it was when it was asked for.

    Attributes:
        type: its machining type, or in an additive view its class.
        faces: the numbers of the part's faces that it makes, from 1.
        design_features: the features of the design that have those faces.
        tool: the one that the user has named, or else the plan's.
        rules: the manufacturability rules that it may break, and its invariant parameters.
    """

    name: str
    type: str
    profile: str
    parameters: dict[str, float]
    faces: list[int] = field(compare=False, repr=False)
    design_features: tuple[str, ...] = field(compare=False, repr=False)
    label: str = field(compare=False, repr=False)
    tool: str = field(compare=False, repr=False)
    notes: str = field(repr=False)
    rules: Mapping[str, tuple[str, ...]] = field(repr=False)
    _outlook: Outlook = field(compare=False, repr=False)

    @property
    def volume(self) -> float:
        """What it removes or adds at its step."""
        return self._outlook.volumes[self.name]

    @cached_property
    def solids(self) -> list[Shape]:
        """Its cells, in the part's own coordinates. Other features may hold some of them too."""
        return self._outlook.part.removal.solids_of(self.name)

    def __hash__(self) -> int:
        return hash((self.name, self.type))


class View:
    """A part as stock minus machining features, or as additions alone.

    An edit is carried to the design and from there to every view, as one checked step to undo.
    Reading a view that cannot be worked out raises ValueError, and `check` says why.
    """

    def __init__(self, store: ViewStore) -> None:
        self._store, self._editor = store, ViewEditor(store)

    @property
    def obj(self) -> DocumentObject:
        """The view's document object."""
        return self._store.obj

    @property
    def features(self) -> list[ViewFeature]:
        """The features, in the order in which they are made."""
        outlook, objects = self._editor.outlook(), features_in(self.obj)
        return [_feature(outlook, name, objects.get(name)) for name in outlook.order]

    @property
    def shape(self) -> Shape:
        """The solid that the view's features make, which is the part's."""
        return self._editor.outlook().shape.transformed(placement_of(self._store.owner))

    @property
    def stock(self) -> dict[str, Any]:
        """The stock's ``type``, ``volume``, sizes, ``origin`` and ``axes``."""
        return self._editor.outlook().part.stock.as_json()

    @property
    def setups(self) -> list[SetUp]:
        """The set-ups, each with its ``title``, its ``side`` and the names of its ``features``."""
        return plan.setups if (plan := self._editor.outlook().plan) else []

    @property
    def patterns(self) -> list[Pattern]:
        """The groups of equal holes, each with ``layout``, ``features`` and ``parameters``."""
        return plan.patterns if (plan := self._editor.outlook().plan) else []

    def feature(self, name: str) -> ViewFeature:
        """Return a feature.

        Raises:
            KeyError: there is none of that name.
        """
        if name not in (outlook := self._editor.outlook()).part.features:
            raise KeyError(f"{self.obj.Label} has no feature {name}.")
        return _feature(outlook, name, features_in(self.obj).get(name))

    def check(self) -> Report:
        """Return the view's own findings, together with those on the design."""
        owner = self._store.owner
        design = self._editor.design_report() or review_part(owner).report
        try:
            own, volume = self._store.findings(self._editor.outlook()), design.volume
        except VIEW_ERRORS as error:
            own, volume = [self._store.failure(error)], None
        return Report(owner.Name, owner.Label, [*design.findings, *own], volume, design.placement)

    def cells(self) -> list[Cell]:
        """Return the cells of the part's cellular model, with their owners in this view."""
        own = self._editor.outlook().part
        if (editor := self._editor.of_part) is None:
            return cells_in(self.obj.View, None, [own])
        return cells_in(self.obj.View, editor.evaluation(), editor.explanations())

    def configure(self, **settings: Any) -> None:
        """Change how the view is worked out, as one step to undo.

        Args:
            **settings: ``stock`` is "box", "bar" or a document object. ``allowance`` and
                ``end_allowance`` are lengths. ``shop`` is "metric", "inch", a file or a dict like
                one. ``strategy`` lists classes, the preferred one first.

        Raises:
            ValueError: they make no sense, or do not suit the part. The view is then as it was.
        """
        configure(self._store, settings)

    def add(self, cls: str, name: str | None = None, /, **values: object) -> ViewFeature | None:
        """Add a feature, on faces of the ``stock``, of this view's features or of the design's.

        Return it, or None if it merely continues other features.
        """
        name = self._editor.add(cls, name, values)
        return self.feature(name) if name in self._editor.outlook().part.features else None

    def edit(self, name: str, /, **values: object) -> None:
        """Set parameters of a feature, or its ``tool``, ``notes``, ``allow`` or ``invariant``."""
        self._editor.edit(name, values)

    def preview(self, name: str, /, **values: object) -> Report:
        """Return the report that an edit would give, and change nothing."""
        return self._editor.preview(name, values)

    def remove(self, name: str, /) -> None:
        """Remove a feature, so that the part has what it would have taken."""
        self._editor.remove(name)

    def batch(self, keep_invalid: bool = False) -> AbstractContextManager[None]:
        """Gather changes in any views of the part into one operation."""
        return self._editor.required().batch(keep_invalid=keep_invalid)

    def adjustment(self) -> Adjustment:
        """Return what `adjust` would do, and change nothing."""
        return self._editor.adjustment()

    def adjust(self) -> Adjustment:
        """Change variant parameters, as little as clears the findings that any can clear.

        Raises:
            InvalidOperation: invariant parameters are in the way. Its report names them.
        """
        return self._editor.adjust()

    def create_job(self, setup: int = 1) -> DocumentObject:
        """Add a job of FreeCAD's CAM workbench for a set-up, counted from 1, and return it.

        Raises:
            ValueError: there is no such set-up.
        """
        cam = importlib.import_module(".cam", __package__)
        return cam.create_job(self._store.owner, self._editor.outlook(), setup)

    def __repr__(self) -> str:
        return f"<{self.obj.View} view of {self._store.owner.Label}>"


def open_view(obj: DocumentObject, name: str = "machining", /, **settings: Any) -> View:
    """Return a view of a part. See `SemanticFeatures.open_view`."""
    if name not in NATURES:
        raise ValueError(f"There is no {name} view, only design, {' and '.join(NATURES)}.")
    return Opening(part_for(obj), name).finish(settings)


class Opening:
    """The opening of a view in steps, of which the long one, `worked`, needs no document."""

    def __init__(self, part: DocumentObject, name: str) -> None:
        self.part, self.name = part, name
        self._store = next((view for view in views_of(part) if view.obj.View == name), None)
        self._result: tuple[Outlook, Shape] | None = None

    def worked(self) -> Callable[[], Opening]:
        """Read the document, and return what does the long step in any thread."""
        if (store := self._store) is not None:
            work = (lambda: None) if store.is_current else store.prepared()
        else:
            settings = Settings.usual(self.name, classes_of(self.part).values())
            work = prepared(self.part, settings, self._shop())

        def done() -> Opening:
            self._result = work()
            return self

        return done

    def finish(self, settings: Mapping[str, Any]) -> View:
        """Return the view, and add it to the document if it is new."""
        if (store := self._store) is not None:
            if self._result is not None:
                store.take(self._result)
                store.publish()
            if settings:
                configure(store, settings)
            return View(store)
        part, added = self.part, list[DocumentObject]()
        with undo_step(part.Document, f"Open {self.name} view", lambda: _remove(added)):
            view = add_view(part, self.name, self._shop())
            added += [*view.Group, view]
            if is_semantic_part(part):
                part.Views = [*part.Views, view]
                part.Document.recompute([part])
            else:
                add_property(view, "Source", "LinkGlobal", "The part that it is a view of")
                view.Source, view.Label = part, f"{view.Label} of {part.Label}"
            store = ViewStore.of(view)
            if self._result is not None:
                store.take(self._result)
            configure(store, settings)
        return View(store)

    def _shop(self) -> Shop | None:
        return usual_shop() if self.name == "machining" else None


def part_for(obj: DocumentObject) -> DocumentObject:
    """Return the one part that a user means by an object.

    Raises:
        TypeError: it is no document object.
        ValueError: it is no part, or several.
    """
    if not isinstance(obj, FreeCAD.DocumentObject):
        raise TypeError(f"Expected a document object, but got {type(obj).__name__}.")
    if is_a(obj, "Mesh::Feature"):
        raise ValueError(f"{obj.Label} {MESH_ADVICE}")
    parts = parts_in(part_of(obj) or obj)
    if len(parts) != 1:
        several = f"{obj.Label} holds {len(parts)} parts: choose one of them."
        raise ValueError(several if parts else no_solid(obj.Label, shape_of(obj)))
    return parts[0]


def _remove(objects: Iterable[DocumentObject]) -> None:
    for obj in objects:
        obj.Document.removeObject(obj.Name)


def _feature(outlook: Outlook, name: str, obj: DocumentObject | None) -> ViewFeature:
    record, plan = outlook.part.records[name], outlook.plan
    suggested = plan.approaches[name].tools[0].described(plan.shop) if plan else ""
    return ViewFeature(
        name,
        record.type,
        record.profile,
        dict(record.parameters),
        sorted(face.number + 1 for face in outlook.part.features[name].faces),
        record.makers,
        getattr(obj, "Label", name),
        getattr(obj, "Tool", "") or suggested,
        getattr(obj, "Notes", ""),
        {rule: tuple(getattr(obj, rule.capitalize(), ())) for rule in ("allow", "invariant")},
        outlook,
    )
