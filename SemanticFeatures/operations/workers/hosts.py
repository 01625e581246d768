"""Finding the programs that can run a script with FreeCAD loaded."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

__all__ = ["ADVICE", "SETTING", "Command", "hosts", "libraries"]

Command = tuple[str, ...]

SETTING = "SEMANTIC_FEATURES_FREECAD"
ADVICE = (
    "Install FreeCAD 0.20.2 or later, or name its program or its AppImage with --freecad, or in "
    f"the environment variable {SETTING}."
)

_LIBRARIES = ("/usr/lib/freecad-python3/lib", "/usr/lib/freecad/lib", "/usr/lib64/freecad/lib64")
_CONSOLES = ("freecadcmd", "FreeCADCmd", "freecadcmd-python3", "freecad.cmd", "freecadcmd-daily")
_FOLDERS = {
    "win32": ("$ProgramFiles/FreeCAD*/bin", "$LOCALAPPDATA/Programs/FreeCAD*/bin"),
    "darwin": ("/Applications/FreeCAD*.app", "~/Applications/FreeCAD*.app"),
    "linux": ("/usr/bin", "/usr/local/bin", "/snap/bin", "/opt/[Ff]ree[Cc][Aa][Dd]*"),
}
_WITHIN = (".", "bin", "usr/bin", "Contents/Resources/bin", "Contents/MacOS")
_IMAGES = ("~/Applications", "~/AppImages", "~/.local/bin", "~/bin", "/opt")
_FLATPAKS = ("/var/lib/flatpak/app/org.freecad*", "~/.local/share/flatpak/app/org.freecad*")


def hosts() -> list[Command]:
    """Return the commands to try, the likeliest first. The user's own setting stands alone."""
    if setting := os.environ.get(SETTING):
        return list(_at(Path(shutil.which(setting) or setting).expanduser().absolute()))
    return list(dict.fromkeys([*_own(), *_installed()]))


def libraries() -> list[str]:
    """Return the folders from which a plain Python may be able to import FreeCAD."""
    folders = filter(None, [os.environ.get("FREECAD_LIB"), *_LIBRARIES])
    return [folder for folder in folders if Path(folder).is_dir()]


def _own() -> Iterator[Command]:
    """Yield the program that runs now, or if that is FreeCAD's window, the console beside it."""
    program = Path(sys.executable or "")
    # FreeCAD's library may load into a Python of another version, and only fail much later.
    is_systems = libraries() and program.resolve() == Path("/usr/bin/python3").resolve()
    is_fit = is_systems or "FreeCAD" in sys.modules or "FREECAD_LIB" in os.environ
    if is_fit and program.name.lower().startswith("python"):
        yield (str(program),)
    if freecad := sys.modules.get("FreeCAD"):
        yield from _at(Path(freecad.getHomePath()))
    yield from _at(program.parent)


def _installed() -> Iterator[Command]:
    search = [Path(folder) for folder in os.get_exec_path() if Path(folder).is_absolute()]
    yield from (command for folder in search for command in _consoles(folder))
    for folder in _matches(_FOLDERS.get(sys.platform, _FOLDERS["linux"])):
        yield from _at(folder)
    folders = (*_IMAGES, *search)
    for image in _matches(f"{folder}/[Ff]ree[Cc][Aa][Dd]*.AppImage" for folder in folders):
        yield from _at(image)
    for app in _matches(_FLATPAKS):
        yield ("flatpak", "run", "--filesystem=/tmp", "--command=FreeCADCmd", app.name)


def _at(place: Path) -> Iterator[Command]:
    """Yield the console of an installation, given its folder or any of its programs."""
    if place.is_dir():
        yield from (command for name in _WITHIN for command in _consoles(place / name))
    elif not os.access(place, os.X_OK):
        return
    elif place.suffix.lower() == ".appimage" or place.name == "AppRun":
        yield (str(place), "freecadcmd")
    elif place.stem.lower() in ("freecad", "freecad-python3"):
        yield from (*_consoles(place.parent), *_consoles(place.resolve().parent))
    else:
        yield (str(place),)


def _consoles(folder: Path) -> Iterator[Command]:
    programs = (folder / f"{name}{'.exe' * (sys.platform == 'win32')}" for name in _CONSOLES)
    return ((str(program),) for program in programs if os.access(program, os.X_OK))


def _matches(patterns: Iterable[str]) -> Iterator[Path]:
    """Yield the paths that match, the latest version first."""
    for pattern in patterns:
        path = Path(os.path.expandvars(os.path.expanduser(pattern)))  # noqa: PTH111 (it never fails)
        if path.is_absolute():
            yield from sorted(Path(path.anchor).glob(str(path.relative_to(path.anchor))))[::-1]
