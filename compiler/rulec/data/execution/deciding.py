"""Decides a dataset's rows and writes them: in one query if SQL is sure of all, and otherwise in batches."""

from dataclasses import replace
from pathlib import Path

from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.execution import output_types
from rulec.data.execution.batches import decide_in_batches
from rulec.data.execution.job import DecisionQuery, Job
from rulec.data.execution.result_columns import unsure_test, with_results
from rulec.data.execution.tally import Tally
from rulec.data.writers.output import write
from rulec.targets.sql.quoting import literal

# The error with which the one query stops itself.
_NEEDS_PYTHON = "rulec: a row needs Python"


def decide_to_file(context: RunContext, job: Job, dataset: Dataset, path: Path, format: str) -> Tally:
    """Writes the dataset with its outputs. Most files never need Python, so one query is tried first."""
    import duckdb

    if job.query and format != "xlsx":
        decided = _decided_by_sql_alone(job, job.query, dataset)
        try:
            return Tally(rows=write(context, decided, path, format, "Deciding"))
        except duckdb.Error as error:
            if _NEEDS_PYTHON not in str(error):
                raise
    decided, tally = decide_in_batches(context, job, dataset)
    write_decided(context, job, decided, tally, path, format)
    return tally


def write_decided(
    context: RunContext, job: Job, decided: Dataset, tally: Tally, path: Path, format: str
) -> None:
    if format == "parquet":
        decided = _with_typed_outputs(context, job, decided, tally)
    write(context, decided, path, format)


def _decided_by_sql_alone(job: Job, query: DecisionQuery, dataset: Dataset) -> Dataset:
    """The dataset with its outputs. Scanning it fails at the first row that SQL is unsure of."""
    stop = f"CASE WHEN {unsure_test(job, dataset)} THEN error({literal(_NEEDS_PYTHON)})::VARCHAR END"
    scan = f"SELECT *, {stop} AS stop FROM ({query.over(dataset.scan)})"
    return with_results(
        job, replace(_with_inert_inputs(job, dataset), scan=scan), query.outputs, error="stop"
    )


def _with_inert_inputs(job: Job, dataset: Dataset) -> Dataset:
    """Marks the columns that cannot hold a formula.

    Where SQL is sure of a row, each cell that it read as anything but text is a plain figure, date or word.
    """
    input_types = [version.inputs for version in job.versions if version.source]
    inert = {
        feed.column
        for feed in job.feeds
        if all(feed.name in types and types[feed.name].kind != "text" for types in input_types)
    }
    columns = (replace(column, inert=position in inert) for position, column in enumerate(dataset.columns))
    return replace(dataset, columns=tuple(columns))


def _with_typed_outputs(context: RunContext, job: Job, decided: Dataset, tally: Tally) -> Dataset:
    """Gives each output the type that SQL would, widened until it holds every value."""
    columns = list(decided.columns)
    # The outputs stand last but for the column of errors.
    first_output = len(columns) - 1 - len(job.outputs)
    python_gave_values = tally.by_python > tally.failed
    for order, type in enumerate(job.outputs.values()):
        column = columns[first_output + order]
        if job.query is None:
            sql_type = output_types.fitting(context, decided.scan, column.text, type)
        else:
            sql_type = job.query.outputs[order].sql_type
            if python_gave_values:
                sql_type = output_types.fitting(context, decided.scan, column.text, type, at_least=[sql_type])
        columns[first_output + order] = replace(column, value=f"{column.text}::{sql_type}", sql_type=sql_type)
    return replace(decided, columns=tuple(columns))
