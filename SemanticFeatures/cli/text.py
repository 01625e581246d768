"""Results and progress as a person reads them in a terminal."""

from __future__ import annotations

import os
import shutil
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TextIO

from ..operations.reporting.plans import rows_of, stock_in_words
from .batch import Result

__all__ = ["Paint", "Progress", "count", "file_lines", "finding_lines", "plain", "render"]

Paint = Callable[[str, str], str]

_STYLES = {
    "path": "1",
    "valid": "32",
    "invalid": "1;31",
    "unchecked": "1;35",
    "error": "1;31",
    "warning": "33",
    "note": "36",
    "kind": "2",
}
_CLEAR_LINE = "\r\x1b[K"


def render(lines: Callable[[Paint], Iterable[str]], stream: TextIO) -> str:
    """Return some lines as text for a stream: in its encoding, and in colour on a terminal."""
    is_coloured = stream.isatty() and not os.environ.get("NO_COLOR")

    def paint(style: str, text: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if is_coloured else text

    encoding = stream.encoding or "utf-8"
    text = "\n".join(lines(paint))
    return text.encode(encoding, "backslashreplace").decode(encoding)


class Progress:
    """A line that counts what is finished. It shows on a terminal only, and leaves no trace."""

    def __init__(self, stream: TextIO, total: int, noun: str) -> None:
        self._noun = noun
        self._stream = stream
        self._total = total
        self._done = 0

    def __enter__(self) -> Progress:
        self._show(f"Checking {count(self._total, self._noun)}")
        return self

    def __exit__(self, *_: object) -> None:
        self._show("")

    def advance(self, name: str) -> None:
        """Count one more as finished."""
        self._done += 1
        self._show(f"Checked {self._done} of {self._total}: {plain(name)}".rstrip(": "))

    def _show(self, text: str) -> None:
        if self._stream.isatty():
            self._stream.write(_CLEAR_LINE + text[: shutil.get_terminal_size().columns - 1])
            self._stream.flush()


def file_lines(results: Sequence[Result], paint: Paint) -> Iterator[str]:
    """Yield the results on some files, and a summary."""
    for result in results:
        yield from _file_lines(result, paint)
    yield _summary(results)


def finding_lines(findings: Iterable[Result], paint: Paint) -> Iterator[str]:
    """Yield some findings with their hints."""
    for finding in findings:
        severity = paint(finding["severity"], f"{finding['severity']:<7}")
        kind = paint("kind", f"[{finding['kind']}]")
        yield f"    {severity}  {plain(finding['message'])} {kind}"
        for hint in finding["hints"]:
            yield f"             {paint('kind', 'hint:')} {plain(hint)}"


def _file_lines(result: Result, paint: Paint) -> Iterator[str]:
    yield paint("path", plain(result["path"]))
    if result["error"]:
        yield f"  {paint('unchecked', 'not checked')}: {plain(result['error'])}"
    elif not result["parts"]:
        yield "  no solid parts"
    for part in result["parts"]:
        name = "" if part["name"] == part["label"] else f" ({part['name']})"
        yield f"  {plain(part['label'] + name)}: {paint(part['status'], part['status'])}"
        yield from _plan_lines(part, paint) if "setups" in part else ()
        yield from finding_lines(part["findings"], paint)
    yield ""


def _plan_lines(part: Result, paint: Paint) -> Iterator[str]:
    yield f"    {stock_in_words(part)}"
    for setup in part["setups"]:
        yield f"    {paint('path', setup['title'])}"
        rows = [[*map(plain, cells)] for _, cells in rows_of(part, setup)]
        width = max(len(f"{name} {kind}") for name, kind, *_ in rows)
        for name, kind, sizes, tools, volume in rows:
            yield f"      {f'{name} {kind}':<{width}}  {sizes}; {tools}; {volume}"


def _summary(results: Sequence[Result]) -> str:
    parts = [part for result in results for part in result["parts"]]
    severities = Counter(finding["severity"] for part in parts for finding in part["findings"])
    counts = [count(severities[severity], severity) for severity in ("error", "warning", "note")]
    if unchecked := sum(part["status"] == "unchecked" for part in parts):
        counts.append(f"{count(unchecked, 'part')} unchecked")
    if failed := sum(bool(result["error"]) for result in results):
        counts.append(f"{count(failed, 'file')} not checked")
    return f"{count(len(parts), 'part')} in {count(len(results), 'file')}: {', '.join(counts)}."


def count(number: int, noun: str) -> str:
    """Return "1 file" or "2 files"."""
    return f"{number} {noun}{'' if number == 1 else 's'}"


def plain(text: str) -> str:
    """Keep a label or a path from sending commands to the terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
