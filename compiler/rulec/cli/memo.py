"""`rulec memo`: a filing's purpose, with what changes and for whom."""

from pathlib import Path

import click

from rulec.analysis.diff.comparison import compare
from rulec.analysis.diff.findings import VersionDiff
from rulec.book.rulebook import Book
from rulec.cli.common import open_book, print_diagnostics, rules_option
from rulec.cli.data import data_options, faults_to_report, print_messages, terminal_context
from rulec.cli.documents import choose_format, deliver, format_option, output_option
from rulec.cli.progress import proof_progress
from rulec.data.impact.measuring import measure
from rulec.data.impact.results import Impact
from rulec.data.patterns import matching
from rulec.data.settings import DataFile
from rulec.memo.building import build_memo
from rulec_runtime.phrasing import listed


@click.command("memo")
@click.argument("filing")
@format_option
@output_option
@click.option("--data", metavar="FILE", multiple=True, help="Add the totals for this file of data.")
@click.option("--decision", metavar="NAME", help="The decision for the data, if the filing changes several.")
@click.option("--by", metavar="COLUMN", help="Give the totals for each value of this column.")
@click.option("--only", metavar="OUTPUT", multiple=True, help="Compare this output alone in the data.")
@data_options
@rules_option
def command(
    filing: str,
    format: str | None,
    output: Path | None,
    data: DataFile | None,
    decision: str | None,
    by: str | None,
    only: tuple[str, ...],
    rules: str | None,
) -> None:
    """Write a filing's purpose, with what changes and for whom."""
    inputs = [Path(path) for name in data.names for path in matching(name)] if data else []
    format = choose_format(format, output, inputs=inputs)
    if not data and (decision or by or only):
        raise click.UsageError("--decision, --by and --only need a file, given with --data")
    book = open_book(rules)
    with proof_progress("Comparing the rules before and after"):
        comparison = compare(book.history, *book.pair(filing), search=True)
    impact = None
    if data:
        impact = _impact(book, filing, decision or _only_changed(comparison), data, by, only)
    memo = build_memo(book, filing, comparison, impact)
    deliver(memo.document, format, output, house=book.path)
    print_diagnostics(memo.warnings)
    if impact and impact.total.undecided:
        raise click.exceptions.Exit(1)


def _only_changed(comparison: VersionDiff) -> str:
    names = [
        found.name for found in comparison.decisions if found.status == "kept" and found.verdict != "same"
    ]
    if len(names) != 1:
        known = f"this filing changes {listed(names)}" if names else "this filing changes none"
        raise click.UsageError(f"say with --decision which decision the data is for; {known}")
    return names[0]


def _impact(
    book: Book, filing: str, decision: str, data: DataFile, by: str | None, only: tuple[str, ...]
) -> Impact:
    with terminal_context() as context:
        impact = measure(context, book, filing, decision, data, samples=0, by=by, only=only)
        faults = faults_to_report(impact.faults, as_json=False)
    print_messages(dict.fromkeys(context.notes), faults)
    return impact
