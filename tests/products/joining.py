"""Connections between the plate and the rider, in few words."""

import pytest

import SemanticFeatures as sf

FACES = {"on": "plate.body.top", "mate": "rider.body.bottom"}
ALONG_X = {"ends": ("body.left", "body.right"), "mate_ends": ("body.left", "body.right")}
PIN = {**FACES, "diameter": 10, "length": 12}
RAIL = {**FACES, **ALONG_X, "width": 20, "height": 6}


def interface(product, *freedom, **values):
    product.add("Interface", "seat", between=("plate", "rider"), freedom=freedom, **values)


def refusal(call, *arguments, **values):
    """The first finding of an operation that must be refused."""
    with pytest.raises(sf.InvalidOperation) as error:
        call(*arguments, **values)
    return error.value.report.findings[0]


def size(product, component, feature, name):
    return product.part(component).feature(feature).parameters[name]


def place(product, component="rider"):
    return pytest.approx(tuple(product.part(component).obj.Placement.Base), abs=1e-6)
