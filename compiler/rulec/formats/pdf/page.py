"""Reads one page of a PDF into lines and ruled tables, in reading order."""

from bisect import bisect
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from pdfplumber.page import Page

from rulec.document.blocks import Cell, Paragraph
from rulec.formats.pdf.annotations import links_on
from rulec.formats.pdf.columns import Stretch, column_edges, column_of, crosses, line_numbers, stretches_of
from rulec.formats.pdf.printed_lines import PrintedLine, level_characters, middle, printed_lines
from rulec.formats.pdf.strokes import Shape, find_borders, find_strokes, find_uprights
from rulec.formats.reading.characters import BULLET
from rulec.formats.reading.continuation import joined
from rulec.formats.reading.log import ReadingLog
from rulec.formats.reading.tables import cell_holding

_NEAR_THE_LINE = 5  # Points. A raised or lowered character is no further from its line's baseline.


@dataclass(frozen=True)
class PrintedTable:
    """The rows of a table on a page. Its top serves as its `baseline`, to put it in order among the lines."""

    rows: list[list[Cell]]
    baseline: float
    header_rows: int
    left: float = 0
    right: float = 0
    column: int = 0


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


def read_page(page: Page, log: ReadingLog) -> list[PagePart]:
    uprights = find_uprights(page)
    borders = find_borders(page, uprights)
    unread = _UnreadCharacters(level_characters(page), find_strokes(page, borders, links_on(page, log)))
    tables = []
    if len(uprights) > 1 and len(borders) > 1:
        settings = {"horizontal_strategy": "explicit", "explicit_horizontal_lines": borders}
        # A box around some text, or around the whole page, is no table.
        found = (table.cells for table in page.find_tables(settings) if len(table.cells) > 1)
        tables = [_table([_Box(*cell) for cell in cells], unread) for cells in found]
    if numbers := line_numbers(stretches_of(unread.characters)):
        log.leave_out("line numbers", " ".join(number.words for number in numbers))
        taken = {id(character) for number in numbers for character in number.characters}
        unread.characters = [character for character in unread.characters if id(character) not in taken]
    return _in_reading_order(unread, tables, float(page.width))


class _UnreadCharacters:
    """The characters of a page that no table's cell has taken yet."""

    def __init__(self, characters: list[Shape], strokes: list[Shape]) -> None:
        self.characters = characters
        self.strokes = strokes

    def take_lines(self, box: _Box) -> list[PrintedLine]:
        inside: list[Shape] = []
        outside: list[Shape] = []
        for character in self.characters:
            (inside if box.holds(character) else outside).append(character)
        self.characters = outside
        return printed_lines(inside, self.strokes)


def _in_reading_order(unread: _UnreadCharacters, tables: list[PrintedTable], width: float) -> list[PagePart]:
    """Down each column in turn, as far as the next line or table that goes across them."""
    stretches = stretches_of(unread.characters)
    edges = column_edges(stretches, width)
    if len(edges) == 1:
        return sorted(
            [*tables, *printed_lines(unread.characters, unread.strokes)], key=lambda part: part.baseline
        )
    parts: list[Stretch | PrintedTable] = [*stretches, *tables]
    across = sorted(part.baseline for part in parts if crosses(part.left, part.right, edges[1:]))

    def region(left: float, baseline: float) -> tuple[int, int]:
        band = bisect(across, baseline - _NEAR_THE_LINE)
        is_across = band < len(across) and across[band] < baseline + _NEAR_THE_LINE
        return (band, len(edges)) if is_across else (band, column_of(left, edges))

    regions: defaultdict[tuple[int, int], list[Shape]] = defaultdict(list)
    for character in unread.characters:
        regions[region(character["x0"], character["baseline"])].append(character)
    placed: list[tuple[tuple[int, int], PagePart]] = [
        (region(table.left, table.baseline), table) for table in tables
    ]
    lines = {key: printed_lines(characters, unread.strokes) for key, characters in regions.items()}
    measure = max(line.right - edges[at] for (_, at), own in lines.items() if at < len(edges) for line in own)
    for key, own in lines.items():
        placed += (
            (key, line if key[1] == len(edges) else _moved_left(line, edges, key[1], measure)) for line in own
        )
    placed.sort(key=lambda entry: (entry[0], entry[1].baseline))
    return [replace(part, column=band * len(edges) + at % len(edges)) for (band, at), part in placed]


def _moved_left(line: PrintedLine, edges: list[float], column: int, measure: float) -> PrintedLine:
    """A line as it would stand in the first column, so that indents can be compared."""
    shift = edges[column] - edges[0]
    return replace(line, left=line.left - shift, right=line.right - shift, margin=edges[0] + measure)


def _table(boxes: list[_Box], unread: _UnreadCharacters) -> PrintedTable:
    """The table that some boxes make. The rows in bold type at its top are its headings."""
    edges = sorted({edge for box in boxes for edge in (box.left, box.right)})
    tops = sorted({box.top for box in boxes})
    rows: list[list[Cell]] = []
    header_rows = 0
    for top in tops:
        cells, is_bold = _row(sorted(box for box in boxes if box.top <= top < box.bottom), top, edges, unread)
        if is_bold and header_rows == len(rows):
            header_rows += 1
        rows.append(cells)
    return PrintedTable(rows, baseline=tops[0], header_rows=header_rows, left=edges[0], right=edges[-1])


def _row(
    boxes: list[_Box], top: float, edges: list[float], unread: _UnreadCharacters
) -> tuple[list[Cell], bool]:
    """The cells that cross a row, and whether they are in bold type. `edges` are those of the table's columns."""
    cells: list[Cell] = []
    all_lines: list[PrintedLine] = []
    for box in boxes:
        start, end = edges.index(box.left), edges.index(box.right)
        skipped = start - sum(cell.columns for cell in cells)
        lines = unread.take_lines(box) if box.top == top else []
        cells += [Cell()] * skipped
        cells.append(cell_holding(_paragraphs(lines), end - start, rows=1 if box.top == top else 0))
        all_lines += lines
    return cells, bool(all_lines) and all(line.is_bold for line in all_lines)


def _paragraphs(lines: list[PrintedLine]) -> list[Paragraph]:
    """A cell's lines, which only a bullet or a blank line divides."""
    texts = [line.text for line in lines[:1]]
    for above, line in pairwise(lines):
        if line.text.plain.startswith(BULLET) or line.baseline - above.baseline > 2 * line.size:
            texts.append(line.text)
        else:
            texts[-1] = joined(texts[-1], line.text)
    return list(map(Paragraph, texts))
