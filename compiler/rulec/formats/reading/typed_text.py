"""Finds the paragraphs and tables of typed text, line by line, for both plain text and Markdown."""

import re
from itertools import groupby, pairwise

from rulec.document.blocks import Block, Place
from rulec.document.labels.recognition import leading_label
from rulec.document.stars import is_stars
from rulec.document.text import Text
from rulec.formats.reading.characters import clean_text
from rulec.formats.reading.continuation import runs_on
from rulec.formats.reading.lines import Line, paragraphs
from rulec.formats.reading.log import ReadingLog
from rulec.formats.reading.typed_tables import Inline, Numbered, doubt_columns, line_kinds, read_table

_RULE = re.compile(r"[-=_─━]{3,}")
_ANY_BULLET = re.compile(r"[-*+•] +")
_FOOTNOTE = re.compile("<sup>|[¹²³⁴⁵⁶⁷⁸⁹]")
_POINTS_PER_SPACE = 6


class Dialect:
    """How the lines of plain text are laid out. Markdown overrides what it does otherwise."""

    def __init__(self, inline: Inline) -> None:
        self.inline = inline

    def parts(self, line: str) -> list[str]:
        """The lines that one line of the file stands for."""
        return [line]

    def is_blank(self, bare: str) -> bool:
        return not bare or bool(_RULE.fullmatch(bare))

    def margin(self, line: str) -> str:
        return line[: len(line) - len(line.lstrip())]

    def heading_sign(self, bare: str) -> str:
        """The characters that open a heading, if the line is one."""
        return ""

    def may_be_bullet(self, sign: str, follows_text: bool) -> bool:
        """Inside a paragraph, a dash or a plus sign may only have been wrapped to the start of a line."""
        return not follows_text or sign in "*•"


def is_own_exhibit(source: str) -> bool:
    """Whether the text opens with the legend that rulec writes."""
    return "Text to be added is" in source[:2000]


def read_typed(source: str, dialect: Dialect, log: ReadingLog) -> list[Block]:
    lines = [line.rstrip(" \xa0") for line in source.split("\n")]
    width = _wrap_width(lines)
    kinds = line_kinds(lines)
    blocks: list[Block] = []
    for kind, group in groupby(enumerate(lines, 1), key=lambda numbered: kinds[numbered[0] - 1]):
        numbered = list(group)
        if kind == "text":
            doubt_columns(numbered, log)
            blocks += paragraphs(_Lines(dialect, width).read(numbered))
        else:
            blocks += read_table(numbered, kind, dialect.inline, log)
    return blocks


def _wrap_width(source: list[str]) -> int | None:
    """The length at which lines were wrapped, or None if each line is a whole paragraph."""
    pairs = ((a, b) for a, b in pairwise(source) if a.strip() and b.strip())
    lengths = sorted(len(a) for a, b in pairs if runs_on(a.strip(), b.strip()))
    return lengths[len(lengths) * 3 // 4] if lengths else None


class _Lines:
    """Reads a stretch of lines that holds no table, and remembers what stands above each."""

    def __init__(self, dialect: Dialect, width: int | None) -> None:
        self.dialect = dialect
        self.width = width
        self.lines: list[Line] = []
        self.above = ""  # The line before, if this one may continue it.
        self.after_page_break = False

    def read(self, numbered: Numbered) -> list[Line]:
        for number, line in numbered:
            for part in self.dialect.parts(line):
                if "\f" in part:
                    self.after_page_break = True
                self._take(part.replace("\f", ""), Place(number))
        return self.lines

    def _take(self, raw: str, place: Place) -> None:
        if self.dialect.is_blank(raw.strip()):
            self.above = ""
            return
        margin = self.dialect.margin(raw)
        heading_sign = self.dialect.heading_sign(raw[len(margin) :])
        bare = raw[len(margin) + len(heading_sign) :]
        text, is_bullet = self._words(bare)
        if text:
            apart = not self.above or bool(heading_sign) or is_bullet
            line = Line(
                text,
                place,
                indent=_points(margin),
                apart=apart,
                wrapped=self._is_wrapped(bare),
                heading=bool(heading_sign),
                footnote=bool(_FOOTNOTE.match(bare)) if apart else self._in_footnote(),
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
        bullet = _ANY_BULLET.match(bare)
        if not bullet or not self.dialect.may_be_bullet(bare[0], follows_text=bool(self.above)):
            return self.dialect.inline(bare).tidy(), False
        text = self.dialect.inline(bare[bullet.end() :]).tidy()
        if text and not leading_label(text.plain.lstrip("[").replace("]", " ", 1)):
            text = Text.join([Text.of("•", text.mark_at(0)), text], " ")
        return text, True

    def _is_wrapped(self, bare: str) -> bool:
        return self.width is not None and len(self.above) + 1 + len(bare.split()[0]) > self.width * 0.9

    def _in_footnote(self) -> bool:
        return bool(self.lines) and self.lines[-1].footnote


def _points(margin: str) -> int:
    spaces = margin.replace("&nbsp;", " ").replace("&emsp;", "    ").expandtabs(4)
    return len(spaces) * _POINTS_PER_SPACE
