"""Reads a Parquet file, or a folder of Parquet partitions."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

from rulec.data.column_names import text_columns
from rulec.data.context import RunContext
from rulec.data.dataset import FLOAT_TYPES, CellKind, Column, Dataset, RowPlaces, is_nested
from rulec.data.file_sql import file_list, parquet_source
from rulec.document.labels.numerals import natural_order
from rulec.targets.sql.quoting import identifier, literal
from rulec_runtime.errors import fault

# Stands for the type of a column that the name of a folder gives.
_IN_PATH = "in the path"
_BLANK_KEYS = ("__HIVE_DEFAULT_PARTITION__", "NULL")
_MOST_DIGITS = 38


def read(context: RunContext, path: Path, name: str) -> Dataset:
    is_folder = path.is_dir()
    files = _partition_files(path) if is_folder else [path]
    places = RowPlaces()
    size = 0
    types: dict[str, str] = {}
    keys: dict[Path, dict[str, str]] = {}
    for file in files:
        file_name = str(file) if is_folder else name
        file_types, rows = _describe(context, file, file_name)
        keys[file] = {key: value for key, value in _path_keys(file, path).items() if key not in file_types}
        file_types |= dict.fromkeys(keys[file], _IN_PATH)
        types = types or file_types
        _check_same_types(file_types, file_name, types, files[0])
        places.mark(size, file_name, 1)
        size += rows
        context.progress("Reading", None, len(keys) / len(files))
    return Dataset(
        name=name,
        scan=_scan(keys, types),
        columns=_columns(types),
        locate=places,
        size=size,
        partitions={file: _scan({file: keys[file]}, types) for file in files},
        partition_keys=tuple(keys[files[0]]),
    )


def _partition_files(folder: Path) -> list[Path]:
    """The files of data in a folder, in natural order, so that part 10 follows part 9."""

    def is_data(path: Path) -> bool:
        names = path.relative_to(folder).parts
        return path.is_file() and not any(name.startswith(("_", ".")) for name in names)

    files = sorted(filter(is_data, folder.rglob("*")), key=lambda path: natural_order(str(path)))
    if not files:
        raise fault("bad-data", "this folder holds no Parquet files", file=str(folder))
    return files


def _path_keys(path: Path, folder: Path) -> dict[str, str]:
    """The columns that a path like day=2021-07-01/part.parquet gives to every row."""
    parts = (part.partition("=") for part in path.relative_to(folder).parts[:-1])
    return {name: unquote(value) for name, equals, value in parts if equals}


def _describe(context: RunContext, path: Path, name: str) -> tuple[dict[str, str], int]:
    """The type of each column, and the number of rows."""
    import duckdb

    ask = context.connection.sql
    try:
        relation = ask(f"SELECT * FROM {parquet_source([path])}")
        [(size,)] = ask(f"SELECT num_rows FROM parquet_file_metadata({file_list([path])})").fetchall()
    except duckdb.Error:
        raise fault("bad-data", "this is not a Parquet file, or it is damaged", file=name) from None
    types = dict(zip(relation.columns, map(str, relation.types), strict=True))
    if "DOUBLE" in types.values():
        _refuse_wide_decimals(context, path, name)
    return types, size


def _refuse_wide_decimals(context: RunContext, path: Path, name: str) -> None:
    """Stops at a decimal column that DuckDB would read as binary floats."""
    query = f"SELECT name FROM parquet_schema({file_list([path])}) WHERE precision > {_MOST_DIGITS}"
    if wide := context.connection.sql(query).fetchall():
        (column,) = wide[0]
        raise fault(
            "limit",
            f"the column `{column}` is a decimal of more than {_MOST_DIGITS} digits, which cannot be read exactly",
            file=name,
            help="store it as a narrower decimal, or as text",
        )


def _check_same_types(
    types: dict[str, str], name: str, first_types: dict[str, str], first_file: Path
) -> None:
    """Stops at a partition unlike the first. DuckDB would quietly round its figures to the first one's type."""
    for column in {**first_types, **types}:
        here = types.get(column, "absent")
        there = first_types.get(column, "absent")
        if here != there:
            raise fault(
                "bad-data",
                f"the column `{column}` is {here} here, but {there} in {first_file}",
                file=name,
                help="give every partition the same columns and types",
            )


def _columns(types: Mapping[str, str]) -> tuple[Column, ...]:
    columns = []
    for column, found_type in zip(text_columns(list(types)), types.values(), strict=True):
        sql_type = found_type.replace(_IN_PATH, "VARCHAR")
        columns.append(replace(column, sql_type=sql_type, kind=_cell_kind(sql_type)).stored_in(column.value))
    return tuple(columns)


def _cell_kind(sql_type: str) -> CellKind:
    if is_nested(sql_type):
        return "raw"
    if sql_type.startswith("DECIMAL"):
        return "figure"
    if sql_type in ("BOOLEAN", "JSON", *FLOAT_TYPES) or sql_type.endswith(("INT", "INTEGER")):
        return "raw"
    if sql_type in ("DATE", "TIMESTAMP"):
        return "date"
    return "time" if sql_type == "TIME" else "text"


def _scan(keys_by_file: Mapping[Path, Mapping[str, str]], names: Iterable[str]) -> str:
    """A query for the named columns, whether the files hold them or their paths do."""
    cells = []
    for position, name in enumerate(names):
        in_paths = [keys[name] for keys in keys_by_file.values() if name in keys]
        if in_paths:
            values = ", ".join("NULL" if value in _BLANK_KEYS else literal(value) for value in in_paths)
            cell = f"[{values}][file_index::BIGINT + 1]::VARCHAR"
        else:
            cell = identifier(name)
        cells.append(f"{cell} AS c{position}")
    return f"SELECT {', '.join(cells)} FROM {parquet_source(keys_by_file)}"
