"""Reads one page of a PDF into lines and ruled tables."""

from dataclasses import dataclass
from typing import NamedTuple

from pdfplumber.page import Page

from rulec.document.blocks import Cell
from rulec.document.text import NO_TEXT, Text
from rulec.formats.pdf.printed_lines import PrintedLine, level_characters, middle, printed_lines
from rulec.formats.pdf.strokes import Shape, find_borders, find_strokes, find_uprights
from rulec.formats.reading.continuation import joined


@dataclass(frozen=True)
class PrintedTable:
    """The rows of a table on a page. Its top serves as its `baseline`, to put it in order among the lines."""

    rows: list[list[Cell]]
    baseline: float
    header_rows: int


PagePart = PrintedLine | PrintedTable


class _Box(NamedTuple):
    """The borders of a table's cell."""

    left: float
    top: float
    right: float
    bottom: float

    def holds(self, character: Shape) -> bool:
        baseline: float = character["baseline"]
        return self.top < baseline <= self.bottom and self.left <= middle(character) < self.right


def read_page(page: Page) -> list[PagePart]:
    """The lines and tables of a page, from the top down."""
    uprights = find_uprights(page)
    borders = find_borders(page, uprights)
    unread = _UnreadCharacters(level_characters(page), find_strokes(page, borders))
    parts: list[PagePart] = []
    if len(uprights) > 1 and len(borders) > 1:
        settings = {"horizontal_strategy": "explicit", "explicit_horizontal_lines": borders}
        for table in page.find_tables(settings):
            parts.append(_table([_Box(*cell) for cell in table.cells], unread))
    parts += unread.remaining_lines()
    return sorted(parts, key=lambda part: part.baseline)


class _UnreadCharacters:
    """The characters of a page that no table's cell has taken yet."""

    def __init__(self, characters: list[Shape], strokes: list[Shape]) -> None:
        self._characters = characters
        self._strokes = strokes

    def take_lines(self, box: _Box) -> list[PrintedLine]:
        inside: list[Shape] = []
        outside: list[Shape] = []
        for character in self._characters:
            (inside if box.holds(character) else outside).append(character)
        self._characters = outside
        return printed_lines(inside, self._strokes)

    def remaining_lines(self) -> list[PrintedLine]:
        return printed_lines(self._characters, self._strokes)


def _table(boxes: list[_Box], unread: _UnreadCharacters) -> PrintedTable:
    """The table that some boxes make. The rows in bold type at its top are its headings."""
    edges = sorted({edge for box in boxes for edge in (box.left, box.right)})
    tops = sorted({box.top for box in boxes})
    rows: list[list[Cell]] = []
    header_rows = 0
    for top in tops:
        cells, is_bold = _row(sorted(box for box in boxes if box.top == top), edges, unread)
        if is_bold and header_rows == len(rows):
            header_rows += 1
        rows.append(cells)
    return PrintedTable(rows, baseline=tops[0], header_rows=header_rows)


def _row(boxes: list[_Box], edges: list[float], unread: _UnreadCharacters) -> tuple[list[Cell], bool]:
    """The cells of a row, and whether they are in bold type. `edges` are those of the table's columns."""
    cells: list[Cell] = []
    all_lines: list[PrintedLine] = []
    for box in boxes:
        start, end = edges.index(box.left), edges.index(box.right)
        skipped = start - sum(cell.columns for cell in cells)
        lines = unread.take_lines(box)
        cells += [Cell()] * skipped
        cells.append(Cell.of(_cell_text(lines), columns=end - start))
        all_lines += lines
    return cells, bool(all_lines) and all(line.is_bold for line in all_lines)


def _cell_text(lines: list[PrintedLine]) -> Text:
    text = NO_TEXT
    for line in lines:
        text = joined(text, line.text) if text else line.text
    return text
