"""`rulec impact`: what a filing changes in a file of data."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from rulec.cli.common import heading, json_option, open_book, print_json, rules_option, wrapped
from rulec.cli.data import SHOWN_FAULTS, data_options, first_faults, messages_json, print_messages, working
from rulec.data import impact_report as report
from rulec.data.impact import measure
from rulec.data.impact_results import Impact
from rulec.data.run import Data, check_output
from rulec_runtime.files import replacing


@click.command("impact")
@click.argument("filing")
@click.argument("decision")
@click.argument("data")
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
@json_option
@rules_option
def command(
    filing: str,
    decision: str,
    data: Data,
    by: str | None,
    only: tuple[str, ...],
    samples: int,
    output: Path | None,
    as_json: bool,
    rules: str | None,
) -> None:
    """Decide each row of a file before a filing and after it, and report what changes."""
    if output and output.suffix.lower() not in (".html", ".htm"):
        raise click.BadParameter("the file's name must end in .html", param_hint="-o")
    if output:
        check_output(data.name, output)
    book = open_book(rules)
    with working() as engine:
        impact = measure(engine, book, filing, decision, data, by, samples, only)
        found = first_faults(impact.faults, as_json)
    notes = [*impact.after.warnings, *dict.fromkeys(engine.notes)]
    print_messages(notes, found)
    if output:
        with replacing(output) as scratch:
            scratch.write_text(report.page(impact, notes, found[:SHOWN_FAULTS]), encoding="utf-8")
    if as_json:
        print_json(report.to_json(impact) | messages_json(notes, found))
    else:
        click.echo("\n".join(_lines(impact)))
    if output:
        click.echo(f"Wrote {output}.", err=True)
    if impact.total.undecided:
        raise click.exceptions.Exit(1)


def _printable(text: str) -> str:
    return "".join(char if char.isprintable() else " " for char in text[:200])


def _table(rows: Sequence[Sequence[str]], figures: range) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.rjust(width) if index in figures else cell.ljust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        yield ("  " + "  ".join(cells)).rstrip()


def _lines(impact: Impact) -> Iterator[str]:
    yield heading(f"Impact of {impact.after.name} on {impact.decision}")
    yield report.headline(impact)
    if impact.total.changed:
        yield "\n" + heading("What changes")
        yield from _table(
            [(name, way, f"{rows:,}") for name, way, rows in impact.total.ways()],
            range(2, 3),
        )
    if impact.by:
        yield "\n" + heading(f"By {_printable(impact.by)}")
        rows = [("", f"{impact.unit}s", "changed", "", "")]
        for label, count in report.shown_groups(impact):
            compared = count.rows - count.undecided
            first, *others = report.moves(count) or [""]
            rows.append(
                (
                    _printable(label),
                    f"{compared:,}",
                    f"{count.changed:,}",
                    report.share(count.changed, compared),
                    first,
                )
            )
            rows += [("", "", "", "", move) for move in others]
        yield from _table(rows, range(1, 4))
        yield from filter(None, [report.omitted(impact)])
    if impact.provisions:
        yield (
            "\n"
            + heading("Provisions responsible")
            + (f" ({how})" if (how := report.tracing(impact)) else "")
        )
        yield from _table(
            [(citation, f"{rows:,}") for citation, rows in impact.provisions.most_common()], range(1, 2)
        )
    if impact.samples:
        yield "\n" + heading(f"Sample {impact.unit}s")
    for sample in impact.samples:
        place = f"row {sample.row}" + (f" of {sample.file}" if sample.file != impact.data else "")
        yield wrapped(
            f"{place}: " + ", ".join(_printable(f"{name} {cell}") for name, cell in sample.cells.items()),
            2,
            4,
        )
        for name, before in sample.before.items():
            old, new = (report.value(form, impact.types[name]) for form in (before, sample.after[name]))
            yield wrapped(f"{name}: {old} → {new}", 4, 2)
        yield wrapped("because of " + "; ".join(sample.provisions), 4, 2)
