"""Fits a table to a page without breaking a figure: by its columns, by smaller type, and then in landscape."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from rulec.document.blocks import Paragraph, Slot, Table, row_words
from rulec.document.stars import is_stars
from rulec.formats.reading.log import excerpt
from rulec.formats.writing.columns import column_needs, shared_out
from rulec.formats.writing.measuring import Measured
from rulec.formats.writing.typesetting import indent
from rulec_runtime.errors import fault

# Lengths are in points.
INCH = 72
STEP = 0.4 * INCH  # Of indentation.
_SMALLEST_TYPE = 7
_WIDER_SHEETS = (14 * INCH, 17 * INCH, 22 * INCH)  # The last is the most that Word allows.

# As shares of the size of the type.
_PADDING = 0.4  # On each side of a cell.
_LEEWAY = 0.2  # For borders, and for programs that round widths differently.
_LONGEST_LINE = 40  # A cell wants no more than this, however much it holds.
_EASY_LINE = 10  # Long text is cramped in a narrower column.

_EASY_LINES = 3  # Text that takes no more lines than this is not cramped.


@dataclass(frozen=True)
class Page:
    """A sheet of paper and its margins."""

    width: float = 8.5 * INCH
    height: float = 11 * INCH
    left: float = INCH
    right: float = INCH
    top: float = INCH
    bottom: float = INCH

    @property
    def text_width(self) -> float:
        return self.width - self.left - self.right

    @property
    def text_height(self) -> float:
        return self.height - self.top - self.bottom

    def in_landscape(self) -> "Page":
        return replace(self, width=max(self.width, self.height), height=min(self.width, self.height))


class TableType(NamedTuple):
    """The usual size of a table's type, and what measures a paragraph in it, given whether that is a heading."""

    size: float
    measure: Callable[[Paragraph, bool], Measured]
    cell_spacing: float = 0  # Above and below a cell's paragraphs, besides their own.


@dataclass(frozen=True)
class FittedTable:
    """A table with the page that it needs, the size of its type, and the measurements of its grid."""

    table: Table
    page: Page
    size: float
    widths: list[float]
    cell_heights: dict[tuple[int, int], float]  # By row and column, about what each cell's text takes.

    @property
    def padding(self) -> float:
        return _PADDING * self.size

    @cached_property
    def heights(self) -> list[float]:
        """About how tall each row is."""
        heights = [0.0] * len(self.table.rows)
        for slot in sorted((slot for row in self.table.slots for slot in row), key=lambda slot: slot.bottom):
            above = sum(heights[slot.row : slot.bottom - 1])
            lacking = self.cell_heights[slot.row, slot.column] - above
            heights[slot.bottom - 1] = max(heights[slot.bottom - 1], lacking)
        return heights

    def is_tall(self, slot: Slot) -> bool:
        """Whether a cell holds so much that it must be free to run on to the next page."""
        return self.cell_heights[slot.row, slot.column] > self.page.text_height / 3

    @cached_property
    def kept_with_next(self) -> set[int]:
        """The rows after which a page should not end: those of a short table, of a merged cell, and headings."""
        table, last = self.table, len(self.table.rows) - 1
        tops = list(accumulate(self.heights, initial=0.0))
        if table.is_short and tops[-1] < self.page.text_height * 0.75:
            return set(range(last))
        kept = set(range(table.header_rows))
        for slot in (slot for row in table.slots for slot in row):
            if tops[slot.bottom] - tops[slot.row] < self.page.text_height / 2:
                kept.update(range(slot.row, slot.bottom - 1))
        for number in filter(table.is_caption, table.body_rows):
            kept.add(number)
            if number < last and is_stars(row_words(table.rows[number + 1])):
                kept.add(number + 1)
        return kept - {last}


def fit_table(table: Table, page: Page, type: TableType) -> FittedTable:
    """Sets a table in the first way that has room for it."""
    cells = _MeasuredCells(table, type)
    least, easy = cells.columns(_least_width), cells.columns(cells.easy_width)
    for sheet, size, may_cramp in _ways(page, type.size):
        room = sheet.text_width - STEP * indent(table)
        scale = size / type.size
        needs = least if may_cramp else easy
        if sum(needs) * scale <= room:
            widths = shared_out(needs, cells.columns(cells.wanted_width), room / scale)
            heights = {place: height * scale for place, height in cells.heights(widths)}
            return FittedTable(table, sheet, size, [width * scale for width in widths], heights)
    raise fault(
        "layout",
        f"no page is wide enough for the {table.width} columns of the table that begins {excerpt(table.plain)}",
        help="divide it into narrower tables, or write an HTML file",
    )


def _ways(page: Page, usual: float) -> Iterator[tuple[Page, float, bool]]:
    """The pages and sizes of type to try, the best first, and whether each may leave long text cramped."""
    landscape = page.in_landscape()
    sizes = [usual, *(size for size in range(int(usual), _SMALLEST_TYPE - 1, -1) if size < usual)]
    yield from ((page, size, False) for size in sizes[:2])  # Below that, note marks are hard to read.
    yield from ((landscape, size, False) for size in sizes)
    yield landscape, sizes[-1], True
    for width in _WIDER_SHEETS:
        yield replace(landscape, width=max(width, landscape.width)), sizes[-1], True


def _least_width(paragraph: Measured) -> float:
    return paragraph.least_width


class _MeasuredCells:
    """A table's cells, measured in the usual size of type. Smaller type shrinks everything in proportion."""

    def __init__(self, table: Table, type: TableType) -> None:
        self.table = table
        self.size = type.size
        self.spacing = type.cell_spacing
        self.margins = (2 * _PADDING + _LEEWAY) * type.size
        self.paragraphs = {
            (slot.row, slot.column): [
                type.measure(part, slot.row < table.header_rows) for part in slot.cell.paragraphs
            ]
            for row in table.slots
            for slot in row
        }

    def easy_width(self, paragraph: Measured) -> float:
        return max(paragraph.least_width, min(paragraph.full_width / _EASY_LINES, _EASY_LINE * self.size))

    def wanted_width(self, paragraph: Measured) -> float:
        return min(paragraph.full_width, _LONGEST_LINE * self.size)

    def columns(self, width_of: Callable[[Measured], float]) -> list[float]:
        def need(slot: Slot) -> float:
            return self.margins + max(map(width_of, self.paragraphs[slot.row, slot.column]), default=0)

        return column_needs(self.table, need)

    def heights(self, widths: list[float]) -> Iterator[tuple[tuple[int, int], float]]:
        for slot in (slot for row in self.table.slots for slot in row):
            room = sum(widths[slot.column : slot.end]) - 2 * _PADDING * self.size
            place = slot.row, slot.column
            yield place, self.spacing + sum(paragraph.height(room) for paragraph in self.paragraphs[place])
