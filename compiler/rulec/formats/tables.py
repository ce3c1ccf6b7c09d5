"""Rows of cells, from any reader, become a table, or paragraphs where the table was only layout."""

from collections.abc import Sequence

from rulec.document.labels.recognition import leading_label
from rulec.formats import limits
from rulec.formats.items import Item, Log, Marked, Paragraph, Place, Table

Row = list[tuple[Marked, int]]


def make_table(rows: Sequence[Row], place: Place, log: Log, header_rows: int = 0) -> list[Item]:
    """A line break in a cell separates its paragraphs. `header_rows` is 0 where the file does not say."""
    rows = [row for row in rows if any(cell.text.strip() for cell, _ in row)]
    if not rows:
        return []
    width = max(sum(span for _, span in row) for row in rows)
    if width > limits.TABLE_COLUMNS:
        raise log.fault("limit", f"a table is over the limit of {limits.TABLE_COLUMNS} columns", place)
    filled = [[cell for cell, _ in row if cell.text.strip()] for row in rows]
    if not header_rows and (width == 1 or all(_label_and_text(cells) for cells in filled)):
        lines = (line.tidy() for cells in filled for line in _run_together(cells).split("\n"))
        return [Paragraph(line, place) for line in lines if line]
    padded = tuple(
        (*((cell.tidy(), span) for cell, span in row), *[(Marked(), 1)] * (width - sum(s for _, s in row)))
        for row in rows
    )
    # A heading that spans columns has their own headings under it.
    spanning = len(rows) > 2 and any(1 < span < width for _, span in rows[0])
    return [Table(padded, place, min(header_rows, len(rows)) or 1 + spanning)]


def _run_together(cells: list[Marked]) -> Marked:
    return Marked.join([*(cell.tidy() for cell in cells[:-1]), cells[-1]], " ")


def _label_and_text(cells: list[Marked]) -> bool:
    return len(cells) == 2 and is_bare_label(cells[0].text)


def is_bare_label(text: str) -> bool:
    """Whether the text is only a label, or an old and a new one."""
    label = leading_label(" ".join(text.replace("[", " ").replace("]", " ").split()))
    return bool(
        label and label.rank and (not label.rest or (len(label.rest) < 9 and is_bare_label(label.rest)))
    )


def from_columns(rows: list[list[Marked]]) -> list[Row]:
    """For columns set with tabs, which cannot say that a heading spans those after it."""
    width = max(max((i + 1 for i, cell in enumerate(row) if cell.text.strip()), default=0) for row in rows)
    table: list[Row] = [[(cell, 1) for cell in (row + [Marked()] * width)[:width]] for row in rows]
    if len(rows) > 2 and all(cell.text.strip() for cell, _ in table[1]):
        top: Row = []
        for cell, _ in table[0]:
            if top and top[-1][0].text.strip() and not cell.text.strip():
                top[-1] = (top[-1][0], top[-1][1] + 1)
            else:
                top.append((cell, 1))
        table[0] = top
    return table
