"""Rows of cells, from any reader, become a table, or paragraphs where the table was only layout."""

from collections.abc import Sequence
from dataclasses import replace

from rulec.document.blocks import Block, Cell, Paragraph, Place, Row, Table
from rulec.document.labels.recognition import leading_label
from rulec.document.text import NO_TEXT, Text
from rulec.formats.reading import limits
from rulec.formats.reading.log import ReadingLog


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
    if not header_rows and (table.width == 1 or all(map(_label_and_text, filled))):
        return _as_paragraphs(filled, place)
    return [
        replace(table.squared(), header_rows=min(header_rows, len(table.rows)) or _likely_header_rows(table))
    ]


def _filled(row: Sequence[Cell]) -> list[Text]:
    return [cell.text for cell in row if cell.plain.strip()]


def _flattened(row: Sequence[Cell]) -> Row:
    """A cell of rule text holds one paragraph, so those that were read are run together."""
    return tuple(Cell.of(cell.text.tidy(), cell.columns) for cell in row)


def _likely_header_rows(table: Table) -> int:
    """A heading that spans columns has their own headings under it."""
    spanning = len(table.rows) > 2 and any(1 < cell.columns < table.width for cell in table.rows[0])
    return 2 if spanning else 1


def _as_paragraphs(rows: list[list[Text]], place: Place) -> list[Block]:
    lines = (line.tidy() for cells in rows for line in _run_together(cells).split("\n"))
    return [Paragraph(line, place=place) for line in lines if line]


def _run_together(cells: list[Text]) -> Text:
    return Text.join([*(cell.tidy() for cell in cells[:-1]), cells[-1]], " ")


def _label_and_text(cells: list[Text]) -> bool:
    return len(cells) == 2 and is_bare_label(cells[0].plain)


def is_bare_label(text: str) -> bool:
    """Whether the text is only a label, or an old and a new one."""
    label = leading_label(" ".join(text.replace("[", " ").replace("]", " ").split()))
    return bool(
        label and label.rank and (not label.rest or (len(label.rest) < 9 and is_bare_label(label.rest)))
    )


def from_columns(rows: list[list[Text]]) -> list[list[Cell]]:
    """Cells for columns set with tabs, which cannot say that a heading spans those after it."""
    width = max((at + 1 for row in rows for at, text in enumerate(row) if text.plain.strip()), default=0)
    table = [[Cell.of(text) for text in (row + [NO_TEXT] * width)[:width]] for row in rows]
    if len(rows) > 2 and all(cell.plain.strip() for cell in table[1]):
        table[0] = _spread_over_blanks(table[0])
    return table


def _spread_over_blanks(headings: list[Cell]) -> list[Cell]:
    spread: list[Cell] = []
    for cell in headings:
        if spread and spread[-1].plain.strip() and not cell.plain.strip():
            spread[-1] = spread[-1].widened()
        else:
            spread.append(cell)
    return spread
