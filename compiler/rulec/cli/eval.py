"""`rulec eval`: one decision, or the list of decisions."""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from textwrap import shorten
from typing import Any

import click

from rulec.book.input_doubts import lost_dollars
from rulec.book.signatures import describe_decision
from rulec.book.version import Answer, BookVersion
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
from rulec_runtime.errors import Diagnostic, RulecError, fault
from rulec_runtime.files import read_bytes
from rulec_runtime.values import show

_LONGEST_FACT = 300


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
    answer = _decide(version, decision, _read_file(input_file) if input_file else {}, inputs, explain)
    print_diagnostics(answer.warnings)
    if as_json:
        print_json(answer.to_json())
        return
    click.echo(heading(f"{decision} at {version.name}"))
    for name, expr in answer.program.outputs.items():
        click.echo("\n".join(value_lines(f"  {name}: ", answer.outputs[name], expr.type)))
    if explain:
        click.echo("\n".join(explanation_lines(answer.reasons, answer.notes)))
    if answer.inputs:
        click.echo("\n" + wrapped(f"The facts were read as: {_facts(answer)}", hanging=2))


def _decide(
    version: BookVersion, decision: str, from_file: dict[str, Any], typed: dict[str, str], explain: bool
) -> Answer:
    doubts: list[Diagnostic] = []
    is_replay = _is_recorded_answer(from_file)
    if is_replay:
        doubts += _other_calendar(from_file.get("calendar"), version.calendar_identity(decision))
        # rulec wrote these itself, so their units are in no doubt.
        kept = {name: value for name, value in from_file["inputs"].items() if name not in typed}
        from_file = version.compiled.read(decision, kept)
    given = from_file | {name: _typed_input(name, text) for name, text in typed.items()}
    types = version.compiled.accepted_types(decision, typed)
    doubts += (
        doubt for name in typed if name in types for doubt in lost_dollars(name, typed[name], types[name])
    )
    try:
        answer = version.decide(decision, given, explain=explain, from_python=is_replay)
    except RulecError as error:
        # An amount that the shell took is the likely cause.
        raise RulecError(*error.diagnostics, *doubts) from None
    return replace(answer, doubts=(*answer.doubts, *doubts))


def _other_calendar(recorded: Any, installed: str | None) -> Iterator[Diagnostic]:
    if recorded and installed and recorded != installed:
        message = f"this was decided with the calendar {recorded}, and is now decided with {installed}"
        advice = (
            "some business days differ between the two; install the version of `holidays` that was used then"
        )
        yield Diagnostic("other-calendar", message, "warning", help=advice)


def _facts(answer: Answer) -> str:
    types = answer.version.compiled.accepted_types(answer.program.name, answer.inputs)
    facts = (
        f"{name} = {show(answer.inputs[name], type)}" for name, type in types.items() if name in answer.inputs
    )
    return "; ".join(shorten(fact, _LONGEST_FACT, placeholder=" …") for fact in facts)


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


def _read_file(name: str) -> dict[str, Any]:
    data = sys.stdin.buffer.read() if name == "-" else read_bytes(Path(name), limits.FILE_BYTES)
    given = _parsed(data, name)
    if not isinstance(given, dict):
        raise fault("bad-input", "an input file holds `name: value` lines, or one JSON object", file=name)
    return given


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
