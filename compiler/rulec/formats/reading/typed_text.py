"""Finds the paragraphs and tables of typed text, line by line, for both plain text and Markdown."""

import re
from itertools import groupby, pairwise

from rulec.document.blocks import Block, Place
from rulec.document.stars import is_stars
from rulec.document.text import Text
from rulec.formats.reading.characters import BULLET, InlineReader, clean_text
from rulec.formats.reading.continuation import marked_label, runs_on
from rulec.formats.reading.lines import TextLine, paragraphs
from rulec.formats.reading.log import ReadingLog
from rulec.formats.reading.typed_tables import NumberedLines, doubt_columns, line_kinds, read_table

_RULED_LINE = re.compile(r"[-=_─━]{3,}")
_STARRED_WORD = re.compile(r"[\w.)%]\*(?:\s|$)")
_ANY_BULLET = re.compile(r"[-*+•◦▪■●·‣] +(?![•·●*] )")
_FOOTNOTE = re.compile("<sup>|[¹²³⁴⁵⁶⁷⁸⁹]")
_POINTS_PER_SPACE = 6
_LEGEND_WITHIN = 2000  # Characters from the start.
_FULL_LINE = 0.9  # The share of the wrapping width at which a line counts as full.


class LineSyntax:
    """How the lines of plain text are laid out. Markdown overrides what it does otherwise."""

    def __init__(self, inline: InlineReader) -> None:
        self.inline = inline

    def parts(self, line: str) -> list[str]:
        """The lines that one line of the file stands for."""
        return [line]

    def is_blank(self, bare: str) -> bool:
        return not bare or bool(_RULED_LINE.fullmatch(bare))

    def margin(self, line: str) -> str:
        return line[: len(line) - len(line.lstrip())]

    def heading_sign(self, bare: str) -> str:
        """The characters that open a heading, if the line is one."""
        return ""

    def may_be_bullet(self, sign: str, follows_text: bool) -> bool:
        """Whether a sign that starts a line may be a bullet. A dash or a plus may only have been wrapped there."""
        return not follows_text or sign not in "-+"


def is_own_exhibit(source: str) -> bool:
    """Whether the text opens with the legend that rulec writes."""
    return "Text to be added is" in source[:_LEGEND_WITHIN]


def read_typed(source: str, syntax: LineSyntax, log: ReadingLog) -> list[Block]:
    """The paragraphs and tables of a text file."""
    lines = [line.rstrip(" \xa0") for line in source.split("\n")]
    width = _wrap_width(lines)
    kinds = line_kinds(lines)
    has_starred_words = any(line.count("*") == 1 and _STARRED_WORD.search(line) for line in lines)
    blocks: list[Block] = []
    for kind, group in groupby(enumerate(lines, start=1), key=lambda numbered: kinds[numbered[0] - 1]):
        numbered = list(group)
        if kind == "text":
            doubt_columns(numbered, log)
            blocks += paragraphs(_LineReader(syntax, width, has_starred_words).read(numbered))
        else:
            blocks += read_table(numbered, kind, syntax.inline, log)
    return blocks


def _wrap_width(source: list[str]) -> int | None:
    """The length at which lines were wrapped, or None if each line is a whole paragraph."""
    neighbors = ((line, below) for line, below in pairwise(source) if line.strip() and below.strip())
    lengths = sorted(len(line) for line, below in neighbors if runs_on(line.strip(), below.strip()))
    upper_quartile = len(lengths) * 3 // 4
    return lengths[upper_quartile] if lengths else None


class _LineReader:
    """Reads a stretch of lines that holds no table, and remembers what stands above each."""

    def __init__(self, syntax: LineSyntax, width: int | None, has_starred_words: bool) -> None:
        self.syntax = syntax
        self.has_starred_words = has_starred_words  # A star that opens a line is then the mark of a note.
        self.width = width
        self.lines: list[TextLine] = []
        self.above = ""  # The line before, if this one may continue it.
        self.after_page_break = False

    def read(self, numbered: NumberedLines) -> list[TextLine]:
        for number, line in numbered:
            for part in self.syntax.parts(line):
                if "\f" in part:
                    self.after_page_break = True
                self._take(part.replace("\f", ""), Place(number))
        return self.lines

    def _take(self, raw: str, place: Place) -> None:
        if self.syntax.is_blank(raw.strip()):
            self.above = ""
            return
        margin = self.syntax.margin(raw)
        heading_sign = self.syntax.heading_sign(raw[len(margin) :])
        bare = raw[len(margin) + len(heading_sign) :]
        text, is_bullet = self._words(bare)
        if text:
            is_apart = not self.above or bool(heading_sign) or is_bullet
            line = TextLine(
                text,
                place,
                indent=_indent_in_points(margin),
                is_apart=is_apart,
                is_wrapped=self._is_wrapped(bare),
                is_heading=bool(heading_sign),
                level=heading_sign.count("#"),
                is_footnote=bool(_FOOTNOTE.match(bare)) if is_apart else self._in_footnote(),
                after_page_break=self.after_page_break,
            )
            self.lines.append(line)
            self.after_page_break = False
        self.above = "" if heading_sign else raw

    def _words(self, bare: str) -> tuple[Text, bool]:
        """A line's text, and whether a bullet opens it."""
        unescaped = bare.replace("\\", "")
        if is_stars(" ".join(unescaped.split())):
            return clean_text(unescaped).tidy(), False
        bullet = None if self.has_starred_words and bare.startswith("*") else _ANY_BULLET.match(bare)
        if not bullet or not self.syntax.may_be_bullet(bare[0], follows_text=bool(self.above)):
            return self.syntax.inline(bare).tidy(), False
        text = self.syntax.inline(bare[bullet.end() :]).tidy()
        if text and not marked_label(text.plain):
            text = Text.join([Text.of(BULLET, text.mark_at(0)._replace(escaped=False)), text], " ")
        return text, True

    def _is_wrapped(self, bare: str) -> bool:
        """Whether a line's first word would not have fitted on the line above."""
        if self.width is None:
            return False
        first_word = bare.split()[0]
        return len(f"{self.above} {first_word}") > self.width * _FULL_LINE

    def _in_footnote(self) -> bool:
        return bool(self.lines) and self.lines[-1].is_footnote


def _indent_in_points(margin: str) -> int:
    spaces = margin.replace("&nbsp;", " ").replace("&emsp;", "    ").expandtabs(4)
    return len(spaces) * _POINTS_PER_SPACE
