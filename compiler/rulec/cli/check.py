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
from rulec_runtime.errors import RulecError
from rulec_runtime.phrasing import counted


@click.command("check")
@click.option("--quick", is_flag=True, help="Leave out the proofs.")
@json_option
@rules_option
def command(quick: bool, as_json: bool, rules: str | None) -> None:
    """Check every version for faults and drift, and prove its rules sound."""
    try:
        found, compiles = check(open_book(rules).history, prove=not quick), True
    except RulecError as error:
        found, compiles = list(error.diagnostics), False
    counts = Counter(one.severity for one in found)
    if as_json:
        print_json({"diagnostics": [one.to_json() for one in found]})
    else:
        print_diagnostics(found)
        say_if_bundled(rules)
        summary = ", ".join(counted(counts[severity], severity) for severity in ("error", "warning", "note"))
        if quick or not compiles:
            summary += ". The proofs were not run"
        elif not counts["error"] and all(one.code != "unproved" for one in found):
            summary += ". The proofs found no fault in any version"
        click.echo(summary + ".")
    if counts["error"]:
        raise click.exceptions.Exit(1)
