"""Merges two sets of changes to one table, cell by cell."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from rulec.history.merging.sequences import Places, Tiebreak, has_contested_move, line_up, merge_value
from rulec.history.merging.words import merge_words
from rulec.source import markup
from rulec.source.tables import JOINS_ABOVE, JOINS_LEFT

# As a table of the logic has it, and as a table in text has.
_JOINS_ABOVE = (JOINS_ABOVE, markup.JOINS_ABOVE)


class Cells(NamedTuple):
    """A table's rows, under a name for each column."""

    names: list[str]
    rows: list[list[str]]


def merge_cells(sides: Sequence[Cells], tiebreak: Tiebreak) -> tuple[list[Places], list[list[str]]] | None:
    """The columns that stay, and the merged rows. None if the two sides' changes do not make one table.

    That is so where one removes a row or a column that the other changes or moves, or one adds a row and the other
    a column.
    """
    if any(len(row) != len(side.names) for side in sides for row in side.rows):
        return None
    columns = _lined_up([side.names for side in sides])
    rows = _lined_up([[_row_words(row) for row in side.rows] for side in sides])
    if columns is None or rows is None:
        return None
    merged = []
    for row in rows:
        cells = []
        for column in columns:
            forms = _forms(sides, row, column)
            present = {form for form in forms if form is not None}
            if not (_stays(row) and _stays(column)):
                if len(present) > 1:
                    return None
            elif present:
                cells.append(_merged_cell(forms, tiebreak))
            else:
                return None
        if _stays(row):
            merged.append(cells)
    kept = [column for column in columns if _stays(column)]
    if _has_new_twins(merged, sides) or _joins_another_cell(merged, list(filter(_stays, rows)), kept, sides):
        return None
    return kept, merged


def _lined_up(sides: list[list[str]]) -> list[Places] | None:
    base, ours, theirs = sides
    lined = line_up(base, ours, theirs)
    return None if has_contested_move(lined, base, ours, theirs) else lined


def _row_words(row: list[str]) -> str:
    """A row is known above all by its first cell, since the figures of different rows are much alike."""
    return " ".join([row[0]] * len(row) + row[1:])


def _stays(places: Places) -> bool:
    return places.base is None or None not in places


def _forms(sides: Sequence[Cells], row: Places, column: Places) -> list[str | None]:
    return [
        None if down is None or across is None else side.rows[down][across]
        for side, down, across in zip(sides, row, column, strict=True)
    ]


def _merged_cell(forms: list[str | None], tiebreak: Tiebreak) -> str:
    base, ours, theirs = forms
    return merge_value(base, ours, theirs, tiebreak, partial(merge_words, tiebreak=tiebreak)) or ""


def _has_new_twins(merged: list[list[str]], sides: Sequence[Cells]) -> bool:
    """Whether both sides have added a row of the same name, as when each adds a Tier 4."""

    def count(rows: list[list[str]], name: str) -> int:
        return sum(row[0] == name for row in rows)

    names = {row[0] for row in merged} - {row[0] for row in sides[0].rows}
    return any(count(merged, name) > max(count(side.rows, name) for side in sides) for name in names)


def _joins_another_cell(
    merged: list[list[str]], rows: list[Places], columns: list[Places], sides: Sequence[Cells]
) -> bool:
    """Whether a `^` or a `<` has become part of a cell that it is part of on neither side."""

    def is_as_on(side: int, down: int, across: int) -> bool:
        row, column = rows[down][side], columns[across][side]
        top, left = _joined_cell(merged, down, across)
        wanted = rows[top][side], columns[left][side]
        return (
            row is not None and column is not None and _joined_cell(sides[side].rows, row, column) == wanted
        )

    joins = (
        (down, across)
        for down, row in enumerate(merged)
        for across, cell in enumerate(row)
        if cell in (*_JOINS_ABOVE, JOINS_LEFT)
    )
    return not all(is_as_on(1, *place) or is_as_on(2, *place) for place in joins)


def _joined_cell(rows: list[list[str]], down: int, across: int) -> tuple[int, int]:
    """The place of the cell that one is part of."""
    while True:
        if down and rows[down][across] in _JOINS_ABOVE:
            down -= 1
        elif across and rows[down][across] == JOINS_LEFT:
            across -= 1
        else:
            return down, across
