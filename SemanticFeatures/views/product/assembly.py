"""The assembly view: where connections put the components, and what they leave free."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from functools import cached_property

from ...model.semantic.evaluation import Evaluation
from ...model.semantic.faults import Fault
from ...validity.findings import Kind
from ...validity.wording import listed, number
from .entries import ASSEMBLY, Entry, Product, Unmet
from .freedom import Freedom, motions_of
from .joints import Joint, joint_of
from .poses import Linkage, Poses
from .travel import Stroke, strokes_of
from .wellformed import interface_of

__all__ = ["Assembly"]


class Assembly:
    """A product's connections, but for some ``unfit`` ones, held against its interfaces.

    Attributes:
        poses: where each component is. One that no connection places stays as ``given``.
        strokes: the free motions that are to be clear of collisions.
    """

    def __init__(
        self,
        product: Product,
        parts: Mapping[str, Evaluation],
        given: Poses,
        unfit: Collection[str],
    ) -> None:
        self._product, self._unfit = product, unfit
        self.faults, self.strokes = list[Fault](), list[Stroke]()
        self.linkage = Linkage(list(given), list(self._joints(parts)))
        self.poses = self.linkage.assembled(given)
        if not self.holds:
            self.faults.append(self._misfit())
        for interface in (one for one in product.of("Interface") if one.name not in unfit):
            try:
                self.faults += self._held(interface)
            except Unmet as unmet:
                self.faults.append(unmet.fault)

    @cached_property
    def holds(self) -> bool:
        """Whether the components can be placed as all connections ask."""
        return self.linkage.holds(self.poses)

    def freedom(self, interface: Entry) -> Freedom | None:
        """Return what an interface's connections leave, if they all have their places."""
        joints = self._joints_of(interface)
        is_whole = joints and self.holds and len(joints) == len(self._connections_of(interface))
        return Freedom(joints, self.poses, interface["between"][0]) if is_whole else None

    def _joints(self, parts: Mapping[str, Evaluation]) -> Iterator[Joint]:
        for connection in (
            one for one in self._product.of(ASSEMBLY) if one.name not in self._unfit
        ):
            if interface_of(connection, self._product) is None:
                self.faults.append(
                    connection.open_work("no interface says what it should leave free")
                )
            try:
                yield from filter(None, [joint_of(connection, parts)])
            except Unmet as unmet:
                self.faults.append(unmet.fault)

    def _connections_of(self, interface: Entry) -> list[Entry]:
        connections = self._product.of(ASSEMBLY)
        return [one for one in connections if interface_of(one, self._product) is interface]

    def _joints_of(self, interface: Entry) -> list[Joint]:
        names = {connection.name for connection in self._connections_of(interface)}
        return [joint for joint in self.linkage.joints if joint.connection.name in names]

    def _misfit(self) -> Fault:
        misfits = self.linkage.misfits(self.poses) or dict.fromkeys(self.linkage.joints, 0.0)
        *others, last = (joint.connection for joint in misfits)
        why = (
            f" cannot hold together with {listed([one.label for one in others])}: "
            f"they are about {number(sum(misfits.values()), 2)} mm out of line"
        )
        return last.fault(Kind.OVERCONSTRAINED, why, *(one.name for one in others))

    def _held(self, interface: Entry) -> Iterator[Fault]:
        stated, connections = motions_of(interface, self._product), self._connections_of(interface)
        if not connections:
            yield interface.open_work("no connection realises it yet")
        if (left := self.freedom(interface)) is None:
            return
        missing = [str(motion) for motion in stated if left.twist(motion) is None]
        extra = list(map(str, left.beyond(stated)))
        if missing or extra:
            words = [f"cannot {' or '.join(missing)}, which is missing"] * bool(missing)
            words += [f"can {listed(extra)}, which is extra"] * bool(extra)
            mover, by = (
                self._product.label(interface["between"][1]),
                listed([c.label for c in connections]),
            )
            why = f" is not met: with {by}, {mover} {', and '.join(words)}"
            yield interface.fault(Kind.REQUIREMENT, why, *(one.name for one in connections))
            return
        for motion in stated:
            axis = None if motion.kind == "slide" else left.axis(motion)
            self.strokes += (strokes := list(strokes_of(interface, motion, axis)))
            if not any(stroke.parameter for stroke in strokes):
                limit = "swing" if motion.kind == "turn" else "travel"
                yield interface.open_work(f"it needs a {limit} to be checked as its parts {motion}")
