"""Imported words as the source of a `text:` key, in which they print exactly as they are."""

import re
from collections.abc import Callable, Iterable, Mapping
from itertools import groupby

from rulec.document.blocks import Cell, Paragraph, Table
from rulec.document.text import PLAIN, Mark, Style, Text
from rulec.drafting.from_document.table_rows import grid_rows
from rulec.drafting.from_document.tags.mentions import Stretch
from rulec.source import markup
from rulec.source.tables import JOINS_ABOVE
from rulec.source.tags import JINJA

# An invisible character. It keeps a real "<" or "|" from being read as part of a table's drawing.
_GUARD = '{{ "\\u2060" }}'
_STYLE_TAGS: dict[Style, str] = {"bold": "b", "italic": "i", "raised": "sup", "lowered": "sub"}
# The cells of a column are padded to one width, within these limits.
_NARROWEST_COLUMN = 3
_WIDEST_COLUMN = 30


def literal(text: str) -> str:
    """Source that prints this text. A brace at the end is escaped too, since a tag may follow it."""
    return re.sub(r"\{[{%#]+|\{$", lambda found: f'{{{{ "{found[0]}" }}}}', text)


def text_source(text: Text, tags: Mapping[Stretch, str]) -> str:
    """Source for some words with their styles and note marks, and with a tag in place of each of some stretches."""
    pieces: list[tuple[str, Mark]] = []
    done = 0
    for (start, end), tag in sorted(tags.items()):
        pieces += [*_pieces(text[done:start]), (tag, text.mark_at(start))]
        done = end
    pieces += _pieces(text[done:])
    sources = []
    for styles, alike in groupby(pieces, lambda piece: PLAIN.styles if piece[1].note else piece[1].styles):
        sources.append(_styled("".join(source for source, _ in alike), styles))
    # The comma between two marks is printed with them.
    return re.sub("(?<=\x0f)\x05, ?\x06 ?(?=\x0e)", "", "".join(sources))


def _pieces(text: Text) -> Iterable[tuple[str, Mark]]:
    return ((f"\x0e{mark.note}\x0f" if mark.note else literal(words), mark) for words, mark in text.runs)


def _styled(source: str, styles: frozenset[Style]) -> str:
    words = source.strip(" ")
    before, _, after = source.partition(words) if words else (source, "", "")
    for style, tag in _STYLE_TAGS.items():
        if style in styles and words:
            words = markup.STYLE_TAGS[f"<{tag}>"] + words + markup.STYLE_TAGS[f"</{tag}>"]
    return before + words + after


def paragraph_source(paragraph: Paragraph, source: str) -> str:
    """The source of a paragraph or a bullet, guarded so that it is not taken for a table's row."""
    if paragraph.is_bullet:
        return "  " * paragraph.depth + markup.BULLET + source
    return _GUARD + source if source.startswith("|") else source


def table_source(table: Table, source_of: Callable[[Text], str]) -> str:
    """A table drawn with bars."""
    rows = [
        [cell_source(part, source_of, is_heading=number < table.header_rows) for part in row]
        for number, row in enumerate(grid_rows(table))
    ]
    widths = [_width(rows, column) for column in range(table.width)]
    if table.header_rows:
        rows.insert(table.header_rows, ["-" * width for width in widths])
    return "\n".join("| " + " | ".join(map(str.ljust, row, widths)) + " |" for row in rows)


def _width(rows: list[list[str]], column: int) -> int:
    return max(_NARROWEST_COLUMN, min(max(len(row[column]) for row in rows), _WIDEST_COLUMN))


def cell_source(part: Cell | str, source_of: Callable[[Text], str], *, is_heading: bool = False) -> str:
    """A cell's words, or the sign that joins it to another. Headings are set in bold type anyway."""
    if isinstance(part, str):
        return markup.JOINS_ABOVE if part == JOINS_ABOVE else part
    if re.fullmatch(r"<|:?-{3,}:?", part.plain):
        return _GUARD + part.plain
    sources = []
    for paragraph in part.paragraphs:
        is_all_bold = is_heading and paragraph.text.is_all("bold")
        source = source_of(paragraph.text.restyled(drop=["bold"]) if is_all_bold else paragraph.text)
        guard = _GUARD if source.startswith("- ") and len(part.paragraphs) > 1 else ""
        sources.append(f"- {source}" if paragraph.is_bullet else guard + source)
    return _escaped_bars(f" {markup.CELL_BREAK} ".join(sources))


def _escaped_bars(source: str) -> str:
    return re.sub(rf"{JINJA.pattern}|\|", lambda found: "\\|" if found[0] == "|" else found[0], source)
