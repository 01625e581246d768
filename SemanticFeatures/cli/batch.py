"""Files in worker processes, and what each has come to."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from ..operations.workers.pool import Answer, Pool
from ..validity.findings import Report
from .archives import saved_by
from .jobs import NO_PLAN, Job

__all__ = ["Result", "run_batch"]

Result = dict[str, Any]
"""One entry of ``files`` in the JSON."""


def run_batch(jobs: Sequence[Job], pool: Pool, on_done: Callable[[str], None]) -> list[Result]:
    """Return a result for each job, in their order."""
    results = {}
    for answer in pool.answers(job.as_request() for job in jobs):
        results[answer.number] = _result(job := jobs[answer.number], answer)
        on_done(job.path.name)
    return [results[number] for number in sorted(results)]


def _result(job: Job, answer: Answer) -> Result:
    """Put together what a worker wrote, with the parts that it did not get to as unchecked."""
    error, announced, mishap = answer.first("error"), answer.first("parts"), answer.mishap
    parts = [entry["report"] for entry in answer.entries if "report" in entry]
    left = (announced or [])[len(parts) :]
    if mishap and not error and (left or announced is None):
        error = f"{mishap} while {f'checking {left[0][1]}' if left else 'opening the file'}."
        if not left and (version := saved_by(job.path)):
            error += f" FreeCAD {version} saved it, and an older one may not cope with that."
    for name, label in left:
        report = Report.unchecked(name, label, "the check of its file broke off")
        parts.append(report.as_json() | ({} if job.machining is None else NO_PLAN))
    return {"path": str(job.path), "error": error, "parts": parts}
