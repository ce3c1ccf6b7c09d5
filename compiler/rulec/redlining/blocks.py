"""Marks the paragraphs and tables of one provision, and tells whether two provisions say the same."""

from collections.abc import Sequence

from rulec.document.blocks import Block, Cell, Paragraph, Table
from rulec.document.pairing import pair_texts
from rulec.document.passage import Passage
from rulec.document.wording import wording, words_of_block
from rulec.redlining.paragraphs import mark_paragraph
from rulec.redlining.tables import mark_table


def mark_blocks(old: Sequence[Block], new: Sequence[Block], depth: int) -> list[Block]:
    marked: list[Block] = []
    for i, j in pair_texts(list(map(words_of_block, old)), list(map(words_of_block, new))):
        marked += _mark_pair(None if i is None else old[i], None if j is None else new[j], depth)
    return marked


def _mark_pair(was: Block | None, now: Block | None, depth: int) -> Sequence[Block]:
    """One marked block, or a deleted and an inserted one where a table and a paragraph change places."""
    if not isinstance(was, Paragraph) and not isinstance(now, Paragraph):
        table = mark_table(was, now, depth)
        return [table] if table else []
    if not isinstance(was, Table) and not isinstance(now, Table):
        return mark_paragraph(was, now, depth)
    return [*_mark_pair(was, None, depth), *_mark_pair(None, now, depth)]


def same_words(old: Passage | None, new: Passage | None) -> bool:
    """Whether two provisions, with all under them, differ at most in their type styles."""
    if old is None or new is None:
        return False
    if old is new:
        return True
    return (
        old.printed_label == new.printed_label
        and old.heading_above == new.heading_above
        and wording(old.heading) == wording(new.heading)
        and _same_blocks(old.blocks, new.blocks)
        and _same_blocks(old.closing, new.closing)
        and _same_passages(old.children, new.children)
        and _same_passages(old.notes, new.notes)
    )


def _same_passages(old: Sequence[Passage], new: Sequence[Passage]) -> bool:
    return len(old) == len(new) and all(map(same_words, old, new))


def _same_blocks(old: Sequence[Block], new: Sequence[Block]) -> bool:
    return old == new or list(map(_content, old)) == list(map(_content, new))


def _content(part: Block | Cell) -> object:
    """All of a block or a cell but its type styles."""
    if isinstance(part, Paragraph):
        return part.is_bullet, wording(part.text)
    if isinstance(part, Cell):
        return part.columns, part.rows, list(map(_content, part.paragraphs))
    return part.header_rows, [list(map(_content, row)) for row in part.rows]
