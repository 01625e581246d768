"""One side of a connection: its component, its face, and where on that it lies."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...constraints.expressions import ExpressionError
from ...geometry.surfaces import Flat, Round, Surface
from ...model.semantic.evaluation import Evaluation
from ...validity.findings import Kind
from .entries import Entry, Unmet
from .wellformed import components_of

__all__ = ["Side", "parameter_of"]


def parameter_of(side: int, name: str) -> str:
    """Return what a connection calls a parameter of a side's feature, such as ``x`` or ``on``."""
    return name if side == 0 else "mate" if name == "on" else f"mate_{name}"


@dataclass(frozen=True)
class Side:
    """What it works out raises Unmet if a face is not there, or is of the wrong sort."""

    connection: Entry
    number: int
    parts: Mapping[str, Evaluation]

    @property
    def component(self) -> str:
        """The name of its component."""
        return components_of(self.connection)[self.number]

    @cached_property
    def surface(self) -> Surface:
        """The face that it lies on."""
        surface, is_round = self._surface(self._face(self._given("on"))), self._is_keyed
        if isinstance(surface, Round) != is_round:
            sort = "round" if is_round else "flat"
            raise self._unmet(f"{self._given('on')} must be a {sort} face")
        return surface

    @cached_property
    def position(self) -> dict[str, float]:
        """Its place on the face. What runs from end to end has one only across that."""
        middle = self.surface.frame.local(self.surface.centre)
        if self._is_keyed:
            usual = {} if self.number else {"y": middle[2]}
        elif ends := self._given("ends"):
            end = self._surface(self._face(ends[0]))
            along = abs(self.surface.frame.axes[:2] @ end.frame.z)
            across = int(not isinstance(end, Flat) or along[0] >= along[1])
            usual = {"xy"[across]: middle[across]}
        else:
            usual = {"x": middle[0], "y": middle[1]}
        given = {name: self._given(name) for name in usual}
        return {n: round(float(usual[n]), 9) if v is None else v for n, v in given.items()}

    @property
    def attachments(self) -> dict[str, Any]:
        """The faces of its feature, as its part calls them."""
        faces = {name: self._face(face) for name in ("on", "to") if (face := self._given(name))}
        return faces | (
            {"ends": (*map(self._face, ends),)} if (ends := self._given("ends")) else {}
        )

    @property
    def _is_keyed(self) -> bool:
        return self.connection.cls.name == "Key"

    def _given(self, name: str) -> Any:
        return self.connection[parameter_of(self.number, name)]

    def _face(self, face: str) -> str:
        return face.removeprefix(f"{self.component}.") if face.count(".") > 1 else face

    def _surface(self, face: str) -> Surface:
        try:
            return self.parts[self.component].layout.surface(face)
        except ExpressionError as error:
            advice = "" if "." in self._given("on").partition(".")[2] else _SPELLING
            raise self._unmet(
                f"{face} is no face of {self.component}, as {error}{advice}"
            ) from error

    def _unmet(self, why: str) -> Unmet:
        return Unmet(self.connection.fault(Kind.DEPENDENCY, f": {why}", self.component))


_SPELLING = " (a face has a component, a feature and a name, as in jaw.block.top)"
