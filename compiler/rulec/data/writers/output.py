"""Writes a dataset as CSV, TSV, JSON Lines, Parquet or an Excel workbook."""

from pathlib import Path

from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.writers import delimited, json_lines
from rulec.targets.sql.quoting import identifier, literal

FORMATS = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".xlsx": "xlsx",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".parquet": "parquet",
}


def write(context: RunContext, dataset: Dataset, path: Path, format: str, doing: str = "Writing") -> int:
    """Writes the columns that are not hidden, and gives the number of rows."""
    columns = dataset.visible_columns
    if format == "xlsx":
        from rulec.data.writers import excel

        return excel.write(context, dataset, path)
    if format == "parquet":
        cells = [f"{column.value} AS {identifier(column.name)}" for column in columns]
        options = "FORMAT parquet"
    elif format == "jsonl":
        cells = [json_lines.row_object(columns)]
        options = json_lines.COPY_OPTIONS
    else:
        cells = [delimited.named_cell(column) for column in columns]
        options = delimited.copy_options("," if format == "csv" else "\t")
        if dataset.is_for_excel:
            # Without this mark, Excel takes the file for Windows-1252.
            options = delimited.marked_options(columns, "," if format == "csv" else "\t")
    # Creating the file first gives a plain reason if it cannot be written.
    path.touch()
    rows = f"SELECT {', '.join(cells)} FROM ({dataset.scan})"
    copy = f"COPY ({rows}) TO {literal(str(path.absolute()))} ({options}, USE_TMP_FILE false)"
    [(count,)] = context.fetch(copy, doing)
    if not count and dataset.is_for_excel and format in ("csv", "tsv"):
        path.write_bytes(
            path.read_bytes().removesuffix(b"\n")
        )  # The line end that was to follow the last row.
    return int(count)
