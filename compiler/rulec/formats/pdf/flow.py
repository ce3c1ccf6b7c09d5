"""Runs the pages of a PDF together into paragraphs, tables and footnotes."""

import re
from collections.abc import Iterator
from itertools import groupby

from rulec.document.blocks import Block, Place
from rulec.document.labels.recognition import leading_label
from rulec.document.stars import is_stars
from rulec.document.text import Text
from rulec.formats.pdf.measurements import Measurements
from rulec.formats.pdf.page import PagePart, PrintedTable
from rulec.formats.pdf.printed_lines import PrintedLine
from rulec.formats.reading.continuation import SAME_INDENT, ends_sentence
from rulec.formats.reading.lines import TextLine, paragraphs
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.formats.reading.tables import from_columns, is_bare_label, make_table


def flow_pages(pages: list[list[PagePart]], page_width: float, log: ReadingLog) -> list[Block]:
    flow = _Flow(Measurements(pages, page_width), log)
    for number, page in enumerate(pages, start=1):
        for _, column in groupby(page, lambda part: part.column):
            flow.take_page(list(column), Place(page=number))
    return flow.finished()


class _Flow:
    """Takes the pages in order, and remembers what may run on from one to the next."""

    def __init__(self, measurements: Measurements, log: ReadingLog) -> None:
        self.measurements = measurements
        self.log = log
        self.blocks: list[Block] = []
        self.lines: list[TextLine] = []  # Those since the last table.
        self.footnotes: list[TextLine] = []  # They wait for the end of the paragraph that runs past them.
        self.above: PrintedLine | None = None

    def take_page(self, page: list[PagePart], place: Place) -> None:
        body, footnotes = self._body_and_footnotes(page)
        for index, part in enumerate(self._with_unruled_tables(body, place)):
            if isinstance(part, PrintedLine):
                self._take_line(part, place, is_first=index == 0)
            else:
                self._take_table(part, place)
        for line in footnotes:
            self._hold_footnote(line, place)

    def finished(self) -> list[Block]:
        return [*self.blocks, *paragraphs(self.lines + self.footnotes)]

    def _body_and_footnotes(self, page: list[PagePart]) -> tuple[list[PagePart], list[PrintedLine]]:
        """Divides a page. Its footnotes are in small type at its foot, and start with a number."""
        footnotes: list[PrintedLine] = []
        for part in reversed(page):
            if not isinstance(part, PrintedLine) or not self.measurements.is_small(part):
                break
            footnotes.insert(0, part)
        while footnotes and not _starts_footnote(footnotes[0]):
            footnotes.pop(0)
        return page[: len(page) - len(footnotes)], footnotes

    def _with_unruled_tables(self, page: list[PagePart], place: Place) -> Iterator[PagePart]:
        """The parts of a page, with each run of lines that have the same number of wide gaps as a table."""
        for columns, group in groupby(page, key=_count_columns):
            parts = list(group)
            if not columns or len(parts) == 1:
                yield from parts
                continue
            rows = [part.text.split("\t") for part in parts if isinstance(part, PrintedLine)]
            first_cell = excerpt(rows[0][0].plain)
            message = f"the columns from {first_cell} have no ruling, and were read as a table"
            self.log.unsure("table", message, place)
            yield PrintedTable(from_columns(rows), baseline=parts[0].baseline, header_rows=0)

    def _take_table(self, table: PrintedTable, place: Place) -> None:
        if blocks := make_table(table.rows, place, self.log, table.header_rows):
            self.blocks += [*paragraphs(self.lines), *blocks]
            self.lines = []
        self.above = None

    def _take_line(self, printed: PrintedLine, place: Place, *, is_first: bool) -> None:
        """Takes a line of the body. `is_first` says that nothing stands above it on its page."""
        text = printed.text.tidy()
        self._doubt_line(printed, text.plain, place)
        if self.above is None:
            is_apart = True
        elif is_first:
            is_apart = self._is_apart_from_last_page(self.above, printed, place)
        else:
            is_apart = self.measurements.has_gap(self.above, printed) or _is_indented_anew(
                self.above, printed
            )
        line = TextLine(
            text,
            place,
            indent=self.measurements.indent(printed),
            is_apart=is_apart,
            is_wrapped=self.above is not None and self.measurements.wraps(self.above, printed),
            is_heading=printed.is_bold,
            after_page_break=is_first and self.above is not None,
        )
        if line.is_apart or not line.is_wrapped:
            self.lines += self.footnotes
            self.footnotes = []
        self.lines.append(line)
        self.above = printed

    def _doubt_line(self, line: PrintedLine, words: str, place: Place) -> None:
        if line.text.plain.count("\t") > 1 and not leading_label(words) and not is_stars(words):
            self.log.unsure("table", f"{excerpt(words)} may be part of a table, but was read as text", place)

    def _is_apart_from_last_page(self, above: PrintedLine, line: PrintedLine, place: Place) -> bool:
        """Whether a page's first line starts a paragraph though nothing else shows it. Warns of a guess."""
        words = line.text.tidy().plain
        if _is_indented_anew(above, line):
            return True
        follows_full_sentence = self.measurements.wraps(above, line) and ends_sentence(above.text.plain)
        if not follows_full_sentence or leading_label(words):
            return False
        if line.left < above.left - SAME_INDENT:
            return True
        message = f"{excerpt(words)} was joined to the last page's paragraph, but may begin a new one"
        self.log.unsure("rejoined", message, place)
        return False

    def _hold_footnote(self, line: PrintedLine, place: Place) -> None:
        starts = _starts_footnote(line)
        text = line.text.tidy()
        if starts:
            digits = len(text.plain) - len(text.plain.lstrip("0123456789"))
            text = Text.join([text[:digits].restyled(add=["raised"]), text[digits:]], " ").tidy()
        self.footnotes.append(
            TextLine(text, place, indent=None, is_apart=starts, is_wrapped=True, is_footnote=True)
        )


def _starts_footnote(line: PrintedLine) -> bool:
    """A number that is not raised might only go on from the line above, unless a capital follows it."""
    words = line.text.plain
    return words[0].isdecimal() and (
        "raised" in line.text.mark_at(0).styles or bool(re.match(r"\d{1,3}\s+[A-Z]", words))
    )


def _is_indented_anew(above: PrintedLine, line: PrintedLine) -> bool:
    """In columns, paragraphs have no gap between them, and only an indent shows where one begins."""
    return bool(line.margin) and line.left > above.left + SAME_INDENT and ends_sentence(above.text.plain)


def _count_columns(part: PagePart) -> int:
    """How many columns the wide gaps divide a line into, or 0 if it does not look like a table's row."""
    if not isinstance(part, PrintedLine):
        return 0
    cells = part.text.plain.split("\t")
    if len(cells) < 2 or is_bare_label(cells[0]) or cells[0] in "•*":
        return 0
    return len(cells)
