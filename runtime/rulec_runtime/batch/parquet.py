"""Reads a Parquet file, or a folder of Parquet partitions."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

from rulec_runtime.batch import header
from rulec_runtime.batch.engine import Engine, file_list, identifier, literal
from rulec_runtime.batch.table import Column, Kind, Places, Table
from rulec_runtime.errors import fault

_NO_KEY = ("__HIVE_DEFAULT_PARTITION__", "NULL")


def _kind(type: str) -> Kind:
    if type.startswith("DECIMAL") and not _is_nested(type):
        return "figure"
    if (
        _is_nested(type)
        or type in ("BOOLEAN", "DOUBLE", "FLOAT", "JSON")
        or type.endswith(("INT", "INTEGER"))
    ):
        return "raw"
    return "date" if type in ("DATE", "TIMESTAMP") else "text"


def _is_nested(type: str) -> bool:
    return type.endswith("]") or type.startswith(("STRUCT", "MAP"))


def stored(column: Column, cell: str) -> Column:
    """The column, where `cell` is SQL for its value."""
    text = f"to_json({cell})::VARCHAR" if _is_nested(column.type) else f"{cell}::VARCHAR"
    return replace(column, value=cell, text=cell if column.type == "VARCHAR" else text)


def _typed(column: Column, type: str) -> Column:
    return stored(replace(column, type=type, kind=_kind(type)), column.value)


def partitions(folder: Path) -> list[Path]:
    """In natural order, so that part 10 follows part 9. Names that start with _ or . are not data."""
    files = [
        path
        for path in folder.rglob("*")
        if path.is_file() and not any(part.startswith(("_", ".")) for part in path.relative_to(folder).parts)
    ]
    if not files:
        raise fault("bad-data", "this folder holds no Parquet files", file=str(folder))
    return sorted(files, key=lambda path: re.sub(r"\d+", lambda number: number[0].zfill(20), str(path)))


def _keys(path: Path, folder: Path) -> dict[str, str]:
    """The columns that a path like day=2021-07-01/part.parquet gives to every row."""
    parts = (part.partition("=") for part in path.relative_to(folder).parts[:-1])
    return {name: unquote(value) for name, equals, value in parts if equals}


def _describe(engine: Engine, path: Path, name: str) -> tuple[str, dict[str, str], int]:
    import duckdb

    source = f"read_parquet({file_list([path])}, hive_partitioning = false)"
    try:
        relation = engine.connection.sql(f"SELECT * FROM {source}")
        [(size,)] = engine.fetch(f"SELECT num_rows FROM parquet_file_metadata({file_list([path])})")
    except duckdb.Error:
        raise fault("bad-data", "this is not a Parquet file, or it is damaged", file=name) from None
    return source, dict(zip(relation.columns, map(str, relation.types), strict=True)), size


def read(engine: Engine, path: Path, name: str) -> Table:
    in_folder = path.is_dir()
    files: Sequence[Path] = partitions(path) if in_folder else [path]
    places, size, scans = Places(), 0, {}
    types: dict[str, str] = {}
    for file in files:
        shown = str(file) if in_folder else name
        source, own, rows = _describe(engine, file, shown)
        keys = {key: value for key, value in _keys(file, path).items() if key not in own} if in_folder else {}
        own |= dict.fromkeys(keys, "VARCHAR")
        types = types or own
        _check_alike(own, types, shown, files[0])
        cells = (
            identifier(column)
            if column not in keys
            else "NULL::VARCHAR"
            if keys[column] in _NO_KEY
            else literal(keys[column])
            for column in types
        )
        scans[file] = (
            f"SELECT {', '.join(f'{cell} AS c{index}' for index, cell in enumerate(cells))} FROM {source}"
        )
        places.mark(size, shown, 1)
        size += rows
    columns = tuple(map(_typed, header.text_columns(list(types)), types.values()))
    return Table(
        name,
        " UNION ALL ".join(scans.values()),
        columns,
        places,
        size,
        partitions=scans,
        partition_keys=tuple(keys),
    )


def _check_alike(own: dict[str, str], first: dict[str, str], name: str, first_file: Path) -> None:
    """DuckDB would quietly round one file's figures to the type of another's."""
    for column in {**first, **own}:
        if own.get(column) != first.get(column):
            here, there = (types.get(column, "absent") for types in (own, first))
            message = f"the column `{column}` is {here} here, but {there} in {first_file}"
            raise fault(
                "bad-data", message, file=name, help="give every partition the same columns and types"
            )
