"""A file's rows as a DuckDB relation, whatever its format."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Literal

# How a cell's text is written where there are types. `raw` text is JSON; a `figure` is a string in JSON.
Kind = Literal["text", "figure", "date", "raw"]


@dataclass(frozen=True)
class Column:
    """`value` is SQL of type `type`, and `text` is SQL for the same cell as people would type it.

    `heading` is the name in the file, where that had to be changed to tell two columns apart. A `mixed` column had
    both text and numbers, in a format that knows the difference.
    """

    name: str
    value: str
    text: str
    type: str = "VARCHAR"
    kind: Kind = "text"
    heading: str = ""
    hidden: bool = False
    mixed: bool = False
    # Whether every cell is known to be harmless in a spreadsheet.
    inert: bool = False


class Places:
    """Where each row stands in its file. Only the breaks in the numbering are kept."""

    def __init__(self) -> None:
        self._indexes: list[int] = []
        self._starts: list[tuple[str, int]] = []

    def mark(self, index: int, file: str, row: int) -> None:
        if not self._indexes or self(index) != (file, row):
            self._indexes.append(index)
            self._starts.append((file, row))

    def __call__(self, index: int) -> tuple[str, int]:
        run = bisect_right(self._indexes, index) - 1
        file, row = self._starts[run]
        return file, row + index - self._indexes[run]


def _ignore(_: int) -> None:
    pass


@dataclass(frozen=True)
class Dataset:
    """`scan` is a query for the rows in order. `locate` gives the file and row number of the row at an index.

    `problem` is SQL for the reason why a row cannot be read, if any can have one. `unchecked` means that DuckDB
    reads the user's text file itself, and may yet find it too irregular. `partitions` has the scan of each file.
    """

    name: str
    scan: str
    columns: tuple[Column, ...]
    locate: Callable[[int], tuple[str, int]]
    size: int | None = None
    problem: str | None = None
    delimiter: str = ""
    unchecked: bool = False
    unit: str = "row"
    partitions: dict[Path, str] = field(default_factory=dict)
    partition_keys: Sequence[str] = ()
    # Is told how many rows the scan gave, which can spare `locate` a second reading.
    counted: Callable[[int], object] = _ignore
    # The day from which Excel numbers its dates.
    day_zero: date = date(1899, 12, 30)


@dataclass(frozen=True)
class ReadOptions:
    """What the user has said about a file. Whatever is None is worked out from the file."""

    encoding: str | None = None
    header_row: int | None = None
    sheet: str | None = None
    decimal: str | None = None
    dates: str | None = None
