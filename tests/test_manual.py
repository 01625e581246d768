"""The manual's examples run, its links lead somewhere, and its generated page is current."""

import re
import runpy
import shlex
from pathlib import Path

import pytest

import SemanticFeatures as sf
from SemanticFeatures.cli.arguments import parser
from SemanticFeatures.validity.findings import Kind

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if blocks(page, "python")],
    ids=lambda page: page.name,
)
def test_an_example_ends_with_a_valid_part(document, page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "example.py").write_text("\n".join(blocks(page, "python")))
    assert runpy.run_path(str(tmp_path / "example.py"))["part"].check().valid


def test_the_command_lines_in_it_are_understood():
    texts = (text for page in PAGES for kind in ("sh", "yaml") for text in blocks(page, kind))
    calls = re.findall(
        r"(?:scripts/run|semantic-features) ([a-z][^\[#\n]*)$", "\n".join(texts), re.M
    )
    commands = {
        parser().parse_args(shlex.split(call) + ["a"] * (" " not in call)).command for call in calls
    }
    assert commands == {"check", "machining", "family"}


def test_each_kind_of_finding_has_its_picture_and_that_shows_it(document):
    pictures = runpy.run_path(str(ROOT / "scripts" / "finding_pictures.py"))["pictures"]()
    assert sorted(pictures) == sorted(Kind)
    page = (ROOT / "docs" / "findings.md").read_text()
    assert [kind for kind in Kind if f"images/{kind}.svg" not in page] == []


def test_the_example_classes_work(document, tmp_path):
    (tmp_path / "mine.toml").write_text(*blocks(ROOT / "docs" / "class-files.md", "toml"))
    part = sf.new_part(document)
    part.define(tmp_path / "mine.toml")
    part.add("Block", "base", length=100, width=60, height=20)
    part.add("KeySeat", "seat", on="base.top", x=30, y=30, length=20, width=6, depth=3)
    stud = part.add("Stud", "stud", on="base.top", x=70, y=30, diameter=6, height=9)
    assert stud.faces == ["bottom", "collar", "shoulder", "side", "top"]


def test_the_page_of_classes_is_current():
    page = runpy.run_path(str(ROOT / "scripts" / "class_reference.py"))["page"]()
    assert page == (ROOT / "docs" / "classes.md").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"\]\(([^)#]+)[^)]*\)", page.read_text())
    assert [link for link in links if not (page.parent / link).exists()] == []
