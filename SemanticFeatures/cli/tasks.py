"""What a worker does with one file."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple

from ..operations.checking.review import Review
from ..operations.checking.versions import compared, meanings
from ..operations.reporting.pictures import pictures_of
from ..validity.findings import Report
from .designs import UnreadableFile, opened
from .jobs import NO_PLAN, Job
from .machining import WrongOption, workpieces

__all__ = ["run"]

Entry = dict[str, Any]


class _Task(NamedTuple):
    name: str
    label: str
    entry: Callable[[], Entry]


def run(request: Entry, write: Callable[..., None]) -> None:
    """Write which parts a file has, and then the entry of each."""
    job = Job.from_request(request)
    try:
        with (_checks if job.machining is None else _plans)(job) as tasks:
            write(parts=[(task.name, task.label) for task in tasks])
            for task in tasks:
                write(report=_entry(task, job))
    except (UnreadableFile, WrongOption) as error:
        write(error=str(error))
    except Exception as error:  # Whatever it is, the batch goes on and the user is told.
        write(error=f"The file could not be evaluated: {_unexpected(error)}.")


def _entry(task: _Task, job: Job) -> Entry:
    try:
        return task.entry()
    except Exception as error:  # The file's other parts still get their verdict.
        report = Report.unchecked(task.name, task.label, _unexpected(error))
        return report.as_json() | ({} if job.machining is None else NO_PLAN)


@contextmanager
def _checks(job: Job) -> Iterator[list[_Task]]:
    earlier = meanings([])
    if job.against is not None:
        try:
            with opened(job.against) as parts:
                earlier = meanings(part.review() for part in parts)
        except UnreadableFile as error:
            raise UnreadableFile(f"The earlier version cannot be read. {error}") from error

    def entry(reviewed: Callable[[], Review]) -> Entry:
        report = compared(review := reviewed(), earlier)
        drawn = pictures_of(review.solids(), report.findings) if job.pictures else None
        return report.as_json() | ({"pictures": drawn} if drawn else {})

    with opened(job.path) as parts:
        yield [_Task(part.name, part.label, partial(entry, part.review)) for part in parts]


@contextmanager
def _plans(job: Job) -> Iterator[list[_Task]]:
    with opened(job.path, needs_solid=True) as parts:
        pieces = [piece for part in parts for piece in workpieces(part, job.machining or {})]
        yield [_Task(p.name, p.label, partial(p.entry, pictures=job.pictures)) for p in pieces]


def _unexpected(error: Exception) -> str:
    return f"the check failed unexpectedly ({type(error).__name__}: {error})"
