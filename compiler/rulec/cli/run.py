"""`rulec run`: a decision for each row of a file."""

import json
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any

import click

from rulec.cli.common import at_option, json_option, open_book, print_json, rules_option
from rulec.cli.data import data_options, first_faults, messages_json, print_messages, working
from rulec.data.run import Data, Outcome, check_output, faults, latest_with, run
from rulec.data.writing import FORMATS
from rulec_runtime.errors import fault
from rulec_runtime.phrasing import counted, listed


@click.command("run")
@click.argument("decision")
@click.argument("data")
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
    data: Data,
    output: Path | None,
    at: str | None,
    scheduler: str | None,
    as_json: bool,
    rules: str | None,
) -> None:
    """Decide each row of a CSV, TSV, Excel, JSON Lines or Parquet file.

    The result has the file's columns, then the outputs, then `error`. DATA may be - for standard input.
    """
    if at and data.choices.at_column:
        raise click.UsageError("give --at or --at-column, not both")
    format = _format(data.name, output) if output else "jsonl" if as_json else "csv"
    if scheduler and format not in ("parquet", "partitions"):
        raise click.UsageError("with --scheduler, -o must name a .parquet file or a new folder")
    book = open_book(rules)
    version = latest_with(book, decision) if data.choices.at_column else book.at(at)
    with tempfile.TemporaryDirectory(prefix="rulec-") as folder:
        written = output or Path(folder, "results")
        with working() as engine:
            outcome = run(engine, book, version, decision, data, written, format, scheduler)
            found = first_faults(faults(outcome.table, outcome.tally.problems), as_json)
        notes = list(dict.fromkeys(engine.notes))
        if as_json:
            print_json(
                _summary(outcome, output)
                | messages_json(notes, found)
                | ({} if output else _results(written))
            )
        elif not output:
            with written.open("rb") as results:
                shutil.copyfileobj(results, sys.stdout.buffer)
            sys.stdout.buffer.flush()
    print_messages(notes, found)
    click.echo(_closing(outcome, output), err=True)
    if outcome.tally.failed:
        raise click.exceptions.Exit(1)


def _format(data: str, output: Path) -> str:
    format = FORMATS.get(output.suffix.lower(), None if output.suffix else "partitions")
    if format is None:
        raise click.BadParameter(f"the file's name must end in {listed(FORMATS, 'or')}", param_hint="-o")
    check_output(data, output)
    if format == "partitions" and output.exists() and (output.is_file() or any(output.iterdir())):
        advice = "name a new folder, or a file such as results.csv"
        raise fault(
            "unwritable", "this is already there, and is not an empty folder", file=str(output), help=advice
        )
    return format


def _results(path: Path) -> dict[str, Any]:
    with path.open(encoding="utf-8", newline="\n") as lines:
        return {"results": [json.loads(line, parse_float=str) for line in lines]}


def _summary(outcome: Outcome, output: Path | None) -> dict[str, Any]:
    return {
        "decision": outcome.job.decision,
        "versions": [{"version": version.name, "digest": version.digest} for version in outcome.versions],
        "output": output and str(output),
        "rows": outcome.tally.rows,
        "decided": outcome.tally.rows - outcome.tally.failed,
        "undecided": outcome.tally.failed,
    }


def _closing(outcome: Outcome, output: Path | None) -> str:
    tally, versions = outcome.tally, outcome.versions
    rows = counted(tally.rows, outcome.table.unit)
    at = (
        f"at {versions[0].name}"
        if outcome.job.dated_by is None
        else f"under {counted(len(versions), 'version')}"
    )
    words = f"Decided {f'{tally.rows - tally.failed:,} of ' * bool(tally.failed)}{rows} {at}."
    if tally.failed:
        words += f" The column `{outcome.error_column}` says why each other was not."
    return words + (f" Wrote {output}." if output else "")
