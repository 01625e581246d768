import FreeCADGui
import pytest

from ..families.prototypes import bracket
from .window import error_log, look, settle


@pytest.fixture(autouse=True)
def workbench(document):
    FreeCADGui.activateWorkbench("SemanticFeaturesWorkbench")
    yield
    settle()
    assert not (log := error_log()), "\n".join(log[:40])


@pytest.fixture
def drilled(document):
    """A block of 100 by 60 by 20 with a through hole, and a lug beside it."""
    part = bracket(document)
    look()
    return part
