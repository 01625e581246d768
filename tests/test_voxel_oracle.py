"""Random boxes on a whole-number grid, against the same counted on voxels without the kernel."""

import random

import networkx as nx
import numpy as np
import pytest

import SemanticFeatures as sf
from SemanticFeatures.cellular.connectivity import cavities, pieces
from SemanticFeatures.cellular.entities import area_of, volume_of
from SemanticFeatures.cellular.model import CellularModel

from .extents import ADD, CUT, box, names, outline, view_of

SIZE = 6
GRID = nx.grid_graph([range(-1, SIZE + 1)] * 3)
OUTSIDE = (-1, -1, -1)


def random_boxes(seed):
    """Every other seed starts with a large block, so that cuts make cavities and pieces."""
    rng = random.Random(seed)
    boxes = [(ADD, (0, 0, 0), (SIZE, SIZE, rng.choice([1, 2, SIZE])))] if seed % 2 else []
    for number in range(rng.randint(4, 9)):
        low, high = zip(*(sorted(rng.sample(range(SIZE + 1), 2)) for _ in range(3)), strict=True)
        boxes.append((CUT if (boxes or number) and rng.random() < 0.45 else ADD, low, high))
    return boxes


def extents_of(boxes):
    return [box(f"box{number}", *spec) for number, spec in enumerate(boxes)]


def owners_by_voxel(boxes):
    return {
        voxel: tuple(
            number
            for number, (_, low, high) in enumerate(boxes)
            if all(a <= x < b for a, x, b in zip(low, voxel, high, strict=True))
        )
        for voxel in GRID
    }


def lumps(voxels):
    return list(nx.connected_components(GRID.subgraph(voxels)))


def sizes(groups):
    return pytest.approx(sorted(map(len, groups)))


def sealed(material):
    return [space for space in lumps(set(GRID) - material) if OUTSIDE not in space]


@pytest.mark.parametrize("seed", range(60))
def test_cells_natures_and_connectivity_agree_with_voxels(seed):
    boxes = random_boxes(seed)
    extents, owners = extents_of(boxes), owners_by_voxel(boxes)
    rng = random.Random(seed)
    pairs = [(a, b) for a in range(len(boxes)) for b in range(a) if rng.random() < 0.25]
    over = nx.transitive_closure(nx.DiGraph(pairs))
    view = view_of(*extents, prevailing=[(extents[a], extents[b]) for a, b in pairs])

    cells = [
        ([f"box{number}" for number in key], len(lump))
        for key in set(owners.values()) - {()}
        for lump in lumps(voxel for voxel in GRID if owners[voxel] == key)
    ]
    assert outline(view.model)[0] == sorted(cells)

    def is_material(key):
        left = [a for a in key if not any(over.has_edge(b, a) for b in key)]
        return bool(left) and all(boxes[number][0] is ADD for number in left)

    material = {voxel for voxel in GRID if is_material(owners[voxel])}
    assert sorted(map(volume_of, pieces(view))) == sizes(lumps(material))
    assert sorted(cavity.volume for cavity in cavities(view)) == sizes(sealed(material))
    assert area_of(view.boundary()) == pytest.approx(nx.cut_size(GRID, material))


@pytest.mark.parametrize("seed", range(20))
def test_enclosed_gaps_agree_with_voxels_where_cubes_touch_along_edges(seed):
    rng = random.Random(seed)
    corners = [tuple(corner) for corner in np.ndindex(4, 4, 3) if rng.random() < 0.72]
    view = view_of(*extents_of([(ADD, low, np.add(low, 1)) for low in corners]))
    assert sorted(gap.volume for gap in view.model.gaps) == sizes(sealed(set(corners)))


def test_six_cubes_that_touch_only_along_edges_enclose_a_seventh():
    lows = [np.add((1, 1, 1), sign * axis) for axis in np.eye(3) for sign in (-1, 1)]
    view = view_of(*extents_of([(ADD, low, low + 1) for low in lows]))
    assert [cavity.volume for cavity in cavities(view)] == pytest.approx([1])
    assert len(pieces(view)) == 6


@pytest.mark.parametrize("seed", range(20))
def test_insert_then_remove_gives_back_the_same_model(seed):
    *extents, last = extents_of(random_boxes(seed))
    model = CellularModel(extents)
    larger = model.inserted(last)
    assert outline(larger) == outline(CellularModel([last, *reversed(extents)]))
    assert outline(larger.removed(last)) == outline(model)
    assert all(
        names(face.cell.extents) != names(face.beyond.extents)
        for face in larger.faces
        if face.beyond
    )


@pytest.mark.parametrize("seed", range(40))
def test_the_check_of_a_part_tree_agrees_with_voxels(tree, seed):
    boxes = random_boxes(seed)
    owners = owners_by_voxel(boxes)
    root, material, idle = None, set(), set()
    for number, (nature, low, high) in enumerate(boxes):
        inside = {voxel for voxel in GRID if number in owners[voxel]}
        after = material | inside if nature is ADD else material - inside
        if not after:
            continue  # FreeCAD cannot go on from an empty shape.
        tool = tree.box(f"box{number}", np.subtract(high, low).tolist(), low)
        root = tool if root is None else (tree.fuse if nature is ADD else tree.cut)(root, tool)
        idle |= {tool.Name} if after == material else set()
        material = after

    report = sf.check(root)
    errors = [finding for finding in report.findings if finding.severity == "error"]
    kinds = {finding.kind for finding in errors}
    assert report.volume == pytest.approx(len(material))
    assert {finding.feature for finding in errors if finding.kind == "absorption"} == idle
    assert ("disconnection" in kinds) == (len(lumps(material)) > 1)
    assert ("closure" in kinds) == bool(sealed(material))
