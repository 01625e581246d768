"""Each kind of PartDesign feature is read: its volume is right, and it takes part in findings."""

import math
import zipfile

import pytest

import SemanticFeatures as sf

from .building import (
    Body,
    FreeCAD,
    Part,
    Placement,
    Rotation,
    Vector,
    circle,
    found,
    needs_1_0,
    notes,
    polygon,
    rectangle,
)

BORE = circle(20, 15, 6)


def cap(body, x=20, y=15, size=10):
    return body.pad("Cap", rectangle(x - size / 2, y - size / 2, size, size), 3, z=10)


def is_sound(body):
    """Whether the Body has nothing but ordinary notes, and the cells add up to its stored shape."""
    report = body.check()
    assert found(report) == []
    assert "evaluation" not in {finding.kind for finding in report.findings}
    return report.volume == pytest.approx(body.obj.Shape.Volume, rel=1e-4)


def rewritten(document, folder, change):
    """Save a document, change its XML as another FreeCAD would have written it, and open that."""
    document.saveAs(str(folder / "before.FCStd"))
    with (
        zipfile.ZipFile(folder / "before.FCStd") as old,
        zipfile.ZipFile(folder / "after.FCStd", "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            data = old.read(name)
            new.writestr(name, change(data.decode()) if name == "Document.xml" else data)
    return FreeCAD.openDocument(str(folder / "after.FCStd"))


@pytest.mark.parametrize(
    ("mode", "depth"),
    [
        ({"Type": "TwoLengths", "Length": 3, "Length2": 1}, 4),
        ({"Midplane": True, "Length": 6}, 4),
        ({"Type": "ThroughAll", "Midplane": True}, 10),
    ],
)
def test_length_modes_of_a_pocket(plate, mode, depth):
    plate.pocket("Recess", rectangle(5, 5, 10, 10), 1, z=9, **mode)
    assert plate.check().volume == plate.volume(12000 - 100 * depth)
    assert is_sound(plate)


@pytest.mark.parametrize("mode", ["UpToFace", "UpToFirst"])
def test_a_hole_up_to_a_face_is_judged_as_it_was_made(plate, mode):
    _, (top, bottom) = plate.nearest("Face", (20, 15, 10), (20, 15, 0))
    base, sketch = plate.obj.Tip, plate.sketch(BORE, z=10)
    setattr(
        sketch,
        "AttachmentSupport" if hasattr(sketch, "AttachmentSupport") else "Support",
        (base, [top]),
    )
    sketch.MapMode = "FlatFace"
    plate.add("Pocket", "Bore", Profile=sketch, Type=mode, UpToFace=(base, [bottom]))
    assert plate.check().findings == []
    cap(plate)
    assert found(plate.check()) == [("warning", "transmutation", "Bore", "Cap")]


def test_a_slanted_and_a_tapered_pad(plate):
    plate.pad("Lug", rectangle(5, 5, 8, 8), 6, z=10, TaperAngle=-10)
    plate.pad("Pin", circle(30, 15, 6), 6, z=10, UseCustomVector=True, Direction=Vector(1, 0, 2))
    assert is_sound(plate)


@pytest.mark.parametrize("head", ["None", "Counterbore", "Countersink"])
def test_a_hole_feature_under_a_cap_is_blind(posed, head):
    posed.plate()
    sizes = {"Diameter": 5, "HoleCutDiameter": 9, "HoleCutDepth": 3 if head == "Counterbore" else 0}
    hole = posed.add("Hole", "Bolt", Profile=posed.sketch(BORE + circle(7, 7, 2), z=10))
    hole.DepthType, hole.HoleCutType = "ThroughAll", head
    for name, size in sizes.items():
        setattr(hole, name, size * posed.scale)
    posed.document.recompute()
    assert posed.check().findings == []
    cap(posed, size=12)
    report = posed.check()
    assert found(report) == [("error", "transmutation", "Bolt", "Cap")]
    assert report.findings[0].message.startswith("1 of the 2 cuts in Bolt is now blind")


def test_a_drilled_hole_with_a_point_is_sealed_by_a_cap(plate):
    plate.add("Hole", "Tap", Profile=plate.sketch(BORE, z=10), Diameter=5, Depth=6)
    assert plate.check().findings == []
    cap(plate)
    assert found(plate.check()) == [("error", "closure", "Tap", "Cap")]


def test_a_revolution_with_a_groove_under_a_sleeve(body):
    def turned(kind, name, outline):
        sketch = body.sketch(outline, y=0)
        return body.add(kind, name, Profile=sketch, ReferenceAxis=(sketch, ["V_Axis"]), Angle=360)

    turned("Revolution", "Shaft", rectangle(0, 0, 10, 30))
    turned("Groove", "Seat", rectangle(8, 10, 3, 4))
    assert body.check().volume == body.volume(math.pi * (3000 - 36 * 4))
    assert is_sound(body)
    turned("Revolution", "Sleeve", rectangle(10, 5, 2, 15))
    assert found(body.check()) == [("error", "closure", "Seat", "Sleeve")]


def test_a_loft_cuts_a_tapered_passage(plate):
    wide, narrow = (
        plate.sketch(rectangle(16, 11, 8, 8), z=10),
        plate.sketch(rectangle(18, 13, 4, 4)),
    )
    plate.add("SubtractiveLoft", "Funnel", Profile=wide, Sections=[narrow])
    assert plate.check().volume == plate.volume(12000 - 10 / 3 * (64 + 16 + 32))
    cap(plate)
    assert found(plate.check()) == [("warning", "transmutation", "Funnel", "Cap")]


def test_a_pipe_cuts_a_bent_channel(plate):
    corners = [(10, 10), (10, 4), (30, 4), (30, 10)]
    spine = plate.sketch(polygon(*corners)[:3], y=15)
    profile = plate.sketch(rectangle(9, 14, 2, 2), z=10)
    plate.add("SubtractivePipe", "Channel", Profile=profile, Spine=spine, Transition="Right corner")
    assert plate.check().volume == plate.volume(12000 - 4 * 32)
    cap(plate, x=10)
    assert found(plate.check()) == [("warning", "transmutation", "Channel", "Cap")]


def test_a_helix(body):
    body.pad("Core", circle(0, 0, 20), 20)
    sketch = body.sketch(polygon((9, 2), (12, 3), (9, 4)), y=0)
    axis = (sketch, ["V_Axis"])
    body.add("AdditiveHelix", "Thread", Profile=sketch, ReferenceAxis=axis, Pitch=5, Height=7)
    assert body.obj.Shape.Volume > 2000 * math.pi + 50
    assert is_sound(body)


def test_primitives(body):
    body.add("AdditiveBox", "Block", Length=40, Width=30, Height=10)
    body.add(
        "SubtractiveCylinder", "Bore", Radius=3, Height=12, Placement=body.placement(30, 15, -1)
    )
    body.add("SubtractiveSphere", "Bubble", Radius=2, Placement=body.placement(10, 15, 5))
    body.add("AdditiveCone", "Cap", Radius1=5, Radius2=2, Placement=body.placement(30, 15, 10))
    assert found(body.check()) == [
        ("error", "closure", "Bubble", "Bubble"),
        ("warning", "transmutation", "Bore", "Cap"),
    ]


def test_a_cut_as_the_first_feature_is_the_solid_that_freecad_makes_of_it(body):
    spine = body.sketch(polygon((0, 0), (0, 10))[:1], y=0)
    body.add("SubtractivePipe", "Bar", Profile=body.sketch(rectangle(0, 0, 4, 4)), Spine=spine)
    report = body.check()
    assert report.volume == (pytest.approx(160) if body.obj.Tip.isValid() else None)


class TestPatterns:
    @pytest.fixture
    def disc(self, posed):
        posed.pad("Plate", circle(0, 0, 60), 10)
        return posed

    @pytest.mark.parametrize(
        ("settings", "degrees"),
        [({"Angle": 360}, 90), ({"Angle": 180}, 60), ({"Angle": 180, "Reversed": True}, -60)],
    )
    def test_a_copy_in_a_polar_pattern_is_judged_on_its_own(self, disc, settings, degrees):
        hole = disc.pocket("Bore", circle(20, 0, 4))
        axis = (hole.Profile[0], ["N_Axis"])
        disc.add("PolarPattern", "Ring", Originals=[hole], Axis=axis, Occurrences=4, **settings)
        cap(disc, 20 * math.cos(math.radians(degrees)), 20 * math.sin(math.radians(degrees)))
        report = disc.check()
        assert [f.message for f in report.findings] == [
            "1 of the 3 copies in Ring is now blind: Cap covers an opening."
        ]
        assert found(report) == [("error", "transmutation", "Ring", "Cap")]

    @pytest.mark.parametrize(("axis", "image"), [("V_Axis", (-10, 12)), ("H_Axis", (10, -12))])
    def test_a_mirrored_hole(self, disc, axis, image):
        hole = disc.pocket("Bore", circle(10, 12, 4))
        disc.add("Mirrored", "Mirror", Originals=[hole], MirrorPlane=(hole.Profile[0], [axis]))
        cap(disc, *image)
        report = disc.check()
        assert (found(report), notes(report)) == ([("error", "transmutation", "Mirror", "Cap")], [])

    def test_a_mirror_of_a_symmetric_hole_does_nothing(self, disc):
        hole = disc.pocket("Bore", circle(0, 12, 4))
        disc.add("Mirrored", "Mirror", Originals=[hole], MirrorPlane=(hole.Profile[0], ["V_Axis"]))
        assert found(disc.check()) == [("error", "absorption", "Mirror", "Bore")]

    def test_a_loop_on_the_plane_of_a_mirror_is_no_fault(self, disc):
        holes = disc.pocket("Bores", circle(0, 12, 4) + circle(10, 0, 4))
        disc.add(
            "Mirrored", "Mirror", Originals=[holes], MirrorPlane=(holes.Profile[0], ["V_Axis"])
        )
        assert found(disc.check()) == []

    def test_a_multi_transform_that_runs_off_the_plate(self, plate):
        hole = plate.pocket("Bore", circle(5, 5, 4))
        grid = plate.add("MultiTransform", "Grid", Originals=[hole])
        rows = [plate.document.addObject("PartDesign::LinearPattern") for _ in range(2)]
        for row, role in zip(rows, ["X_Axis", "Y_Axis"], strict=True):
            plate.obj.addObject(row)
            row.Direction, row.Length, row.Occurrences = plate.origin(role), 30, 3
        grid.Transformations = rows
        plate.obj.Tip = grid
        plate.document.recompute()
        (finding,) = plate.check().findings
        assert finding.message.startswith("3 of the 8 copies in Grid cut nothing")

    def test_scaled_copies(self, plate):
        hole = plate.pocket("Bore", circle(8, 15, 2), z=20)
        growing = plate.add("MultiTransform", "Growing", Originals=[hole])
        row, scaled = (
            plate.document.addObject(f"PartDesign::{k}") for k in ("LinearPattern", "Scaled")
        )
        plate.obj.addObjects([row, scaled])
        row.Direction, row.Length, row.Occurrences = plate.origin("X_Axis"), 24, 3
        scaled.Factor, scaled.Occurrences = 3, 3
        growing.Transformations = [row, scaled]
        plate.obj.Tip = growing
        plate.document.recompute()
        assert plate.check().volume == plate.volume(12000 - 10 * math.pi * (1 + 4 + 9))
        assert is_sound(plate)

    def test_a_bored_boss_is_copied_with_its_bore(self, plate):
        boss = plate.pad("Boss", circle(8, 15, 8), 5, z=10)
        bore = plate.pocket("Bore", circle(8, 15, 4), z=15)
        along = plate.nearest("Edge", (20, 0, 0))
        plate.add("LinearPattern", "Row", Originals=[boss, bore], Direction=along, Length=24)
        report = plate.check()
        assert report.findings == []
        assert report.volume == pytest.approx(plate.obj.Shape.Volume)

    def test_bosses_that_run_off_the_plate(self, plate):
        plate.row("Bosses", plate.pad("Boss", circle(5, 15, 4), 3, z=10), 6, 10)
        report = plate.check()
        ((severity, *rest),) = found(report)
        assert rest == ["disconnection", "Bosses", "Bosses"]
        assert (severity == "warning") == (len(plate.obj.Shape.Solids) == 1)
        assert report.findings[0].message.startswith("2 of the 5 copies in Bosses are not joined")

    def test_overlapping_copies_do_not_absorb_each_other(self, plate):
        plate.row("Row", plate.pocket("Recess", rectangle(5, 10, 6, 6), 4), 8, 2)
        assert "absorption" not in {finding.kind for finding in plate.check().findings}

    def test_parameters_that_were_not_recomputed_give_way_to_the_stored_shape(self, plate):
        plate.row("Holes", plate.pocket("Bore", circle(5, 15, 4)), 4, 10).Length = 60
        report = plate.check()
        assert (found(report), notes(report)) == ([], [("evaluation", "Holes", "Holes")])
        assert report.volume == plate.volume(12000 - 4 * 40 * math.pi)

    @needs_1_0
    def test_a_pattern_by_offset(self, plate):
        row = plate.row("Holes", plate.pocket("Bore", circle(5, 15, 4)), 4, 10)
        row.Mode, row.Offset = "offset", 15
        plate.document.recompute()
        assert plate.check().findings[0].message.startswith("1 of the 3 copies in Holes cuts")

    @needs_1_0
    def test_a_mirror_of_the_whole_body(self, plate):
        plate.pocket("Bore", BORE)
        plane = plate.origin("YZ_Plane")
        plate.add("Mirrored", "Mirror", TransformMode="Transform body", MirrorPlane=plane)
        assert plate.check().volume == plate.volume(2 * (12000 - 90 * math.pi))
        assert is_sound(plate)


class TestDressUps:
    def test_a_chamfered_hole_under_a_cap_is_blind(self, plate):
        plate.pocket("Bore", BORE)
        plate.chamfer("Lead", 1, (23, 15, 10))
        assert plate.check().findings == []
        cap(plate)
        assert found(plate.check()) == [("error", "transmutation", "Bore", "Cap")]

    def test_a_fillet_that_is_cut_away_is_absorbed(self, plate):
        plate.fillet("Round", 2, (40, 0, 5))
        plate.pocket("Corner", rectangle(35, -1, 6, 6))
        assert found(plate.check()) == [("warning", "absorption", "Round", "Corner")]

    def test_a_draft_on_the_walls_of_a_pocket_is_no_finding(self, plate):
        plate.pocket("Recess", rectangle(10, 10, 10, 10), 5)
        walls = plate.nearest("Face", (10, 15, 7), (20, 15, 7))
        plate.add(
            "Draft", "Draft", Base=walls, NeutralPlane=plate.nearest("Face", (5, 5, 10)), Angle=8
        )
        assert plate.obj.Shape.Volume != pytest.approx(11500)
        assert plate.check().findings == []

    @pytest.mark.parametrize("inward", [True, False])
    def test_a_shell_takes_a_standoff_but_not_a_lid(self, plate, inward):
        plate.add(
            "Thickness", "Shell", Base=plate.nearest("Face", (20, 15, 10)), Value=2, Reversed=inward
        )
        plate.pad("Standoff", BORE, 5, z=0)
        assert is_sound(plate)
        assert notes(plate.check()) == [("volume_clearance", "Shell", "Standoff")]
        plate.pad("Lid", rectangle(-1, -1, 42, 32), 2, z=10)
        assert found(plate.check()) == [("error", "closure", "Shell", "Lid")]


class TestBodies:
    @pytest.mark.parametrize(
        ("operation", "at", "expected"),
        [
            ("Fuse", 10, [("error", "transmutation", "Bore", "Boolean")]),
            ("Cut", 9, []),
            ("Cut", 11, [("error", "absorption", "Boolean")]),
            ("Common", 8, []),
        ],
    )
    def test_a_boolean_with_another_body(self, plate, operation, at, expected):
        plate.pocket("Bore", BORE)
        other = Body(plate.document, name="Other")
        other.pad("Lump", rectangle(15, 10, 10, 10), 3)
        other.obj.Placement = other.placement(z=at)
        plate.add("Boolean", "Boolean", Type=operation, Group=[other.obj])
        report = plate.check()
        assert (found(report), notes(report)[1:]) == (expected, [])
        assert report.volume == pytest.approx(plate.obj.Shape.Volume)
        assert [part.name for part in sf.check(plate.document).parts] == ["Body", "Other"]

    def test_a_pad_covers_a_hole_of_the_base_feature(self, body, tree):
        body.obj.BaseFeature = tree.drilled_plate()
        cap(body)
        assert found(body.check()) == [("warning", "transmutation", "Bore", "Cap")]
        assert [part.name for part in sf.check(body.document).parts] == ["Body"]

    def test_a_fault_within_a_base_body_is_reported_once(self, plate):
        plate.pocket("Idle", BORE, 2, z=20)
        second = Body(plate.document, name="Second")
        second.obj.BaseFeature = plate.obj
        cap(second)
        assert found(sf.check(plate.document)) == [("error", "absorption", "Idle")]

    def test_features_after_the_tip_do_not_count(self, plate):
        bore = plate.pocket("Bore", BORE)
        cap(plate)
        plate.obj.Tip = bore
        plate.document.recompute()
        assert plate.check().findings == []

    @needs_1_0
    def test_a_suppressed_feature_does_not_count(self, plate):
        plate.pocket("Bore", BORE)
        cap(plate).Suppressed = True
        plate.pocket("Recess", rectangle(2, 2, 5, 5), 2)
        assert plate.check().findings == []

    def test_a_feature_suppressed_by_a_newer_freecad_does_not_count(self, plate, tmp_path):
        bore = plate.pocket("Bore", BORE)
        cap(plate).Shape = plate.obj.Shape = bore.Shape
        flag = (
            '<Property name="Suppressed" type="App::PropertyBool"><Bool value="true"/></Property>'
        )

        def suppress(xml):
            start = xml.index('<Object name="Cap"', xml.index("<ObjectData"))
            replaced = "Suppressed" if hasattr(bore, "Suppressed") else "Refine"
            first = xml.index(f'<Property name="{replaced}"', start)
            return xml[:first] + flag + xml[xml.index("</Property>", first) + len("</Property>") :]

        assert sf.check(rewritten(plate.document, tmp_path, suppress).Body).findings == []

    @needs_1_0
    def test_several_solids_in_a_body_that_allows_them_are_a_warning(self, plate):
        plate.obj.AllowCompound = True
        plate.pocket("Slot", rectangle(10, -1, 4, 32))
        report = plate.check()
        assert found(report) == [("warning", "disconnection", "Plate", "Slot")]
        assert report.volume == plate.volume(10800)

    def test_an_unknown_feature_counts_by_its_difference(self, plate):
        class Drill:
            def execute(self, feature):
                hole = Part.makeCylinder(3, 10, Vector(20, 15, 0))
                feature.Shape = feature.BaseFeature.Shape.cut(hole)

        plate.add("FeaturePython", "Custom", Proxy=Drill())
        cap(plate)
        assert found(plate.check()) == [("warning", "transmutation", "Custom", "Cap")]

    def test_a_feature_that_failed_leaves_the_part_unchecked(self, plate):
        plate.fillet("Round", 50, (40, 0, 5))
        report = plate.check()
        assert (report.status, report.valid, report.volume) == ("unchecked", False, None)
        assert report.findings[0].message.startswith("FreeCAD could not compute Round")

    def test_an_edit_that_parts_the_plate_under_later_features(self, plate):
        slot = plate.pocket("Slot", rectangle(10, -1, 4, 32), 5)
        plate.pad("Boss", circle(5, 15, 4), 3, z=10)
        slot.Length = 10
        plate.document.recompute()
        report = plate.check()
        assert (report.status, found(report)[0]) == (
            "invalid",
            ("error", "disconnection", "Plate", "Slot"),
        )

    def test_an_empty_body_says_so(self, body):
        assert notes(body.check()) == [("evaluation", "Body")]


def test_a_file_from_before_bodies_has_features_without_tools(plate):
    plate.pocket("Bore", BORE)
    cap(plate)
    old, previous = FreeCAD.newDocument("Old"), None
    for feature in (plate.document.Plate, plate.document.Bore, plate.document.Cap):
        sketch = old.addObject("Sketcher::SketchObject")
        support = "AttachmentSupport" if hasattr(sketch, "AttachmentSupport") else "Support"
        setattr(sketch, support, previous and (previous, ["Face1"]))
        previous = old.addObject(feature.TypeId, feature.Name)
        previous.Profile, previous.Type, previous.Shape = sketch, feature.Type, feature.Shape
    (report,) = sf.check(old).parts
    assert (report.name, found(report)) == ("Cap", [("error", "transmutation", "Bore", "Cap")])


def test_a_check_leaves_the_document_as_it_was(plate):
    plate.row("Holes", plate.pocket("Bore", circle(5, 15, 4)), 6, 10)
    plate.fillet("Round", 2, (40, 0, 5))
    plate.obj.Placement = Placement(Vector(1, 2, 3), Rotation(10, 20, 30))
    document = plate.document
    document.Plate.Length = 12

    def state():
        shapes = [o.Shape.exportBrepToString() for o in document.Objects if hasattr(o, "Shape")]
        return shapes, [(o.State, o.Content) for o in document.Objects]

    before = state()
    assert plate.check().volume == pytest.approx(plate.obj.Shape.Volume)
    assert state() == before


def test_a_pad_covers_a_hole_that_is_drawn_in_the_plates_own_sketch(posed):
    posed.pad("Plate", rectangle(0, 0, 40, 30) + circle(10, 15, 6) + circle(30, 15, 6), 10)
    posed.pocket("Counterbore", circle(30, 15, 10), 3)
    assert posed.check().findings == []
    posed.pad("Cap", rectangle(5, 10, 10, 10), 3, z=10)
    report = posed.check()
    assert found(report) == [("warning", "transmutation", "Plate", "Cap")]
    assert report.findings[0].message == "A hole in Plate is now blind: Cap covers an opening."


def test_a_tube_may_get_a_bottom(body):
    body.pad("Tube", circle(0, 0, 30) + circle(0, 0, 24), 20)
    body.pad("Bottom", circle(0, 0, 30), 2, z=-2)
    assert body.check().findings == []
