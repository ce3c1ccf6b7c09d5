"""Decides a table's rows: in SQL where it is sure, and otherwise with the compiled Python."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

from rulec.data import header, output_types, parquet, writing
from rulec.data.engine import BATCH_ROWS, Engine, parquet_source
from rulec.data.job import Job, Tally
from rulec.data.rows import Answer, Row
from rulec.data.spool import Spool
from rulec.data.table import Column, Dataset
from rulec.targets.sql.quoting import literal

_UNSURE = "rulec: a row needs Python"
_BATCH_CELLS = 2_000_000


def output_names(job: Job, table: Dataset) -> list[str]:
    """Those of the outputs, and then that of the column for errors. None may hide a column of the input."""
    names = [column.name for column in table.columns if not column.hidden]
    for name in (*job.outputs, "error"):
        names.append(header.unused_name(name, names))
    return names[-len(job.outputs) - 1 :]


def _extended(job: Job, table: Dataset, outputs: Sequence[Column], error: str) -> tuple[Column, ...]:
    *names, error_name = output_names(job, table)
    typed = (
        replace(column, name=name, kind=output_types.kind(type))
        for column, name, type in zip(outputs, names, job.outputs.values(), strict=True)
    )
    return (*table.columns, *typed, Column(error_name, error, error))


def _unsure(job: Job, table: Dataset) -> str:
    unsure = job.query.unsure if job.query else "true"
    return f"({unsure} OR {table.problem} IS NOT NULL)" if table.problem else unsure


def row_cells(job: Job, table: Dataset) -> list[str]:
    """SQL for the parts of a `Row`."""
    return [*(table.columns[position].text for position in job.positions), table.problem or "NULL::VARCHAR"]


def _vetted(job: Job, table: Dataset) -> Dataset:
    """Where SQL is sure of a row, each cell that it read as anything but text is a plain figure, date or word."""
    editions = [edition for edition in job.editions if edition.source]
    read = {
        feed.column
        for feed in job.feeds
        if all(feed.name in one.inputs and one.inputs[feed.name].kind != "text" for one in editions)
    }
    columns = (replace(column, inert=index in read) for index, column in enumerate(table.columns))
    return replace(table, columns=tuple(columns))


def run(engine: Engine, job: Job, table: Dataset, path: Path, format: str) -> Tally:
    """Writes the table with its outputs. Most files never need Python, so one query is tried first."""
    import duckdb

    if job.query and format != "xlsx":
        stop = f"CASE WHEN {_unsure(job, table)} THEN error({literal(_UNSURE)})::VARCHAR END"
        scan = f"SELECT *, {stop} AS stop FROM ({job.query.over(table.scan)})"
        whole = replace(
            table, scan=scan, columns=_extended(job, _vetted(job, table), job.query.outputs, "stop")
        )
        try:
            return Tally(writing.write(engine, whole, path, format, "Deciding"))
        except duckdb.Error as error:
            if _UNSURE not in str(error):
                raise
    decided, tally = decide(engine, job, table)
    if format == "parquet":
        decided = _with_types(engine, job, decided, tally)
    writing.write(engine, decided, path, format)
    return tally


def decide(engine: Engine, job: Job, table: Dataset) -> tuple[Dataset, Tally]:
    """The table with its outputs and errors, kept in scratch files."""
    from rulec.data.workers import Workers

    query, count = job.query, len(table.columns)
    texts = [one.text for one in query.outputs] if query else ["NULL::VARCHAR"] * len(job.outputs)
    kept = [
        *(column.value for column in table.columns),
        *texts,
        "NULL::VARCHAR",
        table.problem or "NULL::VARCHAR",
    ]
    cells = (f"CASE WHEN unsure THEN {cell} END" for cell in row_cells(job, table))
    selected = ", ".join(f"{sql} AS s{index}" for index, sql in enumerate((*kept, *cells)))
    rows = query.over(table.scan) if query else table.scan
    marked = f"SELECT *, CASE WHEN {_unsure(job, table)} THEN true ELSE false END AS unsure FROM ({rows})"
    tally, spool = Tally(), Spool(engine)
    with closing(Workers(job, engine.cores)) as workers, closing(spool), engine.cursor() as cursor:
        relation = cursor.sql(f"SELECT {selected}, unsure FROM ({marked})")
        for batch in _batches(relation.to_arrow_reader(min(BATCH_ROWS, 1 + _BATCH_CELLS // len(kept)))):
            arrays = batch.columns[: len(kept)]
            answers = _ask(engine, workers, batch, len(kept), tally, table.size)
            if answers:
                arrays[count:-1] = _patched(arrays[count:-1], batch["unsure"], answers)
            tally.rows += batch.num_rows
            spool.add(arrays)
            engine.progress("Deciding", tally.rows, tally.rows / table.size if table.size else None)
    table.counted(tally.rows)
    scan = f"SELECT * FROM {parquet_source(spool.paths)}"
    return _spooled(job, replace(table, size=tally.rows), scan), tally


def _batches(reader: Any) -> Any:
    """At least one, so that an empty table keeps its columns."""
    import duckdb
    import pyarrow as pa

    try:
        yield next(reader, None) or pa.RecordBatch.from_pylist([], schema=reader.schema)
        yield from reader
    except (OSError, pa.ArrowException) as error:
        # These are DuckDB's own errors, which Arrow has passed on.
        raise duckdb.IOException(str(error)) from None


def _ask(
    engine: Engine, workers: Any, batch: Any, first_cell: int, tally: Tally, size: int | None
) -> list[Answer]:
    """Python's answers for a batch's unsure rows. Rows that are alike are decided once."""
    from pyarrow import compute

    unsure = batch["unsure"]
    indexes = compute.indices_nonzero(unsure).to_pylist()
    rows: list[Row] = list(
        zip(*(array.filter(unsure).to_pylist() for array in batch.columns[first_cell:-1]), strict=True)
    )
    distinct = list(dict.fromkeys(rows))
    known: dict[Row, Answer] = {}
    for row, answer in zip(distinct, workers.decide(distinct), strict=True):
        known[row] = answer
        if len(known) % 64 == 0:
            done = tally.rows + batch.num_rows * len(known) // len(distinct)
            engine.progress("Deciding", done, done / size if size else None)
    answers = [known[row] for row in rows]
    tally.by_python += len(rows)
    for index, answer in zip(indexes, answers, strict=True):
        if isinstance(answer, list):
            tally.fail(tally.rows + index, answer)
    return answers


def _patched(arrays: list[Any], unsure: Any, answers: list[Answer]) -> list[Any]:
    import pyarrow as pa
    from pyarrow import compute

    blank = (None,) * (len(arrays) - 1)
    rows = ((*blank, "; ".join(map(str, one))) if isinstance(one, list) else (*one, None) for one in answers)
    return [
        compute.replace_with_mask(array, unsure, pa.array(texts, array.type))
        for array, texts in zip(arrays, zip(*rows, strict=True), strict=True)
    ]


def _spooled(job: Job, table: Dataset, scan: str) -> Dataset:
    """Its outputs are text, since only Parquet needs a type that fits them all."""
    cells = [f"c{index}" for index in range(len(table.columns) + len(job.outputs) + 2)]
    *output_cells, error, problem = cells[len(table.columns) :]
    stored = tuple(
        parquet.stored(column, f"{cell}::{column.type}")
        for column, cell in zip(table.columns, cells, strict=False)
    )
    columns = _extended(
        job, replace(table, columns=stored), [Column("", cell, cell) for cell in output_cells], error
    )
    return replace(table, scan=scan, columns=columns, problem=problem, unchecked=False, partitions={})


def _with_types(engine: Engine, job: Job, decided: Dataset, tally: Tally) -> Dataset:
    """Gives each output the type that SQL would, widened until it holds every value."""
    columns = list(decided.columns)
    for order, type in enumerate(job.outputs.values()):
        position = len(columns) - 1 - len(job.outputs) + order
        least = [job.query.outputs[order].type] if job.query else []
        if least and tally.by_python == tally.failed:
            sql_type = least[0]
        else:
            sql_type = output_types.fitting(engine, decided.scan, columns[position].text, type, least)
        columns[position] = replace(
            columns[position], value=f"{columns[position].text}::{sql_type}", type=sql_type
        )
    return replace(decided, columns=tuple(columns))
