"""Where one input gets its value: what matching finds out, and what a job then follows."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class RowTest:
    """Picks the rows that have a word in a column."""

    column: int
    word: str


@dataclass(frozen=True)
class Feed:
    """The source of an input, or of a field of a list's items."""

    name: str
    column: int | None = None
    # Stands in wherever the cell is blank, and in every row if there is no column.
    constant: str | None = None
    # The cell counts only in the rows that pass this.
    where: RowTest | None = None


def fed_columns(feeds: Iterable[Feed]) -> list[int]:
    return [feed.column for feed in feeds if feed.column is not None]


def tested_columns(feeds: Iterable[Feed]) -> list[int]:
    return [feed.where.column for feed in feeds if feed.where]
