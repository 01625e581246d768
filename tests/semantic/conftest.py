import pytest

import SemanticFeatures as sf


@pytest.fixture
def empty(document):
    return sf.new_part(document, "Bracket")


@pytest.fixture
def part(empty):
    """A block of 100 by 60 by 20."""
    empty.add("Block", "base", length=100, width=60, height=20)
    return empty


@pytest.fixture
def bracket(part):
    """The block with a through hole, and a lug beside it."""
    part.add("ThroughHole", "bore", on="base.top", to="base.bottom", x=30, y=30, diameter=8)
    part.add("Protrusion", "lug", on="base.top", x=70, y=30, length=20, width=20, height=10)
    return part
