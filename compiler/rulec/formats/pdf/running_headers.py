"""Leaves out the headers and footers that run through the pages of a PDF."""

import re
from collections import Counter

from rulec.document.stars import is_stars
from rulec.formats.pdf.page import PagePart, PrintedTable
from rulec.formats.pdf.printed_lines import PrintedLine
from rulec.formats.reading.log import PAGE_HEADER, ReadingLog
from rulec.formats.reading.page_headers import is_page_header

_MARGIN = 0.1  # The part of a page's height, at the top and at the foot, where running headers stand.
_ANY_NUMBER = "0"


def without_running_headers(
    pages: list[list[PagePart]], heights: list[float], log: ReadingLog
) -> list[list[PagePart]]:
    running = _running_patterns(pages, heights)
    kept_pages = []
    for page, height in zip(pages, heights, strict=True):
        kept = []
        for part in page:
            if isinstance(part, PrintedLine) and _is_header(part, height, running):
                log.leave_out(PAGE_HEADER, part.text.plain)
            else:
                kept.append(part)
        kept_pages.append(kept)
    return kept_pages


def _is_header(line: PrintedLine, height: float, running: set[str]) -> bool:
    return _pattern(line, height) in running or is_page_header(line.text.tidy().plain)


def _running_patterns(pages: list[list[PagePart]], heights: list[float]) -> set[str]:
    """What stands in the margins of a third of the pages, unless it opens as "(a)" does, and a bare number."""
    counts: Counter[str | None] = Counter()
    for page, height in zip(pages, heights, strict=True):
        counts.update({_pattern(part, height) for part in page})
    enough = max(2, len(pages) / 3)
    repeated = {pattern for pattern, count in counts.items() if pattern and count >= enough}
    return {pattern for pattern in repeated if not pattern.startswith("(")} | {_ANY_NUMBER}


def _pattern(part: PagePart, height: float) -> str | None:
    """The words of a line in the top or the bottom margin, with all their numbers made alike."""
    if isinstance(part, PrintedTable) or is_stars(part.text.plain):
        return None
    if _MARGIN < part.baseline / height < 1 - _MARGIN:
        return None
    return re.sub(r"\d+", _ANY_NUMBER, part.text.tidy().plain)
