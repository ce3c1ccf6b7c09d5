"""`rulec run`: a decision for each row of a file."""

import codecs
import json
import sys
import tempfile
from pathlib import Path
from typing import Any

import click

from rulec.cli.common import at_option, json_option, open_book, print_json, rules_option, warn_if_piped
from rulec.cli.data import (
    SHOWN_FAULTS,
    data_options,
    faults_to_report,
    messages_json,
    print_messages,
    terminal_context,
)
from rulec.data.planning.versions import latest_with
from rulec.data.run import PARTITIONS, RunOutcome, RunOutput, run
from rulec.data.settings import DataFile
from rulec.data.writers.destination import check_destination, check_new_folder
from rulec.data.writers.output import FORMATS
from rulec_runtime.phrasing import counted, listed

_BLOCK_BYTES = 2**20


@click.command("run")
@click.argument("decision")
@click.argument("data", nargs=-1, required=True)
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    metavar="OUT",
    help="A .csv, .tsv, .xlsx, .jsonl or .parquet file, or a new folder for Parquet partitions. By default, print CSV.",
)
@at_option
@click.option("--at-column", metavar="COLUMN", help="Decide each row by the rules in force on its date.")
@data_options
@click.option("--scheduler", metavar="ADDRESS", help="Decide Parquet partitions on this Dask cluster.")
@json_option
@rules_option
def command(
    decision: str,
    data: DataFile,
    output: Path | None,
    at: str | None,
    scheduler: str | None,
    as_json: bool,
    rules: str | None,
) -> None:
    """Decide each row of a CSV, TSV, Excel, JSON Lines or Parquet file.

    The result has the file's columns, then the outputs, then `error`. DATA may be - for standard input.
    """
    is_dated = bool(data.choices.date_column)
    if at and is_dated:
        raise click.UsageError("give --at or --at-column, not both")
    format = _choose_format(data, output, as_json, scheduler)
    book = open_book(rules)
    version = latest_with(book, decision) if is_dated else book.at(at)
    with tempfile.TemporaryDirectory(prefix="rulec-", ignore_cleanup_errors=True) as folder:
        written = output or Path(folder, "results")
        with terminal_context() as context:
            if not as_json:
                context.bad_rows_wanted = SHOWN_FAULTS
            outcome = run(context, book, version, decision, data, RunOutput(written, format, scheduler))
            faults = faults_to_report(outcome.faults(), as_json)
        notes = list(dict.fromkeys(context.notes))
        if as_json:
            report = _summary(outcome, output) | messages_json(notes, faults)
            if not output:
                report["results"] = _read_results(written)
            print_json(report)
        elif not output:
            _print_file(written)
    print_messages(notes, faults)
    click.echo(_closing_line(outcome, output, is_narrowed=bool(data.choices.where)), err=True)
    if outcome.tally.failed:
        raise click.exceptions.Exit(1)


def _choose_format(data: DataFile, output: Path | None, as_json: bool, scheduler: str | None) -> str:
    if output:
        format = _checked_format(output, data)
    elif as_json:
        format = "jsonl"
    else:
        format = "csv"
    if scheduler and format not in ("parquet", PARTITIONS):
        raise click.UsageError("with --scheduler, -o must name a .parquet file or a new folder")
    return format


def _checked_format(output: Path, data: DataFile) -> str:
    """The format that an output's name asks for, if it can be written there."""
    format = FORMATS.get(output.suffix.lower()) if output.suffix else PARTITIONS
    if format is None:
        raise click.BadParameter(f"the file's name must end in {listed(FORMATS, 'or')}", param_hint="-o")
    check_destination(output, *data.names, *filter(None, [data.choices.join]))
    if format == PARTITIONS:
        check_new_folder(output)
    return format


def _read_results(path: Path) -> list[Any]:
    with path.open(encoding="utf-8", newline="\n") as lines:
        return [json.loads(line, parse_float=str) for line in lines]


def _print_file(path: Path) -> None:
    with path.open("rb") as file:
        # The mark is for Excel, and would trouble a program that reads this.
        file.seek(len(codecs.BOM_UTF8) if file.peek().startswith(codecs.BOM_UTF8) else 0)
        past_ascii = b""
        while block := file.read(_BLOCK_BYTES):
            sys.stdout.buffer.write(block)
            if not block.isascii():
                past_ascii = block
    sys.stdout.buffer.flush()
    warn_if_piped(past_ascii)


def _summary(outcome: RunOutcome, output: Path | None) -> dict[str, Any]:
    return {
        "decision": outcome.job.decision,
        "versions": [version.identity(outcome.job.decision) for version in outcome.versions],
        "output": str(output) if output else None,
        "rows": outcome.tally.rows,
        "decided": outcome.tally.decided,
        "undecided": outcome.tally.failed,
    }


def _closing_line(outcome: RunOutcome, output: Path | None, *, is_narrowed: bool) -> str:
    tally = outcome.tally
    rows = counted(tally.rows, outcome.dataset.unit) + (" that --where kept," if is_narrowed else "")
    if outcome.job.date_column is None:
        rules = f"at {outcome.versions[0].name}"
    else:
        rules = f"under {counted(len(outcome.versions), 'version')}"
    if tally.failed:
        line = f"Decided {tally.decided:,} of {rows} {rules}."
        line += f" The column `{outcome.error_column}` says why each other was not."
    else:
        line = f"Decided {rows} {rules}."
    if output:
        line += f" Wrote {output}."
    return line
