"""Writes and reads small files of data for tests."""

import csv
import io
import json

import duckdb

from helpers.books import inner
from rulec import RulecError
from rulec.data.context import open_context
from rulec.data.execution.python_rows import as_text
from rulec.data.run import PARTITIONS, RunOutput, run
from rulec.data.settings import DataFile

OPP = "order_price_protection"


def write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def write_parquet(path, query):
    path.parent.mkdir(parents=True, exist_ok=True)
    duckdb.execute(f"COPY ({query}) TO '{path}' (FORMAT parquet)")
    return path


def parse(text):
    return list(csv.DictReader(io.StringIO(text, newline="")))


def column(result, name):
    """One column of what a command printed."""
    return [row[name] for row in parse(result.stdout)]


def decide(version, decision, data, output):
    """Runs without the command line, so that a test can see which rows SQL decided."""
    destination = RunOutput(output, output.suffix[1:] or PARTITIONS)
    with open_context() as context:
        return run(context, version._book, inner(version), decision, DataFile(str(data)), destination)


def one_by_one(version, decision, given):
    """What `rulec eval` makes of a row: the text of each output, or the messages of its errors."""
    types = inner(version).compiled.program(decision).outputs
    try:
        return [
            as_text(value, types[name].type) or ""
            for name, value in version.evaluate(decision, given).items()
        ]
    except RulecError as error:
        return {found.message for found in error.diagnostics}


def assert_agrees(version, decision, rows, outcome, output):
    """Every row of a CSV result, and every error, is what one evaluation gives."""
    results = parse(output.read_bytes().decode())
    names = list(outcome.job.outputs)
    assert len(results) == len(rows) == outcome.tally.rows
    for index, (given, result) in enumerate(zip(rows, results, strict=True)):
        problems = {problem.cause.message for problem in outcome.tally.problems.get(index, ())}
        got = problems or [result[name] for name in names]
        wanted = one_by_one(version, decision, given)
        assert got == wanted, (given, got, wanted)
        assert bool(result["error"]) == bool(problems)


def printed_json(result):
    return json.loads(result.stdout)
