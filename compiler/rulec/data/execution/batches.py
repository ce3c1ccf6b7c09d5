"""Decides a dataset in batches: SQL answers the rows that it is sure of, and Python the rest."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from rulec.data.context import RunContext
from rulec.data.dataset import NULL_TEXT, Column, Dataset
from rulec.data.execution.job import Job
from rulec.data.execution.python_rows import Row, RowResult, result_cells
from rulec.data.execution.result_columns import unsure_test, with_results
from rulec.data.execution.spool import Spool
from rulec.data.execution.tally import Tally
from rulec.data.file_sql import parquet_source

if TYPE_CHECKING:
    from rulec.data.execution.worker_processes import WorkerPool

BATCH_ROWS = 122_880
_BATCH_CELLS = 2_000_000
_PROGRESS_ROWS = 64


def decide_in_batches(context: RunContext, job: Job, dataset: Dataset) -> tuple[Dataset, Tally]:
    """The dataset with its outputs and errors, kept in scratch files."""
    from rulec.data.execution.worker_processes import WorkerPool

    layout = _BatchLayout(job, dataset)
    spool = Spool(context)
    with closing(WorkerPool(job, context.cores)) as workers, closing(spool), context.cursor() as cursor:
        decider = _BatchDecider(context, workers, layout, dataset.size)
        reader = cursor.sql(layout.query()).to_arrow_reader(layout.batch_rows)
        for batch in batches_of(reader):
            spool.add(decider.decide(batch))
            context.rows_done("Deciding", decider.tally.rows, dataset.size)
    tally = decider.tally
    dataset.on_counted(tally.rows)
    decided = layout.saved_dataset(f"SELECT * FROM {parquet_source(spool.paths)}")
    return replace(decided, size=tally.rows), tally


class _BatchLayout:
    """The columns of a batch.

    First come those that are saved: the dataset's own, the outputs, the error and the row's problem. Then come the
    cells that Python needs, which are filled only in unsure rows, and last the flag `unsure`.
    """

    def __init__(self, job: Job, dataset: Dataset) -> None:
        self._job = job
        self._dataset = dataset
        own_count = len(dataset.columns)
        # The outputs and the error.
        self.results = slice(own_count, own_count + len(job.outputs) + 1)
        self.saved_count = self.results.stop + 1
        self.python_cells = slice(self.saved_count, -1)
        self.batch_rows = min(BATCH_ROWS, 1 + _BATCH_CELLS // self.saved_count)

    def query(self) -> str:
        job, dataset = self._job, self._dataset
        if job.query:
            rows = job.query.over(dataset.scan)
            outputs = [output.text for output in job.query.outputs]
        else:
            rows = dataset.scan
            outputs = [NULL_TEXT] * len(job.outputs)
        own = [column.value for column in dataset.columns]
        saved = [*own, *outputs, NULL_TEXT, dataset.problem or NULL_TEXT]
        python_cells = [f"CASE WHEN unsure THEN {cell} END" for cell in job.row_cells(dataset)]
        selected = ", ".join(f"{sql} AS s{index}" for index, sql in enumerate(saved + python_cells))
        unsure = f"CASE WHEN {unsure_test(job, dataset)} THEN true ELSE false END"
        return f"SELECT {selected}, unsure FROM (SELECT *, {unsure} AS unsure FROM ({rows}))"

    def saved_dataset(self, scan: str) -> Dataset:
        """The saved batches as a dataset. Its outputs are text, since only Parquet needs a type that fits them all."""
        cells = [f"c{index}" for index in range(self.saved_count)]
        own = tuple(
            column.stored_in(f"{cell}::{column.sql_type}")
            for column, cell in zip(self._dataset.columns, cells, strict=False)
        )
        saved = replace(
            self._dataset, scan=scan, columns=own, problem=cells[-1], unchecked=False, partitions={}
        )
        *outputs, error = cells[self.results]
        return with_results(self._job, saved, [Column.of_text("", cell) for cell in outputs], error)


def batches_of(reader: Any) -> Iterator[Any]:
    """The batches of an Arrow reader. There is at least one, so that an empty dataset keeps its columns."""
    import duckdb
    import pyarrow as pa

    try:
        yield next(reader, None) or pa.RecordBatch.from_pylist([], schema=reader.schema)
        yield from reader
    except (OSError, pa.ArrowException) as error:
        # These are DuckDB's own errors, which Arrow has passed on.
        raise duckdb.IOException(str(error)) from None


class _BatchDecider:
    """Fills in the unsure rows of each batch with Python's results, and keeps the tally."""

    def __init__(
        self, context: RunContext, workers: "WorkerPool", layout: _BatchLayout, size: int | None
    ) -> None:
        self.tally = Tally()
        self._context = context
        self._workers = workers
        self._layout = layout
        self._size = size

    def decide(self, batch: Any) -> list[Any]:
        """The arrays to save of a batch."""
        layout = self._layout
        unsure = batch["unsure"]
        cells = (array.filter(unsure).to_pylist() for array in batch.columns[layout.python_cells])
        results = self._decide_rows(list(zip(*cells, strict=True)), batch.num_rows)
        self._count(unsure, results)
        arrays: list[Any] = batch.columns[: layout.saved_count]
        if results:
            arrays[layout.results] = _patched(arrays[layout.results], unsure, results)
        return arrays

    def _decide_rows(self, rows: list[Row], batch_rows: int) -> list[RowResult]:
        """Python's result for each row. Rows that are alike are decided once."""
        distinct = list(dict.fromkeys(rows))
        known: dict[Row, RowResult] = {}
        for row, result in zip(distinct, self._workers.decide(distinct), strict=True):
            known[row] = result
            if len(known) % _PROGRESS_ROWS == 0:
                done = self.tally.rows + batch_rows * len(known) // len(distinct)
                self._context.rows_done("Deciding", done, self._size)
        return [known[row] for row in rows]

    def _count(self, unsure: Any, results: list[RowResult]) -> None:
        from pyarrow import compute

        tally = self.tally
        for index, result in zip(compute.indices_nonzero(unsure).to_pylist(), results, strict=True):
            if isinstance(result, list):
                tally.fail(tally.rows + index, result)
        tally.by_python += len(results)
        tally.rows += len(unsure)


def _patched(arrays: list[Any], unsure: Any, results: list[RowResult]) -> list[Any]:
    """The arrays of the outputs and the error, with Python's results in the unsure rows."""
    import pyarrow as pa
    from pyarrow import compute

    rows = (result_cells(result, len(arrays) - 1) for result in results)
    return [
        compute.replace_with_mask(array, unsure, pa.array(texts, array.type))
        for array, texts in zip(arrays, zip(*rows, strict=True), strict=True)
    ]
