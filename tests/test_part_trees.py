"""Part workbench trees, plain solids, containers and links."""

import math

import pytest

import SemanticFeatures as sf

from .building import Part, Placement, Rotation, Vector, circle, found, notes

ASKEW = Placement(Vector(5, 6, 7), Rotation(Vector(1, 1, 0), 50))


def cap(tree):
    return tree.box("Cap", (10, 10, 3), (15, 10, 10))


def part_names(document):
    return [part.name for part in sf.check(document).parts]


@pytest.mark.parametrize("order", [1, -1])
def test_a_fused_box_covers_a_hole_whichever_comes_first(tree, order):
    report = sf.check(tree.fuse(*[tree.drilled_plate(), cap(tree)][::order], at=ASKEW))
    assert found(report) == [("warning", "transmutation", "Bore", "Cap")]
    assert report.volume == pytest.approx(12300 - 90 * math.pi)
    assert part_names(tree.document) == ["Fusion"]


def test_the_placement_of_an_operation_moves_its_operands(tree):
    moved = tree.drilled_plate(at=(10, 0, 0))
    assert sf.check(tree.fuse(moved, cap(tree))).findings == []


def test_a_cut_acts_only_on_its_own_operand(tree):
    pin = tree.cylinder("Pin", 2, 14, (22.5, 15, -2))
    report = sf.check(tree.fuse(pin, tree.drilled_plate()))
    assert found(report) == [("warning", "volume_clearance", "Bore", "Pin")]
    assert report.volume == pytest.approx(tree.document.Fusion.Shape.Volume)


@pytest.mark.parametrize(("kind", "links"), [("MultiFuse", "Shapes"), ("Compound", "Links")])
def test_the_tool_is_named_and_not_the_cut(tree, kind, links):
    tools = [tree.cylinder(name, 4, 12, (x, 15, -1)) for name, x in [("Hit", 0), ("Miss", 60)]]
    both = tree.add(kind, "Tools", (10, 0, 0), **{links: tools})
    root = tree.cut(tree.box("Plate", (40, 30, 10)), both)
    assert found(sf.check(root)) == [("error", "absorption", "Miss")]


def test_a_cut_within_a_tool_that_does_nothing_is_found(tree):
    tool = tree.cut(tree.box("Tool", (5, 5, 5), (5, 5, 7)), tree.box("Idle", (1, 1, 1), (50, 0, 0)))
    root = tree.cut(tree.box("Plate", (40, 30, 10)), tool, "Root")
    assert found(sf.check(root)) == [("error", "absorption", "Idle")]


def test_a_slot_parts_a_box(tree):
    root = tree.cut(tree.box("Plate", (40, 30, 10)), tree.box("Slot", (4, 32, 12), (10, -1, -1)))
    report = sf.check(root)
    assert found(report) == [("error", "disconnection", "Plate", "Slot")]
    assert report.findings[0].message == "Slot cuts a piece of 3000 mm³ off Plate."


def test_a_bridge_over_the_slot_mends_it(tree):
    halves = tree.cut(tree.box("Plate", (40, 30, 10)), tree.box("Slot", (4, 32, 12), (10, -1, -1)))
    assert sf.check(tree.fuse(halves, tree.box("Bridge", (10, 4, 2), (7, 0, 10)))).valid


def test_a_tool_that_swallows_the_part_is_an_error(tree):
    report = sf.check(tree.cut(tree.box("Plate", (1, 1, 1), (1, 1, 1)), tree.box("All", (9, 9, 9))))
    assert (report.status, report.volume) == ("invalid", 0)


def test_a_common_trims_a_hole_away(tree):
    shapes = [tree.box("Keep", (10, 30, 10)), tree.drilled_plate()]
    report = sf.check(tree.add("MultiCommon", "Common", Shapes=shapes))
    assert found(report) == [("warning", "absorption", "Bore", "Keep")]
    assert report.volume == pytest.approx(3000)


def test_a_compound_may_be_in_pieces_and_may_overlap(tree):
    boxes = [tree.box(name, (10, 10, 10), (x, 0, 0)) for name, x in [("A", 0), ("B", 5), ("C", 30)]]
    report = sf.check(tree.add("Compound", "Compound", Links=boxes))
    assert found(report) == [("warning", "disconnection", "C", "C")]
    assert report.volume == pytest.approx(2500)


def test_a_fillet_keeps_the_features_beneath_it(tree):
    covered = tree.fuse(tree.drilled_plate(), cap(tree), at=ASKEW)
    longest = max(range(len(covered.Shape.Edges)), key=lambda n: covered.Shape.Edges[n].Length)
    root = tree.add("Fillet", "Fillet", Base=covered, Edges=[(longest + 1, 2, 2)])
    report = sf.check(root)
    assert (found(report), notes(report)) == ([("warning", "transmutation", "Bore", "Cap")], [])
    assert report.volume == pytest.approx(12300 - 90 * math.pi - 40 * (4 - math.pi))


def test_an_extrusion_as_a_tool(tree):
    outline = tree.add("Circle", "Outline", (20, 15, 0), Radius=3)
    bore = tree.add("Extrusion", "Bore", Base=outline, Dir=Vector(0, 0, 10), Solid=True)
    root = tree.fuse(tree.cut(tree.box("Plate", (40, 30, 10)), bore), cap(tree))
    assert found(sf.check(root)) == [("warning", "transmutation", "Bore", "Cap")]


def test_an_unknown_type_counts_by_its_difference(tree):
    class Lid:
        def execute(self, obj):
            obj.Shape = obj.Base.Shape.fuse(Part.makeBox(10, 10, 3, Vector(15, 10, 10)))

    custom = tree.document.addObject("Part::FeaturePython", "Custom")
    custom.addProperty("App::PropertyLink", "Base")
    custom.Base, custom.Proxy = tree.drilled_plate(), Lid()
    tree.document.recompute()
    assert found(sf.check(custom)) == [("warning", "transmutation", "Bore", "Custom")]


def test_a_mirror_image_and_its_source_are_two_parts(tree):
    tree.add("Mirroring", "Mirror", Source=tree.drilled_plate(), Normal=Vector(1, 0, 0))
    assert part_names(tree.document) == ["Cut", "Mirror"]
    assert sf.check(tree.document).findings == []


def test_a_box_covers_a_hole_of_a_body(plate, tree):
    plate.pocket("Bore", circle(20, 15, 6))
    plate.pocket("Idle", circle(60, 15, 6))
    root = tree.fuse(plate.obj, cap(tree))
    assert found(sf.check(root)) == [("error", "transmutation", "Bore", "Cap")]
    assert part_names(tree.document) == ["Body", "Fusion"]


def test_a_chain_of_operations_longer_than_pythons_stack(tree):
    root = tree.box("Box", (1, 2, 3))
    for _ in range(1100):
        root, previous = tree.document.addObject("Part::Compound"), root
        root.Links, root.Shape = [previous], tree.document.Box.Shape
    report = sf.check(root)
    assert (report.findings, report.volume) == ([], pytest.approx(6))


def test_a_failed_operation_is_unchecked(tree):
    report = sf.check(tree.add("Cut", "Cut", Base=tree.box("Plate", (40, 30, 10))))
    assert (report.status, found(report)) == ("unchecked", [("error", "evaluation", "Cut", "Cut")])


class TestPlainSolids:
    HOLLOW = Part.makeBox(10, 10, 10).cut(Part.makeSphere(2, Vector(5, 5, 5)))

    def test_a_sound_one_has_no_finding(self):
        report = sf.check(Part.makeTorus(10, 2))
        assert (report.findings, report.volume) == ([], pytest.approx(80 * math.pi**2))

    def test_a_cavity(self, tree):
        report = sf.check(tree.add("Feature", "Solid", ASKEW, Shape=self.HOLLOW))
        assert found(report) == [("error", "closure", "Solid", "Solid")]
        assert "33.5 mm³" in report.findings[0].message

    @pytest.mark.parametrize(("corner", "parted"), [((1, 0, 0), False), ((1, 1, 0), True)])
    def test_solids_are_joined_by_a_face_only(self, tree, corner, parted):
        pair = Part.Compound([Part.makeBox(1, 1, 1), Part.makeBox(1, 1, 1, Vector(*corner))])
        report = sf.check(tree.add("Feature", "Solid", Shape=pair))
        assert found(report) == [("error", "disconnection", "Solid", "Solid")] * parted

    def test_a_solid_with_a_face_missing_is_not_valid(self, tree):
        leaky = Part.Solid(Part.Shell(Part.makeBox(1, 1, 1).Faces[:5]))
        report = sf.check(tree.add("Feature", "Solid", Shape=leaky))
        assert not report.valid
        assert report.findings[0].kind == "evaluation"


class TestContainers:
    def test_a_link_is_checked_as_what_it_shows(self, tree):
        root = tree.fuse(tree.drilled_plate(), cap(tree))
        link = tree.add("App::Link", "Link", ASKEW, LinkedObject=root)
        assert found(sf.check(link)) == [("warning", "transmutation", "Bore", "Cap")]
        assert part_names(tree.document) == ["Fusion"]

    def test_links_as_operands(self, tree):
        drilled = tree.add("App::Link", "Copy", (100, 0, 0), LinkedObject=tree.drilled_plate())
        lid = tree.add("App::Link", "Lid", (115, 10, 10), LinkedObject=cap(tree))
        assert found(sf.check(tree.fuse(drilled, lid))) == [
            ("warning", "transmutation", "Bore", "Lid")
        ]

    def test_an_app_part_holds_several_parts(self, plate, tree):
        plate.pocket("Idle", circle(60, 15, 6))
        group = tree.add("App::Part", "Assembly", ASKEW)
        group.addObjects([plate.obj, tree.box("Spacer", (1, 2, 3))])
        report = sf.check(group)
        assert [(part.name, part.status) for part in report.parts] == [
            ("Body", "invalid"),
            ("Spacer", "valid"),
        ]
        assert (report.valid, report.volume) == (False, pytest.approx(12006))

    def test_a_feature_stands_for_its_body(self, plate):
        assert sf.check(plate.document.Plate).name == "Body"

    def test_what_cannot_be_checked_gets_a_clear_error(self, tree):
        with pytest.raises(ValueError, match="Outline holds no solid"):
            sf.check(tree.add("Circle", "Outline"))
        with pytest.raises(TypeError, match="but got str"):
            sf.check("Body")
