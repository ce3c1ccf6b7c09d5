"""Takes the old or the new text out of a marked document."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from rulec.document.blocks import Block, Paragraph, Row, Slot, Table
from rulec.document.text import ABSENT_FROM, Change, Run, Side, Text
from rulec.formats.reading.log import ReadingLog

_CLOSES = re.compile(r"[,;:)\]”’?!]|\.(?!\d)")
_OPENS = re.compile(r"(?:[(\[“‘$]|\w[-/]|(?:^|[ (])\")$")
_CLOSES_AFTER_REPLACEMENT = re.compile(r"[-/%\"']")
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
            if unended:
                start, paragraph = unended
                paragraph = replace(paragraph, text=Text.join([paragraph.text, text], " "))
            else:
                start = number
                paragraph = replace(block, text=text, ending="keep")
            found[start] = paragraph
            unended = (start, paragraph)
        if block.ending != ABSENT_FROM[side]:
            unended = None
    return found


def _side_text(marked: Text, side: Side) -> Text:
    """One side's plain words.

    Drafters put a space beside a mark, as in "([20] 30)", and it belongs to neither side.
    """
    absent = ABSENT_FROM[side]
    words = _closed_up(_bridged(marked), absent) if absent in marked.changes else marked.plain
    return Text.of(" ".join(words.split()))


def _closed_up(runs: list[Run], absent: Change) -> str:
    """The words without the absent runs, and without a space where that would leave one beside punctuation."""
    text = ""
    at_seam = is_replacement = False
    for index, run in enumerate(runs):
        if run.change == absent:
            at_seam = True
            is_replacement = _follows_a_change(runs, index)
            continue
        text = _across_seam(text, run.text, is_replacement) if at_seam else text + run.text
        at_seam = False
    return text


def _follows_a_change(runs: list[Run], index: int) -> bool:
    """Whether only a space parts the run at `index` from a changed run before it."""
    return index >= 2 and runs[index - 1] == _SPACE and runs[index - 2].change != "keep"


def _across_seam(before: str, after: str, is_replacement: bool) -> str:
    """Joins the words on either side of an absent run."""
    if _CLOSES.match(after) or (is_replacement and _CLOSES_AFTER_REPLACEMENT.match(after)):
        return before.rstrip() + after
    if _OPENS.search(before[-3:]):
        return before + after.lstrip()
    return before + after


def _bridged(text: Text) -> list[Run]:
    """The runs of a text, in which words that were marked one at a time are one change."""
    bridged: list[Run] = []
    for run in text.runs:
        if _follows_a_change(bridged, len(bridged)) and bridged[-2].change == run.change:
            bridged[-2:] = [run.with_text(f"{bridged[-2].text} {run.text}")]
        else:
            bridged.append(run)
    return bridged


def _side_table(table: Table, side: Side, log: ReadingLog) -> Table | None:
    """The table without the rows and columns that only the other side has."""
    if side == "old" and _is_wholly_new(table, log):
        return None
    sided = table.with_texts(lambda text: _side_text(text, side))
    present = [number for number, row in enumerate(sided.rows) if any(cell.text for cell in row)]
    if not present:
        return None
    changed = _columns_with(table, present, lambda text: ABSENT_FROM[side] in text.changes)
    gone = changed - _columns_with(sided, present, bool)
    rows = tuple(_without_columns(sided.slots[number], gone) for number in present)
    headings = [number for number in present if number < table.header_rows]
    return replace(table, rows=rows, header_rows=len(headings))


def _columns_with(table: Table, rows: list[int], test: Callable[[Text], bool]) -> set[int]:
    """The columns in which a cell of these rows passes a test. Cells that span several are not counted."""
    slots = (slot for number in rows for slot in table.slots[number])
    return {slot.column for slot in slots if slot.cell.columns == 1 and test(slot.cell.text)}


def _without_columns(row: Sequence[Slot], columns: set[int]) -> Row:
    cells = []
    for slot in row:
        remaining = len(set(range(slot.column, slot.end)) - columns)
        if remaining or slot.cell.text:
            cells.append(replace(slot.cell, columns=max(remaining, 1)))
    return tuple(cells)


def _is_wholly_new(table: Table, log: ReadingLog) -> bool:
    """Whether a table is new although a word or two is not underlined, since a scan may miss a line."""
    cells = [cell.text for cell in table.cells() if cell.text]
    if any("delete" in cell.changes or "insert" not in cell.changes for cell in cells):
        return False
    missed = " ".join(word for cell in cells for word in cell.on("old").plain.split())
    is_over_a_fifth = len(missed) * 5 > sum(map(len, cells))
    if not missed or is_over_a_fifth:
        return False
    log.unsure(
        "marking",
        f"every cell of this table is underlined but for “{missed}”, so the whole table was read as new",
        table.place,
    )
    return True
