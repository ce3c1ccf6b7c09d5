"""Opens a data file as a dataset. Its content says what format it is in, whatever its name."""

import shutil
import sys
import zlib
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from rulec.data.column_names import fold
from rulec.data.context import RunContext
from rulec.data.dataset import Dataset
from rulec.data.readers import delimited, folders, json_lines, parquet
from rulec.data.readers.stacking import stacked
from rulec.data.readers.text_files import TextFile
from rulec.data.settings import DataFile, ReadOptions
from rulec_runtime import system
from rulec_runtime.errors import fault
from rulec_runtime.file_faults import unreadable

T = TypeVar("T")

_STANDARD_INPUT = "-"

_SIGNATURE_BYTES = 4
_PARQUET = b"PAR1"
_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_PDF = b"%PDF"

# Text has no more than a few NULs at its start.
_MOST_NULS = 3
_SEARCHED_FOR_NULS = 2000
_SEARCHED_FOR_JSON = 5000


def with_dataset(
    context: RunContext, data: DataFile, headings: Collection[str], use: Callable[[Dataset], T]
) -> T:
    """Calls `use` on a file's dataset, and again if DuckDB finds midway that only Python can read the file.

    `headings` are the names by which the header may be known.
    """
    import duckdb

    sources = _sources(context, data.names, headings, data.options)
    earlier_notes = list(context.notes)
    try:
        dataset = _open_all(context, sources, data.name, allow_duckdb=True)
        if dataset.unchecked:
            return use(dataset)
    except duckdb.Error:
        context.notes = earlier_notes
        dataset = _open_all(context, sources, data.name, allow_duckdb=False)
    try:
        return use(dataset)
    except duckdb.Error as error:
        _check_undamaged(context, dataset)
        if isinstance(error, duckdb.IOException | duckdb.OutOfMemoryException):
            variable = "TEMP" if system.IS_WINDOWS else "TMPDIR"
            advice = f"check that there is room on the disk, also in the folder that {variable} names"
            raise fault("unwritable", str(error).partition("\n")[0], help=advice) from None
        raise


@dataclass(frozen=True, kw_only=True)
class _Source:
    """A file to be opened. `name` is what messages call it, and `wanted` the folded names of likely headings."""

    path: Path
    name: str
    wanted: Collection[str]
    options: ReadOptions


def read_whole(context: RunContext, name: str, headings: Collection[str]) -> Dataset:
    """A second file of a run. Python reads it, so that no later query can fail on it."""
    return _open_all(context, _sources(context, [name], headings, ReadOptions()), name, allow_duckdb=False)


def _sources(
    context: RunContext, names: Sequence[str], headings: Collection[str], options: ReadOptions
) -> list[_Source]:
    return [
        _Source(
            path=_rereadable_path(context, name),
            name="standard input" if name == _STANDARD_INPUT else name,
            wanted=set(map(fold, headings)),
            options=options,
        )
        for name in folders.expanded(context, names)
    ]


def _open_all(context: RunContext, sources: Sequence[_Source], name: str, allow_duckdb: bool) -> Dataset:
    if name == _STANDARD_INPUT:
        name = sources[0].name
    with suppress(OSError):
        if all(folders.is_parquet(source.path) for source in sources):
            _refuse_names(sources[0])
            return parquet.read(context, {source.path: source.name for source in sources}, name)
    parts = [_open(context, source, allow_duckdb) for source in sources]
    return stacked(context, parts, name) if len(parts) > 1 else parts[0]


def _refuse_names(source: _Source) -> None:
    if source.options.names:
        raise fault("no-header", "this file names its own columns, and needs no names", file=source.name)


def _rereadable_path(context: RunContext, name: str) -> Path:
    """A path that can be read more than once, which a pipe cannot."""
    path = Path(name)
    if name != _STANDARD_INPUT and not path.is_fifo():
        return path
    copy = context.scratch_path()
    with copy.open("wb") as file:
        if name == _STANDARD_INPUT:
            shutil.copyfileobj(sys.stdin.buffer, file)
        else:
            with path.open("rb") as pipe:
                shutil.copyfileobj(pipe, file)
    return copy


def _check_undamaged(context: RunContext, dataset: Dataset) -> None:
    """Reads each Parquet file whole, to find any that is to blame for an error of DuckDB's."""
    import duckdb

    for file, scan in dataset.partitions.items():
        try:
            context.fetch(f"SELECT max(hash(COLUMNS(*))) FROM ({scan})")
        except duckdb.Error:
            raise fault("bad-data", "this Parquet file is damaged", file=str(file)) from None


def _open(context: RunContext, source: _Source, allow_duckdb: bool) -> Dataset:
    try:
        return _read_by_content(context, source, allow_duckdb)
    except OSError as error:
        raise unreadable(error, source.name) from None
    except (EOFError, zlib.error):
        raise fault("unreadable", "cannot read this file: it is damaged", file=source.name) from None


def _read_by_content(context: RunContext, source: _Source, allow_duckdb: bool) -> Dataset:
    with source.path.open("rb") as content:
        signature = content.read(_SIGNATURE_BYTES)
    if signature == _PARQUET:
        return parquet.read(context, {source.path: source.name}, source.name)
    if signature in (_ZIP, _OLD_OFFICE):
        from rulec.data.readers import excel, xls, xlsx

        book = (
            xlsx.open_sheets(source.path, context.scratch_path())
            if signature == _ZIP
            else xls.open_sheets(source.path)
        )
        return excel.read(context, book, source.name, source.wanted, source.options)
    file = TextFile(source.path, source.name, source.options.encoding)
    if signature == _PDF or _is_binary(file):
        advice = "rulec reads CSV, TSV, Excel, JSON Lines and Parquet"
        raise fault("bad-data", "this file is not a table of data", file=source.name, help=advice)
    if json_lines.looks_like_json(file.opening[:_SEARCHED_FOR_JSON]):
        _refuse_names(source)
        return file.read_with(context, lambda: json_lines.read(context, file))
    return delimited.read(context, file, source.wanted, source.options, allow_duckdb)


def _is_binary(file: TextFile) -> bool:
    return file.opening[:_SEARCHED_FOR_NULS].rstrip("\0").count("\0") > _MOST_NULS
