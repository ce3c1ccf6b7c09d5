"""Decides a dataset's rows and writes them: in one query if SQL is sure of nearly all, and otherwise in batches."""

from dataclasses import replace
from pathlib import Path

from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.execution import output_types
from rulec.data.execution.batches import decide_in_batches
from rulec.data.execution.job import Job
from rulec.data.execution.one_query import decide_in_one_query
from rulec.data.execution.tally import Tally
from rulec.data.writers.output import write


def decide_to_file(context: RunContext, job: Job, dataset: Dataset, path: Path, format: str) -> Tally:
    """Writes the dataset with its outputs."""
    query = job.query if format != "xlsx" else None
    if query and (tally := decide_in_one_query(context, job, query, dataset, path, format)):
        return tally
    decided, tally = decide_in_batches(context, job, dataset)
    write_decided(context, job, decided, tally, path, format)
    return tally


def write_decided(
    context: RunContext, job: Job, decided: Dataset, tally: Tally, path: Path, format: str
) -> None:
    if format == "parquet":
        decided = _with_typed_outputs(context, job, decided, tally)
    write(context, decided, path, format)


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
