"""Finds the files of data that some names stand for."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from rulec.data.context import RunContext
from rulec.data.patterns import matching
from rulec.document.labels.numerals import natural_order
from rulec_runtime.errors import fault
from rulec_runtime.file_faults import unreadable
from rulec_runtime.phrasing import listed

_DATA_ENDINGS = {
    ".csv",
    ".tsv",
    ".tab",
    ".psv",
    ".dat",
    ".gz",
    ".xlsx",
    ".xlsm",
    ".xls",
    ".json",
    ".jsonl",
    ".ndjson",
    ".parquet",
}
_LEFT_BY_PROGRAMS = ("_", ".", "~$", "desktop.ini", "thumbs.db")
_MOST_NAMED = 5


def is_parquet(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"PAR1"


def expanded(context: RunContext, names: Sequence[str]) -> list[str]:
    """A folder stands for the data in it, and a pattern for all that it matches."""
    found: list[str] = []
    for name in (path for typed in names for path in matching(typed)):
        if Path(name).is_dir():
            found += map(str, _files_in(context, Path(name)))
        else:
            found.append(name)
    if len({Path(name).resolve() for name in found}) < len(found):
        raise fault("bad-data", "a file is named twice, so its rows would be counted twice")
    return found


def _files_in(context: RunContext, folder: Path) -> list[Path]:
    """In natural order, so that part 10 follows part 9."""
    files = sorted(_own_files(folder), key=lambda path: natural_order(str(path)))
    data = list(filter(_is_data, files))
    data = data or [path for path in files if path.suffix.lower() == ".txt"]
    if not data:
        raise fault("bad-data", "this folder holds no files of data", file=str(folder))
    if others := [f"`{path.relative_to(folder)}`" for path in sorted({*files} - {*data})]:
        names = listed(others if len(others) <= _MOST_NAMED else [*others[:_MOST_NAMED], "more"])
        context.note("passed-over", f"in {folder}, only files of data were read, and not {names}", "warning")
    return data


def _is_data(path: Path) -> bool:
    try:
        return path.suffix.lower() in _DATA_ENDINGS or is_parquet(path)
    except OSError as error:
        raise unreadable(error, path) from None


def _own_files(folder: Path) -> Iterator[Path]:
    for path in folder.rglob("*"):
        if path.is_file() and not any(
            name.lower().startswith(_LEFT_BY_PROGRAMS) for name in path.relative_to(folder).parts
        ):
            yield path
