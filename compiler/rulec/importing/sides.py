"""The old and the new text of a marked document."""

import re
from dataclasses import replace

from rulec.document.passage import Cell, Grid
from rulec.formats.items import (
    ABSENT_FROM,
    DELETED,
    INSERTED,
    PLAIN,
    Item,
    Log,
    Marked,
    Paragraph,
    Side,
    Table,
    texts,
)
from rulec.importing.outline import Entry

_CLOSES = re.compile(r"[,;:)\]”’?!]|\.(?!\d)")
_OPENS = re.compile(r"(?:[(\[“‘$]|\w[-/]|(?:^|[ (])\")$")


def side_entries(items: list[Item], side: Side, log: Log) -> list[Entry]:
    entries: list[Entry] = []
    runs_on = False
    for number, item in enumerate(items):
        if isinstance(item, Table):
            if grid := _grid(item, side, log):
                entries.append(Entry(number, grid, item.place, item.indent))
            runs_on = False
            continue
        text = side_text(item.text, side)
        if text and runs_on:
            entries[-1] = replace(entries[-1], block=f"{entries[-1].block} {text}")
        elif text:
            entries.append(Entry(number, text, item.place, item.indent, item.heading))
        runs_on = (runs_on or bool(text)) and _break_is_absent(item, side)
    return entries


def _break_is_absent(paragraph: Paragraph, side: Side) -> bool:
    return paragraph.ending == ABSENT_FROM[side]


def side_text(marked: Marked, side: Side) -> str:
    """Drafters put a space beside a mark, as in "([20] 30)". It belongs to neither side."""
    absent = ABSENT_FROM[side]
    if absent not in marked.marks:
        return " ".join(marked.text.split())
    runs = _bridged(list(marked.runs()))
    text = ""
    at_seam = paired = False
    for index, (mark, words) in enumerate(runs):
        if mark == absent:
            at_seam = True
            paired = index >= 2 and runs[index - 1] == (PLAIN, " ") and runs[index - 2][0] != PLAIN
            continue
        if at_seam and (_CLOSES.match(words) or (paired and re.match(r"[-/%\"']", words))):
            text = text.rstrip()
        elif at_seam and _OPENS.search(text[-3:] if len(text) > 3 else text):
            words = words.lstrip()
        text += words
        at_seam = False
    return " ".join(text.split())


def _bridged(runs: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Words underlined one at a time are one insertion."""
    bridged: list[tuple[str, str]] = []
    for mark, words in runs:
        if mark != PLAIN and len(bridged) >= 2 and bridged[-1] == (PLAIN, " ") and bridged[-2][0] == mark:
            bridged[-2:] = [(mark, f"{bridged[-2][1]} {words}")]
        else:
            bridged.append((mark, words))
    return bridged


def _grid(table: Table, side: Side, log: Log) -> Grid | None:
    if side == "old" and _is_new(table, log):
        return None
    absent = ABSENT_FROM[side]
    rows = [[(side_text(cell, side), span, absent in cell.marks) for cell, span in row] for row in table.rows]
    present = [any(text for text, _, _ in row) for row in rows]
    header_rows = sum(present[: table.header_rows])
    rows = [row for row, kept in zip(rows, present, strict=True) if kept]
    filled: set[int] = set()
    emptied: set[int] = set()
    for row in rows:
        column = 0
        for text, span, changed in row:
            if span == 1 and (text or changed):
                (filled if text else emptied).add(column)
            column += span
    gone = emptied - filled
    return Grid(tuple(_without(row, gone) for row in rows), header_rows) if rows else None


def _without(row: list[tuple[str, int, bool]], columns: set[int]) -> tuple[Cell, ...]:
    cells, column = [], 0
    for text, span, _ in row:
        left = len(set(range(column, column + span)) - columns)
        if left or text:
            cells.append(Cell(text, max(left, 1)))
        column += span
    return tuple(cells)


def _is_new(table: Table, log: Log) -> bool:
    """A scan misses the line under a word or two of a table that is wholly new."""
    cells = [cell for cell in texts([table]) if cell]
    if any(DELETED in cell.marks or INSERTED not in cell.marks for cell in cells):
        return False
    missed = " ".join(word for cell in cells for word in cell.on("old").split())
    if not missed or len(missed) * 5 > sum(len(cell.text) for cell in cells):
        return False
    log.unsure(
        "marking",
        f"every cell of this table is underlined but for “{missed}”, so the whole table was read as new",
        table.place,
    )
    return True
