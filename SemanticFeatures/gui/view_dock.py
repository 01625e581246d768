"""The dock of a view beside the design. While it shows one, the part is in that view's colours."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import FreeCAD
import FreeCADGui

from ..document.view_editor import ViewEditor
from ..document.view_objects import features_in
from ..document.view_store import VIEW_ERRORS, ViewStore
from ..document.views import Opening, View
from ..geometry.kernel import Shape
from ..operations.display.illustration import changed_extents
from ..operations.propagation.adjusting import Adjustment
from ..operations.reporting.plans import COLOURS, UNCUT, sizes_in_words
from ..readers.objects import DocumentObject, is_semantic_part
from ..readers.parts import shown_placement
from ..validity.findings import Finding, InvalidOperation
from ..validity.wording import listed
from ..views.outlook import Outlook
from . import view_editing
from .background import Background
from .docks import Dock
from .drawing import Layer, drawn, view_of
from .highlight import Highlight
from .messages import tell
from .palette import AFFECTED, GHOST
from .qt import QtWidgets, translate
from .reaction_loop import attempt
from .target import Target
from .view_providers import activate
from .widgets.plan_controls import PlanControls

__all__ = ["ViewDock"]


class ViewDock(Dock):
    """One view of one part at a time."""

    NAME, TITLE = "SemanticFeatures_View", "View"

    def __init__(self, window: QtWidgets.QMainWindow) -> None:
        super().__init__(window)
        self.controls = controls = PlanControls()
        self._name: str | None = None
        self._shown: Outlook | None = None
        self._findings: Sequence[Finding] = ()
        self._work, self._volumes = Background(), Background()
        self._colours, self._highlight = Layer(on_top=False), Highlight()
        self.setWidget(controls)
        controls.configured.connect(self._configure)
        controls.features.itemSelectionChanged.connect(self._show_feature)
        controls.features.itemDoubleClicked.connect(lambda *_: self._edit())
        controls.findings.currentRowChanged.connect(self._show_finding)
        controls.cancel.clicked.connect(lambda: self._cancel())
        controls.adjust.clicked.connect(lambda: self.offer_adjustment())
        controls.job.clicked.connect(lambda: self.create_job())

    @property
    def store(self) -> ViewStore | None:
        """The view that is shown."""
        document = FreeCAD.listDocuments().get(self.document)
        view = document.getObject(self._name) if document and self._name else None
        return ViewStore.of(view) if view is not None else None

    @property
    def part(self) -> DocumentObject | None:
        """The part that it is a view of."""
        try:
            return self.store.owner if self.store else None
        except ValueError:
            return None

    def open(self, part: DocumentObject, name: str, then: Callable[[], None]) -> None:
        """Work a view out beside the window, and then show it. It may raise `VIEW_ERRORS`."""
        work = Opening(part, name).worked()

        def finish(result: Opening | Exception) -> None:
            if isinstance(result, Exception):
                return self._fail(result)
            view = result.finish({}).obj
            own = f"FreeCAD.getDocument({part.Document.Name!r}).getObject({part.Name!r})"
            FreeCADGui.addModule("SemanticFeatures")
            FreeCADGui.doCommand(f"view = SemanticFeatures.open_view({own}, {name!r})")
            self._name = view.Name
            activate(view)
            self.outdated()
            return then()

        self.document = part.Document.Name
        self.controls.show_busy(translate("Recognising the features of {}…").format(part.Label))
        self._work.start(_caught(work), finish)
        self.show()
        self.raise_()

    def outdated(self) -> None:
        """Show the view as it is now."""
        if (store := self.store) is None or self.part is None:
            return None if self._name is None else self.forget()
        try:
            outlook = ViewEditor(store).outlook()
        except (InvalidOperation, *VIEW_ERRORS) as error:
            return self._fail(error)
        findings = store.findings(outlook)
        self.controls.show_busy(None)
        self.controls.summary.setText(_summary(store.owner.Label, outlook))
        if outlook is not self._shown or findings != self._findings:
            self._shown, self._findings = outlook, findings
            self.setWindowTitle(translate(f"{store.obj.View.capitalize()} view"))
            self.controls.show_view(outlook, findings)
            self._show_changes(store.owner)
            self._volumes.start((o.volumes for o in [outlook]), self.controls.show_volumes)
        return self._colours.show(view_of(store.obj.Document.Name), self._scene(outlook))

    def forget(self) -> None:
        """Show no view."""
        self._name, self._shown = None, None
        for work in (self._work, self._volumes):
            work.cancel()
        self.controls.features.clear()
        self.controls.findings.clear()
        self.controls.show_busy(None)
        self.controls.summary.setText(translate("No view is open."))
        self._colours.clear()
        self._highlight.clear()

    def closeEvent(self, event: Any) -> None:
        """Closing the dock goes back to the design."""
        self.forget()
        super().closeEvent(event)

    def choose(self, name: str) -> None:
        """Select a feature, and so show its volume."""
        self.controls.choose(name)

    def create_job(self) -> None:
        """Create the CAM job for the chosen set-up."""
        try:
            if self.store is not None:
                job = View(self.store).create_job(self.controls.chosen[1])
                self.controls.summary.setText(
                    f"{translate('Created')} {job.Label}. {job.Description}"
                )
        except (ImportError, *VIEW_ERRORS) as error:
            tell(translate("Create CAM job"), str(error))

    def offer_adjustment(self) -> None:
        """Look for the adjustment, and ask before carrying it out."""
        try:
            work = ViewEditor(self.store).prepared_adjustment() if self.store else None
        except (InvalidOperation, *VIEW_ERRORS) as error:
            tell(translate("Adjust to be machinable"), str(error))
        else:
            self.controls.show_busy(translate("Looking for the least change…"))
            self._work.start((one() for one in [work] if one), self._ask, self.outdated)

    def _ask(self, found: Adjustment) -> None:
        title, part = translate("Adjust to be machinable"), self.part
        lines = [
            *found.summary,
            "",
            translate("This clears {} of {} findings.").format(
                len(found.cleared), len(self._findings)
            ),
        ]
        lines = lines if found.changes else [translate("No change of variant parameters helps.")]
        if found.in_the_way:
            lines.append(
                translate("Invariant, and in the way: {}.").format(listed(found.in_the_way))
            )
        if not found.changes or part is None:
            tell(
                title,
                "\n".join(lines) if self._findings else translate("It is machinable as it is."),
            )
            return
        box = tell(
            title, "\n".join(lines), QtWidgets.QMessageBox.Apply | QtWidgets.QMessageBox.Cancel
        )
        target = Target(part.Document, part)
        operation = target.operation(found.changes)
        changed = changed_extents(operation.before, operation.after)
        self._highlight.show_preview(part.Document.Name, changed, target.placement)
        box.finished.connect(lambda _: self._highlight.clear())
        apply = box.button(QtWidgets.QMessageBox.Apply)
        apply.clicked.connect(lambda: attempt(target, title, found.changes))

    def _scene(self, outlook: Outlook) -> Iterator[Any]:
        placement, faces = self._placement(), dict[str, list[Shape]]()
        for found in outlook.part.features.values():
            faces.setdefault(found.type, []).extend(face.shape for face in found.faces)
        for kind, own in faces.items():
            yield drawn(own, placement, COLOURS.get(kind, UNCUT), 0, shaded=True, raised=True)
        if not outlook.part.is_additive:
            yield drawn([outlook.part.stock.solid], placement, GHOST, 1)

    def _placement(self) -> Any:
        return shown_placement(self.part, self.part)

    def _show_changes(self, part: DocumentObject) -> None:
        summary = part.Proxy.editor(part).summary if is_semantic_part(part) else {}
        said = [f"{view.capitalize()}: {' '.join(own[:6])}" for view, own in summary.items() if own]
        self.controls.changes.setText("\n".join(said) if len(summary) > 1 else "")

    def _show_feature(self) -> None:
        name, outlook = self.controls.chosen[0] or "", self._shown
        self._highlight.clear()
        if outlook is not None and name in outlook.part.features and self.part is not None:
            found = outlook.part.features[name]
            solids = [found.solid()] if found.is_exact else outlook.part.removal.solids_of(name)
            shapes = solids or [face.shape for face in found.faces]
            volume = drawn(shapes, self._placement(), AFFECTED, 0.35)
            self._highlight.show(view_of(self.part.Document.Name), [volume])

    def _show_finding(self, row: int) -> None:
        if 0 <= row < len(self._findings) and self.part is not None:
            document = self.part.Document.Name
            self._highlight.show_finding(document, self._findings[row], self._placement())

    def _edit(self) -> None:
        objects = features_in(self.store.obj) if self.store else {}
        if (obj := objects.get(self.controls.chosen[0] or "")) is not None:
            view_editing.edit(obj)

    def _configure(self, settings: Mapping[str, Any]) -> None:
        given = dict(settings)
        if given.get("stock") == "own":
            chosen = [obj for obj in FreeCADGui.Selection.getSelection() if obj is not self.part]
            given["stock"] = next(iter(chosen), None)
            if given["stock"] is None:
                tell(translate("Stock"), translate("Select the solid that is the stock first."))
        if given.get("shop") == "file":
            title, kinds = translate("Shop profile"), translate("Shop profile (*.toml)")
            given["shop"] = QtWidgets.QFileDialog.getOpenFileName(self, title, "", kinds)[0]
        try:
            if self.store is not None and all(value not in (None, "") for value in given.values()):
                View(self.store).configure(**given)
        except VIEW_ERRORS as error:
            tell(translate("Machining view"), str(error))
        self._shown = None
        self.outdated()

    def _cancel(self) -> None:
        self._work.cancel()
        self.forget() if self.store is None else self.outdated()

    def _fail(self, error: Exception) -> None:
        self._shown = None
        self._colours.clear()
        self.controls.features.clear()
        self.controls.findings.clear()
        self.controls.show_busy(None)
        self.controls.summary.setText(str(error))


def _caught(work: Callable[[], Opening]) -> Iterator[Opening | Exception]:
    try:
        yield work()
    except VIEW_ERRORS as error:
        yield error


def _summary(label: str, outlook: Outlook) -> str:
    count, stock = len(outlook.part.features), outlook.part.stock
    if outlook.plan is None:
        return translate("{}: {} additions.").format(label, count)
    units, setups = outlook.plan.shop.units, len(outlook.plan.setups)
    sizes = f"{sizes_in_words(stock.sizes, units)} {units}"
    return translate("{}. Features: {}, set-ups: {}. Stock: {}.").format(
        label, count, setups, sizes
    )
