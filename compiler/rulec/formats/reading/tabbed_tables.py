"""Finds the tables that a typist has set with tabs, among paragraphs that still have their tabs."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from rulec.document.blocks import Block, Paragraph
from rulec.document.stars import is_stars
from rulec.document.text import Text
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.formats.reading.tables import from_columns, is_bare_label, make_table


def with_tabbed_tables(blocks: Iterable[Block], log: ReadingLog) -> Iterator[Block]:
    """The blocks, with each run of rows as a table, and with single spaces in all the rest."""
    for is_row, group in groupby(blocks, _is_row):
        alike = list(group)
        rows = [block for block in alike if isinstance(block, Paragraph)] if is_row else []
        if len(rows) > 1 and any(len(_filled(row.text)) > 1 for row in rows):
            yield from make_table(from_columns(_columns(rows, log)), rows[0].place, log)
        else:
            yield from (_untabbed(block, log) for block in alike)


def _filled(text: Text) -> list[Text]:
    return [cell for cell in text.split("\t") if cell.plain.strip()]


def _is_row(block: Block) -> bool:
    """A tab after a label or a bullet makes no column, and nor does one that only indents."""
    if not isinstance(block, Paragraph) or block.role == "heading" or block.is_footnote:
        return False
    cells = _filled(block.text)
    if not cells or is_stars(block.text.tidy().plain):
        return False
    first = cells[0].plain.strip()
    is_item = (
        is_bare_label(first) or (len(first) == 1 and not first.isalnum()) or cells[0].tidy().is_all("raised")
    )
    return not is_item and (
        len(cells) > 1 or (block.plain.endswith("\t") and not first.endswith((".", ":", ";")))
    )


def _columns(rows: list[Paragraph], log: ReadingLog) -> list[list[Text]]:
    """Each tab starts a column, unless rows that differ in their tabs agree in their words."""
    by_tab = [row.text.split("\t") for row in rows]
    by_words = [_filled(row.text) for row in rows]
    if len(set(map(len, by_words))) == 1 and len(set(map(len, by_tab))) > 1:
        return by_words
    width = max(map(len, by_tab))
    used = [
        at for at in range(width) if any(cell.plain.strip() for row in by_tab for cell in row[at : at + 1])
    ]
    if len(used) > max(map(len, by_words)):
        message = (
            f"the columns from {excerpt(rows[0].plain)} are set with tabs, and may not line up as they show"
        )
        log.unsure("table", message, rows[0].place, "compare them with the document")
    return [[row[at] for at in used if at < len(row)] for row in by_tab]


def _untabbed(block: Block, log: ReadingLog) -> Block:
    if not isinstance(block, Paragraph):
        return block
    if len(_filled(block.text)) > 2 and "\t\t" in block.plain.strip():
        log.unsure(
            "table", f"{excerpt(block.plain)} may be part of a table, but was read as text", block.place
        )
    return replace(block, text=block.text.tidy())
