"""A file's rows and columns as a DuckDB query, whatever its format."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Literal, Self

# How a cell's text is written in a format that has types. `raw` text is JSON; a `figure` is a string in JSON.
CellKind = Literal["text", "figure", "date", "time", "raw"]

NULL_TEXT = "NULL::VARCHAR"
FLOAT_TYPES = ("DOUBLE", "FLOAT")
# How many of the first rows are taken to show what a file is like.
SAMPLE_ROWS = 2000


def is_nested(sql_type: str) -> bool:
    return sql_type.endswith("]") or sql_type.startswith(("STRUCT", "MAP"))


@dataclass(frozen=True, kw_only=True)
class Column:
    """One column of a dataset, as SQL over the dataset's scan."""

    name: str
    # SQL for the cell as `sql_type`, and for the same cell as people would type it.
    value: str
    text: str
    sql_type: str = "VARCHAR"
    kind: CellKind = "text"
    # The name in the file, which `name` changes where two columns must be told apart.
    heading: str = ""
    hidden: bool = False
    # Whether it is written after the outputs and the errors.
    stands_last: bool = False
    # Whether it had both text and numbers, in a format that knows the difference.
    mixed: bool = False
    # SQL for whether the cell is known to be harmless in a spreadsheet.
    is_inert: str = "false"

    @classmethod
    def of_text(cls, name: str, sql: str, heading: str = "") -> Self:
        return cls(name=name, value=sql, text=sql, heading=heading)

    def stored_in(self, cell: str) -> Self:
        """The same column, where `cell` is SQL for its value."""
        if self.sql_type == "VARCHAR":
            text = cell
        elif is_nested(self.sql_type):
            text = f"to_json({cell})::VARCHAR"
        else:
            text = f"{cell}::VARCHAR"
        return replace(self, value=cell, text=text)


class RowPlaces:
    """Gives the file and row number of the row at an index. Only the breaks in the numbering are kept."""

    def __init__(self) -> None:
        self._indexes: list[int] = []
        self._starts: list[tuple[str, int]] = []

    def mark(self, index: int, file: str, row: int) -> None:
        if not self._indexes or self(index) != (file, row):
            self._indexes.append(index)
            self._starts.append((file, row))

    def __call__(self, index: int) -> tuple[str, int]:
        stretch = bisect_right(self._indexes, index) - 1
        file, row = self._starts[stretch]
        return file, row + index - self._indexes[stretch]


def _perhaps() -> bool:
    return True


def _ignore(_: int) -> None:
    pass


@dataclass(frozen=True, kw_only=True)
class Dataset:
    """Rows that are ready to be queried. A row is known by its index, and a column by its position."""

    name: str
    # A query for the rows, in order.
    scan: str
    columns: tuple[Column, ...]
    # Gives the file and row number of the row at an index.
    locate: Callable[[int], tuple[str, int]]
    size: int | None = None
    # SQL for the reason why a row cannot be read, if any row can have one.
    problem: str | None = None
    delimiter: str = ""
    # False only if it is known that no cell has a comma.
    may_hold_commas: Callable[[], bool] = _perhaps
    # Whether it began with a byte-order mark, or came from Excel with letters that need one.
    is_for_excel: bool = False
    # Whether DuckDB reads the user's text file itself, and may yet find it too irregular.
    unchecked: bool = False
    unit: Literal["row", "group"] = "row"
    # The scan of each Parquet file, and the columns that the names of their folders give.
    partitions: dict[Path, str] = field(default_factory=dict)
    partition_keys: Sequence[str] = ()
    # Is told how many rows the scan gave, which can spare `locate` a second reading.
    on_counted: Callable[[int], object] = _ignore
    # The day from which Excel numbers its dates.
    day_zero: date = date(1899, 12, 30)

    @property
    def numbered_rows(self) -> str:
        """The rows, for a FROM clause, with the index of each as `n`."""
        return f"(SELECT row_number() OVER () - 1 AS n, * FROM ({self.scan}))"

    @property
    def visible_columns(self) -> list[Column]:
        return sorted(
            (column for column in self.columns if not column.hidden), key=lambda column: column.stands_last
        )
