"""A table as a plain grid of rows, so that a document's rows can be paired with the rulebook's."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from rulec.document.blocks import Cell, Table
from rulec.document.pairing import Pair, pair_texts
from rulec.document.stars import is_stars
from rulec.document.wording import words_of_cell
from rulec.formats.reading.tables import with_rows_joined
from rulec.importing.omissions import is_omitted_text
from rulec.source.tables import JOINS_ABOVE, JOINS_LEFT

# In each column, a cell that begins there, or the sign of one that reaches into it.
GridRow = list[Cell | str]


def grid_rows(table: Table) -> list[GridRow]:
    rows: list[GridRow] = []
    for number, slots in enumerate(table.squared().crossing):
        rows.append([])
        for slot in slots:
            rows[-1].append(replace(slot.cell, rows=1, columns=1) if slot.row == number else JOINS_ABOVE)
            rows[-1] += [JOINS_LEFT] * (slot.cell.columns - 1)
    return rows


def with_grid_rows(table: Table, rows: Sequence[GridRow]) -> Table:
    cells: list[list[Cell]] = []
    for row in rows:
        cells.append([])
        for part in row:
            if part == JOINS_LEFT and cells[-1]:
                cells[-1][-1] = cells[-1][-1].widened()
            else:
                cells[-1].append(part if isinstance(part, Cell) else Cell(rows=0))
    return replace(table, rows=with_rows_joined(cells))


def pair_rows(old: Sequence[GridRow], new: Sequence[GridRow]) -> list[Pair]:
    return pair_texts(list(map(_words, old)), list(map(_words, new)))


def _words(row: GridRow) -> str:
    """A row is known above all by its first cell, since the figures of different rows are much alike."""
    words = [words_of_cell(part) for part in row if isinstance(part, Cell)]
    return " ".join(words[:1] * len(row) + words[1:])


def is_stars_row(row: GridRow) -> bool:
    worded = [part.plain for part in row if isinstance(part, Cell) and part.text]
    return bool(worded) and all(map(is_stars, worded))


def is_abridged(table: Table) -> bool:
    return any(map(is_stars_row, grid_rows(table)))


def filled_in(read: Table, held: Table, shown: Table | None) -> Table | None:
    """An abridged table with the rulebook's rows in place of its stars. None if the two do not fit.

    A row that was `shown` in the document's old text, and is not in its new, has been deleted.
    """
    if read.width != held.width:
        return None
    old, new = grid_rows(held), grid_rows(read)
    given = [at for at, row in enumerate(new) if not is_stars_row(row)]
    were_shown = (
        set(_places(old, [row for row in grid_rows(shown) if not is_stars_row(row)]).values())
        if shown
        else set()
    )
    places = {given[at]: place for at, place in _places(old, [new[at] for at in given]).items()}
    rows: list[GridRow] = []
    for at, row in enumerate(new):
        if at in given:
            rows.append(_joined_again(row, old, places[at]) if at in places and at - 1 not in given else row)
            continue
        start = max((place + 1 for earlier, place in places.items() if earlier < at), default=0)
        end = min((place for later, place in places.items() if later > at), default=len(old))
        if _shares_its_gap(at, new, places):
            return None
        rows += (old[place] for place in range(start, end) if place not in were_shown)
    return replace(with_grid_rows(read, rows), header_rows=held.header_rows)


def with_unchanged_cells(read: Table, held: Table) -> Table:
    """A table with the rulebook's cell in place of each that says only "No change", or has only stars."""
    old, new = grid_rows(held), grid_rows(read)
    for at, place in _places(old, new).items() if read.width == held.width else ():
        if not is_stars_row(new[at]):
            new[at] = [
                was if is_omitted_cell(part) else part for part, was in zip(new[at], old[place], strict=True)
            ]
    return with_grid_rows(read, new)


def is_omitted_cell(part: Cell | str) -> bool:
    return isinstance(part, Cell) and is_omitted_text(part.plain)


def has_omitted_cells(table: Table) -> bool:
    return any(is_omitted_cell(cell) for row in table.rows for cell in row)


def _places(old: Sequence[GridRow], given: Sequence[GridRow]) -> dict[int, int]:
    return {j: i for i, j in pair_rows(old, given) if i is not None and j is not None}


def _shares_its_gap(stars: int, rows: Sequence[GridRow], places: dict[int, int]) -> bool:
    """Whether other stars stand between the same two known rows, so that nothing tells which has which."""
    following = takewhile(lambda at: at not in places, range(stars + 1, len(rows)))
    return any(is_stars_row(rows[at]) for at in following)


def _joined_again(row: GridRow, old: Sequence[GridRow], place: int) -> GridRow:
    """Under stars, a merged cell is printed anew."""

    def is_repeated(part: Cell | str, column: int) -> bool:
        above = (earlier[column] for earlier in reversed(old[:place]) if earlier[column] != JOINS_ABOVE)
        top = next(above, "")
        return (
            old[place][column] == JOINS_ABOVE
            and isinstance(part, Cell)
            and isinstance(top, Cell)
            and top.plain == part.plain
        )

    return [JOINS_ABOVE if is_repeated(part, column) else part for column, part in enumerate(row)]
