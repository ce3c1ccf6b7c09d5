"""Leaves the unchanged rows out of a long marked table, but for those that show where a change stands."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from rulec.document.blocks import Cell, Row, Table
from rulec.document.stars import OMITTED
from rulec.redlining.verification import AbridgedTable


def abridge_rows(table: Table) -> Table | AbridgedTable:
    """The table with a row of stars for each run of rows that a reader can do without."""
    if table.is_short:
        return table
    needed = _needed_rows(table)
    rows: list[Row] = []
    sources: list[range] = []
    for is_needed, group in groupby(range(len(table.rows)), needed.__contains__):
        numbers = list(group)
        if is_needed:
            rows += table.excerpt(range(numbers[0], numbers[-1] + 1))
            sources += [range(number, number + 1) for number in numbers]
        else:
            rows.append((Cell((OMITTED,), columns=table.width),))
            sources.append(range(numbers[0], numbers[-1] + 1))
    return AbridgedTable(replace(table, rows=tuple(rows)), table, sources)


def _needed_rows(table: Table) -> set[int]:
    # A table with no headings may still be headed by its first row.
    needed = set(range(max(table.header_rows, 1)))
    captions = _caption_runs(table)
    for number in table.body_rows:
        if any(slot.cell.text.is_changed for slot in table.crossing[number]):
            shown = {number, number - 1} if _is_new(table, number) and number else {number}
            for row in shown:
                needed |= {row, *_captions_over(row, captions), *_rows_repeated_by_blanks(table, row)}
    # Stars in place of a single row would save nothing.
    bounds = needed | {len(table.rows)}
    return needed | {row for row in table.body_rows if row - 1 in bounds and row + 1 in bounds}


def _is_new(table: Table, number: int) -> bool:
    """Whether a row is inserted, so that only the row before it can show where it goes."""
    return not any(cell.text.on("old") for cell in table.rows[number] if cell.rows == 1)


def _caption_runs(table: Table) -> list[list[int]]:
    groups = groupby(table.body_rows, table.is_caption)
    return [list(numbers) for is_caption, numbers in groups if is_caption]


def _captions_over(number: int, runs: list[list[int]]) -> Iterator[int]:
    """The captions that a row stands under. Of several together, the first ones outrank a later, shorter run."""
    levels = 0
    for run in reversed(runs):
        if run[0] <= number and len(run) > levels:
            yield from run[: len(run) - levels]
            levels = len(run)


def _rows_repeated_by_blanks(table: Table, number: int) -> Iterator[int]:
    """The rows above that fill the blank cells at the start of this one, which mean "the same again"."""
    blanks = _leading_blanks(table, number)
    for above in reversed(range(table.header_rows, number)):
        if not blanks:
            return
        if _leading_blanks(table, above) < blanks:
            blanks = _leading_blanks(table, above)
            yield above


def _leading_blanks(table: Table, number: int) -> int:
    return next((slot.column for slot in table.crossing[number] if slot.cell.text), table.width)
