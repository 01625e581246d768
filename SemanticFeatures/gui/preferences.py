"""The settings, and their page in FreeCAD's preferences."""

from __future__ import annotations

from typing import Any

import FreeCAD

from .qt import QtWidgets, translate

__all__ = ["PreferencesPage", "setting"]

_GROUP = "User parameter:BaseApp/Preferences/Mod/SemanticFeatures"
# For each: its words, its default, and for a number its unit and its greatest value.
_SETTINGS: dict[str, tuple[Any, ...]] = {
    "Notes": ("Show notes among the findings", True),
    "Preview": ("Preview a feature in the 3D view while its values change", True),
    "Ghost": ("Transparency of the rest in the feature display", 85, " %", 100),
    "GuardDelay": ("Pause after a recompute before the guard checks", 500, " ms", 60_000),
}


def setting(name: str) -> Any:
    """Return the value of a setting."""
    group, default = FreeCAD.ParamGet(_GROUP), _SETTINGS[name][1]
    return (
        group.GetBool(name, default) if isinstance(default, bool) else group.GetInt(name, default)
    )


class PreferencesPage:
    """A tick or a number for each setting."""

    def __init__(self, parent: Any = None) -> None:
        self.form = QtWidgets.QWidget(parent, windowTitle=translate("General"))
        self.inputs: dict[str, Any] = {}
        rows = QtWidgets.QFormLayout(self.form)
        for name, (words, _, *number) in _SETTINGS.items():
            if number:
                self.inputs[name] = QtWidgets.QSpinBox(suffix=number[0], maximum=number[1])
                rows.addRow(translate(words), self.inputs[name])
            else:
                self.inputs[name] = QtWidgets.QCheckBox(translate(words))
                rows.addRow(self.inputs[name])

    def loadSettings(self) -> None:
        """Show the settings."""
        for name, box in self.inputs.items():
            (box.setChecked if isinstance(box, QtWidgets.QCheckBox) else box.setValue)(
                setting(name)
            )

    def saveSettings(self) -> None:
        """Store the settings."""
        group = FreeCAD.ParamGet(_GROUP)
        for name, box in self.inputs.items():
            if isinstance(box, QtWidgets.QCheckBox):
                group.SetBool(name, box.isChecked())
            else:
                group.SetInt(name, box.value())
