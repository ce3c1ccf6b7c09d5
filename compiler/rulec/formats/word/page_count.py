"""Reckons how many pages Word will take, for viewers that show the stored total and do not count again."""

from collections.abc import Iterator, Sequence
from math import ceil
from typing import NamedTuple

from rulec.document.blocks import Paragraph
from rulec.formats.word.marked_text import TextWriter
from rulec.formats.writing.table_fit import FittedTable, Page

AFTER_TABLE = 12  # Points above the paragraph that follows a table.
_BORDER = 0.5
_FEWEST_LINES = 2  # Of a paragraph, at the foot or the head of a page.


class _Strip(NamedTuple):
    """Some lines or a row, which no page break goes through."""

    height: float
    gap_below: float = 0  # It need not fit on the page.
    is_kept_with_next: bool = False
    headings: float = 0  # The height of what is repeated above it, if it opens a page.
    starts_page: bool = False


class PageCounter:
    """Is told of each paragraph and table as it is written."""

    def __init__(self, text: TextWriter) -> None:
        self._text = text
        self._sections: list[tuple[Page, list[_Strip]]] = []

    def start_section(self, page: Page) -> None:
        self._sections.append((page, []))

    def add_paragraph(self, paragraph: Paragraph, style: str, is_kept_with_next: bool) -> None:
        page, strips = self._sections[-1]
        metrics = self._text.styles.metrics(style)
        lines = self._text.measure(paragraph, style).lines(page.text_width)
        middle = lines - 2 * _FEWEST_LINES
        counts = [lines] if middle < 0 else [_FEWEST_LINES, *[1] * middle, _FEWEST_LINES]
        own = [_Strip(count * metrics.line_height) for count in counts]
        own[0] = own[0]._replace(height=own[0].height + metrics.above, starts_page=metrics.starts_page)
        own[-1] = own[-1]._replace(gap_below=metrics.below, is_kept_with_next=is_kept_with_next)
        strips += own

    def add_table(self, fitted: FittedTable) -> None:
        _, strips = self._sections[-1]
        header_rows = fitted.table.header_rows
        for number, height in enumerate(fitted.heights):
            repeated = sum(fitted.heights[:header_rows]) if number >= header_rows else 0
            strips.append(
                _Strip(height + _BORDER, is_kept_with_next=number in fitted.kept_with_next, headings=repeated)
            )
        strips[-1] = strips[-1]._replace(gap_below=AFTER_TABLE)

    def total(self) -> int:
        return sum(_pages(strips, page.text_height) for page, strips in self._sections)


def _pages(strips: Sequence[_Strip], room: float) -> int:
    pages, filled = 1, 0.0
    for group in _kept_together(strips):
        height = sum(strip.height + strip.gap_below for strip in group) - group[-1].gap_below
        if filled and (group[0].starts_page or filled + height > room >= height):
            pages, filled = pages + 1, group[0].headings
        overflow = max(0, ceil((filled + height) / room) - 1)
        pages += overflow
        filled += height - overflow * room + group[-1].gap_below
    return pages


def _kept_together(strips: Sequence[_Strip]) -> Iterator[Sequence[_Strip]]:
    start = 0
    for end, strip in enumerate(strips, start=1):
        if not strip.is_kept_with_next or end == len(strips):
            yield strips[start:end]
            start = end
