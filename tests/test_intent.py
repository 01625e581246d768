"""Recorded intent, accepted findings, and the report as a web page."""

import json
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest

import SemanticFeatures as sf
from SemanticFeatures.document.checking import accept, review_part
from SemanticFeatures.document.guarding import store_intent
from SemanticFeatures.operations.checking.intent import Intent

from .building import Part, Vector, circle, found, rectangle


def run(*arguments):
    command = [sys.executable, "-m", "SemanticFeatures", "check", *arguments]
    return subprocess.run(
        command, cwd=Path(__file__).parents[1], capture_output=True, text=True, check=False
    )


def accept_first(body, reason=""):
    review = review_part(body.obj)
    accept(body.obj, review, review.report.findings[0], reason)


@pytest.fixture
def capped(plate):
    plate.pocket("Bore", circle(20, 15, 6))
    plate.pad("Cap", rectangle(15, 10, 10, 10), 3, z=10)
    return plate


def test_the_command_line_holds_a_guarded_body_to_its_intent(document, body, tmp_path):
    plate = body.pad("Plate", rectangle(0, 0, 40, 30), 10, z=10, Reversed=True)
    body.pocket("Hole", circle(20, 15, 6), 10)
    store_intent(body.obj, Intent(guarded=True).following(review_part(body.obj)))
    plate.Length = 12
    document.recompute()
    document.saveAs(str(tmp_path / "plate.FCStd"))
    assert (found(body.check()), run(tmp_path).returncode) == (
        [("error", "transmutation", "Hole", "Plate")],
        1,
    )
    accept_first(body)
    document.save()
    assert run(tmp_path, "--fail-on", "warning").returncode == 0


def test_an_acceptance_holds_until_its_situation_changes(document, capped):
    accept_first(capped, "a sensor well")
    (note,) = capped.check().findings
    assert (note.severity, note.message.endswith("(accepted as intended: a sensor well).")) == (
        "note",
        True,
    )
    document.Cap.Length = 5
    document.recompute()
    assert capped.check().valid
    document.Bore.Profile[0].Geometry = [Part.Circle(Vector(20, 15, 0), Vector(0, 0, 1), 4)]
    document.recompute()
    assert found(capped.check()) == [("error", "transmutation", "Bore", "Cap")]


def test_an_acceptance_is_undone(document, capped):
    accept_first(capped)
    document.undo()
    assert not capped.check().valid


@pytest.mark.parametrize(
    "text", ["{", "[]", '{"format": 2}', '{"format": 1, "features": {"a": 3}}']
)
def test_a_damaged_intent_is_said_and_excuses_nothing(capped, text):
    accept_first(capped)
    capped.obj.SemanticIntent = text
    assert [finding[:2] for finding in found(sf.check(capped.obj))] == [
        ("error", "transmutation"),
        ("warning", "evaluation"),
    ]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.text = [], set(), ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, data):
        self.text += data


def test_the_page_has_a_picture_of_each_finding_and_keeps_text_as_text(document, capped, tmp_path):
    document.Cap.Label = "<script>alert(1)</script>"
    capped.pocket("Idle", circle(60, 15, 6), 3)
    document.saveAs(str(tmp_path / "<img src=x>.FCStd"))
    (tmp_path / "empty.step").touch()
    done = run(tmp_path, "--html", tmp_path / "report.html", "--json")
    page = Page((tmp_path / "report.html").read_text())
    assert (page.tags.count("svg"), page.tags.count("article")) == (2, 2)
    assert not {"script", "img", "link"} & {*page.tags} and not {"src", "href"} & page.attributes
    for text in ("<script>alert(1)</script> covers", "<img src=x>.FCStd", "The file is empty."):
        assert text in page.text
    assert [*json.loads(done.stdout)["files"][0]["parts"][0]] == [
        "name",
        "label",
        "status",
        "volume",
        "findings",
    ]


def test_a_page_is_never_written_over_a_design(tmp_path):
    (design := tmp_path / "part.FCStd").write_text("mine")
    assert (run(design, "--html", design).returncode, design.read_text()) == (2, "mine")
