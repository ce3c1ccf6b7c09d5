"""Writes plain text, where `__` stands for underlining, and text for the terminal, which can underline."""

import re
import textwrap
from collections.abc import Sequence
from itertools import zip_longest

from rulec.document.blocks import Paragraph, Slot, Table
from rulec.document.text import Run, Text
from rulec.formats.writing.front_matter import Layout, framed
from rulec.formats.writing.typesetting import column_shares, indent, printed, spaced

_LOOKS_LIKE_A_MARK = re.compile(r"[\[\]\\]|(?<![^\W_])_|_(?![^\W_])")
_FORMS = {"keep": "{}", "delete": "[{}]", "insert": "__{}__"}
_INDENT = "    "
_BETWEEN_CELLS = " | "
_NARROWEST_PAGE = 40
_NARROWEST_COLUMN = 8

# The terminal's codes for type styles and colors.
_BOLD = "1"
_DIM_ITALIC = "2;3"
_UNDERLINED_GREEN = "4;32"
_RED = "31"
_STRUCK_RED = "9;31"
_LOOKS = {"heading": _BOLD, "remark": _DIM_ITALIC}


def write(layout: Layout) -> str:
    writer = _TextWriter(layout)
    parts = (
        writer.paragraph(block) if isinstance(block, Paragraph) else writer.table(block)
        for block in layout.document.body
    )
    body = "\n\n".join(parts)
    if not writer.is_terminal:
        front = {"title": layout.title, "legend": layout.legend, "caption": layout.caption}
        return framed(layout, "page.txt.j2", body, header=layout.unpaged_header, **front)
    lines = [
        *(Paragraph.of(text) for text in layout.unpaged_header),
        *(Paragraph.of(text, "heading") for text in layout.title),
        *(Paragraph.of(text) for text in layout.legend),
        *(Paragraph.of(text, "heading") for text in layout.caption),
    ]
    return "\n\n".join([*map(writer.paragraph, lines), body]) + "\n"


class _TextWriter:
    def __init__(self, layout: Layout) -> None:
        self.is_terminal = layout.options.format == "terminal"
        self.escapes = layout.document.is_marked
        self.width = max(layout.options.width, _NARROWEST_PAGE)
        self.colors = {
            "insert": _UNDERLINED_GREEN,
            "delete": _STRUCK_RED if layout.strikes_deletions else _RED,
        }

    def paragraph(self, paragraph: Paragraph) -> str:
        margin = _INDENT * indent(paragraph)
        lines = self._lines(paragraph.text, self.width - len(margin))
        if self.is_terminal and paragraph.role == "omitted":
            margin = " " * ((self.width - _length(lines[0])) // 2)
        look = _LOOKS.get(paragraph.role, "")
        return "\n".join(margin + self._styled(line, look) for line in lines)

    def table(self, table: Table) -> str:
        margin = _INDENT * indent(table)
        borders = len(_BETWEEN_CELLS) * table.width + len("|")
        widths = self._widths(table, room=self.width - len(margin) - borders)
        ruled_line = "+" + "+".join("-" * (width + 2) for width in widths) + "+"
        lines = [ruled_line]
        for number, row in enumerate(table.slots, start=1):
            row_lines = self._row(row, widths, look=_BOLD if number <= table.header_rows else "")
            lines += row_lines
            if number in (table.header_rows, len(table.rows)) or len(row_lines) > 1:
                lines.append(ruled_line)
        return "\n".join(margin + line for line in lines)

    def _row(self, row: Sequence[Slot], widths: list[int], look: str) -> list[str]:
        """The lines of a table's row."""
        rooms = [_room(slot, widths) for slot in row]
        cells = [self._lines(slot.cell.text, room) for slot, room in zip(row, rooms, strict=True)]
        lines = []
        for pieces in zip_longest(*cells, fillvalue=()):
            padded = [
                self._styled(piece, look) + " " * (room - _length(piece))
                for piece, room in zip(pieces, rooms, strict=True)
            ]
            lines.append(f"| {_BETWEEN_CELLS.join(padded)} |")
        return lines

    def _widths(self, table: Table, room: int) -> list[int]:
        """The width of each column: all that it needs, unless the terminal has too little room."""
        widths = [1] * table.width
        slots = [slot for row in table.slots for slot in row]
        # Cells that span columns come last, since they need only what the others leave lacking.
        for slot in sorted(slots, key=lambda slot: slot.cell.columns > 1):
            widths[slot.end - 1] += max(0, _length(self._shown(slot.cell.text)) - _room(slot, widths))
        if self.is_terminal and sum(widths) > room:
            return [max(_NARROWEST_COLUMN, int(share * room)) for share in column_shares(table)]
        return widths

    def _shown(self, text: Text) -> list[Run]:
        """The runs with their signs. In a marked text file, the text's own signs are escaped."""
        if self.is_terminal or not self.escapes:
            return printed(text)
        return [
            run.with_text(_FORMS[run.change].format(_LOOKS_LIKE_A_MARK.sub(r"\\\g<0>", run.text)))
            for run in spaced(text)
        ]

    def _lines(self, text: Text, width: int) -> list[list[Run]]:
        """The printed lines of a paragraph. Only the terminal wraps it."""
        shown = self._shown(text)
        return _wrapped(shown, width) if self.is_terminal else [shown]

    def _styled(self, runs: Sequence[Run], look: str) -> str:
        pieces = []
        for run in runs:
            codes = ";".join(filter(None, (look, self.colors.get(run.change))))
            pieces.append(f"\x1b[{codes}m{run.text}\x1b[0m" if codes and self.is_terminal else run.text)
        return "".join(pieces)


def _room(slot: Slot, widths: Sequence[int]) -> int:
    """The characters that a cell has room for: its columns, and the bars between them."""
    return sum(widths[slot.column : slot.end]) + len(_BETWEEN_CELLS) * (slot.cell.columns - 1)


def _length(runs: Sequence[Run]) -> int:
    return sum(len(run.text) for run in runs)


def _wrapped(runs: Sequence[Run], width: int) -> list[list[Run]]:
    words = "".join(run.text for run in runs)
    wrapper = textwrap.TextWrapper(width, break_on_hyphens=False, expand_tabs=False, replace_whitespace=False)
    lines = []
    end = 0
    for line in wrapper.wrap(words):
        start = words.index(line, end)
        end = start + len(line)
        lines.append(_sliced(runs, start, end))
    return lines or [[]]


def _sliced(runs: Sequence[Run], start: int, end: int) -> list[Run]:
    """Slices printed runs, which a `Text` would merge."""
    pieces = []
    at = 0
    for run in runs:
        if text := run.text[max(0, start - at) : max(0, end - at)]:
            pieces.append(run.with_text(text))
        at += len(run.text)
    return pieces
