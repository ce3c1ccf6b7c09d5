"""Marks one table against another, cell by cell."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from rulec.document.blocks import Cell, Paragraph, Slot, Table
from rulec.document.pairing import Pair, pair_texts
from rulec.document.wording import words_of_cell
from rulec.redlining.joint_grid import NEW, OLD, JointCell, JointGrid
from rulec.redlining.paragraphs import mark_paragraphs

_NO_TABLE = Table((), header_rows=0)
_NO_ROWS = range(0)


def mark_table(before: Table | None, after: Table | None, depth: int) -> Table | None:
    """One table with the rows and columns of both. None if neither has a column."""
    old, new = (before or _NO_TABLE).squared(), (after or _NO_TABLE).squared()
    if not (old.width or new.width):
        return None
    if old == new:
        return replace(new, depth=depth)
    columns = _pair_columns(old, new)
    pairer = _RowPairer(old, new, columns)
    headings = pairer.pairs(range(old.header_rows), range(new.header_rows))
    rows = headings + pairer.pairs(old.body_rows, new.body_rows)
    grid = JointGrid((old, new), rows, columns)
    if not grid.lines_up():
        headings = _apart(range(old.header_rows), range(new.header_rows))
        rows = headings + _apart(old.body_rows, new.body_rows)
        grid = JointGrid((old, new), rows, columns)
    marked = tuple(tuple(map(_marked_cell, grid.row(number))) for number in range(len(rows)))
    return Table(marked, len(headings), depth)


def _marked_cell(joint: JointCell) -> Cell:
    def paragraphs(side: int) -> list[Paragraph]:
        return [paragraph for cell in joint.cells(side) for paragraph in cell.paragraphs if paragraph.text]

    marked = tuple(mark_paragraphs(paragraphs(OLD), paragraphs(NEW)))
    return Cell(marked or Cell().paragraphs, columns=len(joint.area.columns), rows=len(joint.area.rows))


def _columns(table: Table) -> list[list[str]]:
    """Each column's texts, leaving out cells that span several."""
    columns: list[list[str]] = [[] for _ in range(table.width)]
    for row in table.slots:
        for slot in row:
            if slot.cell.columns == 1 and slot.cell.text:
                columns[slot.column].append(words_of_cell(slot.cell).rstrip())
    return columns


def _pair_columns(old: Table, new: Table) -> list[Pair]:
    was, now = _columns(old), _columns(new)
    if len(was) == len(now) and not _headings_shift(was, now):
        return [(at, at) for at in range(len(was))]
    return pair_texts([" ".join(column) for column in was], [" ".join(column) for column in now])


def _headings_shift(was: list[list[str]], now: list[list[str]]) -> bool:
    """Whether some column's heading now heads another column."""
    old_headings = [column[:1] for column in was]
    new_headings = [column[:1] for column in now]
    return any(
        old != new and old in new_headings for old, new in zip(old_headings, new_headings, strict=True)
    )


class _RowPairer:
    """Pairs the groups of rows that spanning cells tie together, and then the rows within each pair of groups."""

    def __init__(self, old: Table, new: Table, columns: Sequence[Pair]) -> None:
        self.old, self.new = old, new
        self.columns = columns

    def pairs(self, olds: range, news: range) -> list[Pair]:
        """The rows in printed order. If their merged cells cannot line up, the old ones precede the new."""
        if olds and news:
            pairs = self._by_words(olds, news)
            if JointGrid((self.old, self.new), pairs, self.columns).lines_up():
                return pairs
        return _apart(olds, news)

    def _by_words(self, olds: range, news: range) -> list[Pair]:
        if len(olds) == len(news) == 1:
            return [(olds.start, news.start)]
        was, now = self._divided(olds, news)
        pairs = []
        for i, j in pair_texts(_lines(self.old, was), _lines(self.new, now)):
            pairs += self.pairs(_NO_ROWS if i is None else was[i], _NO_ROWS if j is None else now[j])
        return pairs

    def _divided(self, olds: range, news: range) -> tuple[list[range], list[range]]:
        """Each side's groups. A cell that spans all these rows on both sides sets none of them apart."""
        old_whole, new_whole = _spanning_all(self.old, olds), _spanning_all(self.new, news)
        shared = [(i, j) for i, j in self.columns if i in old_whole and j in new_whole]
        was = _groups(self.old, olds, ignoring={i for i, _ in shared})
        now = _groups(self.new, news, ignoring={j for _, j in shared})
        if len(was) == len(now) == 1:
            return _one_by_one(olds), _one_by_one(news)
        return was, now


def _apart(olds: range, news: range) -> list[Pair]:
    return [*((row, None) for row in olds), *((None, row) for row in news)]


def _slots(table: Table, rows: range) -> Iterator[Slot]:
    return (slot for row in rows for slot in table.slots[row])


def _lines(table: Table, groups: Sequence[range]) -> list[str]:
    """The words of each group, without those of a cell that only begins there."""
    return [
        " | ".join(words_of_cell(slot.cell) for slot in _slots(table, rows) if slot.bottom <= rows.stop)
        for rows in groups
    ]


def _spanning_all(table: Table, rows: range) -> set[int]:
    """The columns in which one cell covers all these rows."""
    return {slot.column for slot in table.crossing[rows.start] if slot.bottom >= rows.stop}


def _groups(table: Table, rows: range, ignoring: Collection[int | None]) -> list[range]:
    """Some rows, divided wherever no cell of theirs reaches across, but for those in the columns to ignore."""
    spans = (slot for slot in _slots(table, rows) if slot.column not in ignoring and slot.bottom <= rows.stop)
    tied = {row for slot in spans for row in range(slot.row + 1, slot.bottom)}
    starts = [row for row in rows if row not in tied]
    return [range(start, stop) for start, stop in pairwise([*starts, rows.stop])]


def _one_by_one(rows: range) -> list[range]:
    return [range(row, row + 1) for row in rows]
