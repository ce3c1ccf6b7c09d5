"""Measures a paragraph word by word, to tell how wide a column it needs and how many lines it takes."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from rulec.document.text import Run

SHIFTED_SIZE = 0.7  # Of raised and lowered type, as a share of the size around it.
_MOST_LETTERS = 24  # A word with more, such as a web address, is no figure and may be broken.


class Word(NamedTuple):
    """Characters with no space between them at which a line could end."""

    text: str
    width: float


def measured_words(runs: Iterable[Run], width_of: Callable[[Run], float]) -> list[Word]:
    words = [Word("", 0)]
    for run in runs:
        for at, piece in enumerate(re.split("[ \t]", run.text)):
            if at:
                words.append(Word("", 0))
            text, width = words[-1]
            words[-1] = Word(text + piece, width + width_of(run.with_text(piece)))
    return [word for word in words if word.text]


@dataclass(frozen=True)
class Measured:
    """A paragraph's measurements at its own size of type, in points or in a terminal's characters."""

    words: list[Word]
    space: float  # Between two words.
    line_height: float = 1
    indent: float = 0  # On both sides together.
    first_line: float = 0  # Its further indent.
    spacing: float = 0  # Above and below together.

    @property
    def least_width(self) -> float:
        """The narrowest column that breaks no figure and no ordinary word."""
        return self.indent + self.first_line + max(map(_unbreakable_width, self.words), default=0)

    @property
    def full_width(self) -> float:
        """The width at which it takes one line."""
        spaces = self.space * max(0, len(self.words) - 1)
        return self.indent + self.first_line + sum(word.width for word in self.words) + spaces

    def lines(self, width: float) -> int:
        room = max(width - self.indent, self.space)
        count, filled = 1, self.first_line - self.space
        for word in self.words:
            filled += self.space + word.width
            if filled > room:
                count += 1 if filled > word.width else 0
                broken, filled = divmod(word.width, room)
                count += int(broken)
        return count

    def height(self, width: float) -> float:
        return self.spacing + self.line_height * self.lines(width)


def _unbreakable_width(word: Word) -> float:
    letters = sum(map(str.isalpha, word.text))
    return word.width if letters <= _MOST_LETTERS else word.width * _MOST_LETTERS / len(word.text)
