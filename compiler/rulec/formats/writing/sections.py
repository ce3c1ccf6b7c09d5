"""Divides a body into runs of upright and landscape pages. A wide table takes its heading and its notes with it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, takewhile
from typing import NamedTuple

from rulec.document.blocks import Paragraph, Role
from rulec.document.marked import Body
from rulec.formats.writing.table_fit import FittedTable, Page, TableType, fit_table

Part = Paragraph | FittedTable

# How many characters of the text around a wide table go on to its pages.
_MOST_BEFORE = 1000
_MOST_AFTER = 4000
_TOO_LITTLE_FOR_A_PAGE = 300  # So little at either end of the document goes with the table too.


class Section(NamedTuple):
    """Paragraphs and tables that share one kind of page."""

    page: Page
    parts: list[Part]


def sections(body: Body, page: Page, type: TableType) -> list[Section]:
    """At least one section. The front matter belongs on the first one's page."""
    parts = [block if isinstance(block, Paragraph) else fit_table(block, page, type) for block in body]
    pages = [page] * len(parts)
    for at, part in enumerate(parts):
        if isinstance(part, FittedTable) and part.page != page:
            for near in range(_start_of_lead_in(parts, at), _end_of_notes(parts, at)):
                pages[near] = max(pages[near], part.page, key=lambda sheet: sheet.width)
    groups = groupby(range(len(parts)), pages.__getitem__)
    return [Section(sheet, [parts[at] for at in places]) for sheet, places in groups] or [Section(page, [])]


def _start_of_lead_in(parts: Sequence[Part], table: int) -> int:
    """The first of the headings over a table if they are near, or else the paragraph before it."""
    near = list(_within(parts, reversed(range(table)), _MOST_BEFORE))
    first_headings = (
        at for at in near if _has_role(parts, at, "heading") and not _has_role(parts, at - 1, "heading")
    )
    start = next(first_headings, near[0] if near else table)
    return 0 if _is_little(parts, range(start)) else start


def _end_of_notes(parts: Sequence[Part], table: int) -> int:
    """The end of the text after a table: at the next heading, and past any stars that would open a page."""
    near = _within(parts, range(table + 1, len(parts)), _MOST_AFTER)
    end = max(takewhile(lambda at: not _has_role(parts, at, "heading"), near), default=table) + 1
    if _has_role(parts, end, "omitted"):
        end += 1
    return len(parts) if _is_little(parts, range(end, len(parts))) else end


def _is_little(parts: Sequence[Part], places: range) -> bool:
    return len(list(_within(parts, places, _TOO_LITTLE_FOR_A_PAGE))) == len(places)


def _within(parts: Sequence[Part], places: Iterable[int], characters: int) -> Iterator[int]:
    for at in places:
        part = parts[at]
        characters -= len(part.plain if isinstance(part, Paragraph) else part.table.plain)
        if characters < 0:
            return
        yield at


def _has_role(parts: Sequence[Part], at: int, role: Role) -> bool:
    part = parts[at] if 0 <= at < len(parts) else None
    return isinstance(part, Paragraph) and part.role == role
