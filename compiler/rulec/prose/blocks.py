"""Turns rendered text, with its markup, into paragraphs, bullets and tables."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from rulec.document.blocks import Block, Cell, Paragraph, Table
from rulec.document.text import NO_TEXT, Mark, Run, Style, Text
from rulec.source import markup
from rulec.source.substance import is_table

_BLANK_LINE = re.compile(r"\n\s*\n")
_BEFORE_BULLET = re.compile(rf"\n(?=[ \t]*{markup.BULLET})")
_RULE_LINE = re.compile(r"(\|\s*:?-{3,}:?\s*)+\|")
_UNESCAPED_BAR = re.compile(r"(?<!\\)\|")
_JOINS_LEFT = "<"
_STYLES: dict[str, Style] = {"b": "bold", "i": "italic", "sup": "raised", "sub": "lowered"}
_OPENS = {markup.STYLE_TAGS[f"<{tag}>"]: style for tag, style in _STYLES.items()}
_CLOSES = {markup.STYLE_TAGS[f"</{tag}>"]: style for tag, style in _STYLES.items()}

# Gives the identity and the printed mark of the note that has a name.
NoteMarks = Callable[[str], tuple[str, str]]


class BlockReader:
    """Reads one text from start to end. A style that is open carries on into the next paragraph."""

    def __init__(self, note_marks: NoteMarks) -> None:
        self._note_marks = note_marks
        self._styles: frozenset[Style] = frozenset()

    def blocks(self, text: str, tables: Mapping[str, Table]) -> tuple[Block, ...]:
        """`tables` has each table of the logic, by the line that stands for it."""
        blocks: list[Block] = []
        margins: list[int] = []  # How far each level of an unbroken list of bullets is indented.
        for paragraph in _BLANK_LINE.split(text):
            lines = [line.strip() for line in paragraph.strip().split("\n")]
            if lines[0] in tables:
                blocks.append(tables[lines[0]])
            elif is_table(lines):
                blocks.append(self._typed_table(lines))
            else:
                parts = (self._paragraph(part, margins) for part in _BEFORE_BULLET.split(paragraph))
                blocks += (part for part in parts if part.text)
        return tuple(blocks)

    def _paragraph(self, source: str, margins: list[int]) -> Paragraph:
        indent, bullet, words = source.strip("\n").partition(markup.BULLET)
        if not bullet or indent.strip():
            margins.clear()
            return Paragraph(self.text(source))
        margins[:] = [*(margin for margin in margins if margin < len(indent)), len(indent)]
        return Paragraph(self.text(words), "bullet", len(margins) - 1)

    def text(self, source: str) -> Text:
        """Words on one line, with their styles and note marks."""
        source = " ".join(source.split())
        runs: list[Run] = []
        done = 0
        for found in markup.ANY_MARKUP.finditer(source):
            runs.append(Run(source[done : found.start()], Mark(styles=self._styles)))
            if found[1] is not None:
                runs += self._mark(found[1], follows_another=source[: found.start()].endswith(found[0][-1]))
            elif found[0] in _OPENS:
                self._styles |= {_OPENS[found[0]]}
            elif found[0] in _CLOSES:
                self._styles -= {_CLOSES[found[0]]}
            done = found.end()
        text = Text([*runs, Run(source[done:], Mark(styles=self._styles))])
        return text.tidy() if runs else text

    def _mark(self, name: str, *, follows_another: bool) -> list[Run]:
        note, printed = self._note_marks(name)
        raised = Mark(styles=frozenset({"raised"}))
        mark = Run(printed, raised._replace(note=note))
        return [Run(",", raised), mark] if follows_another else [mark]

    def _typed_table(self, lines: list[str]) -> Table:
        """A table that is only text. A rule line ends its headings."""
        rows: list[list[str]] = []
        header_rows = 0
        for line in lines:
            if _RULE_LINE.fullmatch(line):
                header_rows = len(rows)
            else:
                rows.append([cell.replace("\\|", "|") for cell in _UNESCAPED_BAR.split(line[1:-1])])
        return self.table(rows, header_rows)

    def table(self, rows: Sequence[Sequence[str]], header_rows: int) -> Table:
        """A cell that holds only `<` joins the one before it, and one that holds only `^` the one above."""
        cells: dict[tuple[int, int], Cell] = {}  # By the row and column of the top left corner.
        corners: dict[tuple[int, int], tuple[int, int]] = {}
        for down, row in enumerate(rows):
            for across, source in enumerate(row):
                joined = {_JOINS_LEFT: (down, across - 1), markup.JOINS_ABOVE: (down - 1, across)}.get(
                    source.strip()
                )
                corner = corners.get(joined) if joined else None
                if corner is None:
                    corner = down, across
                    cells[corner] = self._cell(source)
                corners[down, across] = top, left = corner
                cell = cells[corner]
                cells[corner] = replace(
                    cell, columns=max(cell.columns, across - left + 1), rows=down - top + 1
                )
        by_row: list[list[Cell]] = [[] for _ in rows]
        for (top, _), cell in cells.items():
            by_row[top].append(cell)
        return Table(tuple(map(tuple, by_row)), header_rows)

    def _cell(self, source: str) -> Cell:
        parts = source.split(markup.CELL_BREAK)
        paragraphs = [
            Paragraph(self.text(part.strip()[2:]), "bullet")
            if len(parts) > 1 and part.strip().startswith("- ")
            else Paragraph(self.text(part))
            for part in parts
        ]
        return Cell(tuple(paragraph for paragraph in paragraphs if paragraph.text) or (Paragraph(NO_TEXT),))
