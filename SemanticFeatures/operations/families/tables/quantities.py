"""Numbers and units as people write them."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from ..dials import Dial, Setting

__all__ = ["Unit", "Unreadable", "decimal_mark", "setting_of", "unit_called"]


class Unreadable(ValueError):
    """A cell is no value for its parameter. The message follows the cell's text."""


class Unit(NamedTuple):
    """What a unit measures, and how many millimetres or degrees it is."""

    kind: str
    size: float


_UNITS = {
    name: unit
    for names, unit in {
        "mm millimeter millimetre мм": Unit("length", 1.0),
        "cm centimeter centimetre см": Unit("length", 10.0),
        "dm": Unit("length", 100.0),
        "m meter metre м": Unit("length", 1000.0),
        "um μm micron": Unit("length", 1e-3),
        "in inch inche zoll \" ” \N{PRIME}\N{PRIME} ''": Unit("length", 25.4),
        "ft foot feet ' \N{PRIME}": Unit("length", 304.8),
        "thou mil": Unit("length", 0.0254),
        "deg degree grad ° o": Unit("angle", 1.0),
        "rad radian": Unit("angle", 180 / math.pi),
        "- pc pcs piece": Unit("count", 1.0),
    }.items()
    for name in names.split()
}
_TRUTHS = dict.fromkeys(["true", "yes", "on", "1", "x"], True) | dict.fromkeys(
    ["false", "no", "off", "0"], False
)
_QUANTITY = re.compile(
    r"""(?P<sign>[-+]?)\s*
    (?: (?:(?P<whole>\d+)[ -])? (?P<over>\d+)/(?P<under>\d+)
      | (?P<digits>[.,]?\d[\d.,]*(?:[ ']\d{3}(?!\d)[\d.,]*)*) (?:e(?P<power>[-+]?\d{1,3}))? )
    \s*(?P<unit>\D*)""",
    re.VERBOSE | re.ASCII,
)
_EITHER = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_LONGEST = 60


def unit_called(text: str) -> Unit | None:
    """Return a unit by its sign or its name."""
    name = _plain(text).strip("[]() ").rstrip(".")
    return _UNITS.get(name) or _UNITS.get(name.removesuffix("s") if len(name) > 3 else "")


def decimal_mark(texts: Iterable[str], delimiter: str) -> str | None:
    """Return the decimal mark that a table's numbers show, if they agree on one."""
    marks = {_own_mark(m["digits"]) for text in texts if (m := _parsed(text)) and m["digits"]}
    if shown := marks - {None}:
        return shown.pop() if len(shown) == 1 else None
    return None if delimiter == ";" else ""


def setting_of(text: str, dial: Dial, unit: Unit | None = None, mark: str | None = "") -> Setting:
    """Return the value that a text gives a dial, in millimetres or degrees.

    ``unit`` is that of a text which has none. ``mark`` decides on 1.234 and 1,234. If it is empty,
    the point is taken for a decimal one and the comma for neither.

    Raises:
        Unreadable: it gives none, or could give two.
    """
    if dial.kind == "text":
        return text
    if dial.kind == "switch":
        if (truth := _TRUTHS.get(_plain(text))) is None:
            raise Unreadable(f"is neither yes nor no, as {dial.name} must be")
        return truth
    if (match := _parsed(text)) is None:
        raise Unreadable("is no number")
    if match["unit"] and (unit := unit_called(match["unit"])) is None:
        raise Unreadable("has a unit that is unknown: use mm, cm, m, in, ft, deg or rad")
    if unit and unit.kind not in (dial.kind, "count") and dial.kind != "number":
        noun = "an angle" if dial.kind == "angle" else f"a {dial.kind}"
        raise Unreadable(f"has the wrong unit, since {dial.name} is {noun}")
    value = _number(match, mark) * (unit.size if unit else 1)
    if not math.isfinite(value):
        raise Unreadable("is no number")
    return float(f"{-value if match['sign'] == '-' else value:.14g}") + 0.0


def _plain(text: str) -> str:
    spaced = re.sub(r"(?<=\d)(?=[¼-¾⅐-⅞])", " ", text)
    plain = unicodedata.normalize("NFKC", spaced).casefold().strip()
    return plain.translate({0x2212: "-", 0x2013: "-", 0x2044: "/", 0x2019: "'"})


def _parsed(text: str) -> re.Match[str] | None:
    """A spreadsheet keeps a number from being tampered with by ' or ="..." before it."""
    plain = _plain(text[: _LONGEST + 1])
    plain = plain[2:-1] if plain.startswith('="') else plain.removeprefix("'").removeprefix("=")
    return _QUANTITY.fullmatch(plain) if len(text) <= _LONGEST else None


def _own_mark(digits: str) -> str | None:
    """Return the decimal mark of a number that leaves no doubt about it."""
    marks = re.findall("[.,]", digits)
    if not marks or _EITHER.fullmatch(digits):
        return None
    return marks[-1] if marks.count(marks[-1]) == 1 else ".,"[marks[-1] == "."]


def _number(match: re.Match[str], mark: str | None) -> float:
    if match["under"]:
        return int(match["whole"] or 0) + int(match["over"]) / (int(match["under"]) or math.nan)
    digits = match["digits"]
    if _EITHER.fullmatch(digits) and match["power"]:
        mark = digits[-4]
    elif _EITHER.fullmatch(digits) and not (mark or (mark == "" and "." in digits)):
        whole, part = re.split("[.,]", digits)
        choices = f"{whole}{part} or {digits}0"
        raise Unreadable(f"could be {whole}.{part} or {whole}{part}: write {choices}")
    whole, _, part = digits.partition(_own_mark(digits) or mark or ".")
    if not re.fullmatch(r"\d*|\d{1,3}([., ']\d{3})+", whole) or not re.fullmatch(r"\d*", part):
        raise Unreadable("is no number")
    return float(f"{re.sub('[^0-9]', '', whole)}.{part}0e{match['power'] or 0}")
