"""Sets a table for a PDF, page by page. Each page repeats the headings, and any merged cell that runs on to it."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

from reportlab import platypus
from reportlab.lib.enums import TA_CENTER, TA_LEFT

from rulec.document.blocks import Paragraph, Table
from rulec.formats.pdf.paragraphs import Alignment, Indented, Look, ParagraphSetter
from rulec.formats.reading.log import excerpt
from rulec.formats.writing.measuring import Measured
from rulec.formats.writing.table_fit import STEP, FittedTable, TableType
from rulec.formats.writing.typesetting import indent
from rulec_runtime.errors import fault

# In points.
_SIZE = 9
_ABOVE_TEXT = 3
_BELOW_TEXT = 5
_BETWEEN_PARAGRAPHS = 2

_WHOLE_TABLE = ((0, 0), (-1, -1))  # Its first and last cells, as the library's commands name them.
_SURELY_TOO_TALL = 1.2  # Rows whose estimated height is this many times the room are not worth setting.


def table_type(setter: ParagraphSetter) -> TableType:
    def measure(paragraph: Paragraph, is_heading: bool) -> Measured:
        return setter.measure(paragraph, _look(_SIZE, is_heading))

    return TableType(_SIZE, measure, cell_spacing=_ABOVE_TEXT + _BELOW_TEXT - _BETWEEN_PARAGRAPHS)


def _look(size: float, is_heading: bool) -> Look:
    alignment: Alignment = TA_CENTER if is_heading else TA_LEFT
    return Look(size, is_bold=is_heading, alignment=alignment, space_after=_BETWEEN_PARAGRAPHS)


class PagedTable(platypus.Flowable):
    """A table's headings, and its rows from `start` on."""

    def __init__(self, fitted: FittedTable, setter: ParagraphSetter, start: int | None = None) -> None:
        super().__init__()
        self._fitted, self._setter = fitted, setter
        self._table = fitted.table
        self._start = self._table.header_rows if start is None else start
        self._margin = STEP * indent(self._table)
        self._grid: platypus.Table | None = None
        self.spaceBefore, self.spaceAfter = 2, 12

    @property
    def opening_height(self) -> float:
        """About how much room it needs in order to begin on a page."""
        return self._estimate(next(self._stops()))

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.width, self.height = aW, self._estimate(len(self._table.rows))
        if self.height <= _SURELY_TOO_TALL * aH:
            self._grid = self._set(len(self._table.rows))
            _, self.height = self._grid.wrap(aW, aH)
        return self.width, self.height

    def draw(self) -> None:
        assert self._grid
        self._grid.drawOn(self.canv, self._margin, 0)

    def split(self, aW: float, aH: float) -> list[platypus.Flowable]:
        stops = list(self._stops())
        # The estimate finds the place, and only setting the rows can tell for sure.
        for stop in reversed(stops[: max(1, bisect_right(stops, aH, key=self._estimate))]):
            grid = Indented(self._set(stop), self._margin)
            _, height = grid.wrap(aW, aH)
            if height <= aH:
                return [grid, *self._rest(stop)]
        if height <= self._fitted.page.text_height:
            return []  # These rows are better whole, on the next page.
        self._refuse_tall_merged_cell(stops[0])
        pieces = grid.split(aW, aH)
        return [*pieces, *self._rest(stops[0])] if pieces else []

    def _refuse_tall_merged_cell(self, stop: int) -> None:
        """The library can run an ordinary cell on to the next page, but not one that spans rows."""
        for slot in (slot for row in self._table.slots[self._start : stop] for slot in row):
            if slot.cell.rows > 1 and self._fitted.is_tall(slot):
                message = f"the merged cell that begins {excerpt(slot.cell.plain)} is too long for a PDF page"
                raise fault("layout", message, help="write a Word file instead")

    def _rest(self, start: int) -> list[platypus.Flowable]:
        return [PagedTable(self._fitted, self._setter, start)] if start < len(self._table.rows) else []

    def _stops(self) -> Iterator[int]:
        """The rows before which a page may end, and then the end of the table."""
        fitted = self._fitted
        for row in range(self._start + 1, len(self._table.rows)):
            running_on = (slot for slot in self._table.crossing[row] if slot.row < row)
            if row - 1 not in fitted.kept_with_next and not any(map(fitted.is_tall, running_on)):
                yield row
        yield len(self._table.rows)

    def _estimate(self, stop: int) -> float:
        heights = self._fitted.heights
        return sum(heights[: self._table.header_rows]) + sum(heights[self._start : stop])

    def _set(self, stop: int) -> platypus.Table:
        """The headings and the rows before `stop`, as the library's table."""
        headings = self._table.header_rows
        part = Table(self._table.rows[:headings] + self._table.excerpt(range(self._start, stop)), headings)
        cells: list[list[Any]] = [[""] * self._table.width for _ in part.rows]
        commands = self._style()
        for slot in (slot for row in part.slots for slot in row):
            look = _look(self._fitted.size, is_heading=slot.row < headings)
            cells[slot.row][slot.column] = [self._setter.set(text, look) for text in slot.cell.paragraphs]
            if slot.cell.columns > 1 or slot.cell.rows > 1:
                commands.append(("SPAN", (slot.column, slot.row), (slot.end - 1, slot.bottom - 1)))
        repeated = headings if headings < len(cells) else 0
        return platypus.Table(cells, self._fitted.widths, style=commands, repeatRows=repeated, splitInRow=1)

    def _style(self) -> list[Any]:
        return [
            ("GRID", *_WHOLE_TABLE, 0.5, "black"),
            ("VALIGN", *_WHOLE_TABLE, "TOP"),
            ("FONTNAME", *_WHOLE_TABLE, self._setter.fonts.base()),
            ("FONTSIZE", *_WHOLE_TABLE, self._fitted.size),
            ("LEFTPADDING", *_WHOLE_TABLE, self._fitted.padding),
            ("RIGHTPADDING", *_WHOLE_TABLE, self._fitted.padding),
            ("LEADING", *_WHOLE_TABLE, self._fitted.size),
            ("TOPPADDING", *_WHOLE_TABLE, _ABOVE_TEXT * self._fitted.size / _SIZE),
            ("BOTTOMPADDING", *_WHOLE_TABLE, _BELOW_TEXT * self._fitted.size / _SIZE),
        ]
