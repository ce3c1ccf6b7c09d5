"""Tells whether a document's words are the rulebook's, as far as its format can show."""

from collections.abc import Sequence

from rulec.document.blocks import Block, Cell, Paragraph, Table, texts
from rulec.document.levels import on_one_level, with_real_levels
from rulec.document.text import Mark, Run, Text

GUARD = "\u2060"  # An invisible character that keeps a typed sign from being read as markup.


def comparable(text: Text) -> Text:
    """A text in which spaces have no style, and a note's mark is only the note's name."""
    runs = []
    for words, mark in with_real_levels(text).runs:
        if mark.note:
            runs.append(Run("*", Mark(note=mark.note)))
            continue
        for part in words.replace(GUARD, "").split(" "):
            runs += [Run(part, Mark(styles=mark.styles)), Run(" ")]
        runs.pop()
    return Text(runs).tidy()


def is_same_text(held: Text, read: Text, *, is_exact: bool) -> bool:
    return comparable(held) == comparable(read) or (
        not _shows_styles([Paragraph(read)], is_exact) and _flat(held) == _flat(read)
    )


def is_same_heading(held: Text, read: Text, *, is_exact: bool) -> bool:
    return is_same_text(_unbolded(held), _unbolded(read), is_exact=is_exact)


def are_same_blocks(held: Sequence[Block], read: Sequence[Block], *, is_exact: bool) -> bool:
    return len(held) == len(read) and all(
        is_same_block(old, new, is_exact=is_exact) for old, new in zip(held, read, strict=True)
    )


def is_same_block(held: Block, read: Block, *, is_exact: bool) -> bool:
    if isinstance(held, Table) and isinstance(read, Table):
        old, new = _cells(held), _cells(read)
        headings = max(held.header_rows, read.header_rows)
        return old.keys() == new.keys() and all(
            is_same_cell(old[place], new[place], is_exact=is_exact, is_heading=place[0] < headings)
            for place in old
        )
    if isinstance(held, Paragraph) and isinstance(read, Paragraph):
        is_same_level = held.is_bullet == read.is_bullet and (
            not (is_exact and held.is_bullet) or held.depth == read.depth
        )
        return is_same_level and is_same_text(held.text, read.text, is_exact=is_exact)
    return False


def is_same_cell(held: Cell, read: Cell, *, is_exact: bool, is_heading: bool = False) -> bool:
    """Only Word and HTML show surely where a cell's paragraphs end, and how many columns it spans."""
    same = is_same_heading if is_heading else is_same_text
    if not is_exact:
        old, new = (
            Text.join((part.text for part in cell.paragraphs), " ").split("• ") for cell in (held, read)
        )
        return held.rows == read.rows and same(Text.join(old), Text.join(new), is_exact=False)
    shapes = [
        (cell.rows, cell.columns, [part.is_bullet for part in cell.paragraphs]) for cell in (held, read)
    ]
    pairs = zip(held.paragraphs, read.paragraphs, strict=False)
    return shapes[0] == shapes[1] and all(same(old.text, new.text, is_exact=True) for old, new in pairs)


def _cells(table: Table) -> dict[tuple[int, int], Cell]:
    """The cells that have words, by their rows and columns. A row that has none does not count."""
    worded = [number for number, row in enumerate(table.rows) if any(cell.text for cell in row)]
    slots = table.squared().keeping(worded, range(table.width)).slots
    return {(slot.row, slot.column): slot.cell for row in slots for slot in row if slot.cell.text}


def _shows_styles(blocks: Sequence[Block], is_exact: bool) -> bool:
    return is_exact or any(mark.styles & {"bold", "italic"} for text in texts(blocks) for mark in text.marks)


def _flat(text: Text) -> str:
    return " ".join(on_one_level(text).plain.replace(GUARD, "").split())


def _unbolded(text: Text) -> Text:
    return text.restyled(drop=[style for style in ("bold", "italic") if text.is_all(style)])
