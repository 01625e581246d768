"""What programs are written against. These lists may grow, and must never shrink."""

import inspect
import json
import subprocess
import sys

import pytest

import SemanticFeatures as sf
from SemanticFeatures.cli.arguments import parser
from SemanticFeatures.validity.findings import Kind

from . import everything
from .test_command_line import ROOT

FUNCTIONS = {
    "adopt": "obj name",
    "check": "obj against",
    "new_part": "document name",
    "new_product": "document name",
    "open_family": "obj",
    "open_part": "obj",
    "open_product": "obj",
    "open_view": "obj name settings",
}
EDITING = "add edit remove preview batch check feature features obj"
MEMBERS = {
    "part": f"{EDITING} shape cells view family constrain constraints classes define reattach "
    "replace summary",
    "view": f"{EDITING} shape cells stock setups patterns configure adjust adjustment create_job",
    "product": f"{EDITING} part require measures open_work summary",
    "family": "test ranges limits map export apply define drive parameters",
    "report": "valid findings status volume name label parts",
    "membership": "valid findings values phase nearest hints",
    "finding": "kind severity feature causes message hints",
    "feature": "name type parameters rules faces label",
    "view feature": "name type profile parameters volume faces design_features tool notes",
    "entry": "name type view parameters features label",
    "cell": "owners material volume",
}
COMMON = "--json --jobs --timeout --freecad"
FLAGS = {
    "check": f"{COMMON} --against --fail-on --html",
    "machining": f"{COMMON} --fail-on --html --stock --allowance --end-allowance --shop --strategy",
    "family": f"{COMMON} --set --table --export --part --range --sheet --encoding --output "
    "--format --hints",
}
FINDING = "kind severity feature causes message hints"
KEYS = {
    "check": {
        "": "format files",
        "files": "path error parts",
        "parts": "name label status volume findings",
        "findings": FINDING,
    },
    "machining": {
        "parts": "name label status volume findings stock features setups patterns units",
        "stock": "type volume origin axes",
        "features": "name type profile class parameters volume faces origin direction setup tools "
        "pattern design_features",
        "setups": "title side direction features finishes",
    },
    "family": {
        "": "format variants ranges",
        "variants": "values member findings status phase volume nearest name row files",
        "ranges": "name low high intervals resolution",
        "intervals": "low high below above",
        "findings": FINDING,
    },
}
KINDS = (
    "splitting disconnection boundary_clearance volume_clearance closure absorption geometric "
    "transmutation topologic dependency overconstrained underconstrained dimension constraint "
    "manufacturability requirement evaluation"
)


def missing(names, present):
    return sorted(set(names.split()) - set(present))


def test_functions_their_arguments_and_the_kinds_of_finding():
    assert missing("ClassError Finding InvalidOperation Report", sf.__all__) == []
    for name, arguments in FUNCTIONS.items():
        own = list(inspect.signature(getattr(sf, name)).parameters)
        assert (name in sf.__all__, own[: len(arguments.split())]) == (True, arguments.split())
    assert missing(KINDS, Kind) == []


def test_members(document):
    everything.build(document)
    product = sf.open_product(document.Hinge)
    part = product.part("cap")
    objects = {
        "part": part,
        "view": part.view(),
        "product": product,
        "family": part.family(),
        "report": part.check(),
        "membership": part.family().test(),
        "cell": part.cells()[0],
        "finding": product.check().findings[0],
        "feature": part.features[0],
        "view feature": part.view().features[0],
        "entry": product.features[0],
    }
    assert {name: missing(MEMBERS[name], dir(obj)) for name, obj in objects.items()} == {
        name: [] for name in MEMBERS
    }


@pytest.mark.parametrize("command", FLAGS)
def test_flags_and_json_keys(command, capsys):
    with pytest.raises(SystemExit):
        parser().parse_args([command, "--help"])
    assert missing(FLAGS[command], capsys.readouterr().out.split()) == []
    file = ROOT / "tests" / "samples" / "everything-format1-freecad-0.20.FCStd"
    own = ["--part", "Leaf", "--set", "thickness=1", "--range", "thickness=4:6"] * (
        command == "family"
    )
    line = [sys.executable, "-B", "-m", "SemanticFeatures", command, file, "--json", *own]
    found, pending = (
        {},
        [("", json.loads(subprocess.run(line, cwd=ROOT, capture_output=True).stdout))],
    )
    for name, value in pending:
        if isinstance(value, dict):
            found.setdefault(name, set()).update(value)
            pending += value.items()
        elif isinstance(value, list):
            pending += [(name, entry) for entry in value]
    assert {name: missing(keys, found[name]) for name, keys in KEYS[command].items()} == {
        name: [] for name in KEYS[command]
    }
