"""Writes a table as CSV, TSV, JSON Lines, Parquet or an Excel workbook."""

import json
import re
from pathlib import Path

from rulec.data.engine import Engine
from rulec.data.table import Column, Dataset
from rulec.targets.sql.quoting import identifier, literal

FORMATS = {
    ".csv": "csv",
    ".tsv": "tsv",
    ".xlsx": "xlsx",
    ".jsonl": "jsonl",
    ".ndjson": "jsonl",
    ".parquet": "parquet",
}

# A spreadsheet that opens a CSV file takes such a cell for a formula, unless it is only a figure.
_FORMULA = r"(?s)\s*[-=+@].*"
_FIGURE = r"\s*(-+|[-+][\s$.,\d]*([eE][-+]?\d+|/\d+)?%?( [a-z]+)*)\s*"


def write(engine: Engine, table: Dataset, path: Path, format: str, doing: str = "Writing") -> int:
    """Returns the number of rows."""
    columns = [column for column in table.columns if not column.hidden]
    if format == "xlsx":
        from rulec.data import workbook_writing

        return workbook_writing.write(engine, table, columns, path)
    if format == "parquet":
        cells, options = (
            [f"{column.value} AS {identifier(column.name)}" for column in columns],
            "FORMAT parquet",
        )
    elif format == "jsonl":
        cells, options = (
            [json_object(columns)],
            "FORMAT csv, HEADER false, QUOTE '', ESCAPE '', DELIMITER '\x01'",
        )
    else:
        cells = [f"{_inert(column)} AS {identifier(_inert_name(column.name))}" for column in columns]
        options = f"FORMAT csv, HEADER true, DELIMITER {literal(',' if format == 'csv' else chr(9))}"
    # Creating the file first gives a plain reason if it cannot be written.
    path.touch()
    target = literal(str(path.absolute()))
    copy = f"COPY (SELECT {', '.join(cells)} FROM ({table.scan})) TO {target} ({options}, USE_TMP_FILE false)"
    return int(engine.fetch(copy, doing)[0][0])


def _inert(column: Column) -> str:
    """An apostrophe keeps text from becoming a formula."""
    text = column.text
    if column.type != "VARCHAR" or column.inert:
        return text
    risky = f"regexp_full_match({text}, '{_FORMULA}') AND NOT regexp_full_match({text}, '{_FIGURE}')"
    # The first character clears nearly every cell, at far less cost than the patterns.
    clear = f"{text} >= 'A' OR ({text} >= '.' AND {text} < '=')"
    return f"CASE WHEN {clear} THEN {text} WHEN {risky} THEN chr(39) || {text} ELSE {text} END"


def _inert_name(name: str) -> str:
    return "'" + name if re.fullmatch(_FORMULA, name) and not re.fullmatch(_FIGURE, name) else name


def json_object(columns: list[Column]) -> str:
    """SQL for a row as JSON. DuckDB's own writer would turn exact figures into doubles."""
    parts: list[str] = []
    for column in columns:
        quoted = f"to_json({column.text})::VARCHAR"
        value = column.text if column.kind == "raw" else quoted
        if column.type in ("DOUBLE", "FLOAT"):
            value = f"CASE WHEN isfinite({column.value}) THEN {value} ELSE {quoted} END"
        key = (", " if parts else "{") + json.dumps(column.name, ensure_ascii=False) + ": "
        parts += [literal(key), f"coalesce({value}, 'null')"]
    return f"concat({', '.join(parts)}, '}}')"
