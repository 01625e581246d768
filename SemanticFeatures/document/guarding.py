"""Storing what a Body is meant to be. To FreeCAD that is just one more text property."""

from __future__ import annotations

from ..operations.checking.intent import Intent
from ..readers.objects import DocumentObject
from .objects import GROUP
from .proxies import INTENT

__all__ = ["intent_of", "store_intent"]

_HIDDEN_OUTPUT = 4 | 8  # Changing an output does not ask for a recompute.


def intent_of(obj: DocumentObject) -> Intent:
    """Return a part's intent.

    Raises:
        ValueError: it is damaged, or in a later format.
    """
    return Intent.from_text(getattr(obj, INTENT, ""))


def store_intent(obj: DocumentObject, intent: Intent) -> None:
    """Give a part an intent, without touching it."""
    was_touched, text = "Touched" in obj.State, intent.as_text()
    if not hasattr(obj, INTENT):
        tip = "What its features are meant to be"
        obj.addProperty("App::PropertyString", INTENT, GROUP, tip, _HIDDEN_OUTPUT)
    if getattr(obj, INTENT) != text:
        setattr(obj, INTENT, text)
    if not was_touched:
        obj.purgeTouched()
