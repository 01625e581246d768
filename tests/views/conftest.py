import pytest

import SemanticFeatures as sf

from ..semantic.parts import ACROSS


@pytest.fixture(autouse=True)
def _open_document(document):
    return document


@pytest.fixture
def part(document):
    """A block of 100 by 60 by 20."""
    part = sf.new_part(document, "Bracket")
    part.add("Block", "base", length=100, width=60, height=20)
    return part


@pytest.fixture
def ribbed(part):
    """The block with two ribs of 8 by 10 across it, which leave a slot from x = 44 to 51."""
    part.add("Rib", "one", **ACROSS, x=40, width=8, height=10)
    part.add("Rib", "other", **ACROSS, x=55, width=8, height=10)
    return part
