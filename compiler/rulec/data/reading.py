"""Opens a data file as a table. Its content says what format it is in, whatever its name."""

import shutil
import sys
import zlib
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from rulec.data import delimited, header, json_lines, parquet
from rulec.data.engine import Engine
from rulec.data.table import Dataset, ReadOptions
from rulec.data.text_files import TextFile
from rulec_runtime.errors import fault

T = TypeVar("T")

_FORMATS = "rulec reads CSV, TSV, Excel (.xlsx), JSON Lines and Parquet"


def with_table(
    engine: Engine, name: str, wanted: Collection[str], reading: ReadOptions, use: Callable[[Dataset], T]
) -> T:
    """Calls `use` on a file's table, and again if DuckDB finds midway that only Python can read the file.

    `wanted` are the names by which the header may be known. The name - is standard input.
    """
    import duckdb

    path, folded = _local(engine, name), set(map(header.fold, wanted))
    name = "standard input" if name == "-" else name
    notes = list(engine.notes)
    table = _open(engine, path, name, folded, reading, direct=True)
    if table.unchecked:
        with suppress(duckdb.Error):
            return use(table)
        engine.notes = notes
        table = _open(engine, path, name, folded, reading, direct=False)
    try:
        return use(table)
    except duckdb.Error as error:
        for file, scan in table.partitions.items():
            try:
                engine.fetch(f"SELECT max(hash(COLUMNS(*))) FROM ({scan})")
            except duckdb.Error:
                raise fault("bad-data", "this Parquet file is damaged", file=str(file)) from None
        if isinstance(error, duckdb.IOException | duckdb.OutOfMemoryException):
            advice = "check that there is room on the disk, also in the folder that TMPDIR names"
            raise fault("unwritable", str(error).partition("\n")[0], help=advice) from None
        raise


def _local(engine: Engine, name: str) -> Path:
    """A path that can be read more than once, which a pipe cannot."""
    path = Path(name)
    if name != "-" and not path.is_fifo():
        return path
    copy = engine.scratch_path()
    with copy.open("wb") as file:
        if name == "-":
            shutil.copyfileobj(sys.stdin.buffer, file)
        else:
            with path.open("rb") as pipe:
                shutil.copyfileobj(pipe, file)
    return copy


def _open(
    engine: Engine, path: Path, name: str, wanted: Collection[str], reading: ReadOptions, direct: bool
) -> Dataset:
    try:
        if path.is_dir():
            return parquet.read(engine, path, name)
        with path.open("rb") as data:
            signature = data.read(4)
        if signature == b"PAR1":
            return parquet.read(engine, path, name)
        if signature == b"PK\x03\x04":
            from rulec.data import workbooks

            return workbooks.read(engine, path, name, wanted, reading)
        if signature == b"\xd0\xcf\x11\xe0":
            message = "this is an old Excel file (.xls), or a workbook with a password"
            raise fault("bad-data", message, file=name, help="save it as .xlsx or CSV, with no password")
        file = TextFile(path, name, reading.encoding)
        if signature == b"%PDF" or file.opening[:2000].rstrip("\0").count("\0") > 3:
            raise fault("bad-data", "this file is not a table of data", file=name, help=_FORMATS)
        if _is_json(file.opening[:5000]):
            return file.read_with(engine, lambda: json_lines.read(engine, file))
        return delimited.read(engine, file, wanted, reading.header_row, direct)
    except (OSError, EOFError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or "it is damaged"
        raise fault("unreadable", f"cannot read this file: {cause}", file=name) from None


def _is_json(opening: str) -> bool:
    """A title or a comment may stand above the first object."""
    lines = ["".join(line.split()) for line in opening.splitlines()]
    return "".join(lines).startswith(("{", "[{")) or 2 * sum(line.startswith('{"') for line in lines) > len(
        lines
    )
