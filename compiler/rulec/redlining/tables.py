"""Marks one table against another, cell by cell."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from rulec.document.blocks import Cell, Row, Slot, Table, row_words
from rulec.document.pairing import Pair, pair_texts
from rulec.redlining.paragraphs import mark_words

# A row's texts, by the first and the last column that each covers in the marked table.
Placed = dict[tuple[int, int], str]

_NO_TABLE = Table((), header_rows=0)


def mark_table(before: Table | None, after: Table | None, depth: int) -> Table | None:
    """One table with the rows and columns of both. None if neither has a column."""
    old, new = (before or _NO_TABLE).squared(), (after or _NO_TABLE).squared()
    columns = _pair_columns(old, new)
    if not columns:
        return None
    old_columns = [at for at, (was, _) in enumerate(columns) if was is not None]
    new_columns = [at for at, (_, now) in enumerate(columns) if now is not None]

    def marked(olds: Sequence[Sequence[Slot]], news: Sequence[Sequence[Slot]]) -> list[Row]:
        rows = []
        for i, j in pair_texts(_lines(olds), _lines(news)):
            was = {} if i is None else _placed(olds[i], old_columns)
            now = {} if j is None else _placed(news[j], new_columns)
            rows += _marked_rows(was, now, columns)
        return rows

    headings = marked(old.slots[: old.header_rows], new.slots[: new.header_rows])
    body = marked(old.slots[old.header_rows :], new.slots[new.header_rows :])
    return Table((*headings, *body), len(headings), depth)


def _lines(rows: Sequence[Sequence[Slot]]) -> list[str]:
    return [row_words(slot.cell for slot in row) for row in rows]


def _columns(table: Table) -> list[list[str]]:
    """Each column's texts, leaving out cells that span several."""
    columns: list[list[str]] = [[] for _ in range(table.width)]
    for row in table.slots:
        for slot in row:
            if slot.cell.columns == 1 and slot.cell.text:
                columns[slot.column].append(slot.cell.plain)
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


def _placed(row: Sequence[Slot], columns: Sequence[int]) -> Placed:
    return {(columns[slot.column], columns[slot.end - 1]): slot.cell.plain for slot in row}


@dataclass
class _JointCell:
    """A cell of the marked table, with the texts of the old and new cells that overlap in its columns."""

    first: int
    last: int
    olds: Placed = field(default_factory=dict)
    news: Placed = field(default_factory=dict)

    def keeps_places(self, columns: Sequence[Pair]) -> bool:
        """Whether each text, printed in this cell, would stand under just the columns that it does in its table."""
        covered = list(enumerate(columns))[self.first : self.last + 1]
        in_old = [at for at, (was, _) in covered if was is not None]
        in_new = [at for at, (_, now) in covered if now is not None]
        return all(
            cover == (own[0], own[-1])
            for texts, own in ((self.olds, in_old), (self.news, in_new))
            for cover in texts
        )

    def marked(self) -> Cell:
        return Cell.of(
            mark_words("".join(self.olds.values()), "".join(self.news.values())), self.last - self.first + 1
        )


def _marked_rows(was: Placed, now: Placed, columns: Sequence[Pair]) -> list[Row]:
    """One row, or the old row and then the new if their cells are merged in ways that do not line up."""
    cells = _joint_cells(was, now, len(columns))
    if was and now and not all(cell.keeps_places(columns) for cell in cells):
        return _marked_rows(was, {}, columns) + _marked_rows({}, now, columns)
    return [tuple(cell.marked() for cell in cells)]


def _joint_cells(was: Placed, now: Placed, width: int) -> list[_JointCell]:
    covers = {(at, at) for at in range(width)} | set(was) | set(now)
    cells: list[_JointCell] = []
    for cover in sorted(covers):
        first, last = cover
        if not cells or first > cells[-1].last:
            cells.append(_JointCell(first, last))
        cell = cells[-1]
        cell.last = max(cell.last, last)
        if was.get(cover):
            cell.olds[cover] = was[cover]
        if now.get(cover):
            cell.news[cover] = now[cover]
    return cells
