"""From the paths that a user names to the files to check."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

__all__ = ["DOCUMENT", "MESHES", "NO_PLAN", "SUFFIXES", "Job", "find_jobs"]

DOCUMENT = ".fcstd"
SUFFIXES = (DOCUMENT, ".step", ".stp", ".brep", ".brp")
MESHES = (".stl", ".obj", ".ply", ".3mf", ".amf", ".off", ".glb", ".gltf")
NO_PLAN: dict[str, Any] = {"stock": None, "features": []}
"""What ``machining`` adds to a part that could not be evaluated."""


@dataclass(frozen=True)
class Job:
    """A file to work on, its earlier version if there is one, and whether to draw pictures.

    ``machining`` has the options of that command, if it is not a check.
    """

    path: Path
    against: Path | None = None
    pictures: bool = False
    machining: Mapping[str, Any] | None = None

    def as_request(self) -> dict[str, Any]:
        """Return it as a worker is told it."""
        paths = {"path": self.path, "against": self.against}
        own = {name: str(path.absolute()) if path else None for name, path in paths.items()}
        # A document may leave something behind in FreeCAD, and a shape does not.
        wear = 1 if self.against or self.path.suffix.lower() == DOCUMENT else 1 / 100
        options = {"pictures": self.pictures, "machining": self.machining}
        return {"task": "file", "wear": wear, **own, **options}

    @classmethod
    def from_request(cls, told: Mapping[str, Any]) -> Job:
        """Return the job that a worker is told."""
        against = told["against"] and Path(told["against"])
        return cls(Path(told["path"]), against, told["pictures"], told["machining"])


def find_jobs(paths: Sequence[Path], against: Path | None) -> list[Job]:
    """Return a job for each file, and for each design anywhere within a folder.

    If ``against`` is a folder, a file's earlier version is at the same place within it.

    Raises:
        ValueError: a folder has no design, or ``against`` does not fit the paths.
    """
    found: dict[Path, Path] = {}
    for path in paths:
        within = list(_designs_within(path)) if path.is_dir() else []
        if path.is_dir() and not within:
            raise ValueError(f"there is no FCStd, STEP or BREP file in {path}")
        found |= {path / name: name for name in within} or {path: Path(path.name)}
    if against is None:
        return [Job(path) for path in found]
    if against.is_dir():
        olds = {path: against / name for path, name in found.items()}
        if not any(old.is_file() for old in olds.values()):
            raise ValueError(f"--against: {against} has no earlier version of any of the files")
        return [Job(path, old if old.is_file() else None) for path, old in olds.items()]
    if not against.is_file():
        raise ValueError(f"--against: there is no file or folder {against}")
    return [Job(path, against) for path in found]


def _designs_within(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.rglob("*")):
        name = path.relative_to(folder)
        is_hidden = any(part.startswith(".") for part in name.parts)
        if path.suffix.lower() in SUFFIXES and not is_hidden and not path.is_dir():
            yield name
