"""Marks one table against another, cell by cell."""

from collections.abc import Sequence

from rulec.document.blocks import Cell, Row, Slot, Table, row_words
from rulec.redlining.pairing import Pair, pair_texts
from rulec.redlining.paragraphs import mark_words

# A row's texts, by the first and the last column that each covers in the marked table.
Placed = dict[tuple[int, int], str]

_NO_TABLE = Table((), header_rows=0)


def mark_table(before: Table | None, after: Table | None, depth: int) -> Table | None:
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
            rows += _marked_rows(was, now, len(columns))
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
    return pair_texts(*([" ".join(column) for column in side] for side in (was, now)))


def _headings_shift(was: list[list[str]], now: list[list[str]]) -> bool:
    old, new = ([column[:1] for column in side] for side in (was, now))
    return any(a != b and a in new for a, b in zip(old, new, strict=True))


def _placed(row: Sequence[Slot], columns: Sequence[int]) -> Placed:
    return {(columns[slot.column], columns[slot.end - 1]): slot.cell.plain for slot in row}


def _marked_rows(was: Placed, now: Placed, width: int) -> list[Row]:
    """One row, or the old row and then the new if their cells are merged in ways that do not line up."""
    covers = {(at, at) for at in range(width)} | set(was) | set(now)
    groups: list[tuple[int, int, list[str], list[str]]] = []
    for cover in sorted(covers):
        first, last, olds, news = groups.pop() if groups and cover[0] <= groups[-1][1] else (*cover, [], [])
        olds += [was[cover]] if was.get(cover) else []
        news += [now[cover]] if now.get(cover) else []
        groups.append((first, max(last, cover[1]), olds, news))
    if any(len(olds) > 1 or len(news) > 1 for _, _, olds, news in groups):
        return _marked_rows(was, {}, width) + _marked_rows({}, now, width)
    return [
        tuple(
            Cell.of(mark_words("".join(olds), "".join(news)), last - first + 1)
            for first, last, olds, news in groups
        )
    ]
