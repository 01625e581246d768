import FreeCADGui
import pytest

import SemanticFeatures as sf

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
    part = sf.new_part(document, "Bracket")
    with part.batch():
        part.add("Block", "base", length=100, width=60, height=20)
        part.add("ThroughHole", "bore", on="base.top", to="base.bottom", x=30, y=30, diameter=8)
        part.add("Protrusion", "lug", on="base.top", x=70, y=30, length=20, width=20, height=10)
    look()
    return part
