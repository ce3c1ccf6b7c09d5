"""`rulec test`: run the examples, and say what they leave unreached."""

from dataclasses import asdict

import click

from rulec.analysis.examples import run_examples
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
from rulec.history.snapshot import Snapshot
from rulec_runtime.phrasing import counted


def _prose_only(snapshot: Snapshot) -> list[str]:
    """Provisions with text, and no logic or figure of their own or under them."""

    def decides(id: str) -> bool:
        return any(one.content.has_logic or one.content.parameters for one in snapshot.walk(id))

    return [snapshot.citation(one.id) for one in snapshot.walk() if one.content.text and not decides(one.id)]


@click.command("test")
@json_option
@rules_option
def command(as_json: bool, rules: str | None) -> None:
    """Run the examples at every version, and list what none of them reaches."""
    history = open_book(rules).history
    results = run_examples(history)
    prose = _prose_only(history.timeline.latest)
    if as_json:
        unreached = [
            {"rule": name, "citation": one.citation, "row": one.row, "filing": one.filing}
            for name, one in results.unreached
        ]
        print_json(
            {
                "passed": results.passed,
                "failed": results.failed,
                "diagnostics": [found.to_json() for found in results.report.diagnostics],
                "contradictions": [asdict(one) for one in results.contradictions.values()],
                "prose_only": prose,
                "unreached": unreached,
            }
        )
    else:
        say_if_bundled(rules)
        print_diagnostics(results.report.diagnostics)
        sections = {
            "Figures that a filing gets wrong": [
                f"{one.version}, {one.citation}: the filing says `{one.output}` is {one.filing_says}, "
                f"but its rule gives {one.rule_gives}. {one.about}"
                for one in results.contradictions.values()
            ],
            "Prose only, in the latest effective rules": prose,
            "Not reached by any example": [
                f"`{name}` in {origin} ({origin.filing})" for name, origin in results.unreached
            ],
        }
        for title, lines in sections.items():
            if lines:
                click.echo("\n".join([heading(title), *(wrapped(line, 2, 2) for line in lines), ""]))
        reached = len(results.defined) - len(results.unreached)
        click.echo(
            f"Examples reach {reached:,} of {counted(len(results.defined), 'definition')} and table cells."
        )
        click.echo(f"{results.passed:,} passed, {results.failed:,} failed")
    if results.report.failed:
        raise click.exceptions.Exit(1)
