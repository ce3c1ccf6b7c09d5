"""Compares printed tables, and names each cell that changes by its row and its column."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rulec.document.blocks import Cell, Table
from rulec.document.pairing import pair_texts
from rulec.document.text import RAISED, Run, Text
from rulec_runtime.phrasing import counted

_BETWEEN_MARKS = Run(",", RAISED)
# What changes, and how it reads before and after.
Change = tuple[str, str, str]


@dataclass(frozen=True)
class _Row:
    """A row's cells by column, with a merged cell in each place that it covers. `label` is the first column's."""

    label: str
    cells: dict[tuple[str, int], str]

    @property
    def words(self) -> str:
        return "; ".join(filter(None, dict.fromkeys(self.cells.values())))


def cell_changes(old: Sequence[Table], new: Sequence[Table]) -> Iterator[Change]:
    for was, now in pair_texts([table.plain for table in old], [table.plain for table in new]):
        if was is None or now is None:
            table = new[now] if now is not None else old[was or 0]
            size = counted(len(table.body_rows), "row")
            yield ("A new table", "", size) if was is None else ("A table that is deleted", size, "")
        elif old[was] != new[now]:
            yield from _row_changes(_rows(old[was]), _rows(new[now]))


def _row_changes(old: Sequence[_Row], new: Sequence[_Row]) -> Iterator[Change]:
    for was, now in pair_texts([row.words for row in old], [row.words for row in new]):
        if now is None:
            yield "A row that is deleted", old[was or 0].words, ""
        elif was is None:
            yield "A new row", "", new[now].words
        else:
            yield from _changes_in_row(old[was], new[now])


def _changes_in_row(old: _Row, new: _Row) -> Iterator[Change]:
    if len(old.cells) == len(new.cells) and old.cells.keys() != new.cells.keys():
        # A heading is reworded.
        old = _Row(old.label, dict(zip(new.cells, old.cells.values(), strict=True)))
    for column in new.cells | old.cells:
        before, after = old.cells.get(column, ""), new.cells.get(column, "")
        if before != after:
            place = [column[0]] if after == new.label else [new.label, column[0]]
            yield ": ".join(filter(None, place)), before, after


def _rows(table: Table) -> list[_Row]:
    grid = [[_words(slot.cell) for slot in row for _ in range(slot.cell.columns)] for row in table.crossing]
    headings = [
        ", ".join(
            filter(None, dict.fromkeys(row[column] for row in grid[: table.header_rows] if column < len(row)))
        )
        for column in range(table.width)
    ]
    # Two columns may have the same heading.
    columns = [(heading, headings[:position].count(heading)) for position, heading in enumerate(headings)]
    rows, caption = [], ""
    for number in table.body_rows:
        cells = grid[number]
        if table.is_caption(number):
            caption = max(cells, key=len)
        elif cells:
            rows.append(
                _Row(", ".join(filter(None, (caption, cells[0]))), dict(zip(columns, cells, strict=False)))
            )
    return rows


def _words(cell: Cell) -> str:
    """A cell's words, less its note marks, which would mean nothing in a memo."""
    runs = (run for run in cell.text.runs if not run.mark.note and run != _BETWEEN_MARKS)
    return " ".join(Text(runs).plain.split())
