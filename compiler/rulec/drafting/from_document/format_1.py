"""Makes a document's outline fit rule files of format 1, which have no type styles, notes or unlabeled provisions."""

from collections.abc import Iterator
from dataclasses import replace

from rulec.document.blocks import Block, Cell, Paragraph, Table
from rulec.document.levels import on_one_level
from rulec.document.passage import Passage
from rulec.document.text import NO_TEXT, RAISED, Text
from rulec.formats.writing.typesetting import with_bullet
from rulec.importing.pipeline import Imported


def in_format_1(document: Imported) -> Imported:
    plain = document.with_sides(lambda root: root.rewritten(_plain))
    if plain.sides != document.sides:
        message = "the rule files are in format 1, so type styles, notes and merged rows are kept only as plain text"
        document.log.unsure(
            "format-1", message, help="to keep them, write `format: 2` on those files' first lines"
        )
    document.log.is_exact = False
    return plain


def _plain(passage: Passage) -> Passage:
    """What cannot be a provision becomes text of whatever stands before it."""
    blocks = list(passage.blocks)
    children: list[Passage] = []
    for child in passage.children:
        is_kept = child.shows_label or not passage.label
        loose = [] if is_kept else list(_as_text(child))
        if child.heading_above:
            loose, child = [Paragraph(child.heading)], replace(child, heading=NO_TEXT, heading_above=False)
        if children and loose:
            children[-1] = _followed_by(children[-1], loose)
        else:
            blocks += loose
        children += [replace(child, shows_label=True)] if is_kept else []
    notes = [block for note in passage.notes for block in _as_text(note, Text.of(note.label, RAISED))]
    own = replace(
        passage,
        heading=_flat(passage.heading),
        blocks=_plain_blocks(blocks),
        children=tuple(children),
        notes=(),
    )
    return _followed_by(replace(own, closing=_plain_blocks(list(passage.closing))), notes)


def _followed_by(passage: Passage, blocks: list[Block]) -> Passage:
    if passage.children or passage.closing:
        return replace(passage, closing=passage.closing + _plain_blocks(blocks))
    return replace(passage, blocks=passage.blocks + _plain_blocks(blocks))


def _as_text(passage: Passage, label: Text = NO_TEXT) -> Iterator[Block]:
    first = passage.blocks[0] if passage.blocks and isinstance(passage.blocks[0], Paragraph) else None
    parts = (label or Text.of(passage.printed_label), passage.heading, first.text if first else NO_TEXT)
    if opening := Text.join(filter(None, parts), " "):
        yield Paragraph(opening)
    yield from passage.blocks[bool(first) :]
    for child in passage.children:
        yield from _as_text(child)
    yield from passage.closing


def _flat(text: Text) -> Text:
    return Text.of(on_one_level(text).plain)


def _plain_blocks(blocks: list[Block]) -> tuple[Block, ...]:
    return tuple(
        _plain_table(block) if isinstance(block, Table) else Paragraph(_flat(with_bullet(block)))
        for block in blocks
    )


def _plain_table(table: Table) -> Table:
    """A cell that spans rows is repeated in each, so that no row is left without its fee."""

    def plain(cell: Cell) -> Cell:
        return Cell.of(_flat(Text.join(map(with_bullet, cell.paragraphs), " ")), cell.columns)

    return replace(table, rows=tuple(tuple(plain(slot.cell) for slot in row) for row in table.crossing))
