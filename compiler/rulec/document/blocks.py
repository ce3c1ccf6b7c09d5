"""Paragraphs and tables: what readers find, what provisions hold, and what writers print."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from operator import attrgetter, itemgetter
from typing import Literal, NamedTuple

from rulec.document.text import NO_TEXT, Change, Text

# `unchanged` is a "No Change." line, and `omitted` a line of stars. A `remark` is no part of the rule.
Role = Literal["body", "heading", "bullet", "remark", "unchanged", "omitted"]

_SHORT_TABLE_ROWS = 10


@dataclass(frozen=True)
class Place:
    """Where something stands in a file: on a line of text, on a page of a PDF, or `near` some words in Word."""

    line: int | None = None
    page: int | None = None
    near: str = ""


NOWHERE = Place()


@dataclass(frozen=True)
class Paragraph:
    """A heading or a paragraph. `depth` is a heading's level, from 0, or else the steps of indentation."""

    text: Text
    role: Role = "body"
    depth: int = 0
    ending: Change = "keep"  # What happens to the paragraph break itself, which Word tracks.

    # Where a reader found it. These are no part of equality.
    place: Place = field(default=NOWHERE, compare=False, kw_only=True)
    indent: float | None = field(default=None, compare=False, kw_only=True)  # Points from the left.
    is_footnote: bool = field(default=False, compare=False, kw_only=True)
    after_page_break: bool = field(default=False, compare=False, kw_only=True)
    comments: tuple[str, ...] = field(default=(), compare=False, kw_only=True)  # Those in Word's margin.

    @staticmethod
    def of(words: str, role: Role = "body", depth: int = 0) -> "Paragraph":
        return Paragraph(Text.of(words), role, depth)

    @property
    def plain(self) -> str:
        return self.text.plain

    @property
    def is_bullet(self) -> bool:
        return self.role == "bullet"

    def with_texts(self, rewrite: Callable[[Text], Text]) -> "Paragraph":
        return replace(self, text=rewrite(self.text))


@dataclass(frozen=True)
class Cell:
    """A table's cell, with the columns and rows that it spans. An empty cell holds one empty paragraph."""

    paragraphs: tuple[Paragraph, ...] = (Paragraph(NO_TEXT),)
    columns: int = 1
    rows: int = 1

    @staticmethod
    def of(text: Text | str, columns: int = 1, rows: int = 1) -> "Cell":
        """A cell of one paragraph."""
        paragraph = Paragraph.of(text) if isinstance(text, str) else Paragraph(text)
        return Cell((paragraph,), columns, rows)

    @property
    def text(self) -> Text:
        """Its paragraphs, each on a line of its own."""
        if len(self.paragraphs) == 1:
            return self.paragraphs[0].text
        return Text.join((paragraph.text for paragraph in self.paragraphs), "\n")

    @property
    def plain(self) -> str:
        return self.text.plain

    def widened(self) -> "Cell":
        """The cell, spanning one more column."""
        return replace(self, columns=self.columns + 1)

    def with_texts(self, rewrite: Callable[[Text], Text]) -> "Cell":
        paragraphs = tuple(paragraph.with_texts(rewrite) for paragraph in self.paragraphs)
        return Cell(paragraphs, self.columns, self.rows)


Row = tuple[Cell, ...]


class Slot(NamedTuple):
    """A cell, with the row and the column of its top left corner."""

    cell: Cell
    row: int
    column: int

    @property
    def end(self) -> int:
        """The first column to the right of the cell."""
        return self.column + self.cell.columns

    @property
    def bottom(self) -> int:
        """The first row below the cell."""
        return self.row + self.cell.rows


@dataclass(frozen=True)
class Table:
    """Rows of cells, of which the first `header_rows` are headings. A row lists the cells that begin in it."""

    rows: tuple[Row, ...]
    header_rows: int = 1
    depth: int = 0
    place: Place = field(default=NOWHERE, compare=False, kw_only=True)

    @cached_property
    def slots(self) -> tuple[tuple[Slot, ...], ...]:
        """The rows, with each cell in its position. A cell passes over columns that one above reaches into."""
        free_from: dict[int, int] = {}  # By column, the first row that no cell above reaches.
        rows = []
        for number, row in enumerate(self.rows):
            slots = []
            column = 0
            for cell in row:
                while free_from.get(column, 0) > number:
                    column += 1
                slots.append(Slot(cell, number, column))
                if cell.rows > 1:
                    free_from |= dict.fromkeys(range(column, column + cell.columns), number + cell.rows)
                column += cell.columns
            rows.append(tuple(slots))
        return tuple(rows)

    @cached_property
    def crossing(self) -> tuple[tuple[Slot, ...], ...]:
        """For each row, the cells that begin in it or reach down into it, from left to right."""
        rows: list[tuple[Slot, ...]] = []
        for number, own in enumerate(self.slots):
            from_above = [slot for slot in rows[-1] if slot.bottom > number] if rows else []
            rows.append(tuple(sorted([*from_above, *own], key=attrgetter("column"))))
        return tuple(rows)

    @property
    def body_rows(self) -> range:
        return range(self.header_rows, len(self.rows))

    @property
    def is_short(self) -> bool:
        """Whether it is printed whole and on one page."""
        return len(self.rows) <= _SHORT_TABLE_ROWS

    def is_caption(self, number: int) -> bool:
        """Whether a row heads those under it, as "Penny Classes" may: its only words open it or span columns."""
        worded = [slot for slot in self.slots[number] if slot.cell.text]
        if len(worded) != 1 or self.width == 1 or worded[0].cell.paragraphs[0].role == "omitted":
            return False
        beside = (
            slot for slot in self.crossing[number] if slot.row < number and slot.column > worded[0].column
        )
        return not any(beside) and (worded[0].column == 0 or worded[0].cell.columns > 1)

    @cached_property
    def width(self) -> int:
        return max((row[-1].end for row in self.slots if row), default=0)

    def cells(self) -> Iterator[Cell]:
        return (cell for row in self.rows for cell in row)

    @property
    def plain(self) -> str:
        return row_words(self.cells())

    def excerpt(self, rows: range) -> tuple[Row, ...]:
        """Some rows as they would stand alone. A cell that reaches into them from above begins again."""

        def cut(slot: Slot, number: int) -> Cell:
            spanned = min(slot.bottom, rows.stop) - number
            return slot.cell if spanned == slot.cell.rows else replace(slot.cell, rows=spanned)

        return tuple(
            tuple(
                cut(slot, number) for slot in (self.crossing if number == rows.start else self.slots)[number]
            )
            for number in rows
        )

    def keeping(self, rows: Collection[int], columns: Collection[int]) -> "Table":
        """The table with only some rows and columns. A merged cell stays if any of it does."""
        starts: dict[int, list[tuple[int, Cell]]] = {number: [] for number in sorted(rows)}
        for slot in (slot for row in self.slots for slot in row):
            down = [number for number in range(slot.row, slot.bottom) if number in starts]
            across = sum(column in columns for column in range(slot.column, slot.end))
            if down and across:
                starts[down[0]].append((slot.column, replace(slot.cell, rows=len(down), columns=across)))
        kept = tuple(tuple(cell for _, cell in sorted(row, key=itemgetter(0))) for row in starts.values())
        return replace(self, rows=kept, header_rows=sum(number < self.header_rows for number in starts))

    def squared(self) -> "Table":
        """The table with its short rows filled out by empty cells, and no cell reaching past its foot.

        Headings are repeated on each page, so a row that a cell ties to the body is not one of them.
        """
        rows = tuple(
            row + (Cell(),) * (self.width - sum(slot.cell.columns for slot in crossing))
            for row, crossing in zip(self.excerpt(range(len(self.rows))), self.crossing, strict=True)
        )
        header_rows = min(self.header_rows, len(rows))
        while 0 < header_rows < len(rows) and self.crossing[header_rows] != self.slots[header_rows]:
            header_rows -= 1
        return replace(self, rows=rows, header_rows=header_rows)

    def with_texts(self, rewrite: Callable[[Text], Text]) -> "Table":
        """The table with the text of each paragraph rewritten, in reading order."""
        rows = tuple(tuple(cell.with_texts(rewrite) for cell in row) for row in self.rows)
        return replace(self, rows=rows)


Block = Paragraph | Table


def row_words(cells: Iterable[Cell]) -> str:
    """The words of some cells as one line, with bars between them."""
    return " | ".join(cell.plain for cell in cells)


def texts(blocks: Iterable[Block]) -> Iterator[Text]:
    """The text of every paragraph in reading order, those in tables included."""
    for block in blocks:
        if isinstance(block, Paragraph):
            yield block.text
        else:
            yield from (paragraph.text for cell in block.cells() for paragraph in cell.paragraphs)


def plain_texts(blocks: Iterable[Block]) -> Iterator[str]:
    return (text.plain for text in texts(blocks))
