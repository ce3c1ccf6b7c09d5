"""Paragraphs and tables: what readers find, what provisions hold, and what writers print."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from rulec.document.text import NO_TEXT, Change, Text

# `unchanged` is a "No Change." line, and `omitted` a line of stars.
Role = Literal["body", "heading", "bullet", "note", "unchanged", "omitted"]


@dataclass(frozen=True)
class Place:
    """Where something stands in a file: a line of text, a page of a PDF, or neither."""

    line: int | None = None
    page: int | None = None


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

    @staticmethod
    def of(words: str, role: Role = "body", depth: int = 0) -> "Paragraph":
        return Paragraph(Text.of(words), role, depth)

    @property
    def plain(self) -> str:
        return self.text.plain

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
    def width(self) -> int:
        return max((row[-1].end for row in self.slots if row), default=0)

    def cells(self) -> Iterator[Cell]:
        return (cell for row in self.rows for cell in row)

    @property
    def plain(self) -> str:
        return row_words(self.cells())

    def squared(self) -> "Table":
        """The table with its short rows filled out by empty cells."""
        missing = [self.width] * len(self.rows)
        for number, row in enumerate(self.rows):
            for cell in row:
                for covered in range(number, min(number + cell.rows, len(self.rows))):
                    missing[covered] -= cell.columns
        rows = tuple(row + (Cell(),) * count for row, count in zip(self.rows, missing, strict=True))
        return replace(self, rows=rows)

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
