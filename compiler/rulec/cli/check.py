"""`rulec check`: validate, lint and prove."""

from collections import Counter

import click

from rulec.analysis.check import check
from rulec.cli.common import (
    json_option,
    open_book,
    print_diagnostics,
    print_json,
    rules_option,
    say_if_bundled,
)
from rulec.cli.progress import proof_progress
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.phrasing import counted


@click.command("check")
@click.option("--quick", is_flag=True, help="Leave out the proofs.")
@click.option("--notes", is_flag=True, help="Also print the notes on faults that a reading settles.")
@json_option
@rules_option
def command(quick: bool, notes: bool, as_json: bool, rules: str | None) -> None:
    """Check every version for faults and drift, and prove its rules sound."""
    try:
        with proof_progress("Checking") as progress:
            diagnostics = check(open_book(rules), prove=not quick, progress=progress)
        proofs_ran = not quick
    except RulecError as error:
        diagnostics = list(error.diagnostics)
        proofs_ran = False
    if as_json:
        print_json({"diagnostics": [diagnostic.to_json() for diagnostic in diagnostics]})
    else:
        shown = [found for found in diagnostics if notes or not found.parts.get("is_settled")]
        print_diagnostics(shown)
        say_if_bundled(rules)
        click.echo(
            _summary(diagnostics, proofs_ran)
            + (" To see the notes, add --notes." if shown != diagnostics else "")
        )
    if any(diagnostic.severity == "error" for diagnostic in diagnostics):
        raise click.exceptions.Exit(1)


def _summary(diagnostics: list[Diagnostic], proofs_ran: bool) -> str:
    counts = Counter(diagnostic.severity for diagnostic in diagnostics)
    totals = ", ".join(counted(counts[severity], severity) for severity in ("error", "warning", "note"))
    if not proofs_ran:
        return f"{totals}. The proofs were not run."
    if counts["error"] or any(diagnostic.code == "unproved" for diagnostic in diagnostics):
        return f"{totals}."
    return f"{totals}. The proofs found no fault in any version."
