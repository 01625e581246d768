import math

import pytest

from SemanticFeatures.cellular.entities import area_of, volume_of
from SemanticFeatures.cellular.graph import interaction_graph
from SemanticFeatures.cellular.model import CellularModel, neighbourhood
from SemanticFeatures.cellular.natures import Precedence
from SemanticFeatures.cellular.view import View
from SemanticFeatures.geometry.extent import Extent
from SemanticFeatures.geometry.kernel import Part
from SemanticFeatures.validity import detectors

from .extents import ADD, CUT, box, cylinder, footprint, names, outline, view_of


@pytest.fixture
def base():
    return box("base", ADD, (0, 0, 0), (40, 30, 10))


@pytest.fixture
def slot():
    return box("slot", CUT, (15, 0, 6), (25, 30, 10))


def test_overlapping_extents_share_a_cell(base, slot):
    model = CellularModel([base, slot])
    assert outline(model)[0] == [(["base"], 10800), (["base", "slot"], 1200)]
    one, other = model.cells
    assert one.is_adjacent(other)


def test_a_face_between_two_cells_has_two_sides_with_their_own_owners(base):
    lug = box("lug", ADD, (5, 5, 10), (15, 15, 14))
    (foot,) = CellularModel([base, lug]).faces_of(lug, "bottom")
    assert list(map(str, foot.owners())) == ["lug.bottom"]
    assert list(map(str, foot.partner.owners())) == ["base.top"]
    assert foot.partner.partner is foot
    assert foot.normals[0] == pytest.approx(-foot.partner.normals[0])


def test_coinciding_faces_share_a_cell_face(base, slot):
    model = CellularModel([base, slot])
    (roof,) = model.faces_of(slot, "top")
    assert sorted(map(str, roof.owners())) == ["base.top", "slot.top"]
    assert roof.partner is None
    assert [face.area for face in model.faces_of(base, "top")] == pytest.approx([450, 450, 300])
    assert roof.is_adjacent(model.faces_of(slot, "left")[0])
    assert not roof.is_adjacent(model.faces_of(slot, "bottom")[0])


def test_a_named_edge_is_made_of_cell_edges(base, slot):
    model = CellularModel([base, slot])
    front_top = model.edges_of(base, ("front", "top"))
    assert sorted(edge.shape.Length for edge in front_top) == pytest.approx([10, 15, 15])
    assert sum(edge.shape.Length for edge in model.edges_of(slot)) == pytest.approx(4 * 44)


def test_an_edge_that_only_the_fuse_made_has_no_owner(base):
    pin = cylinder("pin", ADD, (20, 15, 5), 6, 10)
    unowned = [e for e in CellularModel([base, pin]).edges if not e.owners() and e.shape.isClosed()]
    assert [edge.shape.Length for edge in unowned] == pytest.approx([6 * math.pi])


def test_the_boundary_is_where_one_side_is_material(base, slot):
    view = view_of(base, slot)
    assert area_of(view.boundary()) == pytest.approx(3800 + 2 * 120 - 2 * 40)
    assert area_of(view.faces_of(slot, on_boundary=True)) == pytest.approx(300 + 2 * 120)
    assert area_of(view.faces_of(slot, on_boundary=False)) == pytest.approx(300 + 2 * 40)
    assert volume_of(view.cells(CUT, within=base)) == pytest.approx(1200)


def test_a_cut_wins_unless_an_addition_prevails_over_it(base, slot):
    rib = box("rib", ADD, (15, 10, 6), (25, 12, 9))
    assert view_of(base, slot, rib).volume == pytest.approx(10800)
    assert view_of(rib, slot, base, prevailing=[(rib, slot)]).volume == pytest.approx(10860)


def test_precedence_carries_on_through_a_chain(base, slot):
    rib = box("rib", ADD, (15, 10, 6), (25, 12, 8))
    knob = box("knob", ADD, (18, 10, 8), (20, 12, 9))
    view = view_of(base, slot, rib, knob, prevailing=[(knob, rib), (rib, slot)])
    assert view.volume == pytest.approx(10800 + 40 + 4)


def test_a_cycle_of_precedence_is_refused(base, slot):
    with pytest.raises(ValueError, match=r"cycle: (base, slot|slot, base)"):
        Precedence([(base, slot), (slot, base)])


def test_views_keep_their_own_owners_and_can_be_compared(base):
    rib = box("rib", ADD, (0, 0, 10), (10, 30, 15))
    stock = box("stock", ADD, (0, 0, 0), (40, 30, 15), view="machining")
    step = box("step", CUT, (10, 0, 10), (40, 30, 15), view="machining")

    def both(model):
        return View(model, Precedence()), View(model, Precedence(), "machining")

    model = CellularModel([base, rib, stock])
    design, machining = both(model)
    (spare,) = design.inconsistent_cells(machining)
    assert (spare.volume, spare.owners(), spare.owners("machining")) == (
        pytest.approx(4500),
        (),
        (stock,),
    )
    design, machining = both(model.inserted(step))
    assert design.is_consistent(machining)


def test_features_overlap_in_a_cell_a_face_or_an_edge(base, slot):
    lug = box("lug", ADD, (5, 5, 10), (10, 10, 14))
    corner = box("corner", ADD, (40, 30, 0), (45, 35, 10))
    far = box("far", ADD, (50, 0, 0), (55, 5, 5))
    view = view_of(base, slot, lug, corner, far)
    assert names(view.model.overlapping(base)) == ["corner", "lug", "slot"]
    assert view.boundaries_meet(base, slot)
    assert not view.boundaries_meet(lug, slot)


def test_the_graph_points_from_the_acting_feature_to_the_affected_one(base, slot):
    lug = box("lug", ADD, (5, 5, 10), (10, 10, 14))
    cross = box("cross", CUT, (0, 20, 7), (40, 24, 10))
    graph = interaction_graph(view_of(base, slot, lug, cross, prevailing=[(lug, base)]))
    assert sorted(graph.edges(data="mode")) == [
        ("cross", "base", "volume"),
        ("cross", "slot", "volume"),
        ("lug", "base", "boundary"),
        ("slot", "base", "volume"),
        ("slot", "cross", "volume"),
    ]


def test_removing_an_extent_merges_what_it_split(base, slot):
    model = CellularModel([base, slot]).removed(slot)
    assert (len(model.cells), len(model.faces), len(model.edges)) == (1, 6, 12)
    assert model.removed(base).cells == []


def test_a_neighbourhood_gives_the_same_finding_as_the_whole(base):
    holes = [cylinder(f"hole{n}", CUT, (5 + 10 * n, 15, 0), 4, 10) for n in range(4)]
    lug = box("lug", ADD, (12, 15, 10), (18, 20, 13))
    extents = [base, *holes, lug]
    near = neighbourhood(extents, [holes[1]])
    assert names(near) == ["base", "hole1", "lug"]
    for view in (view_of(*extents), view_of(*near)):
        cover = detectors.boundary_clearance(footprint(view, holes[1], "top", "bottom"), view)
        assert (cover.causes, cover.amount) == ({lug}, pytest.approx(2 * math.pi))


def test_wrong_extents_are_refused(base, slot):
    with pytest.raises(ValueError, match="6 faces but 1 names"):
        Extent("base", ADD, base.solid, ["top"])
    with pytest.raises(ValueError, match="one solid"):
        Extent("sheet", ADD, Part.makePlane(1, 1), ["top"])
    with pytest.raises(ValueError, match="only once"):
        CellularModel([base, base])
    with pytest.raises(KeyError, match="slot"):
        CellularModel([base]).removed(slot)
