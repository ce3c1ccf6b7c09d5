"""Imported words as the source of a `text:` key, in which they print exactly as they are."""

import re
from collections.abc import Callable, Iterable

from rulec.document.blocks import Block, Cell, Table

# An invisible character. It keeps a real "<" or "|" from being read as part of a table's drawing.
_GUARD = '{{ "\\u2060" }}'


def literal(text: str) -> str:
    """A brace at the end is escaped too, since a tag may follow it."""
    return re.sub(r"\{[{%#]+|\{$", lambda found: f'{{{{ "{found[0]}" }}}}', text)


def source(blocks: Iterable[Block], words: Callable[[str], str] = literal) -> str:
    parts = (
        _table(block) if isinstance(block, Table) else _paragraph(words(block.plain)) for block in blocks
    )
    return "\n\n".join(parts)


def _paragraph(text: str) -> str:
    return _GUARD + text if text.startswith("|") else text


def _table(table: Table) -> str:
    rows = [[source for cell in row for source in _cell(cell)] for row in table.rows]
    widths = [
        max(3, *(min(len(row[at]), 30) for row in rows if at < len(row))) for at in range(max(map(len, rows)))
    ]
    if table.header_rows:
        rows.insert(table.header_rows, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows)


def _cell(cell: Cell) -> list[str]:
    """What stands in each of a cell's columns: its words, and then a `<` for each further one."""
    words = cell.plain
    source = _GUARD + words if re.fullmatch(r"<|:?-{3,}:?", words) else literal(words).replace("|", "\\|")
    return [source, *["<"] * (cell.columns - 1)]
