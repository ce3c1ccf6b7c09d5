"""Imported words as the source of a `text:` key, in which they print exactly as they are."""

import re
from collections.abc import Callable, Iterable

from rulec.document.passage import Block, Grid

# An invisible character. It keeps a real "<" or "|" from being read as part of a table's drawing.
_GUARD = '{{ "\\u2060" }}'


def literal(text: str) -> str:
    """A brace at the end is escaped too, since a tag may follow it."""
    return re.sub(r"\{[{%#]+|\{$", lambda found: f'{{{{ "{found[0]}" }}}}', text)


def source(blocks: Iterable[Block], words: Callable[[str], str] = literal) -> str:
    return "\n\n".join(_paragraph(words(each)) if isinstance(each, str) else _table(each) for each in blocks)


def _paragraph(text: str) -> str:
    return _GUARD + text if text.startswith("|") else text


def _table(grid: Grid) -> str:
    def cell(text: str) -> str:
        return _GUARD + text if re.fullmatch(r"<|:?-{3,}:?", text) else literal(text).replace("|", "\\|")

    rows = [[text for each in row for text in (cell(each.text), *"<" * (each.span - 1))] for row in grid.rows]
    widths = [
        max(3, *(min(len(row[at]), 30) for row in rows if at < len(row))) for at in range(max(map(len, rows)))
    ]
    if grid.header_rows:
        rows.insert(grid.header_rows, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows)
