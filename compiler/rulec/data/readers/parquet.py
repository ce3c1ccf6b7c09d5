"""Reads a Parquet file, or a folder of Parquet partitions."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

from rulec.data.column_names import text_columns
from rulec.data.context import RunContext
from rulec.data.dataset import FLOAT_TYPES, CellKind, Column, Dataset, RowPlaces, is_nested
from rulec.data.file_sql import file_list, parquet_source
from rulec.targets.sql.quoting import identifier, literal
from rulec_runtime.errors import fault

# Stands for the type of a column that the name of a folder gives.
_IN_PATH = "in the path"
_BLANK_KEYS = ("__HIVE_DEFAULT_PARTITION__", "NULL")
_MOST_DIGITS = 38
_SECONDS_IN = {
    "duration[s]": "1",
    "duration[ms]": "0.001",
    "duration[us]": "0.000001",
    "duration[ns]": "0.000000001",
}


def read(context: RunContext, files: Mapping[Path, str], name: str) -> Dataset:
    """`files` gives what messages call each file, and `name` is that of them all."""
    first = next(iter(files))
    places = RowPlaces()
    size = 0
    types: dict[str, str] = {}
    keys: dict[Path, dict[str, str]] = {}
    for file, file_name in files.items():
        file_types, rows = _describe(context, file, file_name)
        keys[file] = {
            key: value for key, value in _path_keys(file, Path(name)).items() if key not in file_types
        }
        file_types |= dict.fromkeys(keys[file], _IN_PATH)
        types = types or file_types
        _check_same_types(file_types, file_name, types, first)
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
        partition_keys=tuple(keys[first]),
    )


def _path_keys(path: Path, folder: Path) -> dict[str, str]:
    """The columns that a path like day=2021-07-01/part.parquet gives to every row."""
    if not path.is_relative_to(folder):
        return {}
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
    if "BIGINT" in types.values():
        types |= _durations(context, path, list(types))
    return types, size


def _durations(context: RunContext, path: Path, names: Sequence[str]) -> dict[str, str]:
    """Parquet holds a duration as a whole number. Only the schema that Arrow adds to the file has its unit."""
    query = f"FROM parquet_kv_metadata({file_list([path])}) WHERE key = 'ARROW:schema'"
    if not context.connection.sql(query).fetchall():
        return {}
    from pyarrow import parquet

    types = (str(type) for type in parquet.read_schema(path).types)
    return {name: type for name, type in zip(names, types, strict=True) if type in _SECONDS_IN}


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
        sql_type = "VARCHAR" if found_type in (_IN_PATH, *_SECONDS_IN) else found_type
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


def _scan(keys_by_file: Mapping[Path, Mapping[str, str]], types: Mapping[str, str]) -> str:
    """A query for the columns, whether the files hold them or their paths do."""
    which_file = "file_index::BIGINT + 1" if len(keys_by_file) > 1 else "1"
    cells = []
    for name, type in types.items():
        if type == _IN_PATH:
            values = (
                "NULL" if keys[name] in _BLANK_KEYS else literal(keys[name]) for keys in keys_by_file.values()
            )
            cells.append(f"[{', '.join(values)}][{which_file}]::VARCHAR")
        elif type in _SECONDS_IN:
            cells.append(f"({identifier(name)}::DECIMAL(20,0) * {_SECONDS_IN[type]})::VARCHAR || ' seconds'")
        else:
            cells.append(identifier(name))
    if len(keys_by_file) > 1 and _IN_PATH in types.values() and "file_index" in map(str.lower, types):
        # The file's own column hides the one by which DuckDB tells the files apart.
        return " UNION ALL ".join(_scan({file: keys}, types) for file, keys in keys_by_file.items())
    selected = ", ".join(f"{cell} AS c{position}" for position, cell in enumerate(cells))
    return f"SELECT {selected} FROM {parquet_source(keys_by_file)}"
