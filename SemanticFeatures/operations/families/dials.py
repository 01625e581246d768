"""What can be set in a family, and finding it by a name as a person writes that."""

from __future__ import annotations

import difflib
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

__all__ = ["Dial", "Dials", "FamilyError", "Setting", "Values"]

Setting: TypeAlias = float | bool | str
Values: TypeAlias = Mapping[str, Setting]

_UNITS = {"length": " mm", "angle": "°"}


class FamilyError(ValueError):
    """A family, a table or a request makes no sense. The message says what to do."""


@dataclass(frozen=True)
class Dial:
    """A parameter of a family, of one of its features, or of a spreadsheet that drives it.

    Attributes:
        kind: "length", "angle", "count", "number", "switch" or "text".
        value: the prototype's.
        aliases: the other names that it goes by.
        is_own: whether the author meant it as a parameter of the family.
    """

    name: str
    kind: str
    value: Setting
    aliases: tuple[str, ...] = ()
    is_own: bool = False
    minimum: float | None = None
    maximum: float | None = None

    @property
    def is_numeric(self) -> bool:
        """Whether it has a range."""
        return self.kind not in ("switch", "text")

    @property
    def span(self) -> tuple[float, float]:
        """The values that are worth looking at, unless the user says otherwise."""
        value = float(self.value)
        reach = {"angle": 180.0, "count": max(value, 4.0)}.get(self.kind, 2 * abs(value) or 20.0)
        low = 0.0 if value > 0 else value - reach
        return (
            low if self.minimum is None else self.minimum,
            value + reach if self.maximum is None else self.maximum,
        )

    def spread(self, low: float, high: float, steps: int) -> list[float]:
        """Return some values at even steps. Those of a count are whole."""
        values = (low + (high - low) * n / max(steps - 1, 1) for n in range(steps))
        return sorted({float(round(v, 0 if self.kind == "count" else 6)) for v in values})

    def shown(self, value: Setting) -> str:
        """Return a value as a sentence has it."""
        return f"{value:.9g}{_UNITS.get(self.kind, '')}" if isinstance(value, float) else str(value)


class Dials:
    """The dials of a family. Letter case, spaces and underscores in a name are no matter."""

    def __init__(self, dials: Iterable[Dial]) -> None:
        self._dials = list(dials)
        self._exact: dict[str, list[tuple[str, Dial]]] = {}
        self._loose: dict[str, list[tuple[str, Dial]]] = {}
        for dial in self._dials:
            for name in dict.fromkeys([dial.name, *dial.aliases]):
                self._exact.setdefault(name, []).append((name, dial))
                self._loose.setdefault(_folded(name), []).append((name, dial))
        self._exact |= {dial.name: [(dial.name, dial)] for dial in self._dials}

    def __iter__(self) -> Iterator[Dial]:
        return iter(self._dials)

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and _folded(name) in self._loose

    def __getitem__(self, name: str) -> Dial:
        return self.find(name)[1]

    def find(self, name: str) -> tuple[str, Dial]:
        """Return a name as the family spells it, and its dial.

        Raises:
            FamilyError: no dial has it, or several do.
        """
        if name not in self:
            raise FamilyError(self.lacking(name))
        found = self._exact.get(name) or self._loose[_folded(name)]
        if len(meant := dict.fromkeys(dial.name for _, dial in found)) > 1:
            raise FamilyError(f"{name!r} could be {' or '.join(meant)}: write one of these.")
        return found[0]

    def lacking(self, name: object) -> str:
        """Return the words on a name that no dial has."""
        return f"The family has no parameter {name!r}{self._suggestion(str(name))}"

    def _suggestion(self, name: str) -> str:
        endings = [key for key in self._loose if key.endswith(f".{_folded(name)}")]
        if near := endings[:3] or difflib.get_close_matches(_folded(name), self._loose, 1):
            return f". Did you mean {' or '.join(self._loose[key][0][0] for key in near)}?"
        some = [dial.name for dial in sorted(self._dials, key=lambda dial: not dial.is_own)]
        return f". It has {', '.join(some[:8])}{' and more' * (len(some) > 8)}." if some else "."


def _folded(name: str) -> str:
    folded = unicodedata.normalize("NFKC", name).casefold()
    return "".join(c for c in folded if not c.isspace() and c not in "_-\ufeff\u200b")
