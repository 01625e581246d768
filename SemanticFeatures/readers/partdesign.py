"""PartDesign features as steps, in a Body or in a file from before there were Bodies."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from ..geometry.extent import Nature
from ..geometry.fuse import FuseError
from ..geometry.kernel import KERNEL_ERRORS, FreeCAD, Matrix
from ..geometry.measures import Mass
from ..model.history import Role, Step, Stored, Tool
from .objects import DocumentObject, body_of, failure_of, has_solids, is_a, linked, stored
from .patterns import transforms
from .references import UnknownReference
from .tools import declared, own_tools, stored_tools

__all__ = ["feature_step", "predecessor"]

_ROLES = {
    "PartDesign::Thickness": Role.SHELL,
    "PartDesign::DressUp": Role.BLEND,
    "PartDesign::Transformed": Role.PATTERN,
    "PartDesign::FeatureAddSub": Role.FEATURE,
    "PartDesign::Boolean": Role.FEATURE,
}


def predecessor(feature: DocumentObject) -> DocumentObject | None:
    """Return the object whose shape a PartDesign feature starts from."""
    if (base := linked(feature, "BaseFeature")) is not None or body_of(feature) is not None:
        return base
    # Before Bodies, a feature built on what it dressed up, copied, or had its sketch on.
    sketch = linked(feature, "Profile")
    candidates = [linked(feature, "Base"), linked(feature, "Originals"), sketch]
    candidates += [linked(sketch, name) for name in ("AttachmentSupport", "Support")]
    return next((obj for obj in candidates if obj is not None and has_solids(obj)), None)


def feature_step(feature: DocumentObject, before: Stored | None, frame: Matrix) -> Step:
    """Return the step of a feature. ``frame`` leads out of the feature's container."""
    role = next((role for name, role in _ROLES.items() if is_a(feature, name)), Role.OTHER)
    if role is Role.PATTERN:
        tools = _copies(feature, frame)
    elif is_a(feature, "PartDesign::Boolean"):
        tools = _operands(feature, frame)
    else:
        tools = stored_tools(feature, frame)
        if before is None and tools and not tools[0].additive and has_solids(feature):
            tools = None  # With nothing to cut, FreeCAD makes the tool itself the solid.
    after = stored(feature, frame)
    step = Step(
        feature.Name, feature.Label, role, tools, before, after, failure=failure_of(feature)
    )
    if tools is None and role is Role.FEATURE and hasattr(feature, "AddSubShape"):
        return replace(step, tools=_tools_by_difference(feature, frame))
    return step


def _operands(boolean: DocumentObject, frame: Matrix) -> tuple[Tool, ...] | None:
    nature = {"Fuse": Nature.ADDITIVE, "Cut": Nature.SUBTRACTIVE}.get(boolean.Type)
    if nature is None:
        return None
    tools = (tool for body in boolean.Group for tool in own_tools(body, nature, frame))
    return tuple(tool.copied(boolean.Name, FreeCAD.Matrix(), 0) for tool in tools) or None


def _copies(pattern: DocumentObject, frame: Matrix) -> tuple[Tool, ...] | None:
    """Return a pattern's copies, or None if they cannot be derived from its parameters."""
    originals = [tools for tools in _original_tools(pattern) if tools]
    if not originals:
        return None
    centre = Mass.of(extent.solid for tool in originals[0] for extent in tool.extents).centre
    try:
        matrices = transforms(pattern, FreeCAD.Vector(*centre))[1:]
    except (UnknownReference, *KERNEL_ERRORS):
        return None
    return tuple(
        tool.copied(pattern.Name, frame * matrix, stage)
        for stage, tools in enumerate(originals)
        for matrix in matrices
        for tool in tools
    )


def _original_tools(pattern: DocumentObject) -> Iterator[tuple[Tool, ...] | None]:
    identity = FreeCAD.Matrix()
    if str(getattr(pattern, "TransformMode", "")).lower() in ("transform body", "whole shape"):
        base = predecessor(pattern)
        yield None if base is None else own_tools(base, Nature.ADDITIVE, identity)
        return
    for original in pattern.Originals:
        if getattr(original, "Suppressed", False):
            continue
        dressed = [original]
        while getattr(original, "SupportTransform", False) and is_a(
            dressed[0], "PartDesign::DressUp"
        ):
            dressed.insert(0, predecessor(dressed[0]))
        for feature in dressed:
            tools = stored_tools(feature, identity) or _tools_by_difference(feature, identity)
            if tools and is_a(feature, "PartDesign::DressUp"):
                tools = tuple(replace(tool, dress_up=True) for tool in tools)
            yield tools


def _tools_by_difference(feature: DocumentObject, frame: Matrix) -> tuple[Tool, ...] | None:
    base = predecessor(feature)
    if not has_solids(feature):
        return None
    try:
        change = stored(feature, frame).since(None if base is None else stored(base, frame))
    except FuseError:
        return None
    return tuple(
        declared(feature, Tool.of(feature.Name, nature, solid), frame)
        for nature, solids in change.by_nature()
        for solid in solids
    )
