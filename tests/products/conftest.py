import pytest

import SemanticFeatures as sf


@pytest.fixture
def pair(document):
    """A plate of 100 by 60 by 20 and a block of 40 by 60 by 30, not yet connected."""
    product = sf.new_product(document)
    for name, (length, height) in {"plate": (100, 20), "rider": (40, 30)}.items():
        product.add("Component", name)
        product.part(name).add("Block", "body", length=length, width=60, height=height)
    return product
