"""Leaves out the headers and footers that run through the pages of a PDF."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from rulec.document.labels.recognition import leading_label
from rulec.document.stars import is_stars
from rulec.formats.pdf.page import PagePart
from rulec.formats.pdf.printed_lines import PrintedLine
from rulec.formats.reading.characters import AMOUNT
from rulec.formats.reading.log import PAGE_HEADER, ReadingLog
from rulec.formats.reading.page_headers import is_page_header

_MARGIN = 0.1  # The part of a page's height, at the top and at the foot, where running headers stand.
_APART = 1.6  # From the body, as a multiple of the size of the type.
_NUMBER = re.compile(r"\d{1,9}")

_Sighting = tuple[int, PrintedLine]  # A line, after the index of its page.


def without_running_headers(
    pages: list[list[PagePart]], heights: list[float], log: ReadingLog
) -> list[list[PagePart]]:
    headers = {id(line) for line in _running(pages, heights)}
    kept_pages = []
    for page in pages:
        kept = []
        for part in page:
            if isinstance(part, PrintedLine) and (id(part) in headers or is_page_header(_words(part))):
                log.leave_out(PAGE_HEADER, part.text.plain)
            else:
                kept.append(part)
        kept_pages.append(kept)
    return kept_pages


def _words(line: PrintedLine) -> str:
    return line.text.tidy().plain


def _running(pages: list[list[PagePart]], heights: list[float]) -> Iterator[PrintedLine]:
    """A bare number in a margin, and what stands there on a third of the pages and differs only by the page."""
    by_pattern: defaultdict[tuple[str, bool], list[_Sighting]] = defaultdict(list)
    for index, (page, height) in enumerate(zip(pages, heights, strict=True)):
        for line in _in_margins(page, height):
            # Facing pages may have the number on opposite sides.
            pattern = " ".join(sorted(_NUMBER.sub("0", _words(line)).split()))
            by_pattern[pattern, line.baseline < height / 2].append((index, line))
    for (pattern, _), sightings in by_pattern.items():
        lines = [line for _, line in sightings]
        is_repeated = len({index for index, _ in sightings}) >= max(2, len(pages) / 3)
        if pattern == "0":
            yield from lines
        elif is_repeated and leading_label(_words(lines[0])):
            # A heading is said once, and may then head each page.
            yield from (
                line
                for before, line in pairwise(lines)
                if _words(before) == _words(line) and pattern[0] != "("
            )
        elif is_repeated and _differ_only_by_page(sightings):
            yield from lines


def _in_margins(page: list[PagePart], height: float) -> Iterator[PrintedLine]:
    """The lines that stand apart from the body, at the top or the foot. An amount is never a page's own."""
    body = [part.baseline for part in page if _MARGIN < part.baseline / height < 1 - _MARGIN]
    for line in (part for part in page if isinstance(part, PrintedLine) and part.baseline not in body):
        is_apart = all(abs(line.baseline - other) > _APART * line.size for other in body)
        if is_apart and not is_stars(_words(line)) and not AMOUNT.search(_words(line)):
            yield line


def _differ_only_by_page(sightings: list[_Sighting]) -> bool:
    """Whether each number in a line is either on every page, or keeps step with the pages."""
    numbers = [(index, set(map(int, _NUMBER.findall(_words(line))))) for index, line in sightings]
    constant = set.intersection(*(own for _, own in numbers))
    offsets = [{number - index for number in own - constant} for index, own in numbers]
    return len(set().union(*offsets)) <= max(map(len, offsets))
