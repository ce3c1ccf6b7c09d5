"""Reads a Parquet file, or a folder of Parquet partitions."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

from rulec.data import header
from rulec.data.engine import Engine, file_list, parquet_source
from rulec.data.table import Column, Dataset, Kind, Places
from rulec.targets.sql.quoting import identifier, literal
from rulec_runtime.errors import fault

_IN_PATH = "in the path"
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


def _describe(engine: Engine, path: Path, name: str) -> tuple[dict[str, str], int]:
    """The type of each column, and the number of rows."""
    import duckdb

    ask, file = engine.connection.sql, file_list([path])
    try:
        relation = ask(f"SELECT * FROM {parquet_source([path])}")
        [(size,)] = ask(f"SELECT num_rows FROM parquet_file_metadata({file})").fetchall()
    except duckdb.Error:
        raise fault("bad-data", "this is not a Parquet file, or it is damaged", file=name) from None
    types = dict(zip(relation.columns, map(str, relation.types), strict=True))
    if "DOUBLE" in types.values():
        # DuckDB would read such a column as binary floats.
        for (column,) in ask(f"SELECT name FROM parquet_schema({file}) WHERE precision > 38").fetchall():
            message = (
                f"the column `{column}` is a decimal of more than 38 digits, which cannot be read exactly"
            )
            raise fault("limit", message, file=name, help="store it as a narrower decimal, or as text")
    return types, size


def _scan(keys_by_file: Mapping[Path, Mapping[str, str]], names: Iterable[str]) -> str:
    cells = []
    for index, name in enumerate(names):
        values = [
            "NULL" if keys[name] in _NO_KEY else literal(keys[name])
            for keys in keys_by_file.values()
            if name in keys
        ]
        cell = f"[{', '.join(values)}][file_index::BIGINT + 1]::VARCHAR" if values else identifier(name)
        cells.append(f"{cell} AS c{index}")
    return f"SELECT {', '.join(cells)} FROM {parquet_source(keys_by_file)}"


def read(engine: Engine, path: Path, name: str) -> Dataset:
    in_folder = path.is_dir()
    files = partitions(path) if in_folder else [path]
    places, size = Places(), 0
    types: dict[str, str] = {}
    keys: dict[Path, dict[str, str]] = {}
    for file in files:
        shown = str(file) if in_folder else name
        own, rows = _describe(engine, file, shown)
        keys[file] = {key: value for key, value in _keys(file, path).items() if key not in own}
        own |= dict.fromkeys(keys[file], _IN_PATH)
        types = types or own
        _check_alike(own, types, shown, files[0])
        places.mark(size, shown, 1)
        size += rows
        engine.progress("Reading", None, len(keys) / len(files))
    stored_as = (type.replace(_IN_PATH, "VARCHAR") for type in types.values())
    columns = tuple(map(_typed, header.text_columns(list(types)), stored_as))
    scans = {file: _scan({file: keys[file]}, types) for file in files}
    return Dataset(
        name,
        _scan(keys, types),
        columns,
        places,
        size,
        partitions=scans,
        partition_keys=tuple(keys[files[0]]),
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
