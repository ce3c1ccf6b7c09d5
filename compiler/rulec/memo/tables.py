"""Compares printed tables, and names each cell that changes by its row and its column."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rulec.document.blocks import Cell, Table
from rulec.document.pairing import Pair, pair_texts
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
    for was, now in _paired(old, new):
        if was is None:
            continue
        if now is None:
            yield "A table", counted(len(old[was].body_rows), "row"), ""
        elif old[was] != new[now]:
            yield from _row_changes(_rows(old[was]), _rows(new[now]))


def added_tables(old: Sequence[Table], new: Sequence[Table]) -> list[Table]:
    return [
        new[now].with_texts(_without_marks)
        for was, now in _paired(old, new)
        if was is None and now is not None
    ]


def _paired(old: Sequence[Table], new: Sequence[Table]) -> list[Pair]:
    return pair_texts([table.plain for table in old], [table.plain for table in new])


def _row_changes(old: Sequence[_Row], new: Sequence[_Row]) -> Iterator[Change]:
    # A row that only moves has not changed.
    old, new = [row for row in old if row not in new], [row for row in new if row not in old]
    for was, now in pair_texts([row.words for row in old], [row.words for row in new]):
        if now is None:
            yield "A row", old[was or 0].words, ""
        elif was is None:
            yield "A row", "", new[now].words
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
    return " ".join(_without_marks(cell.text).plain.split())


def _without_marks(text: Text) -> Text:
    """Note marks would mean nothing in a memo."""
    return Text(run for run in text.runs if not run.mark.note and run != _BETWEEN_MARKS)
