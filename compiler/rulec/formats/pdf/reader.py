"""PDFs that hold text. A PDF knows only where characters are, so paragraphs are worked out from the gaps."""

import io
import logging
import re
from collections import Counter
from collections.abc import Iterator
from itertools import groupby, pairwise

import pdfplumber

from rulec.document.blocks import Block, Place
from rulec.document.labels.recognition import leading_label
from rulec.document.stars import is_stars
from rulec.formats.pdf.page import Printed, Ruled, read_page, turned_text
from rulec.formats.reading import limits
from rulec.formats.reading.continuation import ends_sentence
from rulec.formats.reading.lines import Line, paragraphs
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.formats.reading.page_headers import is_page_header
from rulec.formats.reading.tables import from_columns, is_bare_label, make_table
from rulec_runtime.errors import RulecError

_Page = list[Printed | Ruled]
_MARGIN = 0.1  # The part of a page's height, at the top and at the foot, where running headers stand.


def read_pdf(data: bytes, log: ReadingLog) -> list[Block]:
    pages, heights, width = _pages(data, log)
    if not any(pages):
        message = "this PDF holds no text: it is probably a scan, which is only a picture of the page"
        raise log.fault(
            "scan", message, help="import the Word file, or run text recognition (OCR) on it first"
        )
    pages = _without_running_headers(pages, heights, log)
    blocks: list[Block] = []
    for is_line, parts in groupby(
        _Layout(pages, width, log).parts(), key=lambda part: isinstance(part, Line)
    ):
        run = list(parts)
        if is_line:
            blocks += paragraphs([part for part in run if isinstance(part, Line)])
        else:
            blocks += [part for part in run if not isinstance(part, Line)]
    return blocks


def _pages(data: bytes, log: ReadingLog) -> tuple[list[_Page], list[float], float]:
    logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
    pages, heights, width = [], [], 0.0
    try:
        with pdfplumber.open(io.BytesIO(data)) as pdf:
            if len(pdf.pages) > limits.PDF_PAGES:
                raise log.fault("limit", f"this PDF is over the limit of {limits.PDF_PAGES:,} pages")
            for page in pdf.pages:
                pages.append(read_page(page))
                heights.append(float(page.height))
                width = width or float(page.width)
                log.leave_out("turned or slanted text", turned_text(page))
                if page.images:
                    what = "a picture was left out" if pages[-1] else "the page is only a picture"
                    log.unsure(
                        "picture", f"{what}; any words in it were not read", Place(page=page.page_number)
                    )
                page.close()
    except RulecError:
        raise
    except Exception as error:  # A damaged PDF can make the parser raise anything.
        locked = "password" in repr(error).lower() or "encrypt" in repr(error).lower()
        message = "this PDF is locked with a password" if locked else "this is not a PDF, or it is damaged"
        raise log.fault("format", message, help="save or print it again as a PDF with no password") from None
    return pages, heights, width


def _without_running_headers(pages: list[_Page], heights: list[float], log: ReadingLog) -> list[_Page]:
    def pattern(part: Printed | Ruled, height: float) -> str | None:
        if isinstance(part, Ruled) or _MARGIN < part.baseline / height < 1 - _MARGIN:
            return None
        return None if is_stars(part.text.plain) else re.sub(r"\d+", "0", part.text.tidy().plain)

    patterns = [[pattern(part, height) for part in page] for page, height in zip(pages, heights, strict=True)]
    counts = Counter(each for page in patterns for each in set(page))
    kept: list[_Page] = []
    for page, page_patterns in zip(pages, patterns, strict=True):
        kept.append([])
        for part, each in zip(page, page_patterns, strict=True):
            repeated = counts[each] >= max(2, len(pages) / 3) and not (each or "").startswith("(")
            if isinstance(part, Printed) and (
                (each and (repeated or each == "0")) or is_page_header(part.text.tidy().plain)
            ):
                log.leave_out("page header or footer", part.text.plain)
            else:
                kept[-1].append(part)
    return kept


class _Layout:
    def __init__(self, pages: list[_Page], width: float, log: ReadingLog) -> None:
        self.pages = pages
        self.log = log
        lines = [part for page in pages for part in page if isinstance(part, Printed)]
        self.left = min((line.left for line in lines), default=0)
        self.right = max((line.right for line in lines), default=0)
        if self.right < 0.75 * width:
            self.right = width - self.left  # No line was long enough to show the margin.
        sizes: Counter[float] = Counter()
        for line in lines:
            sizes[round(line.size, 1)] += len(line.text.plain)
        self.size = sizes.most_common(1)[0][0] if sizes else 12
        steps = sorted(
            below.baseline - above.baseline
            for page in pages
            for above, below in pairwise(page)
            if isinstance(above, Printed) and isinstance(below, Printed) and self._wraps(above, below)
            if not ends_sentence(above.text.plain)
        )
        self.leading = steps[len(steps) // 2] if steps else 1.25 * self.size

    def _wraps(self, above: Printed, below: Printed) -> bool:
        slack = 0.5 if ends_sentence(above.text.plain) else 3
        return above.right + slack * above.size + below.first_word > self.right

    def parts(self) -> Iterator[Line | Block]:
        above: Printed | None = None
        held: list[Line] = []  # Footnotes wait for the end of the paragraph that runs past them.
        for number, page in enumerate(self.pages, 1):
            place = Place(page=number)
            body, footnotes = self._split_footnotes(page)
            for index, part in enumerate(self._with_columns(body, place)):
                if isinstance(part, Printed):
                    line = self._line(part, above, place, first=index == 0)
                    if line.apart or not line.wrapped:
                        yield from held
                        held = []
                    yield line
                else:
                    yield from make_table(part.rows, place, self.log, part.header_rows)
                above = part if isinstance(part, Printed) else None
            for note in footnotes:
                starts = note.text.plain[0].isdigit()
                if starts:
                    self.log.note(
                        "footnote", f"the footnote {excerpt(note.text.plain)} was kept as text", place
                    )
                held.append(Line(note.text.tidy(), place, None, starts, True, footnote=True))
        yield from held

    def _line(self, line: Printed, above: Printed | None, place: Place, *, first: bool) -> Line:
        text = line.text.tidy()
        if "�" in text.plain:
            self.log.unsure("character", f"a character could not be read in {excerpt(text.plain)}", place)
        if line.text.plain.count("\t") > 1 and not leading_label(text.plain) and not is_stars(text.plain):
            self.log.unsure(
                "table", f"{excerpt(text.plain)} may be part of a table, but was read as text", place
            )
        wrapped = above is not None and self._wraps(above, line)
        apart = above is None or (
            not first and line.baseline - above.baseline > self.leading + 0.2 * self.size
        )
        if first and above and wrapped and ends_sentence(above.text.plain) and not leading_label(text.plain):
            apart = line.left < above.left - 4
            if not apart:
                message = (
                    f"{excerpt(text.plain)} was joined to the last page's paragraph, but may begin a new one"
                )
                self.log.unsure("rejoined", message, place)
        margins = (line.left - self.left, self.right - line.right)
        centred = margins[0] > 20 and abs(margins[0] - margins[1]) < 3 and margins[1] > 40
        indent = None if centred else round(line.left - self.left)
        return Line(
            text, place, indent, apart, wrapped, line.bold, after_page_break=first and above is not None
        )

    def _split_footnotes(self, page: _Page) -> tuple[_Page, list[Printed]]:
        small: list[Printed] = []
        for part in reversed(page):
            if not isinstance(part, Printed) or part.size > 0.92 * self.size:
                break
            small.insert(0, part)
        while small and not small[0].text.plain[0].isdigit():
            small.pop(0)
        return page[: len(page) - len(small)], small

    def _with_columns(self, page: _Page, place: Place) -> Iterator[Printed | Ruled]:
        """Lines with the same number of wide gaps are a table with no ruling."""

        def columns(part: Printed | Ruled) -> int:
            cells = part.text.plain.split("\t") if isinstance(part, Printed) else []
            return 0 if len(cells) < 2 or is_bare_label(cells[0]) or cells[0] in "•*" else len(cells)

        for count, group in groupby(page, key=columns):
            parts = list(group)
            if count and len(parts) > 1:
                rows = [part.text.split("\t") for part in parts if isinstance(part, Printed)]
                message = (
                    f"the columns from {excerpt(rows[0][0].plain)} have no ruling, and were read as a table"
                )
                self.log.unsure("table", message, place)
                yield Ruled(from_columns(rows), parts[0].baseline, 0)
            else:
                yield from parts
