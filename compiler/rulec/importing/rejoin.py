"""Putting together paragraphs and tables that a page break split."""

from dataclasses import replace

from rulec.document.blocks import Block, Paragraph, Table
from rulec.document.labels.recognition import leading_label
from rulec.formats.reading.continuation import ends_sentence, joined, looks_like_heading, runs_on
from rulec.formats.reading.log import ReadingLog, excerpt


def rejoin(blocks: list[Block], log: ReadingLog) -> list[Block]:
    whole: list[Block] = []
    footnotes: list[Block] = []
    for block in blocks:
        last = whole[-1] if whole else None
        if isinstance(block, Paragraph) and block.is_footnote:
            footnotes.append(block)
        elif isinstance(last, Paragraph) and isinstance(block, Paragraph) and _continues(last, block):
            words = f"{' '.join(last.plain[-80:].split()[-4:])} / {block.plain}"
            log.note("rejoined", f"two parts were joined into one paragraph at {excerpt(words)}", block.place)
            whole[-1] = replace(last, text=joined(last.text, block.text), ending=block.ending)
        elif isinstance(last, Table) and isinstance(block, Table) and _next_page(last, block):
            whole[-1] = _one_table(last, block, log)
        else:
            whole += [*footnotes, block]
            footnotes = []
    return whole + footnotes


def _continues(last: Paragraph, block: Paragraph) -> bool:
    before, after = last.plain, block.plain
    if "heading" in (last.role, block.role) or last.ending != "keep" or after.startswith("•"):
        return False
    if not block.after_page_break and (block.indent or 0) < (last.indent or 0) - 4 and leading_label(before):
        return False  # Words that close a list stand further left than its last item.
    if runs_on(before, after):
        return True
    open_ended = not ends_sentence(before) and not looks_like_heading(before) and len(before) > 80
    return block.after_page_break and open_ended and not leading_label(after.lstrip("[")) and after[0] != "*"


def _next_page(last: Table, block: Table) -> bool:
    return last.width == block.width and last.place.page != block.place.page


def _one_table(last: Table, block: Table, log: ReadingLog) -> Table:
    repeated = 0
    for head, again in zip(last.rows, block.rows, strict=False):
        if [cell.plain for cell in head] != [cell.plain for cell in again]:
            break
        log.leave_out("repeated table heading", " ".join(cell.plain for cell in again))
        repeated += 1
    log.note("rejoined", "a table was joined to the one on the page before", block.place)
    return replace(last, rows=last.rows + block.rows[repeated:], place=block.place)
