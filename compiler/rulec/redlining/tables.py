"""Marks one table against another, cell by cell."""

from collections.abc import Sequence
from itertools import accumulate

from rulec.document.marked import MarkedCell, Table
from rulec.document.passage import Cell, Grid
from rulec.redlining.pairing import Pair, pair_texts
from rulec.redlining.paragraphs import redline

Row = tuple[Cell, ...]
# A row's texts, by the first and the last column that each covers in the marked table.
Placed = dict[tuple[int, int], str]


def mark_table(before: Grid | None, after: Grid | None, depth: int) -> Table | None:
    old, new = _squared(before), _squared(after)
    columns = _pair_columns(old, new)
    if not columns:
        return None
    old_columns, new_columns = (
        [at for at, pair in enumerate(columns) if pair[s] is not None] for s in (0, 1)
    )
    old_heads, new_heads = (grid.header_rows if grid else 0 for grid in (before, after))
    rows: list[tuple[MarkedCell, ...]] = []
    header_rows = 0
    for olds, news in ((old[:old_heads], new[:new_heads]), (old[old_heads:], new[new_heads:])):
        header_rows = len(rows)
        for i, j in pair_texts(*([" | ".join(c.text for c in row) for row in side] for side in (olds, news))):
            was = {} if i is None else _placed(olds[i], old_columns)
            now = {} if j is None else _placed(news[j], new_columns)
            rows += _marked_rows(was, now, len(columns))
    return Table(tuple(rows), header_rows, depth)


def _squared(grid: Grid | None) -> list[Row]:
    """The rows, with short ones filled out by empty cells."""
    rows = grid.rows if grid else ()
    widths = [sum(cell.span for cell in row) for row in rows]
    widest = max(widths, default=0)
    return [row + (Cell(""),) * (widest - width) for row, width in zip(rows, widths, strict=True)]


def _columns(rows: Sequence[Row]) -> list[list[str]]:
    """Each column's texts, leaving out cells that span several."""
    spread = [[c.text if c.span == 1 else "" for c in row for _ in range(c.span)] for row in rows]
    return [[text for text in column if text] for column in zip(*spread, strict=True)]


def _pair_columns(old: Sequence[Row], new: Sequence[Row]) -> list[Pair]:
    was, now = _columns(old), _columns(new)
    if len(was) == len(now) and not _headings_shift(was, now):
        return [(at, at) for at in range(len(was))]
    return pair_texts(*([" ".join(column) for column in side] for side in (was, now)))


def _headings_shift(was: list[list[str]], now: list[list[str]]) -> bool:
    old, new = ([column[:1] for column in side] for side in (was, now))
    return any(a != b and a in new for a, b in zip(old, new, strict=True))


def _placed(row: Row, columns: Sequence[int]) -> Placed:
    ends = accumulate(cell.span for cell in row)
    return {(columns[end - c.span], columns[end - 1]): c.text for c, end in zip(row, ends, strict=True)}


def _marked_rows(was: Placed, now: Placed, width: int) -> list[tuple[MarkedCell, ...]]:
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
            MarkedCell(tuple(redline("".join(olds), "".join(news))), last - first + 1)
            for first, last, olds, news in groups
        )
    ]
