import pytest

from SemanticFeatures.cli.host import load_freecad

load_freecad()

from .building import POSES, UPRIGHT, Body, FreeCAD, Tree  # noqa: E402 (these need FreeCAD)


@pytest.fixture
def document():
    yield FreeCAD.newDocument("Test")
    for name in list(FreeCAD.listDocuments()):
        FreeCAD.closeDocument(name)


@pytest.fixture(params=POSES, ids=lambda pose: pose.name)
def pose(request):
    return request.param


@pytest.fixture
def posed(document, pose):
    """An empty Body, in every pose."""
    return Body(document, pose)


@pytest.fixture
def body(document):
    """An empty Body, upright and at full size."""
    return Body(document, UPRIGHT)


@pytest.fixture
def plate(body):
    """A Body with a plate of 40 by 30 by 10."""
    body.plate()
    return body


@pytest.fixture
def tree(document):
    return Tree(document)
