"""The forms under PySide6, offscreen and without FreeCAD's window."""

import runpy
from pathlib import Path

import numpy as np
import pytest
from PySide6 import QtCore, QtWidgets
from PySide6.QtTest import QTest

import SemanticFeatures as sf
from SemanticFeatures.document.checking import anatomist
from SemanticFeatures.gui import qt
from SemanticFeatures.gui.background import Background
from SemanticFeatures.gui.findings_list import FindingsList
from SemanticFeatures.gui.preferences import PreferencesPage
from SemanticFeatures.gui.widgets.constraint_forms import EquationForm, GeometricForm, RangeForm
from SemanticFeatures.gui.widgets.display_controls import DisplayControls
from SemanticFeatures.gui.widgets.entry_form import EntryForm
from SemanticFeatures.gui.widgets.family_map import FamilyMap
from SemanticFeatures.gui.widgets.family_sliders import FamilySliders
from SemanticFeatures.gui.widgets.family_table import FamilyTable
from SemanticFeatures.gui.widgets.feature_form import FeatureForm
from SemanticFeatures.gui.widgets.parameter_form import ParameterForm
from SemanticFeatures.gui.widgets.product_picture import ProductPicture
from SemanticFeatures.gui.widgets.reactions import Reactions
from SemanticFeatures.gui.widgets.rules_form import RulesForm
from SemanticFeatures.model.semantic.library import built_in
from SemanticFeatures.operations.families.tables.reading import Row
from SemanticFeatures.operations.modelling.changes import Constrain, Edit
from SemanticFeatures.operations.modelling.picking import Pick
from SemanticFeatures.views.product.classes import CLASSES
from SemanticFeatures.views.product.entries import Entry, Product

APPLICATION = QtWidgets.QApplication([])


@pytest.fixture(autouse=True)
def no_error_in_a_slot(capfd):
    yield
    assert "Traceback" not in capfd.readouterr().err


@pytest.fixture
def part(document):
    part = sf.new_part(document)
    part.add("Block", "base", length=100, width=60, height=20)
    part.add("ThroughHole", "bore", on="base.top", to="base.bottom", x=30, y=30, diameter=8)
    part.add("Protrusion", "lug", on="base.top", x=70, y=30, length=20, width=20, height=10)
    return part


@pytest.fixture
def now(part):
    return part.obj.Proxy.editor(part.obj).evaluation()


def click(button):
    QTest.mouseClick(button, QtCore.Qt.LeftButton)


def test_the_binding_is_pyside6():
    assert qt.QtCore is QtCore


@pytest.mark.parametrize("cls", built_in().values(), ids=built_in())
def test_each_class_has_a_form_with_all_of_its_parameters(now, cls):
    form = FeatureForm(now, "new", cls, {}, lambda name, _: name)
    form.more.setChecked(True)
    assert [name for name, field in form.fields.items() if not field.isHidden()] == [
        *cls.parameters
    ]
    assert not form.grab().isNull()


def test_a_feature_is_edited_by_a_number_a_choice_a_pick_and_an_expression(now):
    form = FeatureForm(now, "bore", built_in()["ThroughHole"], {}, lambda name, _: name)
    form.fields["size"].box.setCurrentText("M6")
    click(form.fields["to"].button)
    form.take(Pick("lug.bottom", np.zeros(3)))
    form.fields["x"].number.box.setValue(12.5)
    click(form.fields["y"].follows)
    QTest.keyClicks(form.fields["y"].formula, "lug.y")
    assert form.changes() == [
        Edit("bore", {"size": "M6", "to": "lug.bottom", "x": 12.5}),
        Constrain("bore_y1", "bore.y == lug.y", ("bore.y",), is_new=True),
    ]


def test_a_name_is_completed(now):
    form = EquationForm(now)
    form.show()
    QTest.keyClicks(form.text, "lug.hei")
    popup = form.text.names.popup()
    popup.setCurrentIndex(popup.model().index(0, 0))
    QTest.keyClick(popup, QtCore.Qt.Key_Return)
    QTest.keyClicks(form.text, " == 4")
    assert form.changes() == [
        Constrain("constraint1", "lug.height == 4", ("lug.height",), is_new=True)
    ]


def test_a_relation_a_range_and_rules(now):
    picks = [Pick(face, np.zeros(3)) for face in ("lug.right", "base.right")]
    relation = GeometricForm(now, picks)
    relation.relation.setCurrentText("Coplanar")
    assert (relation.changes()[0].text, relation.changes()[0].solve_for) == (
        "coplanar(lug.right, base.right)",
        ("lug.x",),
    )
    limits = RangeForm(now, ["lug"])
    limits.parameter.setCurrentText("lug.width")
    limits.ticks[0].setChecked(False)
    assert limits.changes()[0].text == "lug.width <= 40"
    rules = RulesForm(now, "bore")
    rules.show_outcome(now)
    rules.stances["splitting"].setCurrentText("forbid")
    assert (rules.changes(), rules.states["face side"].text()) == (
        [Edit("bore", {"forbid": ("splitting",)})],
        "complete",
    )


def test_hints_arrive_from_a_thread_and_are_queued(part):
    report, reactions, work = part.preview("lug", x=30), Reactions(), Background()
    reactions.show_findings("", report.findings)
    work.start(iter(report.findings[0].hints), reactions.add_hint, reactions.end_hints)
    while Background.running:
        APPLICATION.processEvents()
    reactions.hints.setCurrentRow(0)
    click(reactions.enqueue)
    assert reactions.queued == [Edit("lug", {"x": 45})]
    click(reactions.drop)
    assert reactions.queued == []
    findings = FindingsList()
    findings.show_reports([report], with_notes=True)
    assert findings.count() == 2


def test_the_displays_controls_and_the_preferences(part):
    controls = DisplayControls()
    controls.show_anatomy(anatomist(part.obj)())
    controls.features.topLevelItem(2).setCheckState(0, QtCore.Qt.Checked)
    QTest.qWait(50)
    assert (list(controls.colours), controls.cells.count()) == (["bore", "lug"], 3)
    assert not controls.graph.grab().isNull()
    page = PreferencesPage()
    page.loadSettings()
    assert page.inputs["Ghost"].value() == 85


def test_the_template_for_translators_has_every_text_that_the_forms_ask_for(now):
    asked = set()

    class Recorder(QtCore.QTranslator):
        def translate(self, context, text, *_):
            asked.update([text] * (context == "SemanticFeatures"))
            return f"»{text}"

    APPLICATION.installTranslator(recorder := Recorder())
    forms = [FeatureForm(now, "new", cls, {}, str) for cls in built_in().values()]
    forms += [GeometricForm(now, []), EquationForm(now), RangeForm(now, []), RulesForm(now, "lug")]
    forms += [Reactions(), DisplayControls(), PreferencesPage()]
    APPLICATION.removeTranslator(recorder)
    assert forms[0].more.text() == "»More parameters"
    script = Path(__file__).parents[2] / "scripts" / "translation_template.py"
    assert asked - {""} - runpy.run_path(str(script))["texts"]() == set()


def test_the_widgets_of_a_family(part, now):
    form = ParameterForm(now)
    form.drives.setCurrentText("lug.x")
    assert [change.name for change in form.changes()] == ["size1", "lug_x1"]
    family, sliders, chart, table = part.family(), FamilySliders(), FamilyMap(), FamilyTable()
    variant = family.test({"lug.x": 30}).as_variant(hints=True) | {"files": []}
    sliders.show_dials(family.dials)
    sliders.show_verdict(variant)
    click(sliders.nearest)
    slider = sliders.rows["lug.x"].slider
    slider.show_ranges(family.limits("lug.x", 40, 50).as_json())
    assert sliders.values == {"lug.x": 44}
    click(slider)
    assert sliders.values["lug.x"] == pytest.approx(105, abs=3)
    chart.show_dials(family.dials)
    chosen, squares = [], chart.start()
    chart.show_variant(0, variant)
    chart.picture.chosen.connect(chosen.append)
    QTest.mouseClick(
        chart.picture, QtCore.Qt.LeftButton, pos=QtCore.QPoint(1, chart.picture.height() - 1)
    )
    assert chosen == squares[:1]
    table.show_rows([Row(2, "a", {"lug.x": 30.0})])
    table.show_variant(0, variant)
    assert "now blind" in table.list.topLevelItem(0).text(2)
    assert not any(widget.grab().isNull() for widget in (sliders, chart, table))


def test_the_widgets_of_a_product():
    product = Product().having(*(Entry(name, CLASSES["Component"]) for name in "ab"))
    forms = {name: EntryForm(product, Entry("new", cls)) for name, cls in CLASSES.items()}
    for face in ("a.body.top", "b.body.bottom"):
        forms["PlaneContact"].take(Pick(face, np.zeros(3)))
    (change,) = forms["PlaneContact"].changes()
    assert change.values == {"on": "a.body.top", "mate": "b.body.bottom"}
    picture = ProductPicture()
    picture.show_product(product.having(change.entry_in(product)), {})
    assert (len(picture.scene().items()), picture.grab().isNull()) == (7, False)
