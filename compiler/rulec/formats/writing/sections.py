"""Divides a body into runs of upright and landscape pages. A wide table takes its heading and its notes with it."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from rulec.document.blocks import Paragraph
from rulec.document.marked import Body
from rulec.formats.writing.table_fit import FittedTable, Page, TableType, fit_table

Part = Paragraph | FittedTable

# How many characters of the text around a wide table go on to its pages.
_MOST_BEFORE = 1000
_MOST_AFTER = 4000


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
            for near in (*_leading_in(parts, at), at, *_following(parts, at)):
                pages[near] = max(pages[near], part.page, key=lambda sheet: sheet.width)
    groups = groupby(range(len(parts)), pages.__getitem__)
    return [Section(sheet, [parts[at] for at in places]) for sheet, places in groups] or [Section(page, [])]


def _leading_in(parts: Sequence[Part], table: int) -> list[int]:
    """The short text before a table: all of it if no page would be left to it, or else from its headings on."""
    near = list(_within(parts, reversed(range(table)), _MOST_BEFORE))
    if len(near) == table:
        return near
    for count, at in enumerate(near, start=1):
        if _has_role(parts[at], "heading") and not _has_role(parts[at - 1], "heading"):
            return near[:count]
    return near[:1]


def _following(parts: Sequence[Part], table: int) -> Iterator[int]:
    """The text after a table up to the next heading, and any stars that would otherwise open a page."""
    end = table + 1
    for at in _within(parts, range(table + 1, len(parts)), _MOST_AFTER):
        if _has_role(parts[at], "heading"):
            break
        end = at + 1
    if end < len(parts) and _has_role(parts[end], "omitted"):
        end += 1
    return iter(range(table + 1, end))


def _within(parts: Sequence[Part], places: Iterable[int], characters: int) -> Iterator[int]:
    for at in places:
        part = parts[at]
        characters -= len(part.plain if isinstance(part, Paragraph) else part.table.plain)
        if characters < 0:
            return
        yield at


def _has_role(part: Part, role: str) -> bool:
    return isinstance(part, Paragraph) and part.role == role
