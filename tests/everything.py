"""A document with an object of every type, as the samples of each format hold it."""

from math import pi

import pytest

import SemanticFeatures as sf
from SemanticFeatures.document import proxies

from .building import Body, circle


def build(document):
    product = sf.new_product(document, "Hinge")
    for name in ("leaf", "cap"):
        product.add("Component", name, material="brass")
        product.part(name).add("Block", "body", length=60, width=40, height=20)
    product.add("Protrusion", "knob", of="cap", x=10, y=10, z=25, length=8)
    product.add("Axis", "pivot", of="leaf", x=30, y=20)
    product.require("mass <= 1 kg", name="light")
    product.add("Interface", "swivel", between=("leaf", "cap"), freedom="turn pivot", swing=90)
    faces = {"on": "leaf.body.top", "mate": "cap.body.bottom"}
    product.add("PinHole", "pin", **faces, diameter=10, length=9, fit="H7/h6")
    family = product.part("leaf").family()
    family.define("thickness", 20, minimum=5)
    family.drive("body.height", "thickness")
    product.part("cap").view("machining", allowance=1).edit("Hole1", notes="Ream it")
    body = Body(document)
    body.plate()
    body.pocket("Bore", circle(20, 15, 6))
    sf.open_view(body.obj)
    document.recompute()


def assert_that_the_shapes_are_there(document):
    volumes = [document.getObject(name).Shape.Volume for name in ("Leaf", "Cap", "Body")]
    assert volumes == pytest.approx([48000 + 225 * pi, 48000 - 250 * pi, 12000 - 90 * pi])
    assert document.Cap.Placement.Base.z == pytest.approx(20)


def assert_that_it_is_whole_and_can_be_edited(document):
    assert_that_the_shapes_are_there(document)
    types = {obj.SemanticType for obj in document.Objects if hasattr(obj, "SemanticType")}
    assert types == {cls.__name__ for cls in proxies.Proxy.__subclasses__()} - {"ViewProvider"}
    product = sf.open_product(document.Hinge)
    assert (product.check().valid, product.open_work) == (True, ["knob"])
    view = product.part("cap").view("machining")
    assert (view.feature("Hole1").notes, view.stock["length"]) == ("Ream it", 62)
    view.edit("Hole1", diameter=12)
    product.part("leaf").family().apply({"thickness": 25})
    assert document.Leaf.Shape.Volume == pytest.approx(60000 + 324 * pi)
    assert document.Cap.Placement.Base.z == pytest.approx(25)
    with pytest.raises(sf.InvalidOperation, match="mass"):
        product.part("leaf").family().apply({"thickness": 40})
    assert [feature.type for feature in sf.open_view(document.Body).features] == ["ThroughHole"]
