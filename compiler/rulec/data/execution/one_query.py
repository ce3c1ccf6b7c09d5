"""Decides and writes a dataset in one query, which calls Python for the odd row that SQL is unsure of."""

import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from itertools import islice
from pathlib import Path

from rulec.data.context import RunContext
from rulec.data.dataset import Column, Dataset
from rulec.data.execution import output_types
from rulec.data.execution.batches import BATCH_ROWS, batches_of
from rulec.data.execution.job import DecisionQuery, Job
from rulec.data.execution.python_rows import Row, RowDecider, result_cells
from rulec.data.execution.result_columns import unsure_test, with_results
from rulec.data.execution.tally import RowProblem, Tally
from rulec.data.writers.output import write
from rulec.targets.sql.quoting import literal

_FUNCTION = "decide_in_python"
# The error with which the query stops itself.
_GIVEN_UP = "rulec: these rows need batches"
# Batches put Python on every core. They pay once it has taken this long, and this much of the whole time.
_PATIENCE_SECONDS = 0.5
_PATIENCE_SHARE = 0.6


def decide_in_one_query(
    context: RunContext, job: Job, query: DecisionQuery, dataset: Dataset, path: Path, format: str
) -> Tally | None:
    """None if too many rows need Python, or if one of its results does not fit the type of its column."""
    import duckdb

    python = _PythonInQuery(job, [output.sql_type for output in query.outputs] if format == "parquet" else [])
    try:
        with _callable_from_sql(context, python):
            python.tally.rows = write(context, _decided(job, query, dataset), path, format, "Deciding")
    except duckdb.Error as error:
        if _GIVEN_UP in str(error):
            return None
        raise
    tally = python.tally
    dataset.on_counted(tally.rows)
    bad_rows = _bad_rows(context, job, query, dataset, python)
    tally.problems = dict(islice(bad_rows, min(tally.failed, context.bad_rows_wanted)))
    return tally


class _PythonInQuery:
    """Decides single rows for DuckDB's threads, and counts them. Results must fit any `sql_types`."""

    def __init__(self, job: Job, sql_types: Sequence[str]) -> None:
        self.tally = Tally()
        self._job = job
        self._sql_types = sql_types
        self._lock = threading.Lock()
        self._began = time.perf_counter()
        self._seconds = 0.0

    @cached_property
    def decider(self) -> RowDecider:
        return RowDecider(self._job)

    def answer(self, row: list[str | None]) -> list[str | None] | None:
        """The text of each output and then of the error, or None to stop the query."""
        with self._lock:
            decider, called = self.decider, time.perf_counter()
            if self._seconds > max(_PATIENCE_SECONDS, _PATIENCE_SHARE * (called - self._began)):
                return None
            result = decider.decide(tuple(row))
            self.tally.by_python += 1
            self.tally.failed += isinstance(result, list)
            self._seconds += time.perf_counter() - called
        cells = result_cells(result, len(self._job.outputs))
        return list(cells) if all(map(output_types.holds, self._sql_types, cells)) else None


@contextmanager
def _callable_from_sql(context: RunContext, python: _PythonInQuery) -> Iterator[None]:
    from duckdb.func import FunctionNullHandling
    from duckdb.sqltypes import DuckDBPyType

    texts = DuckDBPyType("VARCHAR[]")
    context.connection.create_function(
        _FUNCTION,
        python.answer,
        [texts],
        texts,
        null_handling=FunctionNullHandling.SPECIAL,
        side_effects=True,
    )
    try:
        yield
    finally:
        context.connection.remove_function(_FUNCTION)


def _cells(job: Job, dataset: Dataset) -> str:
    return f"[{', '.join(job.row_cells(dataset))}]"


def _decided(job: Job, query: DecisionQuery, dataset: Dataset) -> Dataset:
    """The dataset with its outputs. Python's `answer` is NULL in the rows that SQL is sure of."""
    asked = f"coalesce({_FUNCTION}({_cells(job, dataset)}), error({literal(_GIVEN_UP)}))"
    answer = f"CASE WHEN {unsure_test(job, dataset)} THEN {asked} END"
    answered = f"SELECT *, {answer} AS answer FROM ({query.over(dataset.scan)})"
    scan = f"SELECT *, CASE WHEN answer IS NULL THEN NULL ELSE answer[-1] END AS failure FROM ({answered})"
    outputs = [_patched(output, f"answer[{position}]") for position, output in enumerate(query.outputs, 1)]
    return with_results(job, replace(_with_inert_inputs(job, dataset), scan=scan), outputs, error="failure")


def _patched(output: Column, text: str) -> Column:
    return replace(
        output,
        value=f"CASE WHEN answer IS NULL THEN {output.value} ELSE {text}::{output.sql_type} END",
        text=f"CASE WHEN answer IS NULL THEN {output.text} ELSE {text} END",
    )


def _with_inert_inputs(job: Job, dataset: Dataset) -> Dataset:
    """Where SQL is sure of a row, each cell that it read as anything but text is a plain figure, date or word."""
    input_types = [version.inputs for version in job.versions if version.source]
    plain = {
        feed.column
        for feed in job.feeds
        if all(feed.name in types and types[feed.name].kind != "text" for types in input_types)
    }
    columns = (
        replace(column, is_inert="answer IS NULL") if position in plain else column
        for position, column in enumerate(dataset.columns)
    )
    return replace(dataset, columns=tuple(columns))


def _bad_rows(
    context: RunContext, job: Job, query: DecisionQuery, dataset: Dataset, python: _PythonInQuery
) -> Iterator[tuple[int, list[RowProblem]]]:
    """Each bad row's index and problems. They take a second scan, since a query that numbers rows uses one core."""
    from pyarrow import compute

    unsure_rows = f"CASE WHEN {unsure_test(job, dataset)} THEN {_cells(job, dataset)} END"
    start = 0
    with context.cursor() as cursor:
        rows = cursor.sql(f"SELECT {unsure_rows} FROM ({query.over(dataset.scan)})")
        for batch in batches_of(rows.to_arrow_reader(BATCH_ROWS)):
            (cells,) = batch.columns
            for index in compute.indices_nonzero(cells.is_valid()).to_pylist():
                row: Row = tuple(cells[index].as_py())
                if isinstance(result := python.decider.decide(row), list):
                    yield start + index, result
            start += batch.num_rows
            context.progress("Finding the bad rows", start, start / python.tally.rows)
