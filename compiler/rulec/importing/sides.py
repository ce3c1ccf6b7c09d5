"""Takes the old or the new text out of a marked document."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from rulec.document.blocks import Block, Cell, Paragraph, Row, Table
from rulec.document.labels.recognition import leading_label
from rulec.document.text import ABSENT_FROM, Change, Run, Side, Text
from rulec.formats.reading.characters import BULLET
from rulec.formats.reading.continuation import SAME_INDENT
from rulec.formats.reading.log import ReadingLog
from rulec.formats.reading.tables import cell_holding

_BULLET = re.compile(rf"[{BULLET}◦▪■●‣] ?(?=\S)")
_CLOSES = re.compile(r"[,;:)\]”’?!]|\.(?!\d)")
_OPENS = re.compile(r"(?:[(\[“‘$]|\w[-/]|(?:^|[ (])\")$")
_CLOSES_AFTER_REPLACEMENT = re.compile(r"[-/%\"']")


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
        if (text := _side_text(block.text, side)) and text.plain != BULLET:
            if unended and not block.is_footnote:
                start, paragraph = unended
                paragraph = replace(paragraph, text=Text.join([paragraph.text, text], " "))
            else:
                start = number
                paragraph = replace(block, text=text, ending="keep")
            found[start] = paragraph
            unended = (start, paragraph)
        if block.ending != ABSENT_FROM[side]:
            unended = None
    return dict(zip(found, with_bullets(found.values()), strict=True))


def _side_text(marked: Text, side: Side) -> Text:
    """One side's words.

    Drafters put a space beside a mark, as in "([20] 30)", and it belongs to neither side.
    """
    absent = ABSENT_FROM[side]
    return (
        (_closed_up(_bridged(marked), absent) if absent in marked.changes else marked).changed("keep").tidy()
    )


def _closed_up(runs: list[Run], absent: Change) -> Text:
    """The words without the absent runs, and without a space where that would leave one beside punctuation."""
    kept: list[Run] = []
    at_seam = is_replacement = False
    for index, run in enumerate(runs):
        if run.change == absent:
            is_replacement = (at_seam and is_replacement) or _follows_a_change(runs, index)
            at_seam = True
            continue
        if at_seam and kept and _closes(run, is_replacement):
            kept[-1] = kept[-1].with_text(kept[-1].text.rstrip())
        elif at_seam and kept and _OPENS.search("".join(before.text for before in kept[-3:])[-3:]):
            run = run.with_text(run.text.lstrip())
        kept.append(run)
        at_seam = False
    return Text(kept)


def _closes(run: Run, is_replacement: bool) -> bool:
    return bool(_CLOSES.match(run.text) or (is_replacement and _CLOSES_AFTER_REPLACEMENT.match(run.text)))


def _follows_a_change(runs: list[Run], index: int) -> bool:
    """Whether only a space parts the run at `index` from a changed run before it."""
    return (
        index >= 2
        and (runs[index - 1].text, runs[index - 1].change) == (" ", "keep")
        and runs[index - 2].change != "keep"
    )


def _bridged(text: Text) -> list[Run]:
    """The runs of a text, in which words that were marked one at a time are one change."""
    bridged: list[Run] = []
    for run in text.runs:
        if _follows_a_change(bridged, len(bridged)) and bridged[-2].change == run.change:
            bridged[-1] = Run(" ", bridged[-1].mark._replace(change=run.change))
        bridged.append(run)
    return bridged


def _side_table(table: Table, side: Side, log: ReadingLog) -> Table | None:
    """The table without the rows and columns that only the other side has."""
    if side == "old" and _is_wholly_new(table, log):
        return None
    sided = table.with_texts(lambda text: _side_text(text, side))
    present = [number for number, row in enumerate(sided.rows) if _is_present(row, table.rows[number])]
    if not present:
        return None
    changed = _columns_with(table, present, lambda text: ABSENT_FROM[side] in text.changes)
    gone = changed - _columns_with(sided, present, bool)
    kept = sided.keeping(present, set(range(table.width)) - gone)
    return replace(kept, rows=tuple(tuple(map(_tidied, row)) for row in kept.rows))


def _is_present(row: Row, marked: Row) -> bool:
    """A row that is new may have only the top of an old merged cell, which then begins further down."""
    lost = any(was.text and not cell.text for cell, was in zip(row, marked, strict=True))
    return any(cell.text and not (lost and cell.rows > 1) for cell in row)


def _tidied(cell: Cell) -> Cell:
    """Without the paragraphs that only the other side has. A lone paragraph is no list."""
    parts: list[Block] = [part for part in cell.paragraphs if part.text and part.plain != BULLET]
    parts = list(with_bullets(parts)) if len(parts) > 1 else parts
    return cell_holding(
        (replace(part, depth=0) for part in parts if isinstance(part, Paragraph)), cell.columns, cell.rows
    )


def with_bullets(blocks: Iterable[Block]) -> Iterator[Block]:
    """The blocks, with each paragraph that opens with a bullet as an item of a list. Its indent gives its level."""
    margins: list[float] = []
    for block in blocks:
        bullet = _BULLET.match(block.plain) if isinstance(block, Paragraph) else None
        if isinstance(block, Paragraph) and bullet and not leading_label(block.plain):
            indent = block.indent or 0
            margins = [*(margin for margin in margins if margin < indent - SAME_INDENT), indent]
            yield replace(block, text=block.text[bullet.end() :], role="bullet", depth=len(margins) - 1)
        else:
            margins = []
            yield block


def _columns_with(table: Table, rows: list[int], test: Callable[[Text], bool]) -> set[int]:
    """The columns in which a cell of these rows passes a test. Cells that span several are not counted."""
    slots = (slot for number in rows for slot in table.slots[number])
    return {slot.column for slot in slots if slot.cell.columns == 1 and test(slot.cell.text)}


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
