"""One page that needs nothing else. Whatever a user wrote is escaped, and no script can run."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from html import escape
from pathlib import Path
from typing import Any

from .files import replacing
from .plans import plan_as_html

__all__ = ["write_page"]

_HEAD = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
 content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>Semantic Features report</title>
<style>
:root { color-scheme: light dark }
body { font: 16px/1.45 system-ui, sans-serif; max-width: 56em; margin: 2em auto; padding: 0 1em }
h2 { border-bottom: 1px solid #8886; overflow-wrap: anywhere }
article { display: flex; gap: 1.5em; align-items: center; break-inside: avoid; min-height: 3em }
svg { flex: none; width: 16em; height: 16em }
path { fill: none; stroke: currentColor; stroke-width: 3; stroke-linejoin: round }
.fill { fill: currentColor; fill-opacity: .2; stroke: none }
.part { color: #888 } .cause { color: #2896e6 } .affected { color: #e66100 }
.affected .fill { fill-opacity: .6 }
small { opacity: .7 }
img { max-width: 100% }
table { border-collapse: collapse; width: 100% }
th, td { border-bottom: 1px solid #8884; padding: .15em .5em; text-align: left }
</style></head><body>
<h1>Semantic Features report</h1>
<p><span class="affected">■</span> affected &nbsp; <span class="cause">■</span> cause</p>"""


def write_page(path: Path, files: Sequence[Mapping[str, Any]]) -> None:
    """Write a report, whole or not at all.

    ``files`` is as in the command line's JSON, and each part may have ``pictures`` of its findings.

    Raises:
        OSError: it cannot be written.
    """
    lines = [_HEAD, *(line for file in files for line in _file(file)), "</body></html>\n"]
    with replacing(path) as draft:
        draft.write_text("\n".join(lines), encoding="utf-8", errors="backslashreplace")


def _file(file: Mapping[str, Any]) -> Iterator[str]:
    yield f"<h2>{escape(file['path'])}</h2>"
    if file["error"] or not file["parts"]:
        yield f"<p><b>Not checked.</b> {escape(file['error'] or 'It has no solid parts.')}</p>"
    for part in file["parts"]:
        yield f"<h3>{escape(part['label'])}: {escape(part['status'])}</h3>"
        yield from plan_as_html(part) if "setups" in part else ()
        pictures = iter(part.get("pictures", ()))
        for finding in part["findings"]:
            severity, message, kind = (escape(finding[k]) for k in ("severity", "message", "kind"))
            hints = "".join(f"<li>{escape(hint)}</li>" for hint in finding["hints"])
            text = f"<p><b>{severity.capitalize()}.</b> {message} <small>{kind}</small></p>"
            yield f"<article>{next(pictures, '')}<div>{text}<ul>{hints}</ul></div></article>"
