"""`rulec impact`: what a filing changes in a file of data."""

from collections.abc import Collection, Iterator, Sequence
from pathlib import Path

import click

from rulec.cli.common import heading, json_option, open_book, print_json, rules_option, wrapped
from rulec.cli.data import (
    SHOWN_FAULTS,
    as_flag,
    data_options,
    faults_to_report,
    messages_json,
    print_messages,
    terminal_context,
)
from rulec.data.impact import report
from rulec.data.impact.measuring import measure
from rulec.data.impact.page import render_page
from rulec.data.impact.results import ChangedRow, Impact
from rulec.data.settings import DataFile
from rulec.data.writers.destination import check_destination
from rulec_runtime.replacing import replacing

_LONGEST_CELL = 200


@click.command("impact")
@click.argument("filing")
@click.argument("decision")
@click.argument("data", nargs=-1, required=True)
@click.option("--by", metavar="COLUMN", help="Count the changes for each value of this column.")
@click.option("--only", metavar="OUTPUT", multiple=True, help="Compare this output alone.")
@click.option(
    "--samples", type=click.IntRange(0, 1000), default=5, metavar="N", help="How many changed rows to show."
)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="FILE.html",
    help="Also write the report as a page.",
)
@data_options
@click.option("--scheduler", metavar="ADDRESS", help="Compare Parquet partitions on this Dask cluster.")
@json_option
@rules_option
def command(
    filing: str,
    decision: str,
    data: DataFile,
    by: str | None,
    only: tuple[str, ...],
    samples: int,
    output: Path | None,
    scheduler: str | None,
    as_json: bool,
    rules: str | None,
) -> None:
    """Decide each row of a file before a filing and after it, and report what changes."""
    if output:
        if output.suffix.lower() not in (".html", ".htm"):
            raise click.BadParameter("the file's name must end in .html", param_hint="-o")
        check_destination(output, *data.names, *filter(None, [data.choices.join]))
    book = open_book(rules)
    with terminal_context() as context:
        impact = measure(
            context, book, filing, decision, data, samples=samples, by=by, only=only, scheduler=scheduler
        )
        faults = faults_to_report(impact.faults, as_json)
    notes = [*impact.after.warnings, *dict.fromkeys(context.notes)]
    print_messages(notes, faults)
    if output:
        with replacing(output) as scratch:
            scratch.write_bytes(render_page(impact, notes, faults[:SHOWN_FAULTS], as_flag).encode())
    if as_json:
        print_json(report.to_json(impact) | messages_json(notes, faults))
    else:
        click.echo("\n\n".join("\n".join(lines) for lines in _sections(impact)))
    if output:
        click.echo(f"Wrote {output}.", err=True)
    if impact.total.undecided:
        raise click.exceptions.Exit(1)


def _sections(impact: Impact) -> Iterator[list[str]]:
    """The lines of each section of the report."""
    yield [heading(f"Impact of {impact.after.name} on {impact.decision}"), report.headline(impact)]
    if impact.total.changed:
        yield _moves_section(impact)
    for name, totals in report.amount_tables(impact):
        rows = [
            ("", "before", "after", "difference"),
            *((_printable(label), *figures) for label, *figures in totals),
        ]
        yield [heading(f"The sum of {name}"), *_aligned(rows, figure_columns={1, 2, 3})]
    if impact.by:
        yield _labels_section(impact, impact.by)
    if impact.provisions:
        yield _provisions_section(impact)
    if impact.samples:
        yield _samples_section(impact)


def _moves_section(impact: Impact) -> list[str]:
    rows = [(name, direction, f"{count:,}") for name, direction, count in impact.total.moves()]
    return [heading("What changes"), *_aligned(rows, figure_columns={2})]


def _labels_section(impact: Impact, by: str) -> list[str]:
    rows = [("", f"{impact.unit}s", "changed", "", "")]
    for label, count in report.shown_labels(impact):
        first_move, *other_moves = report.describe_moves(count) or [""]
        share = report.share(count.changed, count.compared)
        rows.append((_printable(label), f"{count.compared:,}", f"{count.changed:,}", share, first_move))
        rows += [("", "", "", "", move) for move in other_moves]
    lines = [heading(f"By {_printable(by)}"), *_aligned(rows, figure_columns={1, 2, 3})]
    if remark := report.omission_remark(impact, as_flag):
        lines.append(remark)
    return lines


def _provisions_section(impact: Impact) -> list[str]:
    rows = [(citation, f"{count:,}") for citation, count in impact.provisions.most_common()]
    return [heading("Provisions responsible"), *_aligned(rows, figure_columns={1})]


def _samples_section(impact: Impact) -> list[str]:
    lines = [heading(f"Sample {impact.unit}s")]
    for sample in impact.samples:
        lines += _sample_lines(impact, sample)
    return lines


def _sample_lines(impact: Impact, sample: ChangedRow) -> Iterator[str]:
    place = f"row {sample.row}"
    if sample.file != impact.data:
        place += f" of {sample.file}"
    cells = ", ".join(_printable(f"{name} {cell}") for name, cell in sample.cells.items())
    yield wrapped(f"{place}: {cells}", indent=2, hanging=4)
    for name in sample.before:
        old = report.show_output(sample.before[name], impact.types[name])
        new = report.show_output(sample.after[name], impact.types[name])
        yield wrapped(f"{name}: {old} → {new}", indent=4, hanging=2)
    yield wrapped("because of " + "; ".join(sample.provisions), indent=4, hanging=2)


def _printable(text: str) -> str:
    """Text from the data, made short and safe for a terminal."""
    return "".join(char if char.isprintable() else " " for char in text[:_LONGEST_CELL])


def _aligned(rows: Sequence[Sequence[str]], figure_columns: Collection[int]) -> Iterator[str]:
    """The lines of a table, with figures to the right and all else to the left."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.rjust(width) if position in figure_columns else cell.ljust(width)
            for position, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        yield ("  " + "  ".join(cells)).rstrip()
