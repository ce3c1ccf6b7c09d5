"""Copies rows that Python has read to scratch Parquet files, where DuckDB can scan them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

from rulec.data.column_names import text_columns
from rulec.data.context import RunContext
from rulec.data.dataset import CellKind, Dataset, RowPlaces
from rulec.data.file_sql import parquet_source

_PART_CELLS = 1_000_000
_PART_CHARACTERS = 50_000_000


class DatasetBuilder:
    """Makes a dataset from rows of text. A blank cell is stored as NULL. `headings` may grow as rows are added."""

    def __init__(self, context: RunContext, name: str, headings: Sequence[str]) -> None:
        self.headings = list(headings)
        self.has_accents = not "".join(headings).isascii()
        self._context = context
        self._name = name
        self._size = 0
        self._kinds: dict[int, CellKind] = {}
        self._mixed: set[int] = set()
        self._places = RowPlaces()
        self._next_place: tuple[str, int] | None = None
        self._parts: list[Path] = []
        # What has been added since the last part was saved.
        self._rows: list[Sequence[str]] = []
        self._problems: list[str | None] = []
        self._characters = 0

    def add(self, row: int, cells: Sequence[str], problem: str | None = None, file: str = "") -> None:
        """Adds the row numbered `row` in its file. `problem` is the reason why it cannot be read."""
        if (file, row) != self._next_place:
            self._places.mark(self._size, file or self._name, row)
        self._next_place = (file, row + 1)
        self._size += 1
        self._rows.append(cells)
        self._problems.append(problem)
        if cells:
            # Only the last cell is measured: it holds a group's list, which can be very long.
            self._characters += len(cells[-1])
        if len(self._rows) * len(self.headings) >= _PART_CELLS or self._characters >= _PART_CHARACTERS:
            self._save_part()

    def widen(self, width: int) -> None:
        """Adds columns with no heading, until there are at least `width`."""
        self.headings += [""] * (width - len(self.headings))

    def record_kind(self, position: int, kind: CellKind) -> None:
        """Records the kind of a cell. A column keeps a kind only if all its cells have it."""
        if self._kinds.setdefault(position, kind) != kind:
            self._kinds[position] = "text"
            self._mixed.add(position)

    def finish(self, delimiter: str = "") -> Dataset:
        self._save_part()
        columns = tuple(
            replace(column, kind=self._kinds.get(position, "text"), mixed=position in self._mixed)
            for position, column in enumerate(text_columns(self.headings))
        )
        return Dataset(
            name=self._name,
            scan=f"SELECT * FROM {parquet_source(self._parts, by_name=True)}",
            columns=columns,
            locate=self._places,
            size=self._size,
            problem="problem",
            delimiter=delimiter,
        )

    def _save_part(self) -> None:
        import pyarrow as pa
        from pyarrow import parquet

        by_column = list(zip_longest(*self._rows, fillvalue=""))
        blank_column = ("",) * len(self._rows)
        self.has_accents = self.has_accents or not all("".join(cells).isascii() for cells in by_column)
        by_column += [blank_column] * (len(self.headings) - len(by_column))
        arrays = {
            f"c{position}": pa.array([cell or None for cell in by_column[position]], pa.string())
            for position in range(len(self.headings))
        }
        arrays["problem"] = pa.array(self._problems, pa.string())
        path = self._context.scratch_path(".parquet")
        parquet.write_table(pa.table(arrays), path)
        self._parts.append(path)
        self._rows = []
        self._problems = []
        self._characters = 0
        self._context.progress("Reading", self._size, None)
