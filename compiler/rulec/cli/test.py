"""`rulec test`: run the examples, and say what they leave unreached."""

from dataclasses import asdict
from typing import Any

import click

from rulec.analysis.examples import Contradiction, ExampleResults, run_examples
from rulec.cli.common import (
    heading,
    json_option,
    open_book,
    print_diagnostics,
    print_json,
    rules_option,
    say_if_bundled,
    wrapped,
)
from rulec.history.snapshot import Provision, Snapshot
from rulec_runtime.phrasing import counted


@click.command("test")
@json_option
@rules_option
def command(as_json: bool, rules: str | None) -> None:
    """Run the examples at every version, and list what none of them reaches."""
    history = open_book(rules).history
    results = run_examples(history)
    prose_only = _prose_only(history.timeline.latest)
    if as_json:
        print_json(_to_json(results, prose_only))
    else:
        say_if_bundled(rules)
        _print_results(results, prose_only)
    if results.report.failed:
        raise click.exceptions.Exit(1)


def _prose_only(snapshot: Snapshot) -> list[str]:
    """The citations of provisions with text, and no logic or figure of their own or under them."""

    def decides(provision: Provision) -> bool:
        return any(part.content.has_logic or part.content.parameters for part in snapshot.walk(provision.id))

    return [
        snapshot.citation(provision.id)
        for provision in snapshot.walk()
        if provision.content.text and not decides(provision)
    ]


def _to_json(results: ExampleResults, prose_only: list[str]) -> dict[str, Any]:
    return {
        "passed": results.passed,
        "failed": results.failed,
        "diagnostics": [diagnostic.to_json() for diagnostic in results.report.diagnostics],
        "contradictions": [asdict(contradiction) for contradiction in results.contradictions.values()],
        "prose_only": prose_only,
        "unreached": [
            {"rule": name, "citation": origin.citation, "row": origin.row, "filing": origin.filing}
            for name, origin in results.unreached
        ],
    }


def _print_results(results: ExampleResults, prose_only: list[str]) -> None:
    contradictions = [_describe(contradiction) for contradiction in results.contradictions.values()]
    unreached = [f"`{name}` in {origin} ({origin.filing})" for name, origin in results.unreached]
    print_diagnostics(results.report.diagnostics)
    _print_section("Figures that a filing gets wrong", contradictions)
    _print_section("Prose only, in the latest effective rules", prose_only)
    _print_section("Not reached by any example", unreached)
    defined = len(results.defined)
    reached = defined - len(unreached)
    click.echo(f"Examples reach {reached:,} of {counted(defined, 'definition')} and table cells.")
    click.echo(f"{results.passed:,} passed, {results.failed:,} failed")


def _describe(contradiction: Contradiction) -> str:
    return (
        f"{contradiction.version}, {contradiction.citation}: "
        f"the filing says `{contradiction.output}` is {contradiction.filing_says}, "
        f"but its rule gives {contradiction.rule_gives}. {contradiction.about}"
    )


def _print_section(title: str, lines: list[str]) -> None:
    if lines:
        click.echo("\n".join([heading(title), *(wrapped(line, 2, 2) for line in lines), ""]))
