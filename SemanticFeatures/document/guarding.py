"""Storing what a Body is meant to be. To FreeCAD that is just one more text property."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..geometry.kernel import Shape
from ..operations.checking.intent import Intent
from ..operations.checking.review import Review
from ..readers.objects import DocumentObject, is_a
from .objects import GROUP
from .proxies import INTENT

__all__ = ["Watch", "intent_of", "store_intent"]

_HIDDEN_OUTPUT = 4 | 8  # Changing an output does not ask for a recompute.


@dataclass(frozen=True)
class Watch:
    """A part as it was last reviewed. Keeping the review spares the next one what has stayed."""

    review: Review
    words: Sequence[object]
    shapes: Sequence[Shape]

    @classmethod
    def of(cls, part: DocumentObject, review: Review) -> Watch:
        """Return the state of a part that was just reviewed."""
        members = [obj for obj in (part, *part.OutListRecursive) if is_a(obj, "Part::Feature")]
        words = [getattr(part, INTENT, ""), *((obj.Label, obj.isValid()) for obj in members)]
        return cls(review, words, [obj.Shape for obj in members if not obj.Shape.isNull()])

    def holds(self, part: DocumentObject) -> bool:
        """Whether the review still holds for a part."""
        now = self.of(part, self.review)
        is_alike = (now.words, len(now.shapes)) == (self.words, len(self.shapes))
        return is_alike and all(a.isSame(b) for a, b in zip(now.shapes, self.shapes, strict=True))

    def lapsed(self) -> Watch:
        """Return it so that it holds for nothing, even if the part comes back to it."""
        return replace(self, words=())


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
