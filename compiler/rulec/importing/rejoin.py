"""Puts together paragraphs and tables that a page break split."""

from dataclasses import replace

from rulec.document.blocks import Block, Paragraph, Table
from rulec.document.labels.recognition import leading_label
from rulec.formats.reading.characters import BULLET
from rulec.formats.reading.continuation import SAME_INDENT, ends_sentence, joined, looks_like_heading, runs_on
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.importing.notes import opening_mark

_LONGEST_SHORT_LINE = 80  # Characters. A short line may be whole without a full stop.


def rejoin(blocks: list[Block], log: ReadingLog) -> list[Block]:
    """The blocks, each made whole. Footnotes move to after the block that they interrupted."""
    whole: list[Block] = []
    footnotes: list[Block] = []
    for block in blocks:
        if isinstance(block, Paragraph) and block.is_footnote:
            footnotes.append(block)
        elif whole and (both := _as_one(whole[-1], block, log)):
            whole[-1] = both
        else:
            whole += [*footnotes, block]
            footnotes = []
    return whole + footnotes


def _as_one(last: Block, block: Block, log: ReadingLog) -> Block | None:
    """Two blocks as one, if the second is the rest of the first."""
    # In Word and HTML a paragraph ends where the file says, unless a page header was typed into it.
    may_join = not log.is_exact or (isinstance(block, Paragraph) and block.after_page_break)
    if may_join and isinstance(last, Paragraph) and isinstance(block, Paragraph) and _continues(last, block):
        return _one_paragraph(last, block, log)
    if isinstance(last, Table) and isinstance(block, Table) and _continues_on_next_page(last, block):
        return _one_table(last, block, log)
    return None


def _continues(last: Paragraph, block: Paragraph) -> bool:
    if "heading" in (last.role, block.role) or last.ending != "keep" or block.plain.startswith(BULLET):
        return False
    if opening_mark(block):
        return False
    if block.after_page_break:
        return runs_on(last.plain, block.plain) or _is_cut_short(last.plain, block.plain)
    return not _closes_list(last, block) and runs_on(last.plain, block.plain)


def _closes_list(last: Paragraph, block: Paragraph) -> bool:
    """Whether a paragraph stands further left than the item before it, as words that close a list do."""
    is_further_left = (block.indent or 0) < (last.indent or 0) - SAME_INDENT
    return is_further_left and leading_label(last.plain) is not None


def _is_cut_short(before: str, after: str) -> bool:
    """Whether a page ends in the middle of a sentence, and the next one opens nothing new."""
    if ends_sentence(before) or looks_like_heading(before) or len(before) <= _LONGEST_SHORT_LINE:
        return False
    return not leading_label(after.lstrip("[")) and after[0] != "*"


def _one_paragraph(last: Paragraph, block: Paragraph, log: ReadingLog) -> Paragraph:
    last_words = " ".join(last.plain[-80:].split()[-4:])
    seam = excerpt(f"{last_words} / {block.plain}")
    log.note("rejoined", f"two parts were joined into one paragraph at {seam}", block.place)
    return replace(last, text=joined(last.text, block.text), ending=block.ending)


def _continues_on_next_page(last: Table, block: Table) -> bool:
    return last.width == block.width and last.place.page != block.place.page


def _one_table(last: Table, block: Table, log: ReadingLog) -> Table:
    """The two parts of a table as one, without the headings that the second repeats."""
    repeated = 0
    for head, again in zip(last.rows[: max(last.header_rows, 1)], block.rows, strict=False):
        if [cell.plain for cell in head] != [cell.plain for cell in again]:
            break
        log.leave_out("repeated table heading", " ".join(cell.plain for cell in again))
        repeated += 1
    log.note("rejoined", "a table was joined to the one on the page before", block.place)
    return replace(last, rows=last.rows + block.rows[repeated:], place=block.place)
