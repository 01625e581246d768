"""One view in a document: its settings, and keeping its objects in step with its part."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from ..geometry.fuse import FuseError
from ..geometry.kernel import KERNEL_ERRORS, Part, Shape, solids_of
from ..model.semantic.evaluation import Evaluation
from ..model.semantic.faults import Fault
from ..model.semantic.library import Library
from ..operations.propagation.guarding import Guard
from ..operations.propagation.summaries import view_summary
from ..readers.objects import DocumentObject, is_semantic_part, placement_of, shape_of
from ..readers.solids import no_solid
from ..readers.trees import read
from ..recognition.strategy import Strategy
from ..validity.findings import Finding, Kind, Severity
from ..views.editing.edits import editable
from ..views.explaining import NATURES, Settings
from ..views.machining.shop import Shop, ShopError
from ..views.makers import Makers
from ..views.naming import Record
from ..views.outlook import Outlook
from ..views.stock import BOX, OWN, StockChoice, StockError
from . import proxies
from .classes import installed
from .garbage import GARBAGE
from .objects import create, put
from .view_objects import (
    features_in,
    read_record,
    read_shop,
    stock_in,
    write_branch,
    write_record,
)

__all__ = [
    "VIEW_ERRORS",
    "ViewStore",
    "classes_of",
    "makers_of",
    "own_shape",
    "prepared",
    "views_of",
]

VIEW_ERRORS = (StockError, ShopError, FuseError, *KERNEL_ERRORS)
"""Why a view cannot be worked out."""


class ViewStore:
    """The part decides what a view's features are, and the view's objects what they are called.

    So after an undo, or a change that was no operation, `outlook` is right without being told.
    """

    def __init__(self, obj: DocumentObject) -> None:
        self.obj = obj
        self._latest: Outlook | None = None
        self._shape: Shape = Part.Shape()
        self._own_stock: Shape | None = None
        self._trial: tuple[Evaluation, Outlook] | None = None
        self.expected: dict[str, Record] = {}

    @classmethod
    def of(cls, obj: DocumentObject) -> ViewStore:
        """Return the one store of a view."""
        proxies.reattach(obj)
        if obj.Proxy.store is None:
            obj.Proxy.store = cls(obj)
        store: ViewStore = obj.Proxy.store
        return store

    @property
    def owner(self) -> DocumentObject:
        """The part that it is a view of.

        Raises:
            StockError: that is gone.
        """
        holders = (parent for parent in self.obj.InList if self.obj in getattr(parent, "Views", ()))
        if (owner := getattr(self.obj, "Source", None) or next(holders, None)) is None:
            raise StockError(f"The part that {self.obj.Label} was made for is gone.")
        return owner

    @property
    def is_current(self) -> bool:
        """Whether `outlook` has nothing to work out."""
        with contextlib.suppress(*VIEW_ERRORS):
            latest, shape = self._latest, shape_of(self.owner)
            is_same = latest is not None and not shape.isNull() and shape.isPartner(self._shape)
            return is_same and latest is not None and latest.is_for(self.settings(), self.shop())
        return False

    def strategy(self) -> Strategy:
        """Return the strategy. A class that is not installed here is passed over."""
        strategy = Strategy.usual(NATURES[self.obj.View], classes_of(self.owner).values())
        order = [entry.strip() for entry in self.obj.Strategy if entry.strip()]
        return replace(strategy, order=(*filter(strategy.allows, order),)) if order else strategy

    def settings(self) -> Settings:
        """Return what the user has chosen."""
        return Settings(self.obj.View, self.strategy(), self._stock_choice())

    def shop(self) -> Shop | None:
        """Return the shop, if the view has one."""
        return read_shop(self.obj) if hasattr(self.obj, "Drills") else None

    def records(self) -> list[Record]:
        """Return the features as the document has them."""
        return [self._record(name, obj) for name, obj in features_in(self.obj).items()]

    def outlook(self) -> Outlook:
        """Return the view of the part as the document has it now. It may raise `VIEW_ERRORS`."""
        if not self.is_current:
            self.take(self.prepared()())
        assert self._latest is not None
        return self._latest

    def prepared(self) -> Callable[[], tuple[Outlook, Shape]]:
        """Read the document, and return what works the view out in any thread, for `take`."""
        return prepared(self.owner, self.settings(), self.shop(), self.records(), self._latest)

    def take(self, result: tuple[Outlook, Shape]) -> None:
        """Take a view that was worked out for a shape."""
        outdated = len(self._latest.part.survey.faces) if self._latest else 0
        self._latest, self._shape = result
        GARBAGE.add(outdated)

    def trial(self, now: Evaluation) -> Outlook:
        """Return the view of a design that is not in the document yet, with what is `expected`."""
        if self._trial is None or self._trial[0] is not now:
            earlier = self._trial[1] if self._trial else self._latest
            known = [*earlier.part.records.values()] if earlier and self._trial else self.records()
            known = [*({one.name: one for one in known} | self.expected).values()]
            makers = Makers.of_design(now)
            outlook = Outlook.of(now.shape, self.settings(), self.shop(), makers, known, earlier)
            self._trial, self.expected = (now, outlook), {}
        return self._trial[1]

    def expect(self, records: Iterable[Record]) -> None:
        """Have the next trial know some features by these records."""
        self.expected |= {record.name: record for record in records}

    def forget_trials(self) -> None:
        """Go back to what the document has."""
        self._trial, self.expected = None, {}

    def follow(self, now: Evaluation) -> list[str]:
        """Take over the design that was just written, and say what that has changed here."""
        before = {record.name: record for record in self.records()}
        with contextlib.suppress(*VIEW_ERRORS):  # Publishing says why.
            self.take((self.trial(now), shape_of(self.owner)))
        self.publish()
        return view_summary(before, {record.name: record for record in self.records()})

    def invariant(self) -> frozenset[str]:
        """Return the parameters of its features that no other view may change."""
        objects = features_in(self.obj).items()
        return frozenset(f"{name}.{own.strip()}" for name, obj in objects for own in obj.Invariant)

    def is_allowed(self) -> Callable[[str, str], bool]:
        """Return what tells whether a feature may break a rule."""
        allowed = {name: set(obj.Allow) for name, obj in features_in(self.obj).items()}
        return lambda name, rule: bool({rule, Kind.MANUFACTURABILITY} & allowed.get(name, set()))

    def guard(self) -> Callable[[Evaluation], list[Fault]] | None:
        """Return what gives the view's errors on another design in any thread, if it has rules."""
        stock, invariant = stock_in(self.obj), self.invariant()
        with contextlib.suppress(*VIEW_ERRORS):  # One that is broken already stands in no way.
            if invariant or (stock is not None and stock.Kind == OWN):
                outlook = self._trial[1] if self._trial else self.outlook()
                return Guard(outlook, invariant, [*self.expected.values()]).objections
        return None

    def publish(self, anew: Collection[str] = ()) -> None:
        """Bring the objects up to date. If the view cannot be worked out, they stay and say why.

        Features are written ``anew`` to take back what a user has typed.
        """
        for obj in (obj for name, obj in features_in(self.obj).items() if name in anew):
            obj.Proxy.record, obj.Proxy.is_edited = None, False
        with self._untouching():
            try:
                self._write(self.outlook())
            except VIEW_ERRORS as error:
                put(self.obj, "Findings", [str(self.failure(error))])

    def failure(self, error: Exception) -> Finding:
        """Return the finding on a view that cannot be worked out."""
        is_chosen = isinstance(error, (StockError, ShopError))
        message = str(error) if is_chosen else f"{self.obj.Label} cannot be worked out: {error}."
        kind = Kind.DIMENSION if is_chosen else Kind.EVALUATION
        return Finding(kind, Severity.ERROR, "stock" if is_chosen else self.obj.Name, (), message)

    def findings(self, outlook: Outlook) -> Sequence[Finding]:
        """Return the view's own findings, but for those that each of their features allows."""
        return outlook.findings(self.is_allowed())

    def _record(self, name: str, obj: DocumentObject) -> Record:
        proxies.reattach(obj)
        if obj.Proxy.record is None or obj.Proxy.record.name != name:
            obj.Proxy.record = read_record(name, obj)
        record: Record = obj.Proxy.record
        return record

    def _write(self, outlook: Outlook) -> None:
        document, objects = self.obj.Document, features_in(self.obj)
        part, plan, is_semantic = outlook.part, outlook.plan, is_semantic_part(self.owner)
        for name in objects.keys() - part.records.keys():
            document.removeObject(objects.pop(name).Name)
        for name, record in part.records.items():
            if name not in objects:
                objects[name] = create(document, "ViewFeature", name)
            obj = objects[name]
            if not record.is_like(obj.Proxy.record) or record.makers != obj.Proxy.record.makers:
                write_record(obj, record, editable(part, name) if is_semantic else ())
                obj.Proxy.record, obj.Proxy.is_edited = record, False
        setups = {s.title: [objects[n] for n in s.features] for s in plan.setups} if plan else {}
        write_branch(self.obj, setups, [] if plan else [objects[name] for name in part.records])
        findings = self.findings(outlook)
        said: dict[str, list[str]] = {name: [] for name in objects}
        for finding in findings:
            for name in getattr(finding, "features", ()):
                said[name].append(str(finding))
        for name, obj in objects.items():
            put(obj, "Findings", said[name])
            tools = plan.approaches[name].tools if plan else ()
            put(obj, "SuggestedTools", [tool.described(plan.shop) for tool in tools if plan])
        put(self.obj, "Findings", [str(finding) for finding in findings])
        if (stock := stock_in(self.obj)) is not None:
            put(stock, "Sizes", [f"{name}: {size:g} mm" for name, size in part.stock.sizes.items()])

    @contextlib.contextmanager
    def _untouching(self) -> Iterator[None]:
        """What a view writes is derived from its part, and must not have that recomputed."""
        owners = [parent for parent in self.obj.InList if "Touched" not in parent.State]
        yield
        groups = (self.obj, *(obj for obj in self.obj.Group if hasattr(obj, "Title")))
        for obj in (
            *groups,
            *(o for g in groups for o in g.Group if hasattr(o, "SemanticType")),
            *owners,
        ):
            obj.purgeTouched()

    def _stock_choice(self) -> StockChoice:
        if (stock := stock_in(self.obj)) is None:
            return StockChoice(BOX)
        solid = None
        if stock.Kind == OWN:
            if stock.Solid is None:
                raise StockError(f"Choose the solid that {stock.Label} is, or another kind.")
            shape = shape_of(stock.Solid).transformed(placement_of(self.owner).inverse())
            if (solid := self._own_stock) is None or not (
                shape.isPartner(solid) and shape.Placement == solid.Placement
            ):
                solid = self._own_stock = shape
        return StockChoice(stock.Kind, stock.Allowance.Value, stock.EndAllowance.Value, solid)


def views_of(part: DocumentObject) -> list[ViewStore]:
    """Return the views of a part, but for its design."""
    views = part.Views if is_semantic_part(part) else dict.fromkeys(part.InList)
    own = (
        view for view in views if is_semantic_part(part) or getattr(view, "Source", None) is part
    )
    return [ViewStore.of(view) for view in own if getattr(view, "View", "") in NATURES]


def prepared(
    part: DocumentObject,
    settings: Settings,
    shop: Shop | None,
    known: Sequence[Record] = (),
    earlier: Outlook | None = None,
) -> Callable[[], tuple[Outlook, Shape]]:
    """Read a part, and return what gives its view in any thread, with the shape that is of."""
    shape, solid, makers = shape_of(part), own_shape(part), makers_of(part)
    return lambda: (Outlook.of(solid, settings, shop, makers, known, earlier).planned(), shape)


def classes_of(part: DocumentObject) -> Library:
    """Return the classes that a part's views can recognise."""
    is_semantic = is_semantic_part(part) and isinstance(part.Proxy, proxies.Part)
    classes: Library = part.Proxy.editor(part).store.classes() if is_semantic else installed()
    return classes


def own_shape(part: DocumentObject) -> Shape:
    """Return a part's shape in its own coordinates.

    Raises:
        StockError: it holds no solid.
    """
    shape = shape_of(part)
    if not solids_of(shape):
        raise StockError(no_solid(part.Label, shape))
    return shape.transformed(placement_of(part).inverse())


def makers_of(part: DocumentObject) -> Makers:
    """Return what tells the features of a design that are behind its faces."""
    if is_semantic_part(part):
        proxies.reattach(part)
        now: Evaluation = part.Proxy.editor(part).store.evaluation()
        return Makers.of_design(now)
    history = read(part)
    return Makers.of_history(history, placement_of(part).inverse() * history.placement)
