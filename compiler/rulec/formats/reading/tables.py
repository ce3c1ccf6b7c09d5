"""Makes a table of the rows that any reader found, or paragraphs where the table was only layout."""

from collections.abc import Sequence
from dataclasses import replace

from rulec.document.blocks import Block, Cell, Paragraph, Place, Row, Table, texts
from rulec.document.labels.recognition import leading_label
from rulec.document.text import NO_TEXT, Text
from rulec.formats.reading import limits
from rulec.formats.reading.log import ReadingLog

_LONGEST_NEW_LABEL = 8  # Characters.


def make_table(
    rows: Sequence[Sequence[Cell]], place: Place, log: ReadingLog, header_rows: int = 0
) -> list[Block]:
    """The blocks that some rows stand for. `header_rows` is 0 where the file does not say."""
    table = Table(tuple(_flattened(row) for row in rows if _filled(row)), place=place)
    if not table.rows:
        return []
    if table.width > limits.TABLE_COLUMNS:
        raise log.fault("limit", f"a table is over the limit of {limits.TABLE_COLUMNS} columns", place)
    filled = list(filter(None, map(_filled, rows)))
    if not header_rows and (table.width == 1 or all(map(_is_label_and_text, filled))):
        return _as_paragraphs(filled, place)
    header_rows = min(header_rows, len(table.rows)) or _likely_header_rows(table)
    return [replace(table.squared(), header_rows=header_rows)]


def cell_holding(blocks: list[Block], columns: int) -> Cell:
    """A cell with the paragraphs of some blocks. A table among them gives up its layout."""
    return Cell(tuple(map(Paragraph, texts(blocks))), columns)


def _filled(row: Sequence[Cell]) -> list[Text]:
    """The texts of the cells that are not blank."""
    return [cell.text for cell in row if cell.plain.strip()]


def _flattened(row: Sequence[Cell]) -> Row:
    """The row with each cell's paragraphs run together, since a cell of rule text holds only one."""
    return tuple(Cell.of(cell.text.tidy(), cell.columns) for cell in row)


def _likely_header_rows(table: Table) -> int:
    """One, or two if a heading spans columns, which then have their own headings under it."""
    spanning = len(table.rows) > 2 and any(1 < cell.columns < table.width for cell in table.rows[0])
    return 2 if spanning else 1


def _as_paragraphs(rows: list[list[Text]], place: Place) -> list[Block]:
    lines = (line.tidy() for cells in rows for line in _run_together(cells).split("\n"))
    return [Paragraph(line, place=place) for line in lines if line]


def _run_together(cells: list[Text]) -> Text:
    return Text.join([*(cell.tidy() for cell in cells[:-1]), cells[-1]], " ")


def _is_label_and_text(cells: list[Text]) -> bool:
    return len(cells) == 2 and is_bare_label(cells[0].plain)


def is_bare_label(text: str) -> bool:
    """Whether the text is only a label, or an old and a new one."""
    label = leading_label(" ".join(text.replace("[", " ").replace("]", " ").split()))
    if not label or not label.rank:
        return False
    return not label.rest or (len(label.rest) <= _LONGEST_NEW_LABEL and is_bare_label(label.rest))


def from_columns(rows: list[list[Text]]) -> list[list[Cell]]:
    """Cells for columns set with tabs. A heading is taken to span the blanks after it."""
    width = max(map(_filled_width, rows), default=0)
    table = [[Cell.of(text) for text in (row + [NO_TEXT] * width)[:width]] for row in rows]
    if len(rows) > 2 and all(cell.plain.strip() for cell in table[1]):
        table[0] = _spread_over_blanks(table[0])
    return table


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
