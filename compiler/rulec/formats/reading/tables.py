"""Makes a table of the rows that any reader found, or paragraphs where the table was only layout."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from rulec.document.blocks import Block, Cell, Paragraph, Place, Row, Table
from rulec.document.labels.recognition import leading_label
from rulec.document.text import NO_TEXT, Text
from rulec.formats.reading import limits
from rulec.formats.reading.log import ReadingLog

_ONLY_A_FEE = re.compile(r"\(?-?\$[\d.,()]+(?: ?(?:per|a|/) ?\w+)?")
_LONGEST_NEW_LABEL = 8  # Characters.


def make_table(
    rows: Sequence[Sequence[Cell]], place: Place, log: ReadingLog, header_rows: int = 0
) -> list[Block]:
    """The blocks that some rows stand for. `header_rows` is 0 where the file does not say."""
    tidied = [[_tidied(cell) for cell in row] for row in rows]
    table = Table(with_rows_joined(tidied), header_rows, place=place)
    if table.width > limits.TABLE_COLUMNS:
        raise log.fault("limit", f"a table is over the limit of {limits.TABLE_COLUMNS} columns", place)
    filled = {number: _filled(row) for number, row in enumerate(table.rows) if _filled(row)}
    if not filled:
        return []
    if not header_rows and (table.width == 1 or _is_an_outline(list(filled.values()))):
        return [replace(part, place=place) for cells in filled.values() for part in _run_together(cells)]
    table = table.squared().keeping(filled, range(table.width))
    table = replace(table, header_rows=table.header_rows or _likely_header_rows(table)).squared()
    headings = (tuple(map(_as_heading, row)) for row in table.rows[: table.header_rows])
    return [replace(table, rows=(*headings, *table.rows[table.header_rows :]))]


def _as_heading(cell: Cell) -> Cell:
    """Headings are printed bold anyway, so one that is all bold has no emphasis."""
    if not cell.text.is_all("bold"):
        return cell
    return replace(
        cell,
        paragraphs=tuple(replace(part, text=part.text.restyled(drop=["bold"])) for part in cell.paragraphs),
    )


def with_rows_joined(rows: Sequence[Sequence[Cell]]) -> tuple[Row, ...]:
    """Rows in which each cell that has no `rows` of its own has become part of the one above it."""
    joined: list[list[Cell]] = []
    above: dict[int, tuple[int, int]] = {}  # By its first column, the row and the index of the cell above.
    for row in rows:
        column, reaching = 0, {}
        joined.append([])
        for cell in row:
            down, index = above.get(column, (-1, 0))
            if not cell.rows and down >= 0 and joined[down][index].columns == cell.columns:
                joined[down][index] = replace(joined[down][index], rows=joined[down][index].rows + 1)
                reaching[column] = down, index
            else:
                reaching[column] = len(joined) - 1, len(joined[-1])
                joined[-1].append(replace(cell, rows=max(cell.rows, 1)))
            column += cell.columns
        above = reaching
    return tuple(map(tuple, joined))


def cell_holding(paragraphs: Iterable[Paragraph], columns: int = 1, rows: int = 1) -> Cell:
    return Cell(tuple(paragraphs) or Cell().paragraphs, columns, rows)


def _filled(row: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in row if cell.text]


def _tidied(cell: Cell) -> Cell:
    paragraphs = (replace(part, text=part.text.tidy(), role="body", depth=0) for part in cell.paragraphs)
    return cell_holding((part for part in paragraphs if part.text), cell.columns, cell.rows)


def _likely_header_rows(table: Table) -> int:
    """One, or two if a heading spans columns, which then have their own headings under it. A row of fees is none."""
    if any(_ONLY_A_FEE.fullmatch(cell.plain) for cell in table.rows[0]):
        return 0
    spanning = len(table.rows) > 2 and any(1 < cell.columns < table.width for cell in table.rows[0])
    return 2 if spanning else 1


def _run_together(cells: list[Cell]) -> list[Paragraph]:
    """A row's paragraphs, with any label from its first cell before the first of them."""
    *labels, last = cells
    first, *rest = last.paragraphs
    return [
        replace(first, text=Text.join([*(label.text.tidy() for label in labels), first.text], " ")),
        *rest,
    ]


def _is_an_outline(rows: list[list[Cell]]) -> bool:
    """Whether a table only sets labels beside their text, with at most some lines between that have none."""
    labeled = [cells for cells in rows if len(cells) > 1]
    return len(labeled) * 2 >= len(rows) and all(
        len(cells) == 2 and is_bare_label(cells[0].plain) for cells in labeled
    )


def is_bare_label(text: str) -> bool:
    """Whether the text is only a label, or an old and a new one."""
    label = leading_label(" ".join(text.replace("[", " ").replace("]", " ").split()))
    if not label or not label.rank:
        return False
    return not label.rest or (len(label.rest) <= _LONGEST_NEW_LABEL and is_bare_label(label.rest))


def from_columns(rows: list[list[Text]]) -> list[list[Cell]]:
    """Cells for columns set with tabs."""
    width = max(map(_filled_width, rows), default=0)
    return with_headings_spread(
        [[Cell.of(text) for text in (row + [NO_TEXT] * width)[:width]] for row in rows]
    )


def with_headings_spread(rows: list[list[Cell]]) -> list[list[Cell]]:
    """A heading over a full row of others is taken to span the blanks after it."""
    if (
        len(rows) > 2
        and all(cell.plain.strip() for cell in rows[1])
        and not any(_ONLY_A_FEE.fullmatch(cell.plain) for cell in rows[0])
    ):
        return [_spread_over_blanks(rows[0]), *rows[1:]]
    return rows


def _filled_width(row: list[Text]) -> int:
    """How many columns a row has, up to the last that is not blank."""
    return max((count for count, text in enumerate(row, start=1) if text.plain.strip()), default=0)


def _spread_over_blanks(headings: list[Cell]) -> list[Cell]:
    spread: list[Cell] = []
    for cell in headings:
        if spread and spread[-1].plain.strip() and not cell.plain.strip():
            spread[-1] = spread[-1].widened()
        else:
            spread.append(cell)
    return spread
