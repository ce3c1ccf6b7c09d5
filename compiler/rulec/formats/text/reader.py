"""Reads plain text, including the exhibits that rulec itself writes as text."""

import re

from rulec.document.blocks import Block
from rulec.document.text import ESCAPED, PLAIN, UNDERLINED, Text
from rulec.formats.reading.characters import clean_text
from rulec.formats.reading.log import ReadingLog
from rulec.formats.reading.typed_text import LineSyntax, is_own_exhibit, read_typed

# An escaped sign, the mark of an insertion, a raised letter, or other characters.
_PIECE = re.compile(r"\\[\\\[\]_|]|__|\^\(\w{1,3}\)|[^\\_^]+|.")


def read_text(source: str, log: ReadingLog) -> list[Block]:
    inline = _read_underscored if is_own_exhibit(source) else clean_text
    return read_typed(source, LineSyntax(inline), log)


def _read_underscored(source: str) -> Text:
    """A line of rulec's own text exhibit, which marks `__new__` words and escapes the text's own signs."""
    parts = []
    mark = PLAIN
    for piece in _PIECE.findall(source):
        if piece == "__":
            mark = UNDERLINED if mark == PLAIN else PLAIN
        elif piece.startswith("^("):
            parts.append(clean_text(piece[2:-1], mark.styled("raised")))
        elif len(piece) == 2 and piece[0] == "\\":
            parts.append(clean_text(piece[1], ESCAPED if mark == PLAIN else mark))
        else:
            parts.append(clean_text(piece, mark))
    return Text.join(parts)
