"""The old and the new text of a marked document."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from rulec.document.blocks import Block, Paragraph, Row, Slot, Table
from rulec.document.text import ABSENT_FROM, Change, Run, Side, Text
from rulec.formats.reading.log import ReadingLog

_CLOSES = re.compile(r"[,;:)\]”’?!]|\.(?!\d)")
_OPENS = re.compile(r"(?:[(\[“‘$]|\w[-/]|(?:^|[ (])\")$")
_SPACE = Run(" ")


def side_blocks(blocks: list[Block], side: Side, log: ReadingLog) -> dict[int, Block]:
    """The blocks of one side, each by its number in the whole document, which is the same on both sides."""
    found: dict[int, Block] = {}
    unended: tuple[int, Paragraph] | None = None  # A paragraph whose break is absent from this side.
    for number, block in enumerate(blocks):
        if isinstance(block, Table):
            if table := _side_table(block, side, log):
                found[number] = table
            unended = None
            continue
        if text := _side_text(block.text, side):
            start, first = unended or (number, block)
            text = Text.join([first.text, text], " ") if unended else text
            found[start] = paragraph = replace(first, text=text, ending="keep")
            unended = (start, paragraph)
        if block.ending != ABSENT_FROM[side]:
            unended = None
    return found


def _side_text(marked: Text, side: Side) -> Text:
    """One side's plain words. Drafters put a space beside a mark, as in "([20] 30)", and it belongs to neither."""
    absent = ABSENT_FROM[side]
    words = _closed_up(_bridged(marked), absent) if absent in marked.changes else marked.plain
    return Text.of(" ".join(words.split()))


def _closed_up(runs: list[Run], absent: Change) -> str:
    """The words without the absent runs, and without a space where that would leave one beside punctuation."""
    text = ""
    at_seam = paired = False
    for index, run in enumerate(runs):
        if run.change == absent:
            at_seam = True
            paired = _follows_a_change(runs, index)
            continue
        text = _across_seam(text, run.text, paired) if at_seam else text + run.text
        at_seam = False
    return text


def _follows_a_change(runs: list[Run], index: int) -> bool:
    return index >= 2 and runs[index - 1] == _SPACE and runs[index - 2].change != "keep"


def _across_seam(before: str, after: str, paired: bool) -> str:
    if _CLOSES.match(after) or (paired and re.match(r"[-/%\"']", after)):
        return before.rstrip() + after
    if _OPENS.search(before[-3:]):
        return before + after.lstrip()
    return before + after


def _bridged(text: Text) -> list[Run]:
    """Words underlined one at a time are one insertion."""
    bridged: list[Run] = []
    for run in text.runs:
        if _follows_a_change(bridged, len(bridged)) and bridged[-2].change == run.change:
            bridged[-2:] = [run.with_text(f"{bridged[-2].text} {run.text}")]
        else:
            bridged.append(run)
    return bridged


def _side_table(table: Table, side: Side, log: ReadingLog) -> Table | None:
    """The table without the rows and columns that only the other side has."""
    if side == "old" and _is_new(table, log):
        return None
    sided = table.with_texts(lambda text: _side_text(text, side))
    present = [number for number, row in enumerate(sided.rows) if any(cell.text for cell in row)]
    if not present:
        return None
    changed = _columns_with(table, present, lambda text: ABSENT_FROM[side] in text.changes)
    gone = changed - _columns_with(sided, present, bool)
    rows = tuple(_without(sided.slots[number], gone) for number in present)
    return replace(table, rows=rows, header_rows=sum(number < table.header_rows for number in present))


def _columns_with(table: Table, rows: list[int], test: Callable[[Text], bool]) -> set[int]:
    """The columns in which a cell of these rows passes a test. Cells that span several are not counted."""
    slots = (slot for number in rows for slot in table.slots[number])
    return {slot.column for slot in slots if slot.cell.columns == 1 and test(slot.cell.text)}


def _without(row: Sequence[Slot], columns: set[int]) -> Row:
    cells = []
    for slot in row:
        left = len(set(range(slot.column, slot.end)) - columns)
        if left or slot.cell.text:
            cells.append(replace(slot.cell, columns=max(left, 1)))
    return tuple(cells)


def _is_new(table: Table, log: ReadingLog) -> bool:
    """A scan misses the line under a word or two of a table that is wholly new."""
    cells = [cell.text for cell in table.cells() if cell.text]
    if any("delete" in cell.changes or "insert" not in cell.changes for cell in cells):
        return False
    missed = " ".join(word for cell in cells for word in cell.on("old").plain.split())
    if not missed or len(missed) * 5 > sum(map(len, cells)):
        return False
    log.unsure(
        "marking",
        f"every cell of this table is underlined but for “{missed}”, so the whole table was read as new",
        table.place,
    )
    return True
