"""The sentence that tells a designer about an interaction."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .detectors import Interaction
from .findings import Kind
from .forms import Form

__all__ = ["Phrase", "capitalised", "describe", "listed", "number", "possessive"]

_LONGEST_LIST = 4


@dataclass(frozen=True)
class Phrase:
    """A noun phrase that knows whether it is plural."""

    text: str
    plural: bool = False

    def either(self, singular: str, plural: str) -> str:
        """Return the word that agrees with the phrase."""
        return plural if self.plural else singular

    def does(self, verb: str) -> str:
        """Return the phrase followed by a verb, which is given in its plural form."""
        irregular = {"are": "is", "have": "has", "do": "does", "miss": "misses"}
        return f"{self.text} {self.either(irregular.get(verb, verb + 's'), verb)}"

    @property
    def its(self) -> str:
        """The possessive pronoun."""
        return self.either("its", "their")

    @property
    def it(self) -> str:
        """The object pronoun."""
        return self.either("it", "them")

    def __str__(self) -> str:
        return self.text


def listed(labels: Sequence[str]) -> Phrase:
    """Join labels as in "A, B and C", shortening a long list."""
    words = list(dict.fromkeys(labels)) or ["another feature"]
    if len(words) > _LONGEST_LIST:
        words[_LONGEST_LIST - 1 :] = [f"{len(words) - _LONGEST_LIST + 1} more"]
    *others, last = words
    return Phrase(f"{', '.join(others)} and {last}", True) if others else Phrase(last)


def capitalised(text: str) -> str:
    """Return a text with its first letter in upper case, and the labels in it as they are."""
    return text[:1].upper() + text[1:]


def possessive(label: str) -> str:
    """Return "Rib's" for Rib, and "Screws'" for Screws."""
    return f"{label}'" if label.endswith("s") and not label.endswith("ss") else f"{label}'s"


def number(value: float, digits: int = 3) -> str:
    """Write a measure to some significant digits or more, without an exponent."""
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0
    text = f"{value:.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def describe(interaction: Interaction, victim: Phrase, cause: Phrase, was: Form | None) -> str:
    """Return one sentence on what ``cause`` does to ``victim``. An addition ``was`` no form."""
    amount, whole = interaction.amount, interaction.whole
    match interaction.kind:
        case Kind.TRANSMUTATION:
            return _transmuted(interaction, victim, cause, was)
        case Kind.ABSORPTION if not interaction.causes:
            return (
                f"{victim.does('cut')} nothing: {victim.either('it misses', 'they miss')} {cause}."
            )
        case Kind.ABSORPTION:
            natures = {extent.additive for extent in interaction.causes}
            undoing = {was is not None}
            verb = "absorb" if natures != undoing else "fill" if was else "remove"
            return f"{victim.does('have')} no effect left: {cause.does(verb)} all of {victim.it}."
        case Kind.VOLUME_CLEARANCE:
            state = "obstructed" if was and was.is_hole else "partly filled"
            share = _share(amount / whole)
            return f"{victim.does('are')} {state}: {cause.does('fill')} {share} of {victim.it}."
        case Kind.BOUNDARY_CLEARANCE:
            share = _share(amount / whole)
            opening = f"{victim.its} {interaction.opening}" if interaction.opening else "an"
            covers = f"{cause.does('cover')} {share} of {opening} opening"
            return f"{victim.does('are')} obstructed: {covers}."
        case Kind.SPLITTING:
            split = f"{cause.does('split')} {victim.its} faces into {amount:.0f} groups"
            return f"{victim.does('are')} interrupted: {split}."
        case Kind.GEOMETRIC:
            size = f"{number(whole)} mm {'deep' if was else 'high'}"
            return f"{victim.does('are')} {size}, but {cause.does('leave')} {number(amount)} mm."
    if not interaction.causes:
        return f"{victim.does('require')} that {interaction.rule}, which is not so."
    return f"{victim.does('require')} that {interaction.rule}, which {cause.does('prevent')}."


def _transmuted(interaction: Interaction, victim: Phrase, cause: Phrase, was: Form | None) -> str:
    form = interaction.form
    if form is Form.CAVITY:
        state = "closed"
    elif form is None or (was and was.is_tunnel and form in (Form.BLIND_HOLE, Form.POCKET)):
        state = "blind"
    elif form is Form.CUT:
        state = "open on a further side"
    else:
        state = victim.either(f"a {form.value}", f"{form.value}s")
    if any(extent.additive for extent in interaction.causes):
        one = f"its {interaction.opening} opening" if interaction.opening else "an opening"
        how = f"{cause.does('cover')} {victim.either(one, 'their openings')}"
    elif not interaction.causes:
        how = f"{victim.either('it breaks', 'they break')} out of {cause}"
    else:
        lost = "floor" if form and form.is_tunnel else "wall"
        how = f"{cause.does('remove')} {victim.its} {lost}"
    return f"{victim.does('are')} now {state}: {how}."


def _share(share: float) -> str:
    if share > 1 - 1e-6:
        return "all"
    return "under 1%" if share < 0.01 else f"{min(share, 0.99):.0%}"
