"""The workbench's commands. Their names are public."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import FreeCAD
import FreeCADGui

from ..document.classes import installed
from ..features.classes import FeatureClass, Mount
from ..model.semantic.library import built_in
from ..views.product.classes import CLASSES, CONCEPTS
from ..views.product.entries import ASSEMBLY, CONCEPTUAL, EntryClass
from . import dock_commands, editing, product_commands, selection, view_commands
from .icons import entry_icon, icon_path
from .qt import translate
from .widgets.plain import plain_title

__all__ = ["PREFIX", "register", "register_own_classes"]

PREFIX = "SemanticFeatures_"

_GROUPS = {
    "Bases": ("Block", "Cylinder", "Solid"),
    "Additions": ("Protrusion", "Boss", "Rib", "DovetailRib", "Gusset"),
    "Holes": ("ThroughHole", "BlindHole", "CounterboredHole", "CountersunkHole", "SteppedHole"),
    "Pockets": ("Pocket", "Passage", "Groove", "FaceGroove"),
    "Slots": ("ThroughSlot", "BlindSlot", "DovetailSlot", "RoundSlot", "ThroughStep", "BlindStep"),
    "Blends": ("Fillet", "Chamfer"),
    "Sketched": (
        "Extrusion",
        "ExtrudedCut",
        "ExtrudedPassage",
        "Revolution",
        "RevolvedCut",
        "Sweep",
        "SweptCut",
    ),
    "Patterns": ("LinearPattern", "GridPattern", "CircularPattern", "Mirror"),
}


@dataclass
class _Command:
    text: str
    tip: str
    icon: str
    run: Callable[[], object]
    is_active: Callable[[], object]

    def GetResources(self) -> dict[str, str]:
        return {
            "Pixmap": icon_path(self.icon),
            "MenuText": translate(self.text),
            "ToolTip": plain_title(translate(self.tip)),
            "CmdType": "NoTransaction",
        }

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None and bool(self.is_active())

    def Activated(self) -> None:
        self.run()


@dataclass
class _Group:
    text: str
    names: Sequence[str]

    def GetCommands(self) -> tuple[str, ...]:
        return tuple(PREFIX + name for name in self.names)

    def GetResources(self) -> dict[str, str]:
        return {
            "MenuText": translate(self.text),
            "ToolTip": translate(self.text),
            "CmdType": "NoTransaction",
        }

    def IsActive(self) -> bool:
        return FreeCAD.ActiveDocument is not None and not FreeCADGui.Control.activeDialog()


def register(on_new_class: Callable[[], None]) -> dict[str, list[str]]:
    """Register all but the user's classes, and return the commands of each toolbar."""
    for name, cls in built_in().items():
        FreeCADGui.addCommand(PREFIX + name, _adding(cls))
    for name, entry in CLASSES.items():
        FreeCADGui.addCommand(f"{PREFIX}Product{name}", _adding_entry(entry))
    bars: dict[str, dict[str, object]] = {
        "Semantic checks": {
            "Check": _Command(
                "Check",
                "Tells which feature broke which, in the selected parts or in all",
                "check",
                dock_commands.check,
                lambda: True,
            ),
            "Guard": _Command(
                "Guard on or off",
                "Records what a Body's features mean, and tells you when that changes",
                "guard",
                dock_commands.switch_guard,
                selection.body,
            ),
            "Display": _Command(
                "Feature display",
                "Shows features, removed volumes, interactions and cells in colour",
                "cells",
                dock_commands.display,
                selection.has_objects,
            ),
            "ExportReport": _Command(
                "Export report…",
                "Writes the findings as a web page with pictures",
                "report",
                dock_commands.export,
                selection.has_objects,
            ),
        },
        "Semantic views": {
            "DesignView": _Command(
                "Design view",
                "Shows the part as it was designed",
                "view",
                view_commands.leave,
                view_commands.is_shown,
            ),
            "MachiningView": _Command(
                "Machining view",
                "Shows the part as stock minus machining features, with a plan",
                "machining",
                partial(view_commands.enter, "machining"),
                selection.has_objects,
            ),
            "AdditiveView": _Command(
                "Additive view",
                "Shows the part as additions alone",
                "Protrusion",
                partial(view_commands.enter, "additive"),
                selection.has_objects,
            ),
            "Adjust": _Command(
                "Adjust to be machinable…",
                "Finds the least change of variant parameters that clears the findings",
                "adjust",
                view_commands.adjust,
                selection.can_edit,
            ),
            "CreateCAMJob": _Command(
                "Create CAM job",
                "Hands the chosen set-up to FreeCAD's CAM workbench",
                "job",
                view_commands.create_job,
                selection.has_objects,
            ),
            "Adopt": _Command(
                "Adopt",
                "Makes a semantic part of a solid or a Body, so that its features can be edited",
                "adopt",
                view_commands.adopt,
                selection.has_objects,
            ),
        },
        "Semantic families": {
            "Family": _Command(
                "Family",
                "Shows which sizes still give the intended part, and tests design tables",
                "family",
                dock_commands.family,
                selection.has_objects,
            ),
            "Parameter": _Command(
                "Family parameter",
                "Adds a named number that drives the part's features",
                "parameter",
                editing.add_parameter,
                selection.can_edit,
            ),
        },
        "Semantic features": {name: _Group(name, names) for name, names in _GROUPS.items()},
        "Semantic constraints": {
            "Relation": _Command(
                "Geometric constraint",
                "Holds two faces at a distance or an angle, or in line",
                "relation",
                editing.add_relation,
                selection.can_edit,
            ),
            "Equation": _Command(
                "Equation",
                "Relates parameters by an equation or an inequality",
                "constraint",
                editing.add_equation,
                selection.can_edit,
            ),
            "Range": _Command(
                "Range", "Limits a parameter", "range", editing.add_range, selection.can_edit
            ),
            "Rules": _Command(
                "Rules",
                "Says what the selected feature requires, allows and forbids",
                "rules",
                editing.edit_rules,
                selection.has_feature,
            ),
            "Mend": _Command(
                "Mend",
                "Offers ways to mend a part that was kept invalid",
                "mend",
                editing.mend,
                selection.has_invalid_part,
            ),
            "SaveClass": _Command(
                "Save as class…",
                "Makes a class of the selected feature and its rules",
                "feature",
                partial(editing.save_class, on_new_class),
                selection.has_feature,
            ),
        },
        "Semantic products": {
            "Conceptual": _Group("Conceptual view", _entry_commands(CONCEPTUAL)),
            "Connections": _Group("Connections", _entry_commands(ASSEMBLY)),
            "Product": _Command(
                "Product",
                "Shows the components and interfaces of a product, and its open work",
                "product",
                product_commands.show,
                selection.has_product,
            ),
        },
    }
    for commands in bars.values():
        for name, command in commands.items():
            FreeCADGui.addCommand(PREFIX + name, command)
    return {title: [PREFIX + name for name in commands] for title, commands in bars.items()}


def register_own_classes() -> list[str]:
    """Register a command for each class in the user's folder that has none, and return those."""
    own = (cls for name, cls in installed().items() if name not in built_in())
    commands = {f"{PREFIX}Own_{cls.name.encode().hex()}": cls for cls in own}
    new = [name for name in commands if name not in FreeCADGui.listCommands()]
    for name in new:
        FreeCADGui.addCommand(name, _adding(commands[name]))
    return new


def _adding(cls: FeatureClass) -> _Command:
    can_start = cls.additive and cls.mount in (Mount.ORIGIN, Mount.SKETCH)
    is_active = (lambda: not FreeCADGui.Control.activeDialog()) if can_start else selection.can_edit

    def run() -> None:
        editing.add(installed().get(cls.name, cls))

    return _Command(cls.noun.capitalize(), cls.summary, cls.name, run, is_active)


def _adding_entry(cls: EntryClass) -> _Command:
    def is_active() -> bool:
        return not FreeCADGui.Control.activeDialog() and (
            cls.name == "Component" or selection.has_product()
        )

    text = f"{cls.noun.capitalize()}{' concept' * (cls.name in CONCEPTS)}"
    return _Command(
        text, cls.summary, entry_icon(cls.name), partial(product_commands.add, cls), is_active
    )


def _entry_commands(view: str) -> list[str]:
    return [f"Product{name}" for name, cls in CLASSES.items() if cls.view == view]
