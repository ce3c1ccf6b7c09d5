"""Reads a table whose cells may hold tables. An inner table's cells become cells of the outer one."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, count, groupby
from typing import NamedTuple

from rulec.document.blocks import Block, Cell, Paragraph, Place, Slot, Table
from rulec.formats.reading import limits
from rulec.formats.reading.log import ReadingLog
from rulec.formats.reading.tables import cell_holding, make_table, with_rows_joined


class ReadCell(NamedTuple):
    """A cell as a file has it. One with no `rows` is part of the cell above."""

    blocks: Sequence[Block] = ()
    columns: int = 1
    rows: int = 1


def table_of_blocks(
    rows: Sequence[Sequence[ReadCell]], place: Place, log: ReadingLog, header_rows: int
) -> list[Block]:
    """The blocks that some rows stand for. A table of one column is only a frame around its contents."""
    if not header_rows and all(len(row) <= 1 for row in rows):
        return [block for row in rows for cell in row for block in cell.blocks]
    if all(isinstance(block, Paragraph) for row in rows for cell in row for block in cell.blocks):
        return make_table([list(map(_as_cell, row)) for row in rows], place, log, header_rows)
    # Each cell's number stands in for its contents, so that the table can tell where it is.
    cells = [cell for row in rows for cell in row]
    numbers = map(str, count())
    outer = Table(
        with_rows_joined([[Cell.of(next(numbers), cell.columns, cell.rows) for cell in row] for row in rows])
    )
    if outer.width > limits.TABLE_COLUMNS:
        return make_table(outer.rows, place, log)
    slots = [slot for row in outer.slots for slot in row]
    inner = [_as_table(cells[int(slot.cell.plain)].blocks) for slot in slots]
    return make_table(_spliced(outer, slots, inner), place, log, header_rows)


def _as_cell(cell: ReadCell) -> Cell:
    return cell_holding(
        (block for block in cell.blocks if isinstance(block, Paragraph)), cell.columns, cell.rows
    )


def _as_table(blocks: Sequence[Block]) -> Table:
    """A cell's contents as one table, in which its paragraphs take whole rows."""
    width = max((block.width for block in blocks if isinstance(block, Table)), default=1)
    rows: list[tuple[Cell, ...]] = []
    for is_table, alike in groupby(blocks, lambda block: isinstance(block, Table)):
        if is_table:
            rows += (row for table in alike if isinstance(table, Table) for row in table.rows)
        else:
            rows.append((_as_cell(ReadCell(list(alike), width)),))
    return Table(tuple(rows) or ((Cell(),),), 0).squared()


def _spliced(outer: Table, slots: list[Slot], inner: list[Table]) -> list[list[Cell]]:
    """Each outer row and column is as many as its largest inner table needs. Smaller ones are stretched."""
    heights, widths = [1] * max(slot.bottom for slot in slots), [1] * outer.width
    for slot, table in zip(slots, inner, strict=True):
        heights[slot.row] = max(heights[slot.row], len(table.rows))
        widths[slot.column] = max(widths[slot.column], table.width)
    tops, lefts = [0, *accumulate(heights)], [0, *accumulate(widths)]
    placed: list[list[tuple[int, Cell]]] = [[] for _ in range(tops[-1])]
    for slot, table in zip(slots, inner, strict=True):
        for part in (part for row in table.slots for part in row):
            top, left = tops[slot.row] + part.row, lefts[slot.column] + part.column
            bottom = tops[slot.bottom] if part.bottom == len(table.rows) else top + part.cell.rows
            right = lefts[slot.end] if part.end == table.width else left + part.cell.columns
            placed[top].append((left, replace(part.cell, rows=bottom - top, columns=right - left)))
    return [[cell for _, cell in sorted(row, key=lambda entry: entry[0])] for row in placed]
