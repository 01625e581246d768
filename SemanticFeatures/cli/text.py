"""Results and progress as a person reads them in a terminal."""

from __future__ import annotations

import os
import shutil
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import TextIO

from ..operations.reporting.plans import rows_of, stock_in_words
from .batch import Result
from .jobs import Job

__all__ = ["Progress", "render"]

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


def render(results: Sequence[Result], stream: TextIO) -> str:
    """Return the results as text for a stream: in its encoding, and in colour on a terminal."""
    is_coloured = stream.isatty() and not os.environ.get("NO_COLOR")

    def paint(style: str, text: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if is_coloured else text

    lines = [line for result in results for line in _file_lines(result, paint)]
    encoding = stream.encoding or "utf-8"
    text = "\n".join([*lines, _summary(results)])
    return text.encode(encoding, "backslashreplace").decode(encoding)


class Progress:
    """A line that counts the finished files. It shows on a terminal only, and leaves no trace."""

    def __init__(self, stream: TextIO, total: int) -> None:
        self._stream = stream
        self._total = total
        self._done = 0

    def __enter__(self) -> Progress:
        self._show(f"Checking {_count(self._total, 'file')}")
        return self

    def __exit__(self, *_: object) -> None:
        self._show("")

    def advance(self, job: Job) -> None:
        """Count one more file as finished."""
        self._done += 1
        self._show(f"Checked {self._done} of {self._total}: {_plain(job.path.name)}")

    def _show(self, text: str) -> None:
        if self._stream.isatty():
            self._stream.write(_CLEAR_LINE + text[: shutil.get_terminal_size().columns - 1])
            self._stream.flush()


def _file_lines(result: Result, paint: Paint) -> Iterator[str]:
    yield paint("path", _plain(result["path"]))
    if result["error"]:
        yield f"  {paint('unchecked', 'not checked')}: {_plain(result['error'])}"
    elif not result["parts"]:
        yield "  no solid parts"
    for part in result["parts"]:
        name = "" if part["name"] == part["label"] else f" ({part['name']})"
        yield f"  {_plain(part['label'] + name)}: {paint(part['status'], part['status'])}"
        yield from _plan_lines(part, paint) if "setups" in part else ()
        for finding in part["findings"]:
            severity = paint(finding["severity"], f"{finding['severity']:<7}")
            kind = paint("kind", f"[{finding['kind']}]")
            yield f"    {severity}  {_plain(finding['message'])} {kind}"
            yield from (
                f"             {paint('kind', 'hint:')} {_plain(hint)}" for hint in finding["hints"]
            )
    yield ""


def _plan_lines(part: Result, paint: Paint) -> Iterator[str]:
    yield f"    {stock_in_words(part)}"
    for setup in part["setups"]:
        yield f"    {paint('path', setup['title'])}"
        rows = [[*map(_plain, cells)] for _, cells in rows_of(part, setup)]
        width = max(len(f"{name} {kind}") for name, kind, *_ in rows)
        for name, kind, sizes, tools, volume in rows:
            yield f"      {f'{name} {kind}':<{width}}  {sizes}; {tools}; {volume}"


def _summary(results: Sequence[Result]) -> str:
    parts = [part for result in results for part in result["parts"]]
    severities = Counter(finding["severity"] for part in parts for finding in part["findings"])
    counts = [_count(severities[severity], severity) for severity in ("error", "warning", "note")]
    if unchecked := sum(part["status"] == "unchecked" for part in parts):
        counts.append(f"{_count(unchecked, 'part')} unchecked")
    if failed := sum(bool(result["error"]) for result in results):
        counts.append(f"{_count(failed, 'file')} not checked")
    return f"{_count(len(parts), 'part')} in {_count(len(results), 'file')}: {', '.join(counts)}."


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def _plain(text: str) -> str:
    """Keep a label or a path from sending commands to the terminal."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
