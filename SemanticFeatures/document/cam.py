"""A job for one set-up in FreeCAD's CAM workbench, which is called Path before FreeCAD 1.0."""

from __future__ import annotations

import functools
import importlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..geometry.frames import Frame, vector
from ..geometry.kernel import FreeCAD, ShapeIndex
from ..readers.objects import DocumentObject, placement_of
from ..validity.wording import listed
from ..views.machining.operations import Machining, operations_of
from ..views.machining.shop import Shop
from ..views.machining.tools import DRILL, Tool
from ..views.outlook import Outlook
from ..views.stock import BAR, BOX, Stock
from .transactions import undo_step

__all__ = ["create_job"]

# Each module as FreeCAD 1.0 has it under Path, and as 0.20 has it under PathScripts.
_MODULES = {
    "Main.Job": "PathJob",
    "Main.Stock": "PathStock",
    "Op.Drilling": "PathDrilling",
    "Op.PocketShape": "PathPocketShape",
    "Tool.Controller": "PathToolController",
    "Tool.Bit": "PathToolBit",
    "Main.Gui.Job": "PathJobGui",
    "Op.Gui.Base": "PathOpGui",
    "Op.Gui.Drilling": "PathDrillingGui",
    "Op.Gui.PocketShape": "PathPocketShapeGui",
}


def create_job(part: DocumentObject, outlook: Outlook, number: int) -> DocumentObject:
    """Add the job for a set-up. See `View.create_job`."""
    plan, document = outlook.plan, part.Document
    if plan is None or number not in range(1, len(plan.setups) + 1):
        count = len(plan.setups) if plan else 0
        raise ValueError(f"There is no set-up {number}: {part.Label} has {count}.")
    setup = plan.setups[number - 1]
    operations, skipped = operations_of(plan, setup)
    placed = FreeCAD.Placement(placement_of(part))
    upright = FreeCAD.Rotation(placed.Rotation.multVec(vector(setup.way)), FreeCAD.Vector(0, 0, 1))
    clamped = FreeCAD.Placement(FreeCAD.Vector(), upright) * placed
    FreeCAD.setActiveDocument(document.Name)  # CAM adds its objects there.
    with undo_step(document, "Create CAM job"):
        job = _module("Main.Job").Create("Job", [part])
        job.Label = f"{part.Label}, {setup.title}"
        job.Description = f"Without an operation: {', '.join(skipped)}." if skipped else ""
        job.Model.Group[0].Placement = clamped
        _set_stock(job, outlook.part.stock, clamped)
        document.recompute()
        default = job.Tools.Group[0]
        # With one tool in the job, an operation takes that and does not ask.
        made = [_operation(job, one, Frame.of(clamped.toMatrix())) for one in operations]
        tools = dict.fromkeys(one.tool for one in operations)
        controllers = {
            tool: _controller(job, tool, n, plan.shop) for n, tool in enumerate(tools, 1)
        }
        for obj, operation in zip(made, operations, strict=True):
            obj.ToolController = controllers[operation.tool]
        if controllers:
            default.Proxy.onDelete(default)
            document.removeObject(default.Name)
        if FreeCAD.GuiUp:
            job.ViewObject.Proxy = _module("Main.Gui.Job").ViewProvider(job.ViewObject)
            job.ViewObject.Proxy.deleteOnReject = False
            job.ViewObject.addExtension("Gui::ViewProviderGroupExtensionPython")
        document.recompute()
    return job


def _module(name: str) -> Any:
    is_old = FreeCAD.Version()[0] == "0" and int(FreeCAD.Version()[1]) < 21
    _find_workbenches()
    return importlib.import_module(f"PathScripts.{_MODULES[name]}" if is_old else f"Path.{name}")


@functools.cache
def _find_workbenches() -> None:
    """Outside its own program FreeCAD may not know its home, where CAM looks for its tools."""
    homes = [FreeCAD.getHomePath(), FreeCAD.getResourceDir(), "/usr/share/freecad/"]
    homes += [str(Path(folder).parent) for folder in sys.path if Path(folder).name == "Mod"]
    home = next((Path(home) for home in homes if Path(home, "Mod", "Draft").is_dir()), None)
    if home is None:
        raise ValueError("This FreeCAD has no CAM workbench.")
    if not FreeCAD.GuiUp:
        FreeCAD.ConfigSet("AppHomePath", f"{home}{os.sep}")
        sys.path += [str(folder) for folder in sorted((home / "Mod").iterdir())]


def _set_stock(job: DocumentObject, stock: Stock, clamped: Any) -> None:
    document, stocks, (x, y, z) = job.Document, _module("Main.Stock"), stock.box.sizes.tolist()
    document.removeObject(job.Stock.Name)
    if stock.kind == BOX:
        placement = clamped * FreeCAD.Placement(stock.box.frame.matrix)
        job.Stock = stocks.CreateBox(job, FreeCAD.Vector(x, y, z), placement)
    elif stock.kind == BAR:
        placement = clamped * FreeCAD.Placement(stock.box.frame.shifted(x / 2, y / 2).matrix)
        job.Stock = stocks.CreateCylinder(job, x / 2, z, placement)
    else:
        job.Stock = document.addObject("Part::Feature", "Stock")
        job.Stock.Shape = stock.solid.transformed(clamped.toMatrix())


def _controller(job: DocumentObject, tool: Tool, number: int, shop: Shop) -> DocumentObject:
    label = tool.described(shop)
    bits, shape = _module("Tool.Bit"), "drill.fcstd" if tool.kind == DRILL else "endmill.fcstd"
    if hasattr(bits, "Factory"):
        bit = bits.Factory.Create("ToolBit", shape)
    else:  # Since FreeCAD 1.1.
        bit = bits.ToolBit.from_shape_id(shape).attach_to_doc(job.Document)
    bit.Label, bit.Diameter = label, tool.size
    if hasattr(bit, "ShankDiameter"):
        bit.ShankDiameter = tool.size
    controller = _module("Tool.Controller").Create(f"TC: {label}", bit, number)
    job.Proxy.addToolController(controller)
    if bit.ViewObject:
        bit.ViewObject.Visibility = False
    return controller


def _operation(job: DocumentObject, machining: Machining, clamped: Frame) -> DocumentObject:
    model, is_drilled = job.Model.Group[0], machining.tool.kind == DRILL
    kind = "Drilling" if is_drilled else "PocketShape"
    # Create() would select every hole, and fails if it is told the job.
    obj = job.Document.addObject("Path::FeaturePython", kind)
    job.Proxy.addOperation(obj)
    module = _module(f"Op.{kind}")
    obj.Proxy = (module.ObjectDrilling if is_drilled else module.ObjectPocket)(obj, kind, job)
    obj.Label = f"{'Drill' if is_drilled else 'Mill'} {listed(machining.features)}"
    obj.Base = [(model, [f"Face{face.number + 1}" for face in machining.faces])]
    for name, point in (("StartDepth", machining.start), ("FinalDepth", machining.end)):
        obj.setExpression(name, None)
        setattr(obj, name, float(clamped.point(point)[2]))
    if is_drilled:
        if hasattr(obj, "RetractHeight"):
            obj.setExpression("RetractHeight", None)
            obj.RetractHeight = job.Stock.Shape.BoundBox.ZMax + 1
        obj.ExtraOffset = obj.getEnumerationsOfProperty("ExtraOffset")[machining.breaks_through]
    else:
        obj.UseOutline, obj.StepOver = machining.is_solid, 50
        # FreeCAD 1.1 has renamed it.
        setattr(
            obj, "OffsetPattern" if hasattr(obj, "OffsetPattern") else "ClearingPattern", "Offset"
        )
        obj.ExtraOffset = -0.011 * machining.is_tight  # Or CAM finds no room for a path.
        obj.ExtensionFeature = [(model, list(_open_edges(model, machining)))]
    if FreeCAD.GuiUp:
        resources = _module(f"Op.Gui.{kind}").Command.res
        obj.ViewObject.Proxy = _module("Op.Gui.Base").ViewProvider(obj.ViewObject, resources)
        obj.ViewObject.Proxy.deleteOnReject = False
    return obj


def _open_edges(model: DocumentObject, machining: Machining) -> Iterator[str]:
    """Yield the edges that a cutter must run over, as CAM's extensions name them."""
    index, faces = ShapeIndex(), model.Shape.Faces
    for edge in model.Shape.Edges:
        index.number(edge)
    for face, places in machining.open_edges.items():
        edges = faces[face.number].Edges
        yield from (f"Face{face.number + 1}:Edge{index.number(edges[n]) + 1}" for n in places)
