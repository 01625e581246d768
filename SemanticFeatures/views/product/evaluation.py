"""The evaluation of a product: its connections' features, its parts, its poses and its findings."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property, partial

from ...geometry.collisions import Obstacle
from ...geometry.extent import DESIGN
from ...geometry.kernel import Shape
from ...model.semantic.evaluation import Evaluation
from ...model.semantic.faults import Fault
from ...model.semantic.memory import Memory
from ...validity.findings import Severity
from .assembly import Assembly
from .entries import ASSEMBLY, CONCEPTUAL, Product
from .forming import Forming
from .poses import Poses
from .requirements import Realisation
from .travel import Collisions
from .wellformed import components_of, ill_formed

__all__ = ["ProductEvaluation"]


class ProductEvaluation:
    """All that follows from a product and its parts. It touches no document.

    Connections and their features are made to agree at once, and the rest waits until it is asked
    for. Findings name entries, and a part's features as in ``jaw.block``.

    Attributes:
        given: where the components were.
    """

    def __init__(
        self,
        product: Product,
        parts: Mapping[str, Evaluation],
        given: Poses,
        earlier: ProductEvaluation | None = None,
    ) -> None:
        forming = Forming(product, parts, _unfit(product, parts, ill_formed(product)))
        self.product, self.parts, self.given = forming.product, forming.parts, given
        self._early = [*ill_formed(self.product), *forming.faults]
        self._unfit = _unfit(self.product, parts, self._early)
        self.realisation = Realisation(self.product, self.parts, self._unfit)
        self._obstacles: Memory[Obstacle] = Memory(earlier._obstacles if earlier else None)
        self._overlaps: Memory[list[Shape]] = Memory(earlier._overlaps if earlier else None)

    @cached_property
    def assembly(self) -> Assembly:
        """The assembly view."""
        return Assembly(self.product, self.parts, self.given, self._unfit)

    @property
    def faults(self) -> list[Fault]:
        """The findings of all four views but the parts' machining."""
        return [*self.of_parts, *self.own_faults]

    @property
    def own_faults(self) -> list[Fault]:
        """Those of the conceptual and the assembly view."""
        return [*self._early, *self._conceptual, *self.assembly.faults, *self._collisions]

    @property
    def errors(self) -> list[Fault]:
        """The findings that make the product invalid."""
        return [fault for fault in self.faults if fault.severity is Severity.ERROR]

    @property
    def volume(self) -> float | None:
        """That of all parts, or None if the kernel failed on one."""
        volumes = [part.volume for part in self.parts.values()]
        return None if None in volumes else sum(filter(None, volumes))

    def stages(self, view: str = "") -> Iterator[list[Fault]]:
        """Yield the findings, those that cost least first, or only those that a view may have."""
        yield self._early
        yield self.of_parts if view in ("", DESIGN) else []
        yield self._conceptual if view in ("", CONCEPTUAL) else []
        if view in ("", ASSEMBLY, CONCEPTUAL):
            yield self.assembly.faults
        yield self._collisions if view in ("", ASSEMBLY) else []

    @cached_property
    def of_parts(self) -> list[Fault]:
        """The findings on the parts' designs."""
        return [self.lifted(name, f) for name, part in self.parts.items() for f in part.faults]

    def lifted(self, component: str, fault: Fault) -> Fault:
        """Return a part's finding as one on the product."""
        shapes = {
            name: tuple(self.placed(component, shape) for shape in getattr(fault, name))
            for name in ("faces", "cells", "cause_shapes")
        }
        return replace(
            fault,
            feature=f"{component}.{fault.feature}",
            causes=tuple(f"{component}.{cause}" for cause in fault.causes),
            message=f"In {self.product.label(component)}: {fault.message}",
            view=fault.view or DESIGN,
            faces=shapes["faces"],
            cells=shapes["cells"],
            cause_shapes=shapes["cause_shapes"],
        )

    def placed(self, component: str, shape: Shape) -> Shape:
        """Return a shape of a component where that lies in the product."""
        return shape.transformed(self.assembly.poses[component].toMatrix())

    @cached_property
    def _conceptual(self) -> list[Fault]:
        return list(self.realisation.faults())

    @cached_property
    def _collisions(self) -> list[Fault]:
        if not (assembly := self.assembly).holds:
            return []
        shapes = ((name, part.shape) for name, part in self.parts.items() if not part.solved.faults)
        obstacles = {
            name: self._obstacles.recall(self.parts[name], partial(Obstacle, shape))
            for name, shape in shapes
            if shape is not None and not shape.isNull()
        }
        found = Collisions(
            self.product, obstacles, assembly.linkage, assembly.poses, self._overlaps
        )
        return list(found.faults(assembly.strokes))


def _unfit(product: Product, parts: Mapping[str, Evaluation], faults: Iterable[Fault]) -> set[str]:
    """Return the entries that some faults are on, or that are in a component that has no part."""
    homeless = (
        entry.name
        for entry in product.entries.values()
        if any(name not in parts for name in components_of(entry))
    )
    return {fault.feature for fault in faults}.union(homeless)
