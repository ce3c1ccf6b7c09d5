"""`rulec eval`: one decision, or the list of decisions."""

import sys
from pathlib import Path
from typing import Any

import click

from rulec.book.signatures import describe_decision
from rulec.book.version import BookVersion
from rulec.cli.common import (
    at_option,
    heading,
    json_option,
    named_values,
    open_book,
    print_diagnostics,
    print_json,
    rules_option,
    wrapped,
)
from rulec.cli.steps import explanation_lines, value_lines
from rulec.source import limits
from rulec_runtime.errors import fault
from rulec_runtime.files import read_bytes


@click.command("eval")
@click.argument("decision", required=False)
@click.argument("inputs", nargs=-1, metavar="[NAME=VALUE]...", callback=named_values)
@click.option(
    "--input", "input_file", metavar="FILE", help="Read inputs from a YAML or JSON file; - is standard input."
)
@click.option("--explain", is_flag=True, help="Show each step, with its provision and filing.")
@at_option
@json_option
@rules_option
def command(
    decision: str | None,
    inputs: dict[str, str],
    input_file: str | None,
    explain: bool,
    at: str | None,
    as_json: bool,
    rules: str | None,
) -> None:
    """Decide one case. With no decision, list the decisions and their inputs."""
    version = open_book(rules).at(at)
    if decision is None:
        _list_decisions(version, as_json)
        return
    # An unknown decision is reported before any input is read.
    version.compiled.program(decision)
    given = _file_inputs(input_file) if input_file else {}
    given |= {name: _typed_input(name, text) for name, text in inputs.items()}
    answer = version.explain(decision, given) if explain else version.decide(decision, given)
    print_diagnostics(answer.warnings)
    if as_json:
        print_json(answer.to_json())
        return
    click.echo(heading(f"{decision} at {version.name}"))
    for name, expr in answer.program.outputs.items():
        click.echo("\n".join(value_lines(f"  {name}: ", answer.outputs[name], expr.type)))
    if explain:
        click.echo("\n".join(explanation_lines(answer.reasons, answer.notes)))


def _parsed(data: bytes, name: str) -> Any:
    from rulec.source.yaml_tree import read_data

    return read_data(data, name)


def _typed_input(name: str, text: str) -> Any:
    """An input from the command line. Records may be typed as YAML, which needs fewer quotes than JSON."""
    if text.replace(" ", "").startswith(("{", "[{")):
        return _parsed(text.encode(), f"the value of {name}")
    return text


def _is_recorded_answer(data: dict[str, Any]) -> bool:
    """Whether this is the output of `eval --json`, which can be given back to reproduce the decision."""
    return {"decision", "digest", "inputs", "outputs"} <= data.keys() and isinstance(data["inputs"], dict)


def _file_inputs(name: str) -> dict[str, Any]:
    data = sys.stdin.buffer.read() if name == "-" else read_bytes(Path(name), limits.FILE_BYTES)
    given = _parsed(data, name)
    if not isinstance(given, dict):
        raise fault("bad-input", "an input file holds `name: value` lines, or one JSON object", file=name)
    return dict(given["inputs"] if _is_recorded_answer(given) else given)


def _list_decisions(version: BookVersion, as_json: bool) -> None:
    described = [describe_decision(version.compiled, name) for name in version.decisions]
    if as_json:
        print_json({"version": version.name, "decisions": described})
        return
    for decision in described:
        click.echo(f"{heading(decision['name'])}  ({decision['citation']})")
        width = max((len(given["name"]) for given in decision["inputs"]), default=0)
        for given in decision["inputs"]:
            click.echo(
                wrapped(f"{given['name']:{width}}  {given['description']}", indent=2, hanging=width + 2)
            )
        outputs = ", ".join(output["name"] for output in decision["outputs"])
        click.echo(wrapped(f"gives {outputs}", indent=2, hanging=2) + "\n")
    if not described:
        click.echo(f"There are no decisions at {version.name}.")
