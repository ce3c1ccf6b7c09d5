"""Copies rows that Python has read to scratch Parquet files, where DuckDB can scan them."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

from rulec.data import header
from rulec.data.engine import Engine, parquet_source
from rulec.data.table import Dataset, Kind, Places

_PART_CELLS = 1_000_000
_PART_CHARACTERS = 50_000_000


class Stage:
    """Every cell is text, and a blank one is stored as NULL. `headings` may grow as rows are added."""

    def __init__(self, engine: Engine, name: str, headings: Sequence[str]) -> None:
        self.engine, self.name, self.headings = engine, name, list(headings)
        self.size = 0
        self._kinds: dict[int, Kind] = {}
        self._mixed: set[int] = set()
        self._rows: list[Sequence[str]] = []
        self._problems: list[str | None] = []
        self._parts: list[Path] = []
        self._places = Places()
        self._expected: tuple[str, int] | None = None
        self._characters = 0

    def add(self, row: int, cells: Sequence[str], problem: str | None = None, file: str = "") -> None:
        if (file, row) != self._expected:
            self._places.mark(self.size, file or self.name, row)
        self._expected = (file, row + 1)
        self.size += 1
        self._rows.append(cells)
        self._problems.append(problem)
        self._characters += len(cells[-1]) if cells else 0
        if len(self._rows) * len(self.headings) >= _PART_CELLS or self._characters >= _PART_CHARACTERS:
            self._flush()

    def saw(self, position: int, kind: Kind) -> None:
        """A column keeps a type only if all its cells have it."""
        if self._kinds.setdefault(position, kind) != kind:
            self._kinds[position] = "text"
            self._mixed.add(position)

    def _flush(self) -> None:
        import pyarrow as pa
        from pyarrow import parquet

        cells = list(zip_longest(*self._rows, fillvalue=""))
        cells += [("",) * len(self._rows)] * (len(self.headings) - len(cells))
        arrays = {
            f"c{position}": pa.array([cell or None for cell in cells[position]], pa.string())
            for position in range(len(self.headings))
        }
        self._parts.append(self.engine.scratch_path(".parquet"))
        parquet.write_table(
            pa.table({**arrays, "problem": pa.array(self._problems, pa.string())}), self._parts[-1]
        )
        self._rows, self._problems, self._characters = [], [], 0
        self.engine.progress("Reading", self.size, None)

    def finish(self, delimiter: str = "") -> Dataset:
        self._flush()
        scan = f"SELECT * FROM {parquet_source(self._parts, by_name=True)}"
        named = header.text_columns(self.headings)
        columns = tuple(
            replace(column, kind=self._kinds.get(position, "text"), mixed=position in self._mixed)
            for position, column in enumerate(named)
        )
        return Dataset(self.name, scan, columns, self._places, self.size, "problem", delimiter)
