"""A file's text, and the three ways to name a place in it: an offset, the editor's position and rulec's own."""

import re
from bisect import bisect_right
from functools import cached_property

from lsprotocol.types import Position, Range, TextEdit
from pygls.workspace import PositionCodec

from rulec.source.yaml_traps import source_file


def as_read(words: str) -> str:
    """Words as rulec reads them: composed, and without the invisible characters that Word pastes in."""
    return words if words.isascii() else "\n".join(source_file(_encoded(words), "").lines)


def _encoded(words: str) -> bytes:
    return words.encode(errors="replace")


class EditorText:
    """`source` has plain line ends, and offsets count its characters. `codec` counts as the editor does."""

    def __init__(self, typed: str, codec: PositionCodec, version: int | None = None) -> None:
        self.source = typed.replace("\r\n", "\n").replace("\r", "\n")
        self.codec = codec
        self.version = version
        self._line_end = "\r\n" if "\r\n" in typed else "\n"

    @property
    def data(self) -> bytes:
        return _encoded(self.source)

    @cached_property
    def _starts(self) -> list[int]:
        # Not `splitlines`, which also breaks at characters at which no editor does.
        return [0, *(found.end() for found in re.finditer("\n", self.source))]

    def _line(self, number: int) -> tuple[int, str]:
        start = self._starts[min(number, len(self._starts) - 1)]
        return start, self.source[start : self.end_of_line(start)]

    def end_of_line(self, offset: int) -> int:
        end = self.source.find("\n", offset)
        return len(self.source) if end < 0 else end

    def offset(self, position: Position) -> int:
        start, line = self._line(position.line)
        units = self.codec.client_num_units
        return (
            start + bisect_right(range(len(line) + 1), position.character, key=lambda n: units(line[:n])) - 1
        )

    def offset_of_column(self, number: int, column: int) -> int:
        """The offset of a line and column of rulec's, both from 0, which count the text `as_read`."""
        start, line = self._line(number)
        return start + bisect_right(range(len(line) + 1), column, key=lambda n: len(as_read(line[:n]))) - 1

    def position(self, offset: int) -> Position:
        number = bisect_right(self._starts, offset) - 1
        return Position(number, self.codec.client_num_units(self.source[self._starts[number] : offset]))

    def range(self, start: int, end: int) -> Range:
        return Range(self.position(start), self.position(end))

    def edit(self, start: int, end: int, words: str) -> TextEdit:
        return TextEdit(self.range(start, end), words.replace("\n", self._line_end))
