"""Imported words as the source of a `text:` key, in which they print exactly as they are."""

import re

from rulec.document.blocks import Cell, Table

# An invisible character. It keeps a real "<" or "|" from being read as part of a table's drawing.
_GUARD = '{{ "\\u2060" }}'
# The cells of a column are padded to one width, within these limits.
_NARROWEST_COLUMN = 3
_WIDEST_COLUMN = 30


def literal(text: str) -> str:
    """Source that prints this text. A brace at the end is escaped too, since a tag may follow it."""
    return re.sub(r"\{[{%#]+|\{$", lambda found: f'{{{{ "{found[0]}" }}}}', text)


def paragraph_source(source: str) -> str:
    """The source of a paragraph, guarded so that it is not taken for a table's row."""
    return _GUARD + source if source.startswith("|") else source


def table_source(table: Table) -> str:
    """A table drawn with bars."""
    rows = [[source for cell in row for source in _cell(cell)] for row in table.rows]
    widths = [_width(rows, column) for column in range(max(map(len, rows)))]
    if table.header_rows:
        rows.insert(table.header_rows, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows)


def _width(rows: list[list[str]], column: int) -> int:
    longest = max(len(row[column]) for row in rows if column < len(row))
    return max(_NARROWEST_COLUMN, min(longest, _WIDEST_COLUMN))


def _cell(cell: Cell) -> list[str]:
    """What stands in each of a cell's columns: its words, and then a `<` for each further one."""
    words = cell.plain
    source = _GUARD + words if re.fullmatch(r"<|:?-{3,}:?", words) else literal(words).replace("|", "\\|")
    return [source, *["<"] * (cell.columns - 1)]
