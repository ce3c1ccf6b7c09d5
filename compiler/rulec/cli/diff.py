"""`rulec diff`: changes in text, figures, logic and behaviour."""

import click

from rulec.cli.common import (
    json_option,
    open_book,
    print_diagnostics,
    print_json,
    rules_option,
)
from rulec.cli.progress import proof_progress


@click.command("diff")
@click.argument("first", metavar="FILING|A")
@click.argument("second", required=False, metavar="[B]")
@click.option("--quick", is_flag=True, help="Leave out the proofs and the search for changed behaviour.")
@json_option
@rules_option
def command(first: str, second: str | None, quick: bool, as_json: bool, rules: str | None) -> None:
    """Show what a filing changes, or how versions A and B differ."""
    from rulec.analysis.diff.comparison import compare
    from rulec.cli.diff_report import report_lines

    book = open_book(rules)
    with proof_progress("Comparing the two versions"):
        comparison = compare(book.history, *book.pair(first, second), search=not quick)
    # A filing alone is expected to be a proposal, so only two chosen versions bring their warnings.
    if second:
        warnings = [warning for name in (first, second) if name for warning in book.at(name).warnings]
        print_diagnostics(dict.fromkeys(warnings))
    if as_json:
        print_json(comparison.to_json())
    else:
        click.echo("\n".join(report_lines(comparison)))
