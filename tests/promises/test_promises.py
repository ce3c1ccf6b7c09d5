"""What released versions promised. A later release may add to all of it, and may take nothing away.

The files beside this one are frozen. If a test here fails, change the code.
"""

import dataclasses
import inspect
import json
import runpy
from pathlib import Path

import click
import pytest
from starlette.testclient import TestClient

import rulec
from rulec.cli.main import main
from rulec.workbench.app import create
from rulec.workbench.watch import Watch

HERE = Path(__file__).parent
BOOK = HERE / "format_1"
RESULTS = json.loads((HERE / "format_1_results.json").read_text(encoding="utf-8"))
SURFACE = json.loads((HERE / "surface_1.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("version", RESULTS["versions"])
def test_format_1_opens_whole(cli, version):
    wanted = RESULTS["versions"][version]
    for inputs, outputs in zip(RESULTS["inputs"], wanted["outputs"], strict=True):
        pairs = (
            f"{name}={json.dumps(value) if isinstance(value, list) else value}"
            for name, value in inputs.items()
        )
        record = json.loads(cli("eval", "invoice", *pairs, "--at", version, "--json", "--rules", BOOK).stdout)
        assert (record["digest"], record["outputs"]) == (wanted["digest"], outputs)
    shown = rulec.load(BOOK).at(version).show()
    assert [words for words in wanted["words"] if words not in shown] == []


def test_format_1_still_passes_its_own_examples_and_checks(cli):
    assert cli("test", "--rules", BOOK).exit_code == 0
    assert [
        one for one in rulec.load(BOOK).check() if one.severity == "error" or one.code == "stale-draft"
    ] == []


def test_a_module_compiled_by_release_1_still_runs():
    module = runpy.run_path(str(HERE / "compiled_1.py.txt"))
    version = rulec.load(BOOK).at("SR-FZ-2024-001")
    for inputs in RESULTS["inputs"]:
        assert module["invoice"](**inputs) == version.evaluate("invoice", inputs)


def signature(name, function):
    """A line for each argument. One that may be given by position must keep its position."""
    for position, one in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if one.kind == one.KEYWORD_ONLY else position
        yield f"{name}({place}: {one.name}{'' if one.default is one.empty else f'={one.default!r}'})"


def python_surface():
    import rulec_runtime.support

    book = rulec.load(BOOK)
    samples = {"Rulebook": book, "Version": book.at()}
    for name in rulec.__all__:
        public = getattr(rulec, name)
        yield name
        if inspect.isfunction(public):
            yield from signature(name, public)
            continue
        fields = [one.name for one in dataclasses.fields(public)] if dataclasses.is_dataclass(public) else []
        for member in {*vars(public), *fields, *(vars(samples[name]) if name in samples else ())}:
            if not member.startswith("_"):
                yield f"{name}.{member}"
                if inspect.isfunction(method := vars(public).get(member)):
                    yield from signature(f"{name}.{member}", method)
    yield from (
        f"rulec_runtime.support.{name}" for name in vars(rulec_runtime.support) if not name.startswith("_")
    )


def command_surface():
    context = click.Context(main)
    for name in main.list_commands(context):
        yield name
        parameters = main.get_command(context, name).params
        arguments = [one for one in parameters if isinstance(one, click.Argument)]
        yield from (f"{name} argument {position}" for position in range(len(arguments)))
        for option in (one for one in parameters if one not in arguments):
            yield from (f"{name} {flag}" for flag in (*option.opts, *option.secondary_opts))
            yield from (
                f"{name} {option.opts[-1]} {choice}" for choice in getattr(option.type, "choices", ())
            )


def key_paths(value, path):
    """Keys below these are the rulebook's own names."""
    yield path
    if isinstance(value, list):
        for item in value:
            yield from key_paths(item, path)
    elif isinstance(value, dict) and not path.endswith(
        (".inputs", ".outputs", ".witness", ".before", ".after", ".value", ".assumed")
    ):
        for key, item in value.items():
            yield from key_paths(item, f"{path}.{key}")


def json_surface(cli, folder):
    data = folder / "orders.csv"
    data.write_text("side,nbo,internal_offer,limit_price\nbuy,1.10,1.07,1.62\nsell,,,x\n")
    order = ("invoice", 'fills=[{"price": 4, "size": 100}]', "day=2024-02-05", "--at", "2024-02-01")
    for name, *arguments in (
        ("check", "--rules", BOOK),
        ("test", "--rules", BOOK),
        ("log", "--rules", BOOK),
        ("eval", "--rules", BOOK),
        ("eval", *order, "--explain", "--rules", BOOK),
        ("diff", "SR-FZ-2024-001", "--rules", BOOK),
        ("run", "order_price_protection", data, "-o", folder / "decided.csv"),
        ("impact", "SR-BX-2015-034", "order_price_protection", data, "--by", "side"),
    ):
        yield from key_paths(json.loads(cli(name, *arguments, "--json").stdout), name)


def test_the_public_python_names_remain():
    assert set(SURFACE["python"]) - set(python_surface()) == set()


def test_the_commands_and_their_flags_remain():
    assert set(SURFACE["commands"]) - set(command_surface()) == set()


def test_the_json_keys_remain(cli, tmp_path):
    assert set(SURFACE["json"]) - set(json_surface(cli, tmp_path)) == set()


def route_surface():
    watch = Watch(BOOK)
    with TestClient(create(watch), base_url="http://127.0.0.1") as client:
        for path, methods in client.get("/openapi.json").json()["paths"].items():
            for method, operation in methods.items():
                yield f"{method} {path}"
                yield from (f"{method} {path}?{one['name']}" for one in operation.get("parameters", ()))
        yield from key_paths(client.get("/api/versions").json(), "/api/versions")
    watch.close()


def test_the_routes_remain():
    assert set(SURFACE["routes"]) - set(route_surface()) == set()
