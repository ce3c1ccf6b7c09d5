"""The columns that deciding adds to a dataset, whether it is done in one query or in batches."""

from collections.abc import Sequence
from dataclasses import replace

from rulec.data.dataset import Column, Dataset
from rulec.data.execution import output_types
from rulec.data.execution.job import Job


def with_results(job: Job, dataset: Dataset, outputs: Sequence[Column], error: str) -> Dataset:
    """The dataset with a column for each output, and then one for errors, whose SQL is `error`."""
    *output_names, error_name = job.added_names(dataset)
    named = (
        replace(column, name=name, kind=output_types.cell_kind(type))
        for column, name, type in zip(outputs, output_names, job.outputs.values(), strict=True)
    )
    return replace(dataset, columns=(*dataset.columns, *named, Column.of_text(error_name, error)))


def unsure_test(job: Job, dataset: Dataset) -> str:
    """SQL that is true of the rows that Python must decide."""
    unsure = job.query.unsure if job.query else "true"
    return f"({unsure} OR {dataset.problem} IS NOT NULL)" if dataset.problem else unsure
