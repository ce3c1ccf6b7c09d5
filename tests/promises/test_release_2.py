"""What the release with format 2 promised, beyond the first. The files beside this one are frozen."""

import json
import runpy
from pathlib import Path

import pytest

import rulec
from promises.test_promises import command_surface, json_surface, key_paths, python_surface, route_surface

HERE = Path(__file__).parent
BOOK = HERE / "format_2"
RESULTS = json.loads((HERE / "format_2_results.json").read_text(encoding="utf-8"))
SURFACE = json.loads((HERE / "surface_2.json").read_text(encoding="utf-8"))


def evaluated(cli, version, inputs, *flags):
    pairs = (f"{name}={value}" for name, value in inputs.items())
    return json.loads(
        cli("eval", "invoice", *pairs, "--at", version, *flags, "--json", "--rules", BOOK).stdout
    )


@pytest.mark.parametrize("version", RESULTS["versions"])
def test_format_2_opens_whole(cli, version):
    wanted = RESULTS["versions"][version]
    for inputs, outputs in zip(RESULTS["inputs"], wanted["outputs"], strict=True):
        record = evaluated(cli, version, inputs)
        assert (record["digest"], record["outputs"]) == (wanted["digest"], outputs)
    shown = " ".join(rulec.load(BOOK).at(version).show().split())
    assert [words for words in wanted["words"] if words not in shown] == []


def test_format_2_keeps_its_seal_and_passes_its_examples_and_checks(cli):
    assert cli("test", "--rules", BOOK).exit_code == 0
    assert [found for found in rulec.load(BOOK).check() if found.severity == "error"] == []
    memo = cli("memo", "SR-FZ-2024-011", "--format", "text", "--rules", BOOK).stdout
    assert "The surcharge rises from $2 to $3" in memo


def test_a_module_compiled_by_release_2_still_runs():
    module = runpy.run_path(str(HERE / "compiled_2.py.txt"))
    version = rulec.load(BOOK).at("2024-07-01")
    for inputs in RESULTS["inputs"]:
        assert module["invoice"](**inputs) == version.evaluate("invoice", inputs)


def later_json_surface(cli, folder):
    yield from json_surface(cli, folder)
    yield from key_paths(evaluated(cli, "2024-07-01", RESULTS["inputs"][0], "--explain"), "eval")
    for name, *arguments in (("log",), ("diff", "SR-FZ-2024-011"), ("diff", "SR-FZ-2024-012")):
        yield from key_paths(json.loads(cli(name, *arguments, "--json", "--rules", BOOK).stdout), name)


@pytest.mark.parametrize(
    ("part", "surface"),
    [("python", python_surface), ("commands", command_surface), ("routes", route_surface)],
)
def test_the_names_remain(part, surface):
    assert set(SURFACE[part]) - set(surface()) == set()


def test_the_json_keys_remain(cli, tmp_path):
    assert set(SURFACE["json"]) - set(later_json_surface(cli, tmp_path)) == set()
