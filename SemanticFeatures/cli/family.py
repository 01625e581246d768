"""The ``family`` command: values or a table in, a verdict on each variant out."""

from __future__ import annotations

import argparse
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from ..operations.families.dials import Dials, FamilyError, Setting
from ..operations.families.errands import Export, FamilyFile
from ..operations.families.exports import suffix_of
from ..operations.families.tables.quantities import Unreadable, setting_of
from ..operations.families.tables.reading import Row
from ..operations.families.tables.writing import verdict_in_words, write_verdicts
from ..operations.workers.pool import Pool
from .text import Paint, Progress, count, finding_lines, plain

__all__ = ["family_lines", "run_family"]

Output = dict[str, Any]


def run_family(options: argparse.Namespace, pool: Pool) -> Output:
    """Return what the command has found, as its JSON has it.

    Raises:
        FamilyError: the file, the table or an option makes no sense.
    """
    family = FamilyFile(pool, options.file, options.part)
    suffixes = list(dict.fromkeys(map(suffix_of, options.format)))
    export = options.export and Export(options.export, suffixes, options.file)
    fixed = dict(_setting(family.dials, text) for text in options.set)
    spans = [_span(family.dials, text) for text in options.range]
    rows = _rows(family, options, fixed)
    names = {name for row in rows for name in row.values}.union(name for name, *_ in spans)
    family.verify(sorted(names))
    variants: dict[int, Output] = {}
    with Progress(sys.stderr, len(rows), "variant") as progress:
        for place, variants[place] in family.verdicts(rows, export):
            progress.advance(rows[place].name)
    # Hints take many tests each, so only the first few that are no members get them.
    failed = [n for n in sorted(variants) if variants[n]["status"] == "invalid"][: options.hints]
    for place, entry in family.verdicts([rows[n] for n in failed], hints=True):
        variants |= {failed[place]: entry} if entry["status"] == "invalid" else {}
    output: Output = {"variants": [variants[n] for n in sorted(variants)]}
    if spans:
        output["ranges"] = [found for _, found in sorted(family.ranges(spans, fixed))]
    try:
        if options.output:
            write_verdicts(options.output, output["variants"])
    except OSError as error:
        output["error"] = f"{options.output} cannot be written: {error.strerror}."
    return output


def family_lines(output: Output, paint: Paint) -> Iterator[str]:
    """Yield the same for a person."""
    for variant in output["variants"]:
        values = ", ".join(f"{name}={_shown(value)}" for name, value in variant["values"].items())
        name = variant["name"] or (f"row {variant['row']}" if variant["row"] else "")
        title = f"{name} ({values})" if name and values else name or values or "the prototype"
        yield f"{plain(title)}: {paint(variant['status'], verdict_in_words(variant))}"
        yield from finding_lines([f for f in variant["findings"] if f["severity"] != "note"], paint)
        yield from (f"    {plain(file)}" for file in variant["files"])
    for found in output.get("ranges", ()):
        yield from _range_lines(found, paint)
    counts = Counter(variant["status"] for variant in output["variants"])
    rest = f", {counts['unchecked']} not evaluated" if counts["unchecked"] else ""
    yield f"{count(len(output['variants']), 'variant')}: {count(counts['valid'], 'member')}{rest}."


def _range_lines(found: Output, paint: Paint) -> Iterator[str]:
    span = f"from {found['low']:g} to {found['high']:g}, to within {found['resolution']:.3g}"
    yield f"{paint('path', plain(found['name']))} {span}:"
    for interval in found["intervals"]:
        yield f"  {paint('valid', 'valid')} from {interval['low']:g} to {interval['high']:g}"
        for side in (side for side in ("below", "above") if interval[side]):
            yield f"    {side}: {plain(interval[side]['message'])}"
    if not found["intervals"]:
        yield f"  {paint('invalid', 'never valid')}"


def _rows(family: FamilyFile, options: argparse.Namespace, fixed: dict[str, Setting]) -> list[Row]:
    if options.table is None:
        return [Row(0, "", fixed)]
    table, dials = family.table(options.table, options.sheet, options.encoding), family.dials
    for note in table.notes:
        print(f"{note} If its names look wrong, use --encoding.", file=sys.stderr)

    def filled(row: Row) -> Row:
        own = {dials[name].name for name in row.values}
        rest = {name: value for name, value in fixed.items() if dials[name].name not in own}
        return replace(row, values={**rest, **row.values})

    return list(map(filled, table.rows))


def _setting(dials: Dials, text: str) -> tuple[str, Setting]:
    name, equals, value = (part.strip() for part in text.partition("="))
    if not equals:
        raise FamilyError(f"--set takes NAME=VALUE, as in base.height=30, but got {text!r}.")
    name, dial = dials.find(name)
    try:
        return name, setting_of(value, dial)
    except Unreadable as error:
        raise FamilyError(f"The value {value!r} of {name} {error}.") from error


def _span(dials: Dials, text: str) -> tuple[str, float, float]:
    name, _, span = (part.strip() for part in text.partition("="))
    name, dial = dials.find(name)
    ends: Sequence[str] = span.split(":")
    if not dial.is_numeric or (span and len(ends) != 2):
        raise FamilyError(f"--range takes a number's NAME=LOW:HIGH, but got {text!r}.")
    low, high = (_setting(dials, f"{name}={end}")[1] for end in ends) if span else dial.span
    return name, float(low), float(high)


def _shown(value: Setting) -> str:
    return f"{value:.9g}" if isinstance(value, float) else str(value)
