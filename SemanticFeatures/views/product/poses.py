"""Placing components so that all joints hold."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias

import networkx as nx
import numpy as np

from ...geometry.kernel import FreeCAD
from ...geometry.measures import Array
from .joints import LEVER, Joint, Placement, coordinates

__all__ = ["Linkage", "Poses"]

Poses: TypeAlias = Mapping[str, Placement]
Aim: TypeAlias = Callable[[Poses], Sequence[float]]

_MET, _NUDGE, _NOISE = 1e-6, 1e-5, 1e-5
_MOST_STEPS = 25


class Linkage:
    """Components and joints. Of those that hang together, the first stays where it is."""

    def __init__(self, components: Sequence[str], joints: Sequence[Joint]) -> None:
        self.joints = joints
        self._graph = nx.empty_graph(components)
        self._graph.add_edges_from((*j.components, {"joint": j}) for j in reversed(joints))
        groups = nx.connected_components(self._graph)
        self._grounds = [min(group, key=components.index) for group in groups]
        self._moving = [name for name in components if name not in self._grounds]

    def assembled(self, given: Poses) -> Poses:
        """Return the poses in which the joints hold as well as they can.

        What they leave free follows the offsets that are given, and then brings frames together.
        """
        offsets = [(joint, *joint.offset) for joint in self.joints if joint.offset]
        aims: list[Aim] = [
            self.strains,
            lambda poses: [joint.state(poses)[place] - value for joint, place, value in offsets],
            self._loose,
        ]
        # Half a turn from where it belongs, a part is pulled both ways alike.
        attempts = (self._solved(self._chained(given, turn), aims) for turn in (0, 100))
        poses = next((poses for poses in attempts if self.holds(poses)), self._chained(given, 0))
        return {name: _tidy(pose) if name in self._moving else pose for name, pose in poses.items()}

    def driven(
        self, near: Poses, rest: Poses, pair: Sequence[str], relative: Placement
    ) -> Poses | None:
        """Return the poses in which one component lies so within another, if the joints let it."""

        def strains(poses: Poses) -> list[float]:
            miss = (poses[pair[0]] * relative).inverse() * poses[pair[1]]
            return [*self.strains(poses), *coordinates(miss)]

        if _is_met(strains(near)):
            return near
        at_rest = np.array(self._loose(rest))
        poses = self._solved(near, [strains, lambda poses: (self._loose(poses) - at_rest).tolist()])
        return poses if _is_met(strains(poses)) else None

    def joins(self, one: str, other: str) -> bool:
        """Whether joints say how two components lie to each other."""
        return bool(nx.has_path(self._graph, one, other))

    def strains(self, poses: Poses) -> list[float]:
        """Return how far each coordinate that a joint fixes is from zero."""
        return [value for joint in self.joints for value in self.strains_of(joint, poses)]

    def strains_of(self, joint: Joint, poses: Poses) -> list[float]:
        """Return those of one joint."""
        return [v for place, v in enumerate(joint.state(poses)) if place not in joint.loose]

    def holds(self, poses: Poses) -> bool:
        """Whether all joints hold."""
        return _is_met(self.strains(poses))

    def misfits(self, poses: Poses) -> dict[Joint, float]:
        """Return the joints that cannot hold together, each with its share of the misfit."""
        best = self._solved(poses, [self.strains])
        sizes = {joint: math.hypot(*self.strains_of(joint, best)) for joint in self.joints}
        return {joint: size for joint, size in sizes.items() if size > _MET}

    def _loose(self, poses: Poses) -> list[float]:
        states = ((joint, joint.state(poses)) for joint in self.joints)
        return [state[place] for joint, state in states for place in joint.loose]

    def _chained(self, given: Poses, turn: float) -> Poses:
        """Place each component by one joint alone."""
        poses = dict(given)
        for known, new in (
            edge for one in self._grounds for edge in nx.bfs_edges(self._graph, one)
        ):
            joint, shift = self._graph[known][new]["joint"], [0.0] * 3
            for place, value in filter(None, [joint.offset]):
                shift[place] = value
            turned = FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), turn * (5 in joint.loose))
            step = (
                joint.ports[0]
                * FreeCAD.Placement(FreeCAD.Vector(*shift), turned)
                * joint.ports[1].inverse()
            )
            poses[new] = poses[known] * (step if known == joint.components[0] else step.inverse())
        return poses

    def _solved(self, poses: Poses, aims: Sequence[Aim]) -> Poses:
        """Gauss-Newton, in which each aim may use only the freedom that those before it leave."""
        for wanted in (aims, aims[:1]):  # Lesser aims that cannot be met must not keep it astir.
            for _ in range(_MOST_STEPS):
                if np.abs(step := self._step(poses, wanted)).max(initial=0) < _MET / 100:
                    break
                poses = self._moved(poses, step * min(1, LEVER / np.abs(step).max()))
        return poses

    def _step(self, poses: Poses, aims: Sequence[Aim]) -> Array:
        step, free = np.zeros(count := 6 * len(self._moving)), np.eye(count)
        misses = [np.array(aim(poses)) for aim in aims]
        if not any(np.abs(miss).max(initial=0) > _MET / 100 for miss in misses):
            return step
        nudged = [self._moved(poses, way * _NUDGE) for way in np.eye(count)]
        for aim, miss in zip(aims, misses, strict=True):
            if miss.size and free.size:
                slopes = (np.array([aim(one) for one in nudged]) - miss).T / _NUDGE
                u, sizes, vt = np.linalg.svd(slopes @ free)
                rank = int((sizes > _NOISE).sum())
                step -= free @ vt[:rank].T @ (u[:, :rank].T @ (miss + slopes @ step) / sizes[:rank])
                free = free @ vt[rank:].T
        return step

    def _moved(self, poses: Poses, step: Array) -> Poses:
        moved = dict(poses)
        for name, (shift, turn) in zip(self._moving, step.reshape(-1, 2, 3).tolist(), strict=True):
            if any(shift) or any(turn):
                rotation = FreeCAD.Rotation(*(part / LEVER / 2 for part in turn), 1)
                moved[name] = poses[name] * FreeCAD.Placement(FreeCAD.Vector(*shift), rotation)
        return moved


def _tidy(pose: Placement) -> Placement:
    """Return a pose without the rounding that would show in the property editor."""
    base = FreeCAD.Vector(*(round(part, 7) + 0.0 for part in pose.Base))
    return FreeCAD.Placement(
        base, FreeCAD.Rotation(*(round(part, 9) + 0.0 for part in pose.Rotation.Q))
    )


def _is_met(strains: Sequence[float]) -> bool:
    return max(map(abs, strains), default=0.0) <= 10 * _MET
